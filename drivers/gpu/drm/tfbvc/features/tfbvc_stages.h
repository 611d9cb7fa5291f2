/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef TFBVC_STAGES_H
#define TFBVC_STAGES_H

#include "regs/tfbvc_colour_regs.h"
#include "tfbvc_drv.h"

/* A head's pipelines are numbered: one for each layer, and then these. */
enum {
	TFBVC_HEAD_STAGES = TFBVC_MAX_LAYERS,
	TFBVC_GAMMA_STAGES,
	TFBVC_PIPELINES
};

/**
 * struct tfbvc_stages - a pipeline that is being written to video memory
 * @memory: the CPU's view of its slot
 * @address: the card's address of the slot
 * @bytes: how much of the slot is in use
 * @count: the stages so far
 */
struct tfbvc_stages {
	void __iomem *memory;
	u32 address;
	u32 bytes;
	unsigned int count;
};

static inline bool tfbvc_has_deep_path(const struct tfbvc_device *tfbvc)
{
	return tfbvc->limits.caps & TFBVC_CAP_COLOUR;
}

bool tfbvc_stages_fit(const struct tfbvc_device *tfbvc);
int tfbvc_stages_init(struct tfbvc_head *head);
struct tfbvc_stages tfbvc_stages_begin(struct tfbvc_head *head, unsigned int pipeline);
void tfbvc_stages_add_curve(struct tfbvc_stages *stages, enum tfbvc_curve curve);
void tfbvc_stages_add_matrix(struct tfbvc_stages *stages, const u64 numbers[TFBVC_MATRIX_NUMBERS]);
void __iomem *tfbvc_stages_add_nodes(struct tfbvc_stages *stages, u32 kind, unsigned int size);
u32 tfbvc_stages_end(struct tfbvc_head *head, unsigned int pipeline,
		     const struct tfbvc_stages *stages);
u32 tfbvc_stages_latest(struct tfbvc_head *head, unsigned int pipeline);

#endif
