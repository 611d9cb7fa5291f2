/*
 * The conversions that the chips and the carrier apply to a row of pixels
 *
 * A pixel is a uint32_t of 0x??RRGGBB, whose top byte means nothing. Blending
 * and scaling are not here, since the mixer leaves them to pixman.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_PIXELS_H
#define TFBVC_PIXELS_H

#include "../chips/common/board.h"

/*
 * @black is the luma of black. The other members are factors in 16.16 fixed
 * point: red = luma * (Y - black) + red_v * (V - 128), and so on.
 */
typedef struct YuvMatrix {
    int black, luma, red_v, green_u, green_v, blue_u;
} YuvMatrix;

/* Each TFBVC_ENCODING_* has two weights in luma: red's, and blue's. */
extern const double yuv_luma_weights[][2];

YuvMatrix yuv_matrix(unsigned encoding, bool full_range);

static inline uint32_t pixel_from_yuv(const YuvMatrix *m, int y, int u, int v)
{
    int grey = (y - m->black) * m->luma + (1 << 15);

    u -= 128;
    v -= 128;
    return board_rgb(
        board_clamp((grey + m->red_v * v) >> 16),
        board_clamp((grey - m->green_u * u - m->green_v * v) >> 16),
        board_clamp((grey + m->blue_u * u) >> 16));
}

typedef struct PixelOps {
    /* Each component moves to the top of its byte, with zeros below it. */
    void (*from_rgb16)(uint32_t *pixels, const uint8_t *data, size_t count,
                       unsigned green_bits, bool big_endian);
    /* These two take an even @count: a pair of pixels shares its chroma. */
    void (*from_nv12)(uint32_t *pixels, const uint8_t *luma,
                      const uint8_t *chroma, size_t count, const YuvMatrix *m);
    void (*from_yuyv)(uint32_t *pixels, const uint8_t *data, size_t count,
                      const YuvMatrix *m);
    /* Red becomes the red of @table[red], and likewise green and blue. */
    void (*apply_tables)(uint32_t *pixels, size_t count,
                         const uint32_t table[256]);
    /* Writes four bytes for each pixel: blue, green, red and @top_byte. */
    void (*to_bytes)(uint8_t *data, const uint32_t *pixels, size_t count,
                     uint8_t top_byte);
    /* Gives zlib's crc32() of what to_bytes() writes with a @top_byte of 0. */
    uint32_t (*crc32)(uint32_t crc, const uint32_t *pixels, size_t count);
} PixelOps;

extern const PixelOps pixels_portable;
/*
 * This set needs AVX2 and PCLMULQDQ. On a host other than x86-64, meson.build
 * leaves it out and defines TFBVC_PORTABLE_PIXELS.
 */
extern const PixelOps pixels_avx2;

/* Returns the fastest set that this host can run. All give the same results. */
static inline const PixelOps *pixel_ops(void)
{
#ifndef TFBVC_PORTABLE_PIXELS
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("pclmul")) {
        return &pixels_avx2;
    }
#endif
    return &pixels_portable;
}

/* This lookup has no vector version, since AVX2's gather is slower. */
void pixels_from_indices(uint32_t *pixels, const uint8_t *data, size_t count,
                         const uint32_t table[256]);

#endif
