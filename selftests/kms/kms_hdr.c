// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Deep colour and HDR, judged by what the monitor receives. The board must be c80,hdr=on with
 * connector=hdmi, connector=dp, or connector=edp,xres=640,yres=480,head0-orientation=right.
 * The guest needs --deterministic, since a late interrupt gives an event a later frame.
 */

#include <glob.h>
#include <math.h>
#include <zlib.h>

#include "lib/fixture.h"
#include "lib/monitor.h"

#define SHOT		"/tmp/deep.png"
#define PANEL_WIDTH	640
/* The driver stretches the small mode over the panel by this factor. */
#define PANEL_ZOOM	2

/* CTA-861 numbers the transfer functions. */
enum eotf { SDR, PQ = 2, HLG };

/* The primaries are BT.2020's, in 50000ths. */
static const struct hdr_output_metadata hdr10 = { .hdmi_metadata_type1 = {
	.eotf = PQ,
	.display_primaries = { { 35400, 14600 }, { 8500, 39850 }, { 6550, 2300 } },
	.white_point = { 15635, 16450 },
	.max_display_mastering_luminance = 4000, .min_display_mastering_luminance = 50,
	.max_cll = 1234, .max_fall = 321,
} };

struct spot {
	uint32_t x, y;
};

struct shot {
	uint32_t width, height, cicp, bits;
	uint8_t *rows;
};

static uint32_t connector_type(const struct output *output)
{
	return drmModeGetConnectorCurrent(output->fd, output->connector)->connector_type;
}

/* Returns where the host sees a pixel of the mode. */
static struct spot seen_at(bool on_panel, uint32_t x, uint32_t y)
{
	return on_panel ? (struct spot){ y * PANEL_ZOOM, PANEL_WIDTH - 1 - x * PANEL_ZOOM } :
			  (struct spot){ x, y };
}

static uint32_t word_at(const uint8_t *bytes)
{
	return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

static struct shot deep_screenshot(void)
{
	static uint8_t file[4 << 20];
	struct shot shot = { };
	uLongf bytes;
	FILE *stream;
	size_t size;

	MUST(RUN(NULL, "tfbvc-host", "screenshot", "--deep", SHOT) == 0);
	stream = fopen(SHOT, "rb");
	size = fread(file, 1, sizeof(file), stream);
	fclose(stream);

	for (uint8_t *chunk = file + 8; chunk < file + size; chunk += 12 + word_at(chunk)) {
		const uint8_t *type = chunk + 4, *data = chunk + 8;

		MUST(crc32(0, type, 4 + word_at(chunk)) == word_at(data + word_at(chunk)));
		if (!memcmp(type, "IHDR", 4)) {
			shot.width = word_at(data);
			shot.height = word_at(data + 4);
			MUST(data[8] == 16);
		} else if (!memcmp(type, "cICP", 4)) {
			shot.cicp = word_at(data);
		} else if (!memcmp(type, "sBIT", 4)) {
			shot.bits = data[0];
		} else if (!memcmp(type, "IDAT", 4)) {
			bytes = (1 + 6 * shot.width) * shot.height;
			shot.rows = malloc(bytes);
			MUST(uncompress(shot.rows, &bytes, data, word_at(chunk)) == Z_OK);
		}
	}
	MUST(shot.rows);
	return shot;
}

static uint32_t sample_at(const struct shot *shot, struct spot spot, int component)
{
	const uint8_t *row = shot->rows + spot.y * (1 + 6 * shot->width);
	const uint8_t *at = row + 1 + 6 * spot.x + 2 * component;

	MUST(spot.x < shot->width && spot.y < shot->height && row[0] == 0);
	return at[0] << 8 | at[1];
}

/* Every code of 12 bits comes up in each component, in another order. */
static uint32_t pattern(const struct fb *fb, uint32_t x, uint32_t y, int component, int bits)
{
	return (y * fb->width + x) * (1 + 2 * component) % (1 << bits);
}

static struct fb pattern_fb(const struct output *output, int bits)
{
	uint32_t width = output->mode.hdisplay, height = output->mode.vdisplay;
	uint32_t fourcc = bits == 10 ? DRM_FORMAT_XBGR2101010 : DRM_FORMAT_XBGR16161616;
	struct fb fb = fb_create_laid_out(output->fd, width, height, fourcc, 8 * width, 0);

	for (uint32_t y = 0; y < height; y++) {
		uint8_t *row = fb.map + y * fb.pitch;

		for (uint32_t x = 0; x < width; x++) {
			for (int c = 0; c < 3; c++) {
				uint32_t code = pattern(&fb, x, y, c, bits);

				if (bits == 10)
					((uint32_t *)row)[x] |= code << 10 * c;
				else
					((uint16_t *)row)[4 * x + c] = (code * 65535 + 2047) / 4095;
			}
		}
	}
	return fb;
}

static long signal_number(const char *name)
{
	char *signal, *member;

	MUST(RUN(&signal, "tfbvc-host", "signal") == 0);
	member = strstr(signal, name);
	MUST(member);
	return atol(strchr(member, ':') + 1);
}

static bool gets_metadata(void)
{
	char *signal;

	MUST(RUN(&signal, "tfbvc-host", "signal") == 0);
	return strstr(signal, "\"hdr\"");
}

/* Changes only the metadata, with no modeset, and returns the frame of the commit's event. */
static uint32_t send_metadata(const struct output *output, const struct hdr_output_metadata *hdr)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	property_add_blob(output->fd, request, output->connector, "HDR_OUTPUT_METADATA", hdr,
			  sizeof(*hdr));
	MUST(!commit(output->fd, request, DRM_MODE_PAGE_FLIP_EVENT));
	return output_wait_flip(output).frame;
}

static void send_eotf(const struct output *output, enum eotf eotf)
{
	struct hdr_output_metadata hdr = hdr10;

	hdr.hdmi_metadata_type1.eotf = eotf;
	send_metadata(output, &hdr);
}

static void paint(struct fb *fb, uint32_t x, uint32_t red, uint32_t green, uint32_t blue)
{
	((uint32_t *)fb->map)[x] = red << 20 | green << 10 | blue;
}

/* Tells whether pixel @x of the top row is within 0.02% of @expected nits. */
static bool has_nits(bool on_panel, uint32_t x, double expected)
{
	struct spot spot = seen_at(on_panel, x, 0);
	char column[16], row[16], *nits;

	sprintf(column, "%u", spot.x);
	sprintf(row, "%u", spot.y);
	MUST(RUN(&nits, "tfbvc-host", "nits", column, row) == 0);
	if (fabs(atof(nits) - expected) <= expected * 0.0002)
		return true;

	printf("# wanted %g nits, but got %s", expected, nits);
	return false;
}

FIXTURE(hdr) {
	struct output output;
	/* This has 10 bits, and is black. */
	struct fb fb;
	bool on_panel;
};

FIXTURE_SETUP(hdr)
{
	struct output *output = &self->output;

	*output = output_open();
	self->on_panel = connector_type(output) == DRM_MODE_CONNECTOR_eDP;
	self->fb = fb_create(output->fd, output->mode.hdisplay, output->mode.vdisplay,
			     DRM_FORMAT_XRGB2101010);
	if (self->on_panel)
		output_show_with_enum(output, &self->fb, "scaling mode", "Full");
	if (connector_type(output) == DRM_MODE_CONNECTOR_HDMIA)
		output_show_with_enum(output, &self->fb, "Broadcast RGB", "Full");
	ASSERT_EQ(0, output_show_with(output, &self->fb, "max bpc", 10));
	output_show_with_enum(output, &self->fb, "Colorspace", "BT2020_RGB");
	send_metadata(output, &hdr10);
}

FIXTURE_TEARDOWN(hdr)
{
	struct output *output = &self->output;

	output_show_with_enum(output, &self->fb, "Colorspace", "Default");
	send_metadata(output, NULL);
	close(output->fd);
}

TEST_F(hdr, every_code_of_10_and_12_bits_arrives)
{
	for (int bits = 10; bits <= 12; bits += 2) {
		struct fb fb = pattern_fb(&self->output, bits);
		unsigned int wrong = 0;
		struct shot shot;

		ASSERT_EQ(0, output_show_with(&self->output, &fb, "max bpc", bits));
		shot = deep_screenshot();
		ASSERT_EQ(bits, shot.bits);
		for (uint32_t i = 0; i < fb.width * fb.height * 3; i++) {
			uint32_t c = i % 3, x = i / 3 % fb.width, y = i / 3 / fb.width;
			uint32_t sample = sample_at(&shot, seen_at(self->on_panel, x, y), c);

			wrong += sample >> (16 - bits) != pattern(&fb, x, y, c, bits);
		}
		EXPECT_EQ(0, wrong);
	}
}

/* H.273 numbers the primaries, the transfer function, the matrix and the range. */
TEST_F(hdr, the_deep_screenshot_names_its_colour_space)
{
	struct output *output = &self->output;
	struct shot shot;

	paint(&self->fb, 0, 1023, 0, 0);
	shot = deep_screenshot();
	EXPECT_EQ(0x09100001, shot.cicp);
	EXPECT_EQ(0xffff, sample_at(&shot, seen_at(self->on_panel, 0, 0), 0));
	send_eotf(output, HLG);
	EXPECT_EQ(0x09120001, deep_screenshot().cicp);
	send_metadata(output, NULL);
	output_show_with_enum(output, &self->fb, "Colorspace", "Default");
	EXPECT_EQ(0x010d0001, deep_screenshot().cicp);

	/* Only HDMI can send limited range, which in 10 bits is from 64 to 940. */
	if (connector_type(output) == DRM_MODE_CONNECTOR_HDMIA) {
		output_show_with_enum(output, &self->fb, "Broadcast RGB", "Limited 16:235");
		shot = deep_screenshot();
		EXPECT_EQ(0x010d0000, shot.cicp);
		EXPECT_EQ(940 << 6, sample_at(&shot, (struct spot){ }, 0));
		EXPECT_EQ(64 << 6, sample_at(&shot, (struct spot){ }, 1));
		EXPECT_TRUE(has_nits(false, 0, 203 * 0.21264));
	}
}

TEST_F(hdr, compare_sees_one_code_between_two_screenshots)
{
	char *report;

	paint(&self->fb, 5, 500, 500, 500);
	deep_screenshot();
	ASSERT_EQ(0, rename(SHOT, "/tmp/before.png"));
	paint(&self->fb, 5, 500, 501, 500);
	deep_screenshot();
	EXPECT_EQ(1, RUN(&report, "tfbvc-ctl", "compare", "/tmp/before.png", SHOT));
	EXPECT_NE(NULL, strstr(report, "largest_difference = 1\nbits = 10\n"));
}

TEST_F(hdr, each_field_of_the_metadata_arrives)
{
	static const char *const fields[][2] = {
		{ "eotf", "\"PQ\"" }, { "colorimetry", "\"BT2020_RGB\"" },
		{ "primary-0-x", "0.708" }, { "primary-0-y", "0.292" },
		{ "primary-1-x", "0.17" }, { "primary-1-y", "0.797" },
		{ "primary-2-x", "0.131" }, { "primary-2-y", "0.046" },
		{ "white-x", "0.3127" }, { "white-y", "0.329" },
		{ "max-mastering-nits", "4000" }, { "min-mastering-nits", "0.005" },
		{ "max-cll-nits", "1234" }, { "max-fall-nits", "321" },
	};

	for (int i = 0; i < ARRAY_SIZE(fields); i++)
		EXPECT_TRUE(monitor_gets(&self->output, fields[i][0], fields[i][1]));
}

/* Nothing asks for a picture here, so the host draws none. */
TEST_F(hdr, metadata_arrives_changes_and_ends_in_the_frames_of_its_commits)
{
	struct hdr_output_metadata brighter = hdr10;
	const struct hdr_output_metadata *steps[] = { NULL, &hdr10, &brighter, NULL };
	struct output *output = &self->output;
	uint32_t offset = 0;

	brighter.hdmi_metadata_type1.max_cll++;
	for (int i = 0; i < ARRAY_SIZE(steps); i++) {
		uint32_t event = send_metadata(output, steps[i]), changed;

		output_wait_frames(output, 5 + i);
		changed = signal_number("hdr-changed-frame");
		EXPECT_EQ(!!steps[i], gets_metadata());
		if (!i)
			offset = changed - event;
		EXPECT_EQ(event + offset, changed);
	}
}

TEST_F(hdr, metadata_that_a_client_leaves_behind_shows_its_age)
{
	struct output *output = &self->output;
	struct fb white = solid_fb(output, WHITE);
	long changed = signal_number("hdr-changed-frame");

	/* Sending the same metadata again is no change, and neither is a flip to SDR content. */
	output_wait_frames(output, 3);
	send_metadata(output, &hdr10);
	output_show(output, &white);
	output_wait_frames(output, 3);
	EXPECT_EQ(changed, signal_number("hdr-changed-frame"));
	EXPECT_GE(signal_number("\"frame\""), changed + 6);
	EXPECT_TRUE(has_nits(self->on_panel, 0, 10000));
}

/* The greys are those of ST 2084's formula, and the weights of the primaries are BT.2020's. */
TEST_F(hdr, pq_has_the_luminance_of_the_standard)
{
	static const struct { uint32_t red, green, blue; double nits; } colours[] = {
		{ 0, 0, 0, 0 }, { 64, 64, 64, 0.10085 }, { 520, 520, 520, 100.23 },
		{ 769, 769, 769, 998.93 }, { 1023, 1023, 1023, 10000 },
		{ 1023, 0, 0, 2627 }, { 0, 1023, 0, 6780 }, { 0, 0, 1023, 593 },
	};

	for (int i = 0; i < ARRAY_SIZE(colours); i++) {
		paint(&self->fb, i, colours[i].red, colours[i].green, colours[i].blue);
		EXPECT_TRUE(has_nits(self->on_panel, i, colours[i].nits));
	}
}

TEST_F(hdr, hlg_and_sdr_have_their_reference_displays_luminance)
{
	paint(&self->fb, 0, 1023, 1023, 1023);
	paint(&self->fb, 1, 767, 767, 767);
	paint(&self->fb, 2, 256, 256, 256);
	paint(&self->fb, 3, 1023, 0, 0);

	/* BT.2408 puts 75% of HLG at 203 nits. The display's gamma acts on luminance. */
	send_eotf(&self->output, HLG);
	EXPECT_TRUE(has_nits(self->on_panel, 0, 1000));
	EXPECT_TRUE(has_nits(self->on_panel, 1, 202.85));
	EXPECT_TRUE(has_nits(self->on_panel, 2, 1000 * pow(pow(256 / 1023.0, 2) / 3, 1.2)));
	EXPECT_TRUE(has_nits(self->on_panel, 3, 1000 * pow(0.2627, 1.2)));

	send_eotf(&self->output, SDR);
	EXPECT_TRUE(has_nits(self->on_panel, 0, 203));
	EXPECT_TRUE(has_nits(self->on_panel, 2, 203 * pow((256 / 1023.0 + 0.055) / 1.055, 2.4)));
	if (self->on_panel) {
		glob_t brightness;

		ASSERT_EQ(0, glob("/sys/class/backlight/*/brightness", 0, NULL, &brightness));
		write_file(brightness.gl_pathv[0], "51");
		EXPECT_TRUE(has_nits(true, 0, 203 / 5.0));
		write_file(brightness.gl_pathv[0], "255");
	}
}

TEST_F(hdr, an_ordinary_screenshot_is_mapped_to_srgb)
{
	static const struct { uint32_t red, green, blue, srgb; } colours[] = {
		/* Grey has 100 nits, the first white 203, and the second 10,000. */
		{ 520, 520, 520, 0xbababa }, { 594, 594, 594, WHITE }, { 1023, 1023, 1023, WHITE },
		/* This is sRGB's ff8000 in BT.2020, with its white at 203 nits and at 2,030. */
		{ 557, 459, 281, 0xff8000 }, { 809, 702, 487, 0xff8000 },
		{ 0, 594, 0, GREEN },
	};
	struct picture seen;

	for (int i = 0; i < ARRAY_SIZE(colours); i++)
		paint(&self->fb, i, colours[i].red, colours[i].green, colours[i].blue);
	seen = screenshot(&self->output);
	for (int i = 0; i < ARRAY_SIZE(colours); i++) {
		struct spot spot = seen_at(self->on_panel, i, 0);

		EXPECT_EQ(colours[i].srgb, seen.pixels[spot.y * seen.width + spot.x]);
	}
}

TEST_F(hdr, a_dark_monitor_and_a_pixel_outside_are_refused)
{
	EXPECT_EQ(1, RUN(NULL, "tfbvc-host", "nits", "0", "640"));
	ASSERT_EQ(0, drmModeSetCrtc(self->output.fd, self->output.crtc, 0, 0, 0, NULL, 0, NULL));
	EXPECT_EQ(1, RUN(NULL, "tfbvc-host", "nits", "0", "0"));
	EXPECT_EQ(1, RUN(NULL, "tfbvc-host", "screenshot", "--deep", SHOT));
}

TEST_HARNESS_MAIN
