/*
 * The TFB's registers, and the checks on what software writes to them
 *
 * tfb_write() checks the order of the writes as they come, and tfb_check()
 * checks the values as a picture begins. A broken rule is only reported.
 * tfb-timing.c runs the beam from whatever the registers hold.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tfb.h"

#define SETTLE_CLOCKS       3
#define REFRESH_ROWS_PER_S  (256 * 1000 / 4)

static const BoardRule rule_running = {
    "tfb-load-while-running", "TFB 3.4",
    "only BASE may change outside soft reset",
};
static const BoardRule rule_unloaded = {
    "tfb-unloaded", "TFB 3.4",
    "soft reset ended before these registers were loaded",
};
static const BoardRule rule_release_alone = {
    "tfb-release-alone", "TFB 3.4",
    "the write that ends soft reset must change no more",
};
static const BoardRule rule_settle = {
    "tfb-settle", "TFB 3.4",
    "soft reset must last three scaled clocks after a write",
};
static const BoardRule rule_depth = {
    "tfb-depth", "TFB 3.1",
    "this DEPTH is undefined; the beam stands still",
};
static const BoardRule rule_genlock = {
    "tfb-genlock", "TFB 3.1",
    "GENLOCK needs a sync whose line and field leave front porches",
};
static const BoardRule rule_clock = {
    "tfb-clock", "TFB 1.3",
    "the pixel clock is above 66 MHz, or 33 MHz once scaled",
};
static const BoardRule rule_refresh = {
    "tfb-refresh", "TFB 3.1",
    "RFSH must refresh 256 rows in 4 ms",
};
static const BoardRule rule_setup = {
    "tfb-setup", "TFB 3.1",
    "SETUP asks too late for the shift register's reload",
};
static const BoardRule rule_odd_field = {
    "tfb-odd-field", "TFB 3.3",
    "an interlaced field must have an odd count of half lines",
};
static const BoardRule rule_midpoint = {
    "tfb-midpoint", "TFB 3.2",
    "with interlace, HALFLINE must end in the middle of the line",
};
static const BoardRule rule_hlate = {
    "tfb-hlate", "TFB 3.2", "HLATE's region must last three CPU clocks",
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

/* Returns whether @old and @new differ in anything but @parameter. */
static bool differ_beside(const uint8_t *old, const uint8_t *new,
                          enum tfb_parameter parameter)
{
    uint8_t rest[TFB_REGS];

    memcpy(rest, new, TFB_REGS);
    tfb_set(rest, parameter, tfb_get(old, parameter));
    return memcmp(rest, old, TFB_REGS);
}

/*
 * Checks that the write which ended soft reset followed the procedure of 3.4.
 * Apple's own driver skips some of the steps, so the chip starts regardless.
 */
static void check_release(const Tfb *tfb, BoardHost *host, const uint8_t *old)
{
    unsigned bits = tfb_pixel_bits(tfb);

    if (tfb->loaded != UINT16_MAX) {
        host->rule_broken(host, &rule_unloaded, "mask 0x%x",
                          (uint16_t)~tfb->loaded);
    }
    if (differ_beside(old, tfb->regs, TFB_SOFTRESET_N)) {
        host->rule_broken(host, &rule_release_alone, "0x%x after 0x%x",
                          tfb->regs[TFB_REG_CONTROL], old[TFB_REG_CONTROL]);
    }
    if (!bits) {
        host->rule_broken(host, &rule_depth, "DEPTH %u",
                          tfb_get(tfb->regs, TFB_DEPTH));
    } else if (tfb->settled_dots < SETTLE_CLOCKS * TFB_SCALED_BITS / bits) {
        host->rule_broken(host, &rule_settle, "%u dots", tfb->settled_dots);
    }
    if (bits && tfb_get(tfb->regs, TFB_GENLOCK) && !tfb_is_locked(tfb)) {
        host->rule_broken(host, &rule_genlock, "%u dots, %u half lines",
                          tfb->sync.line_dots, tfb->sync.field_half_lines);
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
        host->rule_broken(host, &rule_running, "0x%x to register 0x%x", value,
                          TFB_REG(reg));
    }
    tfb->settled_dots = 0;
}

static void check_interlace(const Tfb *tfb, BoardHost *host,
                            const Raster *raster)
{
    unsigned half_lines = raster->period_dots / raster->line_dots;
    int line = raster->line_dots * tfb_pixel_bits(tfb) / TFB_SCALED_BITS;
    int first_half = tfb_get(tfb->regs, TFB_HSYNCFINISH) +
                     tfb_get(tfb->regs, TFB_HEARLY) +
                     tfb_get(tfb->regs, TFB_HLATE) +
                     tfb_get(tfb->regs, TFB_HALFLINE) + 4 * TFB_H_BIAS;

    if (half_lines % 2 == 0) {
        host->rule_broken(host, &rule_odd_field, "%u half lines", half_lines);
    }
    /*
     * Allow an error of one scaled clock, which Apple's own NTSC values have.
     */
    if (abs(2 * first_half - line) > 2) {
        host->rule_broken(host, &rule_midpoint, "clock %d of %d", first_half,
                          line);
    }
}

void tfb_check(const Tfb *tfb, BoardHost *host, uint64_t dot_hz)
{
    uint64_t scaled_hz = dot_hz * tfb_pixel_bits(tfb) / TFB_SCALED_BITS;
    int per_cpu2x = scaled_hz / (TFB_CPU2X_KHZ * 1000);
    unsigned rfsh = tfb_get(tfb->regs, TFB_RFSH);
    unsigned hlate = tfb_get(tfb->regs, TFB_HLATE);
    int setup = tfb_get(tfb->regs, TFB_SETUP);
    Raster raster = tfb_raster(tfb);

    if (dot_hz > TFB_DOT_MAX_KHZ * 1000 ||
        scaled_hz > TFB_SCALED_MAX_KHZ * 1000) {
        host->rule_broken(host, &rule_clock, "%" PRIu64 " Hz at %u bits",
                          dot_hz, tfb_pixel_bits(tfb));
    }
    if (rfsh * dot_hz < (uint64_t)REFRESH_ROWS_PER_S * raster.line_dots) {
        host->rule_broken(host, &rule_refresh, "RFSH %u", rfsh);
    }
    /* This is 3.1's formula for SETUP. A lower value only reloads earlier. */
    if (setup > (0xff - 20 * per_cpu2x) / 4 - 56) {
        host->rule_broken(host, &rule_setup, "SETUP %d", setup);
    }
    if ((uint64_t)(hlate + TFB_H_BIAS) * TFB_CPU2X_KHZ * 1000 <
        TFB_HLATE_CPU2X_CLOCKS * scaled_hz) {
        host->rule_broken(host, &rule_hlate, "HLATE %u", hlate);
    }
    if (tfb_get(tfb->regs, TFB_INTERLACE)) {
        check_interlace(tfb, host, &raster);
    }
}
