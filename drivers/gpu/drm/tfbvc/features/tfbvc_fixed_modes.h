/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_FIXED_MODES_H
#define TFBVC_FIXED_MODES_H

struct drm_connector;
struct tfbvc_head;
struct tfbvc_mode;

int tfbvc_fixed_modes_add(struct drm_connector *connector, const struct tfbvc_mode *preferred);
void tfbvc_fixed_modes_init(struct tfbvc_head *head);

#endif
