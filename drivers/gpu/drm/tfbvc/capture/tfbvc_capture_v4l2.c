// SPDX-License-Identifier: GPL-2.0-or-later
/* The capture driver's probe, and its ioctls. The source has one format, so none can be set. */

#include <linux/module.h>
#include <linux/slab.h>

#include <media/v4l2-common.h>
#include <media/v4l2-event.h>
#include <media/v4l2-ioctl.h>

#include "tfbvc_capture.h"

#define TFBVC_CAPTURE_CARD	"tfbvc video input"

/* These are the limits that v4l2_simplify_fraction() recommends. */
#define TFBVC_CAPTURE_FRACTION_TERMS		8
#define TFBVC_CAPTURE_FRACTION_THRESHOLD	333

static int tfbvc_capture_querycap(struct file *file, void *priv, struct v4l2_capability *cap)
{
	strscpy(cap->driver, KBUILD_MODNAME);
	strscpy(cap->card, TFBVC_CAPTURE_CARD);

	return 0;
}

static int tfbvc_capture_enum_fmt(struct file *file, void *priv, struct v4l2_fmtdesc *desc)
{
	struct tfbvc_capture *capture = video_drvdata(file);

	if (desc->index)
		return -EINVAL;

	desc->pixelformat = capture->format.pixelformat;

	return 0;
}

static int tfbvc_capture_g_fmt(struct file *file, void *priv, struct v4l2_format *format)
{
	struct tfbvc_capture *capture = video_drvdata(file);

	format->fmt.pix = capture->format;

	return 0;
}

static int tfbvc_capture_enum_framesizes(struct file *file, void *priv,
					 struct v4l2_frmsizeenum *size)
{
	struct tfbvc_capture *capture = video_drvdata(file);

	if (size->index || size->pixel_format != capture->format.pixelformat)
		return -EINVAL;

	size->type = V4L2_FRMSIZE_TYPE_DISCRETE;
	size->discrete.width = capture->format.width;
	size->discrete.height = capture->format.height;

	return 0;
}

static int tfbvc_capture_enum_frameintervals(struct file *file, void *priv,
					     struct v4l2_frmivalenum *interval)
{
	struct tfbvc_capture *capture = video_drvdata(file);

	if (interval->index || interval->pixel_format != capture->format.pixelformat ||
	    interval->width != capture->format.width || interval->height != capture->format.height)
		return -EINVAL;

	interval->type = V4L2_FRMIVAL_TYPE_DISCRETE;
	interval->discrete = capture->interval;

	return 0;
}

static int tfbvc_capture_g_parm(struct file *file, void *priv, struct v4l2_streamparm *parm)
{
	struct tfbvc_capture *capture = video_drvdata(file);

	if (parm->type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;

	parm->parm.capture = (struct v4l2_captureparm){
		.capability = V4L2_CAP_TIMEPERFRAME,
		.timeperframe = capture->interval,
	};

	return 0;
}

static int tfbvc_capture_enum_input(struct file *file, void *priv, struct v4l2_input *input)
{
	struct tfbvc_capture *capture = video_drvdata(file);

	if (input->index)
		return -EINVAL;

	strscpy(input->name, "Video in");
	input->type = V4L2_INPUT_TYPE_CAMERA;
	input->status = tfbvc_capture_hw_has_signal(&capture->hw) ? 0 : V4L2_IN_ST_NO_SIGNAL;

	return 0;
}

static int tfbvc_capture_g_input(struct file *file, void *priv, unsigned int *index)
{
	*index = 0;

	return 0;
}

static int tfbvc_capture_s_input(struct file *file, void *priv, unsigned int index)
{
	return index ? -EINVAL : 0;
}

static const struct v4l2_ioctl_ops tfbvc_capture_ioctl_ops = {
	.vidioc_querycap = tfbvc_capture_querycap,
	.vidioc_enum_fmt_vid_cap = tfbvc_capture_enum_fmt,
	.vidioc_g_fmt_vid_cap = tfbvc_capture_g_fmt,
	.vidioc_s_fmt_vid_cap = tfbvc_capture_g_fmt,
	.vidioc_try_fmt_vid_cap = tfbvc_capture_g_fmt,
	.vidioc_enum_framesizes = tfbvc_capture_enum_framesizes,
	.vidioc_enum_frameintervals = tfbvc_capture_enum_frameintervals,
	.vidioc_g_parm = tfbvc_capture_g_parm,
	.vidioc_s_parm = tfbvc_capture_g_parm,
	.vidioc_enum_input = tfbvc_capture_enum_input,
	.vidioc_g_input = tfbvc_capture_g_input,
	.vidioc_s_input = tfbvc_capture_s_input,
	.vidioc_subscribe_event = v4l2_src_change_event_subscribe,
	.vidioc_unsubscribe_event = v4l2_event_unsubscribe,

	.vidioc_reqbufs = vb2_ioctl_reqbufs,
	.vidioc_create_bufs = vb2_ioctl_create_bufs,
	.vidioc_remove_bufs = vb2_ioctl_remove_bufs,
	.vidioc_querybuf = vb2_ioctl_querybuf,
	.vidioc_prepare_buf = vb2_ioctl_prepare_buf,
	.vidioc_qbuf = vb2_ioctl_qbuf,
	.vidioc_dqbuf = vb2_ioctl_dqbuf,
	.vidioc_expbuf = vb2_ioctl_expbuf,
	.vidioc_streamon = vb2_ioctl_streamon,
	.vidioc_streamoff = vb2_ioctl_streamoff,
};

static const struct v4l2_file_operations tfbvc_capture_fops = {
	.owner = THIS_MODULE,
	.open = v4l2_fh_open,
	.release = vb2_fop_release,
	.unlocked_ioctl = video_ioctl2,
	.mmap = vb2_fop_mmap,
	.poll = vb2_fop_poll,
};

static int tfbvc_capture_hear(struct notifier_block *listener, unsigned long event, void *unused)
{
	struct tfbvc_capture *capture = container_of(listener, struct tfbvc_capture, listener);
	static const struct v4l2_event source_change = {
		.type = V4L2_EVENT_SOURCE_CHANGE,
		.u.src_change.changes = V4L2_EVENT_SRC_CH_RESOLUTION,
	};

	tfbvc_capture_stream_event(capture, event);
	if (event == TFBVC_INPUT_SIGNAL_CHANGED)
		v4l2_event_queue(&capture->node, &source_change);

	return NOTIFY_OK;
}

static void tfbvc_capture_describe_source(struct tfbvc_capture *capture)
{
	const struct tfbvc_capture_timing *timing = &capture->hw.timing;
	struct v4l2_fract *interval = &capture->interval;

	capture->format = (struct v4l2_pix_format){
		.width = timing->width,
		.height = timing->height,
		.pixelformat = V4L2_PIX_FMT_XBGR32,
		/* The lines of a frame's first field begin at even counts. */
		.field = !timing->interlaced ? V4L2_FIELD_NONE :
			 timing->top_counts % 2 ? V4L2_FIELD_INTERLACED_BT :
			 V4L2_FIELD_INTERLACED_TB,
		.bytesperline = tfbvc_capture_pitch(timing),
		.sizeimage = tfbvc_capture_pitch(timing) * timing->height,
		.colorspace = V4L2_COLORSPACE_SRGB,
	};

	*interval = (struct v4l2_fract){ tfbvc_capture_frame_dots(timing), timing->clock_hz };
	v4l2_simplify_fraction(&interval->numerator, &interval->denominator,
			       TFBVC_CAPTURE_FRACTION_TERMS, TFBVC_CAPTURE_FRACTION_THRESHOLD);
}

static int tfbvc_capture_register_node(struct tfbvc_capture *capture)
{
	struct video_device *node = &capture->node;

	strscpy(node->name, TFBVC_CAPTURE_CARD);
	node->device_caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING;
	node->v4l2_dev = &capture->v4l2;
	node->fops = &tfbvc_capture_fops;
	node->ioctl_ops = &tfbvc_capture_ioctl_ops;
	node->queue = &capture->queue;
	node->lock = &capture->lock;
	node->release = video_device_release_empty;
	video_set_drvdata(node, capture);

	return video_register_device(node, VFL_TYPE_VIDEO, -1);
}

static void tfbvc_capture_release(struct v4l2_device *v4l2)
{
	struct tfbvc_capture *capture = container_of(v4l2, struct tfbvc_capture, v4l2);

	mutex_destroy(&capture->lock);
	kfree(capture);
}

/* An open file can outlive the device, so the state goes with the last reference. */
static void tfbvc_capture_put(void *v4l2)
{
	v4l2_device_unregister(v4l2);
	v4l2_device_put(v4l2);
}

static int tfbvc_capture_probe(struct auxiliary_device *auxdev,
			       const struct auxiliary_device_id *id)
{
	struct tfbvc_input_device *input = to_tfbvc_input_device(auxdev);
	struct tfbvc_capture *capture = kzalloc_obj(*capture);
	struct device *card = auxdev->dev.parent;
	int ret;

	if (!capture)
		return -ENOMEM;

	mutex_init(&capture->lock);
	capture->v4l2.release = tfbvc_capture_release;
	ret = v4l2_device_register(card, &capture->v4l2);
	if (ret) {
		tfbvc_capture_release(&capture->v4l2);
		return ret;
	}

	ret = devm_add_action_or_reset(&auxdev->dev, tfbvc_capture_put, &capture->v4l2);
	if (ret)
		return ret;

	ret = tfbvc_capture_hw_init(&capture->hw, input);
	if (ret)
		return ret;

	tfbvc_capture_describe_source(capture);

	/* A client must not start a stream before its interrupts can be heard. */
	guard(mutex)(&capture->lock);

	ret = tfbvc_capture_stream_init(capture) ?: tfbvc_capture_register_node(capture);
	if (ret)
		return ret;

	capture->listener.notifier_call = tfbvc_capture_hear;
	atomic_notifier_chain_register(&input->events, &capture->listener);
	auxiliary_set_drvdata(auxdev, capture);

	return 0;
}

static void tfbvc_capture_remove(struct auxiliary_device *auxdev)
{
	struct tfbvc_capture *capture = auxiliary_get_drvdata(auxdev);

	/* This stops the stream, and lets no later ioctl reach the card. */
	vb2_video_unregister_device(&capture->node);
	atomic_notifier_chain_unregister(&capture->hw.input->events, &capture->listener);
}

/* A kernel that is started by kexec must not find the card writing to its memory. */
static void tfbvc_capture_shutdown(struct auxiliary_device *auxdev)
{
	tfbvc_capture_stream_suspend(auxiliary_get_drvdata(auxdev));
}

/* A child sleeps before its parent and wakes after it, so the card is awake for both of these. */
static int tfbvc_capture_suspend(struct device *dev)
{
	tfbvc_capture_stream_suspend(dev_get_drvdata(dev));

	return 0;
}

static int tfbvc_capture_resume(struct device *dev)
{
	tfbvc_capture_stream_resume(dev_get_drvdata(dev));

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(tfbvc_capture_pm_ops, tfbvc_capture_suspend, tfbvc_capture_resume);

static const struct auxiliary_device_id tfbvc_capture_ids[] = {
	{ .name = "tfbvc." TFBVC_INPUT_NAME },
	{ }
};
MODULE_DEVICE_TABLE(auxiliary, tfbvc_capture_ids);

static struct auxiliary_driver tfbvc_capture_driver = {
	.id_table = tfbvc_capture_ids,
	.probe = tfbvc_capture_probe,
	.remove = tfbvc_capture_remove,
	.shutdown = tfbvc_capture_shutdown,
	.driver.pm = pm_sleep_ptr(&tfbvc_capture_pm_ops),
};

module_auxiliary_driver(tfbvc_capture_driver);

MODULE_DESCRIPTION("V4L2 driver for the video input of QEMU's tfbvc-c80");
MODULE_LICENSE("GPL");
