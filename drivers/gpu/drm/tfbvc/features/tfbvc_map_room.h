/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_MAP_ROOM_H
#define TFBVC_MAP_ROOM_H

struct drm_atomic_commit;

int tfbvc_map_room_check(struct drm_atomic_commit *state);

#endif
