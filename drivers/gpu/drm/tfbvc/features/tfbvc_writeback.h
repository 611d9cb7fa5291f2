/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_WRITEBACK_H
#define TFBVC_WRITEBACK_H

#include <linux/types.h>

struct drm_atomic_commit;
struct tfbvc_head;

int tfbvc_writeback_init(struct tfbvc_head *head);
void tfbvc_writeback_queue(struct tfbvc_head *head, struct drm_atomic_commit *state);
void tfbvc_writeback_irq(struct tfbvc_head *head);
void tfbvc_writeback_note_fault(struct tfbvc_head *head);
bool tfbvc_writeback_pending(struct tfbvc_head *head);
void tfbvc_writeback_drain(struct tfbvc_head *head);
void tfbvc_writeback_abandon(struct tfbvc_head *head);
void tfbvc_writeback_flush(struct tfbvc_head *head);

#endif
