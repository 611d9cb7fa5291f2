/*
 * The pixel formats of the deep path, and reading and writing a line of each
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_FORMATS_H
#define HW_DISPLAY_TFBVC_FORMATS_H

#include "../lib/deep.h"
#include "types.h"

#define TFBVC_MAX_PLANES 3

/* Where one component of a pixel lies. With no @bits, the format lacks it. */
typedef struct TfbvcField {
    uint8_t plane;
    uint8_t first_bit;
    uint8_t bits;
    /* The distance from one such field to the next */
    uint8_t step_bits;
} TfbvcField;

typedef struct TfbvcFormat {
    uint32_t fourcc;
    /* In a YUV format, the first three are Y, Cb and Cr. */
    TfbvcField fields[DEEP_COMPONENTS];
    /* The pixels that share their chroma, across and down; 0 if not YUV */
    uint8_t chroma_width, chroma_height;
    bool is_half;
} TfbvcFormat;

/* A picture in the board's address space */
typedef struct TfbvcBuffer {
    const TfbvcFormat *format;
    uint32_t address[TFBVC_MAX_PLANES];
    uint32_t pitch[TFBVC_MAX_PLANES];
} TfbvcBuffer;

/* Returns NULL for a code of drm_fourcc.h that the card does not know. */
const TfbvcFormat *tfbvc_format(uint32_t fourcc);
/* A capture can write the formats of whole RGB pixels in integers. */
bool tfbvc_format_is_writable(const TfbvcFormat *format);

/* Either function takes at most this many pixels. */
#define TFBVC_LINE_MAX_PIXELS (TFBVC_PICTURE_MAX_WIDTH + 2)

/* Reads each field of @count pixels from (@x, @y) as a level from 0 to 1. */
void tfbvc_buffer_read(TfbvcState *s, const TfbvcBuffer *buffer, uint32_t x,
                       uint32_t y, const DeepRow *row, size_t count);
/* Writes the first @count pixels of row @y. Alpha, or padding, is all ones. */
void tfbvc_buffer_write(TfbvcState *s, const TfbvcBuffer *buffer, uint32_t y,
                        const DeepRow *row, size_t count);

#endif
