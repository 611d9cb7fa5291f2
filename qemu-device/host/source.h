/*
 * The video source that the host plugs into the card's input: bars, or a clip
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_SOURCE_H
#define HW_DISPLAY_TFBVC_SOURCE_H

#include "../carrier/types.h"
#include "clip.h"

typedef struct TfbvcSource {
    /* This is NULL for the bars. */
    TfbvcClip *clip;
} TfbvcSource;

/* Gives the card an input if the property "input" asks for one. */
bool tfbvc_source_open(TfbvcState *s, Error **errp);
void tfbvc_source_close(TfbvcSource *source);

#endif
