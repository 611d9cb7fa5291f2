/*
 * The QOM properties by which the host's user works the instruments
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_PROPERTIES_H
#define HW_DISPLAY_TFBVC_PROPERTIES_H

#include "qom/object.h"

#include "../carrier/types.h"

void tfbvc_add_bandwidth_property(ObjectClass *klass);
void tfbvc_add_fault_property(ObjectClass *klass);
void tfbvc_add_monitor_properties(ObjectClass *klass);
void tfbvc_add_probe_properties(ObjectClass *klass);
void tfbvc_add_recording_properties(ObjectClass *klass);
void tfbvc_add_rule_properties(ObjectClass *klass);
void tfbvc_add_signal_properties(ObjectClass *klass);
void tfbvc_add_source_property(ObjectClass *klass);

/* Brings the card up to date for a property of one head, if it has the head. */
TfbvcHead *tfbvc_caught_up_head(Object *obj, unsigned index, Error **errp);
/* Does the same for a property that goes on to run a copy of the board. */
TfbvcHead *tfbvc_head_to_probe(Object *obj, unsigned index, Error **errp);

#endif
