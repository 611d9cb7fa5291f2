// SPDX-License-Identifier: GPL-2.0-or-later
/* Set-up of the KMS objects: each head's planes, CRTC, encoder and connector. */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>

#include "connectors/tfbvc_connector.h"
#include "features/tfbvc_damage.h"
#include "features/tfbvc_features_setup.h"
#include "tfbvc_commit.h"
#include "tfbvc_crtc.h"
#include "tfbvc_drv.h"
#include "tfbvc_kms.h"
#include "tfbvc_primary.h"

static const struct drm_mode_config_funcs tfbvc_mode_config_funcs = {
	.fb_create = tfbvc_damage_create_fb,
	.atomic_check = tfbvc_commit_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static const struct drm_mode_config_helper_funcs tfbvc_mode_config_helper_funcs = {
	.atomic_commit_setup = tfbvc_features_before_commit,
	.atomic_commit_tail = tfbvc_commit_tail,
};

static int tfbvc_head_init(struct tfbvc_device *tfbvc, unsigned int index)
{
	struct tfbvc_fourccs fourccs = { { DRM_FORMAT_XRGB8888 }, 1 };
	const struct tfbvc_plane_kind *kind = &tfbvc_primary_kind;
	struct tfbvc_head *head = &tfbvc->heads[index];
	struct drm_plane *cursor = NULL;

	head->tfbvc = tfbvc;
	head->index = index;
	head->regs = tfbvc->carrier + TFBVC_HEAD(index);
	tfbvc_list_init(&head->list, &tfbvc->drm, tfbvc->carrier, index);

	head->hw = drmm_kzalloc(&tfbvc->drm, tfbvc->board->state_bytes ?: sizeof(*head->hw),
				GFP_KERNEL);
	if (!head->hw)
		return -ENOMEM;

	*head->hw = (struct tfbvc_hw){
		.drm = &tfbvc->drm,
		.limits = &tfbvc->limits,
		.index = index,
		.chips = tfbvc->chips,
		.head_regs = head->regs,
		.list = &head->list,
	};

	/* This replaces the kind only on a board that shows copies in video memory. */
	tfbvc_features_choose_primary(tfbvc, &kind, &fourccs);

	return tfbvc_primary_init(head, kind, &fourccs) ?:
	       tfbvc_features_add_planes(head, &cursor) ?:
	       tfbvc_crtc_init(head, cursor) ?:
	       tfbvc_connector_init(head) ?:
	       tfbvc_features_init_head(head);
}

int tfbvc_kms_init(struct tfbvc_device *tfbvc)
{
	struct drm_device *drm = &tfbvc->drm;
	struct drm_mode_config *config = &drm->mode_config;
	unsigned int i;
	int ret;

	ret = drmm_mode_config_init(drm) ?:
	      drmm_mutex_init(drm, &tfbvc->list_lock) ?:
	      drmm_mutex_init(drm, &tfbvc->start_lock);
	if (ret)
		return ret;

	config->min_width = 1;
	config->min_height = 1;
	/* A framebuffer has room for two of the largest pictures, as Xorg lays them out. */
	config->max_width = 2 * tfbvc->limits.max_width;
	config->max_height = 2 * tfbvc->limits.max_height;
	config->preferred_depth = 24;
	config->funcs = &tfbvc_mode_config_funcs;
	config->helper_private = &tfbvc_mode_config_helper_funcs;

	for (i = 0; i < tfbvc->num_heads; i++) {
		ret = tfbvc_head_init(tfbvc, i);
		if (ret)
			return ret;
	}

	/* The counter and the timestamps need no interrupt, so an idle head can do without. */
	drm->vblank_disable_immediate = true;
	drm->max_vblank_count = U32_MAX;

	return tfbvc_features_init_card(tfbvc) ?:
	       drm_vblank_init(drm, tfbvc->num_heads) ?:
	       drm_mode_config_create_initial_state(drm);
}
