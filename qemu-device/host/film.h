/*
 * A film: a recording of every picture that a head shows
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_FILM_H
#define HW_DISPLAY_TFBVC_FILM_H

#include "../carrier/types.h"
#include "recording.h"

typedef struct TfbvcFilm {
    TfbvcRecording recording;
    /* The film gets the current picture only if it was running at its start. */
    bool receiving;
} TfbvcFilm;

/* The caller has opened the recording's file. */
void tfbvc_film_begin(TfbvcHead *head);
void tfbvc_film_end(TfbvcHead *head, int failure);
void tfbvc_film_take_picture(TfbvcHead *head);

#endif
