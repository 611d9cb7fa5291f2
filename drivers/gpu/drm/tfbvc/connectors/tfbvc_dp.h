/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The parts of the DisplayPort connector that an embedded panel uses too. */

#ifndef TFBVC_DP_H
#define TFBVC_DP_H

#include <drm/drm_modeset_helper_vtables.h>

#include "tfbvc_connector.h"

int tfbvc_dp_init_connector(struct tfbvc_head *head, const struct drm_connector_funcs *funcs,
			    const struct drm_encoder_helper_funcs *encoder_funcs, int type);
struct drm_connector_state *tfbvc_dp_create_state(struct drm_connector *connector);
int tfbvc_dp_late_register(struct drm_connector *connector);
void tfbvc_dp_early_unregister(struct drm_connector *connector);

enum drm_mode_status tfbvc_dp_mode_valid(struct drm_encoder *encoder,
					 const struct drm_display_mode *mode);
int tfbvc_dp_atomic_check(struct drm_encoder *encoder, struct drm_crtc_state *crtc_state,
			  struct drm_connector_state *state);
void tfbvc_dp_atomic_enable(struct drm_encoder *encoder, struct drm_atomic_commit *state);
void tfbvc_dp_atomic_disable(struct drm_encoder *encoder, struct drm_atomic_commit *state);

void tfbvc_dp_edid_changed(struct tfbvc_head *head);
void tfbvc_dp_queue_packets(struct tfbvc_head *head, struct drm_atomic_commit *state);
bool tfbvc_dp_check_link(struct tfbvc_head *head, bool replugged);

#endif
