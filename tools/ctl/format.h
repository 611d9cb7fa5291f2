/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Pixel formats, and the colours that they can show. Colours are 0xRRGGBB. */

#ifndef CTL_FORMAT_H
#define CTL_FORMAT_H

#include <stdint.h>

struct format {
	uint32_t fourcc;
	/* As modetest spells it, and as drm_fourcc.h does */
	const char *name, *long_name;
	unsigned int bits;
	/* Direct colour: the bits of red, green and blue, blue being lowest */
	unsigned int component_bits[3];
	/* Indexed: our palette is a colour cube, then a ramp of greys. */
	unsigned int cube_side, greys;
};

const struct format *format_named(const char *name);
const struct format *format_of(uint32_t fourcc);
/* The position picks the threshold, where an indexed format has to dither. */
uint32_t format_pixel(const struct format *format, uint32_t colour, uint32_t x, uint32_t y);
uint32_t format_colour(const struct format *format, uint32_t pixel);
void format_store(const struct format *format, uint8_t *row, uint32_t x, uint32_t pixel);

#endif
