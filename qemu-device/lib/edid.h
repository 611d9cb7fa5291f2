/*
 * The EDID of the monitor on a head
 *
 * QEMU has a generator of its own, but it writes a single timing and takes the
 * rate from the host. This monitor lists several timings, each at its own rate.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_EDID_H
#define TFBVC_EDID_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "../regs/tfbvc_output_regs.h"

#define EDID_BLOCK_BYTES        128
#define EDID_BUILT_MAX_BYTES    (5 * EDID_BLOCK_BYTES)
#define EDID_MAX_OTHERS         12
#define EDID_MIN_REFRESH_HZ     24
#define EDID_FASTEST_HZ         500

typedef struct EdidAxis {
    uint32_t active;
    uint32_t front_porch;
    uint32_t sync;
    uint32_t back_porch;
    bool sync_positive;
} EdidAxis;

typedef struct EdidTiming {
    uint32_t clock_khz;
    EdidAxis h;
    EdidAxis v;
    /*
     * With interlace, @v counts the lines of both fields, so its total is odd.
     */
    bool interlaced;
} EdidTiming;

/*
 * A desktop takes the highest rate of the size that it has chosen, and Linux's
 * text console the first mode that fits. To keep both from choosing interlace,
 * a monitor lists each interlaced mode beside a progressive one of the same
 * size and a higher rate. These are the partners of NTSC and PAL: edid_timing()
 * of their sizes at 60 Hz.
 */
#define EDID_720X480_AT_60 \
    { 26140, { 720, 48, 32, 80, true }, { 480, 3, 5, 7 } }
#define EDID_720X576_AT_60 \
    { 31310, { 720, 48, 32, 80, true }, { 576, 3, 5, 9 } }

/*
 * A panel has only its own mode, and 640x480 too if it has HDR. A television's
 * modes are CTA-861's.
 */
typedef enum EdidKind {
    EDID_ANALOGUE,
    EDID_HDMI,
    EDID_DISPLAYPORT,
    EDID_PANEL,
} EdidKind;

typedef struct EdidMonitor {
    uint32_t serial;
    EdidTiming preferred;
    /*
     * The modes to list beside the common VESA ones. There may be at most
     * EDID_MAX_OTHERS, each with a clock under 655 MHz.
     */
    const EdidTiming *others;
    size_t other_count;
    /*
     * The monitor takes any rate from EDID_MIN_REFRESH_HZ to
     * edid_max_refresh_hz(), from one frame to the next. The EDID says so only
     * if a range descriptor can cover the preferred mode.
     */
    bool variable_refresh;
    EdidKind kind;
    /* A digital monitor takes 12 bits, BT.2020, PQ and HLG. */
    bool hdr;
} EdidMonitor;

/* Returns a timing with CVT's reduced blanking and exactly this active size. */
EdidTiming edid_timing(uint32_t width, uint32_t height, uint32_t refresh_hz);
uint32_t edid_refresh_hz(const EdidTiming *timing);

static inline uint32_t edid_max_refresh_hz(const EdidMonitor *monitor)
{
    uint32_t preferred_hz = edid_refresh_hz(&monitor->preferred);

    return preferred_hz > 240 ? preferred_hz : 240;
}

/* Writes at most EDID_BUILT_MAX_BYTES, and returns how many. */
size_t edid_build(uint8_t *edid, const EdidMonitor *monitor);

#endif
