/*
 * The carrier's part of a saved state
 *
 * A state that a release has saved must always load. So never change the order
 * or the size of these fields, and add new ones only in subsections.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/error-report.h"

#include "carrier.h"
#include "hooks.h"
#include "migration.h"

/*
 * A refused state stays in the device, and the machine can go on after a failed
 * loadvm. So this function and fifo_fits() also clear the bounds they refuse.
 */
static bool edid_fits(void *opaque, int version_id)
{
    TfbvcHead *head = opaque;

    if (head->connector.edid_bytes > TFBVC_EDID_MAX_BYTES) {
        head->connector.edid_bytes = 0;
        return false;
    }
    return true;
}

/* Any values are safe, since the mixer checks a layer whenever it draws. */
static const VMStateDescription vmstate_tfbvc_layer = {
    .name = "tfbvc/layer",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32_SUB_ARRAY(regs, TfbvcLayer, 0, TFBVC_LAYER_REGS),
        VMSTATE_END_OF_LIST()
    },
};

/*
 * These are the longest periods that a chip's 16-bit counters can make, with at
 * most 8 dots to a horizontal count and 2 half lines to a vertical one.
 */
static bool sync_fits(void *opaque, int version_id)
{
    const SyncSource *sync = opaque;

    return sync->line_dots <= 8 << 16 && sync->field_half_lines <= 2 << 16;
}

const VMStateDescription vmstate_tfbvc_sync = {
    .name = "tfbvc/sync",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(line_dots, SyncSource),
        VMSTATE_UINT32(hsync_dots, SyncSource),
        VMSTATE_UINT32(field_half_lines, SyncSource),
        VMSTATE_UINT32(vsync_half_lines, SyncSource),
        VMSTATE_UINT64(position, SyncSource),
        VMSTATE_VALIDATE("the sync's periods are in range", sync_fits),
        VMSTATE_END_OF_LIST()
    },
};

static bool fifo_fits(void *opaque, int version_id)
{
    TfbvcTap *tap = opaque;

    if (tap->first >= TFBVC_TAP_DEPTH || tap->count > TFBVC_TAP_DEPTH) {
        tap->first = tap->count = 0;
        return false;
    }
    return true;
}

static const VMStateDescription vmstate_tfbvc_tap = {
    .name = "tfbvc/tap",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(control, TfbvcTap),
        VMSTATE_UINT32_ARRAY(frames, TfbvcTap, TFBVC_TAP_DEPTH),
        VMSTATE_UINT32_ARRAY(crcs, TfbvcTap, TFBVC_TAP_DEPTH),
        VMSTATE_UINT8(first, TfbvcTap),
        VMSTATE_UINT8(count, TfbvcTap),
        VMSTATE_VALIDATE("the FIFO is within its depth", fifo_fits),
        VMSTATE_BOOL(have_crc, TfbvcTap),
        VMSTATE_UINT32(last_crc, TfbvcTap),
        VMSTATE_UINT32(capture_address, TfbvcTap),
        VMSTATE_UINT32(capture_pitch, TfbvcTap),
        VMSTATE_UINT32(capture_size, TfbvcTap),
        VMSTATE_UINT32(capture_count, TfbvcTap),
        VMSTATE_BOOL(capturing, TfbvcTap),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_tfbvc_head = {
    .name = "tfbvc/head",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(clock_hz, TfbvcHead),
        VMSTATE_UINT32(frame_count, TfbvcHead),
        VMSTATE_UINT32(sync_line, TfbvcHead),
        VMSTATE_UINT32(sync_field, TfbvcHead),
        VMSTATE_INT64(clock.epoch_ns, TfbvcHead),
        VMSTATE_INT64(clock.now_ns, TfbvcHead),
        VMSTATE_BOOL(drawing, TfbvcHead),
        VMSTATE_UINT32(list.length, TfbvcHead),
        VMSTATE_UINT32(list.go, TfbvcHead),
        VMSTATE_UINT32(list.frame, TfbvcHead),
        VMSTATE_BOOL(list.failed, TfbvcHead),
        VMSTATE_STRUCT_ARRAY(layers, TfbvcHead, TFBVC_MAX_LAYERS, 1,
                             vmstate_tfbvc_layer, TfbvcLayer),
        VMSTATE_STRUCT(tap, TfbvcHead, 1, vmstate_tfbvc_tap, TfbvcTap),
        VMSTATE_BOOL(connector.connected, TfbvcHead),
        VMSTATE_UINT32(connector.edid_bytes, TfbvcHead),
        VMSTATE_VALIDATE("the EDID is at most 32 KiB", edid_fits),
        VMSTATE_VBUFFER_UINT32(connector.edid, TfbvcHead, 0, NULL,
                               connector.edid_bytes),
        VMSTATE_END_OF_LIST()
    },
};

static int tfbvc_pre_save(void *opaque)
{
    tfbvc_backlog_finish(opaque);
    return 0;
}

static int tfbvc_pre_load(void *opaque)
{
    TfbvcState *s = opaque;

    /*
     * A PCI device keeps the version number that it loads, and refuses a higher
     * one from then on. So one damaged state would keep sound ones out.
     */
    PCI_DEVICE(s)->version_id = vmstate_pci_device.version_id;

    /* A state leaves out the blocks that are as after a reset. */
    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        tfbvc_reset_mixer(&s->head[i]);
        tfbvc_reset_output(&s->head[i]);
        s->head[i].backlog = (TfbvcBacklog) {};
    }
    s->board_host.genlocked_heads = 0;
    s->bandwidth_mbs = s->spec.first_bandwidth_mbs;
    s->bandwidth_changed = false;
    tfbvc_host_pre_load(s);
    return 0;
}

static bool pci_is_current(void *opaque, int version_id)
{
    return PCI_DEVICE(opaque)->version_id == vmstate_pci_device.version_id;
}

static int tfbvc_post_load(void *opaque, int version_id)
{
    TfbvcState *s = opaque;

    for (int i = 0; i < s->spec.heads; i++) {
        TfbvcHead *head = &s->head[i];

        if (!tfbvc_clock_restore(head)) {
            error_report("tfbvc: head %d's saved times are impossible", i);
            return -EINVAL;
        }
        head->tap.rest_until_ns = 0;
        head->effort = (TfbvcEffort) {};
        tfbvc_picture_forget(head->picture);
        tfbvc_host_post_load(head);
    }
    tfbvc_schedule(s);
    return 0;
}

const VMStateDescription vmstate_tfbvc = {
    .name = "tfbvc",
    .version_id = 1,
    .minimum_version_id = 1,
    .pre_save = tfbvc_pre_save,
    .pre_load = tfbvc_pre_load,
    .post_load = tfbvc_post_load,
    .fields = (const VMStateField[]) {
        VMSTATE_PCI_DEVICE(parent_obj, TfbvcState),
        VMSTATE_VALIDATE("the PCI state is of this version", pci_is_current),
        VMSTATE_UINT32(irq.status, TfbvcState),
        VMSTATE_UINT32(irq.enable, TfbvcState),
        VMSTATE_UINT32(irq.signalled, TfbvcState),
        VMSTATE_UINT32(irq.error, TfbvcState),
        VMSTATE_UINT32(irq.fault_address, TfbvcState),
        VMSTATE_STRUCT_ARRAY(head, TfbvcState, TFBVC_MAX_HEADS, 1,
                             vmstate_tfbvc_head, TfbvcHead),
        VMSTATE_END_OF_LIST()
    },
    .subsections = (const VMStateDescription * const []) {
        &vmstate_tfbvc_choices,
        &vmstate_tfbvc_number,
        &vmstate_tfbvc_outputs,
        &vmstate_tfbvc_bandwidth,
        &vmstate_tfbvc_colours,
        &vmstate_tfbvc_hdr_watches,
        &vmstate_tfbvc_input,
        NULL
    },
};
