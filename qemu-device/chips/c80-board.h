/*
 * The frame buffer of TI's application report SPRA156: a TMS320C80's video
 * controller, TMS55161 VRAMs and a TVP3020
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_C80_BOARD_H
#define TFBVC_C80_BOARD_H

#include "c80-vc.h"
#include "tvp3020.h"

/* The report's wiring and memory, and the ratings of its parts */
#define C80_STOCK_TIMER         1
#define C80_STOCK_BANK_BYTES    (2 << 20)
#define C80_STOCK_BANKS         2
#define C80_STOCK_DOT_MAX_KHZ   135000
#define C80_STOCK_FCLK_MAX_KHZ  50000
#define C80_STOCK_SCLK_MAX_KHZ  67000

typedef struct C80Head {
    Tvp3020 tvp;
    /* Dots since the last FCLK and the last SCLK. */
    uint8_t fclk_phase;
    uint8_t sclk_phase;
} C80Head;

typedef struct C80Board {
    /* How the board is built; a reset leaves it alone. */
    bool stock;
    C80Vc vc;
    C80Head head[C80_UNITS];
} C80Board;

extern const BoardOps c80_board_ops;

#endif
