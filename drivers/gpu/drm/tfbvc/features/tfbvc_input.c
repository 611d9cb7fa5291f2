// SPDX-License-Identifier: GPL-2.0-or-later
/* Lends the card's video input to the capture driver, which is the module in capture/. */

#include <linux/pci.h>
#include <linux/slab.h>

#include <drm/drm_print.h>

#include "tfbvc_drv.h"
#include "tfbvc_input.h"

/**
 * struct tfbvc_input - the loan, which is freed with the last reference to its device
 * @lent: what the capture driver sees
 * @window: its part of the address map. This has no buffer, and a user that never leaves.
 */
struct tfbvc_input {
	struct tfbvc_input_device lent;
	struct tfbvc_mapping window;
};

/* Capturing needs a frame timer that drives no monitor, and a way into system memory. */
static bool tfbvc_input_exists(const struct tfbvc_device *tfbvc)
{
	return tfbvc->limits.caps & TFBVC_CAP_INPUT && tfbvc->limits.caps & TFBVC_CAP_MAP_SCANOUT &&
	       tfbvc->board->flags & TFBVC_BOARD_TWO_HEADS && tfbvc->num_heads <= TFBVC_INPUT_HEAD;
}

static void tfbvc_input_release(struct device *dev)
{
	kfree(container_of(dev, struct tfbvc_input, lent.auxdev.dev));
}

static int tfbvc_input_take_window(struct tfbvc_device *tfbvc, struct tfbvc_input *input)
{
	int ret;

	guard(mutex)(&tfbvc->map.lock);

	input->window.users = 1;
	ret = drm_mm_insert_node(&tfbvc->map.pages, &input->window.node,
				 TFBVC_INPUT_MAP_BYTES / TFBVC_PAGE_BYTES);
	input->lent.map_address = input->window.node.start * TFBVC_PAGE_BYTES;

	return ret;
}

static void tfbvc_input_withdraw(struct tfbvc_device *tfbvc, struct tfbvc_input *input)
{
	scoped_guard(spinlock_irqsave, &tfbvc->irq.handler_lock)
		tfbvc->features.input = NULL;

	scoped_guard(mutex, &tfbvc->map.lock)
		if (drm_mm_node_allocated(&input->window.node))
			drm_mm_remove_node(&input->window.node);

	auxiliary_device_uninit(&input->lent.auxdev);
}

static int tfbvc_input_lend(struct tfbvc_device *tfbvc)
{
	struct pci_dev *pdev = to_pci_dev(tfbvc->drm.dev);
	struct tfbvc_input *input = kzalloc_obj(*input);
	struct auxiliary_device *auxdev;
	int ret;

	if (!input)
		return -ENOMEM;

	input->lent.carrier = tfbvc->carrier;
	input->lent.chips = tfbvc->chips;
	ATOMIC_INIT_NOTIFIER_HEAD(&input->lent.events);

	auxdev = &input->lent.auxdev;
	auxdev->name = TFBVC_INPUT_NAME;
	auxdev->id = pci_domain_nr(pdev->bus) << 16 | pci_dev_id(pdev);
	auxdev->dev.parent = &pdev->dev;
	auxdev->dev.release = tfbvc_input_release;
	ret = auxiliary_device_init(auxdev);
	if (ret) {
		kfree(input);
		return ret;
	}

	scoped_guard(spinlock_irqsave, &tfbvc->irq.handler_lock)
		tfbvc->features.input = input;
	tfbvc_irq_update(tfbvc, 0, TFBVC_IRQ_INPUT | TFBVC_IRQ_LIST(TFBVC_INPUT_HEAD));

	ret = tfbvc_input_take_window(tfbvc, input) ?: auxiliary_device_add(auxdev);
	if (ret)
		tfbvc_input_withdraw(tfbvc, input);

	return ret;
}

/* The display works without its input, so a failure here does not fail the probe. */
void tfbvc_input_add(struct tfbvc_device *tfbvc)
{
	int ret = tfbvc_input_exists(tfbvc) ? tfbvc_input_lend(tfbvc) : 0;

	if (ret)
		drm_err(&tfbvc->drm, "cannot offer the video input: %pe\n", ERR_PTR(ret));
}

void tfbvc_input_remove(struct tfbvc_device *tfbvc)
{
	struct tfbvc_input *input = tfbvc->features.input;

	if (input) {
		auxiliary_device_delete(&input->lent.auxdev);
		tfbvc_input_withdraw(tfbvc, input);
	}
}

/* The caller holds &tfbvc_irq.handler_lock, or the device's lock. Either keeps the loan alive. */
void tfbvc_input_report(struct tfbvc_device *tfbvc, enum tfbvc_input_event event)
{
	if (tfbvc->features.input)
		atomic_notifier_call_chain(&tfbvc->features.input->lent.events, event, NULL);
}
