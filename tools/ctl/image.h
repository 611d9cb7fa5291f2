/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Pictures in files: PNG, and PPM with its grey sibling PGM. */

#ifndef CTL_IMAGE_H
#define CTL_IMAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define IMAGE_MAX_SIDE	16384
#define IMAGE_OPAQUE	0xff000000

struct image {
	uint32_t width, height;
	/* Each pixel is 0xAARRGGBB. */
	uint32_t *pixels;
	/*
	 * Only a 16-bit PNG has these: each pixel's red, green, blue and alpha,
	 * of which the top @bits count. They are freed with @pixels.
	 */
	uint16_t (*samples)[4];
	unsigned int bits;
	/* This is a cICP chunk's four bytes, the first one highest, or 0. */
	uint32_t cicp;
};

struct image_error {
	char text[128];
};

bool image_decode(const uint8_t *bytes, size_t length, struct image *image,
		  struct image_error *error);
/* Exits with a message if the file is not a picture. */
struct image image_load(const char *path);
struct image image_create(uint32_t width, uint32_t height);
/* Writes a PPM file if @path ends in .ppm, and otherwise a PNG file. */
void image_save(const struct image *image, const char *path);

/* A pixel counts as opaque if its alpha is at least half. */
static inline bool image_pixel_is_opaque(uint32_t pixel)
{
	return pixel >> 24 >= 128;
}

/* Returns the largest of the differences in red, in green and in blue. */
static inline uint32_t image_pixel_difference(uint32_t a, uint32_t b)
{
	int largest = 0;

	for (int shift = 0; shift <= 16; shift += 8) {
		int difference = abs((uint8_t)(a >> shift) - (uint8_t)(b >> shift));

		if (difference > largest)
			largest = difference;
	}

	return largest;
}

#endif
