/*
 * The property "fault", for testing what a guest does when the card fails
 *
 * To see what a fault does, search for its FAULT_ name. A fault is the host's
 * setting, so a reset does not clear it and a saved state does not hold it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/util.h"

#include "../carrier/beam.h"
#include "instruments.h"
#include "properties.h"

static const QEnumLookup fault_names = {
    .array = (const char *const[]) {
        [FAULT_NONE] = "none",
        [FAULT_LOST_INTERRUPTS] = "lost-interrupts",
        [FAULT_LATE_LIST] = "late-list",
        [FAULT_STALLED_LIST] = "stalled-list",
        [FAULT_UNMAPPED_PAGES] = "unmapped-pages",
        [FAULT_STOPPED_CLOCK] = "stopped-clock",
        [FAULT_CORRUPT_EDID] = "corrupt-edid",
        [FAULT_BAD_LINK] = "bad-link",
        [FAULT_FAILED_DDC] = "failed-ddc",
        [FAULT_LOST_SYNC] = "lost-sync",
        [FAULT_WEAK_LINK] = "weak-link",
        [FAULT_UNTRAINABLE_LINK] = "untrainable-link",
        [FAULT_DROPPING_MONITOR] = "dropping-monitor",
    },
    .size = FAULT_KINDS,
};

static bool concerns_monitors(TfbvcFault fault)
{
    return fault == FAULT_CORRUPT_EDID || fault == FAULT_BAD_LINK ||
           fault == FAULT_FAILED_DDC;
}

static bool is_bad_cable(TfbvcFault fault)
{
    return fault == FAULT_WEAK_LINK || fault == FAULT_UNTRAINABLE_LINK;
}

static void tell_head(TfbvcHead *head, TfbvcFault old, TfbvcFault fault)
{
    if (concerns_monitors(old) || concerns_monitors(fault)) {
        tfbvc_raise_irq(head->card, TFBVC_IRQ_MONITOR(head->index));
    }
    /* A bad cable is mended by plugging in another. */
    if (is_bad_cable(old) && tfbvc_has_connector(head, TFBVC_WITH_AUX)) {
        tfbvc_connector_replug(head);
    } else if (is_bad_cable(fault) || fault == FAULT_LOST_SYNC) {
        tfbvc_dpcd_lose_sync(head);
    }
    tfbvc_dropout_set(head, fault == FAULT_DROPPING_MONITOR);
}

static int get_fault(Object *obj, Error **errp)
{
    return TFBVC(obj)->fault;
}

static void set_fault(Object *obj, int fault, Error **errp)
{
    TfbvcState *s = TFBVC(obj);
    TfbvcFault old = s->fault;

    if (fault == old || !qdev_is_realized(DEVICE(s))) {
        s->fault = fault;
        return;
    }

    tfbvc_catch_up(s);
    s->fault = fault;
    for (int i = 0; i < s->spec.monitors; i++) {
        tell_head(&s->head[i], old, fault);
    }
    tfbvc_schedule(s);
}

void tfbvc_add_fault_property(ObjectClass *klass)
{
    object_class_property_add_enum(klass, "fault", "TfbvcFault", &fault_names,
                                   get_fault, set_fault);
    object_class_property_set_description(klass, "fault",
        "none, lost-interrupts, late-list, stalled-list, unmapped-pages, "
        "stopped-clock, corrupt-edid, bad-link, failed-ddc, lost-sync, "
        "weak-link, untrainable-link or dropping-monitor");
}
