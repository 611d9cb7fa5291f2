/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All that the core knows of a board, and all that a board knows of the core. */

#ifndef TFBVC_BOARD_H
#define TFBVC_BOARD_H

#include <linux/io.h>

#include "features/tfbvc_board_features.h"
#include "tfbvc_timing.h"

#define TFBVC_GAMMA_SIZE		256

/* The chips can read a client's pages, if CAPS agrees. The board needs queue_tear(). */
#define TFBVC_BOARD_MAP_SCANOUT		BIT(0)
/* The board can have a second head. It needs start_in_step() and leave_step(). */
#define TFBVC_BOARD_TWO_HEADS		BIT(1)
/* The front porch can be stretched while the chips run. The board needs queue_porch(). */
#define TFBVC_BOARD_VARIABLE_REFRESH	BIT(2)
/* A frame in video memory is not just rows of pixels. The board needs queue_frame(). */
#define TFBVC_BOARD_OWN_LAYOUT		BIT(3)
/* Every plane has to be checked and sent again when the gamma or the format changes. */
#define TFBVC_BOARD_PLANES_HOLD_COLOURS	BIT(4)

struct drm_color_lut;
struct drm_device;
struct tfbvc_list;

/**
 * struct tfbvc_hw - one head's hardware, and the first member of a board's own state
 * @drm: the device, for messages
 * @limits: the board's limits
 * @index: the head's number
 * @chips: the BAR of the board's chips
 * @head_regs: the head's registers on the carrier
 * @list: the head's commit list
 */
struct tfbvc_hw {
	struct drm_device *drm;
	const struct tfbvc_limits *limits;
	unsigned int index;
	void __iomem *chips;
	void __iomem *head_regs;
	struct tfbvc_list *list;
};

/**
 * struct tfbvc_board - one kind of board
 * @name: the name that the device and the tools use
 * @chip: the formats, and the function that fits a mode to the chips
 * @flags: the TFBVC_BOARD_ flags
 * @state_bytes: optional: the size of the board's state, which begins with a tfbvc_hw
 * @chips_bytes: optional: the size of the chips' BAR, if that is above TFBVC_CHIPS_MIN_BYTES
 * @line_dots: optional: what the carrier's BEAM counts in a line, if that is not pixels
 * @start: starts the dot clock and the timing, with a black picture
 * @stop: stops the timing, after which the chips read no memory
 * @queue_colours: sets the pixel format and the palette; the LUT may be NULL
 * @queue_scanout: shows the frame at an address of the card's; not for TFBVC_BOARD_OWN_LAYOUT
 * @queue_black: shows black, until the next colours and frame
 * @queue_finish: optional: ends each commit's list
 * @clear_interrupt: optional: lets the chips interrupt again; called in any context
 * @features: the operations that only features call
 *
 * A queue_ operation appends to the commit list, and &tfbvc_device.list_lock is held for it.
 * Commits on one head run in turn, and none of those operations runs beside @start or @stop.
 */
struct tfbvc_board {
	const char *name;
	const struct tfbvc_chip *chip;
	u32 flags;
	size_t state_bytes;
	u32 chips_bytes;
	u32 line_dots;
	void (*start)(struct tfbvc_hw *hw, const struct tfbvc_setup *setup);
	void (*stop)(struct tfbvc_hw *hw);
	void (*queue_colours)(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
			      const struct drm_color_lut *lut);
	void (*queue_scanout)(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
			      u32 address, u32 pitch_bytes);
	void (*queue_black)(struct tfbvc_hw *hw, const struct tfbvc_setup *setup);
	void (*queue_finish)(struct tfbvc_hw *hw, const struct tfbvc_setup *setup);
	void (*clear_interrupt)(struct tfbvc_hw *hw);
	const struct tfbvc_board_features *features;
};

extern const struct tfbvc_board tfbvc_c80_board;
extern const struct tfbvc_board tfbvc_cdi_board;
extern const struct tfbvc_board tfbvc_tfb_board;
extern const struct tfbvc_board tfbvc_vsc_board;

/* Appends one command of the carrier's to a commit list. */
void tfbvc_list_append(struct tfbvc_list *list, u32 op, u32 offset, const u32 *operands,
		       unsigned int count);
/* Each of these appends a write to @offset in the chips' BAR. */
void tfbvc_list_write8(struct tfbvc_list *list, u32 offset, u8 value);
void tfbvc_list_write16(struct tfbvc_list *list, u32 offset, u16 value);
void tfbvc_list_write32(struct tfbvc_list *list, u32 offset, u32 value);

/* Sets the dot clock. The read makes sure that all writes so far have reached the card. */
static inline void tfbvc_set_clock(struct tfbvc_hw *hw, u32 clock_hz)
{
	writel(clock_hz, hw->head_regs + TFBVC_CLOCK_HZ);
	readl(hw->head_regs + TFBVC_CLOCK_HZ);
}

#endif
