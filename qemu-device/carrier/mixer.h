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

/* Returns how many pixels the mixer can read and write for one picture. */
uint32_t tfbvc_mixer_budget(const Canvas *canvas);

/*
 * Lists the numbers of the @layers to draw, from the back, and returns how many
 * there are. One that is faulty, or beyond the budget, is reported instead.
 */
unsigned tfbvc_mixer_order(TfbvcState *s, const TfbvcLayer *layers,
                           const Canvas *canvas, uint32_t pixels_spent,
                           unsigned order[TFBVC_MAX_LAYERS]);

/* Blends the @layers, in 8 bits, over some rows that the chip has drawn. */
void tfbvc_mixer_blend(TfbvcState *s, const TfbvcLayer *layers, Canvas *canvas,
                       uint32_t first_row, uint32_t rows);

#endif
