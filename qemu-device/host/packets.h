/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The packets that a digital cable carries beside the picture, decoded
 *
 * HDMI's are the infoframes of CTA-861. DisplayPort's secondary data packets
 * hold such an infoframe too, or the stream's colorimetry (VSC).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_PACKETS_H
#define HW_DISPLAY_TFBVC_PACKETS_H

#include "qobject/qdict.h"

#include "../carrier/transmitter.h"

#define PACKET_BYTES (TFBVC_PACKET_WORDS * sizeof(uint32_t))

enum {
    PACKET_VSC = 0x07,
    PACKET_VENDOR = 0x81,
    PACKET_AVI = 0x82,
    PACKET_SPD = 0x83,
    PACKET_HDR = 0x87,
};

enum { RANGE_DEFAULT, RANGE_LIMITED, RANGE_FULL };
enum { EOTF_SDR, EOTF_GAMMA_HDR, EOTF_PQ, EOTF_HLG };

typedef struct TfbvcPacket {
    uint8_t type;
    /* A packet with a wrong checksum or length is not heeded. */
    bool is_sound;
    /* @data[n] is the standard's data byte n. What was not sent is 0. */
    uint8_t data[PACKET_BYTES];
} TfbvcPacket;

/* What the sound packets say about the picture */
typedef struct TfbvcPacketFacts {
    /* This is NULL if no packet names a colorimetry. */
    const char *colorimetry;
    unsigned range;
    /* The mode is one of television's, whose default range is limited. */
    bool is_tv_mode;
    unsigned pixel_repeats;
    unsigned eotf;
} TfbvcPacketFacts;

/* Fills @packets with those that are being sent, and returns their number. */
unsigned tfbvc_packets_sent(const TfbvcTransmitter *tx, bool displayport,
                            TfbvcPacket packets[TFBVC_PACKET_SLOTS]);
void tfbvc_packet_add_facts(const TfbvcPacket *packet, TfbvcPacketFacts *facts);
/* Adds the packet's fields to @all, under the name of its type. */
void tfbvc_packet_describe(const TfbvcPacket *packet, QDict *all);

#endif
