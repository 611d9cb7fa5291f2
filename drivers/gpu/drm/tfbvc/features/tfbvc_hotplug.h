/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_HOTPLUG_H
#define TFBVC_HOTPLUG_H

struct tfbvc_head;

int tfbvc_hotplug_init(struct tfbvc_head *head);
void tfbvc_hotplug_check_link(struct tfbvc_head *head);
void tfbvc_hotplug_report(struct tfbvc_head *head);
void tfbvc_hotplug_renew_link(struct tfbvc_head *head);
void tfbvc_hotplug_disable(struct tfbvc_head *head);
void tfbvc_hotplug_enable(struct tfbvc_head *head);

#endif
