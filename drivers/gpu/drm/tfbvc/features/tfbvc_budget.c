// SPDX-License-Identifier: GPL-2.0-or-later
/* The limits that all of a card's heads share: memory bandwidth, scalers, and tearing. */

#include <linux/math64.h>
#include <linux/units.h>

#include <drm/drm_atomic.h>
#include <drm/drm_blend.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "tfbvc_budget.h"
#include "tfbvc_drv.h"
#include "tfbvc_mode.h"

/* Of the card's limits, only the bandwidth can change. These are the others. */
struct tfbvc_budget_limits {
	u32 scalers;
	bool forbids_tearing;
};

/**
 * struct tfbvc_budget - what the planes of all heads need
 * @bytes_per_second: what they read
 * @scalers: how many of them are scaled
 * @can_fall_back: whether the commit is a flip of a head that has an overlay to give up
 */
struct tfbvc_budget {
	u64 bytes_per_second;
	u32 scalers;
	bool can_fall_back;
};

static u64 tfbvc_budget_plane_bytes(const struct drm_plane_state *state)
{
	const struct drm_format_info *format = state->fb->format;
	int width = drm_rect_width(&state->src) >> 16, height = drm_rect_height(&state->src) >> 16;
	u64 bytes = 0;
	int i;

	for (i = 0; i < format->num_planes; i++)
		bytes += drm_format_info_min_pitch(format, i,
						   drm_format_info_plane_width(format, width, i)) *
			 drm_format_info_plane_height(format, height, i);

	return bytes;
}

static bool tfbvc_budget_is_scaled(const struct drm_plane_state *state)
{
	u64 width = state->crtc_w, height = state->crtc_h;

	if (drm_rotation_90_or_270(state->rotation))
		swap(width, height);

	return state->src_w != width << 16 || state->src_h != height << 16;
}

/*
 * Adds what a head needs once @commit is done, or with NULL what it needs now. A head that is
 * only asleep counts, since waking it must not fail. The cursor has a path of its own.
 */
static void tfbvc_budget_add_head(struct tfbvc_budget *need, struct drm_crtc *crtc,
				  struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *crtc_state;
	const struct tfbvc_mode *timing;
	struct drm_plane_state *state;
	struct drm_plane *plane;
	u32 pictures_hz;
	bool is_flip;

	crtc_state = (commit ? drm_atomic_get_new_crtc_state(commit, crtc) : NULL) ?: crtc->state;
	if (!crtc_state->enable)
		return;

	/* The planes are read at the chips' rate, which on a panel need not be the mode's. */
	timing = &to_tfbvc_crtc_state(crtc_state)->setup.mode;
	pictures_hz = DIV_ROUND_CLOSEST_ULL(mul_u32_u32(timing->clock_khz, HZ_PER_KHZ),
					    timing->h.total * timing->v.total);
	is_flip = crtc_state != crtc->state && !drm_atomic_crtc_needs_modeset(crtc_state);

	drm_for_each_plane_mask(plane, crtc->dev, crtc_state->plane_mask) {
		state = (commit ? drm_atomic_get_new_plane_state(commit, plane) : NULL) ?:
			plane->state;
		if (state->visible && plane != crtc->cursor) {
			need->bytes_per_second += tfbvc_budget_plane_bytes(state) * pictures_hz;
			need->scalers += tfbvc_budget_is_scaled(state);
			need->can_fall_back |= is_flip && plane != crtc->primary;
		}
	}
}

/*
 * The bandwidth can drop below what is on the screen. A commit that needs less is then taken even
 * if it is still too much, so that planes can always be turned off. So is one that needs the
 * same, unless its client can fall back: the console must go on, and a head must be able to
 * sleep, wake and restart.
 */
static bool tfbvc_budget_is_retreat(const struct tfbvc_budget *old, const struct tfbvc_budget *new)
{
	return new->bytes_per_second < old->bytes_per_second ||
	       (new->bytes_per_second == old->bytes_per_second && !new->can_fall_back);
}

static int tfbvc_budget_check_planes(struct drm_atomic_commit *state, u32 max_mbs, u32 max_scalers)
{
	struct tfbvc_budget old = { }, new = { };
	struct drm_crtc *crtc;
	int ret;

	drm_for_each_crtc(crtc, state->dev) {
		/* The lock holds the other head's planes still, without adding it to the commit. */
		ret = drm_modeset_lock(&crtc->mutex, state->acquire_ctx);
		if (ret)
			return ret;

		tfbvc_budget_add_head(&old, crtc, NULL);
		tfbvc_budget_add_head(&new, crtc, state);
	}

	if (new.scalers > max_scalers) {
		drm_dbg_kms(state->dev, "%u planes are scaled, and the card has %u scalers\n",
			    new.scalers, max_scalers);
		return -EINVAL;
	}

	if (max_mbs && new.bytes_per_second > (u64)max_mbs * MEGA &&
	    !tfbvc_budget_is_retreat(&old, &new)) {
		drm_dbg_kms(state->dev, "the planes need %llu MB/s, and the bandwidth is %u\n",
			    DIV_ROUND_UP_ULL(new.bytes_per_second, MEGA), max_mbs);
		return -EINVAL;
	}

	return 0;
}

static bool tfbvc_budget_tears(struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new;
	struct drm_crtc *crtc;
	int i;

	for_each_new_crtc_in_state(state, crtc, new, i)
		if (new->async_flip)
			return true;

	return false;
}

int tfbvc_budget_check(struct drm_atomic_commit *state)
{
	struct tfbvc_device *tfbvc = to_tfbvc(state->dev);
	const struct tfbvc_budget_limits *limits = tfbvc->features.budget;
	u32 max_mbs;
	int idx;

	/* Resuming has to bring back what was there, whatever the limits have become. */
	if (!limits || state->duplicated || !drm_dev_enter(state->dev, &idx))
		return 0;

	max_mbs = readl(tfbvc->carrier + TFBVC_BANDWIDTH);
	drm_dev_exit(idx);

	if (limits->forbids_tearing && tfbvc_budget_tears(state)) {
		drm_dbg_kms(state->dev, "the card forbids tearing\n");
		return -EINVAL;
	}

	/* On a card with no limit, one head's commits need not wait for the other's lock. */
	if (!max_mbs && limits->scalers >= state->dev->mode_config.num_total_plane)
		return 0;

	return tfbvc_budget_check_planes(state, max_mbs, limits->scalers);
}

int tfbvc_budget_init(struct tfbvc_device *tfbvc)
{
	struct tfbvc_budget_limits *limits;

	if (!(tfbvc->limits.caps & TFBVC_CAP_LIMITS))
		return 0;

	limits = drmm_kzalloc(&tfbvc->drm, sizeof(*limits), GFP_KERNEL);
	if (!limits)
		return -ENOMEM;

	limits->scalers = readl(tfbvc->carrier + TFBVC_SCALERS);
	limits->forbids_tearing = readl(tfbvc->carrier + TFBVC_FORBIDDEN) & TFBVC_FORBIDDEN_TEARING;
	tfbvc->features.budget = limits;

	return 0;
}
