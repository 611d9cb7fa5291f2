// SPDX-License-Identifier: GPL-2.0-or-later
/* The DisplayPort connector and its link. The board must be c80,connector=dp,hdr=on. */

#include "lib/fixture.h"
#include "lib/monitor.h"

static void wait_for_bad_link(const struct output *output)
{
	while (property_get(output->fd, output->connector, "link-status") !=
	       DRM_MODE_LINK_STATUS_BAD)
		usleep(10000);
}

static void wait_for_status(const struct output *output, drmModeConnection status)
{
	while (drmModeGetConnectorCurrent(output->fd, output->connector)->connection != status)
		usleep(10000);
}

/* A legacy modeset makes the link's status good, and so has it trained again. */
static int set_crtc(struct output *output, const struct fb *fb)
{
	return drmModeSetCrtc(output->fd, output->crtc, fb->id, 0, 0, &output->connector, 1,
			      &output->mode);
}

TEST_F(head, the_stream_has_the_depth_and_colorimetry_that_were_set)
{
	struct output *output = &self->output;

	ASSERT_EQ(0, output_show_with(output, &self->fb, "max bpc", 10));
	EXPECT_TRUE(monitor_gets(output, "bits", "10"));
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
	ASSERT_EQ(0, output_show_with(output, &self->fb, "max bpc", 12));
	EXPECT_TRUE(monitor_gets(output, "bits", "12"));

	output_show_with_enum(output, &self->fb, "Colorspace", "BT2020_RGB");
	EXPECT_TRUE(monitor_gets(output, "colorimetry", "\"BT2020_RGB\""));
	output_show_with_enum(output, &self->fb, "Colorspace", "Default");
	EXPECT_TRUE(monitor_gets(output, "colorimetry", "\"Default\""));
}

TEST_F(head, a_short_pulse_has_the_link_trained_again_with_no_modeset)
{
	struct output *output = &self->output;

	set_fault("lost-sync");
	monitor_wait_for_picture(output);
	EXPECT_EQ(DRM_MODE_LINK_STATUS_GOOD,
		  property_get(output->fd, output->connector, "link-status"));
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
	set_fault("none");
}

TEST_F(head, a_weak_link_falls_back_to_fewer_modes)
{
	struct output *output = &self->output;
	struct fb large = fb_create(output->fd, 3840, 2160, DRM_FORMAT_XRGB8888);
	struct fb noise;

	output_choose(output, "3840x2160", 60);
	output_show(output, &large);
	set_fault("weak-link");
	/* A compositor sets its mode again for as long as that is listed. */
	for (;;) {
		wait_for_bad_link(output);
		if (!mode_listed(output, "3840x2160", 60, 0, 0).clock)
			break;
		ASSERT_EQ(0, set_crtc(output, &large));
	}

	output_choose(output, "1024x768", 60);
	noise = screen_fb(output, DRM_FORMAT_XRGB8888, 2);
	ASSERT_EQ(0, set_crtc(output, &noise));
	EXPECT_TRUE(shows(output, VIEW(&noise)));
	EXPECT_EQ(DRM_MODE_LINK_STATUS_GOOD,
		  property_get(output->fd, output->connector, "link-status"));

	set_fault("none");
	while (!mode_listed(output, "3840x2160", 60, 0, 0).clock)
		usleep(10000);
}

TEST_F(head, flips_go_on_over_a_link_that_will_not_train)
{
	struct output *output = &self->output;

	set_fault("untrainable-link");
	wait_for_bad_link(output);
	EXPECT_TRUE(monitor_gets(output, "reason", "\"the link is not trained\""));
	ASSERT_EQ(0, output_flip(output, &self->fb));
	output_wait_flip(output);

	set_fault("none");
	while (!mode_listed(output, "3840x2160", 60, 0, 0).clock)
		usleep(10000);
	ASSERT_EQ(0, set_crtc(output, &self->fb));
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
}

TEST_F(head, a_monitor_drops_and_returns_when_its_signal_stops)
{
	struct output *output = &self->output;

	set_fault("dropping-monitor");
	ASSERT_EQ(0, drmModeSetCrtc(output->fd, output->crtc, 0, 0, 0, NULL, 0, NULL));
	wait_for_status(output, DRM_MODE_DISCONNECTED);
	wait_for_status(output, DRM_MODE_CONNECTED);
	set_fault("none");
	ASSERT_EQ(0, set_crtc(output, &self->fb));
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
}

TEST_F(head, a_timing_beyond_the_edids_range_is_reported)
{
	const char *too_fast = "[\n    \"the refresh rate, 300.03 Hz, is above the monitor's 240\"";
	struct output *output = &self->output;

	output_choose(output, "1024x768", 60);
	self->fb = screen_fb(output, DRM_FORMAT_XRGB8888, 2);
	output_show(output, &self->fb);
	EXPECT_TRUE(monitor_gets(output, "out-of-range", "[]"));
	output->mode.clock *= 5;
	output_show(output, &self->fb);
	EXPECT_TRUE(monitor_gets(output, "out-of-range", too_fast));
}

TEST(writeback_works_alone_on_a_head_that_never_had_a_monitor)
{
	char *address = bound_address();
	drmModeAtomicReq *request;
	struct output output;
	struct fb shown, into;
	int fence, log;

	board_set("head0-connected", "off");
	write_file(DRIVER "/unbind", address);
	write_file(DRIVER "/bind", address);
	settle();
	log = kernel_log_open();

	output = output_open();
	shown = screen_fb(&output, DRM_FORMAT_XRGB8888, 1);
	into = screen_fb(&output, DRM_FORMAT_XRGB8888, 2);
	request = output_request(&output, &shown, 0, 0);
	property_add(output.fd, request, output.connector, "CRTC_ID", 0);
	output_add_writeback(&output, request, &into, &fence);
	ASSERT_EQ(0, commit(output.fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET));
	EXPECT_EQ(1, fence_wait(fence));
	EXPECT_TRUE(holds(&output, &into, &shown));
	EXPECT_FALSE(kernel_log_has(log, "WARNING"));

	board_set("head0-connected", "on");
	wait_for_status(&output, DRM_MODE_CONNECTED);
	close(output.fd);
}

TEST_HARNESS_MAIN
