/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_RESTART_H
#define TFBVC_RESTART_H

struct tfbvc_head;

int tfbvc_restart_init(struct tfbvc_head *head);
void tfbvc_restart_soon(struct tfbvc_head *head, const char *reason);
void tfbvc_restart_now(struct tfbvc_head *head);
void tfbvc_restart_disable(struct tfbvc_head *head);
void tfbvc_restart_enable(struct tfbvc_head *head);

#endif
