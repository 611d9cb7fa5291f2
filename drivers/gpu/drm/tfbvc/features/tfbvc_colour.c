// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The CRTC's colours on the mixer's deep path: BACKGROUND_COLOR, DEGAMMA_LUT, CTM and GAMMA_LUT.
 *
 * The mixer picks that path by itself, for each frame that needs it, and then bypasses the chips'
 * palette. So GAMMA_LUT always goes to both.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_print.h>

#include "tfbvc_colour.h"
#include "tfbvc_mode.h"
#include "tfbvc_stages.h"

#define TFBVC_DEGAMMA_SIZE	1024

#ifndef TFBVC_LACKS_BACKGROUND
#define tfbvc_crtc_background(state)	((state)->background_color)
#endif

/* The background replaces the chips' picture, so it is left out while they show a plane. */
static u64 tfbvc_colour_background(const struct drm_crtc_state *state)
{
	bool covered = to_tfbvc_crtc_state(state)->fourcc != TFBVC_NO_PICTURE;

	return covered ? 0 : tfbvc_crtc_background(state) & GENMASK_ULL(47, 0);
}

bool tfbvc_colour_needs_deep_path(const struct drm_crtc_state *state)
{
	return state->degamma_lut || state->ctm || tfbvc_colour_background(state);
}

unsigned int tfbvc_colour_stages(const struct drm_crtc_state *state)
{
	return !!state->degamma_lut + !!state->ctm + !!state->gamma_lut;
}

int tfbvc_colour_check(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	const struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, &head->crtc);

	if (new->degamma_lut && drm_color_lut_size(new->degamma_lut) != TFBVC_DEGAMMA_SIZE) {
		drm_dbg_kms(state->dev, "DEGAMMA_LUT has %d entries, not %d\n",
			    drm_color_lut_size(new->degamma_lut), TFBVC_DEGAMMA_SIZE);
		return -EINVAL;
	}

	return 0;
}

/*
 * A client that thinks in 8 bits leaves every low byte 0, and the palette shows its 0xff00 as
 * white. Such a table is widened, so that it looks the same on both paths.
 */
static void tfbvc_colour_add_table(struct tfbvc_stages *stages,
				   const struct drm_property_blob *blob)
{
	const struct drm_color_lut *lut = blob->data;
	int i, size = drm_color_lut_size(blob);
	u32 __iomem *node = tfbvc_stages_add_nodes(stages, TFBVC_STAGE_TABLE, size);
	u32 low_bytes = 0, shift, repeat;

	for (i = 0; i < size; i++)
		low_bytes |= (lut[i].red | lut[i].green | lut[i].blue) & 0xff;
	shift = low_bytes ? 0 : 8;
	repeat = low_bytes ? 0x00010001 : 0x01010101;

	for (i = 0; i < size; i++, node += TFBVC_NODE_WORDS) {
		writel((lut[i].red >> shift) * repeat, &node[0]);
		writel((lut[i].green >> shift) * repeat, &node[1]);
		writel((lut[i].blue >> shift) * repeat, &node[2]);
	}
}

/* The card's matrix has a fourth column, of offsets. */
static void tfbvc_colour_add_ctm(struct tfbvc_stages *stages, const struct drm_color_ctm *ctm)
{
	u64 numbers[TFBVC_MATRIX_NUMBERS] = { };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ctm->matrix); i++)
		numbers[i / 3 * 4 + i % 3] = ctm->matrix[i];
	tfbvc_stages_add_matrix(stages, numbers);
}

static void tfbvc_colour_queue_pipelines(struct tfbvc_head *head,
					 const struct drm_crtc_state *state)
{
	struct tfbvc_stages stages = tfbvc_stages_begin(head, TFBVC_HEAD_STAGES);
	struct tfbvc_stages gamma = tfbvc_stages_begin(head, TFBVC_GAMMA_STAGES);

	if (state->degamma_lut)
		tfbvc_colour_add_table(&stages, state->degamma_lut);
	if (state->ctm)
		tfbvc_colour_add_ctm(&stages, state->ctm->data);
	if (state->gamma_lut)
		tfbvc_colour_add_table(&gamma, state->gamma_lut);

	tfbvc_list_write_head(&head->list, TFBVC_HEAD_PIPELINE,
			      tfbvc_stages_end(head, TFBVC_HEAD_STAGES, &stages));
	tfbvc_list_write_head(&head->list, TFBVC_GAMMA_PIPELINE,
			      tfbvc_stages_end(head, TFBVC_GAMMA_STAGES, &gamma));
}

void tfbvc_colour_queue(struct tfbvc_head *head, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, &head->crtc);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, &head->crtc);
	bool starting = drm_atomic_crtc_needs_modeset(new);
	u64 background = tfbvc_colour_background(new);

	if (!tfbvc_has_deep_path(head->tfbvc))
		return;

	if (starting || new->color_mgmt_changed)
		tfbvc_colour_queue_pipelines(head, new);

	/* DRM's colour has its components in the registers' order. */
	if (starting || background != tfbvc_colour_background(old)) {
		tfbvc_list_write_head(&head->list, TFBVC_BACKGROUND_LOW, lower_32_bits(background));
		tfbvc_list_write_head(&head->list, TFBVC_BACKGROUND_HIGH,
				      upper_32_bits(background) |
				      (background ? TFBVC_BACKGROUND_ENABLE : 0));
	}
}

/* Leaves the deep path without a list. This takes no lock, so that a panic can call it. */
void tfbvc_colour_clear(struct tfbvc_head *head)
{
	if (tfbvc_has_deep_path(head->tfbvc)) {
		writel(0, head->regs + TFBVC_HEAD_PIPELINE);
		writel(0, head->regs + TFBVC_BACKGROUND_HIGH);
	}
}

int tfbvc_colour_init(struct tfbvc_head *head)
{
	if (!tfbvc_has_deep_path(head->tfbvc))
		return 0;

	drm_crtc_enable_color_mgmt(&head->crtc, TFBVC_DEGAMMA_SIZE, true, 0);
	drm_crtc_attach_background_color_property(&head->crtc);

	return tfbvc_stages_init(head);
}
