/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Framebuffers in every format of the deep path, read as drm_fourcc.h defines them. */

#ifndef SELFTESTS_KMS_IMAGE_H
#define SELFTESTS_KMS_IMAGE_H

#include "kms.h"
#include "reference.h"

struct image_format {
	uint32_t fourcc;
	/*
	 * The fields of each plane's little-endian word, from its top bit down:
	 * a letter and a number of bits. U is Cb, and V is Cr.
	 */
	const char *planes[3];
	/* This many pixels, across and down, share their chroma. RGB has zeros. */
	unsigned int across, down;
	bool is_half;
};

struct image {
	/* The buffer holds all the planes, and @fb describes the first. */
	struct fb fb;
	const struct image_format *format;
	uint32_t pitches[4], offsets[4];
};

/* The array ends with zeros. */
extern const struct image_format image_formats[];

/* Creates an image of noise. Its planes have padding, and pitches that differ. */
struct image image_create(int fd, uint32_t width, uint32_t height, uint32_t fourcc, uint32_t seed);
/* Returns the number of bits in the field named @letter, or 0 if there is none. */
unsigned int image_bits(const struct image *image, char letter);
unsigned int image_code(const struct image *image, char letter, uint32_t x, uint32_t y);
/* Returns a pixel as it is stored: it is not clamped, nor multiplied by its alpha. */
struct rgba image_pixel(const struct image *image, uint32_t x, uint32_t y, enum encoding encoding,
			bool full_range);

#endif
