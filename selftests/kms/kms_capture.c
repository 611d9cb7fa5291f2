// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The V4L2 driver, on a card with input=bars. The bars carry the source's own number of each
 * frame, which the sequence numbers and the timestamps are compared with. A test that expects
 * every frame needs --deterministic.
 */

#include "lib/video-fixture.h"

static void sleep_frames(const struct video *video, double frames)
{
	usleep(frames * video->period_us);
}

static void plug(const char *state)
{
	MUST(RUN(NULL, "tfbvc-host", "set", "input-connected", state) == 0);
}

static bool has_signal(const struct video *video)
{
	struct v4l2_input input = { };

	MUST(ioctl(video->fd, VIDIOC_ENUMINPUT, &input) == 0);
	return !(input.status & V4L2_IN_ST_NO_SIGNAL);
}

TEST_F(input, every_frame_comes_once_with_the_time_of_its_end)
{
	struct video *video = &self->video;
	struct frame first, frame;

	start(video, V4L2_MEMORY_MMAP);
	first = next(video);
	EXPECT_EQ(0, first.sequence);
	for (unsigned int i = 1; i < 30; i++) {
		frame = next(video);
		ASSERT_EQ(first.number + i, frame.number);
		ASSERT_FALSE(frame.damaged);
		ASSERT_TRUE(agree(video, first, frame));
		ASSERT_LT(frame.time_us, now_us());
		ASSERT_GT(frame.time_us, now_us() - video->period_us / 2);
	}
}

TEST_F(input, the_bars_fill_the_top_half_exactly)
{
	static const uint32_t bars[] = {
		0xbfbfbf, 0xbfbf00, 0x00bfbf, 0x00bf00, 0xbf00bf, 0xbf0000, 0x0000bf, 0,
	};
	struct video *video = &self->video;
	unsigned int index;

	start(video, V4L2_MEMORY_MMAP);
	index = take(video).index;
	for (uint32_t y = 0; y < video->format.height / 2; y++)
		for (uint32_t x = 0; x < video->format.width; x++)
			ASSERT_EQ(bars[8 * x / video->format.width], pixel_at(video, index, x, y));
	EXPECT_EQ(0, pixel_at(video, index, 0, video->format.height / 2));
}

TEST_F(input, a_slow_client_loses_frames_but_its_buffers_are_left_alone)
{
	struct video *video = &self->video;
	struct frame held[BUFFERS], frame;

	start(video, V4L2_MEMORY_MMAP);
	for (int i = 0; i < BUFFERS; i++)
		held[i] = take(video);
	sleep_frames(video, 5.5);
	for (int i = 0; i < BUFFERS; i++)
		EXPECT_EQ(held[0].number + i,
			  number_in_row(video, held[i].index, video->format.height - 1));

	/* The buffer gets the first frame that begins after it is queued. */
	queue(video, held[0].index);
	frame = take(video);
	EXPECT_EQ(held[BUFFERS - 1].number + 7, frame.number);
	EXPECT_TRUE(agree(video, held[0], frame));
}

TEST_F(input, a_lost_signal_is_reported_and_its_frames_are_counted)
{
	struct v4l2_event_subscription wanted = { V4L2_EVENT_SOURCE_CHANGE };
	struct video *video = &self->video;
	struct frame first, frame;
	struct v4l2_event event;

	ASSERT_EQ(0, ioctl(video->fd, VIDIOC_SUBSCRIBE_EVENT, &wanted));
	start(video, V4L2_MEMORY_MMAP);
	first = next(video);
	EXPECT_TRUE(has_signal(video));

	plug("off");
	EXPECT_TRUE(wait_for(video, POLLPRI, PATIENCE_MS));
	EXPECT_EQ(0, ioctl(video->fd, VIDIOC_DQEVENT, &event));
	EXPECT_FALSE(has_signal(video));
	while (wait_for(video, POLLIN, 0))
		next(video);
	EXPECT_FALSE(wait_for(video, POLLIN, 10 * video->period_us / 1000));

	plug("on");
	EXPECT_TRUE(wait_for(video, POLLPRI, PATIENCE_MS));
	EXPECT_TRUE(has_signal(video));
	EXPECT_TRUE(next(video).damaged);
	frame = next(video);
	EXPECT_FALSE(frame.damaged);
	EXPECT_GT(frame.number, first.number + 10);
	EXPECT_TRUE(agree(video, first, frame));
}

/* About one time in ten, the signal returns between the end of a frame and its interrupt. */
TEST_F(input, a_signal_that_returns_damages_one_frame)
{
	struct video *video = &self->video;

	start(video, V4L2_MEMORY_MMAP);
	next(video);
	for (int i = 0; i < 30; i++) {
		plug("off");
		while (wait_for(video, POLLIN, 2 * video->period_us / 1000))
			next(video);
		plug("on");
		ASSERT_TRUE(next(video).damaged);
		ASSERT_FALSE(next(video).damaged);
	}
}

TEST_F(input, a_frame_is_captured_into_the_displays_buffer_and_shown)
{
	struct output output = output_open();
	struct video *video = &self->video;
	struct fb fbs[BUFFERS];
	struct frame frame;

	for (int i = 0; i < BUFFERS; i++) {
		fbs[i] = fb_create_laid_out(output.fd, video->format.width, video->format.height,
					    DRM_FORMAT_XRGB8888, video->format.bytesperline, 0);
		video->pixels[i] = fbs[i].map;
		ASSERT_EQ(0, drmPrimeHandleToFD(output.fd, fbs[i].handle, DRM_RDWR,
						&video->dma_bufs[i]));
	}
	start(video, V4L2_MEMORY_DMABUF);
	next(video);
	frame = take(video);
	EXPECT_FALSE(frame.damaged);

	output_show(&output, &fbs[frame.index]);
	EXPECT_TRUE(shows(&output, VIEW(&fbs[frame.index])));
	close(output.fd);
}

TEST_F(input, unbinding_the_card_ends_the_stream)
{
	struct video *video = &self->video;
	struct v4l2_input input = { };
	char *address = bound_address();

	start(video, V4L2_MEMORY_MMAP);
	next(video);
	/* A client's mapping would keep videobuf2's DMA mapping, and so hide a leak of ours. */
	for (int i = 0; i < BUFFERS; i++)
		munmap(video->pixels[i], video->format.sizeimage);
	write_file(DRIVER "/unbind", address);
	EXPECT_EQ(-1, ioctl(video->fd, VIDIOC_ENUMINPUT, &input));
	EXPECT_EQ(ENODEV, errno);
	close(video->fd);

	write_file(DRIVER "/bind", address);
	settle();
	*video = video_open();
	start(video, V4L2_MEMORY_MMAP);
	EXPECT_TRUE(streams_on(video));
}

TEST(the_display_works_without_the_capture_driver)
{
	settle();
	ASSERT_EQ(0, RUN(NULL, "rmmod", "tfbvc_capture"));
	EXPECT_NE(0, access("/dev/video0", F_OK));
	EXPECT_TRUE(display_works());
	ASSERT_EQ(0, RUN(NULL, "modprobe", "tfbvc_capture"));
	EXPECT_EQ(0, access("/dev/video0", F_OK));
}

TEST_HARNESS_MAIN
