// SPDX-License-Identifier: GPL-2.0-or-later
/* The carrier's one interrupt, by MSI or on a shared line. */

#include <linux/interrupt.h>
#include <linux/pci.h>

#include <drm/drm_print.h>

#include "tfbvc_drv.h"

static void tfbvc_irq_update(struct tfbvc_device *tfbvc, u32 clear, u32 set)
{
	unsigned long flags;

	spin_lock_irqsave(&tfbvc->irq_lock, flags);
	WRITE_ONCE(tfbvc->irq_enable, (tfbvc->irq_enable & ~clear) | set);
	writel(tfbvc->irq_enable, tfbvc->carrier + TFBVC_IRQ_ENABLE);
	spin_unlock_irqrestore(&tfbvc->irq_lock, flags);
}

void tfbvc_irq_enable(struct tfbvc_device *tfbvc, u32 sources)
{
	tfbvc_irq_update(tfbvc, 0, sources);
}

void tfbvc_irq_disable(struct tfbvc_device *tfbvc, u32 sources)
{
	tfbvc_irq_update(tfbvc, sources, 0);
}

/* After a reset: all sources but the vblanks, which DRM turns on as it needs. */
void tfbvc_irq_restore(struct tfbvc_device *tfbvc)
{
	u32 sources = TFBVC_IRQ_ERROR;
	unsigned int i;

	for (i = 0; i < tfbvc->num_heads; i++)
		sources |= TFBVC_IRQ_MONITOR(i) | TFBVC_IRQ_CAPTURE(i);

	tfbvc_irq_enable(tfbvc, sources);
}

/* After the carrier's own bit, which only an edge from the chip sets again. */
void tfbvc_irq_clear_chip(struct tfbvc_head *head)
{
	if (head->tfbvc->board->clear_interrupt)
		head->tfbvc->board->clear_interrupt(head);
}

static void tfbvc_head_irq(struct tfbvc_head *head, u32 status)
{
	if (status & TFBVC_IRQ_VIDEO(head->index)) {
		tfbvc_irq_clear_chip(head);
		tfbvc_flip_irq(head);
		tfbvc_crc_irq(head);
	}

	if (status & TFBVC_IRQ_CAPTURE(head->index))
		tfbvc_writeback_irq(head);

	if (status & TFBVC_IRQ_MONITOR(head->index))
		schedule_work(&head->hotplug_work);
}

static void tfbvc_error_irq(struct tfbvc_device *tfbvc)
{
	u32 error = readl(tfbvc->carrier + TFBVC_ERROR);
	unsigned int i;

	drm_err_ratelimited(&tfbvc->drm, "carrier error %#x, last fault at %#x\n", error,
			    readl(tfbvc->carrier + TFBVC_FAULT_ADDRESS));
	writel(error, tfbvc->carrier + TFBVC_ERROR);

	for (i = 0; i < tfbvc->num_heads; i++) {
		struct tfbvc_head *head = &tfbvc->heads[i];

		if (error & TFBVC_ERROR_FAULT)
			tfbvc_writeback_note_fault(head);
		/* The beam reads a client's pages again in each frame; a copy is made once. */
		if (error & TFBVC_ERROR_FAULT && tfbvc_copies_frames(tfbvc))
			tfbvc_restart_soon(head, "a frame may have holes");
		if (error & TFBVC_ERROR_OVERLOAD && !readl(head->regs + TFBVC_CLOCK_HZ))
			tfbvc_restart_soon(head, "the host has stopped the clock");
	}
}

static bool tfbvc_irq_service(struct tfbvc_device *tfbvc)
{
	u32 status = readl(tfbvc->carrier + TFBVC_IRQ_STATUS);
	unsigned int i;

	if (PCI_POSSIBLE_ERROR(status))
		return false;

	status &= READ_ONCE(tfbvc->irq_enable);
	if (!status)
		return false;

	/* Acknowledge first, so that what happens from here on interrupts again. */
	writel(status, tfbvc->carrier + TFBVC_IRQ_STATUS);

	if (status & TFBVC_IRQ_ERROR)
		tfbvc_error_irq(tfbvc);
	for (i = 0; i < tfbvc->num_heads; i++)
		tfbvc_head_irq(&tfbvc->heads[i], status);

	return true;
}

static irqreturn_t tfbvc_irq_handler(int irq, void *data)
{
	struct tfbvc_device *tfbvc = data;
	bool ours;

	spin_lock(&tfbvc->handler_lock);
	ours = tfbvc_irq_service(tfbvc);
	spin_unlock(&tfbvc->handler_lock);
	return IRQ_RETVAL(ours);
}

/* A message that was lost is not sent again until its bit has been cleared. */
void tfbvc_irq_poll(struct tfbvc_device *tfbvc)
{
	spin_lock_irq(&tfbvc->handler_lock);
	tfbvc_irq_service(tfbvc);
	spin_unlock_irq(&tfbvc->handler_lock);
}

int tfbvc_irq_init(struct tfbvc_device *tfbvc)
{
	struct pci_dev *pdev = to_pci_dev(tfbvc->drm.dev);
	int ret;

	spin_lock_init(&tfbvc->handler_lock);
	spin_lock_init(&tfbvc->irq_lock);

	ret = pci_alloc_irq_vectors(pdev, 1, 1, PCI_IRQ_MSI | PCI_IRQ_INTX);
	if (ret < 0)
		return ret;

	return devm_request_irq(&pdev->dev, pci_irq_vector(pdev, 0), tfbvc_irq_handler,
				IRQF_SHARED, KBUILD_MODNAME, tfbvc);
}
