/*
 * The transfer functions that a pipeline can name
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <math.h>

#include "curves.h"

#define PQ_PEAK (10000.0 / CURVE_PQ_UNIT_NITS)

/* These constants are SMPTE ST 2084's. */
#define PQ_M1 (2610.0 / 16384)
#define PQ_M2 (2523.0 / 32)
#define PQ_C1 (3424.0 / 4096)
#define PQ_C2 (2413.0 / 128)
#define PQ_C3 (2392.0 / 128)

/* With these values, the two parts of BT.2020's curve join smoothly. */
#define BT2020_ALPHA    1.09929682680944
#define BT2020_BETA     0.018053968510807

/* IEC 61966-2-1 defines sRGB. */
static double srgb_to_linear(double x)
{
    return x <= 0.04045 ? x / 12.92 : pow((x + 0.055) / 1.055, 2.4);
}

static double linear_to_srgb(double x)
{
    return x <= 0.0031308 ? x * 12.92 : 1.055 * pow(x, 1 / 2.4) - 0.055;
}

static double pq_to_linear(double x)
{
    double root = pow(x, 1 / PQ_M2);

    return PQ_PEAK * pow(fmax(root - PQ_C1, 0) / (PQ_C2 - PQ_C3 * root),
                         1 / PQ_M1);
}

static double linear_to_pq(double x)
{
    double power = pow(x / PQ_PEAK, PQ_M1);

    return pow((PQ_C1 + PQ_C2 * power) / (1 + PQ_C3 * power), PQ_M2);
}

static double bt2020_to_linear(double x)
{
    return x < 4.5 * BT2020_BETA ? x / 4.5 :
           pow((x + BT2020_ALPHA - 1) / BT2020_ALPHA, 1 / 0.45);
}

static double linear_to_bt2020(double x)
{
    return x < BT2020_BETA ? x * 4.5 :
           BT2020_ALPHA * pow(x, 0.45) - (BT2020_ALPHA - 1);
}

static double gamma22_to_linear(double x)
{
    return pow(x, 2.2);
}

static double linear_to_gamma22(double x)
{
    return pow(x, 1 / 2.2);
}

static double (*const functions[TFBVC_CURVES])(double) = {
    [TFBVC_CURVE_SRGB_TO_LINEAR] = srgb_to_linear,
    [TFBVC_CURVE_LINEAR_TO_SRGB] = linear_to_srgb,
    [TFBVC_CURVE_PQ_TO_LINEAR] = pq_to_linear,
    [TFBVC_CURVE_LINEAR_TO_PQ] = linear_to_pq,
    [TFBVC_CURVE_BT2020_TO_LINEAR] = bt2020_to_linear,
    [TFBVC_CURVE_LINEAR_TO_BT2020] = linear_to_bt2020,
    [TFBVC_CURVE_GAMMA22_TO_LINEAR] = gamma22_to_linear,
    [TFBVC_CURVE_LINEAR_TO_GAMMA22] = linear_to_gamma22,
};

/* Each segment's parabola meets the function at its ends and in its middle. */
static void fit(DeepCurve *curve, double (*function)(double))
{
    const int per_octave = 1 << DEEP_CURVE_OCTAVE_BITS;

    curve->nodes[0] = (DeepNode) { { function(0) } };
    for (int i = 0; i < DEEP_CURVE_OCTAVES * per_octave; i++) {
        double length = ldexp(1.0 / per_octave,
                              DEEP_CURVE_FIRST_OCTAVE + i / per_octave);
        double start = length * (per_octave + i % per_octave);
        double first, middle, last;

        if (start > curve->max_input) {
            break;
        }
        first = function(start);
        middle = function(start + length / 2) - first;
        last = function(start + length) - first;
        curve->nodes[1 + i] = (DeepNode) {
            { first, 4 * middle - last, 2 * last - 4 * middle }
        };
    }
}

const DeepCurve *curve_named(enum tfbvc_curve name)
{
    static DeepCurve curves[TFBVC_CURVES];
    DeepCurve *curve = &curves[name];

    if (!curve->max_input) {
        curve->max_input = name == TFBVC_CURVE_LINEAR_TO_PQ ? PQ_PEAK : 1;
        fit(curve, functions[name]);
    }
    return curve;
}
