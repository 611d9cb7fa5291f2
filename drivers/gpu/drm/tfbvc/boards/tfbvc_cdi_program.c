// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The MCD210's control programs. Most of the chip's settings are not registers: the chip reads
 * them as commands from memory. Each channel runs one program as vertical blanking begins, just
 * after the commit list has rewritten it. Channel 1's program raises the interrupt, loads the
 * colours and sets up the picture. Channel 2's only sets up its picture.
 *
 * Plane B is seen where region flag 0 is set. Region 0 sets it at the overlay's left edge, and
 * region 1 clears it at the right. Between the two, plane A has only the weight that plane B
 * leaves, so that their sum is DRM's blend.
 *
 * Channel 1 loads region 0 at the overlay's top edge, and channel 2 takes it away at the bottom.
 * A command for a given line comes from the DCA (dynamic control area), a table with an entry
 * for each line. Ours is all stops, with the command in the middle. To run the command on line
 * n, a program starts n entries before it.
 */

#include <linux/swab.h>
#include <linux/unaligned.h>

#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>

#include "tfbvc_cdi.h"
#include "tfbvc_palette.h"

#define CDI_COLOUR_COMMANDS	(MCD_CLUT_ENTRIES + MCD_CLUT_ENTRIES / MCD_CLUT_BANK_ENTRIES)
#define CDI_COLOURS(field)	(CDI_PROGRAM(field) + MCD_COMMAND_BYTES)
#define CDI_PICTURE(field)	(CDI_COLOURS(field) + CDI_COLOUR_COMMANDS * MCD_COMMAND_BYTES)
#define CDI_DCA_LINE(line)	(CDI_DCA + MCD_DCA_LINE_BYTES * (line))
#define CDI_DCA_MIDDLE		MCD_MAX_FIELD_HEIGHT

#define CDI_NEVER_CLEAR		(MCD_CLEAR_NOT | MCD_CLEAR_ALWAYS)
#define CDI_CLEAR_OUTSIDE	(MCD_CLEAR_NOT | MCD_CLEAR_FLAG_0)

static_assert(CDI_DCA_LINE(2 * CDI_DCA_MIDDLE + 1) <= CDI_FRAME(0));

static u32 tfbvc_cdi_command(u32 opcode, u32 operand)
{
	return FIELD_PREP(MCD_OPCODE, opcode) | operand;
}

void tfbvc_cdi_emit(struct tfbvc_cdi_program *program, u32 opcode, u32 operand)
{
	/* The chip is big-endian, and the list's words are little-endian. */
	tfbvc_list_write32(program->hw->list, program->address,
			   swab32(tfbvc_cdi_command(opcode, operand)));
	program->address += MCD_COMMAND_BYTES;
}

static void tfbvc_cdi_store(struct tfbvc_hw *hw, u32 address, u32 opcode, u32 operand)
{
	iowrite32be(tfbvc_cdi_command(opcode, operand), hw->chips + address);
}

static u32 tfbvc_cdi_planes(u32 a, u32 b)
{
	return FIELD_PREP(MCD_PLANE_A, a) | FIELD_PREP(MCD_PLANE_B, b);
}

/* Returns plane B's share of the colour, where the overlay is. */
static u32 tfbvc_cdi_overlay_weight(const struct tfbvc_overlay_place *overlay)
{
	if (!overlay->in_front)
		return 0;

	return DIV_ROUND_CLOSEST(overlay->alpha * MCD_FULL_WEIGHT, DRM_BLEND_ALPHA_OPAQUE);
}

static u32 tfbvc_cdi_region(u32 operation, u32 weight, u32 x_dots)
{
	return FIELD_PREP(MCD_REGION_OPERATION, operation) | FIELD_PREP(MCD_REGION_WEIGHT, weight) |
	       FIELD_PREP(MCD_X, x_dots);
}

/* Returns the value of region 0 on the overlay's lines. */
static u32 tfbvc_cdi_left_edge(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	const struct tfbvc_overlay_place *overlay = &to_tfbvc_cdi(hw)->overlay;

	return tfbvc_cdi_region(MCD_REGION_SET_WEIGH_A,
				MCD_FULL_WEIGHT - tfbvc_cdi_overlay_weight(overlay),
				overlay->area.x1 * tfbvc_cdi_pixel_dots(setup));
}

static void tfbvc_cdi_write_dca_tables(struct tfbvc_hw *hw)
{
	u32 middle = CDI_DCA_LINE(CDI_DCA_MIDDLE);
	unsigned int channel, line;

	for (channel = 0; channel < MCD_CHANNELS; channel++) {
		for (line = 0; line <= 2 * CDI_DCA_MIDDLE; line++)
			tfbvc_cdi_store(hw, MCD_BANK(channel) + CDI_DCA_LINE(line), MCD_STOP, 0);
		tfbvc_cdi_store(hw, MCD_BANK(channel) + middle + MCD_COMMAND_BYTES, MCD_STOP, 0);
	}

	/* Channel 1's command depends on the overlay, so each commit writes that one. */
	tfbvc_cdi_store(hw, MCD_BANK(1) + middle, MCD_REGION(0), MCD_REGION_END);
}

/* Writes the commands that no commit changes. The chip must not be running its programs. */
void tfbvc_cdi_write_fixed_programs(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	unsigned int channels = tfbvc_cdi_channels(hw), channel;
	u32 bank;

	/* The first jump is the even field's, which with interlace is the lower. */
	for (channel = 0; channel < channels; channel++) {
		bank = MCD_BANK(channel);
		tfbvc_cdi_store(hw, bank + MCD_ICA, MCD_JUMP,
				bank + CDI_PROGRAM(setup->mode.interlaced));
		tfbvc_cdi_store(hw, bank + MCD_ICA + MCD_COMMAND_BYTES, MCD_JUMP,
				bank + CDI_PROGRAM(0));
	}

	tfbvc_cdi_store(hw, CDI_PROGRAM(0), MCD_INTERRUPT, 0);
	tfbvc_cdi_store(hw, CDI_PROGRAM(1), MCD_INTERRUPT, 0);
	if (channels == MCD_CHANNELS)
		tfbvc_cdi_write_dca_tables(hw);
}

void tfbvc_cdi_queue_clut(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
			  const struct drm_color_lut *lut)
{
	unsigned int bits = min_t(unsigned int, setup->format->bits, 8), field, i;
	struct tfbvc_cdi_program program = { hw };
	u8 rgb[3];

	for (field = 0; field < tfbvc_cdi_fields(setup); field++) {
		program.address = CDI_COLOURS(field);
		for (i = 0; i < MCD_CLUT_ENTRIES; i++) {
			if (i % MCD_CLUT_BANK_ENTRIES == 0)
				tfbvc_cdi_emit(&program, MCD_CLUT_BANK, i / MCD_CLUT_BANK_ENTRIES);

			/* C4's colours repeat, so that plane B finds them in its half. */
			tfbvc_palette_entry(setup->format->fourcc, lut, i << (8 - bits), rgb);
			tfbvc_cdi_emit(&program, MCD_CLUT + i % MCD_CLUT_BANK_ENTRIES,
				       get_unaligned_be24(rgb));
		}
	}
}

/* Has the DCA's command run before @line. Commands run as a line ends, so line 0 gets none. */
static void tfbvc_cdi_emit_dca(struct tfbvc_cdi_program *program, unsigned int channel, u32 line)
{
	tfbvc_cdi_emit(program, MCD_LOAD_DCP,
		       MCD_BANK(channel) + CDI_DCA_LINE(CDI_DCA_MIDDLE + 1 - line));
}

/* @top and @bottom are the overlay's edges in this field's lines. They are equal with none. */
static void tfbvc_cdi_queue_channel_1(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
				      unsigned int field, u32 top, u32 bottom)
{
	const struct tfbvc_cdi *cdi = to_tfbvc_cdi(hw);
	struct tfbvc_cdi_program program = { hw, CDI_PICTURE(field) };
	bool overlaid = top < bottom;
	u32 coding, transparency;

	if (setup->format->split) {
		coding = tfbvc_cdi_planes(MCD_CODING_OFF, MCD_CODING_RGB555);
		transparency = tfbvc_cdi_planes(MCD_CLEAR_ALWAYS, CDI_NEVER_CLEAR);
	} else {
		coding = setup->format->bits == 4 ?
			 tfbvc_cdi_planes(MCD_CODING_CLUT4, overlaid ? MCD_CODING_CLUT4 : 0) :
			 tfbvc_cdi_planes(MCD_CODING_CLUT8, overlaid ? MCD_CODING_CLUT7 : 0);
		transparency = tfbvc_cdi_planes(CDI_NEVER_CLEAR,
						overlaid ? CDI_CLEAR_OUTSIDE : MCD_CLEAR_ALWAYS);
	}

	/* If the front plane is opaque, the order alone decides what is seen. */
	if (!cdi->overlay.in_front || cdi->overlay.alpha == DRM_BLEND_ALPHA_OPAQUE)
		transparency |= MCD_NO_MIXING;

	tfbvc_cdi_emit(&program, MCD_CODING, coding);
	tfbvc_cdi_emit(&program, MCD_TRANSPARENCY, transparency);
	tfbvc_cdi_emit(&program, MCD_ORDER, FIELD_PREP(MCD_B_IN_FRONT, cdi->overlay.in_front));
	tfbvc_cdi_emit(&program, MCD_WEIGHT(0), MCD_FULL_WEIGHT);
	tfbvc_cdi_emit(&program, MCD_REGION(0),
		       overlaid && !top ? tfbvc_cdi_left_edge(hw, setup) : MCD_REGION_END);
	tfbvc_cdi_emit_cursor(&program, setup, field);
	tfbvc_cdi_emit_dca(&program, 0, overlaid ? top : 0);
	tfbvc_cdi_emit(&program, MCD_LOAD_VSR_STOP, cdi->frame + field * CDI_FIELD_BYTES);
}

static void tfbvc_cdi_queue_channel_2(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
				      unsigned int field, u32 bottom)
{
	const struct tfbvc_cdi *cdi = to_tfbvc_cdi(hw);
	struct tfbvc_cdi_program program = { hw, MCD_BANK(1) + CDI_PROGRAM(field) };
	bool split = setup->format->split;

	tfbvc_cdi_emit(&program, MCD_WEIGHT(1),
		       split ? MCD_FULL_WEIGHT : tfbvc_cdi_overlay_weight(&cdi->overlay));
	tfbvc_cdi_emit(&program, MCD_REGION(1),
		       tfbvc_cdi_region(MCD_REGION_CLEAR_WEIGH_A, MCD_FULL_WEIGHT,
					cdi->overlay.area.x2 * tfbvc_cdi_pixel_dots(setup)));
	tfbvc_cdi_emit_dca(&program, 1, bottom);
	tfbvc_cdi_emit(&program, MCD_LOAD_VSR_STOP,
		       MCD_BANK(1) + (split ? cdi->frame : CDI_FRAME(0)) + field * CDI_FIELD_BYTES);
}

/* Rewrites the part of each program that sets up the picture. */
void tfbvc_cdi_queue_programs(struct tfbvc_hw *hw, const struct tfbvc_setup *setup)
{
	struct tfbvc_cdi_program dca = { hw, CDI_DCA_LINE(CDI_DCA_MIDDLE) };
	const struct drm_rect *area = &to_tfbvc_cdi(hw)->overlay.area;
	unsigned int field;
	u32 top, bottom;

	if (drm_rect_visible(area))
		tfbvc_cdi_emit(&dca, MCD_REGION(0), tfbvc_cdi_left_edge(hw, setup));

	for (field = 0; field < tfbvc_cdi_fields(setup); field++) {
		top = tfbvc_cdi_lines_above(setup, field, area->y1);
		bottom = tfbvc_cdi_lines_above(setup, field, area->y2);

		tfbvc_cdi_queue_channel_1(hw, setup, field, top, bottom);
		if (tfbvc_cdi_channels(hw) == MCD_CHANNELS)
			tfbvc_cdi_queue_channel_2(hw, setup, field, bottom);
	}
}
