/*
 * A head's transmitter, which puts the picture and its packets on the cable
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "carrier.h"

uint32_t *tfbvc_transmitter_reg(TfbvcHead *head, uint32_t reg)
{
    TfbvcTransmitter *tx = &head->transmitter;
    uint32_t slot = (reg - TFBVC_PACKET(0)) / TFBVC_PACKET_STRIDE;
    uint32_t word = reg % TFBVC_PACKET_STRIDE / sizeof(uint32_t);

    if (!tfbvc_has_connector(head, TFBVC_WITH_TRANSMITTER)) {
        return NULL;
    }
    if (slot < TFBVC_PACKET_SLOTS && word < TFBVC_PACKET_WORDS) {
        return &tx->packets[slot][word];
    }
    switch (reg) {
    case TFBVC_TX_CONTROL:
        return &tx->control;
    case TFBVC_TX_LINK:
        return &tx->link;
    case TFBVC_BACKLIGHT:
        return &tx->backlight;
    case TFBVC_PACKET_ENABLE:
        return &tx->packet_enable;
    default:
        return NULL;
    }
}
