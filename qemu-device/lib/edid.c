/*
 * The EDID of the monitor on a head: E-EDID 1.4, with DisplayID 1.3 and VTB
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <assert.h>
#include <string.h>

#include "cvt.h"
#include "edid-layout.h"

#define PRODUCT_CODE            0x10f0
#define YEAR                    2025
#define CLOCK_STEP_KHZ          10
/* EDID parsers take a slower clock than this for a corrupt descriptor. */
#define MIN_CLOCK_KHZ           10000
/*
 * This many other timings fit in a DisplayID block, beside the preferred one,
 * and in a VTB (video timing block).
 */
#define DISPLAYID_ROOM          4
#define VTB_ROOM                6
/* The highest line rate and dot clock that a range descriptor can state */
#define RANGE_MAX_LINE_KHZ      510
#define RANGE_MAX_CLOCK_KHZ     2550000
#define COUNT(array)            (sizeof(array) / sizeof((array)[0]))

/* The other modes that go into one kind of extension block */
typedef struct BlockModes {
    const EdidTiming *timings[EDID_MAX_OTHERS];
    size_t count;
} BlockModes;

static const uint8_t header[] = EDID_HEADER;

static uint32_t blanking(const EdidAxis *axis)
{
    return axis->front_porch + axis->sync + axis->back_porch;
}

static uint64_t frame_dots(const EdidTiming *timing)
{
    return (uint64_t)(timing->h.active + blanking(&timing->h)) *
           (timing->v.active + blanking(&timing->v));
}

EdidTiming edid_timing(uint32_t width, uint32_t height, uint32_t refresh_hz)
{
    /* CVT has a vsync for each aspect ratio; this monitor always has 16:9's. */
    const uint32_t vsync_lines = 5;
    uint32_t least_lines = cvt_min_vblank_lines(vsync_lines);
    uint32_t blank_lines = cvt_reduced_vblank_lines(height, refresh_hz);
    EdidTiming timing = {
        .h = { width, CVT_REDUCED_H_FRONT_PORCH_DOTS, CVT_REDUCED_HSYNC_DOTS,
               CVT_REDUCED_H_BACK_PORCH_DOTS, true },
        .v = { height, CVT_V_FRONT_PORCH_LINES, vsync_lines,
               CVT_MIN_V_BACK_PORCH_LINES, false },
    };

    if (blank_lines > least_lines) {
        timing.v.back_porch += blank_lines - least_lines;
    }
    /* A small mode gets more blanking, until an EDID can state its clock. */
    while (frame_dots(&timing) * refresh_hz < MIN_CLOCK_KHZ * 1000) {
        timing.h.back_porch += 8;
        timing.v.back_porch += 4;
    }
    timing.clock_khz = (frame_dots(&timing) * refresh_hz / 1000 +
                        CLOCK_STEP_KHZ / 2) / CLOCK_STEP_KHZ * CLOCK_STEP_KHZ;
    return timing;
}

uint32_t edid_refresh_hz(const EdidTiming *timing)
{
    uint64_t dots = frame_dots(timing);

    return (timing->clock_khz * UINT64_C(1000) + dots / 2) / dots;
}

static uint8_t *put_le(uint8_t *to, uint32_t value, unsigned bytes)
{
    while (bytes--) {
        *to++ = value;
        value >>= 8;
    }
    return to;
}

/* Writes two 12-bit values: their low bytes, then both high nibbles. */
static uint8_t *put_pair(uint8_t *to, uint32_t first, uint32_t second)
{
    *to++ = first;
    *to++ = second;
    *to++ = first >> 8 << 4 | second >> 8;
    return to;
}

static void put_checksum(uint8_t *data, size_t bytes)
{
    data[bytes - 1] = -edid_sum(data, bytes - 1);
}

/* The screen has 96 dots an inch in its preferred mode. */
static uint32_t millimetres(const EdidAxis *axis)
{
    return axis->active * 254 / 960;
}

static bool fits_descriptor(const EdidTiming *timing)
{
    return timing->clock_khz >= MIN_CLOCK_KHZ &&
           timing->clock_khz / CLOCK_STEP_KHZ <= UINT16_MAX &&
           timing->h.active < 4096 && timing->v.active < 4096;
}

static void put_detailed(uint8_t *to, const EdidTiming *timing,
                         const EdidTiming *screen)
{
    unsigned fields = timing->interlaced ? 2 : 1;
    const EdidAxis field = {
        timing->v.active / fields, timing->v.front_porch / fields,
        timing->v.sync / fields, timing->v.back_porch / fields,
        timing->v.sync_positive,
    };
    const EdidAxis *h = &timing->h, *v = &field;
    const uint8_t separate_syncs = 0x18;

    to = put_le(to, timing->clock_khz / CLOCK_STEP_KHZ, 2);
    to = put_pair(to, h->active, blanking(h));
    to = put_pair(to, v->active, blanking(v));
    *to++ = h->front_porch;
    *to++ = h->sync;
    *to++ = v->front_porch << 4 | (v->sync & 0xf);
    *to++ = h->front_porch >> 8 << 6 | h->sync >> 8 << 4 |
            v->front_porch >> 4 << 2 | v->sync >> 4;
    to = put_pair(to, millimetres(&screen->h), millimetres(&screen->v));
    to = put_le(to, 0, 2); /* no borders */
    *to = timing->interlaced << 7 | separate_syncs |
          v->sync_positive << 2 | h->sync_positive << 1;
}

static void put_listed_modes(uint8_t *base, const EdidMonitor *monitor)
{
    enum { WIDE_16_10, NARROW_4_3, NARROW_5_4, WIDE_16_9 };
    static const uint16_t at_60_hz[8][2] = {
        { 1280, WIDE_16_9 }, { 1280, WIDE_16_10 }, { 1280, NARROW_5_4 },
        { 1440, WIDE_16_10 }, { 1600, WIDE_16_9 }, { 1680, WIDE_16_10 },
        { 1920, WIDE_16_9 }, { 1920, WIDE_16_10 },
    };

    if (monitor->kind == EDID_PANEL) {
        /* CTA-861, whose block announces HDR, requires 640x480 at 60 Hz. */
        base[35] = monitor->hdr ? 0x20 : 0;
        /* This code marks a standard timing as unused. */
        memset(&base[38], 1, 2 * COUNT(at_60_hz));
        return;
    }
    base[35] = 0x21; /* 640x480 and 800x600 at 60 Hz */
    base[36] = 0x08; /* 1024x768 at 60 Hz */
    for (size_t i = 0; i < COUNT(at_60_hz); i++) {
        base[38 + 2 * i] = at_60_hz[i][0] / 8 - 31;
        base[39 + 2 * i] = at_60_hz[i][1] << 6;
    }
}

static bool line_rate_is_within(const EdidTiming *mode, uint32_t max_khz)
{
    return mode->clock_khz <= max_khz * (mode->h.active + blanking(&mode->h));
}

/* A monitor must not prefer a mode that is outside its own range. */
static bool has_range(const EdidMonitor *monitor)
{
    const EdidTiming *mode = &monitor->preferred;

    return monitor->kind == EDID_HDMI ||
           (monitor->variable_refresh &&
            mode->clock_khz <= RANGE_MAX_CLOCK_KHZ &&
            line_rate_is_within(mode, RANGE_MAX_LINE_KHZ));
}

/*
 * Returns how many other modes fit in the base block. Of its four descriptors,
 * the first mode, the name and any range each take one.
 */
static size_t others_in_base(const EdidMonitor *monitor)
{
    size_t room = 2 - has_range(monitor);

    return monitor->other_count < room ? monitor->other_count : room;
}

/*
 * Only the vertical rates are real limits. The line rate and the clock are
 * given the widest range that the descriptor can state.
 */
static void put_range(uint8_t *descriptor, const EdidMonitor *monitor)
{
    enum { MAX_REFRESH_PLUS_255 = 0x02, MAX_LINE_RATE_PLUS_255 = 0x08 };
    enum { LIMITS_ONLY = 1 };
    uint32_t max_hz = edid_max_refresh_hz(monitor);
    const uint8_t range[DESCRIPTOR_BYTES] = {
        0, 0, 0, RANGE_TAG,
        (max_hz > 255 ? MAX_REFRESH_PLUS_255 : 0) | MAX_LINE_RATE_PLUS_255,
        EDID_MIN_REFRESH_HZ, max_hz > 255 ? max_hz - 255 : max_hz,
        1, RANGE_MAX_LINE_KHZ - 255, RANGE_MAX_CLOCK_KHZ / RANGE_CLOCK_STEP_KHZ,
        LIMITS_ONLY, '\n', ' ', ' ', ' ', ' ', ' ', ' ',
    };

    memcpy(descriptor, range, sizeof(range));
}

/*
 * HDMI's version 1.3 must have this descriptor, but cannot count beyond 255. A
 * range that would exclude the preferred mode is left unstated, as zeros. The
 * variable refresh range is in the CTA-861 block, which has room for it.
 */
static void put_hdmi_range(uint8_t *descriptor, const EdidMonitor *monitor)
{
    uint32_t max_hz = edid_max_refresh_hz(monitor);
    bool has_rates = max_hz <= 255;
    bool has_line_rates = line_rate_is_within(&monitor->preferred, 255);
    const uint8_t range[DESCRIPTOR_BYTES] = {
        0, 0, 0, RANGE_TAG, 0,
        has_rates ? EDID_MIN_REFRESH_HZ : 0, has_rates ? max_hz : 0,
        has_line_rates ? 1 : 0, has_line_rates ? 255 : 0,
        TFBVC_TMDS_MAX_KHZ / RANGE_CLOCK_STEP_KHZ,
        0, '\n', ' ', ' ', ' ', ' ', ' ', ' ',
    };

    memcpy(descriptor, range, sizeof(range));
}

/* HDMI's standard requires version 1.3, whose input has no depth or type. */
static void put_input(uint8_t *base, const EdidMonitor *monitor, bool is_native)
{
    enum { SEPARATE_SYNCS = 0x08, DISPLAYPORT = 0x05, BITS_8 = 2, BITS_12 = 4 };
    enum { CONTINUOUS = 0x01, NATIVE = 0x02, SRGB = 0x04, RGB = 0x08 };
    enum { FEATURES = 24, DPMS_OFF = 0x20 };

    base[BASE_REVISION] = monitor->kind == EDID_HDMI ? 3 : 4;
    base[FEATURES] = DPMS_OFF | SRGB | (is_native ? NATIVE : 0) |
                     (has_range(monitor) ? CONTINUOUS : 0);
    switch (monitor->kind) {
    case EDID_ANALOGUE:
        base[BASE_INPUT] = SEPARATE_SYNCS;
        base[FEATURES] |= RGB;
        break;
    case EDID_HDMI:
        base[BASE_INPUT] = INPUT_DIGITAL;
        base[FEATURES] = DPMS_OFF | SRGB | NATIVE | RGB;
        break;
    default:
        base[BASE_INPUT] = INPUT_DIGITAL | DISPLAYPORT |
                           FIELD_PREP(INPUT_DEPTH,
                                      monitor->hdr ? BITS_12 : BITS_8);
    }
}

static void put_base(uint8_t *base, const EdidMonitor *monitor)
{
    static const uint8_t srgb_primaries[] = {
        0xee, 0x91, 0xa3, 0x54, 0x4c, 0x99, 0x26, 0x0f, 0x50, 0x54,
    };
    static const char name[] = "tfbvc\n       ";
    enum { NAME_TAG = 0xfc, DUMMY_TAG = 0x10 };
    uint8_t (*descriptors)[DESCRIPTOR_BYTES] = (void *)&base[BASE_DESCRIPTORS];
    const EdidTiming *screen = &monitor->preferred;
    /*
     * If only DisplayID can hold the preferred mode, the base block has this
     * one instead. The true preferred mode outranks it by size.
     */
    const EdidTiming stand_in = edid_timing(1024, 768, 60);
    const EdidTiming *first = fits_descriptor(screen) ? screen : &stand_in;
    size_t used = 0;

    memcpy(base, header, sizeof(header));
    base[8] = 0x49; /* "RHT", the maker of QEMU's own monitor */
    base[9] = 0x14;
    put_le(&base[10], PRODUCT_CODE, 2);
    put_le(&base[12], monitor->serial, 4);
    base[17] = YEAR - 1990;
    base[18] = 1;
    put_input(base, monitor, first == screen);
    base[21] = (millimetres(&screen->h) + 5) / 10;
    base[22] = (millimetres(&screen->v) + 5) / 10;
    base[23] = 220 - 100; /* gamma 2.2 */
    memcpy(&base[25], srgb_primaries, sizeof(srgb_primaries));
    put_listed_modes(base, monitor);

    put_detailed(descriptors[used++], first, screen);
    for (size_t i = 0; i < others_in_base(monitor); i++) {
        put_detailed(descriptors[used++], &monitor->others[i], screen);
    }
    if (monitor->kind == EDID_HDMI) {
        put_hdmi_range(descriptors[used++], monitor);
    } else if (has_range(monitor)) {
        put_range(descriptors[used++], monitor);
    }
    descriptors[used][3] = NAME_TAG;
    memcpy(&descriptors[used++][5], name, sizeof(name) - 1);
    while (used < BASE_DESCRIPTOR_COUNT) {
        descriptors[used++][3] = DUMMY_TAG;
    }
}

static uint8_t *put_displayid_axis(uint8_t *to, const EdidAxis *axis)
{
    to = put_le(to, axis->active - 1, 2);
    to = put_le(to, blanking(axis) - 1, 2);
    to = put_le(to, (axis->front_porch - 1) | axis->sync_positive << 15, 2);
    return put_le(to, axis->sync - 1, 2);
}

static uint8_t *put_displayid_timing(uint8_t *to, const EdidTiming *timing,
                                     bool preferred)
{
    const uint8_t any_aspect = 0x08;

    to = put_le(to, timing->clock_khz / CLOCK_STEP_KHZ - 1, 3);
    *to++ = preferred << 7 | any_aspect;
    to = put_displayid_axis(to, &timing->h);
    return put_displayid_axis(to, &timing->v);
}

static void put_displayid(uint8_t *block, const EdidMonitor *monitor,
                          const BlockModes *modes)
{
    enum { PRODUCT_TAG = 0x00, TYPE_I_TAG = 0x03 };
    enum { VERSION = 0x13, TEST_EQUIPMENT = 1, PRODUCT_BYTES = 12 };
    uint8_t *to = block, *timings;

    *to++ = DISPLAYID_TAG;
    *to++ = VERSION;
    *to++ = EDID_BLOCK_BYTES - 7;
    to = put_le(to, TEST_EQUIPMENT, 2);

    to = put_le(to, PRODUCT_TAG, 2);
    *to++ = PRODUCT_BYTES;
    to = put_le(to, 'R' | 'H' << 8 | 'T' << 16, 3);
    to = put_le(to, PRODUCT_CODE, 2);
    to = put_le(to, monitor->serial, 4);
    to = put_le(to, (YEAR - 2000) << 8, 3);

    timings = put_le(to, TYPE_I_TAG, 3);
    to = put_displayid_timing(timings, &monitor->preferred, true);
    for (size_t i = 0; i < modes->count; i++) {
        to = put_displayid_timing(to, modes->timings[i], false);
    }
    timings[-1] = to - timings;
    put_checksum(block + 1, EDID_BLOCK_BYTES - 2);
}

/* Writes as many of @modes as the block has room for, starting at @first. */
static void put_vtb(uint8_t *block, const EdidMonitor *monitor,
                    const BlockModes *modes, size_t first)
{
    enum { VTB_TAG = 0x10, VERSION = 1, FIRST_DESCRIPTOR = 5 };
    size_t count = 0;

    for (; count < VTB_ROOM && first + count < modes->count; count++) {
        put_detailed(block + FIRST_DESCRIPTOR + DESCRIPTOR_BYTES * count,
                     modes->timings[first + count], &monitor->preferred);
    }
    put_le(block, count << 16 | VERSION << 8 | VTB_TAG, 3);
}

/* Version 1.3 wants a list of the extension blocks, if there are several. */
static void insert_block_map(uint8_t *edid, size_t extensions)
{
    enum { BLOCK_MAP_TAG = 0xf0 };
    uint8_t *map = edid + EDID_BLOCK_BYTES;

    memmove(map + EDID_BLOCK_BYTES, map, extensions * EDID_BLOCK_BYTES);
    memset(map, 0, EDID_BLOCK_BYTES);
    map[0] = BLOCK_MAP_TAG;
    for (size_t i = 1; i <= extensions; i++) {
        map[i] = map[i * EDID_BLOCK_BYTES];
    }
}

static size_t put_blocks(uint8_t *edid, const EdidMonitor *monitor)
{
    BlockModes displayid = {}, vtb = {};
    size_t blocks = 1;

    for (size_t i = others_in_base(monitor); i < monitor->other_count; i++) {
        /*
         * Linux ignores DisplayID's interlace flag, so such modes go in a VTB.
         */
        BlockModes *modes = monitor->others[i].interlaced ||
                            displayid.count == DISPLAYID_ROOM ? &vtb
                                                              : &displayid;

        modes->timings[modes->count++] = &monitor->others[i];
    }

    memset(edid, 0, EDID_BUILT_MAX_BYTES);
    put_base(edid, monitor);
    if (monitor->kind == EDID_HDMI || monitor->hdr) {
        edid_put_cta(edid + EDID_BLOCK_BYTES * blocks++, monitor,
                     fits_descriptor(&monitor->preferred));
    }
    if (displayid.count || !fits_descriptor(&monitor->preferred)) {
        put_displayid(edid + EDID_BLOCK_BYTES * blocks++, monitor, &displayid);
    }
    for (size_t first = 0; first < vtb.count; first += VTB_ROOM) {
        put_vtb(edid + EDID_BLOCK_BYTES * blocks++, monitor, &vtb, first);
    }
    if (monitor->kind == EDID_HDMI && blocks > 2) {
        insert_block_map(edid, blocks++ - 1);
    }
    edid[BASE_EXTENSION_COUNT] = blocks - 1;
    for (size_t i = 0; i < blocks; i++) {
        put_checksum(edid + EDID_BLOCK_BYTES * i, EDID_BLOCK_BYTES);
    }
    return blocks * EDID_BLOCK_BYTES;
}

size_t edid_build(uint8_t *edid, const EdidMonitor *monitor)
{
    EdidTiming others[EDID_MAX_OTHERS];
    EdidMonitor listed = *monitor;

    /*
     * DisplayPort's monitor leaves out the interlaced modes. HDMI's has
     * CTA-861's modes instead of these, and a panel has none.
     */
    assert(monitor->other_count <= EDID_MAX_OTHERS);
    listed.others = others;
    listed.other_count = 0;
    for (size_t i = 0; i < monitor->other_count; i++) {
        if (monitor->kind == EDID_ANALOGUE ||
            (monitor->kind == EDID_DISPLAYPORT &&
             !monitor->others[i].interlaced)) {
            others[listed.other_count++] = monitor->others[i];
        }
    }
    return put_blocks(edid, &listed);
}
