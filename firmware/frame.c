// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads and writes the frame in video memory, in XRGB8888, RGB565, C8 or C4. */

#include "boards/tfbvc_cdi.h"
#include "frame.h"

#define OFF	0x0000
#define DIM	0x5555
#define ON	0xaaaa
#define FULL	0xffff

const struct drm_color_lut frame_palette[FRAME_PALETTE_COLOURS] = {
	{ OFF, OFF, OFF }, { OFF, OFF, ON }, { OFF, ON, OFF }, { OFF, ON, ON },
	{ ON, OFF, OFF }, { ON, OFF, ON }, { ON, DIM, OFF }, { ON, ON, ON },
	{ DIM, DIM, DIM }, { DIM, DIM, FULL }, { DIM, FULL, DIM }, { DIM, FULL, FULL },
	{ FULL, DIM, DIM }, { FULL, DIM, FULL }, { FULL, FULL, DIM }, { FULL, FULL, FULL },
};

u32 frame_palette_colour(unsigned int index)
{
	const struct drm_color_lut *entry = &frame_palette[index];

	return entry->red >> 8 << 16 | entry->green >> 8 << 8 | entry->blue >> 8;
}

static u32 squared_distance(u32 a, u32 b)
{
	u32 sum = 0;

	for (int shift = 0; shift < 24; shift += 8) {
		int difference = (u8)(a >> shift) - (u8)(b >> shift);

		sum += difference * difference;
	}

	return sum;
}

static u32 nearest_in_palette(u32 colour)
{
	u32 nearest = 0, least = U32_MAX;

	for (unsigned int i = 0; i < FRAME_PALETTE_COLOURS && least; i++) {
		u32 distance = squared_distance(colour, frame_palette_colour(i));

		if (distance < least) {
			least = distance;
			nearest = i;
		}
	}

	return nearest;
}

u32 frame_pixel_of(const struct card *card, u32 colour)
{
	switch (card->shown->format->fourcc) {
	case DRM_FORMAT_C4:
	case DRM_FORMAT_C8:
		return nearest_in_palette(colour);
	case DRM_FORMAT_RGB565:
		return (colour >> 8 & 0xf800) | (colour >> 5 & 0x07e0) | (colour >> 3 & 0x001f);
	default:
		return colour;
	}
}

u32 frame_load_colour(const struct card *card, const u8 *row, u32 x)
{
	u32 pixel;

	if (card->shown->format->bits == 32)
		return ((const u32 *)row)[x];

	pixel = ((const u16 *)row)[x];
	return (pixel & 0xf800) << 8 | (pixel & 0x07e0) << 5 | (pixel & 0x001f) << 3;
}

bool frame_is_linear(const struct card *card, const struct tfbvc_setup *setup)
{
	return frame_row(card, setup, 1) == frame_row(card, setup, 0) + setup->pitch_bytes;
}

u8 *frame_row(const struct card *card, const struct tfbvc_setup *setup, u32 y)
{
	u32 fields = tfbvc_cdi_fields(setup), pitch_bytes = setup->pitch_bytes;

	/* The CD-i keeps its programs at the start of memory, and each field's rows together. */
	if (card->board == &tfbvc_cdi_board)
		return card->vram + CDI_FRAME(0) + y % fields * CDI_FIELD_BYTES +
		       y / fields * pitch_bytes;

	return card->vram + y * pitch_bytes;
}

/* In C4, the left pixel of a pair is in a byte's high bits. */
static unsigned int c4_shift(u32 x)
{
	return x % 2 ? 0 : 4;
}

void frame_store(const struct card *card, u8 *row, u32 x, u32 pixel)
{
	switch (card->shown->format->bits) {
	case 4:
		row[x / 2] = (row[x / 2] & ~(15 << c4_shift(x))) | pixel << c4_shift(x);
		break;
	case 8:
		row[x] = pixel;
		break;
	case 16:
		((u16 *)row)[x] = pixel;
		break;
	default:
		((u32 *)row)[x] = pixel;
	}
}
