/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The pixels of the frame on show. A "colour" is 0xRRGGBB, and a "pixel" is what the frame's
 * format makes of it.
 */

#ifndef FIRMWARE_FRAME_H
#define FIRMWARE_FRAME_H

#include "card.h"

#define FRAME_PALETTE_COLOURS	16

/* These are the colours of the PC's text attributes, and all that we draw with a palette. */
extern const struct drm_color_lut frame_palette[FRAME_PALETTE_COLOURS];

u32 frame_palette_colour(unsigned int index);
u32 frame_pixel_of(const struct card *card, u32 colour);

/* Returns whether each row follows the last, as a program that draws by itself expects. */
bool frame_is_linear(const struct card *card, const struct tfbvc_setup *setup);
u8 *frame_row(const struct card *card, const struct tfbvc_setup *setup, u32 y);
/* This is only for a mode that has no palette. */
u32 frame_load_colour(const struct card *card, const u8 *row, u32 x);
void frame_store(const struct card *card, u8 *row, u32 x, u32 pixel);

#endif
