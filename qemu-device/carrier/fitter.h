/*
 * The fitter, which stretches a corner of the picture over the screen
 *
 * It scales a mode to a fixed panel, and repeats lines or pixels.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_FITTER_H
#define HW_DISPLAY_TFBVC_FITTER_H

#include "ui/qemu-pixman.h"

#include "../chips/common/board.h"
#include "../regs/tfbvc_output_regs.h"
#include "types.h"

/* Any values are safe, since the sizes are cut to the picture's in each use. */
typedef struct TfbvcFitter {
    uint32_t source;
    uint32_t position;
    uint32_t size;
} TfbvcFitter;

/* Returns the fitter's register at offset @reg of the head, or NULL. */
uint32_t *tfbvc_fitter_reg(TfbvcHead *head, uint32_t reg);

/* These give the corner's size, which is all of @canvas while it is off. */
uint32_t tfbvc_fitter_width(const TfbvcFitter *fitter, const Canvas *canvas);
uint32_t tfbvc_fitter_height(const TfbvcFitter *fitter, const Canvas *canvas);

/* Draws on @screen, which is a black image of the size of @whole. */
void tfbvc_fitter_stretch(const TfbvcFitter *fitter, const Canvas *canvas,
                          pixman_image_t *whole, pixman_image_t *screen);

#endif
