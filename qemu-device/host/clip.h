/*
 * A Y4M file, played in a loop
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_CLIP_H
#define HW_DISPLAY_TFBVC_CLIP_H

#include "../lib/video.h"

typedef struct TfbvcClip TfbvcClip;

/* Checks the whole file, and sets @timing to that with which it is sent. */
TfbvcClip *tfbvc_clip_open(const char *path, VideoTiming *timing, Error **errp);
void tfbvc_clip_close(TfbvcClip *clip);
void tfbvc_clip_draw_row(TfbvcClip *clip, uint64_t frame, uint32_t y,
                         uint32_t *pixels);

#endif
