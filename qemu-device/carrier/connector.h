/*
 * A head's connector: what the guest can read of the monitor
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_CONNECTOR_H
#define HW_DISPLAY_TFBVC_CONNECTOR_H

#include "../regs/tfbvc_output_regs.h"
#include "ddc.h"
#include "dpcd.h"
#include "types.h"

/* These are sets of connector types, with a bit for each TFBVC_TYPE_. */
#define TFBVC_WITH_DDC      (BIT(TFBVC_TYPE_HDMI) | BIT(TFBVC_TYPE_VGA))
#define TFBVC_WITH_AUX      (BIT(TFBVC_TYPE_DP) | BIT(TFBVC_TYPE_EDP))
#define TFBVC_DIGITAL       (BIT(TFBVC_TYPE_HDMI) | TFBVC_WITH_AUX)
#define TFBVC_ANALOGUE      (BIT(TFBVC_TYPE_VGA) | BIT(TFBVC_TYPE_COMPOSITE))
#define TFBVC_WITH_TRANSMITTER (TFBVC_DIGITAL | TFBVC_ANALOGUE)

/* The host's instruments fill this in. A reset of the card leaves it alone. */
typedef struct TfbvcConnector {
    /* The two fields of the register CONNECTOR */
    unsigned type;
    unsigned top;

    bool connected;
    /* The monitor is plugged in, but has let go of its hot-plug pin. */
    bool dropped;
    uint32_t edid_bytes;
    /* This has room for TFBVC_EDID_MAX_BYTES. */
    uint8_t *edid;

    /* What the guest has told the monitor, which a new monitor does not know */
    TfbvcDdc ddc;
    TfbvcDpcd dpcd;
} TfbvcConnector;

static inline bool tfbvc_monitor_is_there(const TfbvcConnector *connector)
{
    return connector->connected && !connector->dropped;
}

/* Reads MONITOR, EDID_BYTES, or a word of the EDID. */
uint32_t tfbvc_connector_read(const TfbvcHead *head, uint32_t reg);
/* Returns a byte of the EDID as the cable delivers it. */
uint8_t tfbvc_connector_edid_byte(const TfbvcHead *head, uint32_t offset);
/* Tells the guest that the monitor has come, gone or been replaced. */
void tfbvc_connector_replug(TfbvcHead *head);

#endif
