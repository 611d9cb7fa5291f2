/*
 * A picture's CRC, which can be worked out a few rows at a time
 *
 * It takes one pass over the 8-bit pixels. A deep picture has a second pass,
 * over the low bytes of its 16-bit components.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_CHECKSUM_H
#define HW_DISPLAY_TFBVC_CHECKSUM_H

#include "types.h"

/* Zeros begin a checksum. */
typedef struct TfbvcChecksum {
    /* The rows that are done, in the first pass and in the second */
    uint32_t rows;
    uint32_t deep_rows;
    /* The CRC after the first pass, and its continuation by the second */
    uint32_t crc;
    uint32_t deep_crc;
    /* Some low byte is not the same as its 8-bit value. */
    bool has_extra_bits;
} TfbvcChecksum;

/*
 * Call this when @count rows from row @first have been finished. If @is_wanted,
 * and they come next in the CRC, they are added while they are in the cache.
 */
void tfbvc_checksum_note_rows(TfbvcPicture *picture, uint32_t first,
                              uint32_t count, bool is_wanted);

/*
 * Both functions need all of the picture's rows to be finished. The first does
 * up to @most rows, and returns whether any remain. The second does the rest.
 */
bool tfbvc_checksum_add_rows(TfbvcPicture *picture, uint32_t most);
uint32_t tfbvc_checksum_finish(TfbvcPicture *picture);

#endif
