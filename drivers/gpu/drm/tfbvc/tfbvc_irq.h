/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_IRQ_H
#define TFBVC_IRQ_H

#include <linux/spinlock.h>

struct drm_crtc;
struct tfbvc_device;

struct tfbvc_irq {
	/* This lock keeps the interrupt handler apart from the watchdog, which also polls. */
	spinlock_t handler_lock;
	/* This lock guards writes to IRQ_ENABLE and to @enabled, which is its copy. */
	spinlock_t enable_lock;
	u32 enabled;
};

int tfbvc_irq_init(struct tfbvc_device *tfbvc);
void tfbvc_irq_update(struct tfbvc_device *tfbvc, u32 clear, u32 set);
bool tfbvc_irq_poll(struct tfbvc_device *tfbvc);
int tfbvc_irq_enable_vblank(struct drm_crtc *crtc);
void tfbvc_irq_disable_vblank(struct drm_crtc *crtc);

#endif
