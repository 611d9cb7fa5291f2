/*
 * The TMS34061's registers, its X-Y pointer, and the checks on their values
 *
 * vsc-memory.c calls this file for the guest's register and X-Y cycles.
 * vsc-timing.c runs the counters from the values that are stored here.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <inttypes.h>

#include "vsc.h"

#define EXPANSION_BITS  2
#define MIN_X_BITS      2

static const BoardRule rule_reserved_register = {
    "vsc-reserved-register", "TMS34061 4", "registers 18 to 31 are reserved",
};
static const BoardRule rule_read_only = {
    "vsc-read-only", "TMS34061 4.2.3",
    "the status and the vertical count cannot be written",
};
static const BoardRule rule_ready_mode = {
    "vsc-ready-mode", "TMS34061 4.2.2", "ready mode 3 is reserved",
};
static const BoardRule rule_boundary = {
    "vsc-boundary", "TMS34061 4.5.2",
    "exactly one of the X-Y offset's low eight bits must be set",
};
static const BoardRule rule_offset_first = {
    "vsc-offset-first", "TMS34061 4.5",
    "the X-Y offset's RAS bits must be loaded before the X-Y address",
};
static const BoardRule rule_increment = {
    "vsc-increment", "TMS34061 4.3.1",
    "the display update must be 0, 1, 2, 4 or 8",
};
static const BoardRule rule_horizontal_order = {
    "vsc-horizontal-order", "TMS34061 4.3.2",
    "the limits must be 0 < HES < HEB < HSB < HT",
};
static const BoardRule rule_vertical_order = {
    "vsc-vertical-order", "TMS34061 4.3.2",
    "the limits must be VES < VEB < VSB < VT",
};
static const BoardRule rule_early_blank = {
    "vsc-early-blank", "TMS34061 4.3.2", "HSB must be above half of HT",
};
static const BoardRule rule_vidclk = {
    "vsc-vidclk", "TMS34061 4.3.2", "VIDCLK must be at most 6.45 MHz",
};
static const BoardRule rule_short_porch = {
    "vsc-short-porch", "TMS34061 4.3.2",
    "a front porch of one clock needs VIDCLK under 4 MHz",
};
static const BoardRule rule_even_totals = {
    "vsc-even-totals", "TMS34061 4.3.2",
    "with interlace, HT and VT must be even",
};

void vsc_reset(Vsc *vsc)
{
    /*
     * The values are Table 4-1's. Both counters are 0, where both syncs begin.
     */
    *vsc = (Vsc) {
        .regs = {
            0x010, 0x020, 0x1f0, 0x200, 0x004, 0x010, 0x0f0, 0x100,
            [VSC_CONTROL_1] = 0x7000,
            [VSC_CONTROL_2] = 0x0600,
            [VSC_XY_OFFSET] = 0x010,
        },
        .hsync = true,
        .vsync = true,
        .odd_field = true,
    };
}

static uint16_t implemented_bits(enum vsc_reg reg)
{
    switch (reg) {
    case VSC_DISPLAY_UPDATE:
        return 0x000f;
    case VSC_CONTROL_1:
        return 0x7fef;
    case VSC_CONTROL_2:
        return 0x7fff;
    case VSC_XY_ADDRESS:
        return 0xffff;
    default:
        return VSC_COUNT_MAX;
    }
}

/* Returns the pair of the X-Y pointer's bank bits that is in use. */
static uint8_t *expansion(Vsc *vsc)
{
    return VSC_CONTROL(vsc, 2, XY_RAS_ON_TOP) ? &vsc->y_expansion
                                              : &vsc->x_expansion;
}

static bool exists(BoardHost *host, unsigned reg)
{
    if (reg >= VSC_REGS) {
        host->rule_broken(host, &rule_reserved_register, "register %u", reg);
    }
    return reg < VSC_REGS;
}

uint8_t vsc_read(Vsc *vsc, BoardHost *host, unsigned ca)
{
    unsigned reg = FIELD_GET(VSC_CA_REGISTER, ca);
    uint16_t value = exists(host, reg) ? vsc->regs[reg] : 0;

    if (reg == VSC_STATUS) {
        VSC_REG(vsc, STATUS) = 0;
    } else if (reg == VSC_XY_OFFSET) {
        value = (value & ~VSC_OFFSET_RAS) |
                FIELD_PREP(VSC_OFFSET_RAS, *expansion(vsc));
    }
    return ca & VSC_CA_HIGH_BYTE ? value >> 8 : value;
}

void vsc_write(Vsc *vsc, BoardHost *host, unsigned ca, uint8_t value)
{
    unsigned reg = FIELD_GET(VSC_CA_REGISTER, ca);
    unsigned ras = FIELD_GET(VSC_OFFSET_RAS, VSC_REG(vsc, XY_OFFSET));
    bool high = ca & VSC_CA_HIGH_BYTE;

    if (!exists(host, reg)) {
        return;
    }
    if (reg == VSC_STATUS || reg == VSC_VERTICAL_COUNT) {
        host->rule_broken(host, &rule_read_only, "register %u", reg);
        return;
    }
    vsc->regs[reg] = implemented_bits(reg) &
                     (high ? value << 8 | (vsc->regs[reg] & 0xff)
                           : (vsc->regs[reg] & 0xff00) | value);

    if (reg == VSC_XY_ADDRESS) {
        /*
         * A write to X loads the bank bits below X from the offset register,
         * and a write to Y loads those above Y (4.5). The model takes the
         * register's low byte for X, and its high byte for Y.
         */
        *(high ? &vsc->y_expansion : &vsc->x_expansion) = ras;
        vsc->offset_is_newer = false;
    } else if (reg == VSC_XY_OFFSET) {
        vsc->offset_is_newer |= ras != FIELD_GET(VSC_OFFSET_RAS,
                                                 VSC_REG(vsc, XY_OFFSET));
    } else if (reg == VSC_CONTROL_2 && high &&
               VSC_CONTROL(vsc, 2, READY_MODE) == VSC_MODE_RESERVED) {
        host->rule_broken(host, &rule_ready_mode, "0x%x", vsc->regs[reg]);
    }
}

/* Returns how many low bits of the X-Y address are X (Figure 4-11). */
static unsigned x_bits(const Vsc *vsc, BoardHost *host)
{
    unsigned boundary = FIELD_GET(VSC_OFFSET_BOUNDARY, VSC_REG(vsc, XY_OFFSET));

    if (__builtin_popcount(boundary) != 1) {
        host->rule_broken(host, &rule_boundary, "bits 0x%x", boundary);
    }
    return MIN_X_BITS + __builtin_ctz(boundary | 0x80);
}

static int32_t adjusted(uint32_t coordinate, unsigned code)
{
    return code == VSC_ADJUST_CLEAR ? 0 :
           coordinate + (code == VSC_ADJUST_INCREMENT) -
           (code == VSC_ADJUST_DECREMENT);
}

VscAddress vsc_xy_cycle(Vsc *vsc, BoardHost *host, unsigned ca)
{
    bool on_top = VSC_CONTROL(vsc, 2, XY_RAS_ON_TOP);
    uint16_t word = VSC_REG(vsc, XY_ADDRESS);
    VscAddress address = { *expansion(vsc) % VSC_BANKS, word >> 8, word };
    uint32_t pointer = on_top ? address.bank << 16 | word
                              : word << EXPANSION_BITS | address.bank;
    unsigned width = x_bits(vsc, host) + (on_top ? 0 : EXPANSION_BITS);
    unsigned y_code = FIELD_GET(VSC_CA_ADJUST_Y, ca);
    int32_t x = adjusted(pointer % (1 << width),
                         FIELD_GET(VSC_CA_ADJUST_X, ca));
    uint32_t y = adjusted(pointer >> width, y_code);

    if (vsc->offset_is_newer) {
        host->rule_broken(host, &rule_offset_first, "offset 0x%x",
                          VSC_REG(vsc, XY_OFFSET));
    }

    /* X carries into Y only if this cycle does not also adjust Y (4.5). */
    pointer = (y << width) + (y_code ? x & ((1 << width) - 1) : x);
    VSC_REG(vsc, XY_ADDRESS) = on_top ? pointer : pointer >> EXPANSION_BITS;
    *expansion(vsc) = (on_top ? pointer >> 16 : pointer) % VSC_BANKS;
    return address;
}

bool vsc_interrupts(const Vsc *vsc)
{
    uint16_t status = VSC_REG(vsc, STATUS);

    return (status & VSC_STATUS_VERTICAL &&
            VSC_CONTROL(vsc, 1, VERTICAL_ENABLE)) ||
           (status & ~VSC_STATUS_VERTICAL && VSC_CONTROL(vsc, 1, ERROR_ENABLE));
}

static void check_order(BoardHost *host, const BoardRule *rule,
                        const uint16_t *limits, uint16_t lowest)
{
    if (limits[0] < lowest || limits[0] >= limits[1] ||
        limits[1] >= limits[2] || limits[2] >= limits[3]) {
        host->rule_broken(host, rule, "%u, %u, %u, %u", limits[0], limits[1],
                          limits[2], limits[3]);
    }
}

void vsc_check(const Vsc *vsc, BoardHost *host, uint64_t vidclk_hz)
{
    uint16_t hsb = VSC_REG(vsc, HSB), ht = VSC_REG(vsc, HT);

    check_order(host, &rule_horizontal_order, &VSC_REG(vsc, HES), 1);
    check_order(host, &rule_vertical_order, &VSC_REG(vsc, VES), 0);
    if (hsb <= ht / 2) {
        host->rule_broken(host, &rule_early_blank, "HSB %u, HT %u", hsb, ht);
    }
    if (vidclk_hz > VSC_VIDCLK_MAX_KHZ * 1000) {
        host->rule_broken(host, &rule_vidclk, "%" PRIu64 " Hz", vidclk_hz);
    } else if (ht - hsb == 1 && vidclk_hz >= VSC_SHORT_PORCH_KHZ * 1000) {
        host->rule_broken(host, &rule_short_porch, "%" PRIu64 " Hz", vidclk_hz);
    }
    if (VSC_CONTROL(vsc, 1, INTERLACE) && (ht | VSC_REG(vsc, VT)) % 2) {
        host->rule_broken(host, &rule_even_totals, "HT %u, VT %u", ht,
                          VSC_REG(vsc, VT));
    }
    if (__builtin_popcount(VSC_REG(vsc, DISPLAY_UPDATE)) > 1) {
        host->rule_broken(host, &rule_increment, "%u",
                          VSC_REG(vsc, DISPLAY_UPDATE));
    }
}
