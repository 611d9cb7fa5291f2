/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The CD-i board's MCD210 has two channels, each with a bank of memory and a plane. Channel 1
 * shows the primary plane as plane A, and channel 2 the overlay as plane B. The code counts
 * the channels from 0. XRGB1555 needs both, one for each byte of a pixel.
 */

#ifndef TFBVC_CDI_H
#define TFBVC_CDI_H

#include "tfbvc_board.h"
#include "tfbvc_cdi_timing.h"

/*
 * These are offsets in each bank. The chip needs a field's rows to follow one another, so a
 * frame is stored as two fields, beginning with the field that has row 0.
 */
#define CDI_PROGRAM(field)	(0x800 * ((field) + 1))
#define CDI_DCA			0x2000
#define CDI_FIELD_BYTES		(MCD_MAX_WIDTH / 2 * MCD_MAX_FIELD_HEIGHT)
#define CDI_FRAME(n)		(0x10000 + 2 * CDI_FIELD_BYTES * (n))

static_assert(CDI_FRAME(2) <= MCD_SMALL_BANK_BYTES);

/**
 * struct tfbvc_cdi - the head's state, used under &tfbvc_device.list_lock or by start
 * @hw: the core's part
 * @frame: the offset of the primary plane's frame, which is CDI_FRAME(0) or CDI_FRAME(1)
 * @overlay: where the overlay is; its area is empty while it is off
 * @cursor: the cursor, if @has_cursor
 * @has_cursor: whether the cursor is on the screen
 * @black: whether the display is disabled
 */
struct tfbvc_cdi {
	struct tfbvc_hw hw;
	u32 frame;
	struct tfbvc_overlay_place overlay;
	struct tfbvc_mono_cursor cursor;
	bool has_cursor;
	bool black;
};

#define to_tfbvc_cdi(ptr)	container_of(ptr, struct tfbvc_cdi, hw)

/* This is a control program that is being written. @address is where its next command goes. */
struct tfbvc_cdi_program {
	struct tfbvc_hw *hw;
	u32 address;
};

extern const struct tfbvc_board_features tfbvc_cdi_features;
extern const struct tfbvc_mono_cursor_ops tfbvc_cdi_cursor_ops;

static inline unsigned int tfbvc_cdi_fields(const struct tfbvc_setup *setup)
{
	return setup->mode.interlaced ? 2 : 1;
}

static inline unsigned int tfbvc_cdi_pixel_dots(const struct tfbvc_setup *setup)
{
	return MCD_LINE_DOTS / setup->mode.h.total;
}

/* Returns how many of a field's lines lie above row @y of the frame. */
static inline u32 tfbvc_cdi_lines_above(const struct tfbvc_setup *setup, unsigned int field, u32 y)
{
	return setup->mode.interlaced ? (y + 1 - field) / 2 : y;
}

static inline unsigned int tfbvc_cdi_channels(const struct tfbvc_hw *hw)
{
	return tfbvc_has_two_banks(hw->limits) ? MCD_CHANNELS : 1;
}

/* tfbvc_cdi_cursor.c */
void tfbvc_cdi_emit_cursor(struct tfbvc_cdi_program *program, const struct tfbvc_setup *setup,
			   unsigned int field);

/* tfbvc_cdi_program.c */
void tfbvc_cdi_emit(struct tfbvc_cdi_program *program, u32 opcode, u32 operand);
void tfbvc_cdi_write_fixed_programs(struct tfbvc_hw *hw, const struct tfbvc_setup *setup);
void tfbvc_cdi_queue_clut(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
			  const struct drm_color_lut *lut);
void tfbvc_cdi_queue_programs(struct tfbvc_hw *hw, const struct tfbvc_setup *setup);

#endif
