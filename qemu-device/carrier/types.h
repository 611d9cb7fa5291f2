/*
 * The types that the headers only point to
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_TYPES_H
#define HW_DISPLAY_TFBVC_TYPES_H

/* carrier.h defines these two. */
typedef struct TfbvcState TfbvcState;
typedef struct TfbvcHead TfbvcHead;

/* picture.h defines this. */
typedef struct TfbvcPicture TfbvcPicture;

/* host/ defines these, and the carrier never looks inside them. */
typedef struct TfbvcInstruments TfbvcInstruments;
typedef struct TfbvcHeadInstruments TfbvcHeadInstruments;
typedef struct TfbvcFootprint TfbvcFootprint;

#endif
