/*
 * The property "bandwidth", which can change while the guest runs
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/visitor.h"

#include "../carrier/carrier.h"
#include "../carrier/hooks.h"
#include "properties.h"

static void get_bandwidth(Object *obj, Visitor *v, const char *name,
                          void *opaque, Error **errp)
{
    visit_type_uint32(v, name, &TFBVC(obj)->bandwidth_mbs, errp);
}

static void set_bandwidth(Object *obj, Visitor *v, const char *name,
                          void *opaque, Error **errp)
{
    TfbvcState *s = TFBVC(obj);

    if (visit_type_uint32(v, name, &s->bandwidth_mbs, errp)) {
        s->bandwidth_changed = qdev_is_realized(DEVICE(s));
    }
}

void tfbvc_add_bandwidth_property(ObjectClass *klass)
{
    object_class_property_add(klass, "bandwidth", "uint32", get_bandwidth,
                              set_bandwidth, NULL, NULL);
    object_class_property_set_description(klass, "bandwidth",
        "Megabytes a second that all planes together may read; 0 is no limit");
}

static bool bandwidth_needed(void *opaque)
{
    return TFBVC(opaque)->bandwidth_changed;
}

static int bandwidth_post_load(void *opaque, int version_id)
{
    TFBVC(opaque)->bandwidth_changed = true;
    return 0;
}

const VMStateDescription vmstate_tfbvc_bandwidth = {
    .name = "tfbvc/bandwidth",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = bandwidth_needed,
    .post_load = bandwidth_post_load,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(bandwidth_mbs, TfbvcState),
        VMSTATE_END_OF_LIST()
    },
};
