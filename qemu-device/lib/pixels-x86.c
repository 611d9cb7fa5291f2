/*
 * The pixel operations with x86's vector instructions
 *
 * Libraries cannot do this work: pixman has no gamma tables, rounds 16-bit
 * pixels another way and knows only one YUV matrix, and Debian's zlib has no
 * vector CRC. Each function leaves the end of its row, which is too short to
 * fill a vector, to the portable function. It first clears the registers' upper
 * halves, for the reason that leave_lanes() gives in deep-x86.c.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <immintrin.h>
#include <zlib.h>

#include "pixels.h"

#define AVX2 __attribute__((target("avx2,pclmul")))
#define VBMI __attribute__((target("avx512bw,avx512vbmi")))
#define VPCLMUL __attribute__((target("avx512f,vpclmulqdq")))
#define LANES 8

/* Eight 32-bit numbers, at any alignment, on which C's operators work. */
typedef int32_t Lanes __attribute__((vector_size(32), aligned(1), may_alias));

static AVX2 __m128i load_8(const void *data)
{
    return _mm_loadl_epi64(data);
}

static AVX2 __m128i load_16(const void *data)
{
    return _mm_loadu_si128(data);
}

static AVX2 Lanes widen(__m128i bytes)
{
    return (Lanes)_mm256_cvtepu8_epi32(bytes);
}

static AVX2 void from_rgb16(uint32_t *pixels, const uint8_t *data, size_t count,
                            unsigned green_bits, bool big_endian)
{
    for (; count >= LANES; count -= LANES, pixels += LANES, data += 2 * LANES) {
        Lanes p = (Lanes)_mm256_cvtepu16_epi32(load_16(data));

        if (big_endian) {
            p = p << 8 | p >> 8;
        }
        *(Lanes *)pixels = (p << (14 - green_bits) & 0xf80000) |
                           (p >> 5 << (16 - green_bits) & 0xff00) |
                           (p << 3 & 0xf8);
    }
    _mm256_zeroupper();
    pixels_portable.from_rgb16(pixels, data, count, green_bits, big_endian);
}

static AVX2 Lanes to_level(Lanes fixed)
{
    __m256i level = _mm256_max_epi32((__m256i)(fixed >> 16),
                                     _mm256_setzero_si256());

    return (Lanes)_mm256_min_epi32(level, _mm256_set1_epi32(UINT8_MAX));
}

/* @uv has a U and a V for each pair of lanes. */
static AVX2 Lanes from_yuv(YuvMatrix m, Lanes y, Lanes uv)
{
    Lanes u = (Lanes)_mm256_shuffle_epi32((__m256i)uv, 0xa0) - 128;
    Lanes v = (Lanes)_mm256_shuffle_epi32((__m256i)uv, 0xf5) - 128;
    Lanes grey = (y - m.black) * m.luma + (1 << 15);

    return to_level(grey + m.red_v * v) << 16 |
           to_level(grey - m.green_u * u - m.green_v * v) << 8 |
           to_level(grey + m.blue_u * u);
}

static AVX2 void from_nv12(uint32_t *pixels, const uint8_t *luma,
                           const uint8_t *chroma, size_t count,
                           const YuvMatrix *m)
{
    YuvMatrix matrix = *m;
    size_t i;

    for (i = 0; i + LANES <= count; i += LANES) {
        *(Lanes *)&pixels[i] = from_yuv(matrix, widen(load_8(luma + i)),
                                        widen(load_8(chroma + i)));
    }
    _mm256_zeroupper();
    pixels_portable.from_nv12(pixels + i, luma + i, chroma + i, count - i, m);
}

static AVX2 void from_yuyv(uint32_t *pixels, const uint8_t *data, size_t count,
                           const YuvMatrix *m)
{
    YuvMatrix matrix = *m;

    for (; count >= LANES; count -= LANES, pixels += LANES, data += 2 * LANES) {
        Lanes p = (Lanes)_mm256_cvtepu16_epi32(load_16(data));

        *(Lanes *)pixels = from_yuv(matrix, p & 0xff, p >> 8);
    }
    _mm256_zeroupper();
    pixels_portable.from_yuyv(pixels, data, count, m);
}

/*
 * One colour's 256 levels fit in four registers, so two byte shuffles look up
 * 16 pixels at once. Returns the number of pixels that have been done.
 */
static VBMI size_t shuffle_tables(uint32_t *pixels, size_t count,
                                  const uint32_t table[256])
{
    __m512i levels[3][4];
    size_t done;

    for (int c = 0; c < 3; c++) {
        for (int i = 0; i < 256; i += 16) {
            __m512i entries = _mm512_loadu_si512(table + i);

            ((__m128i *)levels[c])[i / 16] =
                _mm512_cvtepi32_epi8(_mm512_srli_epi32(entries, 8 * c));
        }
    }
    for (done = 0; done + 16 <= count; done += 16) {
        __m512i p = _mm512_loadu_si512(pixels + done);
        __m512i result = _mm512_setzero_si512();
        __mmask64 upper = _mm512_movepi8_mask(p);

#pragma GCC unroll 3
        for (int c = 0; c < 3; c++) {
            __mmask64 ours = UINT64_C(0x1111111111111111) << c;

            result |= _mm512_maskz_permutex2var_epi8(ours & ~upper,
                          levels[c][0], p, levels[c][1]) |
                      _mm512_maskz_permutex2var_epi8(ours & upper,
                          levels[c][2], p, levels[c][3]);
        }
        _mm512_storeu_si512(pixels + done, result);
    }
    _mm256_zeroupper();
    return done;
}

/* There is no AVX2 version, as three gathers are slower than portable C. */
static void apply_tables(uint32_t *pixels, size_t count,
                         const uint32_t table[256])
{
    size_t done = __builtin_cpu_supports("avx512vbmi") ?
                  shuffle_tables(pixels, count, table) : 0;

    pixels_portable.apply_tables(pixels + done, count - done, table);
}

static AVX2 void to_bytes(uint8_t *data, const uint32_t *pixels, size_t count,
                          uint8_t top_byte)
{
    int32_t top = (uint32_t)top_byte << 24;

    for (; count >= LANES; count -= LANES, pixels += LANES, data += 4 * LANES) {
        *(Lanes *)data = (*(const Lanes *)pixels & 0xffffff) | top;
    }
    _mm256_zeroupper();
    pixels_portable.to_bytes(data, pixels, count, top_byte);
}

static AVX2 __m128i four_colours(const uint32_t *pixels)
{
    return load_16(pixels) & _mm_set1_epi32(0xffffff);
}

/*
 * A CRC is the remainder of a polynomial division. Multiplying 64 bytes by a
 * constant and adding them to the next 64 ("folding") keeps that remainder.
 * Folding the whole buffer leaves only 64 bytes for zlib.
 */
static AVX2 uint32_t fold(uint32_t crc, const uint32_t *pixels, size_t count)
{
    enum { PARTS = 4, STEP = 4 * PARTS };
    /* x^(512 - 32) and x^(512 + 32), modulo the polynomial and reflected */
    const __m128i ahead = _mm_set_epi64x(0x1c6e41596, 0x154442bd4);
    __m128i folded[PARTS];

    if (count < STEP) {
        return pixels_portable.crc32(crc, pixels, count);
    }
    for (int i = 0; i < PARTS; i++) {
        folded[i] = four_colours(pixels + 4 * i);
    }
    folded[0] ^= _mm_cvtsi32_si128(~crc);

    while (pixels += STEP, (count -= STEP) >= STEP) {
#pragma GCC unroll 4
        for (int i = 0; i < PARTS; i++) {
            folded[i] = _mm_clmulepi64_si128(folded[i], ahead, 0x00) ^
                        _mm_clmulepi64_si128(folded[i], ahead, 0x11) ^
                        four_colours(pixels + 4 * i);
        }
    }
    crc = crc32(UINT32_MAX, (const uint8_t *)folded, sizeof(folded));
    return pixels_portable.crc32(crc, pixels, count);
}

static VPCLMUL __m512i sixteen_colours(const uint32_t *pixels)
{
    return _mm512_loadu_si512(pixels) & _mm512_set1_epi32(0xffffff);
}

/* This is fold() with AVX-512, for 256 bytes at a time. */
static VPCLMUL uint32_t fold_wide(uint32_t crc, const uint32_t *pixels,
                                  size_t count)
{
    enum { PARTS = 4, STEP = 16 * PARTS };
    /* x^(2048 - 32) and x^(2048 + 32), modulo the polynomial and reflected */
    const __m512i ahead =
        _mm512_broadcast_i32x4(_mm_set_epi64x(0x1322d1430, 0x11542778a));
    __m512i folded[PARTS];

    if (count < STEP) {
        return fold(crc, pixels, count);
    }
    for (int i = 0; i < PARTS; i++) {
        folded[i] = sixteen_colours(pixels + 16 * i);
    }
    folded[0] ^= _mm512_zextsi128_si512(_mm_cvtsi32_si128(~crc));

    while (pixels += STEP, (count -= STEP) >= STEP) {
#pragma GCC unroll 4
        for (int i = 0; i < PARTS; i++) {
            folded[i] = _mm512_clmulepi64_epi128(folded[i], ahead, 0x00) ^
                        _mm512_clmulepi64_epi128(folded[i], ahead, 0x11) ^
                        sixteen_colours(pixels + 16 * i);
        }
    }
    _mm256_zeroupper();
    crc = crc32(UINT32_MAX, (const uint8_t *)folded, sizeof(folded));
    return fold(crc, pixels, count);
}

static uint32_t checksum(uint32_t crc, const uint32_t *pixels, size_t count)
{
    return __builtin_cpu_supports("avx512f") &&
           __builtin_cpu_supports("vpclmulqdq") ?
           fold_wide(crc, pixels, count) : fold(crc, pixels, count);
}

const PixelOps pixels_avx2 = {
    .from_rgb16 = from_rgb16,
    .from_nv12 = from_nv12,
    .from_yuyv = from_yuyv,
    .apply_tables = apply_tables,
    .to_bytes = to_bytes,
    .crc32 = checksum,
};
