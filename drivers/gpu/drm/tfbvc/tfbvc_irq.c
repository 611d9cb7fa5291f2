// SPDX-License-Identifier: GPL-2.0-or-later
/* The card's one interrupt, by MSI or on a shared line. */

#include <linux/interrupt.h>
#include <linux/pci.h>

#include <drm/drm_drv.h>

#include "tfbvc_drv.h"

void tfbvc_irq_update(struct tfbvc_device *tfbvc, u32 clear, u32 set)
{
	scoped_guard(spinlock_irqsave, &tfbvc->irq.enable_lock) {
		WRITE_ONCE(tfbvc->irq.enabled, (tfbvc->irq.enabled & ~clear) | set);
		writel(tfbvc->irq.enabled, tfbvc->carrier + TFBVC_IRQ_ENABLE);
	}
}

/*
 * Call this after clearing IRQ_STATUS. The carrier latches on an edge from the chips, so
 * clearing the chips first could lose the next interrupt.
 */
static void tfbvc_irq_clear_chips(struct tfbvc_head *head)
{
	if (head->tfbvc->board->clear_interrupt)
		head->tfbvc->board->clear_interrupt(head->hw);
}

int tfbvc_irq_enable_vblank(struct drm_crtc *crtc)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	int idx;

	tfbvc_features_vblank_enabled(head);
	if (!drm_dev_enter(crtc->dev, &idx))
		return 0;

	/* The status bit is set in every frame, even while disabled, so it is stale by now. */
	writel(TFBVC_IRQ_VIDEO(head->index), head->tfbvc->carrier + TFBVC_IRQ_STATUS);
	tfbvc_irq_clear_chips(head);
	tfbvc_irq_update(head->tfbvc, 0, TFBVC_IRQ_VIDEO(head->index));
	drm_dev_exit(idx);

	return 0;
}

void tfbvc_irq_disable_vblank(struct drm_crtc *crtc)
{
	struct tfbvc_head *head = to_tfbvc_head(crtc);
	int idx;

	if (drm_dev_enter(crtc->dev, &idx)) {
		tfbvc_irq_update(head->tfbvc, TFBVC_IRQ_VIDEO(head->index), 0);
		drm_dev_exit(idx);
	}
}

/* Handles every source that is pending, and returns whether there was one. */
static bool tfbvc_irq_service(struct tfbvc_device *tfbvc)
{
	u32 status = readl(tfbvc->carrier + TFBVC_IRQ_STATUS);
	unsigned int i;

	if (PCI_POSSIBLE_ERROR(status))
		return false;

	status &= READ_ONCE(tfbvc->irq.enabled);
	if (!status)
		return false;

	/* Acknowledge first, so that whatever happens from here on interrupts again. */
	writel(status, tfbvc->carrier + TFBVC_IRQ_STATUS);

	for (i = 0; i < tfbvc->num_heads; i++) {
		if (status & TFBVC_IRQ_VIDEO(i)) {
			tfbvc_irq_clear_chips(&tfbvc->heads[i]);
			tfbvc_flip_irq(&tfbvc->heads[i]);
		}
	}
	tfbvc_features_irq(tfbvc, status);

	return true;
}

bool tfbvc_irq_poll(struct tfbvc_device *tfbvc)
{
	bool ours = false;

	scoped_guard(spinlock_irqsave, &tfbvc->irq.handler_lock)
		ours = tfbvc_irq_service(tfbvc);

	return ours;
}

static irqreturn_t tfbvc_irq_handler(int irq, void *tfbvc)
{
	return IRQ_RETVAL(tfbvc_irq_poll(tfbvc));
}

int tfbvc_irq_init(struct tfbvc_device *tfbvc)
{
	struct pci_dev *pdev = to_pci_dev(tfbvc->drm.dev);
	int ret;

	spin_lock_init(&tfbvc->irq.handler_lock);
	spin_lock_init(&tfbvc->irq.enable_lock);

	ret = pci_alloc_irq_vectors(pdev, 1, 1, PCI_IRQ_MSI | PCI_IRQ_INTX);
	if (ret < 0)
		return ret;

	return devm_request_irq(&pdev->dev, pci_irq_vector(pdev, 0), tfbvc_irq_handler,
				IRQF_SHARED, KBUILD_MODNAME, tfbvc);
}
