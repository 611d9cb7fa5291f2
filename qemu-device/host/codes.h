/*
 * A picture as the codes that come down the cable, at the link's full depth
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_CODES_H
#define HW_DISPLAY_TFBVC_CODES_H

#include "../carrier/picture.h"
#include "receiver.h"

typedef struct TfbvcCode {
    uint16_t of[DEEP_COLOURS];
} TfbvcCode;

/* The pixels are arranged as a person sees them (mounting.h). */
typedef struct TfbvcCodes {
    TfbvcReception got;
    int width, height;
    TfbvcCode pixels[];
} TfbvcCodes;

/* Returns the code on the cable for a @level from 0 to 1. */
unsigned tfbvc_encode(const TfbvcReception *got, double level);
/* Returns the level, from 0 to 1, that the monitor takes a code for. */
double tfbvc_decode(const TfbvcReception *got, unsigned code);

/* @picture must be whole. The caller frees the result with g_free(). */
TfbvcCodes *tfbvc_codes_new(const TfbvcHead *head, const TfbvcPicture *picture);

#endif
