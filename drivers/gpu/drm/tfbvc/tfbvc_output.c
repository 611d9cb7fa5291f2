// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The encoder and the connector: whether a head has a monitor, and the modes of its EDID. This is
 * all of a virtual connector. The other kinds, in connectors/, build on it.
 */

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "tfbvc_drv.h"
#include "tfbvc_mode.h"
#include "tfbvc_output.h"

/* A monitor with no usable EDID is offered the standard modes up to this size. */
#define TFBVC_GUESS_WIDTH	1024
#define TFBVC_GUESS_HEIGHT	768

static int tfbvc_output_read_edid_block(void *context, u8 *buf, unsigned int block, size_t len)
{
	struct tfbvc_head *head = context;
	size_t offset = block * EDID_LENGTH;
	int idx, ret = -EIO;

	if (!drm_dev_enter(&head->tfbvc->drm, &idx))
		return -ENODEV;

	/* A block that the EDID lacks reads as zeros, and DRM then keeps the blocks before it. */
	if (offset + len <= TFBVC_EDID_MAX_BYTES && readl(head->regs + TFBVC_EDID_BYTES)) {
		__ioread32_copy(buf, head->regs + TFBVC_EDID + offset, len / sizeof(u32));
		ret = 0;
	}

	drm_dev_exit(idx);

	return ret;
}

int tfbvc_output_add_monitor_modes(struct drm_connector *connector)
{
	struct tfbvc_head *head = tfbvc_connector_head(connector);
	const struct drm_edid *edid;

	edid = connector->ddc ? drm_edid_read(connector) :
	       drm_edid_read_custom(connector, tfbvc_output_read_edid_block, head);
	drm_edid_connector_update(connector, edid);
	drm_edid_free(edid);
	tfbvc_features_edid_changed(head);

	/* DRM would guess too, but only after get_modes(), and so past our check of each mode. */
	return drm_edid_connector_add_modes(connector) ?:
	       drm_add_modes_noedid(connector, TFBVC_GUESS_WIDTH, TFBVC_GUESS_HEIGHT);
}

int tfbvc_output_get_modes(struct drm_connector *connector)
{
	struct tfbvc_head *head = tfbvc_connector_head(connector);
	int count = tfbvc_output_add_monitor_modes(connector);
	struct drm_display_mode *mode;
	struct tfbvc_setup setup;

	/*
	 * The CRTC accepts a mode that works in any format. To be listed, a mode has to work
	 * in XRGB8888, which every client assumes.
	 */
	list_for_each_entry(mode, &connector->probed_modes, head)
		if (!tfbvc_mode_fit(head, mode, DRM_FORMAT_XRGB8888, &setup))
			mode->status = MODE_BAD;

	return count;
}

u32 tfbvc_output_read_monitor(struct tfbvc_head *head)
{
	u32 monitor = 0;
	int idx;

	if (drm_dev_enter(&head->tfbvc->drm, &idx)) {
		monitor = readl(head->regs + TFBVC_MONITOR);
		drm_dev_exit(idx);
	}

	return monitor;
}

int tfbvc_output_detect(struct drm_connector *connector, struct drm_modeset_acquire_ctx *ctx,
			bool force)
{
	struct tfbvc_head *head = tfbvc_connector_head(connector);

	if (tfbvc_output_read_monitor(head) & TFBVC_MONITOR_CONNECTED)
		return connector_status_connected;

	/* DRM does not call get_modes() for an empty socket, so the old EDID is dropped here. */
	drm_edid_connector_update(connector, NULL);
	tfbvc_features_edid_changed(head);

	return connector_status_disconnected;
}

static const struct drm_connector_helper_funcs tfbvc_output_helper_funcs = {
	.get_modes = tfbvc_output_get_modes,
	.detect_ctx = tfbvc_output_detect,
};

const struct drm_connector_funcs tfbvc_output_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_create_state = drm_atomic_helper_connector_create_state,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* Completes a connector that has just been created. */
int tfbvc_output_add_encoder(struct tfbvc_head *head, int type,
			     const struct drm_encoder_helper_funcs *funcs)
{
	struct drm_connector *connector = &head->connector;
	int ret = drmm_encoder_init(connector->dev, &head->encoder, NULL, type, NULL);

	if (ret)
		return ret;

	head->encoder.possible_crtcs = drm_crtc_mask(&head->crtc);
	drm_encoder_helper_add(&head->encoder, funcs);

	/* The board's fit function says which of these modes it can show. */
	connector->interlace_allowed = true;
	connector->doublescan_allowed = true;
	drm_connector_helper_add(connector, &tfbvc_output_helper_funcs);

	return drm_connector_attach_encoder(connector, &head->encoder);
}

int tfbvc_output_init(struct tfbvc_head *head)
{
	int ret = drmm_connector_init(&head->tfbvc->drm, &head->connector, &tfbvc_output_funcs,
				      DRM_MODE_CONNECTOR_VIRTUAL, NULL);

	if (ret)
		return ret;

	drm_connector_attach_edid_property(&head->connector);

	return tfbvc_output_add_encoder(head, DRM_MODE_ENCODER_VIRTUAL, NULL);
}
