// SPDX-License-Identifier: GPL-2.0-or-later
/* What a board's palette holds, given the format and the client's GAMMA_LUT. */

#include <linux/unaligned.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_mode.h>

#include "tfbvc_palette.h"

/* Repeats a value's top @bits downwards, so that its largest becomes 255. */
static u8 tfbvc_widen(u8 value, unsigned int bits)
{
	value &= GENMASK(7, 8 - bits);
	for (; bits < 8; bits *= 2)
		value |= value >> bits;

	return value;
}

/**
 * tfbvc_palette_entry - compute one of a palette's 256 entries
 * @fourcc: the format that the chip scans out
 * @lut: the client's table of TFBVC_GAMMA_SIZE entries, or NULL for a ramp
 * @index: the entry. A pixel, or a true-colour component, with fewer than 8
 *	bits is in its top bits, as the palette chips present it.
 * @rgb: the result
 *
 * The chips pad short components with zeros, which would make white grey. The
 * palette undoes that.
 */
void tfbvc_palette_entry(u32 fourcc, const struct drm_color_lut *lut, u8 index, u8 rgb[3])
{
	unsigned int bits;

	switch (fourcc) {
	case DRM_FORMAT_RGB565:
		rgb[0] = tfbvc_widen(index, 5);
		rgb[1] = tfbvc_widen(index, 6);
		rgb[2] = rgb[0];
		break;
	case DRM_FORMAT_XRGB1555:
		memset(rgb, tfbvc_widen(index, 5), 3);
		break;
	case DRM_FORMAT_RGB332:
		rgb[0] = tfbvc_widen(index, 3);
		rgb[1] = tfbvc_widen(index << 3, 3);
		rgb[2] = tfbvc_widen(index << 6, 2);
		break;
	default:
		bits = drm_format_info_bpp(drm_format_info(fourcc), 0);
		/* A colour index picks its own entry of the LUT, or with no LUT a grey. */
		if (bits < 8)
			index = lut ? index >> (8 - bits) : tfbvc_widen(index, bits);
		memset(rgb, index, 3);
	}

	if (lut) {
		rgb[0] = lut[rgb[0]].red >> 8;
		rgb[1] = lut[rgb[1]].green >> 8;
		rgb[2] = lut[rgb[2]].blue >> 8;
	}
}

/* Loads a palette that is 256 words of 0x00RRGGBB, from @offset in the chips' BAR. */
void tfbvc_palette_queue_words(struct tfbvc_hw *hw, u32 offset, u32 fourcc,
			       const struct drm_color_lut *lut)
{
	unsigned int i;
	u8 rgb[3];

	for (i = 0; i < TFBVC_GAMMA_SIZE; i++) {
		tfbvc_palette_entry(fourcc, lut, i, rgb);
		tfbvc_list_write32(hw->list, offset + i * sizeof(u32), get_unaligned_be24(rgb));
	}
}
