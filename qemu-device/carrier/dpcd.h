/*
 * A DisplayPort monitor's receiver: its registers, the DPCD, and link training
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_DPCD_H
#define HW_DISPLAY_TFBVC_DPCD_H

#include "types.h"

/* A lane carries 8 bits of data for each 10, at its rate's code x 0.27 GHz. */
#define DP_LANE_KBPS(rate)  (216000 * (rate))
#define DP_RATE_HBR3        0x1e
#define DP_MAX_LANES        4

/* Any values are safe. */
typedef struct TfbvcDpcd {
    /* The registers from LINK_BW_SET to MAIN_LINK_CHANNEL_CODING_SET */
    uint8_t link_settings[9];
    bool asleep;
    bool clock_locked;
    bool equalised;
    /* The lanes' status has changed since the source last read it. */
    bool status_updated;
} TfbvcDpcd;

uint8_t tfbvc_dpcd_read(TfbvcHead *head, uint32_t address);
void tfbvc_dpcd_write(TfbvcHead *head, uint32_t address, uint8_t value);

/* Call this after a change to the transmitter, which the receiver follows. */
void tfbvc_dpcd_follow_link(TfbvcHead *head);
/* Makes a trained link lose sync. The monitor then gives a short pulse. */
void tfbvc_dpcd_lose_sync(TfbvcHead *head);
/* Returns whether the link is trained, and both ends have stopped training. */
bool tfbvc_dpcd_link_is_up(const TfbvcHead *head);

#endif
