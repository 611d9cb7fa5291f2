/*
 * The registers through which the guest talks to a monitor: DDC's and AUX's
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"

#include "carrier.h"
#include "channels.h"

static bool is_aux_data(const TfbvcHead *head, uint32_t reg)
{
    return tfbvc_has_connector(head, TFBVC_WITH_AUX) &&
           reg - TFBVC_AUX_DATA < TFBVC_AUX_DATA_BYTES;
}

bool tfbvc_channels_read(const TfbvcHead *head, uint32_t reg, uint32_t *value)
{
    if (reg == TFBVC_CONNECTOR && tfbvc_has_connector(head, UINT_MAX)) {
        *value = FIELD_PREP(TFBVC_CONNECTOR_TYPE, head->connector.type) |
                 FIELD_PREP(TFBVC_CONNECTOR_TOP, head->connector.top);
    } else if (reg == TFBVC_DDC_STATUS &&
               tfbvc_has_connector(head, TFBVC_WITH_DDC)) {
        *value = head->ddc_status;
    } else if (reg == TFBVC_AUX_REPLY &&
               tfbvc_has_connector(head, TFBVC_WITH_AUX)) {
        *value = head->aux.reply;
    } else if (is_aux_data(head, reg)) {
        *value = ldl_le_p(&head->aux.data[reg - TFBVC_AUX_DATA]);
    } else {
        return false;
    }
    return true;
}

bool tfbvc_channels_write(TfbvcHead *head, uint32_t reg, uint32_t value)
{
    if (reg == TFBVC_DDC_COMMAND && tfbvc_has_connector(head, TFBVC_WITH_DDC)) {
        head->ddc_status = tfbvc_ddc_command(head, value);
    } else if (reg == TFBVC_AUX_REQUEST &&
               tfbvc_has_connector(head, TFBVC_WITH_AUX)) {
        tfbvc_aux_request(head, value);
    } else if (is_aux_data(head, reg)) {
        stl_le_p(&head->aux.data[reg - TFBVC_AUX_DATA], value);
    } else {
        return false;
    }
    return true;
}
