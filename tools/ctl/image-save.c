// SPDX-License-Identifier: GPL-2.0-or-later

#include <png.h>
#include <stdlib.h>

#include "../include/picture-name.h"
#include "cli.h"
#include "image.h"

struct image image_create(uint32_t width, uint32_t height)
{
	if (!width || !height || width > IMAGE_MAX_SIDE || height > IMAGE_MAX_SIDE)
		die("a picture's sides are from 1 to %d, not %ux%u", IMAGE_MAX_SIDE, width, height);

	return (struct image){
		.width = width, .height = height,
		.pixels = allocate((size_t)width * height, sizeof(uint32_t)),
	};
}

void image_save(const struct image *image, const char *path)
{
	png_image png = {
		.version = PNG_IMAGE_VERSION, .format = PNG_FORMAT_RGB,
		.width = image->width, .height = image->height,
	};
	size_t count = (size_t)image->width * image->height;
	uint8_t *rgb = allocate(count, 3);
	FILE *file = create_file(path);

	for (size_t i = 0; i < 3 * count; i++)
		rgb[i] = image->pixels[i / 3] >> 8 * (2 - i % 3);

	if (is_ppm_name(path)) {
		fprintf(file, "P6\n%u %u\n255\n", image->width, image->height);
		fwrite(rgb, 3, count, file);
	} else if (!png_image_write_to_stdio(&png, file, false, rgb, 0, NULL)) {
		die("%s: %s", path, png.message);
	}

	finish_file(file, path);
	free(rgb);
}
