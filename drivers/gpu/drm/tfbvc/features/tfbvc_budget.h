/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_BUDGET_H
#define TFBVC_BUDGET_H

struct drm_atomic_commit;

int tfbvc_budget_check(struct drm_atomic_commit *state);

#endif
