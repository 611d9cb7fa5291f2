// SPDX-License-Identifier: GPL-2.0-or-later
/* What only the CD-i board has: an overlay that is mixed by weights, and fixed modes. */

#include "lib/fixture.h"
#include "lib/monitor.h"

#define OPAQUE		0xffff
#define FULL_WEIGHT	63

struct place {
	int x, y, width, height, src_x;
};

static void use_mode(struct output *output, const char *name)
{
	drmModeConnector *connector = drmModeGetConnector(output->fd, output->connector);
	int i = 0;

	while (i < connector->count_modes && strcmp(connector->modes[i].name, name))
		i++;
	MUST(i < connector->count_modes);
	output->mode = connector->modes[i];
}

static drmModeAtomicReq *overlaid(const struct output *output, const struct fb *primary,
				  const struct fb *overlay, struct place place)
{
	drmModeAtomicReq *request = output_request(output, primary, 0, 0);
	uint32_t plane = output->overlays[0];

	property_add(output->fd, request, plane, "CRTC_ID", output->crtc);
	property_add(output->fd, request, plane, "FB_ID", overlay->id);
	property_add(output->fd, request, plane, "SRC_X", place.src_x << 16);
	property_add(output->fd, request, plane, "SRC_W", place.width << 16);
	property_add(output->fd, request, plane, "SRC_H", place.height << 16);
	property_add(output->fd, request, plane, "CRTC_X", place.x);
	property_add(output->fd, request, plane, "CRTC_Y", place.y);
	property_add(output->fd, request, plane, "CRTC_W", place.width);
	property_add(output->fd, request, plane, "CRTC_H", place.height);
	property_add(output->fd, request, plane, "alpha", OPAQUE);
	property_add(output->fd, request, plane, "zpos", 1);
	property_add(output->fd, request, output->primary, "zpos", 0);
	return request;
}

static void set_repeating_lut(const struct output *output, struct drm_color_lut *lut)
{
	lut_fill_noise(lut, 30);
	memcpy(lut + LUT_SIZE / 2, lut, LUT_SIZE / 2 * sizeof(*lut));
	output_set_lut(output, lut);
}

/* This is DRM's blend of a plane with no alpha channel, rounded to the nearest level. */
static uint32_t blend(uint32_t front, uint32_t back, uint32_t alpha)
{
	uint32_t colour = 0;

	for (int shift = 0; shift < 24; shift += 8)
		colour |= ((front >> shift & 0xff) * alpha + (back >> shift & 0xff) *
			   (OPAQUE - alpha) + OPAQUE / 2) / OPAQUE << shift;
	return colour;
}

static uint32_t alpha_of(unsigned int weight)
{
	return weight * OPAQUE / FULL_WEIGHT;
}

/* The chip rounds each plane's share by itself, so a mixture can be two levels off. */
static bool shows_mixed(const struct output *output, struct view primary, const struct fb *overlay,
			struct place place, uint32_t alpha)
{
	struct picture expected = picture_expected(output, primary);
	struct picture above = picture_expected(output, VIEW(overlay, .lut = primary.lut));

	for (uint32_t y = place.y, row = 0; row < place.height; y++, row++) {
		const uint32_t *from = above.pixels + row * above.width + place.src_x;

		for (uint32_t x = place.x, column = 0; column < place.width; x++, column++)
			if (x < expected.width && y < expected.height)
				expected.pixels[y * expected.width + x] =
					blend(from[column], expected.pixels[y * expected.width + x],
					      alpha);
	}
	free(above.pixels);
	return pictures_close(screenshot(output), expected, alpha % OPAQUE ? 2 : 0);
}

static bool shows_both(const struct output *output, struct view primary, const struct fb *overlay,
		       struct place place)
{
	return shows_mixed(output, primary, overlay, place, OPAQUE);
}

static void set_alone(const struct output *output, uint32_t plane, const char *name, uint64_t value)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	property_add(output->fd, request, plane, name, value);
	MUST(!commit(output->fd, request, 0));
}

TEST_F(head, dirtyfb_shows_what_was_drawn_into_both_planes)
{
	struct place place = { 30, 17, 101, 54 };
	struct output *output = &self->output;
	struct drm_color_lut lut[LUT_SIZE];
	struct fb primary = screen_fb(output, DRM_FORMAT_C8, 31);
	struct fb overlay = screen_fb(output, DRM_FORMAT_C8, 32);

	set_repeating_lut(output, lut);
	ASSERT_EQ(0, commit(output->fd, overlaid(output, &primary, &overlay, place),
			    DRM_MODE_ATOMIC_ALLOW_MODESET));
	fb_fill_noise(&primary, 33);
	fb_fill_noise(&overlay, 34);
	ASSERT_EQ(0, drmModeDirtyFB(output->fd, overlay.id, NULL, 0));
	ASSERT_EQ(0, drmModeDirtyFB(output->fd, primary.id, NULL, 0));
	output_wait_frames(output, 1);
	EXPECT_TRUE(shows_both(output, VIEW(&primary, .lut = lut), &overlay, place));
}

TEST_F(head, the_overlay_is_exact_anywhere_at_both_resolutions_and_with_interlace)
{
	static const char *const modes[] = { "384x280", "360x480i", "720x240", "768x560i" };
	static const struct place places[] = {
		{ 30, 17, 101, 54, 6 }, { 0, 0, 8, 1 }, { 2, 1, 1, 1 }, { -20, -31, 200, 100 },
		{ 300, 200, 360, 240 }, { 0, 0, 360, 240 }, { 800, 0, 50, 50 },
	};
	struct output *output = &self->output;
	struct drm_color_lut lut[LUT_SIZE];

	set_repeating_lut(output, lut);
	for (int i = 0; i < ARRAY_SIZE(modes); i++) {
		struct fb primary, overlay;
		drmModeAtomicReq *request;

		use_mode(output, modes[i]);
		primary = screen_fb(output, i < 2 ? DRM_FORMAT_C8 : DRM_FORMAT_C4, 31);
		overlay = screen_fb(output, primary.fourcc, 32);
		for (int n = 0; n < ARRAY_SIZE(places); n++) {
			ASSERT_EQ(0, commit(output->fd,
					    overlaid(output, &primary, &overlay, places[n]),
					    DRM_MODE_ATOMIC_ALLOW_MODESET));
			EXPECT_TRUE(shows_both(output, VIEW(&primary, .lut = lut), &overlay,
					       places[n])) TH_LOG("%s, place %d", modes[i], n);
		}

		/* The overlay stays through a flip, and can go off alone. */
		request = overlaid(output, &overlay, &overlay, places[0]);
		ASSERT_EQ(0, commit(output->fd, request, 0));
		ASSERT_EQ(0, output_flip(output, &primary));
		output_wait_flip(output);
		EXPECT_TRUE(shows_both(output, VIEW(&primary, .lut = lut), &overlay, places[0]));

		request = drmModeAtomicAlloc();
		output_add_defaults(output, request);
		ASSERT_EQ(0, commit(output->fd, request, 0));
		EXPECT_TRUE(shows(output, VIEW(&primary, .lut = lut)));
	}
}

TEST_F(head, alpha_blends_the_overlay_and_leaves_the_rest_of_the_primary_alone)
{
	static const char *const modes[] = { "384x280", "360x480i", "720x240", "768x560i" };
	static const struct place places[] = {
		{ 30, 17, 101, 54, 6 }, { 2, 1, 10, 1 }, { -20, -31, 200, 100 },
		{ 300, 200, 360, 240 },
	};
	static const unsigned int weights[] = { 21, 50, 1, 62 };
	struct output *output = &self->output;
	struct drm_color_lut lut[LUT_SIZE];

	set_repeating_lut(output, lut);
	for (int i = 0; i < ARRAY_SIZE(modes); i++) {
		struct fb primary, overlay;

		use_mode(output, modes[i]);
		primary = screen_fb(output, i < 2 ? DRM_FORMAT_C8 : DRM_FORMAT_C4, 31);
		overlay = screen_fb(output, primary.fourcc, 32);
		for (int n = 0; n < ARRAY_SIZE(places); n++) {
			drmModeAtomicReq *request = overlaid(output, &primary, &overlay, places[n]);
			uint32_t alpha = alpha_of(weights[(i + n) % ARRAY_SIZE(weights)]);

			property_add(output->fd, request, output->overlays[0], "alpha", alpha);
			ASSERT_EQ(0, commit(output->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET));
			EXPECT_TRUE(shows_mixed(output, VIEW(&primary, .lut = lut), &overlay,
						places[n], alpha))
				TH_LOG("%s, place %d", modes[i], n);
		}
	}
}

TEST_F(head, either_planes_zpos_orders_them_and_a_tie_goes_to_the_overlay)
{
	const struct place place = { 30, 17, 101, 54 };
	struct output *output = &self->output;
	struct fb primary = screen_fb(output, DRM_FORMAT_C8, 31);
	struct fb overlay = screen_fb(output, DRM_FORMAT_C8, 32);
	struct drm_color_lut lut[LUT_SIZE];
	struct view view = VIEW(&primary, .lut = lut);

	set_repeating_lut(output, lut);
	ASSERT_EQ(0, commit(output->fd, overlaid(output, &primary, &overlay, place), 0));
	set_alone(output, output->overlays[0], "zpos", 0);
	EXPECT_TRUE(shows_both(output, view, &overlay, place));
	set_alone(output, output->primary, "zpos", 1);
	EXPECT_TRUE(shows(output, view));
	set_alone(output, output->overlays[0], "alpha", alpha_of(21));
	EXPECT_TRUE(shows(output, view));
	set_alone(output, output->overlays[0], "zpos", 1);
	EXPECT_TRUE(shows_mixed(output, view, &overlay, place, alpha_of(21)));
}

/* The program FADE.C of Motorola's AN492, with KMS in place of its control programs */
TEST_F(head, appendix_gs_bars_fade_from_one_plane_to_the_other)
{
	static const struct drm_color_lut colours[] = {
		{ 0xfc00, 0xfc00, 0xfc00 }, { .red = 0xfc00 }, { .green = 0xfc00 },
		{ .blue = 0xfc00 },
	};
	const struct place whole = { 0, 0, 384, 280 };
	struct drm_color_lut lut[LUT_SIZE] = { };
	struct output *output = &self->output;
	struct fb a, b;

	memcpy(lut, colours, sizeof(colours));
	memcpy(lut + LUT_SIZE / 2, colours, sizeof(colours));
	output_set_lut(output, lut);
	use_mode(output, "384x280");
	a = screen_fb(output, DRM_FORMAT_C8, 0);
	b = screen_fb(output, DRM_FORMAT_C8, 0);
	for (int bar = 0; bar < 4; bar++) {
		struct drm_mode_rect rect = { 0, 70 * bar, 384, 70 * (bar + 1) };

		fb_fill_rect(&a, rect, bar);
		fb_fill_rect(&b, rect, (bar + 1) % 4);
	}
	ASSERT_EQ(0, commit(output->fd, overlaid(output, &a, &b, whole),
			    DRM_MODE_ATOMIC_ALLOW_MODESET));

	/* Two levels are less than a step of 252 / 63, so each weight is told from the next. */
	for (unsigned int weight = 0; weight <= FULL_WEIGHT; weight++) {
		set_alone(output, output->overlays[0], "alpha", alpha_of(weight));
		ASSERT_TRUE(shows_mixed(output, VIEW(&a, .lut = lut), &b, whole, alpha_of(weight)))
			TH_LOG("plane B's weight is %u", weight);
	}
}

static int try(const struct output *output, drmModeAtomicReq *request)
{
	return commit(output->fd, request,
		      DRM_MODE_ATOMIC_ALLOW_MODESET | DRM_MODE_ATOMIC_TEST_ONLY);
}

TEST_F(head, every_other_combination_is_refused)
{
	const struct place place = { 10, 10, 64, 64 };
	struct output *output = &self->output;
	struct fb c8 = screen_fb(output, DRM_FORMAT_C8, 33), c4;
	struct fb direct = screen_fb(output, DRM_FORMAT_XRGB1555, 34);
	struct drm_color_lut lut[LUT_SIZE];
	drmModeAtomicReq *request;

	EXPECT_EQ(-EINVAL, try(output, overlaid(output, &c8, &c8, place)));
	set_repeating_lut(output, lut);
	EXPECT_EQ(-EINVAL, try(output, overlaid(output, &self->fb, &c8, place)));
	EXPECT_EQ(-EINVAL, try(output, overlaid(output, &direct, &c8, place)));
	EXPECT_EQ(-EINVAL, try(output, overlaid(output, NULL, &c8, place)));
	EXPECT_EQ(-EINVAL, try(output, overlaid(output, &c8, &direct, place)));

	request = overlaid(output, &c8, &c8, place);
	property_add(output->fd, request, output->overlays[0], "CRTC_W", 128);
	EXPECT_EQ(-ERANGE, try(output, request));

	/* A commit may not take away a format or LUT that the overlay needs. */
	ASSERT_EQ(0, commit(output->fd, overlaid(output, &c8, &c8, place), 0));
	EXPECT_EQ(-EINVAL, try(output, output_request(output, &direct, 0, 0)));
	request = drmModeAtomicAlloc();
	lut[200].red ^= 0xff00;
	property_add_blob(output->fd, request, output->crtc, "GAMMA_LUT", lut, sizeof(lut));
	EXPECT_EQ(-EINVAL, try(output, request));

	use_mode(output, "768x280");
	c4 = screen_fb(output, DRM_FORMAT_C4, 35);
	EXPECT_EQ(0, try(output, overlaid(output, &c4, &c4, place)));
	EXPECT_EQ(-EINVAL, try(output, overlaid(output, &c4, &c8, place)));
	EXPECT_EQ(-EINVAL, try(output, overlaid(output, &c4, &c4, (struct place){ 1, 0, 8, 8 })));
	request = overlaid(output, &c4, &c4, (struct place){ 0, 0, 8, 8, .src_x = 1 });
	EXPECT_EQ(-EINVAL, try(output, request));
}

TEST_F(head, a_television_that_lists_one_of_the_modes_takes_none_away)
{
	/* An EDID detailed timing: 768x280 at 15 MHz, with negative syncs. */
	static const uint8_t timing[18] = {
		0xdc, 0x05, 0x00, 0xc0, 0x30, 0x18, 0x20, 0x10, 32, 72, 0x63, 0, [17] = 0x18,
	};
	const struct output *output = &self->output;
	size_t size;
	uint8_t *edid = edid_get(output, &size);

	memcpy(edid + 54, timing, sizeof(timing));
	edid[126] = 0;
	edid_override(output, edid, EDID_BLOCK_BYTES);
	EXPECT_EQ(16, drmModeGetConnector(output->fd, output->connector)->count_modes);
	edid_override(output, NULL, 0);
}

TEST_HARNESS_MAIN
