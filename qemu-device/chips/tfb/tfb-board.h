/*
 * The state of the TFB board: the chip (tfb.h), one or two ranks of video RAM,
 * and a colour table. The carrier runs the board through tfb_board_ops.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_TFB_BOARD_H
#define TFBVC_TFB_BOARD_H

#include "tfb.h"

typedef struct TfbBoard {
    /* This is a property of the device, so a reset leaves it alone. */
    uint32_t vram_kib;
    Tfb tfb;
    uint32_t clut[TFB_CLUT_ENTRIES];
} TfbBoard;

extern const BoardOps tfb_board_ops;

#endif
