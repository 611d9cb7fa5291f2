/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the rest of the driver knows of a kind of connector. Each kind is a file in this folder. */

#ifndef TFBVC_CONNECTOR_H
#define TFBVC_CONNECTOR_H

#include "regs/tfbvc_output_regs.h"
#include "tfbvc_drv.h"
#include "tfbvc_output.h"

/**
 * struct tfbvc_connector_kind - a kind of connector; only @init is required
 * @init: creates the head's encoder and connector
 * @edid_changed: called once the connector's display_info is that of a new EDID
 * @queue_packets: adds the packets of the connector's new state, which has a CRTC, to the list
 * @check_link: called by a worker after a hot-plug pulse. It restores the link if it can, and
 *	returns false if a client has to choose a mode again.
 */
struct tfbvc_connector_kind {
	int (*init)(struct tfbvc_head *head);
	void (*edid_changed)(struct tfbvc_head *head);
	void (*queue_packets)(struct tfbvc_head *head, struct drm_atomic_commit *state);
	bool (*check_link)(struct tfbvc_head *head, bool replugged);
};

extern const struct tfbvc_connector_kind tfbvc_composite_kind;
extern const struct tfbvc_connector_kind tfbvc_dp_kind;
extern const struct tfbvc_connector_kind tfbvc_edp_kind;
extern const struct tfbvc_connector_kind tfbvc_hdmi_kind;
extern const struct tfbvc_connector_kind tfbvc_vga_kind;

#define tfbvc_encoder_head(ptr)	container_of(ptr, struct tfbvc_head, encoder)

int tfbvc_connector_init(struct tfbvc_head *head);

#endif
