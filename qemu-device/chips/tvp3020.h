/*
 * The TVP3020 video interface palette, with its 8/6 pin tied high
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_TVP3020_H
#define TFBVC_TVP3020_H

#include "board.h"
#include "../regs/tfbvc_tvp3020_regs.h"

typedef struct Tvp3020 {
    uint8_t regs[TVP_INDIRECT_REGS];
    uint8_t index;
    uint8_t read_mask;
    uint32_t palette[TVP_PALETTE_ENTRIES];
    uint8_t address;
    /* The entry on its way in or out, and which of its bytes is next. */
    uint32_t held_colour;
    uint8_t component;
} Tvp3020;

/* How pixels arrive at the pixel port. */
typedef struct TvpBus {
    unsigned bus_bytes;
    unsigned pixel_bytes;
} TvpBus;

void tvp3020_reset(Tvp3020 *tvp);
uint8_t tvp3020_read(Tvp3020 *tvp, BoardHost *host, unsigned reg);
void tvp3020_write(Tvp3020 *tvp, BoardHost *host, unsigned reg, uint8_t value);

uint64_t tvp3020_dot_hz(const Tvp3020 *tvp, uint32_t clk0_hz);
/* Dots in one period of VCLK or SCLK, or 0 while that clock is off. */
unsigned tvp3020_vclk_dots(const Tvp3020 *tvp);
unsigned tvp3020_sclk_dots(const Tvp3020 *tvp);

/* Returns false if the multiplexer is in no mode that the model knows. */
bool tvp3020_bus(const Tvp3020 *tvp, TvpBus *bus);
/* The two halves of the pixel path: up to the true-colour tables, and those. */
void tvp3020_unpack(const Tvp3020 *tvp, uint32_t *pixels, const uint8_t *data,
                    size_t count);
void tvp3020_apply_tables(const Tvp3020 *tvp, uint32_t *pixels, size_t count);

#endif
