// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The HDMI connector, judged by what its monitor receives. The board must be
 * c80,connector=hdmi,hdr=on. The numbers of modes, their VICs, are CTA-861's.
 */

#include <math.h>

#include "lib/fixture.h"
#include "lib/monitor.h"

FIXTURE(hdmi) {
	struct output output;
	struct fb fb;
};

FIXTURE_SETUP(hdmi)
{
	self->output = output_open();
	edid_override(&self->output, NULL, 0);
	output_choose(&self->output, "1024x768", 60);
	self->fb = fb_create(self->output.fd, 3840, 2205, DRM_FORMAT_XRGB8888);
	output_show_with_enum(&self->output, &self->fb, "Broadcast RGB", "Automatic");
	ASSERT_EQ(0, output_show_with(&self->output, &self->fb, "max bpc", 12));
}

FIXTURE_TEARDOWN(hdmi)
{
	edid_override(&self->output, NULL, 0);
	close(self->output.fd);
}

/* Returns the first data block of the EDID's CTA extension whose payload begins with @start. */
static uint8_t *cta_block(uint8_t *edid, unsigned int tag, const char *start, size_t length)
{
	uint8_t *cta = edid + EDID_BLOCK_BYTES, *block = cta + 4;

	while (*block >> 5 != tag || memcmp(block + 1, start, length)) {
		block += 1 + (*block & 0x1f);
		MUST(block < cta + cta[2]);
	}
	return block;
}

static int set_power(const struct output *output, uint64_t power)
{
	return drmModeConnectorSetProperty(output->fd, output->connector,
					   property_id(output->fd, output->connector, "DPMS"),
					   power);
}

static struct flip next_vblank(const struct output *output)
{
	drmVBlank wait = { .request = { .type = DRM_VBLANK_RELATIVE, .sequence = 1 } };

	MUST(!drmWaitVBlank(output->fd, &wait));
	return (struct flip){
		wait.reply.sequence, wait.reply.tval_sec * 1e6 + wait.reply.tval_usec,
	};
}

TEST_F(hdmi, each_depth_arrives_and_keeps_the_picture)
{
	struct output *output = &self->output;
	struct fb noise = screen_fb(output, DRM_FORMAT_XRGB8888, 1);
	const struct { int bits; const char *text, *tmds; } depths[] = {
		{ 8, "8", "64000000" }, { 10, "10", "80000000" }, { 12, "12", "96000000" },
	};

	for (int i = 0; i < ARRAY_SIZE(depths); i++) {
		ASSERT_EQ(0, output_show_with(output, &noise, "max bpc", depths[i].bits));
		EXPECT_TRUE(monitor_gets(output, "bits", depths[i].text));
		EXPECT_TRUE(monitor_gets(output, "tmds-rate-hz", depths[i].tmds));
		EXPECT_TRUE(shows(output, VIEW(&noise)));
	}
}

TEST_F(hdmi, a_televisions_mode_has_its_vic_and_limited_range)
{
	struct output *output = &self->output;
	struct fb noise;

	output_choose(output, "1280x720", 60);
	noise = screen_fb(output, DRM_FORMAT_XRGB8888, 1);
	ASSERT_EQ(0, output_show_with(output, &noise, "max bpc", 8));
	EXPECT_TRUE(monitor_gets(output, "vic", "4"));
	EXPECT_TRUE(monitor_gets(output, "range-assumed", "\"limited\""));
	/* The 256 levels of a component share 220 codes. */
	EXPECT_FALSE(shows(output, VIEW(&noise)));
	EXPECT_TRUE(pictures_close(screenshot(output), picture_expected(output, VIEW(&noise)), 1));

	output_show_with_enum(output, &noise, "Broadcast RGB", "Full");
	EXPECT_TRUE(monitor_gets(output, "range-assumed", "\"full\""));
	EXPECT_TRUE(shows(output, VIEW(&noise)));
}

TEST_F(hdmi, a_range_that_the_monitor_is_not_told_of_is_washed_out)
{
	struct output *output = &self->output;
	size_t size;
	uint8_t *edid = edid_get(output, &size);

	/* Bit 6 of the video capability block says that the source may name its range. */
	cta_block(edid, 7, "\0", 1)[2] &= ~0x40;
	edid_override(output, edid, size);
	output_choose(output, "1024x768", 60);
	output_show_with_enum(output, &self->fb, "Broadcast RGB", "Limited 16:235");
	EXPECT_EQ(0x101010, screenshot(output).pixels[0]);
}

TEST_F(hdmi, the_infoframe_names_the_colorimetry_and_the_content)
{
	struct output *output = &self->output;

	output_show_with_enum(output, &self->fb, "Colorspace", "BT2020_RGB");
	output_show_with_enum(output, &self->fb, "content type", "Game");
	EXPECT_TRUE(monitor_gets(output, "colorimetry", "\"BT2020_RGB\""));
	EXPECT_TRUE(monitor_gets(output, "content-type", "\"Game\""));

	output_show_with_enum(output, &self->fb, "Colorspace", "Default");
	output_show_with_enum(output, &self->fb, "content type", "No Data");
	EXPECT_TRUE(monitor_gets(output, "colorimetry", "\"Default\""));
	EXPECT_TRUE(monitor_gets(output, "content-type", "\"No Data\""));
}

TEST_F(hdmi, a_fast_mode_is_scrambled_and_gives_up_depth)
{
	struct output *output = &self->output;

	output_choose(output, "3840x2160", 60);
	output_show(output, &self->fb);
	EXPECT_TRUE(monitor_gets(output, "scrambled", "true"));
	EXPECT_TRUE(monitor_gets(output, "bits", "8"));
	EXPECT_TRUE(monitor_gets(output, "picture", "true"));

	output_choose(output, "1920x1080", 60);
	output_show(output, &self->fb);
	EXPECT_TRUE(monitor_gets(output, "scrambled", "false"));
	EXPECT_TRUE(monitor_gets(output, "bits", "12"));
	EXPECT_TRUE(monitor_gets(output, "picture", "true"));
}

static void limit_tmds_clock(struct output *output, unsigned int mhz)
{
	size_t size;
	uint8_t *edid = edid_get(output, &size);

	/* Both vendor blocks count the limit in steps of 5 MHz. */
	cta_block(edid, 3, "\x03\x0c\x00", 3)[7] = mhz / 5;
	cta_block(edid, 3, "\xd8\x5d\xc4", 3)[5] = 0;
	edid_override(output, edid, size);
}

TEST_F(hdmi, the_edids_tmds_limit_bounds_modes_and_depth)
{
	struct output *output = &self->output;

	limit_tmds_clock(output, 190);
	EXPECT_EQ(0, mode_listed(output, "3840x2160", 60, 0, 0).clock);

	/* The mode's 148.5 MHz become 186 with 10 bits, and 223 with 12. */
	output_choose(output, "1920x1080", 60);
	output_show(output, &self->fb);
	EXPECT_TRUE(monitor_gets(output, "bits", "10"));
}

static void show_both_eyes(struct output *output, const struct fb *fb)
{
	MUST(!drmSetClientCap(output->fd, DRM_CLIENT_CAP_STEREO_3D, 1));
	output->mode = mode_listed(output, "1280x720", 60, DRM_MODE_FLAG_3D_MASK,
				   DRM_MODE_FLAG_3D_FRAME_PACKING);
	MUST(!drmModeSetCrtc(output->fd, output->crtc, fb->id, 0, 0, &output->connector, 1,
			     &output->mode));
}

TEST_F(hdmi, frame_packing_sends_both_eyes)
{
	struct output *output = &self->output;

	show_both_eyes(output, &self->fb);
	EXPECT_TRUE(monitor_gets(output, "stereo", "\"frame packing\""));
	EXPECT_TRUE(monitor_gets(output, "dot-clock-hz", "148500000"));
	EXPECT_EQ(720 + 30 + 720, screenshot(output).height);
}

TEST_F(hdmi, both_eyes_count_towards_the_edids_tmds_limit)
{
	struct output *output = &self->output;

	limit_tmds_clock(output, 190);

	/* Twice the mode's 74.25 MHz become 186 with 10 bits, and 223 with 12. */
	show_both_eyes(output, &self->fb);
	EXPECT_TRUE(monitor_gets(output, "bits", "10"));
}

TEST_F(hdmi, repeated_pixels_double_the_dot_clock)
{
	struct output *output = &self->output;
	const drmModeModeInfo ntsc = {
		13500, 720, 739, 801, 858, 0, 480, 488, 494, 525, 0, 60,
		DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC | DRM_MODE_FLAG_INTERLACE |
		DRM_MODE_FLAG_DBLCLK,
	};

	output->mode = ntsc;
	output_show(output, &self->fb);
	EXPECT_TRUE(monitor_gets(output, "dot-clock-hz", "27000000"));
	EXPECT_TRUE(monitor_gets(output, "pixel-repeats", "1"));
	EXPECT_EQ(720, screenshot(output).width);
}

TEST_F(hdmi, a_failed_ddc_read_leaves_modes_that_work)
{
	struct output *output = &self->output;

	set_fault("failed-ddc");
	output_choose(output, "800x600", 60);
	EXPECT_EQ(0, property_get(output->fd, output->connector, "EDID"));
	output_show(output, &self->fb);
	EXPECT_TRUE(monitor_gets(output, "picture", "true"));

	set_fault("none");
	output_choose(output, "1920x1080", 60);
	EXPECT_NE(0, property_get(output->fd, output->connector, "EDID"));
}

TEST_F(hdmi, a_monitor_that_is_plugged_in_again_is_told_to_unscramble_again)
{
	struct output *output = &self->output;

	output_choose(output, "3840x2160", 60);
	output_show(output, &self->fb);
	board_set("head0-connected", "off");
	board_set("head0-connected", "on");
	monitor_wait_for_picture(output);
	EXPECT_TRUE(monitor_gets(output, "scrambled", "true"));
}

TEST_F(hdmi, a_fast_mode_can_sleep_and_wake_while_its_monitor_is_away)
{
	struct output *output = &self->output;

	output_choose(output, "3840x2160", 60);
	output_show(output, &self->fb);
	board_set("head0-connected", "off");
	EXPECT_EQ(0, mode_listed(output, "3840x2160", 60, 0, 0).clock);
	EXPECT_EQ(0, set_power(output, DRM_MODE_DPMS_OFF));
	EXPECT_EQ(0, set_power(output, DRM_MODE_DPMS_ON));

	board_set("head0-connected", "on");
	monitor_wait_for_picture(output);
	EXPECT_TRUE(monitor_gets(output, "scrambled", "true"));
}

TEST_F(hdmi, the_range_follows_the_infoframe_when_the_edid_changes)
{
	struct output *output = &self->output;

	output_choose(output, "1280x720", 60);
	ASSERT_EQ(0, output_show_with(output, &self->fb, "max bpc", 8));
	EXPECT_TRUE(monitor_gets(output, "range", "\"limited\""));

	/* With no EDID the monitor counts as DVI, which has full range and no infoframes. */
	set_fault("failed-ddc");
	EXPECT_EQ(0, mode_listed(output, "1280x720", 60, 0, 0).clock);
	EXPECT_EQ(0, output_show_with(output, &self->fb, "max bpc", 8));
	EXPECT_TRUE(monitor_gets(output, "range-assumed", "\"full\""));
	EXPECT_EQ(0, screenshot(output).pixels[0]);
	set_fault("none");
}

TEST_F(hdmi, the_variable_refresh_range_is_that_of_the_forums_block)
{
	struct output *output = &self->output;
	size_t size;
	uint8_t *edid = edid_get(output, &size);
	uint8_t *forum = cta_block(edid, 3, "\xd8\x5d\xc4", 3);
	drmModeAtomicReq *request;
	struct flip first, second;

	/* The base block's range still begins at 24 Hz. */
	forum[9] = 40;
	forum[10] = 120;
	edid_override(output, edid, size);
	output_choose(output, "1024x768", 60);
	EXPECT_EQ(1, property_get(output->fd, output->connector, "vrr_capable"));

	request = output_request(output, &self->fb, 0, 0);
	property_add(output->fd, request, output->crtc, "VRR_ENABLED", 1);
	ASSERT_EQ(0, commit(output->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET));
	output_wait_frames(output, 3);
	first = next_vblank(output);
	second = next_vblank(output);
	/* An idle frame is the whole number of lines that comes closest to 40 Hz. */
	EXPECT_EQ(40, lround(1e6 * (second.frame - first.frame) /
			     (second.time_us - first.time_us)));

	forum[9] = 0;
	forum[10] = 0;
	edid_override(output, edid, size);
	output_choose(output, "1024x768", 60);
	EXPECT_EQ(0, property_get(output->fd, output->connector, "vrr_capable"));

	request = output_request(output, &self->fb, 0, 0);
	property_add(output->fd, request, output->crtc, "VRR_ENABLED", 0);
	EXPECT_EQ(0, commit(output->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET));
}

TEST_HARNESS_MAIN
