// SPDX-License-Identifier: GPL-2.0-or-later
/* The two ways in which a working card loses its registers: system sleep, and a PCI reset. */

#include <drm/drm_modeset_helper.h>

#include "tfbvc_drv.h"
#include "tfbvc_framelock.h"
#include "tfbvc_hotplug.h"
#include "tfbvc_input.h"
#include "tfbvc_layer_cursor.h"
#include "tfbvc_power.h"
#include "tfbvc_restart.h"
#include "tfbvc_writeback.h"

/*
 * The hotplug and restart workers use the atomic state. Resuming frees and replaces that state
 * before it takes the modeset locks, so a worker that ran then would use freed memory.
 */
void tfbvc_power_disable_workers(struct tfbvc_device *tfbvc)
{
	unsigned int i;

	for (i = 0; i < tfbvc->num_heads; i++) {
		tfbvc_hotplug_disable(&tfbvc->heads[i]);
		tfbvc_restart_disable(&tfbvc->heads[i]);
	}
}

static void tfbvc_power_enable_workers(struct tfbvc_device *tfbvc)
{
	unsigned int i;

	for (i = 0; i < tfbvc->num_heads; i++) {
		tfbvc_restart_enable(&tfbvc->heads[i]);
		tfbvc_hotplug_enable(&tfbvc->heads[i]);
	}
}

/* Writes the address map and the enabled interrupts again, after a reset has cleared them. */
static void tfbvc_power_restore_carrier(struct tfbvc_device *tfbvc)
{
	struct drm_mm_node *node;

	scoped_guard(mutex, &tfbvc->map.lock)
		drm_mm_for_each_node(node, &tfbvc->map.pages)
			if (to_tfbvc_mapping(node)->dma.sgt)
				tfbvc_map_write_entries(to_tfbvc_mapping(node));

	tfbvc_irq_update(tfbvc, 0, 0);
}

static int tfbvc_power_suspend(struct device *dev)
{
	struct tfbvc_device *tfbvc = dev_get_drvdata(dev);
	unsigned int i;
	int ret;

	tfbvc_power_disable_workers(tfbvc);
	ret = drm_mode_config_helper_suspend(&tfbvc->drm);
	if (ret) {
		tfbvc_power_enable_workers(tfbvc);
		return ret;
	}

	/* Releasing a buffer can write to the map, which must be done before the card sleeps. */
	for (i = 0; i < tfbvc->num_heads; i++)
		tfbvc_layer_cursor_flush(&tfbvc->heads[i]);

	return 0;
}

static int tfbvc_power_resume(struct device *dev)
{
	struct tfbvc_device *tfbvc = dev_get_drvdata(dev);
	unsigned int i;
	int ret;

	tfbvc_reset(tfbvc);
	tfbvc_power_restore_carrier(tfbvc);
	/* The saved modes are checked again, and one refusal would leave every head off. */
	for (i = 0; i < tfbvc->num_heads; i++)
		tfbvc_hotplug_renew_link(&tfbvc->heads[i]);
	ret = drm_mode_config_helper_resume(&tfbvc->drm);
	tfbvc_power_enable_workers(tfbvc);

	return ret;
}

DEFINE_SIMPLE_DEV_PM_OPS(tfbvc_power_pm_ops, tfbvc_power_suspend, tfbvc_power_resume);

/*
 * The PCI core is about to reset the card under running clients, as sysfs's reset file
 * asks. It first turns bus mastering off, on which a running beam would fault.
 */
static void tfbvc_power_reset_prepare(struct pci_dev *pdev)
{
	tfbvc_reset(pci_get_drvdata(pdev));
}

/* The PCI core has restored the card's configuration space, and nothing else. */
static void tfbvc_power_reset_done(struct pci_dev *pdev)
{
	struct tfbvc_device *tfbvc = pci_get_drvdata(pdev);
	unsigned int i;

	tfbvc_power_restore_carrier(tfbvc);
	for (i = 0; i < tfbvc->num_heads; i++) {
		/* The lock keeps us from ending a capture that a commit is still queueing. */
		guard(mutex)(&tfbvc->list_lock);

		tfbvc_flip_abandon(&tfbvc->heads[i]);
		tfbvc_writeback_abandon(&tfbvc->heads[i]);
		/* The first head to restart must not wait for the other's sync pulses. */
		tfbvc_framelock_end(&tfbvc->heads[i]);
	}

	for (i = 0; i < tfbvc->num_heads; i++) {
		tfbvc_restart_now(&tfbvc->heads[i]);
		/* The reset may have swallowed a monitor's interrupt. */
		tfbvc_hotplug_report(&tfbvc->heads[i]);
	}

	tfbvc_input_report(tfbvc, TFBVC_INPUT_CARD_RESET);
}

const struct pci_error_handlers tfbvc_power_reset_handlers = {
	.reset_prepare = tfbvc_power_reset_prepare,
	.reset_done = tfbvc_power_reset_done,
};
