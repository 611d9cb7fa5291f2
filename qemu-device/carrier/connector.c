/*
 * A head's connector: what the guest can read of the monitor
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"

#include "carrier.h"

uint32_t tfbvc_connector_read(const TfbvcHead *head, uint32_t reg)
{
    const TfbvcConnector *connector = &head->connector;
    uint32_t offset = reg - TFBVC_EDID;
    TfbvcFault fault = head->card->fault;

    if (!connector->connected || !connector->edid_bytes) {
        return 0;
    }
    if (reg == TFBVC_MONITOR) {
        return TFBVC_MONITOR_CONNECTED |
               (fault == FAULT_BAD_LINK ? TFBVC_MONITOR_BAD_LINK : 0);
    }
    if (reg == TFBVC_EDID_BYTES) {
        return connector->edid_bytes;
    }
    if (offset >= connector->edid_bytes) {
        return 0;
    }
    /* The fault flips one bit after the header, which spoils the checksum. */
    return ldl_le_p(connector->edid + offset) ^
           (fault == FAULT_CORRUPT_EDID && offset == 8);
}
