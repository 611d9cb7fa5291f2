// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The queue of buffers. The head's commit list switches the transfers from one buffer to the
 * next exactly between two frames, and the old buffer is then done. If the interrupt is so
 * late that the next list misses its frame, the active buffer is filled again. A frame is then
 * lost, which the sequence numbers show, but no buffer ever mixes two frames.
 */

#include <media/videobuf2-dma-sg.h>

#include "regs/tfbvc_carrier_regs.h"
#include "tfbvc_capture.h"

/*
 * One buffer is being filled, and one is named by the list. A player can hold four: one on the
 * screen, one in a flip, and two that wait for their time. GStreamer does not ask for that many.
 */
#define TFBVC_CAPTURE_MIN_BUFFERS	6

#define to_tfbvc_capture_buffer(ptr)	container_of(ptr, struct tfbvc_capture_buffer, vb.vb2_buf)

static void tfbvc_capture_submit(struct tfbvc_capture *capture)
{
	struct tfbvc_capture_stream *stream = &capture->stream;
	struct sg_table *pages = NULL;

	stream->next = list_first_entry_or_null(&stream->waiting, typeof(*stream->next), link);
	if (stream->next) {
		list_del(&stream->next->link);
		pages = vb2_dma_sg_plane_desc(&stream->next->vb.vb2_buf, 0);
	}
	tfbvc_capture_hw_submit(&capture->hw, pages);
}

static void tfbvc_capture_deliver(struct tfbvc_capture *capture, struct vb2_v4l2_buffer *vb)
{
	struct tfbvc_capture_stream *stream = &capture->stream;
	u32 fields = tfbvc_capture_fields(&capture->hw.timing);
	u32 end = stream->list_field;

	if (!stream->counting)
		stream->first_field = end - stream->sequence * fields;
	stream->counting = true;

	/* A frame is whole if it began after the last damage. */
	if ((s32)(end - fields - stream->damaged_field) > 0)
		stream->damaged = false;

	vb->sequence = (end - stream->first_field) / fields;
	vb->field = capture->format.field;
	vb->vb2_buf.timestamp = tfbvc_capture_hw_field_time(&capture->hw, end);
	stream->sequence = vb->sequence + 1;
	vb2_buffer_done(&vb->vb2_buf, stream->damaged ? VB2_BUF_STATE_ERROR : VB2_BUF_STATE_DONE);
}

/* If the list has run, submits the next one and ends the old buffer. */
static void tfbvc_capture_follow_list(struct tfbvc_capture *capture)
{
	struct tfbvc_capture_stream *stream = &capture->stream;
	u32 field = tfbvc_capture_hw_list_field(&capture->hw);
	struct tfbvc_capture_buffer *filled = stream->active;

	lockdep_assert_held(&stream->lock);

	/* A card that is being reset has lost its count of fields, and its clock with it. */
	if (field == stream->list_field || !tfbvc_capture_hw_has_clock(&capture->hw))
		return;

	stream->list_field = field;
	stream->active = stream->next;

	/*
	 * With no signal the timer runs on, so frames are still counted, but none is delivered. A
	 * signal can return after a frame has ended but before this runs, hence the comparison.
	 */
	if (stream->has_signal && (s32)(field - stream->signal_field) > 0)
		stream->delivering = true;
	if (filled && !stream->delivering) {
		list_add(&filled->link, &stream->waiting);
		filled = NULL;
	}

	tfbvc_capture_submit(capture);
	if (filled)
		tfbvc_capture_deliver(capture, &filled->vb);
}

static void tfbvc_capture_turn_on(struct tfbvc_capture *capture)
{
	struct tfbvc_capture_stream *stream = &capture->stream;

	stream->running = true;
	stream->counting = false;
	stream->damaged = false;
	stream->has_signal = tfbvc_capture_hw_has_signal(&capture->hw);
	stream->delivering = stream->has_signal;
	stream->list_field = tfbvc_capture_hw_list_field(&capture->hw);
	tfbvc_capture_hw_start(&capture->hw);
	tfbvc_capture_submit(capture);
}

/* The hardware's two buffers go back to the front of the queue, in their order. */
static void tfbvc_capture_turn_off(struct tfbvc_capture *capture)
{
	struct tfbvc_capture_stream *stream = &capture->stream;

	tfbvc_capture_hw_stop(&capture->hw);
	if (stream->next)
		list_add(&stream->next->link, &stream->waiting);
	if (stream->active)
		list_add(&stream->active->link, &stream->waiting);
	stream->next = NULL;
	stream->active = NULL;
	stream->running = false;
}

static void tfbvc_capture_note_damage(struct tfbvc_capture *capture)
{
	capture->stream.damaged = true;
	capture->stream.damaged_field = tfbvc_capture_hw_field(&capture->hw);
}

static void tfbvc_capture_follow_event(struct tfbvc_capture *capture, enum tfbvc_input_event event)
{
	struct tfbvc_capture_stream *stream = &capture->stream;

	switch (event) {
	case TFBVC_INPUT_LIST_RAN:
		tfbvc_capture_follow_list(capture);
		break;
	case TFBVC_INPUT_SIGNAL_CHANGED:
		tfbvc_capture_note_damage(capture);
		stream->has_signal = tfbvc_capture_hw_has_signal(&capture->hw);
		stream->signal_field = stream->damaged_field;
		stream->delivering = false;
		break;
	case TFBVC_INPUT_ACCESS_FAULTED:
		tfbvc_capture_note_damage(capture);
		break;
	case TFBVC_INPUT_OVERLOADED:
		/* The source's size is fixed, so another try would overload the host again. */
		if (!tfbvc_capture_hw_has_clock(&capture->hw))
			vb2_queue_error(&capture->queue);
		break;
	case TFBVC_INPUT_CARD_RESET:
		tfbvc_capture_turn_off(capture);
		tfbvc_capture_turn_on(capture);
		break;
	}
}

void tfbvc_capture_stream_event(struct tfbvc_capture *capture, enum tfbvc_input_event event)
{
	scoped_guard(spinlock_irqsave, &capture->stream.lock)
		if (capture->stream.running)
			tfbvc_capture_follow_event(capture, event);
}

void tfbvc_capture_stream_suspend(struct tfbvc_capture *capture)
{
	scoped_guard(spinlock_irqsave, &capture->stream.lock)
		tfbvc_capture_turn_off(capture);
}

void tfbvc_capture_stream_resume(struct tfbvc_capture *capture)
{
	scoped_guard(spinlock_irqsave, &capture->stream.lock)
		if (vb2_start_streaming_called(&capture->queue))
			tfbvc_capture_turn_on(capture);
}

static int tfbvc_capture_queue_setup(struct vb2_queue *queue, unsigned int *num_buffers,
				     unsigned int *num_planes, unsigned int sizes[],
				     struct device *alloc_devs[])
{
	struct tfbvc_capture *capture = vb2_get_drv_priv(queue);

	if (*num_planes)
		return *num_planes == 1 && sizes[0] >= capture->format.sizeimage ? 0 : -EINVAL;

	*num_planes = 1;
	sizes[0] = capture->format.sizeimage;

	return 0;
}

/* The address map takes only whole pages, which an imported buffer need not consist of. */
static int tfbvc_capture_buf_prepare(struct vb2_buffer *vb)
{
	struct tfbvc_capture *capture = vb2_get_drv_priv(vb->vb2_queue);
	struct sg_table *pages = vb2_dma_sg_plane_desc(vb, 0);
	struct scatterlist *sg;
	unsigned int i;

	for_each_sgtable_dma_sg(pages, sg, i)
		if (!IS_ALIGNED(sg_dma_address(sg) | sg_dma_len(sg), TFBVC_PAGE_BYTES))
			return -EINVAL;

	vb2_set_plane_payload(vb, 0, capture->format.sizeimage);

	return 0;
}

static void tfbvc_capture_buf_queue(struct vb2_buffer *vb)
{
	struct tfbvc_capture *capture = vb2_get_drv_priv(vb->vb2_queue);
	struct tfbvc_capture_stream *stream = &capture->stream;
	unsigned long flags;

	spin_lock_irqsave(&stream->lock, flags);
	list_add_tail(&to_tfbvc_capture_buffer(vb)->link, &stream->waiting);

	/*
	 * The list that would stop the transfers is replaced. If it has just run, its interrupt
	 * will submit the buffer, and will first have reported any damage to the last frame.
	 */
	if (stream->running && !stream->next) {
		tfbvc_capture_hw_cancel(&capture->hw);
		if (tfbvc_capture_hw_list_field(&capture->hw) == stream->list_field)
			tfbvc_capture_submit(capture);
	}
	spin_unlock_irqrestore(&stream->lock, flags);
}

static int tfbvc_capture_start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct tfbvc_capture *capture = vb2_get_drv_priv(queue);

	scoped_guard(spinlock_irqsave, &capture->stream.lock) {
		capture->stream.sequence = 0;
		tfbvc_capture_turn_on(capture);
	}

	return 0;
}

static void tfbvc_capture_stop_streaming(struct vb2_queue *queue)
{
	struct tfbvc_capture *capture = vb2_get_drv_priv(queue);
	struct tfbvc_capture_buffer *buffer, *later;

	scoped_guard(spinlock_irqsave, &capture->stream.lock) {
		tfbvc_capture_turn_off(capture);
		list_for_each_entry_safe(buffer, later, &capture->stream.waiting, link) {
			list_del(&buffer->link);
			vb2_buffer_done(&buffer->vb.vb2_buf, VB2_BUF_STATE_ERROR);
		}
	}
}

static const struct vb2_ops tfbvc_capture_queue_ops = {
	.queue_setup = tfbvc_capture_queue_setup,
	.buf_prepare = tfbvc_capture_buf_prepare,
	.buf_queue = tfbvc_capture_buf_queue,
	.start_streaming = tfbvc_capture_start_streaming,
	.stop_streaming = tfbvc_capture_stop_streaming,
};

int tfbvc_capture_stream_init(struct tfbvc_capture *capture)
{
	struct vb2_queue *queue = &capture->queue;

	spin_lock_init(&capture->stream.lock);
	INIT_LIST_HEAD(&capture->stream.waiting);

	queue->type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
	queue->io_modes = VB2_MMAP | VB2_DMABUF;
	queue->dev = capture->hw.input->auxdev.dev.parent;
	/* A merge capture reads the memory that it is about to write. */
	queue->bidirectional = true;
	queue->ops = &tfbvc_capture_queue_ops;
	queue->mem_ops = &vb2_dma_sg_memops;
	queue->buf_struct_size = sizeof(struct tfbvc_capture_buffer);
	queue->min_reqbufs_allocation = TFBVC_CAPTURE_MIN_BUFFERS;
	queue->timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC | V4L2_BUF_FLAG_TSTAMP_SRC_EOF;
	queue->lock = &capture->lock;
	queue->drv_priv = capture;

	return vb2_queue_init(queue);
}
