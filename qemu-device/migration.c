/*
 * The carrier's saved state
 *
 * Released streams must always load: add to them only by subsections.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/error-report.h"

#include "tfbvc.h"

static bool edid_fits(void *opaque, int version_id)
{
    const TfbvcHead *head = opaque;

    return head->edid_bytes <= TFBVC_EDID_MAX_BYTES;
}

static const VMStateDescription vmstate_tfbvc_head = {
    .name = "tfbvc/head",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(clock_hz, TfbvcHead),
        VMSTATE_UINT32(frame_count, TfbvcHead),
        VMSTATE_INT64(epoch_ns, TfbvcHead),
        VMSTATE_INT64(now_ns, TfbvcHead),
        VMSTATE_UINT32(list.length, TfbvcHead),
        VMSTATE_UINT32(list.go, TfbvcHead),
        VMSTATE_UINT32(list.frame, TfbvcHead),
        VMSTATE_BOOL(list.failed, TfbvcHead),
        VMSTATE_BOOL(connected, TfbvcHead),
        VMSTATE_UINT32(edid_bytes, TfbvcHead),
        VMSTATE_VALIDATE("the EDID is at most 32 KiB", edid_fits),
        VMSTATE_VBUFFER_UINT32(edid, TfbvcHead, 0, NULL, edid_bytes),
        VMSTATE_END_OF_LIST()
    },
};

static int tfbvc_post_load(void *opaque, int version_id)
{
    TfbvcState *s = opaque;

    for (int i = 0; i < s->spec.heads; i++) {
        if (!tfbvc_beam_restore(&s->head[i])) {
            error_report("tfbvc: head %d's saved times are impossible", i);
            return -EINVAL;
        }
    }
    tfbvc_schedule(s);
    return 0;
}

/* A board saves its chips before this, which needs them when it loads. */
const VMStateDescription vmstate_tfbvc = {
    .name = "tfbvc",
    .version_id = 1,
    .minimum_version_id = 1,
    .post_load = tfbvc_post_load,
    .fields = (const VMStateField[]) {
        VMSTATE_PCI_DEVICE(parent_obj, TfbvcState),
        VMSTATE_UINT32(irq_status, TfbvcState),
        VMSTATE_UINT32(irq_enable, TfbvcState),
        VMSTATE_UINT32(irq_signalled, TfbvcState),
        VMSTATE_UINT32(error, TfbvcState),
        VMSTATE_UINT32(fault_address, TfbvcState),
        VMSTATE_STRUCT_ARRAY(head, TfbvcState, TFBVC_MAX_HEADS, 1,
                             vmstate_tfbvc_head, TfbvcHead),
        VMSTATE_END_OF_LIST()
    },
};
