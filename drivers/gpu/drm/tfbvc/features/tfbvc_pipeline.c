// SPDX-License-Identifier: GPL-2.0-or-later
/* A plane's colour pipelines. Each colorop that is not bypassed becomes one stage of its layer. */

#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_colorop.h>
#include <drm/drm_print.h>

#include "tfbvc_pipeline.h"
#include "tfbvc_plane.h"
#include "tfbvc_stages.h"

/*
 * The first is the order of amdgpu's, which gamescope insists on and for which KWin was written.
 * The second can correct a YUV matrix, and decode with a table, as Weston does for an ICC profile.
 */
static const enum drm_colorop_type tfbvc_pipeline_with_cube[] = {
	DRM_COLOROP_1D_CURVE, DRM_COLOROP_MULTIPLIER, DRM_COLOROP_CTM_3X4, DRM_COLOROP_1D_CURVE,
	DRM_COLOROP_1D_LUT, DRM_COLOROP_3D_LUT, DRM_COLOROP_1D_CURVE, DRM_COLOROP_1D_LUT,
};

static const enum drm_colorop_type tfbvc_pipeline_for_video[] = {
	DRM_COLOROP_CTM_3X4, DRM_COLOROP_1D_CURVE, DRM_COLOROP_1D_LUT, DRM_COLOROP_MULTIPLIER,
	DRM_COLOROP_CTM_3X4, DRM_COLOROP_1D_CURVE, DRM_COLOROP_1D_LUT,
};

static const u8 tfbvc_pipeline_curves[] = {
	[DRM_COLOROP_1D_CURVE_SRGB_EOTF] = TFBVC_CURVE_SRGB_TO_LINEAR,
	[DRM_COLOROP_1D_CURVE_SRGB_INV_EOTF] = TFBVC_CURVE_LINEAR_TO_SRGB,
	[DRM_COLOROP_1D_CURVE_PQ_125_EOTF] = TFBVC_CURVE_PQ_TO_LINEAR,
	[DRM_COLOROP_1D_CURVE_PQ_125_INV_EOTF] = TFBVC_CURVE_LINEAR_TO_PQ,
	[DRM_COLOROP_1D_CURVE_BT2020_INV_OETF] = TFBVC_CURVE_BT2020_TO_LINEAR,
	[DRM_COLOROP_1D_CURVE_BT2020_OETF] = TFBVC_CURVE_LINEAR_TO_BT2020,
	[DRM_COLOROP_1D_CURVE_GAMMA22] = TFBVC_CURVE_GAMMA22_TO_LINEAR,
	[DRM_COLOROP_1D_CURVE_GAMMA22_INV] = TFBVC_CURVE_LINEAR_TO_GAMMA22,
};

/* A colorop that needs data does nothing until it has some. */
static bool tfbvc_pipeline_is_stage(const struct drm_colorop_state *state)
{
	enum drm_colorop_type type = state->colorop->type;

	return !state->bypass &&
	       (state->data || type == DRM_COLOROP_1D_CURVE || type == DRM_COLOROP_MULTIPLIER);
}

/* @state may be of a plane that is not in @commit, which must then hold its CRTC's lock. */
unsigned int tfbvc_pipeline_stages(struct drm_atomic_commit *commit,
				   const struct drm_plane_state *state)
{
	struct drm_colorop *op;
	unsigned int count = 0;

	for (op = state->color_pipeline; op; op = op->next)
		count += tfbvc_pipeline_is_stage(drm_atomic_get_new_colorop_state(commit, op) ?:
						 op->state);

	return count;
}

/*
 * DRM hides pipelines from the console and from older clients, which could never turn off those
 * that a compositor has left. So when such a client shows a new picture, its planes lose theirs.
 */
void tfbvc_pipeline_drop_unknown(struct drm_atomic_commit *state)
{
	struct drm_plane_state *old, *new;
	bool has_new_picture = false;
	struct drm_plane *plane;
	int i;

	if (state->plane_color_pipeline || state->duplicated || state->legacy_cursor_update)
		return;

	for_each_oldnew_plane_in_state(state, plane, old, new, i)
		has_new_picture |= new->fb && new->fb != old->fb;

	for_each_new_plane_in_state(state, plane, new, i)
		if (has_new_picture)
			new->color_pipeline = NULL;
}

/* The tail writes the whole pipeline, so it needs each colorop's state in the commit. */
int tfbvc_pipeline_check(const struct drm_plane_state *state)
{
	if (!state->color_pipeline)
		return 0;

	return drm_atomic_add_affected_colorops(state->state, state->plane);
}

/*
 * A commit that sets a colorop's property to the value that it has leaves the plane out, and
 * adding the plane would add a CRTC that the client did not ask for. DRM still frees the colorop's
 * old state. The check of another plane on that CRTC may be reading it, so this locks that out.
 */
int tfbvc_pipeline_check_commit(struct drm_atomic_commit *state)
{
	struct drm_colorop_state *new;
	struct drm_colorop *op;
	int i, ret = 0;

	for_each_new_colorop_in_state(state, op, new, i)
		if (!ret && !drm_atomic_get_new_plane_state(state, op->plane) &&
		    op->plane->state->crtc)
			ret = drm_modeset_lock(&op->plane->state->crtc->mutex, state->acquire_ctx);

	return ret;
}

/* The plane's last commit may be reading that state too. A check must not wait, so this does. */
int tfbvc_pipeline_wait_for_readers(struct drm_atomic_commit *state)
{
	struct drm_colorop_state *new;
	struct drm_crtc_commit *last;
	struct drm_colorop *op;
	int i, ret = 0;

	for_each_new_colorop_in_state(state, op, new, i) {
		last = op->plane->state->commit;
		if (!ret && last && !drm_atomic_get_new_plane_state(state, op->plane))
			ret = wait_for_completion_interruptible(&last->hw_done);
	}

	return ret;
}

static void tfbvc_pipeline_add_multiplier(struct tfbvc_stages *stages, u64 factor)
{
	const u64 diagonal[TFBVC_MATRIX_NUMBERS] = { [0] = factor, [5] = factor, [10] = factor };

	tfbvc_stages_add_matrix(stages, diagonal);
}

/* DRM has checked the length of each blob, and the card takes a blob's layout as it is. */
static void tfbvc_pipeline_add(struct tfbvc_stages *stages, const struct drm_colorop_state *state)
{
	const struct drm_colorop *op = state->colorop;
	u32 kind = op->type == DRM_COLOROP_3D_LUT ? TFBVC_STAGE_CUBE : TFBVC_STAGE_TABLE;

	if (op->type == DRM_COLOROP_1D_CURVE)
		tfbvc_stages_add_curve(stages, tfbvc_pipeline_curves[state->curve_1d_type]);
	else if (op->type == DRM_COLOROP_MULTIPLIER)
		tfbvc_pipeline_add_multiplier(stages, state->multiplier);
	else if (op->type == DRM_COLOROP_CTM_3X4)
		tfbvc_stages_add_matrix(stages, state->data->data);
	else
		memcpy_toio(tfbvc_stages_add_nodes(stages, kind, op->size), state->data->data,
			    state->data->length);
}

/* Writes the plane's stages to video memory, for tfbvc_stages_latest() to name. */
void tfbvc_pipeline_write(struct drm_plane *plane, struct drm_atomic_commit *state,
			  unsigned int layer)
{
	struct drm_colorop *op = drm_atomic_get_new_plane_state(state, plane)->color_pipeline;
	struct tfbvc_head *head = to_tfbvc_plane(plane)->head;
	const struct drm_colorop_state *op_state;
	struct tfbvc_stages stages;

	if (!op)
		return;

	for (stages = tfbvc_stages_begin(head, layer); op; op = op->next) {
		op_state = drm_atomic_get_new_colorop_state(state, op);
		if (tfbvc_pipeline_is_stage(op_state))
			tfbvc_pipeline_add(&stages, op_state);
	}
	tfbvc_stages_end(head, layer, &stages);
}

static const struct drm_colorop_funcs tfbvc_pipeline_op_funcs = {
	.destroy = drm_colorop_destroy,
};

static int tfbvc_pipeline_init_op(struct drm_colorop *op, struct drm_plane *plane,
				  enum drm_colorop_type type)
{
	const struct drm_colorop_funcs *funcs = &tfbvc_pipeline_op_funcs;
	const u32 flags = DRM_COLOROP_FLAG_ALLOW_BYPASS;
	struct drm_device *drm = plane->dev;

	switch (type) {
	case DRM_COLOROP_1D_CURVE:
		return drm_plane_colorop_curve_1d_init(drm, op, plane, funcs,
						       BIT(ARRAY_SIZE(tfbvc_pipeline_curves)) - 1,
						       flags);
	case DRM_COLOROP_1D_LUT:
		return drm_plane_colorop_curve_1d_lut_init(drm, op, plane, funcs,
							   TFBVC_TABLE_MAX_NODES,
							   DRM_COLOROP_LUT1D_INTERPOLATION_LINEAR,
							   flags);
	case DRM_COLOROP_3D_LUT:
		return drm_plane_colorop_3dlut_init(drm, op, plane, funcs, TFBVC_CUBE_MAX_NODES,
						    DRM_COLOROP_LUT3D_INTERPOLATION_TETRAHEDRAL,
						    flags);
	case DRM_COLOROP_MULTIPLIER:
		return drm_plane_colorop_mult_init(drm, op, plane, funcs, flags);
	default:
		return drm_plane_colorop_ctm_3x4_init(drm, op, plane, funcs, flags);
	}
}

/* Creates a chain of colorops, and gives the id of its first. */
static int tfbvc_pipeline_create(struct drm_plane *plane, const enum drm_colorop_type *types,
				 unsigned int count, int *first_id)
{
	struct drm_colorop *op, *previous = NULL;
	int ret;

	for (; count--; previous = op) {
		op = kzalloc_obj(*op);
		if (!op)
			return -ENOMEM;

		/* Once a colorop has its plane it is on DRM's list, and DRM frees it. */
		ret = tfbvc_pipeline_init_op(op, plane, *types++);
		if (ret && !op->plane)
			kfree(op);
		if (ret)
			return ret;

		if (previous)
			drm_colorop_set_next_property(previous, op);
		else
			*first_id = op->base.id;
	}

	return 0;
}

int tfbvc_pipeline_init(struct drm_plane *plane)
{
	struct drm_prop_enum_list choices[] = {
		{ .name = "With 3D LUT" }, { .name = "For video" },
	};

	return tfbvc_pipeline_create(plane, tfbvc_pipeline_with_cube,
				     ARRAY_SIZE(tfbvc_pipeline_with_cube), &choices[0].type) ?:
	       tfbvc_pipeline_create(plane, tfbvc_pipeline_for_video,
				     ARRAY_SIZE(tfbvc_pipeline_for_video), &choices[1].type) ?:
	       drm_plane_create_color_pipeline_property(plane, choices, ARRAY_SIZE(choices));
}
