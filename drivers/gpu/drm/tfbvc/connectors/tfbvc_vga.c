// SPDX-License-Identifier: GPL-2.0-or-later
/* The VGA connector: the board's DACs, and a monitor that is asked for its EDID over DDC. */

#include <drm/drm_modeset_helper_vtables.h>

#include "tfbvc_ddc.h"
#include "tfbvc_transmitter.h"

static void tfbvc_vga_atomic_enable(struct drm_encoder *encoder, struct drm_atomic_commit *state)
{
	tfbvc_transmitter_start(tfbvc_encoder_head(encoder), 0);
}

static const struct drm_encoder_helper_funcs tfbvc_vga_encoder_funcs = {
	.atomic_enable = tfbvc_vga_atomic_enable,
	.atomic_disable = tfbvc_transmitter_stop,
};

static int tfbvc_vga_init(struct tfbvc_head *head)
{
	struct i2c_adapter *ddc = tfbvc_ddc_create(head);

	return PTR_ERR_OR_ZERO(ddc) ?:
	       drmm_connector_init(&head->tfbvc->drm, &head->connector, &tfbvc_output_funcs,
				   DRM_MODE_CONNECTOR_VGA, ddc) ?:
	       tfbvc_output_add_encoder(head, DRM_MODE_ENCODER_DAC, &tfbvc_vga_encoder_funcs);
}

/* An analogue monitor's range is of the rates that it can lock to, not of a rate that varies. */
static void tfbvc_vga_edid_changed(struct tfbvc_head *head)
{
	head->connector.display_info.monitor_range = (struct drm_monitor_range_info){ };
}

const struct tfbvc_connector_kind tfbvc_vga_kind = {
	.init = tfbvc_vga_init,
	.edid_changed = tfbvc_vga_edid_changed,
};
