// SPDX-License-Identifier: GPL-2.0-or-later

#include "qemu/osdep.h"

#include "colours.h"

/* Video memory begins with a slot of stages for each pipeline, and then the data of them all. */
#define SLOT_BYTES	128
#define DATA		((TFBVC_MAX_LAYERS + 2) * SLOT_BYTES)
#define DATA_BYTES	2048

static void write_head(TfbvcState *card, uint32_t reg, uint32_t value)
{
	memory_region_dispatch_write(&card->carrier_regs, TFBVC_HEAD(0) + reg, value, MO_32 | MO_LE,
				     MEMTXATTRS_UNSPECIFIED);
}

/* There is one of each layout, and one that the card does not know. */
static uint32_t take_fourcc(struct script *script)
{
	static const char * const fourccs[] = {
		"XR24", "RA24", "RG24", "BG16", "AR15", "AR30", "XB48", "AR48", "AB4H", "R1  ",
		"R4  ", "R8  ", "YUYV", "NV21", "NV16", "NV42", "YU12", "YV16", "YU24", "P010",
		"P016", "none",
	};

	return ldl_le_p(fourccs[take(script, 1) % ARRAY_SIZE(fourccs)]);
}

/* Writes stages that are mostly sound, and returns the value for their register. */
static uint32_t take_pipeline(TfbvcState *card, struct script *script, unsigned int slot)
{
	uint8_t *vram = memory_region_get_ram_ptr(&card->memory.vram);
	uint32_t *words = (uint32_t *)(vram + slot * SLOT_BYTES), noise = take(script, 2);
	unsigned int count = take(script, 1) % (TFBVC_MAX_STAGES + 2);

	for (unsigned int i = 0; i < count; i++) {
		uint32_t choice = take(script, 1), argument = 2 + choice / 4 % 6;
		uint32_t kind = TFBVC_STAGE_CURVE + choice % 4;

		if (kind == TFBVC_STAGE_CURVE)
			argument = choice / 4 % TFBVC_CURVES;
		stl_le_p(words++, choice > 250 ? take(script, 4) : argument << 16 | kind);
		stl_le_p(words++, choice > 245 ? take(script, 4) :
						 TFBVC_VRAM_ADDRESS + DATA + choice);
	}
	for (unsigned int i = 0; i < DATA_BYTES; i += 4) {
		noise = noise * 1664525 + 1013904223;
		stl_le_p(vram + DATA + i, noise);
	}
	return TFBVC_VRAM_ADDRESS + slot * SLOT_BYTES + count;
}

void extend_layer(TfbvcState *card, struct script *script, unsigned int layer)
{
	uint32_t first = TFBVC_LAYER(layer);

	write_head(card, first + TFBVC_LAYER_CONTROL,
		   LAYER_REG(&card->head[0].layers[layer], CONTROL) | TFBVC_FORMAT_EXTENDED);
	write_head(card, first + TFBVC_LAYER_FOURCC, take_fourcc(script));
	write_head(card, first + TFBVC_LAYER_EXTRAS, take(script, 4));
	write_head(card, first + TFBVC_LAYER_THIRD_ADDRESS, take(script, 2));
	write_head(card, first + TFBVC_LAYER_THIRD_PITCH, take(script, 1));
	write_head(card, first + TFBVC_LAYER_PIPELINE, take_pipeline(card, script, layer));
	/* The guest's RAM is blank, and the pipelines' data is noise. */
	if (take(script, 1) % 2)
		write_head(card, first + TFBVC_LAYER_ADDRESS, TFBVC_VRAM_ADDRESS + DATA);
}

void play_colour_step(TfbvcState *card, struct script *script, unsigned int what)
{
	switch (what % 4) {
	case 0:
		write_head(card, TFBVC_HEAD_PIPELINE,
			   take_pipeline(card, script, TFBVC_MAX_LAYERS));
		break;
	case 1:
		write_head(card, TFBVC_GAMMA_PIPELINE,
			   take_pipeline(card, script, TFBVC_MAX_LAYERS + 1));
		break;
	case 2:
		write_head(card, TFBVC_BACKGROUND_LOW, take(script, 4));
		write_head(card, TFBVC_BACKGROUND_HIGH, take(script, 4));
		break;
	default:
		write_head(card, TFBVC_CAPTURE_FOURCC, take_fourcc(script));
		write_head(card, TFBVC_CAPTURE_SIZE, take(script, 4));
	}
}

void forget_pipelines(TfbvcState *card)
{
	memset(memory_region_get_ram_ptr(&card->memory.vram), 0, DATA + DATA_BYTES);
}
