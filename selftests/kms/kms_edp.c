// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A panel, and its fitter and backlight. The board must be
 * c80,connector=edp,xres=800,yres=480,head0-orientation=upside-down.
 */

#include <glob.h>

#include "lib/fixture.h"
#include "lib/monitor.h"

#define PANEL_WIDTH	800
#define PANEL_HEIGHT	480

/* Tells whether the panel is green within @area, and black around it. */
static bool is_green_in(const struct output *output, struct drm_mode_rect area)
{
	struct picture expected = picture_create(PANEL_WIDTH, PANEL_HEIGHT);

	for (int y = 0; y < PANEL_HEIGHT; y++) {
		for (int x = 0; x < PANEL_WIDTH; x++) {
			bool inside = x >= area.x1 && x < area.x2 && y >= area.y1 && y < area.y2;

			expected.pixels[y * PANEL_WIDTH + x] = inside ? GREEN : 0;
		}
	}
	return pictures_equal(screenshot(output), expected);
}

TEST_F(head, a_small_mode_is_fitted_as_the_scaling_mode_says)
{
	struct output *output = &self->output;
	struct fb green = solid_fb(output, GREEN);

	output_show_with_enum(output, &green, "scaling mode", "Center");
	EXPECT_TRUE(is_green_in(output, (struct drm_mode_rect){ 240, 120, 560, 360 }));
	output_show_with_enum(output, &green, "scaling mode", "Full");
	EXPECT_TRUE(is_green_in(output, (struct drm_mode_rect){ 0, 0, 800, 480 }));
	output_show_with_enum(output, &green, "scaling mode", "Full aspect");
	EXPECT_TRUE(is_green_in(output, (struct drm_mode_rect){ 80, 0, 720, 480 }));
	EXPECT_TRUE(monitor_gets(output, "active", "800"));
}

/* The panel's 60 Hz make the plane's 320 x 240 x 4 bytes 18.432 MB a second. */
TEST_F(head, a_fitted_mode_needs_bandwidth_for_the_panels_rate)
{
	struct output *output = &self->output;

	board_set("bandwidth", "20");
	output->mode = small_mode_at(output->board, 120);
	EXPECT_EQ(0, commit(output->fd, output_request(output, &self->fb, 0, 0),
			    DRM_MODE_ATOMIC_ALLOW_MODESET));
	board_set("bandwidth", "0");
}

TEST_F(head, a_fitted_mode_restarts_the_link_if_its_depth_changes)
{
	struct output *output = &self->output;
	size_t size;
	uint8_t *edid = edid_get(output, &size);

	/* This is a digital input on DisplayPort, with 6 bits. */
	edid[20] = 0x95;
	edid_override(output, edid, size);
	/* A probe makes DRM read the new EDID. */
	drmModeFreeConnector(drmModeGetConnector(output->fd, output->connector));
	output->mode = small_mode_at(output->board, 50);
	output_show(output, &self->fb);
	/* The stream and its VSC packet each have a depth, and neither may keep the old one. */
	EXPECT_TRUE(monitor_gets(output, "bits", "6"));
	EXPECT_FALSE(monitor_gets(output, "bits", "8"));
	edid_override(output, NULL, 0);
	drmModeFreeConnector(drmModeGetConnector(output->fd, output->connector));
}

TEST_F(head, the_host_sees_the_panel_as_it_is_mounted)
{
	struct output *output = &self->output;
	struct fb fb;

	EXPECT_EQ(property_enum(output->fd, output->connector, "panel orientation", "Upside Down"),
		  property_get(output->fd, output->connector, "panel orientation"));
	output_choose(output, "800x480", 60);
	fb = solid_fb(output, 0);
	fb_fill_rect(&fb, (struct drm_mode_rect){ 0, 0, 10, 20 }, GREEN);
	output_show(output, &fb);
	EXPECT_TRUE(is_green_in(output, (struct drm_mode_rect){ 790, 460, 800, 480 }));
}

TEST_F(head, the_backlight_dims_the_picture)
{
	struct output *output = &self->output;
	uint32_t dimmed;
	glob_t brightness;
	struct fb white;

	output_choose(output, "800x480", 60);
	white = solid_fb(output, WHITE);
	output_show(output, &white);
	ASSERT_EQ(0, glob("/sys/class/backlight/*/brightness", 0, NULL, &brightness));

	write_file(brightness.gl_pathv[0], "128");
	EXPECT_TRUE(monitor_gets(output, "backlight", "128"));
	dimmed = screenshot(output).pixels[0];
	EXPECT_GT(dimmed, 0);
	write_file(brightness.gl_pathv[0], "64");
	EXPECT_LT(screenshot(output).pixels[0], dimmed);
	write_file(brightness.gl_pathv[0], "255");
	EXPECT_LT(dimmed, WHITE);
	EXPECT_EQ(WHITE, screen_colour(output));
}

TEST(the_backlight_comes_and_goes_with_the_driver)
{
	char *address = bound_address();
	glob_t found;

	write_file(DRIVER "/unbind", address);
	EXPECT_EQ(GLOB_NOMATCH, glob("/sys/class/backlight/*", 0, NULL, &found));
	write_file(DRIVER "/bind", address);
	settle();
	EXPECT_EQ(0, glob("/sys/class/backlight/*", 0, NULL, &found));
}

TEST_HARNESS_MAIN
