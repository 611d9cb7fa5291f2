// SPDX-License-Identifier: GPL-2.0-or-later
/* The MCD210's cursor, which channel 1's program loads anew for each field. */

#include <drm/drm_fourcc.h>

#include "tfbvc_cdi.h"
#include "tfbvc_palette.h"

/* XRGB1555 has this many bits of a level, so that is how closely a colour can be asked for. */
#define CDI_LEVEL_MASK		GENMASK(7, 3)

/* Each component is on or off, and those that are on are either all dim or all bright. */
static int tfbvc_cdi_cursor_find_colour(u16 pixel, const struct drm_color_lut *lut)
{
	bool dim = false, bright = false;
	unsigned int i, colour = 0;
	u8 rgb[3];

	/* Both the pixel and the chip's colour have blue lowest, then green, then red. */
	for (i = 0; i < 3; i++, pixel >>= 5) {
		tfbvc_palette_entry(DRM_FORMAT_XRGB1555, lut, pixel << 3, rgb);

		switch (rgb[2 - i] & CDI_LEVEL_MASK) {
		case MCD_BLACK_LEVEL & CDI_LEVEL_MASK:
			continue;
		case MCD_DIM_LEVEL & CDI_LEVEL_MASK:
			dim = true;
			break;
		case MCD_BRIGHT_LEVEL & CDI_LEVEL_MASK:
			bright = true;
			break;
		default:
			return -EINVAL;
		}
		colour |= BIT(i);
	}

	if (dim && bright)
		return -EINVAL;

	return colour | FIELD_PREP(MCD_COLOUR_BRIGHT, bright);
}

static void tfbvc_cdi_cursor_place(struct tfbvc_hw *hw, const struct tfbvc_mono_cursor *cursor)
{
	struct tfbvc_cdi *cdi = to_tfbvc_cdi(hw);

	cdi->has_cursor = cursor;
	if (cursor)
		cdi->cursor = *cursor;
}

const struct tfbvc_mono_cursor_ops tfbvc_cdi_cursor_ops = {
	.find_colour = tfbvc_cdi_cursor_find_colour,
	.place = tfbvc_cdi_cursor_place,
};

/*
 * The chip's position is unsigned, so the pattern leaves out what is above or left of the screen.
 * The chip also counts a field's lines, so with interlace each field gets only its own rows.
 */
void tfbvc_cdi_emit_cursor(struct tfbvc_cdi_program *program, const struct tfbvc_setup *setup,
			   unsigned int field)
{
	const struct tfbvc_cdi *cdi = to_tfbvc_cdi(program->hw);
	const struct tfbvc_mono_cursor *cursor = &cdi->cursor;
	unsigned int pixel_dots = tfbvc_cdi_pixel_dots(setup), i;
	u32 left, top_line, row;
	u16 pixels;

	if (!cdi->has_cursor) {
		tfbvc_cdi_emit(program, MCD_CURSOR_CONTROL, 0);
		return;
	}

	left = max(cursor->x, 0);
	top_line = tfbvc_cdi_lines_above(setup, field, max(cursor->y, 0));

	tfbvc_cdi_emit(program, MCD_CURSOR_CONTROL,
		       MCD_CURSOR_ON | FIELD_PREP(MCD_CURSOR_DOUBLE, pixel_dots == 1) |
		       FIELD_PREP(MCD_CURSOR_COLOUR, cursor->colour));
	tfbvc_cdi_emit(program, MCD_CURSOR_POSITION,
		       FIELD_PREP(MCD_X, left * pixel_dots) | FIELD_PREP(MCD_CURSOR_Y, top_line));

	for (i = 0; i < TFBVC_MONO_CURSOR_SIZE; i++) {
		row = (top_line + i) * tfbvc_cdi_fields(setup) + field - cursor->y;
		pixels = row < TFBVC_MONO_CURSOR_SIZE ? cursor->rows[row] << (left - cursor->x) : 0;
		tfbvc_cdi_emit(program, MCD_CURSOR_PATTERN, FIELD_PREP(MCD_CURSOR_ROW, i) | pixels);
	}
}
