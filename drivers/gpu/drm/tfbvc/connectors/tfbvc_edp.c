// SPDX-License-Identifier: GPL-2.0-or-later
/* The embedded DisplayPort connector: a built-in panel of one size, which has a backlight. */

#include <linux/backlight.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>

#include "features/tfbvc_fitter.h"
#include "tfbvc_dp.h"
#include "tfbvc_mode.h"
#include "tfbvc_transmitter.h"

/**
 * struct tfbvc_edp - a head's panel
 * @backlight: its device, while the connector is registered
 * @lock: guards @level, and keeps the register in step with it
 * @level: the backlight's level, which is written again after the card has lost it
 */
struct tfbvc_edp {
	struct backlight_device *backlight;
	struct mutex lock; /* This lock guards @level. */
	u32 level;
};

static int tfbvc_edp_update_backlight(struct backlight_device *backlight)
{
	struct tfbvc_head *head = bl_get_data(backlight);
	struct tfbvc_edp *edp = head->features.edp;

	guard(mutex)(&edp->lock);

	edp->level = backlight_get_brightness(backlight);
	tfbvc_transmitter_write(head, TFBVC_BACKLIGHT, edp->level);

	return 0;
}

static const struct backlight_ops tfbvc_edp_backlight_ops = {
	.update_status = tfbvc_edp_update_backlight,
};

/* Desktops find a panel's backlight by looking among the connector's children. */
static int tfbvc_edp_late_register(struct drm_connector *connector)
{
	struct tfbvc_head *head = tfbvc_connector_head(connector);
	struct tfbvc_edp *edp = head->features.edp;
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.brightness = FIELD_MAX(TFBVC_BACKLIGHT_LEVEL),
		.max_brightness = FIELD_MAX(TFBVC_BACKLIGHT_LEVEL),
	};
	int ret = tfbvc_dp_late_register(connector);

	if (ret)
		return ret;

	edp->backlight = backlight_device_register(dev_name(connector->kdev), connector->kdev, head,
						   &tfbvc_edp_backlight_ops, &properties);
	if (IS_ERR(edp->backlight))
		tfbvc_dp_early_unregister(connector);

	return PTR_ERR_OR_ZERO(edp->backlight);
}

static void tfbvc_edp_early_unregister(struct drm_connector *connector)
{
	backlight_device_unregister(tfbvc_connector_head(connector)->features.edp->backlight);
	tfbvc_dp_early_unregister(connector);
}

static struct drm_connector_state *tfbvc_edp_create_state(struct drm_connector *connector)
{
	struct drm_connector_state *state = tfbvc_dp_create_state(connector);

	if (!IS_ERR(state))
		state->scaling_mode = DRM_MODE_SCALE_ASPECT;

	return state;
}

static const struct drm_connector_funcs tfbvc_edp_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.late_register = tfbvc_edp_late_register,
	.early_unregister = tfbvc_edp_early_unregister,
	.atomic_create_state = tfbvc_edp_create_state,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static int tfbvc_edp_atomic_check(struct drm_encoder *encoder, struct drm_crtc_state *crtc_state,
				  struct drm_connector_state *state)
{
	to_tfbvc_crtc_state(crtc_state)->features.scaling_mode = state->scaling_mode;

	return tfbvc_dp_atomic_check(encoder, crtc_state, state);
}

static void tfbvc_edp_atomic_enable(struct drm_encoder *encoder, struct drm_atomic_commit *state)
{
	struct tfbvc_head *head = tfbvc_encoder_head(encoder);

	scoped_guard(mutex, &head->features.edp->lock)
		tfbvc_transmitter_write(head, TFBVC_BACKLIGHT, head->features.edp->level);

	tfbvc_dp_atomic_enable(encoder, state);
}

static const struct drm_encoder_helper_funcs tfbvc_edp_encoder_funcs = {
	.mode_valid = tfbvc_dp_mode_valid,
	.atomic_check = tfbvc_edp_atomic_check,
	.atomic_enable = tfbvc_edp_atomic_enable,
	.atomic_disable = tfbvc_dp_atomic_disable,
};

/* The panel's own timing is the best of its EDID's modes that the head can send. */
static int tfbvc_edp_find_timing(struct tfbvc_head *head)
{
	struct drm_connector *connector = &head->connector;
	struct drm_display_mode *mode, *next;
	struct tfbvc_setup setup;
	bool found = false;

	guard(mutex)(&connector->dev->mode_config.mutex);

	tfbvc_output_add_monitor_modes(connector);
	drm_mode_sort(&connector->probed_modes);
	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		found = found || (tfbvc_dp_mode_valid(&head->encoder, mode) == MODE_OK &&
				  tfbvc_mode_fit(head, mode, TFBVC_ANY_FORMAT, &setup));
		list_del(&mode->head);
		drm_mode_destroy(connector->dev, mode);
	}

	return found ? tfbvc_fitter_set_panel(head, &setup.mode) : 0;
}

static int tfbvc_edp_init(struct tfbvc_head *head)
{
	static const enum drm_panel_orientation orientations[] = {
		[TFBVC_TOP_NORMAL] = DRM_MODE_PANEL_ORIENTATION_NORMAL,
		[TFBVC_TOP_BOTTOM] = DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP,
		[TFBVC_TOP_LEFT] = DRM_MODE_PANEL_ORIENTATION_LEFT_UP,
		[TFBVC_TOP_RIGHT] = DRM_MODE_PANEL_ORIENTATION_RIGHT_UP,
	};
	u32 top = FIELD_GET(TFBVC_CONNECTOR_TOP, readl(head->regs + TFBVC_CONNECTOR));
	struct drm_connector *connector = &head->connector;
	struct drm_device *drm = &head->tfbvc->drm;
	struct tfbvc_edp *edp = drmm_kzalloc(drm, sizeof(*edp), GFP_KERNEL);
	int ret;

	if (!edp)
		return -ENOMEM;

	edp->level = FIELD_MAX(TFBVC_BACKLIGHT_LEVEL);
	head->features.edp = edp;

	ret = drmm_mutex_init(drm, &edp->lock) ?:
	      tfbvc_dp_init_connector(head, &tfbvc_edp_funcs, &tfbvc_edp_encoder_funcs,
				      DRM_MODE_CONNECTOR_eDP) ?:
	      drm_connector_attach_scaling_mode_property(connector,
							 GENMASK(DRM_MODE_SCALE_ASPECT, 0));
	if (ret)
		return ret;

	connector->state->scaling_mode = DRM_MODE_SCALE_ASPECT;

	return tfbvc_edp_find_timing(head) ?:
	       drm_connector_set_panel_orientation(connector, orientations[top]);
}

const struct tfbvc_connector_kind tfbvc_edp_kind = {
	.init = tfbvc_edp_init,
	.edid_changed = tfbvc_dp_edid_changed,
	.queue_packets = tfbvc_dp_queue_packets,
	.check_link = tfbvc_dp_check_link,
};
