/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Pixel formats, and the colours that they can show. Colours are 0xRRGGBB. */

#ifndef CTL_FORMAT_H
#define CTL_FORMAT_H

#include <stdint.h>

struct format {
	uint32_t fourcc;
	/* The format's names in modetest and in drm_fourcc.h. */
	const char *name, *long_name;
	unsigned int bits;
	/* For direct colour, the bits of red, green and blue (the lowest). */
	unsigned int component_bits[3];
	/*
	 * For an indexed format, the palette that this tool loads: a colour
	 * cube with @cube_side levels of each component, and then @greys greys.
	 */
	unsigned int cube_side, greys;
};

const struct format *format_named(const char *name);
const struct format *format_of(uint32_t fourcc);
/*
 * Returns the pixel value for @colour. An indexed format is dithered, with a
 * threshold that depends on @x and @y.
 */
uint32_t format_pixel(const struct format *format, uint32_t colour, uint32_t x, uint32_t y);
uint32_t format_colour(const struct format *format, uint32_t pixel);
void format_store(const struct format *format, uint8_t *row, uint32_t x, uint32_t pixel);

#endif
