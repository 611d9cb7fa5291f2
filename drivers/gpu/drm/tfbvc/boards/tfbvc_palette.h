/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_PALETTE_H
#define TFBVC_PALETTE_H

#include "tfbvc_board.h"

void tfbvc_palette_entry(u32 fourcc, const struct drm_color_lut *lut, u8 index, u8 rgb[3]);
void tfbvc_palette_queue_words(struct tfbvc_hw *hw, u32 offset, u32 fourcc,
			       const struct drm_color_lut *lut);

#endif
