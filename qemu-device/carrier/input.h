/*
 * The video input: the registers that describe the source at the card's socket
 *
 * The source has run since the virtual clock's zero, so all that it does
 * follows from the time. host/source.c makes its pictures.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_INPUT_H
#define HW_DISPLAY_TFBVC_INPUT_H

#include "../lib/video.h"
#include "types.h"

typedef struct TfbvcInput {
    VideoTiming timing;
    bool connected;
    /* A board asks for a row in pieces, so the last row is kept. */
    bool have_row;
    uint64_t row_frame;
    uint32_t row_y;
    uint32_t row[VIDEO_MAX_SIDE];
} TfbvcInput;

/* These are only for a card that has TFBVC_CAP_INPUT. */
uint32_t tfbvc_input_read(const TfbvcInput *input, uint32_t reg);
/* Returns the dots that the source has sent by the virtual time @ns. */
uint64_t tfbvc_input_dots_at(const TfbvcInput *input, int64_t ns);
/* Returns row @y of a frame, or NULL if the source sends black there. */
const uint32_t *tfbvc_input_row(TfbvcState *s, uint64_t frame, uint32_t y);
/* Returns whether @ns is within a quarter of a frame of a frame's start. */
bool tfbvc_input_is_between_frames(const TfbvcInput *input, int64_t ns);

#endif
