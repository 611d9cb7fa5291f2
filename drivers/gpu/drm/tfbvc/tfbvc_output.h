/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_OUTPUT_H
#define TFBVC_OUTPUT_H

#include <drm/drm_connector.h>

struct drm_encoder_helper_funcs;
struct tfbvc_head;

#define tfbvc_connector_head(ptr)	container_of(ptr, struct tfbvc_head, connector)

extern const struct drm_connector_funcs tfbvc_output_funcs;

u32 tfbvc_output_read_monitor(struct tfbvc_head *head);
int tfbvc_output_add_monitor_modes(struct drm_connector *connector);
int tfbvc_output_get_modes(struct drm_connector *connector);
int tfbvc_output_detect(struct drm_connector *connector, struct drm_modeset_acquire_ctx *ctx,
			bool force);
int tfbvc_output_add_encoder(struct tfbvc_head *head, int type,
			     const struct drm_encoder_helper_funcs *funcs);
int tfbvc_output_init(struct tfbvc_head *head);

#endif
