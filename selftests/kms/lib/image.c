// SPDX-License-Identifier: GPL-2.0-or-later

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "image.h"

const struct image_format image_formats[] = {
	{ DRM_FORMAT_XRGB8888, { "x8R8G8B8" } },
	{ DRM_FORMAT_ARGB8888, { "A8R8G8B8" } },
	{ DRM_FORMAT_XBGR8888, { "x8B8G8R8" } },
	{ DRM_FORMAT_ABGR8888, { "A8B8G8R8" } },
	{ DRM_FORMAT_RGBA8888, { "R8G8B8A8" } },
	{ DRM_FORMAT_BGRA8888, { "B8G8R8A8" } },
	{ DRM_FORMAT_RGB888, { "R8G8B8" } },
	{ DRM_FORMAT_BGR888, { "B8G8R8" } },
	{ DRM_FORMAT_RGB565, { "R5G6B5" } },
	{ DRM_FORMAT_BGR565, { "B5G6R5" } },
	{ DRM_FORMAT_XRGB1555, { "x1R5G5B5" } },
	{ DRM_FORMAT_ARGB1555, { "A1R5G5B5" } },
	{ DRM_FORMAT_XRGB2101010, { "x2R10G10B10" } },
	{ DRM_FORMAT_ARGB2101010, { "A2R10G10B10" } },
	{ DRM_FORMAT_XBGR2101010, { "x2B10G10R10" } },
	{ DRM_FORMAT_ABGR2101010, { "A2B10G10R10" } },
	{ DRM_FORMAT_XRGB16161616, { "x16R16G16B16" } },
	{ DRM_FORMAT_ARGB16161616, { "A16R16G16B16" } },
	{ DRM_FORMAT_XBGR16161616, { "x16B16G16R16" } },
	{ DRM_FORMAT_ABGR16161616, { "A16B16G16R16" } },
	{ DRM_FORMAT_XRGB16161616F, { "x16R16G16B16" }, .is_half = true },
	{ DRM_FORMAT_ARGB16161616F, { "A16R16G16B16" }, .is_half = true },
	{ DRM_FORMAT_XBGR16161616F, { "x16B16G16R16" }, .is_half = true },
	{ DRM_FORMAT_ABGR16161616F, { "A16B16G16R16" }, .is_half = true },
	{ DRM_FORMAT_R1, { "R1" } },
	{ DRM_FORMAT_R2, { "R2" } },
	{ DRM_FORMAT_R4, { "R4" } },
	{ DRM_FORMAT_R8, { "R8" } },
	/* A word is two pixels here, and Z is the second one's luma. */
	{ DRM_FORMAT_YUYV, { "V8Z8U8Y8" }, 2, 1 },
	{ DRM_FORMAT_NV12, { "Y8", "V8U8" }, 2, 2 },
	{ DRM_FORMAT_NV21, { "Y8", "U8V8" }, 2, 2 },
	{ DRM_FORMAT_NV16, { "Y8", "V8U8" }, 2, 1 },
	{ DRM_FORMAT_NV61, { "Y8", "U8V8" }, 2, 1 },
	{ DRM_FORMAT_NV24, { "Y8", "V8U8" }, 1, 1 },
	{ DRM_FORMAT_NV42, { "Y8", "U8V8" }, 1, 1 },
	{ DRM_FORMAT_YUV420, { "Y8", "U8", "V8" }, 2, 2 },
	{ DRM_FORMAT_YVU420, { "Y8", "V8", "U8" }, 2, 2 },
	{ DRM_FORMAT_YUV422, { "Y8", "U8", "V8" }, 2, 1 },
	{ DRM_FORMAT_YVU422, { "Y8", "V8", "U8" }, 2, 1 },
	{ DRM_FORMAT_YUV444, { "Y8", "U8", "V8" }, 1, 1 },
	{ DRM_FORMAT_YVU444, { "Y8", "V8", "U8" }, 1, 1 },
	{ DRM_FORMAT_P010, { "Y10x6", "V10x6U10x6" }, 2, 2 },
	{ DRM_FORMAT_P012, { "Y12x4", "V12x4U12x4" }, 2, 2 },
	{ DRM_FORMAT_P016, { "Y16", "V16U16" }, 2, 2 },
	{ }
};

struct field {
	unsigned int plane, word_bits, shift, bits;
};

static struct field field_named(const struct image_format *format, char letter)
{
	for (unsigned int plane = 0; plane < 3 && format->planes[plane]; plane++) {
		struct field field = { plane };

		for (const char *at = format->planes[plane]; *at;) {
			char name = *at++;
			unsigned int bits = 0;

			while (*at >= '0' && *at <= '9')
				bits = 10 * bits + *at++ - '0';
			field.word_bits += bits;
			field.shift += field.bits ? bits : 0;
			field.bits += name == letter ? bits : 0;
		}
		if (field.bits)
			return field;
	}
	return (struct field){ };
}

/* Most are from 1/16 to 1.25. One in eight is negative, and one in eight subnormal. */
static uint16_t random_half(uint32_t *seed)
{
	uint16_t half = 0x2c00 + next_random(seed) % 0x1100;
	unsigned int kind = next_random(seed) % 8;

	return kind == 0 ? half | 0x8000 : kind == 1 ? half & 0x3ff : half;
}

struct image image_create(int fd, uint32_t width, uint32_t height, uint32_t fourcc, uint32_t seed)
{
	struct image image = { .format = image_formats };
	uint32_t handles[4] = { }, bytes = 16;

	while (image.format->fourcc != fourcc)
		MUST((++image.format)->fourcc);

	for (int plane = 0; plane < 3 && image.format->planes[plane]; plane++) {
		image.offsets[plane] = bytes;
		image.pitches[plane] = 8 * (width + 1 + plane);
		bytes += height * image.pitches[plane];
	}
	image.fb = fb_create_laid_out(fd, width, height, DRM_FORMAT_XRGB8888, image.pitches[0],
				      bytes - height * image.pitches[0]);
	MUST(!drmModeRmFB(fd, image.fb.id));
	fb_fill_noise(&image.fb, seed);
	for (uint32_t i = 0; image.format->is_half && i < bytes / 2; i++)
		((uint16_t *)image.fb.map)[i] = random_half(&seed);

	for (int plane = 0; image.pitches[plane]; plane++)
		handles[plane] = image.fb.handle;
	MUST(!drmModeAddFB2(fd, width, height, fourcc, handles, image.pitches, image.offsets,
			    &image.fb.id, 0));
	image.fb.fourcc = fourcc;
	image.fb.width = width;
	image.fb.height = height;
	image.fb.pitch = image.pitches[0];
	image.fb.offset = image.offsets[0];
	return image;
}

unsigned int image_bits(const struct image *image, char letter)
{
	return field_named(image->format, letter).bits;
}

unsigned int image_code(const struct image *image, char letter, uint32_t x, uint32_t y)
{
	const struct image_format *format = image->format;
	bool is_paired = format->fourcc == DRM_FORMAT_YUYV;
	struct field field = field_named(format,
					 is_paired && letter == 'Y' && x % 2 ? 'Z' : letter);
	uint64_t word = 0;

	if (field.plane || is_paired) {
		x /= format->across;
		y /= format->down;
	}
	memcpy(&word, image->fb.map + image->offsets[field.plane] +
	       y * image->pitches[field.plane] + x * field.word_bits / 8,
	       (field.word_bits + 7) / 8);

	/* Where a byte has several pixels, the first is in its top bits. */
	if (field.word_bits < 8)
		word >>= 8 - field.bits - x * field.bits % 8;
	return word >> field.shift & ((1 << field.bits) - 1);
}

/* This is IEEE 754's binary16, for finite numbers. */
static double from_half(unsigned int half)
{
	int exponent = half >> 10 & 0x1f, fraction = half & 0x3ff;
	double size = exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);

	return half >> 15 ? -size : size;
}

struct rgba image_pixel(const struct image *image, uint32_t x, uint32_t y, enum encoding encoding,
			bool full_range)
{
	/* A format that has only red is shown as grey, as vkms shows it. */
	const char *letters = image->format->across ? "YUV" :
			      !image_bits(image, 'G') ? "RRR" :
			      image_bits(image, 'A') ? "RGBA" : "RGB";
	double levels[4] = { [3] = 1 };
	unsigned int codes[4];

	for (int i = 0; letters[i]; i++) {
		codes[i] = image_code(image, letters[i], x, y);
		levels[i] = image->format->is_half ? from_half(codes[i]) :
			    codes[i] / ((1 << image_bits(image, letters[i])) - 1.0);
	}
	if (image->format->across)
		return from_ycbcr(codes, image_bits(image, 'Y'), encoding, full_range);
	return (struct rgba){ { levels[0], levels[1], levels[2] }, levels[3] };
}
