/*
 * The TVP3020's pixel path, from the pixel bus to the colours on the screen
 *
 * c80-picture.c calls these functions for each row. The chip has three kinds of
 * pixel:
 *
 *   pseudo-colour  an index into the palette
 *   true colour    red, green and blue, each looked up in the palette by itself
 *   direct colour  red, green and blue, which bypass the palette
 *
 * A direct-colour pixel's spare bits are its "overlay": a palette index that
 * can be shown instead of the colour. A colour key can make that choice for
 * each pixel.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "../../lib/pixels.h"
#include "tvp3020.h"

#define SPRITE_PIXEL_BITS 2

/* Returns the bits in a pixel, or 0 in a mode that the model does not know. */
static unsigned pixel_bits(const Tvp3020 *tvp)
{
    uint8_t mux2 = tvp->regs[TVP_MUX2];

    if (mux2 & TVP_MUX2_VGA) {
        return 0;
    }
    switch (tvp->regs[TVP_MUX1]) {
    case TVP_MUX1_PSEUDO_COLOUR:
        return 1 << FIELD_GET(TVP_MUX2_INDEX, mux2);
    case TVP_LAYOUT_555:
    case TVP_LAYOUT_555 | TVP_MUX1_TRUE_COLOUR:
    case TVP_LAYOUT_565:
    case TVP_LAYOUT_565 | TVP_MUX1_TRUE_COLOUR:
        return 16;
    case TVP_LAYOUT_888:
    case TVP_LAYOUT_888 | TVP_MUX1_TRUE_COLOUR:
        return 32;
    default:
        return 0;
    }
}

bool tvp3020_bus(const Tvp3020 *tvp, TvpBus *bus)
{
    bus->bus_bits = TVP_BUS_MIN_BITS << FIELD_GET(TVP_MUX2_BUS,
                                                  tvp->regs[TVP_MUX2]);
    bus->pixel_bits = pixel_bits(tvp);
    return bus->pixel_bits && bus->pixel_bits <= bus->bus_bits &&
           bus->bus_bits <= 64;
}

/*
 * Returns whether the colour key chooses, pixel by pixel, to use the palette.
 */
static bool keyed(const Tvp3020 *tvp)
{
    return !(tvp->regs[TVP_AUX] & TVP_AUX_PALETTE) &&
           tvp->regs[TVP_KEY_CONTROL] & TVP_KEY_COMPARE;
}

/*
 * Returns whether pixels go through the palette when no key is compared. The
 * multiplex controls do not decide that. Either of two other bits does.
 */
static bool palette_selected(const Tvp3020 *tvp)
{
    return tvp->regs[TVP_AUX] & TVP_AUX_PALETTE ||
           tvp->regs[TVP_KEY_CONTROL] & TVP_KEY_PALETTE;
}

static bool key_selects_palette(const Tvp3020 *tvp, uint8_t overlay,
                                uint32_t colour)
{
    const uint8_t fields[] = { overlay, colour >> 16, colour >> 8, colour };
    const uint8_t *limits = &tvp->regs[TVP_KEY_LIMITS];
    uint8_t control = tvp->regs[TVP_KEY_CONTROL];
    bool within = true;

    for (size_t i = 0; i < sizeof(fields); i++) {
        within &= !(control & 1 << i) ||
                  (limits[2 * i] <= fields[i] &&
                   fields[i] <= limits[2 * i + 1]);
    }
    return within != !!(control & TVP_KEY_PALETTE);
}

/*
 * Looks up a pseudo-colour pixel or an overlay, of @bits bits. The read mask
 * acts first, and then the palette page supplies the index's higher bits.
 */
static uint32_t look_up(const Tvp3020 *tvp, uint8_t index, unsigned bits)
{
    uint8_t page = tvp->regs[TVP_PALETTE_PAGE] >> bits << bits;

    return tvp->palette[(index & tvp->read_mask) | page];
}

/*
 * Unpacks pseudo-colour pixels. A big-endian bus has its bits in reverse order,
 * so there the first pixel is at the high end of a byte, not the low end.
 */
static void unpack_indices(const Tvp3020 *tvp, uint32_t *pixels,
                           const uint8_t *data, size_t first, size_t count,
                           bool big_endian)
{
    unsigned bits = pixel_bits(tvp);

    if (bits == 8 && tvp->read_mask == UINT8_MAX) {
        pixels_from_indices(pixels, data + first, count, tvp->palette);
        return;
    }
    for (size_t i = 0, at = first * bits; i < count; i++, at += bits) {
        unsigned shift = big_endian ? 8 - bits - at % 8 : at % 8;

        pixels[i] = look_up(tvp, data[at / 8] >> shift & ((1 << bits) - 1),
                            bits);
    }
}

static void unpack_32(uint32_t *pixels, const uint8_t *data, size_t count,
                      bool big_endian)
{
    if (data != (uint8_t *)pixels) {
        memcpy(pixels, data, count * sizeof(*pixels));
    }
    if (big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)) {
        for (size_t i = 0; i < count; i++) {
            pixels[i] = __builtin_bswap32(pixels[i]);
        }
    }
}

/* Replaces each direct colour by its overlay's, if the palette is selected. */
static void switch_to_overlay(const Tvp3020 *tvp, uint32_t *pixels,
                              const uint8_t *data, size_t count,
                              bool big_endian)
{
    unsigned layout = FIELD_GET(TVP_MUX1_LAYOUT, tvp->regs[TVP_MUX1]);
    unsigned bits = layout == TVP_LAYOUT_888 ? 8 : layout == TVP_LAYOUT_555;
    unsigned bytes = pixel_bits(tvp) / 8;
    const uint8_t *top_byte = big_endian ? data : data + bytes - 1;

    for (size_t i = 0; i < count; i++) {
        uint8_t overlay = top_byte[i * bytes] >> (8 - bits);

        if (!keyed(tvp) || key_selects_palette(tvp, overlay, pixels[i])) {
            pixels[i] = look_up(tvp, overlay, bits);
        }
    }
}

void tvp3020_unpack(const Tvp3020 *tvp, uint32_t *pixels, const uint8_t *data,
                    size_t first, size_t count)
{
    bool big_endian = tvp->regs[TVP_GENERAL] & TVP_GENERAL_BIG_ENDIAN;
    uint8_t mux1 = tvp->regs[TVP_MUX1];
    unsigned layout = FIELD_GET(TVP_MUX1_LAYOUT, mux1);

    if (mux1 & TVP_MUX1_PSEUDO_COLOUR) {
        unpack_indices(tvp, pixels, data, first, count, big_endian);
        return;
    }

    data += first * pixel_bits(tvp) / 8;
    if (layout == TVP_LAYOUT_888) {
        unpack_32(pixels, data, count, big_endian);
    } else {
        pixel_ops()->from_rgb16(pixels, data, count,
                                layout == TVP_LAYOUT_565 ? 6 : 5, big_endian);
    }
    if (!(mux1 & TVP_MUX1_TRUE_COLOUR) &&
        (keyed(tvp) || palette_selected(tvp))) {
        switch_to_overlay(tvp, pixels, data, count, big_endian);
    }
}

void tvp3020_apply_tables(const Tvp3020 *tvp, uint32_t *pixels, size_t count)
{
    if (!(tvp->regs[TVP_MUX1] & TVP_MUX1_TRUE_COLOUR)) {
        return;
    }
    if (keyed(tvp)) {
        for (size_t i = 0; i < count; i++) {
            if (key_selects_palette(tvp, 0, pixels[i])) {
                pixels_portable.apply_tables(pixels + i, 1, tvp->palette);
            }
        }
    } else if (palette_selected(tvp)) {
        pixel_ops()->apply_tables(pixels, count, tvp->palette);
    }
}

static uint32_t colour_at(const Tvp3020 *tvp, uint8_t red_index)
{
    const uint8_t *rgb = &tvp->regs[red_index];

    return board_rgb(rgb[0], rgb[1], rgb[2]);
}

void tvp3020_draw_cursor(const Tvp3020 *tvp, uint32_t *row, uint32_t width,
                         uint32_t y)
{
    enum { XGA_COMPLEMENT = 3 };
    uint8_t control = tvp->regs[TVP_CURSOR_CONTROL];
    bool x_windows = control & TVP_CURSOR_X_WINDOWS;
    uint32_t sprite_y = y - tvp->sprite_top;

    if (!(control & TVP_CURSOR_SPRITE) || sprite_y >= TVP_SPRITE_SIZE) {
        return;
    }
    for (uint32_t i = 0, x = tvp->sprite_left; i < TVP_SPRITE_SIZE; i++, x++) {
        unsigned bit = (sprite_y * TVP_SPRITE_SIZE + i) * SPRITE_PIXEL_BITS;
        unsigned code = tvp->sprite[bit / 8] >> (6 - bit % 8) & 3;

        if (x >= width) {
            continue;
        }
        /*
         * Codes 2 and 3 are the two colours in the X Windows coding, and codes
         * 0 and 1 in the XGA coding.
         */
        if (!!(code & TVP_SPRITE_OPAQUE) == x_windows) {
            row[x] = colour_at(tvp, TVP_CURSOR_COLOUR(code & 1));
        } else if (code == XGA_COMPLEMENT) {
            row[x] = ~row[x];
        }
    }
}

bool tvp3020_overscans(const Tvp3020 *tvp)
{
    return tvp->regs[TVP_GENERAL] & TVP_GENERAL_OVERSCAN;
}

uint32_t tvp3020_overscan_colour(const Tvp3020 *tvp)
{
    return colour_at(tvp, TVP_OVERSCAN_COLOUR);
}
