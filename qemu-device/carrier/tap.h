/*
 * The tap, which gives the guest each picture's CRC, and on request its pixels
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_TAP_H
#define HW_DISPLAY_TFBVC_TAP_H

#include "../chips/common/board.h"
#include "types.h"

typedef struct TfbvcTap {
    uint32_t control;
    /* The FIFO is a ring that holds @count entries, from index @first on. */
    uint32_t frames[TFBVC_TAP_DEPTH];
    uint32_t crcs[TFBVC_TAP_DEPTH];
    uint8_t first;
    uint8_t count;
    /*
     * The CRC of the last whole picture. It is repeated for a field that ends
     * no picture, and for a picture that was not drawn.
     */
    bool have_crc;
    uint32_t last_crc;
    /*
     * When the host is too slow, no picture is drawn for its CRC before
     * @rest_until_ns, unless a register has been @written since the last one.
     */
    int64_t rest_until_ns;
    bool written;

    uint32_t capture_address;
    uint32_t capture_pitch;
    uint32_t capture_fourcc;
    /* This is not 0 while the guest is waiting for a capture. */
    uint32_t capture_size;
    uint32_t capture_count;
    /* The picture that is being drawn will be captured. */
    bool capturing;
} TfbvcTap;

uint32_t tfbvc_tap_read(TfbvcHead *head, uint32_t reg);
/* Returns false if the tap has no writable register at @reg. */
bool tfbvc_tap_write(TfbvcHead *head, uint32_t reg, uint32_t value);

bool tfbvc_tap_takes_crcs(const TfbvcTap *tap);
/* Returns whether the guest has asked for CRCs or for a capture. */
bool tfbvc_tap_is_on(const TfbvcTap *tap);
/* Returns whether the tap is on, and is not resting at @now_ns. */
bool tfbvc_tap_wants_picture(const TfbvcTap *tap, int64_t now_ns);

/* A pending write changes the next picture, as a write during this one does. */
void tfbvc_tap_picture_begins(TfbvcTap *tap, bool has_pending_write);
void tfbvc_tap_take_picture(TfbvcHead *head);
/* Drawing a picture that lasts @period_ns has taken the host @cost_ns. */
void tfbvc_tap_note_cost(TfbvcTap *tap, int64_t cost_ns, int64_t period_ns);
/* FRAME has just stepped @frames times. Each step gets a FIFO entry. */
void tfbvc_tap_count_frames(TfbvcHead *head, uint64_t frames);

#endif
