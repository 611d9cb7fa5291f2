// SPDX-License-Identifier: GPL-2.0-or-later
/* Opens a card and sets a mode, by the same calls that the Linux driver makes of a board. */

#include "card.h"
#include "frame.h"
#include "tfbvc_identity.h"

/* The ROM uses none of the driver's features, so it leaves out the files that define these. */
const struct tfbvc_board_features tfbvc_c80_features = { }, tfbvc_cdi_features = { };

const struct tfbvc_board *card_board(u16 vendor_id, u16 device_id)
{
	if (vendor_id != TFBVC_PCI_VENDOR)
		return NULL;

	switch (device_id) {
	case TFBVC_PCI_DEVICE_C80:
		return &tfbvc_c80_board;
	case TFBVC_PCI_DEVICE_TFB:
		return &tfbvc_tfb_board;
	case TFBVC_PCI_DEVICE_VSC:
		return &tfbvc_vsc_board;
	case TFBVC_PCI_DEVICE_CDI:
		return &tfbvc_cdi_board;
	default:
		return NULL;
	}
}

void card_reset(struct card *card)
{
	writel(TFBVC_RESET_CARD, card->carrier + TFBVC_RESET);
	card->shown = NULL;
}

bool card_open(struct card *card)
{
	void *carrier = card->carrier;

	if (readl(carrier + TFBVC_ID) != TFBVC_ID_MAGIC ||
	    card->board->state_bytes > sizeof(card->board_state))
		return false;

	/* The address map needs bus mastering, which firmware turns off as it hands over. */
	card->limits = tfbvc_read_limits(carrier);
	card->limits.caps &= ~TFBVC_CAP_MAP_SCANOUT;

	tfbvc_list_init(&card->list, NULL, carrier, 0);
	card->hw = (struct tfbvc_hw){
		.limits = &card->limits,
		.chips = card->chips,
		.head_regs = carrier + TFBVC_HEAD(0),
		.list = &card->list,
	};

	card_find_modes(card);
	for (unsigned int i = 0; i < card->num_modes; i++)
		if (suits_console(&card->modes[i]))
			return true;

	return false;
}

/* Shows a black frame. A palette begins with the PC's 16 colours, and the rest of it is black. */
void card_show(struct card *card, const struct tfbvc_setup *setup)
{
	card_reset(card);
	card->shown = setup;
	for (u32 y = 0; y < setup->mode.v.display; y++)
		memset(frame_row(card, setup, y), 0, setup->pitch_bytes);
	memset(card->palette, 0, sizeof(card->palette));
	memcpy(card->palette, frame_palette, sizeof(frame_palette));

	card->board->start(&card->hw, setup);
	card_commit(card);
}

/* The list says everything, so it can replace one that the card has not run yet. */
void card_commit(struct card *card)
{
	const struct tfbvc_board *board = card->board;
	const struct tfbvc_setup *setup = card->shown;
	struct tfbvc_hw *hw = &card->hw;

	tfbvc_list_cancel(hw->list);
	tfbvc_list_begin(hw->list);
	board->queue_colours(hw, setup, has_palette(setup) ? card->palette : NULL);
	if (board->queue_scanout)
		board->queue_scanout(hw, setup, TFBVC_VRAM_ADDRESS, setup->pitch_bytes);
	if (board->queue_finish)
		board->queue_finish(hw, setup);
	tfbvc_list_end(hw->list);
	tfbvc_list_go(hw->list, TFBVC_GO_AT_BLANK, 0);
}

bool card_read_edid(const struct card *card, unsigned int block, u8 edid[EDID_BLOCK_BYTES])
{
	void *head_regs = card->hw.head_regs;

	if (block >= readl(head_regs + TFBVC_EDID_BYTES) / EDID_BLOCK_BYTES)
		return false;

	for (unsigned int i = 0; i < EDID_BLOCK_BYTES; i += sizeof(u32)) {
		u32 word = readl(head_regs + TFBVC_EDID + block * EDID_BLOCK_BYTES + i);

		memcpy(&edid[i], &word, sizeof(word));
	}

	return true;
}
