/*
 * A head's connector: what the guest can read of the monitor
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_CONNECTOR_H
#define HW_DISPLAY_TFBVC_CONNECTOR_H

#include "types.h"

/* host/monitor.c fills this in. A reset of the card leaves it alone. */
typedef struct TfbvcConnector {
    bool connected;
    uint32_t edid_bytes;
    /* This has room for TFBVC_EDID_MAX_BYTES. */
    uint8_t *edid;
} TfbvcConnector;

/* Reads MONITOR, EDID_BYTES, or a word of the EDID. */
uint32_t tfbvc_connector_read(const TfbvcHead *head, uint32_t reg);

#endif
