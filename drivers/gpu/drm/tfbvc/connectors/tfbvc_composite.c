// SPDX-License-Identifier: GPL-2.0-or-later
/* The composite connector: a television has no EDID, so the property "TV mode" says what it is. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "features/tfbvc_fixed_modes.h"
#include "tfbvc_mode.h"
#include "tfbvc_transmitter.h"

/* PAL has 15,625 lines a second and NTSC 15,734. A television locks to a little more or less. */
#define TFBVC_TV_MIN_LINE_HZ	15400
#define TFBVC_TV_MAX_LINE_HZ	16000

static enum drm_connector_tv_mode tfbvc_composite_first_tv_mode(struct drm_connector *connector)
{
	if (connector->cmdline_mode.tv_mode_specified)
		return connector->cmdline_mode.tv_mode;

	/* The board that has only fixed timings lists PAL's first. */
	return to_tfbvc(connector->dev)->board->chip->only_modes ? DRM_MODE_TV_MODE_PAL :
								   DRM_MODE_TV_MODE_NTSC;
}

static int tfbvc_composite_get_modes(struct drm_connector *connector)
{
	const struct tfbvc_mode *fixed = to_tfbvc(connector->dev)->board->chip->only_modes;
	int count = fixed ? tfbvc_fixed_modes_add(connector, fixed) :
			    drm_connector_helper_tv_get_modes(connector);
	struct drm_display_mode *mode;

	list_for_each_entry(mode, &connector->probed_modes, head)
		mode->flags |= DRM_MODE_FLAG_CSYNC | DRM_MODE_FLAG_NCSYNC;

	return count;
}

static const struct drm_connector_helper_funcs tfbvc_composite_helper_funcs = {
	.get_modes = tfbvc_composite_get_modes,
	.detect_ctx = tfbvc_output_detect,
	.atomic_check = drm_atomic_helper_connector_tv_check,
};

static struct drm_connector_state *tfbvc_composite_create_state(struct drm_connector *connector)
{
	struct drm_connector_state *state = drm_atomic_helper_connector_create_state(connector);

	if (!IS_ERR(state))
		state->tv.mode = tfbvc_composite_first_tv_mode(connector);

	return state;
}

static const struct drm_connector_funcs tfbvc_composite_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_create_state = tfbvc_composite_create_state,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static enum drm_mode_status tfbvc_composite_mode_valid(struct drm_encoder *encoder,
						       const struct drm_display_mode *mode)
{
	struct tfbvc_setup setup;
	u32 line_hz;

	if (!tfbvc_mode_fit(tfbvc_encoder_head(encoder), mode, TFBVC_ANY_FORMAT, &setup))
		return MODE_BAD;

	line_hz = setup.mode.clock_khz * 1000 / setup.mode.h.total;

	return line_hz < TFBVC_TV_MIN_LINE_HZ || line_hz > TFBVC_TV_MAX_LINE_HZ ? MODE_HSYNC :
										  MODE_OK;
}

static void tfbvc_composite_atomic_enable(struct drm_encoder *encoder,
					  struct drm_atomic_commit *state)
{
	struct tfbvc_head *head = tfbvc_encoder_head(encoder);
	unsigned int mode = drm_atomic_get_new_connector_state(state, &head->connector)->tv.mode;
	u32 standard = mode == DRM_MODE_TV_MODE_NTSC ? TFBVC_TV_NTSC :
		       mode == DRM_MODE_TV_MODE_PAL ? TFBVC_TV_PAL : TFBVC_TV_MONOCHROME;

	tfbvc_transmitter_start(head, FIELD_PREP(TFBVC_TX_TV_STANDARD, standard));
}

static const struct drm_encoder_helper_funcs tfbvc_composite_encoder_funcs = {
	.mode_valid = tfbvc_composite_mode_valid,
	.atomic_enable = tfbvc_composite_atomic_enable,
	.atomic_disable = tfbvc_transmitter_stop,
};

static int tfbvc_composite_init(struct tfbvc_head *head)
{
	struct drm_connector *connector = &head->connector;
	struct drm_device *drm = &head->tfbvc->drm;
	int ret;

	ret = drm_mode_create_tv_properties(drm, BIT(DRM_MODE_TV_MODE_NTSC) |
						 BIT(DRM_MODE_TV_MODE_PAL) |
						 BIT(DRM_MODE_TV_MODE_MONOCHROME)) ?:
	      drmm_connector_init(drm, connector, &tfbvc_composite_funcs,
				  DRM_MODE_CONNECTOR_Composite, NULL) ?:
	      tfbvc_output_add_encoder(head, DRM_MODE_ENCODER_TVDAC,
				       &tfbvc_composite_encoder_funcs);
	if (ret)
		return ret;

	drm_connector_helper_add(connector, &tfbvc_composite_helper_funcs);
	drm_object_attach_property(&connector->base, drm->mode_config.tv_mode_property,
				   tfbvc_composite_first_tv_mode(connector));

	return 0;
}

const struct tfbvc_connector_kind tfbvc_composite_kind = {
	.init = tfbvc_composite_init,
};
