/* SPDX-License-Identifier: GPL-2.0-or-later */
/* In Linux 6.12, videobuf2 drops the queue's lock for a wait only if the driver tells it how. */

#ifndef TFBVC_COMPAT_VIDEO_QUEUE_H
#define TFBVC_COMPAT_VIDEO_QUEUE_H

#include <media/videobuf2-v4l2.h>

static inline int tfbvc_compat_queue_init(struct vb2_queue *queue)
{
	/* This is a copy of the driver's table. The cast drops the table's const. */
	static typeof((typeof(*queue->ops))*queue->ops) ops;

	if (!ops.wait_prepare) {
		ops = *queue->ops;
		ops.wait_finish = vb2_ops_wait_finish;
		ops.wait_prepare = vb2_ops_wait_prepare;
	}
	queue->ops = &ops;

	return vb2_queue_init(queue);
}

#define vb2_queue_init	tfbvc_compat_queue_init

#endif
