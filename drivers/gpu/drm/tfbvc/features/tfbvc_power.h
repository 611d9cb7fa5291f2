/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_POWER_H
#define TFBVC_POWER_H

#include <linux/pci.h>
#include <linux/pm.h>

struct tfbvc_device;

extern const struct dev_pm_ops tfbvc_power_pm_ops;
extern const struct pci_error_handlers tfbvc_power_reset_handlers;

void tfbvc_power_disable_workers(struct tfbvc_device *tfbvc);

#endif
