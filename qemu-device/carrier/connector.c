/*
 * A head's connector: what the guest can read of the monitor
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "carrier.h"

uint8_t tfbvc_connector_edid_byte(const TfbvcHead *head, uint32_t offset)
{
    /* The fault flips one bit after the header, which spoils the checksum. */
    return head->connector.edid[offset] ^
           (head->card->fault == FAULT_CORRUPT_EDID && offset == 8);
}

uint32_t tfbvc_connector_read(const TfbvcHead *head, uint32_t reg)
{
    const TfbvcConnector *connector = &head->connector;
    TfbvcFault fault = head->card->fault;
    uint32_t bytes = fault == FAULT_FAILED_DDC ? 0 : connector->edid_bytes;
    uint32_t offset = reg - TFBVC_EDID, word = 0;

    if (!tfbvc_monitor_is_there(connector) ||
        head->index >= head->card->spec.monitors) {
        return 0;
    }
    if (reg == TFBVC_MONITOR) {
        return TFBVC_MONITOR_CONNECTED |
               (fault == FAULT_BAD_LINK ? TFBVC_MONITOR_BAD_LINK : 0);
    }
    if (reg == TFBVC_EDID_BYTES) {
        return bytes;
    }
    for (int i = 0; i < sizeof(word) && offset + i < bytes; i++) {
        word = deposit32(word, i * BITS_PER_BYTE, BITS_PER_BYTE,
                         tfbvc_connector_edid_byte(head, offset + i));
    }
    return word;
}

void tfbvc_connector_replug(TfbvcHead *head)
{
    head->connector.ddc = (TfbvcDdc) {};
    head->connector.dpcd = (TfbvcDpcd) {};
    tfbvc_raise_irq(head->card, TFBVC_IRQ_MONITOR(head->index));
}
