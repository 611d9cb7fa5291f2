/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_COMMIT_H
#define TFBVC_COMMIT_H

struct drm_atomic_commit;
struct drm_device;

int tfbvc_commit_check(struct drm_device *drm, struct drm_atomic_commit *state);
void tfbvc_commit_tail(struct drm_atomic_commit *state);

#endif
