/*
 * The TVP3020 video interface palette, with its 8/6 pin tied high
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_TVP3020_H
#define TFBVC_TVP3020_H

#include "../common/board.h"
#include "../../regs/tfbvc_tvp3020_regs.h"

typedef struct Tvp3020 {
    uint8_t regs[TVP_INDIRECT_REGS];
    uint8_t index;
    uint8_t read_mask;
    uint32_t palette[TVP_PALETTE_ENTRIES];
    uint8_t address;
    /* The entry on its way in or out, and which of its bytes is next. */
    uint32_t held_colour;
    uint8_t component;

    uint8_t sprite[TVP_SPRITE_BYTES];
    /* The position as Y's high byte completed it, and the corner on show */
    uint16_t next_x;
    uint16_t next_y;
    int16_t sprite_left;
    int16_t sprite_top;
} Tvp3020;

/* How pixels arrive at the pixel port. */
typedef struct TvpBus {
    unsigned bus_bits;
    unsigned pixel_bits;
} TvpBus;

void tvp3020_reset(Tvp3020 *tvp);
uint8_t tvp3020_read(Tvp3020 *tvp, BoardHost *host, unsigned reg);
void tvp3020_write(Tvp3020 *tvp, BoardHost *host, unsigned reg, uint8_t value);
/* The cursor moves only in vertical retrace. */
void tvp3020_retrace(Tvp3020 *tvp);
/* Reports the settings that the model leaves out. */
void tvp3020_check(const Tvp3020 *tvp, BoardHost *host);

uint64_t tvp3020_dot_hz(const Tvp3020 *tvp, uint32_t clk0_hz);
/* Dots in one period of VCLK or SCLK, or 0 while that clock is off. */
unsigned tvp3020_vclk_dots(const Tvp3020 *tvp);
unsigned tvp3020_sclk_dots(const Tvp3020 *tvp);

/* Returns false if the multiplexer is in no mode that the model knows. */
bool tvp3020_bus(const Tvp3020 *tvp, TvpBus *bus);
/* The pixel path in order: from pixel @first of @data; the tables; the rest. */
void tvp3020_unpack(const Tvp3020 *tvp, uint32_t *pixels, const uint8_t *data,
                    size_t first, size_t count);
void tvp3020_apply_tables(const Tvp3020 *tvp, uint32_t *pixels, size_t count);
void tvp3020_draw_cursor(const Tvp3020 *tvp, uint32_t *row, uint32_t width,
                         uint32_t y);
bool tvp3020_overscans(const Tvp3020 *tvp);
uint32_t tvp3020_overscan_colour(const Tvp3020 *tvp);

#endif
