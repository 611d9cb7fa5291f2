// SPDX-License-Identifier: GPL-2.0-or-later
/* The PCI driver: probe makes a DRM device of a card, and remove takes it away. */

#include <linux/aperture.h>
#include <linux/module.h>
#include <linux/pci.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_module.h>

#include "features/tfbvc_features_setup.h"
#include "features/tfbvc_map_dumb.h"
#include "features/tfbvc_power.h"
#include "tfbvc_drv.h"
#include "tfbvc_gem.h"
#include "tfbvc_identity.h"
#include "tfbvc_kms.h"
#include "tfbvc_quirks.h"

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
	.dumb_map_offset = tfbvc_map_dumb_offset,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
};

/* Reads what the card is. A faulty card can say anything, so each size is bounded. */
static int tfbvc_identify(struct tfbvc_device *tfbvc, struct pci_dev *pdev)
{
	const struct tfbvc_board *board = tfbvc->board;
	u32 chips_bytes = board->chips_bytes ?: TFBVC_CHIPS_MIN_BYTES;
	void __iomem *carrier = tfbvc->carrier;

	if (pci_resource_len(pdev, TFBVC_BAR_CARRIER) < TFBVC_CARRIER_BYTES ||
	    pci_resource_len(pdev, TFBVC_BAR_CHIPS) < chips_bytes ||
	    readl(carrier + TFBVC_ID) != TFBVC_ID_MAGIC)
		return dev_err_probe(&pdev->dev, -ENODEV, "not a tfbvc carrier\n");

	tfbvc->limits = tfbvc_read_limits(carrier);
	tfbvc->limits.bank_bytes = umin(tfbvc->limits.bank_bytes,
					pci_resource_len(pdev, TFBVC_BAR_VRAM));
	if (!(board->flags & TFBVC_BOARD_MAP_SCANOUT))
		tfbvc->limits.caps &= ~TFBVC_CAP_MAP_SCANOUT;

	tfbvc->num_heads = clamp(readl(carrier + TFBVC_HEADS), 1,
				 board->flags & TFBVC_BOARD_TWO_HEADS ? TFBVC_MAX_HEADS : 1);
	tfbvc_features_mask_caps(tfbvc);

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

	/* efifb, vesafb or simpledrm may be drawing into the frame that the option ROM set up. */
	ret = aperture_remove_conflicting_pci_devices(pdev, tfbvc_drm_driver.name);
	if (ret)
		return ret;

	/* An earlier kernel can have left the beam reading pages that are now someone else's. */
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

	ret = drm_dev_register(&tfbvc->drm, 0);
	if (ret) {
		tfbvc_quirk_register_failed(&tfbvc->drm);
		return ret;
	}

	tfbvc_features_after_register(tfbvc);
	drm_client_setup(&tfbvc->drm, NULL);

	return 0;
}

static void tfbvc_remove(struct pci_dev *pdev)
{
	struct tfbvc_device *tfbvc = pci_get_drvdata(pdev);
	unsigned int i;

	/*
	 * Once the device is unplugged, commits leave the card alone. So the beams are stopped
	 * here, before the shutdown frees their buffers, and pending flips are ended by hand.
	 */
	drm_dev_unplug(&tfbvc->drm);
	tfbvc_reset(tfbvc);
	for (i = 0; i < tfbvc->num_heads; i++)
		tfbvc_flip_abandon(&tfbvc->heads[i]);

	tfbvc_features_before_shutdown(tfbvc);
	drm_atomic_helper_shutdown(&tfbvc->drm);
	tfbvc_features_after_shutdown(tfbvc);
}

static void tfbvc_shutdown(struct pci_dev *pdev)
{
	struct tfbvc_device *tfbvc = pci_get_drvdata(pdev);

	drm_atomic_helper_shutdown(&tfbvc->drm);
}

#define TFBVC_BOARD(device, board) \
	{ PCI_DEVICE(TFBVC_PCI_VENDOR, device), .driver_data = (kernel_ulong_t)&(board) }

static const struct pci_device_id tfbvc_pci_ids[] = {
#ifdef CONFIG_DRM_TFBVC_C80
	TFBVC_BOARD(TFBVC_PCI_DEVICE_C80, tfbvc_c80_board),
#endif
#ifdef CONFIG_DRM_TFBVC_TFB
	TFBVC_BOARD(TFBVC_PCI_DEVICE_TFB, tfbvc_tfb_board),
#endif
#ifdef CONFIG_DRM_TFBVC_VSC
	TFBVC_BOARD(TFBVC_PCI_DEVICE_VSC, tfbvc_vsc_board),
#endif
#ifdef CONFIG_DRM_TFBVC_CDI
	TFBVC_BOARD(TFBVC_PCI_DEVICE_CDI, tfbvc_cdi_board),
#endif
	{ }
};
MODULE_DEVICE_TABLE(pci, tfbvc_pci_ids);

static struct pci_driver tfbvc_pci_driver = {
	.name = KBUILD_MODNAME,
	.id_table = tfbvc_pci_ids,
	.probe = tfbvc_probe,
	.remove = tfbvc_remove,
	.shutdown = tfbvc_shutdown,
	.err_handler = &tfbvc_power_reset_handlers,
	.driver.pm = pm_sleep_ptr(&tfbvc_power_pm_ops),
};

drm_module_pci_driver(tfbvc_pci_driver);

MODULE_DESCRIPTION("KMS driver for QEMU's tfbvc video boards");
MODULE_LICENSE("GPL");
