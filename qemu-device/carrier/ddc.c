/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * DDC, the I2C bus in a monitor's cable: its controller and the monitor's chips
 *
 * The EDID is in an EEPROM, as VESA's E-DDC has it. An HDMI 2 monitor also has
 * the status and control channel, SCDC. DisplayPort reaches the same chips
 * through its AUX channel.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../lib/edid-facts.h"
#include "carrier.h"

enum { SEGMENT_CHIP = 0x30, EDID_CHIP = 0x50, SCDC_CHIP = 0x54 };
enum { SCDC_SINK_VERSION = 0x01, SCDC_TMDS_CONFIG = 0x20, SCDC_STATUS = 0x21 };

#define READING         BIT(0)
#define SEGMENT_BYTES   256
/* The bus has pull-ups, so this is what a read gives when nothing drives it. */
#define IDLE_BYTE       0xff

static bool has_chip(const TfbvcHead *head, uint8_t chip)
{
    const TfbvcConnector *connector = &head->connector;

    if (!tfbvc_monitor_is_there(connector) ||
        head->card->fault == FAULT_FAILED_DDC) {
        return false;
    }
    return chip == SEGMENT_CHIP || chip == EDID_CHIP ||
           (chip == SCDC_CHIP && connector->type == TFBVC_TYPE_HDMI &&
            edid_facts(connector->edid, connector->edid_bytes).has_scdc);
}

bool tfbvc_ddc_start(TfbvcHead *head, uint8_t address)
{
    TfbvcDdc *ddc = &head->connector.ddc;

    ddc->address = has_chip(head, address >> 1) ? address : 0;
    ddc->pointed = false;
    return ddc->address;
}

bool tfbvc_ddc_write(TfbvcHead *head, uint8_t byte)
{
    TfbvcDdc *ddc = &head->connector.ddc;
    bool sets_pointer = !ddc->pointed;

    ddc->pointed = true;
    switch (ddc->address) {
    case SEGMENT_CHIP << 1:
        ddc->edid_segment = byte;
        return true;
    case EDID_CHIP << 1:
        /* The EEPROM is protected, so it refuses data. */
        if (sets_pointer) {
            ddc->edid_offset = byte;
        }
        return sets_pointer;
    case SCDC_CHIP << 1:
        if (sets_pointer) {
            ddc->scdc_offset = byte;
        } else if (ddc->scdc_offset++ == SCDC_TMDS_CONFIG) {
            ddc->tmds_config = byte & (SCDC_SCRAMBLING | SCDC_CLOCK_BY_40);
        }
        return true;
    default:
        return false;
    }
}

static uint8_t read_scdc(const TfbvcHead *head, uint8_t offset)
{
    uint8_t config = head->connector.ddc.tmds_config;

    switch (offset) {
    case SCDC_SINK_VERSION:
        return 1;
    case SCDC_TMDS_CONFIG:
        return config;
    case SCDC_STATUS:
        return config & SCDC_SCRAMBLING &&
               head->transmitter.control & TFBVC_TX_SCRAMBLE;
    default:
        return 0;
    }
}

uint8_t tfbvc_ddc_read(TfbvcHead *head)
{
    TfbvcDdc *ddc = &head->connector.ddc;
    uint32_t offset;

    switch (ddc->address) {
    case EDID_CHIP << 1 | READING:
        offset = ddc->edid_segment * SEGMENT_BYTES + ddc->edid_offset++;
        return offset < head->connector.edid_bytes ?
               tfbvc_connector_edid_byte(head, offset) : IDLE_BYTE;
    case SCDC_CHIP << 1 | READING:
        return read_scdc(head, ddc->scdc_offset++);
    default:
        return IDLE_BYTE;
    }
}

void tfbvc_ddc_stop(TfbvcHead *head)
{
    head->connector.ddc.address = 0;
    head->connector.ddc.edid_segment = 0;
}

uint32_t tfbvc_ddc_command(TfbvcHead *head, uint32_t command)
{
    uint8_t byte = FIELD_GET(TFBVC_DDC_BYTE, command);

    switch (FIELD_GET(TFBVC_DDC_OP, command)) {
    case TFBVC_DDC_START:
        return tfbvc_ddc_start(head, byte) ? 0 : TFBVC_DDC_NACK;
    case TFBVC_DDC_WRITE:
        return tfbvc_ddc_write(head, byte) ? 0 : TFBVC_DDC_NACK;
    case TFBVC_DDC_READ:
        return tfbvc_ddc_read(head);
    default:
        tfbvc_ddc_stop(head);
        return 0;
    }
}
