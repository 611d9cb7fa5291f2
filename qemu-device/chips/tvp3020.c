/*
 * The TVP3020 video interface palette
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "tvp3020.h"

static const BoardRule rule_no_register = {
    "tvp-no-register", "the TVP3020 has no register here",
};

enum { RED, GREEN, BLUE, COMPONENTS };

static void reset_indirect(Tvp3020 *tvp)
{
    static const uint8_t reset_values[TVP_INDIRECT_REGS] = {
        [TVP_SPRITE_ORIGIN_X] = 0x1f,
        [TVP_SPRITE_ORIGIN_Y] = 0x1f,
        [TVP_MUX1] = 0x80,
        [TVP_MUX2] = 0x98,
        [TVP_OUTPUT_CLOCK] = 0x3e,
        [TVP_AUX] = 0x09,
        [TVP_KEY_CONTROL] = 0x10,
        [TVP_ID] = TVP_ID_3020,
    };

    memcpy(tvp->regs, reset_values, sizeof(tvp->regs));
}

void tvp3020_reset(Tvp3020 *tvp)
{
    *tvp = (Tvp3020) { .read_mask = 0xff };
    reset_indirect(tvp);
}

static bool indirect_exists(uint8_t index)
{
    switch (index) {
    case 0x07:
    case 0x0b ... 0x0f:
    case 0x1e ... 0x1f:
    case 0x2c ... 0x2f:
    case 0x39:
        return false;
    default:
        return index < TVP_INDIRECT_REGS;
    }
}

static void write_indirect(Tvp3020 *tvp, BoardHost *host, uint8_t value)
{
    if (tvp->index == TVP_RESET) {
        reset_indirect(tvp);
    } else if (!indirect_exists(tvp->index)) {
        host->rule_broken(host, &rule_no_register, tvp->index);
    } else if (tvp->index == TVP_CURSOR_X_HIGH ||
               tvp->index == TVP_CURSOR_Y_HIGH) {
        tvp->regs[tvp->index] = value & 0x0f;
    } else if (tvp->index != TVP_ID) {
        tvp->regs[tvp->index] = value;
    }
}

/* Returns where the next byte lies in held_colour, and steps past it. */
static unsigned next_component_shift(Tvp3020 *tvp)
{
    unsigned component = tvp->component % COMPONENTS;

    tvp->component = (component + 1) % COMPONENTS;
    return 8 * (BLUE - component);
}

static uint8_t read_palette(Tvp3020 *tvp)
{
    uint8_t value = tvp->held_colour >> next_component_shift(tvp);

    if (tvp->component == RED) {
        tvp->held_colour = tvp->palette[tvp->address++];
    }
    return value;
}

static void write_palette(Tvp3020 *tvp, uint8_t value)
{
    unsigned shift = next_component_shift(tvp);

    tvp->held_colour = (tvp->held_colour & ~(0xff << shift)) | value << shift;
    if (tvp->component == RED) {
        tvp->palette[tvp->address++] = tvp->held_colour;
    }
}

uint8_t tvp3020_read(Tvp3020 *tvp, BoardHost *host, unsigned reg)
{
    switch (reg) {
    case TVP_WRITE_ADDRESS:
    case TVP_READ_ADDRESS:
        return tvp->address;
    case TVP_PALETTE_DATA:
        return read_palette(tvp);
    case TVP_READ_MASK:
        return tvp->read_mask;
    case TVP_INDEX:
        return tvp->index;
    case TVP_DATA:
        if (indirect_exists(tvp->index)) {
            return tvp->regs[tvp->index];
        }
        host->rule_broken(host, &rule_no_register, tvp->index);
        return 0;
    default:
        host->rule_broken(host, &rule_no_register, reg);
        return 0;
    }
}

void tvp3020_write(Tvp3020 *tvp, BoardHost *host, unsigned reg, uint8_t value)
{
    switch (reg) {
    case TVP_WRITE_ADDRESS:
        tvp->address = value;
        tvp->component = RED;
        break;
    case TVP_READ_ADDRESS:
        tvp->held_colour = tvp->palette[value];
        tvp->address = value + 1;
        tvp->component = RED;
        break;
    case TVP_PALETTE_DATA:
        write_palette(tvp, value);
        break;
    case TVP_READ_MASK:
        tvp->read_mask = value;
        break;
    case TVP_INDEX:
        tvp->index = value;
        break;
    case TVP_DATA:
        write_indirect(tvp, host, value);
        break;
    default:
        host->rule_broken(host, &rule_no_register, reg);
    }
}

uint64_t tvp3020_dot_hz(const Tvp3020 *tvp, uint32_t clk0_hz)
{
    uint8_t input = tvp->regs[TVP_INPUT_CLOCK];

    if (FIELD_GET(TVP_INPUT_SOURCE, input) != TVP_SOURCE_CLK0) {
        return 0;
    }
    return (uint64_t)clk0_hz * (input & TVP_INPUT_DOUBLER ? 2 : 1);
}

static unsigned divider(unsigned code)
{
    return 1 << code <= TVP_MAX_DIVIDER ? 1 << code : 0;
}

unsigned tvp3020_vclk_dots(const Tvp3020 *tvp)
{
    return divider(FIELD_GET(TVP_OUTPUT_VCLK, tvp->regs[TVP_OUTPUT_CLOCK]));
}

unsigned tvp3020_sclk_dots(const Tvp3020 *tvp)
{
    uint8_t output = tvp->regs[TVP_OUTPUT_CLOCK];

    if (!(output & TVP_OUTPUT_SCLK_ENABLE)) {
        return 0;
    }
    return divider(FIELD_GET(TVP_OUTPUT_SCLK, output));
}

/* The width of a pixel, or 0 in an unknown mode. */
static unsigned pixel_bytes(const Tvp3020 *tvp)
{
    uint8_t mux2 = tvp->regs[TVP_MUX2];

    if (mux2 & TVP_MUX2_VGA) {
        return 0;
    }
    switch (tvp->regs[TVP_MUX1]) {
    case TVP_MUX1_PSEUDO_COLOUR:
        return FIELD_GET(TVP_MUX2_INDEX, mux2) == TVP_INDEX_8_BITS ? 1 : 0;
    case TVP_LAYOUT_555:
    case TVP_LAYOUT_555 | TVP_MUX1_TRUE_COLOUR:
    case TVP_LAYOUT_565:
    case TVP_LAYOUT_565 | TVP_MUX1_TRUE_COLOUR:
        return 2;
    case TVP_LAYOUT_888:
    case TVP_LAYOUT_888 | TVP_MUX1_TRUE_COLOUR:
        return 4;
    default:
        return 0;
    }
}

bool tvp3020_bus(const Tvp3020 *tvp, TvpBus *bus)
{
    unsigned code = FIELD_GET(TVP_MUX2_BUS, tvp->regs[TVP_MUX2]);

    bus->bus_bytes = (TVP_BUS_MIN_BITS << code) / 8;
    bus->pixel_bytes = pixel_bytes(tvp);
    return bus->pixel_bytes && bus->pixel_bytes <= bus->bus_bytes &&
           bus->bus_bytes <= 8;
}

/* The multiplexer does not choose the palette: either of two switches does. */
static bool palette_selected(const Tvp3020 *tvp)
{
    return tvp->regs[TVP_AUX] & TVP_AUX_PALETTE ||
           tvp->regs[TVP_KEY_CONTROL] & TVP_KEY_PALETTE;
}

/* Pseudo-colour and overlay pixels: the mask first, then the page above. */
static uint32_t look_up(const Tvp3020 *tvp, uint8_t index, unsigned bits)
{
    uint8_t page = tvp->regs[TVP_PALETTE_PAGE] >> bits << bits;

    return tvp->palette[(index & tvp->read_mask) | page];
}

static uint32_t load16(const uint8_t *data, bool big_endian)
{
    return big_endian ? data[0] << 8 | data[1] : data[1] << 8 | data[0];
}

static void unpack_overlay(const Tvp3020 *tvp, uint32_t *pixels,
                           const uint8_t *data, size_t count, bool big_endian)
{
    unsigned layout = FIELD_GET(TVP_MUX1_LAYOUT, tvp->regs[TVP_MUX1]);
    unsigned bits = layout == TVP_LAYOUT_888 ? 8 : layout == TVP_LAYOUT_555;
    unsigned bytes = pixel_bytes(tvp);
    const uint8_t *top_byte = big_endian ? data : data + bytes - 1;

    for (size_t i = 0; i < count; i++) {
        pixels[i] = look_up(tvp, top_byte[i * bytes] >> (8 - bits), bits);
    }
}

/* Short components move to the top of their bytes, with zeros below. */
static void unpack_16(uint32_t *pixels, const uint8_t *data, size_t count,
                      bool big_endian, unsigned green_bits)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t pixel = load16(data + 2 * i, big_endian);

        pixels[i] = board_rgb(pixel >> (5 + green_bits) << 3,
                              pixel >> 5 << (8 - green_bits), pixel << 3);
    }
}

static void unpack_32(uint32_t *pixels, const uint8_t *data, size_t count,
                      bool big_endian)
{
    memcpy(pixels, data, count * sizeof(*pixels));
    if (big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)) {
        for (size_t i = 0; i < count; i++) {
            pixels[i] = __builtin_bswap32(pixels[i]);
        }
    }
}

void tvp3020_unpack(const Tvp3020 *tvp, uint32_t *pixels, const uint8_t *data,
                    size_t count)
{
    bool big_endian = tvp->regs[TVP_GENERAL] & TVP_GENERAL_BIG_ENDIAN;
    uint8_t mux1 = tvp->regs[TVP_MUX1];
    unsigned layout = FIELD_GET(TVP_MUX1_LAYOUT, mux1);

    if (mux1 & TVP_MUX1_PSEUDO_COLOUR) {
        for (size_t i = 0; i < count; i++) {
            pixels[i] = look_up(tvp, data[i], 8);
        }
    } else if (!(mux1 & TVP_MUX1_TRUE_COLOUR) && palette_selected(tvp)) {
        unpack_overlay(tvp, pixels, data, count, big_endian);
    } else if (layout == TVP_LAYOUT_888) {
        unpack_32(pixels, data, count, big_endian);
    } else {
        unpack_16(pixels, data, count, big_endian,
                  layout == TVP_LAYOUT_565 ? 6 : 5);
    }
}

void tvp3020_apply_tables(const Tvp3020 *tvp, uint32_t *pixels, size_t count)
{
    const uint32_t *table = tvp->palette;

    if (!(tvp->regs[TVP_MUX1] & TVP_MUX1_TRUE_COLOUR) ||
        !palette_selected(tvp)) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t pixel = pixels[i];

        pixels[i] = (table[pixel >> 16 & 0xff] & 0xff0000) |
                    (table[pixel >> 8 & 0xff] & 0x00ff00) |
                    (table[pixel & 0xff] & 0x0000ff);
    }
}
