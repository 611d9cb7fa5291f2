// SPDX-License-Identifier: GPL-2.0-or-later
/* A television on the composite connector of any board. */

#include "lib/fixture.h"
#include "lib/monitor.h"

/* Shows red in the first listed mode of @hz fields a second, and returns the top left pixel. */
static uint32_t show_red(struct output *output, const char *standard, unsigned int hz)
{
	drmModeConnector *connector = drmModeGetConnector(output->fd, output->connector);
	struct fb fb;
	int i = 0;

	while (i < connector->count_modes && (connector->modes[i].vrefresh != hz ||
					      !output->board->xrgb_as(&connector->modes[i])))
		i++;
	MUST(i < connector->count_modes);
	output->mode = connector->modes[i];
	MUST(output->mode.flags & DRM_MODE_FLAG_CSYNC);

	fb = solid_fb(output, RED);
	output_show_with_enum(output, &fb, "TV mode", standard);
	output_wait_frames(output, 3);
	return screenshot(output).pixels[0];
}

static bool is_grey(uint32_t colour)
{
	return colour && colour == (colour & 0xff) * 0x010101;
}

static bool is_red(uint32_t colour)
{
	return colour >= 0xe00000 && !(colour & 0xffff);
}

TEST(each_standard_has_colour_at_its_own_rate)
{
	struct output output = output_open();

	EXPECT_EQ(0, property_get(output.fd, output.connector, "EDID"));
	EXPECT_TRUE(is_red(show_red(&output, "PAL", 50)));
	EXPECT_TRUE(monitor_gets(&output, "tv-mode", "\"PAL\""));
	EXPECT_TRUE(monitor_gets(&output, "sync", "\"composite\""));
	EXPECT_TRUE(monitor_gets(&output, "out-of-range", "[]"));
	EXPECT_TRUE(is_red(show_red(&output, "NTSC", 60)));
	EXPECT_TRUE(is_grey(show_red(&output, "PAL", 60)));
	EXPECT_TRUE(is_grey(show_red(&output, "Mono", 60)));
}

TEST_HARNESS_MAIN
