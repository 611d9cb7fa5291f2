/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_BUDGET_H
#define TFBVC_BUDGET_H

struct drm_atomic_commit;
struct tfbvc_device;

int tfbvc_budget_init(struct tfbvc_device *tfbvc);
int tfbvc_budget_check(struct drm_atomic_commit *state);

#endif
