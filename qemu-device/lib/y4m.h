/*
 * YUV4MPEG2 clips: a line of text, and then uncompressed frames
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_Y4M_H
#define TFBVC_Y4M_H

#include <stddef.h>

#include "video.h"

#define Y4M_MAX_HEADER_BYTES    1024
/* Each frame begins with this line. */
#define Y4M_MARK                "FRAME\n"
#define Y4M_MARK_BYTES          (sizeof(Y4M_MARK) - 1)

typedef struct Y4m {
    VideoFormat format;
    size_t header_bytes;
    bool grey;
    bool full_range;
    /* Chroma has 1 << shift times fewer samples than luma. */
    unsigned chroma_x_shift;
    unsigned chroma_y_shift;
} Y4m;

/*
 * Reads the header from the first @bytes of a file. Returns false, and a cause
 * that the caller frees, if the clip cannot be played. The other functions need
 * a format that video_timing() has also accepted.
 */
bool y4m_parse_header(const char *data, size_t bytes, Y4m *clip, char **why);

/* Returns the size of a frame, with its mark. */
size_t y4m_frame_bytes(const Y4m *clip);
/* Converts row @y of @frame, which begins with its mark, to 0x00RRGGBB. */
void y4m_draw_row(const Y4m *clip, const uint8_t *frame, uint32_t y,
                  uint32_t *pixels);

#endif
