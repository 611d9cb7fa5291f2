// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The commit list. A guest's interrupt handler can be milliseconds late, too
 * late to write registers in blanking, so the carrier writes them for us.
 */

#include <drm/drm_print.h>

#include "tfbvc_drv.h"

void tfbvc_list_begin(struct tfbvc_head *head)
{
	head->list_words = 0;
}

static u32 __iomem *tfbvc_list_ram(struct tfbvc_head *head)
{
	return head->tfbvc->carrier + TFBVC_LIST(head->index);
}

static void tfbvc_list_append(struct tfbvc_head *head, u32 op, u32 offset,
			      const u32 *operands, unsigned int count)
{
	struct tfbvc_device *tfbvc = head->tfbvc;
	u32 __iomem *list = tfbvc_list_ram(head);

	if (drm_WARN_ON_ONCE(&tfbvc->drm, head->list_words + 1 + count > tfbvc->list_max_words))
		return;

	writel(FIELD_PREP(TFBVC_CMD_OP, op) | FIELD_PREP(TFBVC_CMD_OFFSET, offset),
	       &list[head->list_words++]);
	while (count--)
		writel(*operands++, &list[head->list_words++]);
}

void tfbvc_list_write8(struct tfbvc_head *head, u32 offset, u8 value)
{
	u32 operand = value;

	tfbvc_list_append(head, TFBVC_OP_WRITE8, offset, &operand, 1);
}

void tfbvc_list_write16(struct tfbvc_head *head, u32 offset, u16 value)
{
	u32 operand = value;

	tfbvc_list_append(head, TFBVC_OP_WRITE16, offset, &operand, 1);
}

void tfbvc_list_write32(struct tfbvc_head *head, u32 offset, u32 value)
{
	tfbvc_list_append(head, TFBVC_OP_WRITE32, offset, &value, 1);
}

void tfbvc_list_add32(struct tfbvc_head *head, u32 offset, u32 addend)
{
	tfbvc_list_append(head, TFBVC_OP_ADD32, offset, &addend, 1);
}

void tfbvc_list_write_head(struct tfbvc_head *head, u32 reg, u32 value)
{
	tfbvc_list_append(head, TFBVC_OP_WRITE_HEAD, reg, &value, 1);
}

void tfbvc_list_copy(struct tfbvc_head *head, const u32 copy[TFBVC_COPY_WORDS])
{
	tfbvc_list_append(head, TFBVC_OP_COPY, 0, copy, TFBVC_COPY_WORDS);
}

void tfbvc_list_copy_alternate(struct tfbvc_head *head, const u32 copy[TFBVC_COPY_WORDS])
{
	tfbvc_list_append(head, TFBVC_OP_COPY_ALTERNATE, 0, copy, TFBVC_COPY_WORDS);
}

void tfbvc_list_end(struct tfbvc_head *head)
{
	writel(head->list_words, head->regs + TFBVC_LIST_LENGTH);
}

void tfbvc_list_go(struct tfbvc_head *head, u32 when, u32 line)
{
	writel(FIELD_PREP(TFBVC_GO_WHEN, when) | FIELD_PREP(TFBVC_GO_LINE, line),
	       head->regs + TFBVC_LIST_GO);
}

void tfbvc_list_cancel(struct tfbvc_head *head)
{
	tfbvc_list_go(head, TFBVC_GO_NEVER, 0);
}

bool tfbvc_list_pending(struct tfbvc_head *head)
{
	return readl(head->regs + TFBVC_LIST_STATUS) & TFBVC_LIST_PENDING;
}
