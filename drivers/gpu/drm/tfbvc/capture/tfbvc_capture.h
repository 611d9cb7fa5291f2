/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The V4L2 driver for the video input of a C80 card. It has three layers:
 *
 *   tfbvc_capture_v4l2.c    the device node and its ioctls
 *   tfbvc_capture_stream.c  which buffer gets which frame
 *   tfbvc_capture_hw.c      the registers of the carrier and of the chips
 */

#ifndef TFBVC_CAPTURE_H
#define TFBVC_CAPTURE_H

#include <media/v4l2-device.h>
#include <media/videobuf2-v4l2.h>

#include "tfbvc_capture_hw.h"

struct tfbvc_capture_buffer {
	struct vb2_v4l2_buffer vb;
	struct list_head link;
};

/**
 * struct tfbvc_capture_stream - the buffers that the driver holds, and the count of frames
 * @lock: guards all of this, and the lent head's registers
 * @running: whether the hardware is on. The head's list is then pending, or has just run.
 * @waiting: the queued buffers that the hardware has not been told of
 * @next: the buffer that the list switches to, or NULL if the list stops the transfers
 * @active: the buffer that the transfers fill, if any
 * @list_field: the count of fields at which the list last ran
 * @counting: whether a frame has been delivered since the hardware was turned on
 * @first_field: the count of fields at which sequence number 0 ended, if @counting
 * @sequence: the number after that of the last frame delivered
 * @damaged: whether the signal or a transfer has failed since the last whole frame
 * @damaged_field: the count of fields at which that was last noticed
 * @has_signal: whether the source has a signal
 * @signal_field: the count of fields at which @has_signal last changed
 * @delivering: whether a frame has ended with the signal there, since it last changed
 */
struct tfbvc_capture_stream {
	spinlock_t lock; /* It protects the other fields. */
	bool running;
	struct list_head waiting;
	struct tfbvc_capture_buffer *next;
	struct tfbvc_capture_buffer *active;
	u32 list_field;
	bool counting;
	u32 first_field;
	u32 sequence;
	bool damaged;
	u32 damaged_field;
	bool has_signal;
	u32 signal_field;
	bool delivering;
};

/* This outlives the card for as long as the node is open. */
struct tfbvc_capture {
	struct v4l2_device v4l2;
	struct video_device node;
	/* This lock serialises the ioctls, and guards @queue. */
	struct mutex lock;
	struct vb2_queue queue;
	struct v4l2_pix_format format;
	struct v4l2_fract interval;

	struct tfbvc_capture_hw hw;
	struct tfbvc_capture_stream stream;
	struct notifier_block listener;
};

int tfbvc_capture_stream_init(struct tfbvc_capture *capture);
void tfbvc_capture_stream_event(struct tfbvc_capture *capture, enum tfbvc_input_event event);
void tfbvc_capture_stream_suspend(struct tfbvc_capture *capture);
void tfbvc_capture_stream_resume(struct tfbvc_capture *capture);

#endif
