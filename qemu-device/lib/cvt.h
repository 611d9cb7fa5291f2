/*
 * The reduced blanking of VESA's Coordinated Video Timings (CVT)
 *
 * The built-in monitor makes its preferred mode from these rules, and so does
 * tfbvc-ctl for a mode that is in none of its tables.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_CVT_H
#define TFBVC_CVT_H

#define CVT_V_FRONT_PORCH_LINES         3
#define CVT_MIN_V_BACK_PORCH_LINES      6

#define CVT_REDUCED_H_FRONT_PORCH_DOTS  48
#define CVT_REDUCED_HSYNC_DOTS          32
#define CVT_REDUCED_H_BACK_PORCH_DOTS   80
#define CVT_REDUCED_HBLANK_DOTS \
    (CVT_REDUCED_H_FRONT_PORCH_DOTS + CVT_REDUCED_HSYNC_DOTS + \
     CVT_REDUCED_H_BACK_PORCH_DOTS)
#define CVT_REDUCED_MIN_VBLANK_US       460

/* Vertical blanking must have room for the sync pulse and for both porches. */
static inline unsigned cvt_min_vblank_lines(unsigned vsync_lines)
{
    return CVT_V_FRONT_PORCH_LINES + vsync_lines + CVT_MIN_V_BACK_PORCH_LINES;
}

/*
 * Returns the fewest lines that last longer than 460 us, in a field that has
 * @visible_lines and is itself longer than that. At 60 Hz, 460 us are 2.76% of
 * the field, so 1080 lines need 1080 * 2.76 / 97.24 = 30.7, which makes 31.
 */
static inline unsigned cvt_reduced_vblank_lines(double visible_lines,
                                                double field_hz)
{
    double blank_ppm = CVT_REDUCED_MIN_VBLANK_US * field_hz;
    double lines = visible_lines * blank_ppm / (1e6 - blank_ppm);

    return (unsigned)lines + 1;
}

#endif
