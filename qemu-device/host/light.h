/*
 * The light that a monitor gives for the codes that it receives
 *
 * Documentation/monitors.rst states the rules.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_LIGHT_H
#define HW_DISPLAY_TFBVC_LIGHT_H

#include "codes.h"

/* Returns whether the monitor decodes its picture as PQ or HLG. */
static inline bool tfbvc_shows_hdr(const TfbvcReception *got)
{
    return got->eotf == EOTF_PQ || got->eotf == EOTF_HLG;
}

/* Returns the number that ITU-T H.273 has for the monitor's primaries. */
uint8_t tfbvc_light_primaries(const TfbvcReception *got);

/* Returns the luminance of a pixel, which must be in the picture. */
double tfbvc_light_nits(const TfbvcCodes *codes, int x, int y);
/* Writes the whole picture, mapped to sRGB, as x8r8g8b8. */
void tfbvc_light_to_srgb(const TfbvcCodes *codes, uint32_t *pixels);

#endif
