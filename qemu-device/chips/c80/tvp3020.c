/*
 * The TVP3020's registers and clocks
 *
 * c80-board.c passes on the guest's accesses, and tvp3020-pixels.c draws with
 * the values that are stored here.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "tvp3020.h"

static const BoardRule rule_no_register = {
    "tvp-no-register", "SLAS080A", "the TVP3020 has no register here",
};
static const BoardRule rule_left_out = {
    "tvp-left-out", "SLAS080A",
    "the crosshair, the window and a key on some fields are not modelled", true,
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

/* Returns the 16-bit value in indirect registers @low and @low + 1. */
static uint16_t pair(const Tvp3020 *tvp, uint8_t low)
{
    return tvp->regs[low + 1] << 8 | tvp->regs[low];
}

static void write_sprite(Tvp3020 *tvp, uint8_t value)
{
    uint16_t address = pair(tvp, TVP_SPRITE_ADDRESS_LOW) % TVP_SPRITE_BYTES;

    tvp->sprite[address++] = value;
    tvp->regs[TVP_SPRITE_ADDRESS_LOW] = address;
    tvp->regs[TVP_SPRITE_ADDRESS_HIGH] = address >> 8;
}

static void write_indirect(Tvp3020 *tvp, BoardHost *host, uint8_t value)
{
    switch (tvp->index) {
    case TVP_RESET:
        reset_indirect(tvp);
        break;
    case TVP_CURSOR_X_HIGH:
        tvp->regs[tvp->index] = value & 0x0f;
        break;
    case TVP_CURSOR_Y_HIGH:
        tvp->regs[tvp->index] = value & 0x0f;
        tvp->next_x = pair(tvp, TVP_CURSOR_X_LOW);
        tvp->next_y = pair(tvp, TVP_CURSOR_Y_LOW);
        break;
    case TVP_SPRITE_DATA:
        write_sprite(tvp, value);
        break;
    case TVP_ID:
        break;
    default:
        if (indirect_exists(tvp->index)) {
            tvp->regs[tvp->index] = value;
        } else {
            host->rule_broken(host, &rule_no_register, "index 0x%x",
                              tvp->index);
        }
    }
}

static int16_t next_left(const Tvp3020 *tvp)
{
    return tvp->next_x - tvp->regs[TVP_SPRITE_ORIGIN_X] % TVP_SPRITE_SIZE;
}

static int16_t next_top(const Tvp3020 *tvp)
{
    return tvp->next_y - tvp->regs[TVP_SPRITE_ORIGIN_Y] % TVP_SPRITE_SIZE;
}

void tvp3020_retrace(Tvp3020 *tvp)
{
    tvp->sprite_left = next_left(tvp);
    tvp->sprite_top = next_top(tvp);
}

bool tvp3020_cursor_will_move(const Tvp3020 *tvp)
{
    return tvp->regs[TVP_CURSOR_CONTROL] & TVP_CURSOR_SPRITE &&
           (tvp->sprite_left != next_left(tvp) ||
            tvp->sprite_top != next_top(tvp));
}

void tvp3020_check(const Tvp3020 *tvp, BoardHost *host)
{
    uint8_t compared = tvp->regs[TVP_KEY_CONTROL] & TVP_KEY_COMPARE;

    if (tvp->regs[TVP_CURSOR_CONTROL] & TVP_CURSOR_CROSSHAIR ||
        tvp->regs[TVP_AUX] & TVP_AUX_WINDOW ||
        (compared && compared != TVP_KEY_COMPARE)) {
        host->rule_broken(host, &rule_left_out,
                          "cursor control 0x%x, auxiliary 0x%x, key 0x%x",
                          tvp->regs[TVP_CURSOR_CONTROL], tvp->regs[TVP_AUX],
                          tvp->regs[TVP_KEY_CONTROL]);
    }
}

/*
 * Returns the shift of the next component within held_colour, and moves on to
 * the component after it.
 */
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
        host->rule_broken(host, &rule_no_register, "index 0x%x", tvp->index);
        return 0;
    default:
        host->rule_broken(host, &rule_no_register, "RS %u", reg);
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
        host->rule_broken(host, &rule_no_register, "RS %u", reg);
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
