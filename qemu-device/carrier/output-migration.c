/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The saved state of the fitters, the transmitters and the monitors' receivers
 *
 * A card that uses none of them saves nothing here, so that its state stays as
 * an older QEMU wrote it. Every loaded value is safe.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "carrier.h"
#include "migration.h"

static const VMStateDescription vmstate_output = {
    .name = "tfbvc/output",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(fitter.source, TfbvcHead),
        VMSTATE_UINT32(fitter.position, TfbvcHead),
        VMSTATE_UINT32(fitter.size, TfbvcHead),
        VMSTATE_UINT32(transmitter.control, TfbvcHead),
        VMSTATE_UINT32(transmitter.link, TfbvcHead),
        VMSTATE_UINT32(transmitter.backlight, TfbvcHead),
        VMSTATE_UINT32(transmitter.packet_enable, TfbvcHead),
        VMSTATE_UINT32_2DARRAY(transmitter.packets, TfbvcHead,
                               TFBVC_PACKET_SLOTS, TFBVC_PACKET_WORDS),
        VMSTATE_UINT32(ddc_status, TfbvcHead),
        VMSTATE_UINT32(aux.reply, TfbvcHead),
        VMSTATE_BUFFER(aux.data, TfbvcHead),
        VMSTATE_UINT8(connector.ddc.address, TfbvcHead),
        VMSTATE_BOOL(connector.ddc.pointed, TfbvcHead),
        VMSTATE_UINT8(connector.ddc.edid_segment, TfbvcHead),
        VMSTATE_UINT8(connector.ddc.edid_offset, TfbvcHead),
        VMSTATE_UINT8(connector.ddc.scdc_offset, TfbvcHead),
        VMSTATE_UINT8(connector.ddc.tmds_config, TfbvcHead),
        VMSTATE_BUFFER(connector.dpcd.link_settings, TfbvcHead),
        VMSTATE_BOOL(connector.dpcd.asleep, TfbvcHead),
        VMSTATE_BOOL(connector.dpcd.clock_locked, TfbvcHead),
        VMSTATE_BOOL(connector.dpcd.equalised, TfbvcHead),
        VMSTATE_BOOL(connector.dpcd.status_updated, TfbvcHead),
        VMSTATE_END_OF_LIST()
    },
};

static bool outputs_needed(void *opaque)
{
    const TfbvcState *s = opaque;

    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        const TfbvcFitter *fitter = &s->head[i].fitter;

        if (s->head[i].connector.type != TFBVC_TYPE_VIRTUAL || fitter->source ||
            fitter->position || fitter->size) {
            return true;
        }
    }
    return false;
}

const VMStateDescription vmstate_tfbvc_outputs = {
    .name = "tfbvc/outputs",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = outputs_needed,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT_ARRAY(head, TfbvcState, TFBVC_MAX_HEADS, 1,
                             vmstate_output, TfbvcHead),
        VMSTATE_END_OF_LIST()
    },
};
