/*
 * The arithmetic of the mixer's deep path, on rows of floating-point levels
 *
 * A level is one component of one pixel, from 0 for black to 1 for white. A
 * row keeps each component in an array of its own, which suits vectors.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_DEEP_H
#define TFBVC_DEEP_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Fused multiply-adds round differently, and would make CRCs vary by host. */
#ifdef FP_FAST_FMAF
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunknown-pragmas"
#pragma STDC FP_CONTRACT OFF
#pragma GCC optimize("fp-contract=off")
#pragma GCC diagnostic pop
#endif

enum { DEEP_RED, DEEP_GREEN, DEEP_BLUE, DEEP_ALPHA, DEEP_COMPONENTS };
#define DEEP_COLOURS DEEP_ALPHA

typedef struct DeepRow {
    float *levels[DEEP_COMPONENTS];
} DeepRow;

/* One entry of a lookup table. Its fourth number only fills a vector. */
typedef struct DeepNode {
    float numbers[4];
} DeepNode;

/*
 * A curve is a parabola for each of many short segments. Each octave has the
 * same number of segments, so that dark levels are as exact as bright ones.
 */
#define DEEP_CURVE_FIRST_OCTAVE (-40)
#define DEEP_CURVE_OCTAVES      47
#define DEEP_CURVE_OCTAVE_BITS  7

typedef struct DeepCurve {
    /* Levels are first clamped to between 0 and this, which is below 128. */
    float max_input;
    /* Node 0 is the constant for levels below the first octave. */
    DeepNode nodes[1 + (DEEP_CURVE_OCTAVES << DEEP_CURVE_OCTAVE_BITS)];
} DeepCurve;

/* unpack() may read this many bytes past the last field. */
#define DEEP_UNPACK_SLACK 4

/* Wherever a level is clamped, one that is not a number becomes 0. */
typedef struct DeepOps {
    /*
     * Reads a field of @bits, at most 16, from each @step bytes. The field
     * begins at bit @shift of a little-endian word, and may be a half float.
     */
    void (*unpack)(float *levels, size_t count, const uint8_t *data,
                   size_t step, unsigned shift, unsigned bits, bool is_half);
    /* Clamps, and ors the nearest code of @bits into @words, at bit @shift. */
    void (*pack)(uint32_t *words, const float *levels, size_t count,
                 unsigned shift, unsigned bits);
    void (*clamp)(float *levels, size_t count);
    void (*multiply)(float *levels, size_t count, const float *by);
    /* A level whose divisor is not above 0 is left as it is. */
    void (*divide)(float *levels, size_t count, const float *by);
    void (*mix)(float *levels, size_t count, const float *from, const float *to,
                float part);
    /* Blends premultiplied levels over @below. NULL for @alphas is opaque. */
    void (*over)(float *below, size_t count, const float *above,
                 const float *alphas, float opacity);
    void (*curve)(float *levels, size_t count, const DeepCurve *curve);
    /* These two clamp, and interpolate between @size >= 2 nodes on an axis. */
    void (*table)(const DeepRow *row, size_t count, const DeepNode *nodes,
                  int size);
    void (*cube)(const DeepRow *row, size_t count, const DeepNode *nodes,
                 int size);
    /* The fourth number of each row is an offset. */
    void (*matrix)(const DeepRow *row, size_t count, const DeepNode rows[3]);
} DeepOps;

extern const DeepOps deep_portable;
extern const DeepOps deep_avx2;

/* Returns the fastest set that this host can run. Both give the same bits. */
static inline const DeepOps *deep_ops(void)
{
#ifndef TFBVC_PORTABLE_PIXELS
    if (__builtin_cpu_supports("avx2")) {
        return &deep_avx2;
    }
#endif
    return &deep_portable;
}

/* Returns the row whose components lie one after the other from @levels. */
static inline DeepRow deep_row(float *levels, size_t width, int components)
{
    DeepRow row = {};

    for (int i = 0; i < components; i++) {
        row.levels[i] = levels + i * width;
    }
    return row;
}

#endif
