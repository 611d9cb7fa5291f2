// SPDX-License-Identifier: GPL-2.0-or-later
/* The PCI driver: from a carrier card to a DRM device, and back. */

#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/pci.h>
#include <linux/pm.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_module.h>

#include "tfbvc_drv.h"
#include "tfbvc_map.h"

DEFINE_DRM_GEM_FOPS(tfbvc_fops);

static const struct drm_driver tfbvc_drm_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.name = "tfbvc",
	.desc = "QEMU tfbvc video boards",
	.major = 1,
	.fops = &tfbvc_fops,
	.gem_create_object = tfbvc_gem_create_object,
	.gem_prime_import = drm_gem_shmem_prime_import_no_map,
	.dumb_create = drm_gem_shmem_dumb_create,
	.dumb_map_offset = tfbvc_gem_map_offset,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
};

/* Stops every beam and interrupt, whatever ran on the card before. */
static void tfbvc_reset(struct tfbvc_device *tfbvc)
{
	writel(TFBVC_RESET_CARD, tfbvc->carrier + TFBVC_RESET);
	/* The write is posted; the card must be quiet when we return. */
	readl(tfbvc->carrier + TFBVC_ID);
}

static int tfbvc_identify(struct tfbvc_device *tfbvc, struct pci_dev *pdev)
{
	u32 chips_bytes = tfbvc->board->chips_bytes ?: TFBVC_CHIPS_MIN_BYTES;
	void __iomem *carrier = tfbvc->carrier;
	u32 max_size;

	if (pci_resource_len(pdev, TFBVC_BAR_CARRIER) < TFBVC_CARRIER_BYTES ||
	    pci_resource_len(pdev, TFBVC_BAR_CHIPS) < chips_bytes ||
	    readl(carrier + TFBVC_ID) != TFBVC_ID_MAGIC)
		return dev_err_probe(&pdev->dev, -ENODEV, "not a tfbvc carrier\n");

	max_size = readl(carrier + TFBVC_MAX_SIZE);
	tfbvc->limits = (struct tfbvc_limits){
		.caps = readl(carrier + TFBVC_CAPS),
		.straps = readl(carrier + TFBVC_STRAPS),
		.vram_bytes = readl(carrier + TFBVC_VRAM_BYTES),
		.bank_bytes = umin(readl(carrier + TFBVC_BANK_BYTES),
				   pci_resource_len(pdev, TFBVC_BAR_VRAM)),
		.dot_max_khz = min(readl(carrier + TFBVC_DOT_MAX_KHZ), U32_MAX / 1000),
		.timer_max_khz = readl(carrier + TFBVC_TIMER_MAX_KHZ),
		.shift_max_khz = readl(carrier + TFBVC_SHIFT_MAX_KHZ),
		.max_width = FIELD_GET(TFBVC_WIDTH, max_size),
		.max_height = FIELD_GET(TFBVC_HEIGHT, max_size),
	};
	if (!tfbvc->board->queue_displace)
		tfbvc->limits.caps &= ~TFBVC_CAP_MAP_SCANOUT;

	tfbvc->list_max_words = min_t(u32, readl(carrier + TFBVC_LIST_WORDS),
				      TFBVC_LIST_STRIDE / sizeof(u32));
	tfbvc->num_heads = clamp(readl(carrier + TFBVC_HEADS), 1,
				 tfbvc->board->start_in_step ? TFBVC_MAX_HEADS : 1);
	if (tfbvc->limits.caps & TFBVC_CAP_MIXER) {
		tfbvc->num_overlays = min(readl(carrier + TFBVC_OVERLAYS), TFBVC_MAX_LAYERS - 2);
		tfbvc->cursor_size = readl(carrier + TFBVC_CURSOR_SIZE);
	} else if (tfbvc->board->sprite) {
		tfbvc->cursor_size = min(readl(carrier + TFBVC_CURSOR_SIZE), TFBVC_SPRITE_SIZE);
	} else if (tfbvc->board->overlay) {
		tfbvc->num_overlays = tfbvc_has_two_banks(&tfbvc->limits);
	}

	return 0;
}

static int tfbvc_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	struct tfbvc_device *tfbvc;
	int ret;

	tfbvc = devm_drm_dev_alloc(&pdev->dev, &tfbvc_drm_driver, struct tfbvc_device, drm);
	if (IS_ERR(tfbvc))
		return PTR_ERR(tfbvc);

	tfbvc->board = (const struct tfbvc_board *)id->driver_data;
	pci_set_drvdata(pdev, tfbvc);

	ret = pcim_enable_device(pdev);
	if (ret)
		return ret;

	tfbvc->carrier = pcim_iomap_region(pdev, TFBVC_BAR_CARRIER, KBUILD_MODNAME);
	if (IS_ERR(tfbvc->carrier))
		return PTR_ERR(tfbvc->carrier);

	tfbvc->chips = pcim_iomap_region(pdev, TFBVC_BAR_CHIPS, KBUILD_MODNAME);
	if (IS_ERR(tfbvc->chips))
		return PTR_ERR(tfbvc->chips);

	ret = tfbvc_identify(tfbvc, pdev);
	if (ret)
		return ret;

	if (IS_ENABLED(CONFIG_DRM_PANIC) && !tfbvc_copies_frames(tfbvc)) {
		tfbvc->vram = pcim_iomap_region(pdev, TFBVC_BAR_VRAM, KBUILD_MODNAME);
		if (IS_ERR(tfbvc->vram))
			return PTR_ERR(tfbvc->vram);
	}

	tfbvc_reset(tfbvc);
	pci_set_master(pdev);

	ret = tfbvc_map_init(tfbvc);
	if (ret)
		return ret;

	ret = tfbvc_kms_init(tfbvc);
	if (ret)
		return ret;

	ret = tfbvc_irq_init(tfbvc);
	if (ret)
		return ret;

	tfbvc_debugfs_init(tfbvc);

	ret = drm_dev_register(&tfbvc->drm, 0);
	if (ret) {
		/* DRM can leave this set, and would then warn of each object that it frees. */
		tfbvc->drm.registered = false;
		return ret;
	}

	tfbvc_irq_restore(tfbvc);
	drm_client_setup(&tfbvc->drm, NULL);

	return 0;
}

/* Those that use the atomic state, which resuming replaces without taking its locks. */
static void tfbvc_hold_workers(struct tfbvc_device *tfbvc)
{
	unsigned int i;

	for (i = 0; i < tfbvc->num_heads; i++) {
		disable_work_sync(&tfbvc->heads[i].hotplug_work);
		disable_delayed_work_sync(&tfbvc->heads[i].restart);
	}
}

static void tfbvc_remove(struct pci_dev *pdev)
{
	struct tfbvc_device *tfbvc = pci_get_drvdata(pdev);
	unsigned int i;

	/*
	 * Once unplugged, commits leave the hardware alone. So the beam is stopped
	 * here, before the shutdown frees its buffers, and the work that it
	 * will now never finish is completed by hand.
	 */
	drm_dev_unplug(&tfbvc->drm);
	tfbvc_reset(tfbvc);
	for (i = 0; i < tfbvc->num_heads; i++) {
		disable_delayed_work_sync(&tfbvc->heads[i].watchdog);
		tfbvc_flip_abandon(&tfbvc->heads[i]);
		tfbvc_writeback_abandon(&tfbvc->heads[i]);
	}

	/* Only now: they can be waiting for any head's flip. */
	tfbvc_hold_workers(tfbvc);

	drm_atomic_helper_shutdown(&tfbvc->drm);
	tfbvc_commit_retire_all(tfbvc);
	tfbvc_writeback_flush(tfbvc);
}

static void tfbvc_shutdown(struct pci_dev *pdev)
{
	struct tfbvc_device *tfbvc = pci_get_drvdata(pdev);

	drm_atomic_helper_shutdown(&tfbvc->drm);
}

static void tfbvc_release_workers(struct tfbvc_device *tfbvc)
{
	unsigned int i;

	for (i = 0; i < tfbvc->num_heads; i++) {
		enable_delayed_work(&tfbvc->heads[i].restart);
		enable_work(&tfbvc->heads[i].hotplug_work);
		/* A monitor may have changed while nobody listened. */
		schedule_work(&tfbvc->heads[i].hotplug_work);
	}
}

static int tfbvc_suspend(struct device *dev)
{
	struct tfbvc_device *tfbvc = dev_get_drvdata(dev);
	int ret;

	tfbvc_hold_workers(tfbvc);
	ret = drm_mode_config_helper_suspend(&tfbvc->drm);
	if (ret)
		tfbvc_release_workers(tfbvc);
	return ret;
}

static int tfbvc_resume(struct device *dev)
{
	struct tfbvc_device *tfbvc = dev_get_drvdata(dev);
	int ret;

	tfbvc_reset(tfbvc);
	tfbvc_map_restore(tfbvc);
	tfbvc_irq_restore(tfbvc);
	ret = drm_mode_config_helper_resume(&tfbvc->drm);
	tfbvc_release_workers(tfbvc);
	return ret;
}

static DEFINE_SIMPLE_DEV_PM_OPS(tfbvc_pm_ops, tfbvc_suspend, tfbvc_resume);

/*
 * The PCI core is about to reset the card under running clients, as sysfs's reset file
 * asks. It first turns bus mastering off, on which a running beam would fault.
 */
static void tfbvc_reset_prepare(struct pci_dev *pdev)
{
	tfbvc_reset(pci_get_drvdata(pdev));
}

/* The PCI core has restored the card's configuration space, and nothing else. */
static void tfbvc_reset_done(struct pci_dev *pdev)
{
	struct tfbvc_device *tfbvc = pci_get_drvdata(pdev);
	unsigned int i;

	tfbvc_map_restore(tfbvc);
	tfbvc_irq_restore(tfbvc);
	for (i = 0; i < tfbvc->num_heads; i++) {
		/* The lock keeps us from ending a job that a commit is still queueing. */
		guard(mutex)(&tfbvc->list_lock);

		tfbvc_flip_abandon(&tfbvc->heads[i]);
		tfbvc_writeback_abandon(&tfbvc->heads[i]);
		/* The first head to restart must not wait for the other's sync pulses. */
		tfbvc_timing_unlock(&tfbvc->heads[i]);
	}

	for (i = 0; i < tfbvc->num_heads; i++) {
		tfbvc_restart_now(&tfbvc->heads[i]);
		/* The reset may have swallowed a monitor's interrupt. */
		schedule_work(&tfbvc->heads[i].hotplug_work);
	}
}

static const struct pci_error_handlers tfbvc_error_handlers = {
	.reset_prepare = tfbvc_reset_prepare,
	.reset_done = tfbvc_reset_done,
};

#define TFBVC_BOARD(device, board) \
	{ PCI_DEVICE(TFBVC_PCI_VENDOR, device), .driver_data = (kernel_ulong_t)&(board) }

static const struct pci_device_id tfbvc_pci_ids[] = {
	TFBVC_BOARD(TFBVC_PCI_DEVICE_C80, tfbvc_c80_board),
	TFBVC_BOARD(TFBVC_PCI_DEVICE_TFB, tfbvc_tfb_board),
	TFBVC_BOARD(TFBVC_PCI_DEVICE_VSC, tfbvc_vsc_board),
	TFBVC_BOARD(TFBVC_PCI_DEVICE_CDI, tfbvc_cdi_board),
	{ }
};
MODULE_DEVICE_TABLE(pci, tfbvc_pci_ids);

static struct pci_driver tfbvc_pci_driver = {
	.name = KBUILD_MODNAME,
	.id_table = tfbvc_pci_ids,
	.probe = tfbvc_probe,
	.remove = tfbvc_remove,
	.shutdown = tfbvc_shutdown,
	.err_handler = &tfbvc_error_handlers,
	.driver.pm = pm_sleep_ptr(&tfbvc_pm_ops),
};

drm_module_pci_driver(tfbvc_pci_driver);

MODULE_DESCRIPTION("KMS driver for QEMU's tfbvc video boards");
MODULE_LICENSE("GPL");
