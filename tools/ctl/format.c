// SPDX-License-Identifier: GPL-2.0-or-later

#include <string.h>

#include "cli.h"
#include "format.h"

#define DITHER_STEPS 16

static const struct format formats[] = {
	{ DRM_FORMAT_XRGB8888, "XR24", "XRGB8888", 32, .component_bits = { 8, 8, 8 } },
	{ DRM_FORMAT_RGB565, "RG16", "RGB565", 16, .component_bits = { 5, 6, 5 } },
	{ DRM_FORMAT_XRGB1555, "XR15", "XRGB1555", 16, .component_bits = { 5, 5, 5 } },
	{ DRM_FORMAT_RGB332, "RGB8", "RGB332", 8, .component_bits = { 3, 3, 2 } },
	{ DRM_FORMAT_C8, "C8", "C8", 8, .cube_side = 6, .greys = 40 },
	{ DRM_FORMAT_C4, "C4", "C4", 4, .cube_side = 2, .greys = 8 },
	{ DRM_FORMAT_C2, "C2", "C2", 2, .greys = 4 },
	{ DRM_FORMAT_C1, "C1", "C1", 1, .greys = 2 },
};

const struct format *format_named(const char *name)
{
	const char *known = "";
	/* A FOURCC may be padded with spaces, as in "C8  ". */
	size_t length = strcspn(name, " ");

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		if ((!strncasecmp(name, formats[i].name, length) && !formats[i].name[length]) ||
		    !strcasecmp(name, formats[i].long_name))
			return &formats[i];
	}
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		known = text_of("%s %s", known, formats[i].name);

	die("unknown format '%s'; there are%s", name, known);
}

const struct format *format_of(uint32_t fourcc)
{
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (formats[i].fourcc == fourcc)
			return &formats[i];

	die("the driver chose the unknown format %#x", fourcc);
}

static uint32_t component(uint32_t colour, int index)
{
	return colour >> 8 * (2 - index) & 0xff;
}

static uint32_t dither(uint32_t value, uint32_t levels, uint32_t x, uint32_t y)
{
	static const uint8_t bayer[4][4] = {
		{ 0, 8, 2, 10 }, { 12, 4, 14, 6 }, { 3, 11, 1, 9 }, { 15, 7, 13, 5 },
	};

	return (value * (levels - 1) * DITHER_STEPS / 255 + bayer[y % 4][x % 4]) / DITHER_STEPS;
}

/* The weights of red, green and blue are those of BT.601, in 256ths. */
static uint32_t luma(uint32_t colour)
{
	return (77 * component(colour, 0) + 150 * component(colour, 1) +
		29 * component(colour, 2)) / 256;
}

uint32_t format_pixel(const struct format *format, uint32_t colour, uint32_t x, uint32_t y)
{
	uint32_t side = format->cube_side, pixel = 0;

	if (format->greys && (!side || colour == (colour & 0xff) * 0x010101))
		return side * side * side + dither(luma(colour), format->greys, x, y);

	for (int i = 0; i < 3; i++) {
		unsigned int bits = format->component_bits[i];

		if (side)
			pixel = pixel * side + dither(component(colour, i), side, x, y);
		else
			pixel = pixel << bits | component(colour, i) >> (8 - bits);
	}

	return pixel;
}

/*
 * Widens a component to 8 bits by repeating its bits, so that the largest value
 * becomes 255. For example, the 5 bits 10110 become 10110101.
 */
static uint32_t widen(uint32_t value, unsigned int bits)
{
	for (value <<= 8 - bits; bits < 8; bits *= 2)
		value |= value >> bits;

	return value;
}

uint32_t format_colour(const struct format *format, uint32_t pixel)
{
	uint32_t side = format->cube_side, cube = side * side * side, colour = 0;

	if (format->greys && pixel >= cube)
		return (pixel - cube) * 255 / (format->greys - 1) * 0x010101;

	for (int i = 2; i >= 0; i--) {
		unsigned int bits = format->component_bits[i];
		uint32_t levels = side ?: 1U << bits, level = pixel % levels;

		colour |= (side ? level * 255 / (side - 1) : widen(level, bits)) << 8 * (2 - i);
		pixel /= levels;
	}

	return colour;
}

/*
 * Stores pixel @x of @row, which must start as zeros. Pixels are little-endian.
 * Where several share a byte, the leftmost pixel has the top bits.
 */
void format_store(const struct format *format, uint8_t *row, uint32_t x, uint32_t pixel)
{
	uint32_t first_bit = x * format->bits;

	row += first_bit / 8;
	if (format->bits < 8)
		*row |= pixel << (8 - format->bits - first_bit % 8);
	for (unsigned int i = 0; i < format->bits / 8; i++)
		row[i] = pixel >> 8 * i;
}
