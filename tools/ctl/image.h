/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Pictures in files: PNG, and PPM with its grey sibling PGM. */

#ifndef CTL_IMAGE_H
#define CTL_IMAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define IMAGE_MAX_SIDE	16384
#define IMAGE_OPAQUE	0xff000000

struct image {
	uint32_t width, height;
	/* Each pixel is 0xAARRGGBB. */
	uint32_t *pixels;
};

struct image_error {
	char text[128];
};

bool image_decode(const uint8_t *bytes, size_t length, struct image *image,
		  struct image_error *error);
struct image image_create(uint32_t width, uint32_t height);
/* Writes a PPM file if @path ends in .ppm, and otherwise a PNG file. */
void image_save(const struct image *image, const char *path);

#endif
