/*
 * The EDID of the monitor on a head
 *
 * QEMU's own generator writes a single timing, and takes its rate from the
 * host; this monitor lists several, each at a rate of its own.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_EDID_H
#define TFBVC_EDID_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define EDID_BLOCK_BYTES        128
#define EDID_BUILT_MAX_BYTES    (4 * EDID_BLOCK_BYTES)
#define EDID_MAX_OTHERS         12
#define EDID_MIN_REFRESH_HZ     24
#define EDID_MAX_REFRESH_HZ     240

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
    /* Then @v is of the whole frame, and its total is odd. */
    bool interlaced;
} EdidTiming;

/*
 * A desktop takes the highest rate of the size that it has chosen, and the
 * console the first mode that fits. So that neither comes to an interlaced
 * mode, a monitor lists each beside a progressive one of the same size and a
 * higher rate. These two are CVT's reduced blanking at 60 Hz, for NTSC and PAL.
 */
#define EDID_720X480_AT_60 \
    { 26140, { 720, 48, 32, 80, true }, { 480, 3, 5, 7 } }
#define EDID_720X576_AT_60 \
    { 31310, { 720, 48, 32, 80, true }, { 576, 3, 5, 9 } }

typedef struct EdidMonitor {
    uint32_t serial;
    EdidTiming preferred;
    /* Beside the common VESA modes: EDID_MAX_OTHERS at most, under 655 MHz */
    const EdidTiming *others;
    size_t other_count;
    /*
     * The monitor takes any rate in the range above, from one frame to the
     * next. The EDID says so only if its limits can cover the preferred mode.
     */
    bool variable_refresh;
} EdidMonitor;

/* A timing with reduced blanking and exactly this active size. */
EdidTiming edid_timing(uint32_t width, uint32_t height, uint32_t refresh_hz);
uint32_t edid_refresh_hz(const EdidTiming *timing);

/* Writes at most EDID_BUILT_MAX_BYTES, and returns how many. */
size_t edid_build(uint8_t *edid, const EdidMonitor *monitor);

/* Returns what keeps @edid from being an EDID, or NULL. */
const char *edid_fault(const uint8_t *edid, size_t bytes);

#endif
