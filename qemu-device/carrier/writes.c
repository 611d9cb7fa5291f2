/*
 * The register writes that both a CPU and a commit list can make
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../trace.h"
#include "carrier.h"
#include "hooks.h"
#include "mixer.h"
#include "writes.h"

void tfbvc_write_chip(TfbvcState *s, uint32_t offset, unsigned bytes,
                      uint32_t value)
{
    trace_tfbvc_chip_write(offset, bytes, value);
    tfbvc_host_note_write(s, TFBVC_BAR_CHIPS, offset, value);
    s->spec.ops->write(s->spec.board, &s->board_host, offset, bytes, value);
}

uint32_t *tfbvc_head_setting(TfbvcHead *head, uint32_t reg)
{
    return tfbvc_mixer_reg(head, reg) ?: tfbvc_fitter_reg(head, reg) ?:
           tfbvc_colour_reg(head, reg) ?: tfbvc_transmitter_reg(head, reg);
}

bool tfbvc_write_setting(TfbvcHead *head, uint32_t reg, uint32_t value)
{
    uint32_t *setting = tfbvc_head_setting(head, reg);

    tfbvc_picture_note_write(head->card);
    if (!setting) {
        return tfbvc_tap_write(head, reg, value);
    }
    *setting = value;
    if (reg == TFBVC_TX_LINK) {
        tfbvc_dpcd_follow_link(head);
    }
    return true;
}
