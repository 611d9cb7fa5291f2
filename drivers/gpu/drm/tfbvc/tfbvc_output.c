// SPDX-License-Identifier: GPL-2.0-or-later
/* The encoder and the connector: a head's monitor and its EDID. */

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "tfbvc_drv.h"

#define TFBVC_GUESS_WIDTH	1024
#define TFBVC_GUESS_HEIGHT	768

static struct tfbvc_head *tfbvc_connector_head(struct drm_connector *connector)
{
	return container_of(connector, struct tfbvc_head, connector);
}

static int tfbvc_read_edid_block(void *context, u8 *buf, unsigned int block, size_t len)
{
	struct tfbvc_head *head = context;
	size_t offset = block * EDID_LENGTH;
	int idx, ret = -EIO;

	if (!drm_dev_enter(&head->tfbvc->drm, &idx))
		return -ENODEV;

	if (offset + len <= min(readl(head->regs + TFBVC_EDID_BYTES), TFBVC_EDID_MAX_BYTES)) {
		__ioread32_copy(buf, head->regs + TFBVC_EDID + offset, len / sizeof(u32));
		ret = 0;
	}

	drm_dev_exit(idx);

	return ret;
}

static struct drm_display_mode *tfbvc_mode_create(struct drm_device *drm,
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

/* As with a TV encoder, these are the list. The EDID only says which is preferred. */
static int tfbvc_connector_add_only_modes(struct drm_connector *connector)
{
	struct tfbvc_device *tfbvc = to_tfbvc(connector->dev);
	const struct tfbvc_chip *chip = tfbvc->board->chip;
	struct tfbvc_mode preferred = chip->only_modes[0];
	struct drm_display_mode *mode, *next;
	const struct tfbvc_mode *own;
	struct tfbvc_setup setup;

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		if (mode->type & DRM_MODE_TYPE_PREFERRED &&
		    tfbvc_fit_mode(tfbvc, mode, DRM_FORMAT_XRGB8888, &setup))
			preferred = setup.mode;
		list_del(&mode->head);
		drm_mode_destroy(connector->dev, mode);
	}

	for (own = chip->only_modes; own < chip->only_modes + chip->num_only_modes; own++) {
		mode = tfbvc_mode_create(connector->dev, own);
		if (!mode)
			break;

		if (tfbvc_same_mode(own, &preferred))
			mode->type |= DRM_MODE_TYPE_PREFERRED;
		drm_mode_probed_add(connector, mode);
	}

	return own - chip->only_modes;
}

static int tfbvc_connector_get_modes(struct drm_connector *connector)
{
	const struct drm_edid *edid;
	struct drm_display_mode *mode;
	struct tfbvc_setup setup;
	int count;

	edid = drm_edid_read_custom(connector, tfbvc_read_edid_block,
				    tfbvc_connector_head(connector));
	drm_edid_connector_update(connector, edid);
	drm_edid_free(edid);
	tfbvc_vrr_update_range(tfbvc_connector_head(connector));
	/* With no sound EDID, guess here: DRM's own guess would escape the checks below. */
	count = drm_edid_connector_add_modes(connector) ?:
		drm_add_modes_noedid(connector, TFBVC_GUESS_WIDTH, TFBVC_GUESS_HEIGHT);
	if (to_tfbvc(connector->dev)->board->chip->only_modes)
		return tfbvc_connector_add_only_modes(connector);

	/*
	 * The CRTC accepts a mode that works in any format. To be listed, it has
	 * to work in the one that every client assumes.
	 */
	list_for_each_entry(mode, &connector->probed_modes, head)
		if (!tfbvc_fit_mode(to_tfbvc(connector->dev), mode, DRM_FORMAT_XRGB8888, &setup))
			mode->status = MODE_BAD;

	return count;
}

static u32 tfbvc_read_monitor(struct tfbvc_head *head)
{
	u32 monitor = 0;
	int idx;

	if (drm_dev_enter(&head->tfbvc->drm, &idx)) {
		monitor = readl(head->regs + TFBVC_MONITOR);
		drm_dev_exit(idx);
	}

	return monitor;
}

static int tfbvc_connector_detect(struct drm_connector *connector,
				  struct drm_modeset_acquire_ctx *ctx, bool force)
{
	struct tfbvc_head *head = tfbvc_connector_head(connector);

	if (tfbvc_read_monitor(head) & TFBVC_MONITOR_CONNECTED)
		return connector_status_connected;

	/* Nobody asks for the modes now, which is where the range is read. */
	drm_edid_connector_update(connector, NULL);
	tfbvc_vrr_update_range(head);

	return connector_status_disconnected;
}

/* One event for each change. The helper sends it only if the plug has moved. */
static void tfbvc_hotplug_work(struct work_struct *work)
{
	struct tfbvc_head *head = container_of(work, struct tfbvc_head, hotplug_work);

	if (tfbvc_read_monitor(head) & TFBVC_MONITOR_BAD_LINK)
		drm_connector_set_link_status_property(&head->connector, DRM_MODE_LINK_STATUS_BAD);

	if (!drm_connector_helper_hpd_irq_event(&head->connector))
		drm_kms_helper_connector_hotplug_event(&head->connector);
}

static const struct drm_connector_helper_funcs tfbvc_connector_helper_funcs = {
	.get_modes = tfbvc_connector_get_modes,
	.detect_ctx = tfbvc_connector_detect,
};

static const struct drm_connector_funcs tfbvc_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

int tfbvc_output_init(struct tfbvc_head *head)
{
	struct drm_connector *connector = &head->connector;
	struct drm_device *drm = &head->tfbvc->drm;
	int ret;

	ret = drmm_encoder_init(drm, &head->encoder, NULL, DRM_MODE_ENCODER_VIRTUAL, NULL);
	if (ret)
		return ret;

	head->encoder.possible_crtcs = drm_crtc_mask(&head->crtc);

	ret = drmm_connector_init(drm, connector, &tfbvc_connector_funcs,
				  DRM_MODE_CONNECTOR_VIRTUAL, NULL);
	if (ret)
		return ret;

	/* Which modes a board can interlace is for its timing function to say. */
	connector->interlace_allowed = true;
	connector->polled = DRM_CONNECTOR_POLL_HPD;
	INIT_WORK(&head->hotplug_work, tfbvc_hotplug_work);
	drm_connector_helper_add(connector, &tfbvc_connector_helper_funcs);
	drm_connector_attach_edid_property(connector);

	if (head->tfbvc->board->queue_porch) {
		ret = drm_connector_attach_vrr_capable_property(connector);
		if (ret)
			return ret;
	}

	return drm_connector_attach_encoder(connector, &head->encoder);
}
