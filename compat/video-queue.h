/* SPDX-License-Identifier: GPL-2.0-or-later */
/* In Linux 6.12, videobuf2 drops the queue's lock for a wait only if the driver tells it how. */

#ifndef TFBVC_COMPAT_VIDEO_QUEUE_H
#define TFBVC_COMPAT_VIDEO_QUEUE_H

#include <media/videobuf2-v4l2.h>

/* Where the driver's table names this member, it gains the two others. */
#define buf_queue \
	wait_prepare = vb2_ops_wait_prepare, .wait_finish = vb2_ops_wait_finish, .buf_queue

#endif
