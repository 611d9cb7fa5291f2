/*
 * The QOM properties by which the host's user works the instruments
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_PROPERTIES_H
#define HW_DISPLAY_TFBVC_PROPERTIES_H

#include "qom/object.h"

void tfbvc_add_fault_property(ObjectClass *klass);
void tfbvc_add_monitor_properties(ObjectClass *klass);
void tfbvc_add_recording_properties(ObjectClass *klass);
void tfbvc_add_rule_properties(ObjectClass *klass);

#endif
