// SPDX-License-Identifier: GPL-2.0-or-later
/* The cursor of the C80 board's palette, the TVP3020. */

#include <linux/unaligned.h>

#include "tfbvc_c80.h"

/* Positions are unsigned. Those of the last pixel let the sprite leave by the top and the left. */
#define TVP_ORIGIN		(TVP_SPRITE_SIZE - 1)
#define TVP_POSITION_REGS	4

static_assert(TVP_SPRITE_SIZE == TFBVC_SPRITE_SIZE);

/* The sprite's RAM has two bits for each pixel, and so four pixels in a byte. */
static u8 tfbvc_c80_sprite_byte(const struct tfbvc_sprite_image *image, unsigned int y,
				unsigned int x)
{
	unsigned int bit = TVP_SPRITE_SIZE - x, i;
	u8 byte = 0;

	for (i = 0; i < 4; i++) {
		bit--;
		byte = byte << 2 | (image->opaque[y] & BIT_ULL(bit) ? TVP_SPRITE_OPAQUE : 0) |
		       (image->second[y] >> bit & 1);
	}

	return byte;
}

static void tfbvc_c80_sprite_queue_image(struct tfbvc_hw *hw,
					 const struct tfbvc_sprite_image *image)
{
	u32 tvp = C80_PALETTE(hw->index);
	unsigned int i, x, y;
	u8 rgb[2 * 3];

	tfbvc_c80_tvp_queue(hw, TVP_CURSOR_CONTROL,
			    image ? TVP_CURSOR_SPRITE | TVP_CURSOR_X_WINDOWS : 0);
	if (!image)
		return;

	put_unaligned_be24(image->colours[0], &rgb[0]);
	put_unaligned_be24(image->colours[1], &rgb[3]);
	for (i = 0; i < ARRAY_SIZE(rgb); i++)
		tfbvc_c80_tvp_queue(hw, TVP_CURSOR_COLOUR(0) + i, rgb[i]);

	tfbvc_c80_tvp_queue(hw, TVP_SPRITE_ORIGIN_X, TVP_ORIGIN);
	tfbvc_c80_tvp_queue(hw, TVP_SPRITE_ORIGIN_Y, TVP_ORIGIN);
	tfbvc_c80_tvp_queue(hw, TVP_SPRITE_ADDRESS_LOW, 0);
	tfbvc_c80_tvp_queue(hw, TVP_SPRITE_ADDRESS_HIGH, 0);
	tfbvc_list_write8(hw->list, tvp + TVP_INDEX, TVP_SPRITE_DATA);
	for (y = 0; y < TVP_SPRITE_SIZE; y++)
		for (x = 0; x < TVP_SPRITE_SIZE; x += 4)
			tfbvc_list_write8(hw->list, tvp + TVP_DATA,
					  tfbvc_c80_sprite_byte(image, y, x));
}

static void tfbvc_c80_sprite_queue_position(struct tfbvc_hw *hw, int x, int y)
{
	u32 column = (u32)x + TVP_ORIGIN, row = (u32)y + TVP_ORIGIN;
	u8 regs[TVP_POSITION_REGS];
	unsigned int i;

	/* A sprite that is out of range goes to a corner that no picture reaches. */
	if (column > TVP_CURSOR_MAX || row > TVP_CURSOR_MAX) {
		column = TVP_CURSOR_MAX;
		row = TVP_CURSOR_MAX;
	}

	/* The registers are written in order, since the last one makes them all count. */
	put_unaligned_le16(column, &regs[TVP_CURSOR_X_LOW]);
	put_unaligned_le16(row, &regs[TVP_CURSOR_Y_LOW]);
	for (i = 0; i < TVP_POSITION_REGS; i++)
		tfbvc_c80_tvp_queue(hw, i, regs[i]);
}

const struct tfbvc_sprite_ops tfbvc_c80_sprite_ops = {
	.queue_image = tfbvc_c80_sprite_queue_image,
	.queue_position = tfbvc_c80_sprite_queue_position,
};
