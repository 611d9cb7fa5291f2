// SPDX-License-Identifier: GPL-2.0-or-later
/* The registers in debugfs, for tfbvc-ctl to decode. */

#include <linux/seq_file.h>

#include <drm/drm_debugfs.h>
#include <drm/drm_drv.h>

#include "tfbvc_debugfs.h"
#include "tfbvc_drv.h"

#define CARRIER_REG(name)	{ #name, TFBVC_##name, sizeof(u32) }

static const struct tfbvc_named_reg tfbvc_card_regs[] = {
	CARRIER_REG(CAPS), CARRIER_REG(STRAPS), CARRIER_REG(HEADS),
	CARRIER_REG(OVERLAYS), CARRIER_REG(CURSOR_SIZE),
	CARRIER_REG(VRAM_BYTES), CARRIER_REG(BANK_BYTES),
	CARRIER_REG(DOT_MAX_KHZ), CARRIER_REG(TIMER_MAX_KHZ), CARRIER_REG(SHIFT_MAX_KHZ),
	CARRIER_REG(MAX_SIZE), CARRIER_REG(IRQ_STATUS), CARRIER_REG(IRQ_ENABLE),
	CARRIER_REG(ERROR), CARRIER_REG(FAULT_ADDRESS),
	{ }
};

static const struct tfbvc_named_reg tfbvc_head_regs[] = {
	CARRIER_REG(CLOCK_HZ), CARRIER_REG(FRAME), CARRIER_REG(BEAM),
	CARRIER_REG(LIST_STATUS), CARRIER_REG(LIST_FRAME), CARRIER_REG(MONITOR),
	{ }
};

static int tfbvc_debugfs_regs(struct seq_file *m, void *unused)
{
	struct drm_debugfs_entry *entry = m->private;
	struct tfbvc_device *tfbvc = to_tfbvc(entry->dev);
	unsigned int i;
	int idx;

	if (!drm_dev_enter(&tfbvc->drm, &idx))
		return -ENODEV;

	seq_puts(m, "[carrier]\n");
	tfbvc_show_regs(m, tfbvc->carrier, tfbvc_card_regs);

	for (i = 0; i < tfbvc->num_heads; i++) {
		seq_printf(m, "[head %u]\n", i);
		tfbvc_show_regs(m, tfbvc->heads[i].regs, tfbvc_head_regs);
		seq_printf(m, "[head %u %s]\n", i, tfbvc->board->name);
		/* Chips that are being started may not be ready for an access. */
		scoped_guard(mutex, &tfbvc->start_lock)
			tfbvc->board->features->show_regs(tfbvc->heads[i].hw, m);
	}

	drm_dev_exit(idx);

	return 0;
}

void tfbvc_debugfs_init(struct tfbvc_device *tfbvc)
{
	drm_debugfs_add_file(&tfbvc->drm, "regs", tfbvc_debugfs_regs, NULL);
}
