/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The places where probe and remove call the features. */

#ifndef TFBVC_FEATURES_SETUP_H
#define TFBVC_FEATURES_SETUP_H

struct drm_plane;
struct tfbvc_device;
struct tfbvc_fourccs;
struct tfbvc_head;
struct tfbvc_plane_kind;

void tfbvc_features_mask_caps(struct tfbvc_device *tfbvc);
void tfbvc_features_choose_primary(struct tfbvc_device *tfbvc, const struct tfbvc_plane_kind **kind,
				   struct tfbvc_fourccs *fourccs);
int tfbvc_features_add_planes(struct tfbvc_head *head, struct drm_plane **cursor);
int tfbvc_features_init_head(struct tfbvc_head *head);
int tfbvc_features_init_card(struct tfbvc_device *tfbvc);
void tfbvc_features_after_register(struct tfbvc_device *tfbvc);

void tfbvc_features_before_shutdown(struct tfbvc_device *tfbvc);
void tfbvc_features_after_shutdown(struct tfbvc_device *tfbvc);

#endif
