// SPDX-License-Identifier: GPL-2.0-or-later
/* The cursor plane of the CD-i board: a mask of up to 16x16 pixels, in one of a few colours. */

#include "lib/fixture.h"
#include "lib/monitor.h"

#define PIXEL(red, green, blue)	(0x8000 | (red) << 10 | (green) << 5 | (blue))
/* These are the chip's levels of 16, 122 and 230, in five bits. */
enum { OFF = 2, DIM = 15, BRIGHT = 28 };
#define YELLOW		PIXEL(BRIGHT, BRIGHT, OFF)
#define YELLOW_SHOWN	0xe6e610

/* The plane shows @width by @height pixels of its buffer, from (@src_x, @src_y). */
struct place {
	int x, y, width, height, src_x, src_y;
};

static const struct place middle = { 100, 50, 16, 16 };

/* Fills the buffer with @pixel and transparency at random. */
static void draw_mask(struct fb *fb, uint16_t pixel, uint32_t seed)
{
	for (int y = 0; y < fb->height; y++)
		for (int x = 0; x < fb->width; x++)
			((uint16_t *)(fb->map + y * fb->pitch))[x] =
				next_random(&seed) & 0x100 ? pixel : 0;
}

static struct fb mask_fb(const struct output *output, uint16_t pixel)
{
	struct fb fb = fb_create(output->fd, 24, 20, DRM_FORMAT_ARGB1555);

	draw_mask(&fb, pixel, 7);
	return fb;
}

/* Makes the legacy call, which for a cursor plane also asks for DRM's asynchronous path. */
static int show(const struct output *output, const struct fb *fb, struct place place)
{
	return drmModeSetPlane(output->fd, output->cursor, output->crtc, fb->id, 0, place.x,
			       place.y, place.width, place.height, place.src_x << 16,
			       place.src_y << 16, place.width << 16, place.height << 16);
}

static struct picture with_cursor(const struct output *output, struct view primary,
				  const struct fb *fb, struct place place, uint32_t colour)
{
	struct picture expected = picture_expected(output, primary);

	for (uint32_t y = place.y, row = 0; row < place.height; y++, row++)
		for (uint32_t x = place.x, column = 0; column < place.width; x++, column++)
			if (x < expected.width && y < expected.height &&
			    fb_get(fb, place.src_x + column, place.src_y + row))
				expected.pixels[y * expected.width + x] = colour;
	return expected;
}

static bool is_seen(const struct output *output, struct view primary, const struct fb *fb,
		    struct place place, uint32_t colour)
{
	return pictures_equal(screenshot(output), with_cursor(output, primary, fb, place, colour));
}

TEST_F(head, the_mask_is_exact_off_each_edge_at_both_resolutions_and_with_interlace)
{
	static const struct {
		const char *name;
		uint32_t fourcc, flags;
	} modes[] = {
		{ "768x560i", DRM_FORMAT_C4, DRM_MODE_FLAG_INTERLACE },
		{ "384x280", DRM_FORMAT_XRGB8888 },
		{ "360x480i", DRM_FORMAT_C8, DRM_MODE_FLAG_INTERLACE },
	};
	struct output *output = &self->output;
	struct fb fb = mask_fb(output, YELLOW);

	for (int i = 0; i < ARRAY_SIZE(modes); i++) {
		drmModeModeInfo mode = mode_listed(output, modes[i].name, 50,
						   DRM_MODE_FLAG_INTERLACE, modes[i].flags);
		const struct place places[] = {
			{ mode.hdisplay - 5, mode.vdisplay - 3, 16, 16 }, { 2000, 5, 16, 16 },
			{ -15, -4, 16, 16 }, { -3, -7, 16, 16 }, { 31, 17, 11, 13, 5, 2 },
			{ 40, 60, 16, 16, 8, 4 },
		};
		struct fb primary;

		output->mode = mode;
		primary = screen_fb(output, modes[i].fourcc, 40);
		output_show(output, &primary);
		/* The cursor of the mode before stays through the modeset. */
		if (i)
			EXPECT_TRUE(is_seen(output, VIEW(&primary), &fb,
					    places[ARRAY_SIZE(places) - 1], YELLOW_SHOWN));

		for (int n = 0; n < ARRAY_SIZE(places); n++) {
			ASSERT_EQ(0, show(output, &fb, places[n]));
			EXPECT_TRUE(is_seen(output, VIEW(&primary), &fb, places[n], YELLOW_SHOWN))
				TH_LOG("%s, place %d", modes[i].name, n);
		}
	}
}

TEST_F(head, each_of_the_chips_colours_is_shown_within_a_level_of_its_pixel)
{
	const struct output *output = &self->output;

	for (int i = 1; i < 16; i++) {
		int on = i & 8 ? BRIGHT : DIM;
		uint16_t pixel = PIXEL(i & 4 ? on : OFF, i & 2 ? on : OFF, i & 1 ? on : OFF);
		struct fb fb = mask_fb(output, pixel);

		ASSERT_EQ(0, show(output, &fb, middle));
		EXPECT_TRUE(pictures_close(screenshot(output),
					   with_cursor(output, VIEW(&self->fb), &fb, middle,
						       pixel_colour(pixel, fb.fourcc)), 1));
	}
}

TEST_F(head, what_the_chip_cannot_show_is_refused)
{
	static const uint16_t colours[] = {
		PIXEL(31, 31, 31), PIXEL(0, 0, 0), PIXEL(BRIGHT, DIM, OFF), YELLOW & 0x7fff,
	};
	const struct output *output = &self->output;
	struct fb fb = mask_fb(output, YELLOW);
	struct place large = middle;

	for (int i = 0; i < ARRAY_SIZE(colours); i++) {
		draw_mask(&fb, colours[i], 7);
		EXPECT_EQ(-EINVAL, show(output, &fb, middle)) TH_LOG("colour %d", i);
	}

	/* A second colour counts only within the part of the buffer that is shown. */
	draw_mask(&fb, YELLOW, 7);
	fb_fill_rect(&fb, (struct drm_mode_rect){ 16, 15, 17, 16 }, PIXEL(OFF, OFF, OFF));
	EXPECT_EQ(0, show(output, &fb, middle));
	EXPECT_EQ(-EINVAL, show(output, &fb, (struct place){ 0, 0, 16, 16, .src_x = 1 }));

	large.height++;
	EXPECT_EQ(-EINVAL, show(output, &fb, large));
	EXPECT_EQ(-EINVAL, commit(output->fd, output_request(output, NULL, 0, 0), 0));
	EXPECT_TRUE(is_seen(output, VIEW(&self->fb), &fb, middle, YELLOW_SHOWN));
}

TEST_F(head, a_buffer_that_is_still_being_drawn_is_refused)
{
	struct vgem_fence_attach attach = { .flags = VGEM_FENCE_WRITE };
	const struct output *output = &self->output;
	struct fb like = mask_fb(output, YELLOW), fb;
	int vgem = vgem_open();

	fb = fb_create_in_vgem(&like, vgem, &attach.handle);
	draw_mask(&fb, YELLOW, 8);
	ASSERT_EQ(0, drmIoctl(vgem, VGEM_FENCE_ATTACH, &attach));
	EXPECT_EQ(-EINVAL, show(output, &fb, middle));

	ASSERT_EQ(0, drmIoctl(vgem, VGEM_FENCE_SIGNAL,
			      &(struct vgem_fence_signal){ attach.fence }));
	ASSERT_EQ(0, show(output, &fb, middle));
	EXPECT_TRUE(is_seen(output, VIEW(&self->fb), &fb, middle, YELLOW_SHOWN));
}

TEST_F(head, the_colour_passes_through_gamma_but_not_through_a_palette)
{
	const struct output *output = &self->output;
	struct fb indexed = screen_fb(output, DRM_FORMAT_C8, 41);
	struct fb red = mask_fb(output, PIXEL(31, 0, 0)), yellow = mask_fb(output, YELLOW);
	struct drm_color_lut lut[LUT_SIZE];
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	/* This table takes the full range to the chip's, from 16 to 230. */
	for (int i = 0; i < LUT_SIZE; i++) {
		uint16_t level = (16 + i * 214 / 255) * 0x101;

		lut[i] = (struct drm_color_lut){ level, level, level };
	}
	output_set_lut(output, lut);
	EXPECT_EQ(-EINVAL, show(output, &yellow, middle));
	ASSERT_EQ(0, show(output, &red, middle));
	EXPECT_TRUE(is_seen(output, VIEW(&self->fb, .lut = lut), &red, middle, 0xe61010));

	property_add_blob(output->fd, request, output->crtc, "GAMMA_LUT", NULL, 0);
	EXPECT_EQ(-EINVAL, commit(output->fd, request, 0));

	ASSERT_EQ(0, drmModeSetCursor(output->fd, output->crtc, 0, 0, 0));
	output_show(output, &indexed);
	EXPECT_TRUE(shows(output, VIEW(&indexed, .lut = lut)));
	ASSERT_EQ(0, show(output, &yellow, middle));
	EXPECT_TRUE(is_seen(output, VIEW(&indexed, .lut = lut), &yellow, middle, YELLOW_SHOWN));
}

TEST_F(head, dirtyfb_shows_a_new_mask_and_a_spoilt_buffer_keeps_the_last_one)
{
	const struct output *output = &self->output;
	struct fb fb = mask_fb(output, YELLOW), good = mask_fb(output, YELLOW);
	struct place moved = { 20, 30, 16, 16 };
	drmModeClip whole = { 0, 0, 16, 16 };

	ASSERT_EQ(0, show(output, &fb, middle));
	draw_mask(&fb, YELLOW, 9);
	draw_mask(&good, YELLOW, 9);
	ASSERT_EQ(0, drmModeDirtyFB(output->fd, fb.id, NULL, 0));
	EXPECT_TRUE(is_seen(output, VIEW(&self->fb), &good, middle, YELLOW_SHOWN));

	draw_mask(&fb, PIXEL(31, 31, 31), 10);
	EXPECT_EQ(-EINVAL, drmModeDirtyFB(output->fd, fb.id, &whole, 1));
	ASSERT_EQ(0, show(output, &fb, moved));
	EXPECT_TRUE(is_seen(output, VIEW(&self->fb), &good, moved, YELLOW_SHOWN));
}

/* The call's format is ARGB8888. Its failure is what makes Xorg draw the pointer itself. */
TEST_F(head, the_legacy_call_gets_no_cursor)
{
	const struct output *output = &self->output;
	struct fb fb = fb_create(output->fd, 16, 16, DRM_FORMAT_XRGB8888);

	EXPECT_EQ(-EINVAL, drmModeSetCursor(output->fd, output->crtc, fb.handle, 16, 16));
	EXPECT_EQ(0, drmModeMoveCursor(output->fd, output->crtc, 10, 10));
	EXPECT_TRUE(shows(output, VIEW(&self->fb)));
}

TEST_HARNESS_MAIN
