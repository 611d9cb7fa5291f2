/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_LAYER_H
#define TFBVC_LAYER_H

#include <linux/types.h>

#include "regs/tfbvc_colour_regs.h"

struct drm_atomic_commit;
struct drm_plane;
struct drm_plane_state;
struct tfbvc_device;
struct tfbvc_fourccs;

/* These are the values of a layer's registers. All zeros turn the layer off. */
struct tfbvc_layer {
	u32 regs[TFBVC_EXTENDED_LAYER_REGS];
};

void tfbvc_layer_add_formats(const struct tfbvc_device *tfbvc, struct tfbvc_fourccs *fourccs);
int tfbvc_layer_add_properties(struct drm_plane *plane, unsigned int top_zpos);
int tfbvc_layer_add_cursor_properties(struct drm_plane *plane);
unsigned int tfbvc_layer_number(struct drm_plane *plane);
bool tfbvc_layer_is_extended(const struct drm_plane_state *state);
int tfbvc_layer_check(const struct drm_plane_state *state);
struct tfbvc_layer tfbvc_layer_publish(const struct drm_plane_state *state);
void tfbvc_layer_queue(struct drm_plane *plane, const struct tfbvc_layer *layer);
void tfbvc_layer_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state);

#endif
