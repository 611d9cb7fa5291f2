/*
 * A model of the TVP3020 video interface palette, the C80 board's RAMDAC
 *
 * The chip splits each word from the VRAMs into pixels, looks up their colours,
 * and adds a hardware cursor, the "sprite". It also makes the board's clocks.
 * tvp3020.c has the registers and the clocks, and tvp3020-pixels.c the pixels.
 *
 * The board ties the chip's 8/6 pin high, so colours have 8 bits a component.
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
    /*
     * Software reads and writes a palette entry one byte at a time. These are
     * the entry in transit, and the component that is next.
     */
    uint32_t held_colour;
    uint8_t component;

    uint8_t sprite[TVP_SPRITE_BYTES];
    /*
     * A write to the high byte of the cursor's Y latches the position into
     * next_x and next_y. At the next vertical retrace, that position less the
     * hot spot becomes the corner of the sprite on the screen.
     */
    uint16_t next_x;
    uint16_t next_y;
    int16_t sprite_left;
    int16_t sprite_top;
} Tvp3020;

/* The width of a word on the pixel bus, and of each pixel in that word. */
typedef struct TvpBus {
    unsigned bus_bits;
    unsigned pixel_bits;
} TvpBus;

void tvp3020_reset(Tvp3020 *tvp);
uint8_t tvp3020_read(Tvp3020 *tvp, BoardHost *host, unsigned reg);
void tvp3020_write(Tvp3020 *tvp, BoardHost *host, unsigned reg, uint8_t value);
/* Call this during vsync, which is the only time that the cursor moves. */
void tvp3020_retrace(Tvp3020 *tvp);
/* Returns whether the cursor is on, and the next retrace will move it. */
bool tvp3020_cursor_will_move(const Tvp3020 *tvp);
/* Reports any use of the features that the model leaves out. */
void tvp3020_check(const Tvp3020 *tvp, BoardHost *host);

uint64_t tvp3020_dot_hz(const Tvp3020 *tvp, uint32_t clk0_hz);
/* These return the dots in one period of VCLK or SCLK, or 0 if it is off. */
unsigned tvp3020_vclk_dots(const Tvp3020 *tvp);
unsigned tvp3020_sclk_dots(const Tvp3020 *tvp);

/*
 * Fills @bus. Returns false if the pixel mode is not one that the model knows.
 */
bool tvp3020_bus(const Tvp3020 *tvp, TvpBus *bus);
/*
 * These are the stages of the pixel path, in order. The first turns @count
 * pixels of @data, from pixel number @first on, into 0x??RRGGBB. The second
 * looks true-colour components up in the palette. The cursor and the border go
 * on top.
 */
void tvp3020_unpack(const Tvp3020 *tvp, uint32_t *pixels, const uint8_t *data,
                    size_t first, size_t count);
void tvp3020_apply_tables(const Tvp3020 *tvp, uint32_t *pixels, size_t count);
void tvp3020_draw_cursor(const Tvp3020 *tvp, uint32_t *row, uint32_t width,
                         uint32_t y);
bool tvp3020_overscans(const Tvp3020 *tvp);
uint32_t tvp3020_overscan_colour(const Tvp3020 *tvp);

#endif
