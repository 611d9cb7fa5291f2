// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The commit list. A flip's registers must all change during vertical blanking, and a guest's
 * interrupt handler can be milliseconds too late for that. So the driver writes a list of
 * commands ahead of time, and then GO, which has the carrier run the list in blanking.
 */

#include <drm/drm_print.h>

#include "tfbvc_list.h"

void tfbvc_list_init(struct tfbvc_list *list, struct drm_device *drm, void __iomem *carrier,
		     unsigned int head)
{
	list->drm = drm;
	list->ram = carrier + TFBVC_LIST(head);
	list->head_regs = carrier + TFBVC_HEAD(head);
	list->max_words = umin(readl(carrier + TFBVC_LIST_WORDS), TFBVC_LIST_STRIDE / sizeof(u32));
}

void tfbvc_list_begin(struct tfbvc_list *list)
{
	list->words = 0;
}

void tfbvc_list_append(struct tfbvc_list *list, u32 op, u32 offset, const u32 *operands,
		       unsigned int count)
{
	if (drm_WARN_ON_ONCE(list->drm, list->words + 1 + count > list->max_words))
		return;

	writel(FIELD_PREP(TFBVC_CMD_OP, op) | FIELD_PREP(TFBVC_CMD_OFFSET, offset),
	       &list->ram[list->words++]);
	while (count--)
		writel(*operands++, &list->ram[list->words++]);
}

void tfbvc_list_write8(struct tfbvc_list *list, u32 offset, u8 value)
{
	tfbvc_list_append(list, TFBVC_OP_WRITE8, offset, &(u32){ value }, 1);
}

void tfbvc_list_write16(struct tfbvc_list *list, u32 offset, u16 value)
{
	tfbvc_list_append(list, TFBVC_OP_WRITE16, offset, &(u32){ value }, 1);
}

void tfbvc_list_write32(struct tfbvc_list *list, u32 offset, u32 value)
{
	tfbvc_list_append(list, TFBVC_OP_WRITE32, offset, &value, 1);
}

void tfbvc_list_write_head(struct tfbvc_list *list, u32 reg, u32 value)
{
	tfbvc_list_append(list, TFBVC_OP_WRITE_HEAD, reg, &value, 1);
}

void tfbvc_list_end(struct tfbvc_list *list)
{
	writel(list->words, list->head_regs + TFBVC_LIST_LENGTH);
}

void tfbvc_list_go(struct tfbvc_list *list, u32 when, u32 line)
{
	writel(FIELD_PREP(TFBVC_GO_WHEN, when) | FIELD_PREP(TFBVC_GO_LINE, line),
	       list->head_regs + TFBVC_LIST_GO);
}

void tfbvc_list_cancel(struct tfbvc_list *list)
{
	tfbvc_list_go(list, TFBVC_GO_NEVER, 0);
}

/* A list is pending from its GO until the carrier has run it. */
bool tfbvc_list_pending(struct tfbvc_list *list)
{
	return readl(list->head_regs + TFBVC_LIST_STATUS) & TFBVC_LIST_PENDING;
}
