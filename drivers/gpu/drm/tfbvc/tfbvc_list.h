/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_LIST_H
#define TFBVC_LIST_H

#include "tfbvc_board.h"

/**
 * struct tfbvc_list - a head's commit list
 * @drm: the device, for warnings
 * @ram: the list's memory, on the carrier
 * @head_regs: the head's registers
 * @max_words: the size of @ram
 * @words: the length so far, under &tfbvc_device.list_lock
 */
struct tfbvc_list {
	struct drm_device *drm;
	u32 __iomem *ram;
	void __iomem *head_regs;
	unsigned int max_words;
	unsigned int words;
};

void tfbvc_list_init(struct tfbvc_list *list, struct drm_device *drm, void __iomem *carrier,
		     unsigned int head);
void tfbvc_list_begin(struct tfbvc_list *list);
void tfbvc_list_write_head(struct tfbvc_list *list, u32 reg, u32 value);
void tfbvc_list_end(struct tfbvc_list *list);
void tfbvc_list_go(struct tfbvc_list *list, u32 when, u32 line);
void tfbvc_list_cancel(struct tfbvc_list *list);
bool tfbvc_list_pending(struct tfbvc_list *list);

#endif
