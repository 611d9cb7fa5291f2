// SPDX-License-Identifier: GPL-2.0-or-later
/* Takes screenshots on the host, and works out what they should show. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "kms.h"

struct picture picture_create(uint32_t width, uint32_t height)
{
	struct picture picture = { width, height, calloc(width * height, sizeof(uint32_t)) };

	MUST(picture.pixels);
	return picture;
}

struct picture screenshot(const struct output *output)
{
	struct picture picture;
	uint32_t width, height;
	char path[64], head[16];
	uint8_t *row;
	FILE *file;

	snprintf(path, sizeof(path), "/tmp/screenshot-%d.ppm", getpid());
	snprintf(head, sizeof(head), "%u", output->host_head);
	MUST(RUN(NULL, "tfbvc-host", "screenshot", path, head) == 0);

	file = fopen(path, "rb");
	MUST(file && fscanf(file, "P6 %u %u 255", &width, &height) == 2 && fgetc(file) == '\n');
	picture = picture_create(width, height);
	row = malloc(3 * width);
	for (uint32_t y = 0; y < height; y++) {
		MUST(fread(row, 3, width, file) == width);
		for (uint32_t x = 0; x < width; x++)
			picture.pixels[y * width + x] =
				row[3 * x] << 16 | row[3 * x + 1] << 8 | row[3 * x + 2];
	}
	free(row);
	fclose(file);
	unlink(path);
	return picture;
}

/*
 * Takes the @bits bits of @pixel from bit @top down, and repeats them to fill a
 * byte. For example, the 5 bits 10110 become 10110101.
 */
static uint32_t level(uint32_t pixel, unsigned int top, unsigned int bits)
{
	uint32_t value = pixel >> (top + 1 - bits) & ((1 << bits) - 1);
	uint32_t repeated = value;
	unsigned int filled = bits;

	for (; filled < 8; filled += bits)
		repeated = repeated << bits | value;

	return repeated >> (filled - 8);
}

uint32_t pixel_colour(uint32_t pixel, uint32_t fourcc)
{
	switch (fourcc) {
	case DRM_FORMAT_RGB565:
		return level(pixel, 15, 5) << 16 | level(pixel, 10, 6) << 8 | level(pixel, 4, 5);
	case DRM_FORMAT_XRGB1555:
	case DRM_FORMAT_ARGB1555:
		return level(pixel, 14, 5) << 16 | level(pixel, 9, 5) << 8 | level(pixel, 4, 5);
	case DRM_FORMAT_XBGR8888:
	case DRM_FORMAT_ABGR8888:
		return __builtin_bswap32(pixel) >> 8;
	default:
		return pixel & WHITE;
	}
}

/*
 * Returns a pixel's colour before the LUT. Without a LUT, indices are shown as
 * a ramp of greys. With a LUT, the index itself selects the entry.
 */
static uint32_t colour_of(uint32_t pixel, struct view view, uint32_t xrgb_as)
{
	unsigned int bits = format_bits(view.fb->fourcc);

	if (bits <= 8)
		return (view.lut ? pixel : level(pixel, bits - 1, bits)) * 0x010101;

	if (view.fb->fourcc != DRM_FORMAT_XRGB8888)
		return pixel_colour(pixel, view.fb->fourcc);

	switch (xrgb_as) {
	case DRM_FORMAT_RGB565:
		return level(pixel, 23, 5) << 16 | level(pixel, 15, 6) << 8 | level(pixel, 7, 5);
	case DRM_FORMAT_XRGB1555:
		return level(pixel, 23, 5) << 16 | level(pixel, 15, 5) << 8 | level(pixel, 7, 5);
	case DRM_FORMAT_RGB332:
		return level(pixel, 23, 3) << 16 | level(pixel, 15, 3) << 8 | level(pixel, 7, 2);
	default:
		return pixel & WHITE;
	}
}

uint32_t through_lut(uint32_t colour, const struct drm_color_lut *lut)
{
	if (!lut)
		return colour;

	return lut[colour >> 16].red >> 8 << 16 | lut[colour >> 8 & 0xff].green >> 8 << 8 |
	       lut[colour & 0xff].blue >> 8;
}

uint32_t as_shown(const struct output *output, uint32_t colour, uint32_t fourcc)
{
	const struct board *board = output->board;
	unsigned int bits;

	if (!board->direct_bits)
		return colour;

	if (fourcc == DRM_FORMAT_XRGB8888)
		fourcc = board->xrgb_as(&output->mode);
	bits = fourcc == DRM_FORMAT_XRGB1555 ? board->direct_bits : board->palette_bits;
	return colour & (uint8_t)(0xff00 >> bits) * 0x010101;
}

struct picture picture_expected(const struct output *output, struct view view)
{
	struct picture picture = picture_create(output->mode.hdisplay, output->mode.vdisplay);
	uint32_t xrgb_as = output->board->xrgb_as(&output->mode);
	uint32_t kept = as_shown(output, WHITE, view.fb->fourcc);
	uint32_t *to = picture.pixels;

	for (uint32_t y = 0; y < picture.height; y++) {
		for (uint32_t x = 0; x < picture.width; x++) {
			uint32_t pixel = fb_get(view.fb, view.x + x, view.y + y);

			*to++ = through_lut(colour_of(pixel, view, xrgb_as), view.lut) & kept;
		}
	}
	return picture;
}

static bool colours_differ(uint32_t a, uint32_t b, int tolerance)
{
	for (; a != b; a >>= 8, b >>= 8)
		if (abs((int)(a & 0xff) - (int)(b & 0xff)) > tolerance)
			return true;

	return false;
}

bool pictures_close(struct picture seen, struct picture expected, unsigned int tolerance)
{
	size_t count = expected.width * expected.height, wrong = 0;

	if (seen.width != expected.width || seen.height != expected.height) {
		printf("# the picture is %ux%u, not %ux%u\n", seen.width, seen.height,
		       expected.width, expected.height);
		wrong = count;
	} else {
		for (size_t i = 0; i < count; i++)
			if (colours_differ(seen.pixels[i], expected.pixels[i], tolerance) &&
			    !wrong++)
				printf("# (%zu, %zu) is %06x, not %06x\n", i % seen.width,
				       i / seen.width, seen.pixels[i], expected.pixels[i]);
	}
	if (wrong)
		printf("# %zu pixels of %ux%u differ\n", wrong, expected.width, expected.height);
	fflush(stdout);

	free(seen.pixels);
	free(expected.pixels);
	return !wrong;
}

bool pictures_equal(struct picture seen, struct picture expected)
{
	return pictures_close(seen, expected, 0);
}

bool shows(const struct output *output, struct view view)
{
	return pictures_equal(screenshot(output), picture_expected(output, view));
}

int32_t screen_colour(const struct output *output)
{
	struct picture seen = screenshot(output);
	size_t rest_bytes = (seen.width * seen.height - 1) * sizeof(*seen.pixels);
	int32_t colour = memcmp(seen.pixels, seen.pixels + 1, rest_bytes) ? -1 : seen.pixels[0];

	for (int shift = 0; colour > 0 && output->board && shift < 24; shift += 8)
		if ((colour >> shift & 0xff) == as_shown(output, BLUE, DRM_FORMAT_XRGB8888))
			colour |= 0xff << shift;

	free(seen.pixels);
	return colour;
}

/*
 * Each 16-bit level repeats one byte, so that rounding and truncating to 8 bits
 * give the same value.
 */
void lut_fill_noise(struct drm_color_lut *lut, uint32_t seed)
{
	for (int i = 0; i < LUT_SIZE; i++)
		lut[i] = (struct drm_color_lut){
			.red = (uint8_t)next_random(&seed) * 0x101,
			.green = (uint8_t)next_random(&seed) * 0x101,
			.blue = (uint8_t)next_random(&seed) * 0x101,
		};
}
