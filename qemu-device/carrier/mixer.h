/*
 * The mixer, which blends layers over the chip's picture
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_MIXER_H
#define HW_DISPLAY_TFBVC_MIXER_H

#include "layer.h"

/* Returns the layer register at offset @reg of the head, or NULL if none is. */
uint32_t *tfbvc_mixer_reg(TfbvcHead *head, uint32_t reg);

/* Blends all of a head's @layers over some rows that the chip has drawn. */
void tfbvc_mixer_blend(TfbvcState *s, const TfbvcLayer *layers, Canvas *canvas,
                       uint32_t first_row, uint32_t rows);

#endif
