/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A card is a carrier, which is the PCI side and the same on every card, and a board of
 * video chips. A head is one output of the card, with a CRTC and a connector.
 */

#ifndef TFBVC_DRV_H
#define TFBVC_DRV_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>

#include "tfbvc_board.h"
#include "tfbvc_features.h"
#include "tfbvc_flip.h"
#include "tfbvc_irq.h"
#include "tfbvc_list.h"
#include "tfbvc_map.h"
#include "tfbvc_vblank.h"

/* Each member is either constant after probe, or a struct that names its own locks. */
struct tfbvc_head {
	struct tfbvc_device *tfbvc;
	unsigned int index;
	void __iomem *regs;
	struct tfbvc_hw *hw;

	struct tfbvc_list list;
	struct tfbvc_flip flip;
	struct tfbvc_vblank vblank;
	struct tfbvc_features features;

	struct drm_plane *primary;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
};

/* Code that can run after remove may touch the card only inside drm_dev_enter(). */
struct tfbvc_device {
	struct drm_device drm;
	const struct tfbvc_board *board;
	struct tfbvc_limits limits;
	void __iomem *carrier;
	void __iomem *chips;

	struct tfbvc_irq irq;
	struct tfbvc_map map;
	struct tfbvc_card_features features;
	/* This lock is held to build, change or start the commit list of any head. */
	struct mutex list_lock;
	/* This lock is held while a head starts, since the other head may follow its timing. */
	struct mutex start_lock;

	unsigned int num_heads;
	struct tfbvc_head heads[TFBVC_MAX_HEADS];
};

#define to_tfbvc(ptr)		container_of(ptr, struct tfbvc_device, drm)
#define to_tfbvc_head(ptr)	container_of(ptr, struct tfbvc_head, crtc)

/* Stops every beam and interrupt. PCI writes are posted, so the read waits for that. */
static inline void tfbvc_reset(struct tfbvc_device *tfbvc)
{
	writel(TFBVC_RESET_CARD, tfbvc->carrier + TFBVC_RESET);
	readl(tfbvc->carrier + TFBVC_ID);
}

#endif
