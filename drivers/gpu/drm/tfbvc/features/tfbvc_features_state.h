/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The features' state, which the core's structs hold and the core's code never reads. */

#ifndef TFBVC_FEATURES_STATE_H
#define TFBVC_FEATURES_STATE_H

#include <linux/types.h>

/* Each feature's state on one head is private to the feature, and NULL if it is absent. */
struct tfbvc_features {
	const struct tfbvc_connector_kind *connector;
	struct tfbvc_convert *convert;
	struct tfbvc_copy *copy;
	struct tfbvc_crc *crc;
	struct tfbvc_dp *dp;
	struct tfbvc_edp *edp;
	struct tfbvc_framelock *framelock;
	struct tfbvc_hdmi *hdmi;
	struct tfbvc_hotplug *hotplug;
	struct tfbvc_layer_cursor *layer_cursor;
	struct tfbvc_overlay *overlay;
	struct tfbvc_panic *panic;
	struct tfbvc_mode *panel_timing;
	struct tfbvc_restart *restart;
	struct tfbvc_riders *riders;
	struct tfbvc_slots *slots;
	struct tfbvc_sprite *sprite;
	struct tfbvc_vrr *vrr;
	struct tfbvc_watchdog *watchdog;
	struct tfbvc_writeback *writeback;
};

/* This is the same for the card as a whole. */
struct tfbvc_card_features {
	struct tfbvc_budget_limits *budget;
	struct tfbvc_input *input;
};

/**
 * struct tfbvc_features_crtc_state - the features' part of a CRTC's state
 * @vrr_extra_lines: how far variable refresh may stretch the front porch
 * @scaling_mode: the panel's property of that name, for the fitter
 * @dp_bpc: the bits in a component on a DisplayPort link
 */
struct tfbvc_features_crtc_state {
	u32 vrr_extra_lines;
	u8 scaling_mode;
	u8 dp_bpc;
};

#endif
