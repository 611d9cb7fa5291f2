/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A head's transmitter, which puts the picture and its packets on the cable
 *
 * The transmitter is only settings. host/receiver.c works out what the monitor
 * makes of them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_TRANSMITTER_H
#define HW_DISPLAY_TFBVC_TRANSMITTER_H

#include "../regs/tfbvc_output_regs.h"
#include "types.h"

typedef struct TfbvcTransmitter {
    uint32_t control;
    uint32_t link;
    uint32_t backlight;
    uint32_t packet_enable;
    uint32_t packets[TFBVC_PACKET_SLOTS][TFBVC_PACKET_WORDS];
} TfbvcTransmitter;

/* Returns the transmitter's register at offset @reg of the head, or NULL. */
uint32_t *tfbvc_transmitter_reg(TfbvcHead *head, uint32_t reg);

#endif
