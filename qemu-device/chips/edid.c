/*
 * The EDID of the monitor on a head: E-EDID 1.4, with DisplayID 1.3 extensions
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "edid.h"

#define DESCRIPTOR_BYTES        18
#define EXTENSION_COUNT         126
#define DISPLAYID_TIMING_BYTES  20
#define DISPLAYID_TIMINGS       5
#define CLOCK_STEP_KHZ          10
/* EDID parsers take anything slower for a corrupt descriptor. */
#define MIN_CLOCK_KHZ           10000
#define COUNT(array)            (sizeof(array) / sizeof((array)[0]))

static const uint8_t header[] = { 0, 255, 255, 255, 255, 255, 255, 0 };

/* What the base block's short codes cannot name: width, height, rate. */
static const uint16_t extended_modes[][3] = {
    { 1366, 768, 60 },
    { 1920, 1080, 30 },
    { 1920, 1080, 144 },
    { 2560, 1440, 60 },
    { 3840, 2160, 60 },
};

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
    /* CVT's reduced blanking: 160 dots, and 460 us but at least 14 lines. */
    uint32_t blank_ppm = 460 * refresh_hz;
    uint32_t blank_lines = height * blank_ppm / (1000000 - blank_ppm) + 1;
    EdidTiming timing = {
        .h = { width, 48, 32, 80, true },
        .v = { height, 3, 5, blank_lines > 14 ? blank_lines - 8 : 6, false },
    };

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

/* Two 12-bit values: their low bytes, then their high nibbles in one byte. */
static uint8_t *put_pair(uint8_t *to, uint32_t first, uint32_t second)
{
    *to++ = first;
    *to++ = second;
    *to++ = first >> 8 << 4 | second >> 8;
    return to;
}

static uint8_t sum(const uint8_t *data, size_t bytes)
{
    uint8_t total = 0;

    while (bytes--) {
        total += *data++;
    }
    return total;
}

static void put_checksum(uint8_t *data, size_t bytes)
{
    data[bytes - 1] = -sum(data, bytes - 1);
}

/* The screen has 96 dots an inch in its preferred mode. */
static uint32_t millimetres(const EdidAxis *axis)
{
    return axis->active * 254 / 960;
}

static bool fits_descriptor(const EdidTiming *timing)
{
    return timing->clock_khz / CLOCK_STEP_KHZ <= UINT16_MAX &&
           timing->h.active < 4096 && timing->v.active < 4096;
}

static void put_detailed(uint8_t *to, const EdidTiming *timing,
                         const EdidTiming *screen)
{
    const EdidAxis *h = &timing->h, *v = &timing->v;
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
    *to = separate_syncs | v->sync_positive << 2 | h->sync_positive << 1;
}

static void put_listed_modes(uint8_t *base)
{
    enum { WIDE_16_10, NARROW_4_3, NARROW_5_4, WIDE_16_9 };
    static const uint16_t at_60_hz[8][2] = {
        { 1280, WIDE_16_9 }, { 1280, WIDE_16_10 }, { 1280, NARROW_5_4 },
        { 1440, WIDE_16_10 }, { 1600, WIDE_16_9 }, { 1680, WIDE_16_10 },
        { 1920, WIDE_16_9 }, { 1920, WIDE_16_10 },
    };

    base[35] = 0x21; /* 640x480 and 800x600 at 60 Hz */
    base[36] = 0x08; /* 1024x768 at 60 Hz */
    for (size_t i = 0; i < COUNT(at_60_hz); i++) {
        base[38 + 2 * i] = at_60_hz[i][0] / 8 - 31;
        base[39 + 2 * i] = at_60_hz[i][1] << 6;
    }
}

static void put_base(uint8_t *base, const EdidTiming *first,
                     const EdidTiming *screen, uint32_t serial)
{
    static const uint8_t srgb_primaries[] = {
        0xee, 0x91, 0xa3, 0x54, 0x4c, 0x99, 0x26, 0x0f, 0x50, 0x54,
    };
    static const char name[] = "tfbvc\n       ";
    enum { NAME_TAG = 0xfc, DUMMY_TAG = 0x10 };
    uint8_t (*descriptors)[DESCRIPTOR_BYTES] = (void *)&base[54];

    memcpy(base, header, sizeof(header));
    base[8] = 0x49; /* "RHT", the maker of QEMU's own monitor */
    base[9] = 0x14;
    put_le(&base[10], 0x10f0, 2);
    put_le(&base[12], serial, 4);
    base[17] = 2025 - 1990;
    base[18] = 1;
    base[19] = 4;
    base[20] = 0x08; /* analogue, separate syncs */
    base[21] = (millimetres(&screen->h) + 5) / 10;
    base[22] = (millimetres(&screen->v) + 5) / 10;
    base[23] = 220 - 100; /* gamma 2.2 */
    base[24] = 0x2c | (first == screen) << 1; /* DPMS, sRGB; first is native */
    memcpy(&base[25], srgb_primaries, sizeof(srgb_primaries));
    put_listed_modes(base);

    put_detailed(descriptors[0], first, screen);
    descriptors[1][3] = NAME_TAG;
    memcpy(&descriptors[1][5], name, sizeof(name) - 1);
    descriptors[2][3] = DUMMY_TAG;
    descriptors[3][3] = DUMMY_TAG;
}

static uint8_t *put_displayid_axis(uint8_t *to, const EdidAxis *axis)
{
    to = put_le(to, axis->active - 1, 2);
    to = put_le(to, blanking(axis) - 1, 2);
    to = put_le(to, (axis->front_porch - 1) | axis->sync_positive << 15, 2);
    return put_le(to, axis->sync - 1, 2);
}

static void put_displayid(uint8_t *block, const EdidTiming *timings,
                          size_t count, const EdidTiming *preferred)
{
    enum { EXTENSION_TAG = 0x70, TYPE_I_TAG = 0x03, ANY_ASPECT = 0x08 };
    uint8_t *to = &block[8];

    block[0] = EXTENSION_TAG;
    block[1] = 0x13;
    block[2] = EDID_BLOCK_BYTES - 7;
    block[5] = TYPE_I_TAG;
    block[7] = count * DISPLAYID_TIMING_BYTES;
    for (const EdidTiming *timing = timings; count--; timing++) {
        to = put_le(to, timing->clock_khz / CLOCK_STEP_KHZ - 1, 3);
        *to++ = (timing == preferred) << 7 | ANY_ASPECT;
        to = put_displayid_axis(to, &timing->h);
        to = put_displayid_axis(to, &timing->v);
    }
    put_checksum(block + 1, EDID_BLOCK_BYTES - 2);
}

size_t edid_build(uint8_t *edid, const EdidTiming *preferred, uint32_t serial)
{
    /* A preferred mode that needs DisplayID outranks this one by its size. */
    const EdidTiming stand_in = edid_timing(1024, 768, 60);
    bool in_base = fits_descriptor(preferred);
    EdidTiming extended[1 + COUNT(extended_modes)] = { *preferred };
    size_t count = !in_base, blocks = 1;

    for (size_t i = 0; i < COUNT(extended_modes); i++) {
        const uint16_t *mode = extended_modes[i];

        if (mode[0] != preferred->h.active || mode[1] != preferred->v.active ||
            mode[2] != edid_refresh_hz(preferred)) {
            extended[count++] = edid_timing(mode[0], mode[1], mode[2]);
        }
    }

    memset(edid, 0, EDID_BUILT_MAX_BYTES);
    put_base(edid, in_base ? preferred : &stand_in, preferred, serial);
    for (size_t i = 0; i < count; i += DISPLAYID_TIMINGS) {
        size_t left = count - i;

        put_displayid(edid + blocks++ * EDID_BLOCK_BYTES, &extended[i],
                      left < DISPLAYID_TIMINGS ? left : DISPLAYID_TIMINGS,
                      in_base ? NULL : &extended[0]);
    }
    edid[EXTENSION_COUNT] = blocks - 1;
    for (size_t i = 0; i < blocks; i++) {
        put_checksum(edid + i * EDID_BLOCK_BYTES, EDID_BLOCK_BYTES);
    }
    return blocks * EDID_BLOCK_BYTES;
}

const char *edid_fault(const uint8_t *edid, size_t bytes)
{
    if (bytes < sizeof(header) || memcmp(edid, header, sizeof(header))) {
        return "it does not begin with the bytes 00 ff ff ff ff ff ff 00";
    }
    if (bytes % EDID_BLOCK_BYTES) {
        return "its length is not a multiple of 128 bytes";
    }
    if (bytes / EDID_BLOCK_BYTES <= edid[EXTENSION_COUNT]) {
        return "it lacks extension blocks that it announces";
    }
    for (size_t at = 0; at < bytes; at += EDID_BLOCK_BYTES) {
        if (sum(edid + at, EDID_BLOCK_BYTES)) {
            return "a block's checksum is wrong";
        }
    }
    return NULL;
}
