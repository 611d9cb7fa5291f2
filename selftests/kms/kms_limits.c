// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The limits that make a card refuse commits. The board must be
 * c80,heads=2,scalers=1,tearing=off.
 */

#include "lib/fixture.h"
#include "lib/monitor.h"
#include "lib/scene.h"

FIXTURE(two_heads) {
	struct output output[2];
	struct fb fb;
	int log;
};

FIXTURE_SETUP(two_heads)
{
	board_set("bandwidth", "0");
	self->output[0] = output_open();
	self->output[1] = output_on(self->output[0].board, self->output[0].fd, 1);
	self->fb = screen_fb(&self->output[0], DRM_FORMAT_XRGB8888, 1);
	for (int i = 0; i < 2; i++)
		output_show(&self->output[i], &self->fb);
	self->log = kernel_log_open();
}

FIXTURE_TEARDOWN(two_heads)
{
	board_set("bandwidth", "0");
	close(self->output[0].fd);
}

/* Commits @fb on the primary and an overlay, which is @width wide on the screen. */
static int show_overlay(const struct output *output, const struct fb *fb, uint32_t width)
{
	struct scene scene = { output, {
		{ output->primary, fb },
		{ output->overlays[0], fb, .width = width, .height = fb->height, .zpos = 1 },
	} };
	int ret;

	write_file("/sys/module/drm/parameters/debug", "4");
	ret = commit(output->fd, scene_request(&scene), 0);
	write_file("/sys/module/drm/parameters/debug", "0");
	return ret;
}

static int hide_overlay(const struct output *output, const struct fb *fb)
{
	struct scene scene = { output, { { output->primary, fb } } };

	return commit(output->fd, scene_request(&scene), 0);
}

/* Each plane reads 320 x 240 x 4 bytes 60 times a second, which is 18.432 MB. */
TEST_F(two_heads, the_heads_share_the_bandwidth)
{
	board_set("bandwidth", "56");
	EXPECT_EQ(0, show_overlay(&self->output[0], &self->fb, 320));
	EXPECT_EQ(-EINVAL, show_overlay(&self->output[1], &self->fb, 320));
	EXPECT_TRUE(kernel_log_has(self->log, "the planes need 74 MB/s, and the bandwidth is 56"));

	EXPECT_EQ(0, hide_overlay(&self->output[0], &self->fb));
	EXPECT_EQ(0, show_overlay(&self->output[1], &self->fb, 320));
}

TEST_F(two_heads, planes_can_be_turned_off_after_the_bandwidth_drops)
{
	ASSERT_EQ(0, show_overlay(&self->output[0], &self->fb, 320));
	board_set("bandwidth", "55");
	EXPECT_EQ(-EINVAL, show_overlay(&self->output[0], &self->fb, 320));
	EXPECT_EQ(0, hide_overlay(&self->output[1], &self->fb));
	board_set("bandwidth", "1");
	EXPECT_EQ(0, hide_overlay(&self->output[0], &self->fb));
	EXPECT_EQ(0, drmModeDirtyFB(self->fb.fd, self->fb.id, NULL, 0));
}

TEST_F(two_heads, a_head_can_sleep_and_wake_after_the_bandwidth_drops)
{
	const struct output *output = &self->output[0];
	uint32_t dpms = property_id(output->fd, output->connector, "DPMS");

	ASSERT_EQ(0, show_overlay(output, &self->fb, 320));
	board_set("bandwidth", "55");
	EXPECT_EQ(0, drmModeConnectorSetProperty(output->fd, output->connector, dpms,
						 DRM_MODE_DPMS_OFF));
	EXPECT_EQ(0, drmModeConnectorSetProperty(output->fd, output->connector, dpms,
						 DRM_MODE_DPMS_ON));
	EXPECT_EQ(-EINVAL, show_overlay(output, &self->fb, 320));
}

TEST_F(two_heads, the_heads_share_the_scalers)
{
	EXPECT_EQ(0, show_overlay(&self->output[0], &self->fb, 100));
	EXPECT_EQ(0, show_overlay(&self->output[1], &self->fb, 320));
	EXPECT_EQ(-EINVAL, show_overlay(&self->output[1], &self->fb, 100));
	EXPECT_TRUE(kernel_log_has(self->log, "2 planes are scaled, and the card has 1 scalers"));

	EXPECT_EQ(0, hide_overlay(&self->output[0], &self->fb));
	EXPECT_EQ(0, show_overlay(&self->output[1], &self->fb, 100));
}

TEST_F(two_heads, a_tearing_flip_is_refused_and_a_plain_one_is_not)
{
	const struct output *output = &self->output[0];
	struct fb other = screen_fb(output, DRM_FORMAT_XRGB8888, 2);

	EXPECT_EQ(-EINVAL, output_flip_async(output, &other, false));
	EXPECT_EQ(-EINVAL, output_flip_async(output, &other, true));
	ASSERT_EQ(0, output_flip(output, &other));
	output_wait_flip(output);
	EXPECT_TRUE(shows(output, VIEW(&other)));
}

TEST_HARNESS_MAIN
