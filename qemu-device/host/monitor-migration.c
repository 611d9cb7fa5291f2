/*
 * The monitors' part of a saved state
 *
 * Each head's EDID is in the carrier's part. These two subsections hold what
 * the EDID was made from, so that a later change starts from the same values.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../carrier/hooks.h"
#include "instruments.h"

/* The path is marked first, as a load that fails halfway leaves it behind. */
static int choice_pre_load(void *opaque)
{
    TfbvcMonitorChoice *choice = opaque;

    choice->path_untrusted = true;
    return 0;
}

/* Any numbers are safe, since they are checked whenever an EDID is built. */
static const VMStateDescription vmstate_tfbvc_choice = {
    .name = "tfbvc/choice",
    .version_id = 1,
    .minimum_version_id = 1,
    .pre_load = choice_pre_load,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(width, TfbvcMonitorChoice),
        VMSTATE_UINT32(height, TfbvcMonitorChoice),
        VMSTATE_UINT32(refresh_hz, TfbvcMonitorChoice),
        /* The last byte is not loaded, so the path always ends with a 0. */
        VMSTATE_BUFFER_UNSAFE(edid_path, TfbvcMonitorChoice, 0,
                              TFBVC_PATH_BYTES - 1),
        VMSTATE_END_OF_LIST()
    },
};

static bool choices_needed(void *opaque)
{
    return TFBVC(opaque)->instruments->monitors.choices_changed;
}

/* Only a file that this QEMU's own command line names may be opened. */
static void judge_path(TfbvcMonitorChoice *loaded,
                       const TfbvcMonitorChoice *first)
{
    loaded->path_untrusted = !g_str_equal(loaded->edid_path, first->edid_path);
}

static int choices_post_load(void *opaque, int version_id)
{
    TfbvcMonitors *monitors = &TFBVC(opaque)->instruments->monitors;

    judge_path(&monitors->choices.card, &monitors->first_choices.card);
    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        judge_path(&monitors->choices.head[i],
                   &monitors->first_choices.head[i]);
    }
    monitors->choices_changed = true;
    return 0;
}

/* A subsection is given the card, so its fields lie behind a pointer. */
static const VMStateDescription vmstate_choices_fields = {
    .name = "tfbvc/monitor-properties/fields",
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT(monitors.choices.card, TfbvcInstruments, 0,
                       vmstate_tfbvc_choice, TfbvcMonitorChoice),
        VMSTATE_STRUCT_ARRAY(monitors.choices.head, TfbvcInstruments,
                             TFBVC_MAX_HEADS, 0, vmstate_tfbvc_choice,
                             TfbvcMonitorChoice),
        VMSTATE_END_OF_LIST()
    },
};

const VMStateDescription vmstate_tfbvc_choices = {
    .name = "tfbvc/monitor-properties",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = choices_needed,
    .post_load = choices_post_load,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT_POINTER(instruments, TfbvcState, vmstate_choices_fields,
                               TfbvcInstruments),
        VMSTATE_END_OF_LIST()
    },
};

static bool number_needed(void *opaque)
{
    return TFBVC(opaque)->instruments->monitors.number;
}

static const VMStateDescription vmstate_number_fields = {
    .name = "tfbvc/number/fields",
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(monitors.number, TfbvcInstruments),
        VMSTATE_END_OF_LIST()
    },
};

const VMStateDescription vmstate_tfbvc_number = {
    .name = "tfbvc/number",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = number_needed,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT_POINTER(instruments, TfbvcState, vmstate_number_fields,
                               TfbvcInstruments),
        VMSTATE_END_OF_LIST()
    },
};

void tfbvc_monitors_pre_load(TfbvcMonitors *monitors)
{
    monitors->choices = monitors->first_choices;
    monitors->choices_changed = false;
    monitors->number = 0;
}
