/*
 * What a board tells the carrier about itself
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_SPEC_H
#define HW_DISPLAY_TFBVC_SPEC_H

#include "../chips/common/board.h"
#include "../lib/edid.h"

typedef struct TfbvcSpec {
    const BoardOps *ops;
    /* The state of the board's chips, which each of @ops is given */
    void *board;
    size_t board_bytes;
    /* The size of the chips' BAR, or 0 for TFBVC_CHIPS_MIN_BYTES */
    uint32_t chips_bytes;
    /* Every head has a clock and a beam. The first @monitors have a monitor. */
    unsigned heads;
    unsigned monitors;

    /*
     * The guest reads these from the registers of the same names. A macro of
     * regs/tfbvc_limits.h sets all but the last two.
     */
    uint32_t caps;
    uint32_t straps;
    uint32_t vram_bytes;
    uint32_t bank_bytes;
    uint32_t dot_max_khz;
    uint32_t timer_max_khz;
    uint32_t shift_max_khz;
    uint32_t max_width;
    uint32_t max_height;
    uint32_t overlays;
    uint32_t cursor_size;

    /* The connectors that it can drive besides the virtual one, as bits */
    unsigned connectors;
    /* The monitor that a head has by default */
    EdidMonitor monitor;
    /*
     * The user may give the monitor another preferred mode. Its width must be
     * a multiple of @width_step, neither side may exceed @max_size unless that
     * is 0, and width * height may not exceed @max_pixels.
     */
    unsigned width_step;
    uint32_t max_size;
    uint32_t max_pixels;
    /* A board with fixed timings lists them instead. The first is preferred. */
    const EdidTiming *only_modes;
    size_t only_mode_count;

    /* The default of "input-mode" */
    const char *bars_mode;
    /* The carrier notes "bandwidth" here, for a saved state that omits it. */
    uint32_t first_bandwidth_mbs;
} TfbvcSpec;

#endif
