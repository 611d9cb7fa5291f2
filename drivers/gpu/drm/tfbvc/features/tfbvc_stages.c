// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Writing the stages of a colour pipeline to video memory, from where the mixer reads them.
 *
 * Each pipeline has two slots there. A commit fills the one that the beam is not using, and its
 * list then points a register at that slot, so that the colours change with the picture.
 */

#include <linux/io.h>
#include <linux/pci.h>
#include <linux/sizes.h>

#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "tfbvc_stages.h"

/* This is room for two of the largest tables and the largest cube. */
#define TFBVC_SLOT_BYTES	SZ_256K
#define TFBVC_HEAD_SLOTS_BYTES	(TFBVC_PIPELINES * 2 * TFBVC_SLOT_BYTES)
#define TFBVC_STAGE_BYTES	(TFBVC_STAGE_WORDS * sizeof(u32))

/**
 * struct tfbvc_slots - a head's share of video memory
 * @memory: the CPU's view of it
 * @used_second: a bit for each pipeline whose latest stages are in its second slot
 * @latest: each pipeline's register, as the latest commit has it
 *
 * The last two are under &tfbvc_device.list_lock.
 */
struct tfbvc_slots {
	void __iomem *memory;
	unsigned long used_second;
	u32 latest[TFBVC_PIPELINES];
};

struct tfbvc_stages tfbvc_stages_begin(struct tfbvc_head *head, unsigned int pipeline)
{
	struct tfbvc_slots *slots = head->features.slots;
	u32 offset;

	lockdep_assert_held(&head->tfbvc->list_lock);

	slots->used_second ^= BIT(pipeline);
	offset = (2 * pipeline + test_bit(pipeline, &slots->used_second)) * TFBVC_SLOT_BYTES;

	return (struct tfbvc_stages){
		.memory = slots->memory + offset,
		.address = TFBVC_VRAM_ADDRESS + head->index * TFBVC_HEAD_SLOTS_BYTES + offset,
		.bytes = TFBVC_MAX_STAGES * TFBVC_STAGE_BYTES,
	};
}

/* Returns where the stage's data must be written. */
static void __iomem *tfbvc_stages_add(struct tfbvc_stages *stages, u32 kind, u32 argument,
				      u32 data_bytes)
{
	void __iomem *stage = stages->memory + stages->count++ * TFBVC_STAGE_BYTES;
	u32 offset = stages->bytes;

	writel(FIELD_PREP(TFBVC_STAGE_KIND, kind) | FIELD_PREP(TFBVC_STAGE_ARGUMENT, argument),
	       stage);
	writel(stages->address + offset, stage + sizeof(u32));
	stages->bytes += data_bytes;

	return stages->memory + offset;
}

void tfbvc_stages_add_curve(struct tfbvc_stages *stages, enum tfbvc_curve curve)
{
	tfbvc_stages_add(stages, TFBVC_STAGE_CURVE, curve, 0);
}

void tfbvc_stages_add_matrix(struct tfbvc_stages *stages, const u64 numbers[TFBVC_MATRIX_NUMBERS])
{
	size_t bytes = TFBVC_MATRIX_NUMBERS * sizeof(*numbers);

	memcpy_toio(tfbvc_stages_add(stages, TFBVC_STAGE_MATRIX, 0, bytes), numbers, bytes);
}

/* Adds a table or a cube with @size nodes along an axis, and returns where they must go. */
void __iomem *tfbvc_stages_add_nodes(struct tfbvc_stages *stages, u32 kind, unsigned int size)
{
	u32 nodes = kind == TFBVC_STAGE_CUBE ? size * size * size : size;

	return tfbvc_stages_add(stages, kind, size, nodes * TFBVC_NODE_WORDS * sizeof(u32));
}

/* Returns the value for the pipeline's register. */
u32 tfbvc_stages_end(struct tfbvc_head *head, unsigned int pipeline,
		     const struct tfbvc_stages *stages)
{
	u32 value = stages->count ? stages->address | stages->count : 0;

	head->features.slots->latest[pipeline] = value;

	return value;
}

u32 tfbvc_stages_latest(struct tfbvc_head *head, unsigned int pipeline)
{
	lockdep_assert_held(&head->tfbvc->list_lock);

	return head->features.slots->latest[pipeline];
}

/* Returns whether video memory has room for every head's slots. */
bool tfbvc_stages_fit(const struct tfbvc_device *tfbvc)
{
	return tfbvc->limits.bank_bytes >= tfbvc->num_heads * TFBVC_HEAD_SLOTS_BYTES;
}

int tfbvc_stages_init(struct tfbvc_head *head)
{
	struct drm_device *drm = &head->tfbvc->drm;
	resource_size_t start = pci_resource_start(to_pci_dev(drm->dev), TFBVC_BAR_VRAM);
	struct tfbvc_slots *slots = drmm_kzalloc(drm, sizeof(*slots), GFP_KERNEL);

	if (!slots)
		return -ENOMEM;

	head->features.slots = slots;
	slots->memory = devm_ioremap(drm->dev, start + head->index * TFBVC_HEAD_SLOTS_BYTES,
				     TFBVC_HEAD_SLOTS_BYTES);

	return slots->memory ? 0 : -ENOMEM;
}
