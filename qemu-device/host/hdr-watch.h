/*
 * Noticing the frame in which a monitor's HDR metadata changes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_HDR_WATCH_H
#define HW_DISPLAY_TFBVC_HDR_WATCH_H

#include "packets.h"

typedef struct TfbvcHdrWatch {
    /* The metadata of the last frame, which is all zeros if there was none */
    bool has_metadata;
    uint8_t metadata[PACKET_BYTES];
    /* Metadata has arrived since the reset, and last changed in this frame. */
    bool has_changed;
    uint32_t changed_frame;
} TfbvcHdrWatch;

/* Returns the head's watch as it is once it has seen @frame's packets. */
TfbvcHdrWatch tfbvc_hdr_watch_after(const TfbvcHead *head, uint32_t frame);
/* The head has counted @frames more, which all had the present packets. */
void tfbvc_hdr_watch_count_frames(TfbvcHead *head, uint64_t frames);

#endif
