/*
 * The controller of DisplayPort's AUX channel
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_DP_AUX_H
#define HW_DISPLAY_TFBVC_DP_AUX_H

#include "../regs/tfbvc_output_regs.h"
#include "types.h"

typedef struct TfbvcAux {
    uint32_t reply;
    uint8_t data[TFBVC_AUX_DATA_BYTES];
} TfbvcAux;

/* Does the transaction that a write to AUX_REQUEST asks for. */
void tfbvc_aux_request(TfbvcHead *head, uint32_t request);

#endif
