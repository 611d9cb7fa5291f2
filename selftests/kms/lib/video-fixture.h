/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The fixture "input": the V4L2 node of a card with input=bars, and a client's calls on it. */

#ifndef SELFTESTS_KMS_VIDEO_FIXTURE_H
#define SELFTESTS_KMS_VIDEO_FIXTURE_H

#include <fcntl.h>
#include <linux/videodev2.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "fixture.h"

#define BUFFERS		6
#define NUMBER_BITS	24
#define PATIENCE_MS	20000
/* The beam's position gives the time to within a dot. The rest is for the CPU that reads it. */
#define TOLERANCE_US	100

struct video {
	int fd;
	enum v4l2_memory memory;
	struct v4l2_pix_format format;
	double period_us;
	uint8_t *pixels[BUFFERS];
	int dma_bufs[BUFFERS];
};

struct frame {
	unsigned int index, sequence, number;
	bool damaged;
	double time_us;
};

static inline struct video video_open(void)
{
	struct v4l2_streamparm parm = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	struct v4l2_format format = { .type = V4L2_BUF_TYPE_VIDEO_CAPTURE };
	struct v4l2_fract *interval = &parm.parm.capture.timeperframe;
	int fd = open("/dev/video0", O_RDWR | O_NONBLOCK | O_CLOEXEC);

	MUST(fd >= 0);
	MUST(ioctl(fd, VIDIOC_G_FMT, &format) == 0);
	MUST(ioctl(fd, VIDIOC_G_PARM, &parm) == 0);
	return (struct video){
		.fd = fd,
		.format = format.fmt.pix,
		.period_us = 1e6 * interval->numerator / interval->denominator,
	};
}

static inline void queue(const struct video *video, unsigned int index)
{
	struct v4l2_buffer buffer = {
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .memory = video->memory, .index = index,
		.m.fd = video->dma_bufs[index],
	};

	MUST(ioctl(video->fd, VIDIOC_QBUF, &buffer) == 0);
}

static inline void start(struct video *video, enum v4l2_memory memory)
{
	struct v4l2_requestbuffers request = { BUFFERS, V4L2_BUF_TYPE_VIDEO_CAPTURE, memory };

	video->memory = memory;
	MUST(ioctl(video->fd, VIDIOC_REQBUFS, &request) == 0 && request.count == BUFFERS);
	for (unsigned int i = 0; i < BUFFERS; i++) {
		struct v4l2_buffer buffer = { .type = request.type, .index = i };

		MUST(ioctl(video->fd, VIDIOC_QUERYBUF, &buffer) == 0);
		if (memory == V4L2_MEMORY_MMAP)
			video->pixels[i] = mmap(NULL, buffer.length, PROT_READ, MAP_SHARED,
						video->fd, buffer.m.offset);
		MUST(video->pixels[i] != MAP_FAILED);
		queue(video, i);
	}
	MUST(ioctl(video->fd, VIDIOC_STREAMON, &request.type) == 0);
}

static inline bool wait_for(const struct video *video, short event, int ms)
{
	struct pollfd waiter = { video->fd, event };

	return poll(&waiter, 1, ms) == 1;
}

static inline uint32_t pixel_at(const struct video *video, unsigned int index,
				uint32_t x, uint32_t y)
{
	return ((uint32_t *)(video->pixels[index] + y * video->format.bytesperline))[x];
}

static inline uint32_t number_in_row(const struct video *video, unsigned int index, uint32_t y)
{
	uint32_t number = 0;

	for (int bit = 0; bit < NUMBER_BITS; bit++) {
		uint32_t x = (2 * bit + 1) * video->format.width / (2 * NUMBER_BITS);

		number = number << 1 | !!pixel_at(video, index, x, y);
	}
	return number;
}

/* Takes a frame, and leaves its buffer with the caller. */
static inline struct frame take(const struct video *video)
{
	struct v4l2_buffer buffer = {
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .memory = video->memory,
	};
	uint32_t last_row = video->format.height - 1;
	struct frame frame;

	MUST(wait_for(video, POLLIN, PATIENCE_MS));
	MUST(ioctl(video->fd, VIDIOC_DQBUF, &buffer) == 0);
	frame = (struct frame){
		buffer.index, buffer.sequence, number_in_row(video, buffer.index, last_row),
		buffer.flags & V4L2_BUF_FLAG_ERROR,
		buffer.timestamp.tv_sec * 1e6 + buffer.timestamp.tv_usec,
	};
	/* With interlace, this row is in the other field. */
	MUST(frame.damaged || frame.number == number_in_row(video, buffer.index, last_row - 1));
	MUST(frame.damaged || pixel_at(video, buffer.index, 0, 0) == 0xbfbfbf);
	return frame;
}

static inline struct frame next(const struct video *video)
{
	struct frame frame = take(video);

	queue(video, frame.index);
	return frame;
}

/* Tells whether the numbers and the times of two frames are as far apart as the source says. */
static inline bool agree(const struct video *video, struct frame first, struct frame later)
{
	unsigned int frames = later.number - first.number;
	double error_us = later.time_us - first.time_us - frames * video->period_us;

	if (later.sequence - first.sequence == frames && abs((int)error_us) < TOLERANCE_US)
		return true;
	printf("# %u frames apart, the sequence steps by %u and the time is off by %.0f us\n",
	       frames, later.sequence - first.sequence, error_us);
	return false;
}

/* Returns whether frames come again, and whole, once those that were already done are taken. */
static inline bool streams_on(const struct video *video)
{
	struct frame first;

	for (int i = 0; i <= BUFFERS; i++)
		first = next(video);
	return first.sequence >= BUFFERS && agree(video, first, next(video));
}

FIXTURE(input) {
	struct video video;
};

FIXTURE_SETUP(input)
{
	settle();
	self->video = video_open();
}

FIXTURE_TEARDOWN(input)
{
	close(self->video.fd);
}

#endif
