/*
 * The TFB's control registers, and what the specification asks of their values
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "tfb.h"

#define SETTLE_CLOCKS       3
#define REFRESH_ROWS_PER_S  (256 * 1000 / 4)

static const BoardRule rule_running = {
    "tfb-load-while-running", "only BASE may change outside soft reset",
};
static const BoardRule rule_unloaded = {
    "tfb-unloaded", "soft reset ended before these registers were loaded",
};
static const BoardRule rule_release_alone = {
    "tfb-release-alone", "the write that ends soft reset must change no more",
};
static const BoardRule rule_settle = {
    "tfb-settle", "soft reset must last three scaled clocks after a write",
};
static const BoardRule rule_depth = {
    "tfb-depth", "this DEPTH is undefined; the beam stands still",
};
static const BoardRule rule_genlock = {
    "tfb-genlock", "GENLOCK waits for a sync that this board does not have",
};
static const BoardRule rule_clock = {
    "tfb-clock", "the pixel clock is above 66 MHz, or 33 MHz once scaled",
};
static const BoardRule rule_refresh = {
    "tfb-refresh", "RFSH must refresh 256 rows in 4 ms",
};
static const BoardRule rule_setup = {
    "tfb-setup", "SETUP asks too late for the shift register's reload",
};
static const BoardRule rule_odd_field = {
    "tfb-odd-field", "an interlaced field must have an odd count of half lines",
};

void tfb_reset(Tfb *tfb)
{
    memset(tfb, 0, sizeof(*tfb));
}

unsigned tfb_pixel_bits(const Tfb *tfb)
{
    unsigned log2_bits = (tfb_get(tfb->regs, TFB_DEPTH) - TFB_DEPTH_1_BIT) &
                         tfb_max(TFB_DEPTH);

    return 1 << log2_bits <= TFB_SCALED_BITS ? 1 << log2_bits : 0;
}

static bool differ_beside(const uint8_t *old, const uint8_t *new,
                          enum tfb_parameter parameter)
{
    uint8_t rest[TFB_REGS];

    memcpy(rest, new, TFB_REGS);
    tfb_set(rest, parameter, tfb_get(old, parameter));
    return memcmp(rest, old, TFB_REGS);
}

/* 3.4. Apple's own driver skips some of these steps, so none is fatal. */
static void check_release(const Tfb *tfb, BoardHost *host, const uint8_t *old)
{
    unsigned bits = tfb_pixel_bits(tfb);

    if (tfb->loaded != UINT16_MAX) {
        host->rule_broken(host, &rule_unloaded, (uint16_t)~tfb->loaded);
    }
    if (differ_beside(old, tfb->regs, TFB_SOFTRESET_N)) {
        host->rule_broken(host, &rule_release_alone,
                          tfb->regs[TFB_REG_CONTROL]);
    }
    if (!bits) {
        host->rule_broken(host, &rule_depth, tfb_get(tfb->regs, TFB_DEPTH));
    } else if (tfb->settled_dots < SETTLE_CLOCKS * TFB_SCALED_BITS / bits) {
        host->rule_broken(host, &rule_settle, tfb->settled_dots);
    }
    if (tfb_get(tfb->regs, TFB_GENLOCK)) {
        host->rule_broken(host, &rule_genlock, 1);
    }
}

void tfb_write(Tfb *tfb, BoardHost *host, unsigned reg, uint8_t value)
{
    uint8_t old[TFB_REGS];

    if (!tfb_get(tfb->regs, TFB_POLARITY)) {
        reg = TFB_INVERTED(reg);
    }
    memcpy(old, tfb->regs, TFB_REGS);
    tfb->regs[reg] = value;
    tfb->loaded |= 1 << reg;

    if (!tfb_get(tfb->regs, TFB_SOFTRESET_N)) {
        tfb->line = 0;
        tfb->dot = 0;
    } else if (!tfb_get(old, TFB_SOFTRESET_N)) {
        check_release(tfb, host, old);
    } else if (differ_beside(old, tfb->regs, TFB_BASE)) {
        host->rule_broken(host, &rule_running, TFB_REG(reg));
    }
    tfb->settled_dots = 0;
}

void tfb_check(const Tfb *tfb, BoardHost *host, uint64_t dot_hz)
{
    uint64_t scaled_hz = dot_hz * tfb_pixel_bits(tfb) / TFB_SCALED_BITS;
    int per_cpu2x = scaled_hz / (TFB_CPU2X_KHZ * 1000);
    unsigned rfsh = tfb_get(tfb->regs, TFB_RFSH);
    int setup = tfb_get(tfb->regs, TFB_SETUP);
    Raster raster = tfb_raster(tfb);

    if (dot_hz > TFB_DOT_MAX_KHZ * 1000 ||
        scaled_hz > TFB_SCALED_MAX_KHZ * 1000) {
        host->rule_broken(host, &rule_clock, dot_hz / 1000);
    }
    if (rfsh * dot_hz < (uint64_t)REFRESH_ROWS_PER_S * raster.line_dots) {
        host->rule_broken(host, &rule_refresh, rfsh);
    }
    if (setup > (0xff - 20 * per_cpu2x) / 4 - 56) {
        host->rule_broken(host, &rule_setup, setup);
    }
    if (tfb_get(tfb->regs, TFB_INTERLACE) &&
        raster.period_dots / raster.line_dots % 2 == 0) {
        host->rule_broken(host, &rule_odd_field,
                          raster.period_dots / raster.line_dots);
    }
}
