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

/* The mixer checks a layer each time that it draws it. */
static const VMStateDescription vmstate_tfbvc_layer = {
    .name = "tfbvc/layer",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32_ARRAY(regs, TfbvcLayer, TFBVC_LAYER_REGS),
        VMSTATE_END_OF_LIST()
    },
};

/* What 16-bit counters can make, at 8 dots and 2 half lines to a count */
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
    const TfbvcTap *tap = opaque;

    return tap->first < TFBVC_TAP_DEPTH && tap->count <= TFBVC_TAP_DEPTH;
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
        VMSTATE_INT64(epoch_ns, TfbvcHead),
        VMSTATE_INT64(now_ns, TfbvcHead),
        VMSTATE_BOOL(drawing, TfbvcHead),
        VMSTATE_UINT32(list.length, TfbvcHead),
        VMSTATE_UINT32(list.go, TfbvcHead),
        VMSTATE_UINT32(list.frame, TfbvcHead),
        VMSTATE_BOOL(list.failed, TfbvcHead),
        VMSTATE_STRUCT_ARRAY(layers, TfbvcHead, TFBVC_MAX_LAYERS, 1,
                             vmstate_tfbvc_layer, TfbvcLayer),
        VMSTATE_STRUCT(tap, TfbvcHead, 1, vmstate_tfbvc_tap, TfbvcTap),
        VMSTATE_BOOL(connected, TfbvcHead),
        VMSTATE_UINT32(edid_bytes, TfbvcHead),
        VMSTATE_VALIDATE("the EDID is at most 32 KiB", edid_fits),
        VMSTATE_VBUFFER_UINT32(edid, TfbvcHead, 0, NULL, edid_bytes),
        VMSTATE_END_OF_LIST()
    },
};

/* This comes first, since a load that fails halfway leaves its bytes behind. */
static int choice_pre_load(void *opaque)
{
    TfbvcMonitorChoice *choice = opaque;

    choice->path_untrusted = true;
    return 0;
}

/* The numbers are checked each time that an EDID is built from them. */
static const VMStateDescription vmstate_tfbvc_choice = {
    .name = "tfbvc/choice",
    .version_id = 1,
    .minimum_version_id = 1,
    .pre_load = choice_pre_load,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(width, TfbvcMonitorChoice),
        VMSTATE_UINT32(height, TfbvcMonitorChoice),
        VMSTATE_UINT32(refresh_hz, TfbvcMonitorChoice),
        /* The last byte stays 0, so that any name has an end. */
        VMSTATE_BUFFER_UNSAFE(edid_path, TfbvcMonitorChoice, 0,
                              TFBVC_PATH_BYTES - 1),
        VMSTATE_END_OF_LIST()
    },
};

static bool choices_needed(void *opaque)
{
    return TFBVC(opaque)->choices_changed;
}

/* Only a file that this QEMU's own command line names may be opened. */
static void judge_path(TfbvcMonitorChoice *loaded,
                       const TfbvcMonitorChoice *first)
{
    loaded->path_untrusted = !g_str_equal(loaded->edid_path, first->edid_path);
}

static int choices_post_load(void *opaque, int version_id)
{
    TfbvcState *s = opaque;

    judge_path(&s->choices.card, &s->first_choices.card);
    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        judge_path(&s->choices.head[i], &s->first_choices.head[i]);
    }
    s->choices_changed = true;
    return 0;
}

static const VMStateDescription vmstate_tfbvc_choices = {
    .name = "tfbvc/monitor-properties",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = choices_needed,
    .post_load = choices_post_load,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT(choices.card, TfbvcState, 1, vmstate_tfbvc_choice,
                       TfbvcMonitorChoice),
        VMSTATE_STRUCT_ARRAY(choices.head, TfbvcState, TFBVC_MAX_HEADS, 1,
                             vmstate_tfbvc_choice, TfbvcMonitorChoice),
        VMSTATE_END_OF_LIST()
    },
};

static bool number_needed(void *opaque)
{
    return TFBVC(opaque)->number;
}

static const VMStateDescription vmstate_tfbvc_number = {
    .name = "tfbvc/number",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = number_needed,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(number, TfbvcState),
        VMSTATE_END_OF_LIST()
    },
};

static int tfbvc_pre_load(void *opaque)
{
    TfbvcState *s = opaque;

    /* PCI keeps the version that it loads, and then refuses a later one. */
    PCI_DEVICE(s)->version_id = vmstate_pci_device.version_id;

    /* A state that lacks a subsection has these values. */
    s->choices = s->first_choices;
    s->choices_changed = false;
    s->number = 0;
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
    .pre_load = tfbvc_pre_load,
    .post_load = tfbvc_post_load,
    .fields = (const VMStateField[]) {
        VMSTATE_PCI_DEVICE(parent_obj, TfbvcState),
        VMSTATE_VALIDATE("the PCI state is of this version", pci_is_current),
        VMSTATE_UINT32(irq_status, TfbvcState),
        VMSTATE_UINT32(irq_enable, TfbvcState),
        VMSTATE_UINT32(irq_signalled, TfbvcState),
        VMSTATE_UINT32(error, TfbvcState),
        VMSTATE_UINT32(fault_address, TfbvcState),
        VMSTATE_STRUCT_ARRAY(head, TfbvcState, TFBVC_MAX_HEADS, 1,
                             vmstate_tfbvc_head, TfbvcHead),
        VMSTATE_END_OF_LIST()
    },
    .subsections = (const VMStateDescription * const []) {
        &vmstate_tfbvc_choices,
        &vmstate_tfbvc_number,
        NULL
    },
};
