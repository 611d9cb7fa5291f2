/*
 * What is done to each pixel of a row, plainly and with vector instructions
 *
 * Pixels are 0x??RRGGBB. Blending and scaling are pixman's job.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_PIXELS_H
#define TFBVC_PIXELS_H

#include "../chips/common/board.h"

/* In 16.16 */
typedef struct YuvMatrix {
    int black, luma, red_v, green_u, green_v, blue_u;
} YuvMatrix;

typedef struct PixelOps {
    /* Short components move to the top of their bytes, with zeros below. */
    void (*from_rgb16)(uint32_t *pixels, const uint8_t *data, size_t count,
                       unsigned green_bits, bool big_endian);
    /* These two take an even @count: a pair of pixels shares its chroma. */
    void (*from_nv12)(uint32_t *pixels, const uint8_t *luma,
                      const uint8_t *chroma, size_t count, const YuvMatrix *m);
    void (*from_yuyv)(uint32_t *pixels, const uint8_t *data, size_t count,
                      const YuvMatrix *m);
    /* Each component picks its own from the entry that it points at. */
    void (*apply_tables)(uint32_t *pixels, size_t count,
                         const uint32_t table[256]);
    /* Blue, green, red and @top_byte */
    void (*to_bytes)(uint8_t *data, const uint32_t *pixels, size_t count,
                     uint8_t top_byte);
    /* zlib's crc32() of those bytes, with 0 on top */
    uint32_t (*crc32)(uint32_t crc, const uint32_t *pixels, size_t count);
} PixelOps;

extern const PixelOps pixels_plain;

/* The fastest that this host can run. All give the same results. */
const PixelOps *pixel_ops(void);

/* Plain on every host: AVX2's gather is slower. */
void pixels_from_indices(uint32_t *pixels, const uint8_t *data, size_t count,
                         const uint32_t table[256]);

#endif
