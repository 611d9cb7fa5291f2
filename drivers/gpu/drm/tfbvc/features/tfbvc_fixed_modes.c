// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The connector of a board whose chips have only a few fixed timings. As with a TV encoder,
 * those timings are the list of modes, and the monitor's EDID only says which is preferred.
 */

#include <drm/drm_modeset_helper_vtables.h>

#include "tfbvc_drv.h"
#include "tfbvc_fixed_modes.h"
#include "tfbvc_mode.h"
#include "tfbvc_output.h"

static struct drm_display_mode *tfbvc_fixed_mode_create(struct drm_device *drm,
							const struct tfbvc_mode *from)
{
	struct drm_display_mode *mode = drm_mode_create(drm);

	if (!mode)
		return NULL;

	mode->clock = from->clock_khz;
	mode->hdisplay = from->h.display;
	mode->hsync_start = from->h.sync_start;
	mode->hsync_end = from->h.sync_end;
	mode->htotal = from->h.total;
	mode->vdisplay = from->v.display;
	mode->vsync_start = from->v.sync_start;
	mode->vsync_end = from->v.sync_end;
	mode->vtotal = from->v.total;
	mode->flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC |
		      (from->interlaced ? DRM_MODE_FLAG_INTERLACE : 0);
	mode->type = DRM_MODE_TYPE_DRIVER;
	drm_mode_set_name(mode);

	return mode;
}

int tfbvc_fixed_modes_add(struct drm_connector *connector, const struct tfbvc_mode *preferred)
{
	const struct tfbvc_chip *chip = to_tfbvc(connector->dev)->board->chip;
	struct drm_display_mode *mode;
	const struct tfbvc_mode *own;

	for (own = chip->only_modes; own < chip->only_modes + chip->num_only_modes; own++) {
		mode = tfbvc_fixed_mode_create(connector->dev, own);
		if (!mode)
			break;

		if (tfbvc_same_mode(own, preferred))
			mode->type |= DRM_MODE_TYPE_PREFERRED;
		drm_mode_probed_add(connector, mode);
	}

	return own - chip->only_modes;
}

static int tfbvc_fixed_modes_get(struct drm_connector *connector)
{
	struct tfbvc_head *head = tfbvc_connector_head(connector);
	struct tfbvc_mode preferred = head->tfbvc->board->chip->only_modes[0];
	struct drm_display_mode *mode, *next;
	struct tfbvc_setup setup;

	tfbvc_output_add_monitor_modes(connector);
	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		if (mode->type & DRM_MODE_TYPE_PREFERRED &&
		    tfbvc_mode_fit(head, mode, DRM_FORMAT_XRGB8888, &setup))
			preferred = setup.mode;
		list_del(&mode->head);
		drm_mode_destroy(connector->dev, mode);
	}

	return tfbvc_fixed_modes_add(connector, &preferred);
}

static const struct drm_connector_helper_funcs tfbvc_fixed_modes_helper_funcs = {
	.get_modes = tfbvc_fixed_modes_get,
	.detect_ctx = tfbvc_output_detect,
};

void tfbvc_fixed_modes_init(struct tfbvc_head *head)
{
	if (head->tfbvc->board->chip->only_modes &&
	    head->connector.connector_type == DRM_MODE_CONNECTOR_VIRTUAL)
		drm_connector_helper_add(&head->connector, &tfbvc_fixed_modes_helper_funcs);
}
