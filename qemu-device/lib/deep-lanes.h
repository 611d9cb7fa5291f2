/*
 * The functions of DeepOps, written once for vectors of any length
 *
 * deep.c includes this file for a vector of one lane, and deep-x86.c for one
 * of eight. Each first defines LANES, LANES_FN for the functions' attributes,
 * the type Floats with its look_up(), and leave_lanes(), which every operation
 * calls before it returns.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

typedef int32_t Ints __attribute__((vector_size(sizeof(Floats))));
typedef uint32_t Words __attribute__((vector_size(sizeof(Floats))));

#define FLOAT_FRACTION_BITS 23
#define FLOAT_EXPONENT_BIAS 127

/* The last vector of a row is partly filled, with @left lanes. */
static LANES_FN inline Floats load(const void *from, size_t left)
{
    Floats lanes = {};

    if (__builtin_expect(left >= LANES, true)) {
        memcpy(&lanes, from, sizeof(lanes));
    } else {
        Floats part = {};

        memcpy(&part, from, left * sizeof(float));
        lanes = part;
    }
    return lanes;
}

static LANES_FN inline void store(void *to, size_t left, Floats lanes)
{
    if (__builtin_expect(left >= LANES, true)) {
        memcpy(to, &lanes, sizeof(lanes));
    } else {
        Floats part = lanes;

        memcpy(to, &part, left * sizeof(float));
    }
}

static LANES_FN inline Floats all(float value)
{
    return (Floats) {} + value;
}

static LANES_FN inline Floats choose(Ints mask, Floats if_set, Floats otherwise)
{
    return (Floats)((mask & (Ints)if_set) | (~mask & (Ints)otherwise));
}

static LANES_FN inline Floats least(Floats a, Floats b)
{
    return choose(a < b, a, b);
}

/* If @a is not a number, the result is @b. */
static LANES_FN inline Floats most(Floats a, Floats b)
{
    return choose(a > b, a, b);
}

static LANES_FN inline Floats clamped(Floats levels, float max)
{
    return least(most(levels, all(0)), all(max));
}

static LANES_FN inline Words load_words(const uint8_t *data, size_t left,
                                        size_t step)
{
    Words words = {};

    if (step == sizeof(uint32_t) &&
        __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
        return (Words)load(data, left);
    }
    for (size_t lane = 0; lane < LANES && lane < left; lane++, data += step) {
        words[lane] = data[0] | data[1] << 8 | data[2] << 16 |
                      (uint32_t)data[3] << 24;
    }
    return words;
}

/* The factor corrects the exponent's bias. Infinity becomes 65,536. */
static LANES_FN inline Floats from_half(Words half)
{
    return (Floats)((half & 0x8000) << 16 | (half & 0x7fff) << 13) * 0x1p112f;
}

static LANES_FN void unpack(float *levels, size_t count, const uint8_t *data,
                            size_t step, unsigned shift, unsigned bits,
                            bool is_half)
{
    uint32_t max = (1 << bits) - 1;

    for (size_t i = 0; i < count; i += LANES) {
        Words words = load_words(data + i * step, count - i, step);
        Words code = words >> shift & max;

        store(levels + i, count - i, is_half ? from_half(code) :
              __builtin_convertvector((Ints)code, Floats) / (float)max);
    }
    leave_lanes();
}

static LANES_FN void pack(uint32_t *words, const float *levels, size_t count,
                          unsigned shift, unsigned bits)
{
    float max = (1 << bits) - 1;

    for (size_t i = 0; i < count; i += LANES) {
        Floats scaled = clamped(load(levels + i, count - i), 1) * max;
        Words code = (Words)__builtin_convertvector(scaled + 0.5f, Ints);

        store(words + i, count - i,
              (Floats)((Words)load(words + i, count - i) | code << shift));
    }
    leave_lanes();
}

static LANES_FN void clamp(float *levels, size_t count)
{
    for (size_t i = 0; i < count; i += LANES) {
        store(levels + i, count - i, clamped(load(levels + i, count - i), 1));
    }
    leave_lanes();
}

static LANES_FN void multiply(float *levels, size_t count, const float *by)
{
    for (size_t i = 0; i < count; i += LANES) {
        store(levels + i, count - i,
              load(levels + i, count - i) * load(by + i, count - i));
    }
    leave_lanes();
}

static LANES_FN void divide(float *levels, size_t count, const float *by)
{
    for (size_t i = 0; i < count; i += LANES) {
        Floats divisor = load(by + i, count - i);

        store(levels + i, count - i, load(levels + i, count - i) /
                                     choose(divisor > 0, divisor, all(1)));
    }
    leave_lanes();
}

static LANES_FN void mix(float *levels, size_t count, const float *from,
                         const float *to, float part)
{
    for (size_t i = 0; i < count; i += LANES) {
        Floats start = load(from + i, count - i);

        store(levels + i, count - i,
              start + (load(to + i, count - i) - start) * part);
    }
    leave_lanes();
}

static LANES_FN void over(float *below, size_t count, const float *above,
                          const float *alphas, float opacity)
{
    for (size_t i = 0; i < count; i += LANES) {
        Floats alpha = alphas ? load(alphas + i, count - i) : all(1);

        store(below + i, count - i,
              load(above + i, count - i) * opacity +
              load(below + i, count - i) * (1 - alpha * opacity));
    }
    leave_lanes();
}

/* A float's exponent and the top bits of its fraction number its segment. */
static LANES_FN void curve(float *levels, size_t count, const DeepCurve *curve)
{
    enum {
        SHIFT = FLOAT_FRACTION_BITS - DEEP_CURVE_OCTAVE_BITS,
        FIRST = (FLOAT_EXPONENT_BIAS + DEEP_CURVE_FIRST_OCTAVE) <<
                DEEP_CURVE_OCTAVE_BITS,
    };

    for (size_t i = 0; i < count; i += LANES) {
        Ints bits = (Ints)clamped(load(levels + i, count - i),
                                  curve->max_input);
        Ints index = (bits >> SHIFT) - FIRST + 1;
        Floats part = __builtin_convertvector(bits & ((1 << SHIFT) - 1),
                                              Floats) * (1.0f / (1 << SHIFT));
        Floats factors[3];

        look_up(factors, curve->nodes, (Floats)(index & (index > 0)));
        store(levels + i, count - i,
              factors[0] + part * (factors[1] + part * factors[2]));
    }
    leave_lanes();
}

/* Finds the node before each level, and returns how far beyond it that lies. */
static LANES_FN inline Floats locate(Ints *index, Floats levels, int size)
{
    Floats place = clamped(levels, 1) * (float)(size - 1);

    *index = __builtin_convertvector(least(place, all(size - 2)), Ints);
    return place - __builtin_convertvector(*index, Floats);
}

static LANES_FN void table(const DeepRow *row, size_t count,
                           const DeepNode *nodes, int size)
{
    for (size_t i = 0; i < count; i += LANES) {
#pragma GCC unroll 3
        for (int c = 0; c < DEEP_COLOURS; c++) {
            Floats from[3], to[3], part;
            Ints index;

            part = locate(&index, load(row->levels[c] + i, count - i), size);
            look_up(from, nodes, (Floats)index);
            look_up(to, nodes + 1, (Floats)index);
            store(row->levels[c] + i, count - i,
                  from[c] + (to[c] - from[c]) * part);
        }
    }
    leave_lanes();
}

/*
 * Tetrahedral interpolation walks from a cell's darkest corner to its
 * brightest, first along the axis on which the colour is furthest into it.
 */
static LANES_FN void cube(const DeepRow *row, size_t count,
                          const DeepNode *nodes, int size)
{
    const int32_t green = size, blue = size * size, diagonal = 1 + green + blue;

    for (size_t i = 0; i < count; i += LANES) {
        Ints index[3], dark, red_first, green_first, red_last, green_last;
        Floats part[3], corners[4][3], high, middle, low;

        for (int c = 0; c < DEEP_COLOURS; c++) {
            part[c] = locate(&index[c], load(row->levels[c] + i, count - i),
                             size);
        }
        high = most(most(part[0], part[1]), part[2]);
        low = least(least(part[0], part[1]), part[2]);
        middle = most(least(part[0], part[1]),
                      least(most(part[0], part[1]), part[2]));
        red_first = part[0] == high;
        green_first = (part[1] == high) & ~red_first;
        red_last = part[0] == low;
        green_last = (part[1] == low) & ~red_last;

        dark = index[0] + index[1] * green + index[2] * blue;
        look_up(corners[0], nodes, (Floats)dark);
        look_up(corners[1], nodes,
                (Floats)(dark + ((red_first & 1) | (green_first & green) |
                                 (~(red_first | green_first) & blue))));
        look_up(corners[2], nodes + diagonal,
                (Floats)(dark - ((red_last & 1) | (green_last & green) |
                                 (~(red_last | green_last) & blue))));
        look_up(corners[3], nodes + diagonal, (Floats)dark);

        for (int c = 0; c < DEEP_COLOURS; c++) {
            store(row->levels[c] + i, count - i,
                  corners[0][c] * (1 - high) + corners[1][c] * (high - middle) +
                  corners[2][c] * (middle - low) + corners[3][c] * low);
        }
    }
    leave_lanes();
}

static LANES_FN void matrix(const DeepRow *row, size_t count,
                            const DeepNode rows[3])
{
    for (size_t i = 0; i < count; i += LANES) {
        Floats red = load(row->levels[DEEP_RED] + i, count - i);
        Floats green = load(row->levels[DEEP_GREEN] + i, count - i);
        Floats blue = load(row->levels[DEEP_BLUE] + i, count - i);

        for (int c = 0; c < DEEP_COLOURS; c++) {
            const float *m = rows[c].numbers;

            store(row->levels[c] + i, count - i,
                  red * m[0] + green * m[1] + blue * m[2] + m[3]);
        }
    }
    leave_lanes();
}

#define DEEP_OPS { \
    .unpack = unpack, .pack = pack, .clamp = clamp, .multiply = multiply, \
    .divide = divide, .mix = mix, .over = over, .curve = curve, \
    .table = table, .cube = cube, .matrix = matrix, \
}
