/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A head of the C80 board is three units. The frame timer counts dots and lines. The SRT
 * (serial register transfer) controller addresses the pixels. The TVP3020 is the palette.
 */

#ifndef TFBVC_C80_H
#define TFBVC_C80_H

#include "regs/tfbvc_c80_regs.h"
#include "regs/tfbvc_tvp3020_regs.h"
#include "tfbvc_board.h"

/**
 * struct tfbvc_c80 - a head's state, written under &tfbvc_device.list_lock or by start
 * @hw: the core's part
 * @scanout_address: the frame that the SRT controller was last told to show
 * @tvp: a copy of the palette's indirect registers, which debugfs reads with no lock
 */
struct tfbvc_c80 {
	struct tfbvc_hw hw;
	u32 scanout_address;
	u8 tvp[TVP_INDIRECT_REGS];
};

#define to_tfbvc_c80(ptr)	container_of(ptr, struct tfbvc_c80, hw)

extern const struct tfbvc_board_features tfbvc_c80_features;
extern const struct tfbvc_sprite_ops tfbvc_c80_sprite_ops;

/* The chip has two timers and two SRT controllers. A strap says which pair head 0 has. */
static inline unsigned int tfbvc_c80_unit(struct tfbvc_hw *hw)
{
	return hw->index + FIELD_GET(C80_STRAP_FIRST_TIMER, hw->limits->straps);
}

static inline void tfbvc_c80_timer_write(struct tfbvc_hw *hw, u32 reg, u16 value)
{
	writew(value, hw->chips + C80_TIMER(tfbvc_c80_unit(hw)) + reg);
}

static inline void tfbvc_c80_tvp_queue(struct tfbvc_hw *hw, u8 index, u8 value)
{
	to_tfbvc_c80(hw)->tvp[index] = value;
	tfbvc_list_write8(hw->list, C80_PALETTE(hw->index) + TVP_INDEX, index);
	tfbvc_list_write8(hw->list, C80_PALETTE(hw->index) + TVP_DATA, value);
}

u16 tfbvc_c80_load(struct tfbvc_hw *hw, const struct tfbvc_setup *setup);

#endif
