/*
 * The monitor's receiver: what it makes of the signal on its cable
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_RECEIVER_H
#define HW_DISPLAY_TFBVC_RECEIVER_H

#include "../lib/edid-facts.h"
#include "packets.h"

typedef struct TfbvcReception {
    /* The reason why the monitor shows no picture, or NULL if it shows one */
    const char *loss;
    EdidFacts edid;
    TfbvcPacket packets[TFBVC_PACKET_SLOTS];
    unsigned packet_count;

    /* The bits in a component, and HDMI's character rate */
    unsigned bits;
    uint64_t tmds_hz;
    /* The range of the values on the cable, and the one that is assumed */
    bool sent_limited;
    bool shown_limited;
    const char *colorimetry;
    unsigned eotf;
    /* The monitor shows one of each this many pixels. */
    unsigned pixel_copies;
    bool monochrome;
    /* The panel's light, from 0 to 255 */
    unsigned backlight;
} TfbvcReception;

/* @tx is the head's transmitter, as it is now or as it was for some picture. */
TfbvcReception tfbvc_receive(const TfbvcHead *head, const TfbvcTransmitter *tx);

#endif
