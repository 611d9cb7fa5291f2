/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the features ask of a board. tfbvc_board.h includes this, and the core calls none of it. */

#ifndef TFBVC_BOARD_FEATURES_H
#define TFBVC_BOARD_FEATURES_H

#include <linux/io.h>
#include <linux/seq_file.h>

#include <drm/drm_rect.h>

#include "tfbvc_timing.h"

#define TFBVC_SPRITE_SIZE	64
#define TFBVC_MONO_CURSOR_SIZE	16

struct drm_color_lut;
struct drm_plane_state;
struct tfbvc_hw;

/**
 * struct tfbvc_sprite_image - a cursor's picture, as a palette chip shows it
 * @colours: its two colours, as 0xRRGGBB
 * @opaque: for each row, the pixels that are shown; the top bit is the leftmost pixel
 * @second: the shown pixels that have the second colour
 */
struct tfbvc_sprite_image {
	u32 colours[2];
	u64 opaque[TFBVC_SPRITE_SIZE];
	u64 second[TFBVC_SPRITE_SIZE];
};

/**
 * struct tfbvc_sprite_ops - the chips' own cursor, for a card with no mixer
 * @queue_image: shows this picture, or with NULL hides the cursor
 * @queue_position: moves the cursor's top left corner
 */
struct tfbvc_sprite_ops {
	void (*queue_image)(struct tfbvc_hw *hw, const struct tfbvc_sprite_image *image);
	void (*queue_position)(struct tfbvc_hw *hw, int x, int y);
};

/**
 * struct tfbvc_mono_cursor - a cursor of one colour, as the chips are to show it
 * @rows: for each row, the pixels that are shown; the top bit is the leftmost pixel
 * @colour: the chips' number for the colour
 * @x: the screen's column of the leftmost pixel, which can be negative
 * @y: the screen's row of the top pixel, likewise
 */
struct tfbvc_mono_cursor {
	u16 rows[TFBVC_MONO_CURSOR_SIZE];
	u8 colour;
	int x;
	int y;
};

/**
 * struct tfbvc_mono_cursor_ops - the chips' own cursor, if it has one of a few fixed colours
 * @find_colour: returns the chips' number for an XRGB1555 colour that has passed through the
 *	LUT, or -EINVAL if they have no such colour. The LUT may be NULL.
 * @place: shows this cursor from this commit on, or with NULL hides it
 */
struct tfbvc_mono_cursor_ops {
	int (*find_colour)(u16 pixel, const struct drm_color_lut *lut);
	void (*place)(struct tfbvc_hw *hw, const struct tfbvc_mono_cursor *cursor);
};

/**
 * struct tfbvc_overlay_place - where the chips' overlay is
 * @area: its part of the screen; an empty area hides it
 * @in_front: whether it lies over the primary plane, which otherwise hides it
 * @alpha: DRM's plane alpha
 */
struct tfbvc_overlay_place {
	struct drm_rect area;
	bool in_front;
	u16 alpha;
};

/**
 * struct tfbvc_overlay_ops - the chips' own second plane, which is not scaled
 * @formats: the plane's formats
 * @num_formats: how many there are
 * @present: whether a board with these limits has the plane
 * @obstacle: what keeps a visible plane from being shown, as the end of a sentence that
 *	begins "the overlay"; or NULL. The LUT may be NULL.
 * @place: says where the plane is from this commit on
 * @queue_copy: copies the plane's picture, from an address of the card's, to that place
 */
struct tfbvc_overlay_ops {
	const u32 *formats;
	unsigned int num_formats;
	bool (*present)(const struct tfbvc_limits *limits);
	const char *(*obstacle)(const struct drm_plane_state *state, u32 primary_fourcc,
				const struct drm_color_lut *lut);
	void (*place)(struct tfbvc_hw *hw, const struct tfbvc_overlay_place *place);
	void (*queue_copy)(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
			   u32 address, u32 pitch_bytes);
};

/**
 * struct tfbvc_board_features - a board's operations for the features
 * @show_regs: prints the chips' registers for debugfs; every board has it
 * @queue_tear: for TFBVC_BOARD_MAP_SCANOUT: goes on with the picture from the frame at
 *	another address, starting at the line after the one that is being fetched
 * @queue_porch: for TFBVC_BOARD_VARIABLE_REFRESH: adds extra_lines to each front
 *	porch, and ends the stretch of the present one
 * @start_in_step: for TFBVC_BOARD_TWO_HEADS: starts a head in step with the other head, which
 *	runs in the same timing and must not be disturbed
 * @leave_step: for TFBVC_BOARD_TWO_HEADS: lets both heads go on by themselves
 * @queue_frame: for TFBVC_BOARD_OWN_LAYOUT: copies a frame into video memory and shows it.
 *	With in_place, the copy overwrites the frame on show.
 * @apply_gamma: for a split format, which bypasses the palette: applies the LUT to pixels
 * @sprite: optional: the chips' cursor of two colours
 * @mono_cursor: optional, in place of @sprite: the chips' cursor of one colour
 * @overlay: optional: the chips' overlay
 */
struct tfbvc_board_features {
	void (*show_regs)(struct tfbvc_hw *hw, struct seq_file *m);
	void (*queue_tear)(struct tfbvc_hw *hw, u32 address);
	void (*queue_porch)(struct tfbvc_hw *hw, const struct tfbvc_setup *setup, u32 extra_lines);
	void (*start_in_step)(struct tfbvc_hw *hw, const struct tfbvc_setup *setup);
	void (*leave_step)(struct tfbvc_hw *hw);
	void (*queue_frame)(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
			    u32 address, u32 pitch_bytes, bool in_place);
	void (*apply_gamma)(u8 *pixels, u32 pitch_bytes, u32 width, u32 height,
			    const struct drm_color_lut *lut);
	const struct tfbvc_sprite_ops *sprite;
	const struct tfbvc_mono_cursor_ops *mono_cursor;
	const struct tfbvc_overlay_ops *overlay;
};

/* Returns whether a client's format needs no help from the mixer. */
static inline bool tfbvc_chip_takes(const struct tfbvc_chip *chip, u32 fourcc)
{
	unsigned int i;

	for (i = 0; i < chip->num_formats; i++)
		if (chip->formats[i].fourcc == fourcc)
			return true;

	/* Every board takes XRGB8888, if only after the CPU has converted it. */
	return fourcc == DRM_FORMAT_XRGB8888;
}

struct tfbvc_named_reg {
	const char *name;
	u16 offset;
	u8 bytes;
};

/* Prints a table of 16-bit and 32-bit registers, which ends with an empty entry. */
static inline void tfbvc_show_regs(struct seq_file *m, void __iomem *base,
				   const struct tfbvc_named_reg *reg)
{
	for (; reg->name; reg++)
		seq_printf(m, "%s = 0x%0*x\n", reg->name, 2 * reg->bytes,
			   reg->bytes == sizeof(u16) ? readw(base + reg->offset) :
						       readl(base + reg->offset));
}

#endif
