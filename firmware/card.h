/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The card as both of the ROM's programs see it: a list of modes, and one frame on head 0. */

#ifndef FIRMWARE_CARD_H
#define FIRMWARE_CARD_H

#include "tfbvc_list.h"

#define CARD_MAX_MODES		20
#define CARD_BOARD_STATE_BYTES	256
#define EDID_BLOCK_BYTES	128

/* The firmware's consoles need a mode of at least this size. */
#define CONSOLE_MIN_WIDTH	640
#define CONSOLE_MIN_HEIGHT	480

/**
 * struct card - all of the ROM's state for one card
 * @carrier: BAR 0
 * @chips: BAR 2
 * @vram: BAR 4, whose start holds the frame on every board but the CD-i
 * @board: the driver's operations for this board
 * @limits: the board's limits, for a frame in video memory
 * @list: head 0's commit list
 * @hw: the start of the board's own state, for which @board_state makes room
 * @board_state: see @hw
 * @modes: each mode in each of its formats; the monitor's preferred mode is first if it fits
 * @num_modes: how many there are
 * @shown: the member of @modes that is on the screen, or NULL
 * @palette: the colours of a mode that has a palette
 */
struct card {
	void *carrier, *chips;
	u8 *vram;
	const struct tfbvc_board *board;
	struct tfbvc_limits limits;
	struct tfbvc_list list;
	union {
		struct tfbvc_hw hw;
		u8 board_state[CARD_BOARD_STATE_BYTES];
	};
	struct tfbvc_setup modes[CARD_MAX_MODES];
	unsigned int num_modes;
	const struct tfbvc_setup *shown;
	struct drm_color_lut palette[TFBVC_GAMMA_SIZE];
};

static inline bool suits_console(const struct tfbvc_setup *setup)
{
	return setup->mode.h.display >= CONSOLE_MIN_WIDTH &&
	       setup->mode.v.display >= CONSOLE_MIN_HEIGHT;
}

static inline bool has_palette(const struct tfbvc_setup *setup)
{
	return setup->format->bits <= 8;
}

/* Returns NULL if the PCI IDs are not those of one of our boards. */
const struct tfbvc_board *card_board(u16 vendor_id, u16 device_id);
/* The caller zeroes @card, and sets its BARs and its board. Fails if no mode suits a console. */
bool card_open(struct card *card);
void card_show(struct card *card, const struct tfbvc_setup *setup);
/* Makes a change to @card's palette show. */
void card_commit(struct card *card);
void card_reset(struct card *card);
/* Returns false if the monitor's EDID has no such block. */
bool card_read_edid(const struct card *card, unsigned int block, u8 edid[EDID_BLOCK_BYTES]);

/* modes.c */
void card_find_modes(struct card *card);

#endif
