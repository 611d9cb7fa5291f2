/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_WATCHDOG_H
#define TFBVC_WATCHDOG_H

struct tfbvc_head;

int tfbvc_watchdog_init(struct tfbvc_head *head);
void tfbvc_watchdog_start(struct tfbvc_head *head);
void tfbvc_watchdog_stop(struct tfbvc_head *head);
void tfbvc_watchdog_disable(struct tfbvc_head *head);

#endif
