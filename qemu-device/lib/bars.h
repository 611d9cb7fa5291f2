/*
 * The video input's test picture: colour bars, with the frame's number
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_BARS_H
#define TFBVC_BARS_H

#include "video.h"

/* Draws row @y of frame number @frame, as pixels of 0x00RRGGBB. */
void bars_draw_row(const VideoTiming *timing, uint64_t frame, uint32_t y,
                   uint32_t *pixels);

#endif
