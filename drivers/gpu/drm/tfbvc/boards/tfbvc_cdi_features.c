// SPDX-License-Identifier: GPL-2.0-or-later
/* What the features need of the CD-i board: its frames' layout, its gamma and its overlay. */

#include <linux/unaligned.h>

#include <drm/drm_color_mgmt.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_plane.h>

#include "tfbvc_cdi.h"
#include "tfbvc_palette.h"

/* Copies a picture to @area of a frame, field by field; in a split format, every other byte. */
static void tfbvc_cdi_queue_copy(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
				 u32 address, u32 pitch_bytes, unsigned int channel, u32 frame,
				 const struct drm_rect *area)
{
	unsigned int fields = tfbvc_cdi_fields(setup), field;
	unsigned int per_byte = setup->format->bits == 4 ? 2 : 1;
	u32 op = setup->format->split ? TFBVC_OP_COPY_ALTERNATE : TFBVC_OP_COPY;
	u32 line_bytes = setup->mode.h.display / per_byte;

	for (field = 0; field < fields; field++) {
		u32 first = tfbvc_cdi_lines_above(setup, field, area->y1);
		const u32 copy[TFBVC_COPY_WORDS] = {
			[TFBVC_COPY_SOURCE] = address +
					      (first * fields + field - area->y1) * pitch_bytes,
			[TFBVC_COPY_SOURCE_PITCH] = fields * pitch_bytes,
			[TFBVC_COPY_VRAM_OFFSET] = channel * hw->limits->bank_bytes +
						   frame + field * CDI_FIELD_BYTES +
						   first * line_bytes + area->x1 / per_byte,
			[TFBVC_COPY_VRAM_PITCH] = line_bytes,
			[TFBVC_COPY_ROW_BYTES] = DIV_ROUND_UP(drm_rect_width(area), per_byte),
			[TFBVC_COPY_ROWS] = tfbvc_cdi_lines_above(setup, field, area->y2) - first,
		};

		tfbvc_list_append(hw->list, op, 0, copy, ARRAY_SIZE(copy));
	}
}

static void tfbvc_cdi_queue_frame(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
				  u32 address, u32 pitch_bytes, bool in_place)
{
	struct drm_rect whole = DRM_RECT_INIT(0, 0, setup->mode.h.display, setup->mode.v.display);
	u32 frame = to_tfbvc_cdi(hw)->frame;

	if (!in_place)
		frame = CDI_FRAME(frame == CDI_FRAME(0));

	/* In a split format, the first channel has each pixel's high byte. */
	tfbvc_cdi_queue_copy(hw, setup, address + setup->format->split, pitch_bytes, 0, frame,
			     &whole);
	if (setup->format->split)
		tfbvc_cdi_queue_copy(hw, setup, address, pitch_bytes, 1, frame, &whole);

	to_tfbvc_cdi(hw)->frame = frame;
}

/* The chip has no colour table for XRGB1555, so the CPU looks up each component. */
static void tfbvc_cdi_apply_gamma(u8 *row, u32 pitch_bytes, u32 width, u32 height,
				  const struct drm_color_lut *lut)
{
	u16 red[32], green[32], blue[32], pixel;
	unsigned int level, x, y;
	u8 rgb[3];

	for (level = 0; level < 32; level++) {
		tfbvc_palette_entry(DRM_FORMAT_XRGB1555, lut, level << 3, rgb);
		red[level] = rgb[0] >> 3 << 10;
		green[level] = rgb[1] >> 3 << 5;
		blue[level] = rgb[2] >> 3;
	}

	for (y = 0; y < height; y++, row += pitch_bytes) {
		for (x = 0; x < width; x++) {
			pixel = get_unaligned_le16(row + 2 * x);
			pixel = red[pixel >> 10 & 31] | green[pixel >> 5 & 31] | blue[pixel & 31];
			put_unaligned_le16(pixel, row + 2 * x);
		}
	}
}

static bool tfbvc_cdi_palette_repeats(const struct drm_color_lut *lut)
{
	return lut && !memcmp(lut, lut + TFBVC_GAMMA_SIZE / 2, TFBVC_GAMMA_SIZE / 2 * sizeof(*lut));
}

/* In KMS both planes share one palette, but plane B ignores a pixel's top bit. */
static const char *tfbvc_cdi_overlay_obstacle(const struct drm_plane_state *state,
					      u32 primary_fourcc, const struct drm_color_lut *lut)
{
	u32 fourcc = state->fb->format->format;

	if (fourcc != primary_fourcc)
		return "needs a primary plane in its own format";

	if (fourcc == DRM_FORMAT_C8 && !tfbvc_cdi_palette_repeats(lut))
		return "in C8 needs a GAMMA_LUT whose halves are the same";

	if (fourcc == DRM_FORMAT_C4 && (state->dst.x1 % 2 || (state->src.x1 >> 16) % 2))
		return "in C4 must begin a byte, in its buffer and on the screen";

	return NULL;
}

static void tfbvc_cdi_place_overlay(struct tfbvc_hw *hw, const struct tfbvc_overlay_place *place)
{
	to_tfbvc_cdi(hw)->overlay = *place;
}

static void tfbvc_cdi_queue_overlay(struct tfbvc_hw *hw, const struct tfbvc_setup *setup,
				    u32 address, u32 pitch_bytes)
{
	tfbvc_cdi_queue_copy(hw, setup, address, pitch_bytes, 1, CDI_FRAME(0),
			     &to_tfbvc_cdi(hw)->overlay.area);
}

static const u32 tfbvc_cdi_overlay_formats[] = { DRM_FORMAT_C8, DRM_FORMAT_C4 };

static const struct tfbvc_overlay_ops tfbvc_cdi_overlay_ops = {
	.formats = tfbvc_cdi_overlay_formats,
	.num_formats = ARRAY_SIZE(tfbvc_cdi_overlay_formats),
	.present = tfbvc_has_two_banks,
	.obstacle = tfbvc_cdi_overlay_obstacle,
	.place = tfbvc_cdi_place_overlay,
	.queue_copy = tfbvc_cdi_queue_overlay,
};

/* CSR2 is left out, since reading it would take an interrupt away from the handler. */
static void tfbvc_cdi_show_regs(struct tfbvc_hw *hw, struct seq_file *m)
{
	void __iomem *chips = hw->chips, *regs;
	unsigned int i;

	seq_printf(m, "CSR1R = 0x%02x\n", readb(chips + MCD_CHANNEL(0) + MCD_CSR_READ));
	for (i = 0; i < MCD_CHANNELS; i++) {
		regs = chips + MCD_CHANNEL(i);
		seq_printf(m, "DCR%u = 0x%04x\n", i + 1, ioread16be(regs + MCD_DCR));
		seq_printf(m, "VSR%u = 0x%04x\n", i + 1, ioread16be(regs + MCD_VSR));
		seq_printf(m, "DDR%u = 0x%04x\n", i + 1, ioread16be(regs + MCD_DDR));
		seq_printf(m, "DCP%u = 0x%04x\n", i + 1, ioread16be(regs + MCD_DCP));
	}
	seq_printf(m, "IRQSTA = 0x%02x\n", readb(chips + CDI_IRQ_STATUS));
}

const struct tfbvc_board_features tfbvc_cdi_features = {
	.show_regs = tfbvc_cdi_show_regs,
	.queue_frame = tfbvc_cdi_queue_frame,
	.apply_gamma = tfbvc_cdi_apply_gamma,
	.mono_cursor = &tfbvc_cdi_cursor_ops,
	.overlay = &tfbvc_cdi_overlay_ops,
};
