/*
 * The video input's test picture: colour bars, with the frame's number
 *
 * The picture has three bands, each divided into cells of one colour. The top
 * half has the bars. The next three eighths have the number in decimal, for a
 * person. The last eighth has it in binary, for a program.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "bars.h"

#define WHITE           0xffffff
#define BAR_LEVEL       0xbf
#define BARS            8
#define BINARY_DIGITS   24
#define DECIMAL_DIGITS  8

/* A glyph has 3x5 cells, a gap to its left, and a margin above and below. */
#define GLYPH_WIDTH     3
#define GLYPH_HEIGHT    5
#define GLYPH_PITCH     (GLYPH_WIDTH + 1)
#define DECIMAL_CELLS   (DECIMAL_DIGITS * GLYPH_PITCH + 1)
#define DECIMAL_ROWS    (GLYPH_HEIGHT + 2)

/* Each octal digit is one row of a glyph, from the top down. */
static const uint16_t glyphs[10] = {
    075557, 026227, 071747, 071717, 055711,
    074717, 074757, 071111, 075757, 075717,
};

/* The bars fall in luminance: white, yellow, cyan, green, and so on. */
static uint32_t bar_cell(unsigned cell)
{
    return BAR_LEVEL * (!(cell & 2) << 16 | !(cell & 4) << 8 | !(cell & 1));
}

static uint32_t decimal_cell(uint64_t frame, unsigned row, unsigned cell)
{
    unsigned column = cell % GLYPH_PITCH;

    if (!column || !row || row > GLYPH_HEIGHT) {
        return 0;
    }
    for (int place = cell / GLYPH_PITCH; place < DECIMAL_DIGITS - 1; place++) {
        frame /= 10;
    }
    return glyphs[frame % 10] >> (GLYPH_WIDTH * (GLYPH_HEIGHT - row) +
                                  GLYPH_WIDTH - column) & 1 ? WHITE : 0;
}

static uint32_t binary_cell(uint64_t frame, unsigned cell)
{
    return frame >> (BINARY_DIGITS - 1 - cell) & 1 ? WHITE : 0;
}

void bars_draw_row(const VideoTiming *timing, uint64_t frame, uint32_t y,
                   uint32_t *pixels)
{
    uint32_t decimal_top = timing->height / 2;
    uint32_t binary_top = timing->height * 7 / 8;
    unsigned cells = y < decimal_top ? BARS :
                     y < binary_top ? DECIMAL_CELLS : BINARY_DIGITS;
    unsigned row = (y - decimal_top) * DECIMAL_ROWS /
                   (binary_top - decimal_top);
    uint32_t x = 0;

    for (unsigned cell = 0; cell < cells; cell++) {
        uint32_t colour = y < decimal_top ? bar_cell(cell) :
                          y < binary_top ? decimal_cell(frame, row, cell) :
                          binary_cell(frame, cell);

        while (x < (cell + 1) * timing->width / cells) {
            pixels[x++] = colour;
        }
    }
}
