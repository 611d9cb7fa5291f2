// SPDX-License-Identifier: GPL-2.0-or-later
/* Which kind of connector a head gets. */

#include "tfbvc_connector.h"

static const struct tfbvc_connector_kind tfbvc_virtual_kind = {
	.init = tfbvc_output_init,
};

static const struct tfbvc_connector_kind *const tfbvc_connector_kinds[TFBVC_CONNECTOR_TYPE + 1] = {
#ifdef CONFIG_DRM_TFBVC_HDMI
	[TFBVC_TYPE_HDMI] = &tfbvc_hdmi_kind,
#endif
#ifdef CONFIG_DRM_TFBVC_DP
	[TFBVC_TYPE_DP] = &tfbvc_dp_kind,
	[TFBVC_TYPE_EDP] = &tfbvc_edp_kind,
#endif
	[TFBVC_TYPE_VGA] = &tfbvc_vga_kind,
	[TFBVC_TYPE_COMPOSITE] = &tfbvc_composite_kind,
};

/* A transmitter that the driver leaves alone runs by itself, so an unknown kind is virtual. */
int tfbvc_connector_init(struct tfbvc_head *head)
{
	u32 type = TFBVC_TYPE_VIRTUAL;

	if (head->tfbvc->limits.caps & TFBVC_CAP_CONNECTORS)
		type = FIELD_GET(TFBVC_CONNECTOR_TYPE, readl(head->regs + TFBVC_CONNECTOR));

	head->features.connector = tfbvc_connector_kinds[type] ?: &tfbvc_virtual_kind;

	return head->features.connector->init(head);
}
