/*
 * The deep path's arithmetic with AVX2, eight levels at a time
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <immintrin.h>

#include "deep.h"

#define LANES 8
#define LANES_FN __attribute__((target("avx2")))

typedef float Floats __attribute__((vector_size(LANES * sizeof(float))));

/* Loading whole nodes and transposing them is quicker than AVX2's gather. */
static LANES_FN inline void look_up(Floats numbers[3], const DeepNode *nodes,
                                    Floats index)
{
    int32_t at[LANES];
    __m256 pairs[4], low[2], high[2];

    _mm256_storeu_si256((__m256i *)at, _mm256_castps_si256(index));
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        pairs[i] = _mm256_loadu2_m128(nodes[at[i + 4]].numbers,
                                      nodes[at[i]].numbers);
    }
    for (int i = 0; i < 2; i++) {
        low[i] = _mm256_unpacklo_ps(pairs[2 * i], pairs[2 * i + 1]);
        high[i] = _mm256_unpackhi_ps(pairs[2 * i], pairs[2 * i + 1]);
    }
    numbers[0] = _mm256_shuffle_ps(low[0], low[1], _MM_SHUFFLE(1, 0, 1, 0));
    numbers[1] = _mm256_shuffle_ps(low[0], low[1], _MM_SHUFFLE(3, 2, 3, 2));
    numbers[2] = _mm256_shuffle_ps(high[0], high[1], _MM_SHUFFLE(1, 0, 1, 0));
}

/*
 * The caller's SSE code is several times slower while the registers' upper
 * halves are in use. GCC clears them by itself only at -O2 and above.
 */
static LANES_FN inline void leave_lanes(void)
{
    _mm256_zeroupper();
}

#include "deep-lanes.h"

const DeepOps deep_avx2 = DEEP_OPS;
