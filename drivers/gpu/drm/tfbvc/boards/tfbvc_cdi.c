// SPDX-License-Identifier: GPL-2.0-or-later
/* The CD-i board: an MCD210, its two banks of DRAM, and an interrupt module. */

#include <linux/seq_file.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "tfbvc_cdi.h"

#define CDI_HSYNC_DOTS		72
#define CDI_VSYNC_HALF_LINES	6

static void tfbvc_cdi_write(struct tfbvc_head *head, unsigned int channel, u32 reg, u16 value)
{
	iowrite16be(value, head->tfbvc->chips + MCD_CHANNEL(channel) + reg);
}

static void tfbvc_cdi_stop(struct tfbvc_head *head)
{
	tfbvc_cdi_write(head, 0, MCD_DCR, MCD_DCR1_CF);
	tfbvc_cdi_write(head, 1, MCD_DCR, 0);
}

static void tfbvc_cdi_start(struct tfbvc_head *head, const struct tfbvc_setup *setup)
{
	struct tfbvc_cdi_timing timing = tfbvc_cdi_timing(setup);
	u32 half_lines = 2 * setup->mode.v.total / tfbvc_cdi_fields(setup);
	void __iomem *chips = head->tfbvc->chips;

	tfbvc_cdi_write(head, 0, MCD_CSR_WRITE, timing.csr1);
	tfbvc_cdi_write(head, 1, MCD_CSR_WRITE, MCD_CSR_DI);
	tfbvc_cdi_write(head, 0, MCD_DCR, timing.dcr1);
	tfbvc_cdi_write(head, 1, MCD_DCR, timing.dcr2);
	tfbvc_cdi_write_fixed_programs(head, setup);
	head->scanout_address = CDI_FRAME(0);

	/* Only the decoder's level is above the mask. */
	iowrite16be(CDI_RIP | FIELD_PREP(CDI_LEVEL_VDSC, 1), chips + CDI_PRIORITY);
	writeb(0, chips + CDI_DUPLICATE_STATUS);
	writeb(0, chips + CDI_IRQ_ENABLE);

	/* A slave has no vsync of its own. */
	if (head->tfbvc->limits.caps & TFBVC_CAP_SYNC_INPUT) {
		writel(FIELD_PREP(TFBVC_SYNC_PERIOD, MCD_LINE_DOTS) |
		       FIELD_PREP(TFBVC_SYNC_PULSE, CDI_HSYNC_DOTS), head->regs + TFBVC_SYNC_LINE);
		writel(FIELD_PREP(TFBVC_SYNC_PERIOD, half_lines) |
		       FIELD_PREP(TFBVC_SYNC_PULSE, CDI_VSYNC_HALF_LINES),
		       head->regs + TFBVC_SYNC_FIELD);
	}

	tfbvc_set_clock(head, timing.crystal_hz);
}

static void tfbvc_cdi_clear_interrupt(struct tfbvc_head *head)
{
	readb(head->tfbvc->chips + MCD_CHANNEL(1) + MCD_CSR_READ);
}

/* Copies to @area of a frame, each field by itself, and if split only one byte of two. */
static void tfbvc_cdi_queue_copy(struct tfbvc_head *head, const struct tfbvc_setup *setup,
				 u32 address, u32 pitch_bytes, unsigned int channel, u32 frame,
				 const struct drm_rect *area)
{
	unsigned int fields = tfbvc_cdi_fields(setup), field;
	unsigned int per_byte = setup->format->bits == 4 ? 2 : 1;
	u32 line_bytes = setup->mode.h.display / per_byte;

	for (field = 0; field < fields; field++) {
		u32 first = tfbvc_cdi_lines_above(setup, field, area->y1);
		const u32 copy[TFBVC_COPY_WORDS] = {
			[TFBVC_COPY_SOURCE] = address +
					      (first * fields + field - area->y1) * pitch_bytes,
			[TFBVC_COPY_SOURCE_PITCH] = fields * pitch_bytes,
			[TFBVC_COPY_VRAM_OFFSET] = channel * head->tfbvc->limits.bank_bytes +
						   frame + field * CDI_FIELD_BYTES +
						   first * line_bytes + area->x1 / per_byte,
			[TFBVC_COPY_VRAM_PITCH] = line_bytes,
			[TFBVC_COPY_ROW_BYTES] = DIV_ROUND_UP(drm_rect_width(area), per_byte),
			[TFBVC_COPY_ROWS] = tfbvc_cdi_lines_above(setup, field, area->y2) - first,
		};

		if (setup->format->split)
			tfbvc_list_copy_alternate(head, copy);
		else
			tfbvc_list_copy(head, copy);
	}
}

static void tfbvc_cdi_queue_frame(struct tfbvc_head *head, const struct tfbvc_setup *setup,
				  u32 address, u32 pitch_bytes, bool in_place)
{
	struct drm_rect whole = DRM_RECT_INIT(0, 0, setup->mode.h.display, setup->mode.v.display);
	u32 frame = head->scanout_address;

	if (!in_place)
		frame = CDI_FRAME(frame == CDI_FRAME(0));

	/* Channel 1 has the high bytes. */
	tfbvc_cdi_queue_copy(head, setup, address + setup->format->split, pitch_bytes, 0, frame,
			     &whole);
	if (setup->format->split)
		tfbvc_cdi_queue_copy(head, setup, address, pitch_bytes, 1, frame, &whole);

	head->scanout_address = frame;
}

static void tfbvc_cdi_queue_commit(struct tfbvc_head *head, const struct tfbvc_crtc_state *state)
{
	struct tfbvc_cdi_timing timing = tfbvc_cdi_timing(&state->setup);
	const u16 dcr[MCD_CHANNELS] = {
		timing.dcr1 | FIELD_PREP(MCD_DCR1_DE, state->fourcc != TFBVC_ANY_FORMAT),
		timing.dcr2,
	};
	u16 programs = MCD_DCR_IC | FIELD_PREP(MCD_DCR_DC, drm_rect_visible(&head->overlay_area));
	unsigned int channel;

	tfbvc_cdi_queue_programs(head, &state->setup, &head->overlay_area);

	/* DCR also has the top of the video address, which must stay under the beam. */
	for (channel = 0; channel < tfbvc_cdi_channels(head->tfbvc); channel++)
		tfbvc_list_write8(head, MCD_CHANNEL(channel) + MCD_DCR,
				  (dcr[channel] | programs) >> 8);
}

static bool tfbvc_cdi_palette_repeats(const struct drm_property_blob *lut)
{
	return lut && !memcmp(lut->data, lut->data + lut->length / 2, lut->length / 2);
}

/* The two planes share one palette, as KMS has it; but plane B has only seven bits. */
static const char *tfbvc_cdi_overlay_obstacle(const struct drm_plane_state *state,
					      const struct tfbvc_crtc_state *crtc_state)
{
	u32 fourcc = state->fb->format->format;

	if (fourcc != crtc_state->fourcc)
		return "needs a primary plane in its own format";

	if (fourcc == DRM_FORMAT_C8 && !tfbvc_cdi_palette_repeats(crtc_state->base.gamma_lut))
		return "in C8 needs a GAMMA_LUT whose halves are the same";

	if (fourcc == DRM_FORMAT_C4 && (state->dst.x1 % 2 || (state->src.x1 >> 16) % 2))
		return "in C4 must begin a byte, in its buffer and on the screen";

	return NULL;
}

static void tfbvc_cdi_queue_overlay(struct tfbvc_head *head, const struct tfbvc_setup *setup,
				    u32 address, u32 pitch_bytes)
{
	tfbvc_cdi_queue_copy(head, setup, address, pitch_bytes, 1, CDI_FRAME(0),
			     &head->overlay_area);
}

static const u32 tfbvc_cdi_overlay_formats[] = { DRM_FORMAT_C8, DRM_FORMAT_C4 };

static const struct tfbvc_overlay_ops tfbvc_cdi_overlay_ops = {
	.formats = tfbvc_cdi_overlay_formats,
	.num_formats = ARRAY_SIZE(tfbvc_cdi_overlay_formats),
	.obstacle = tfbvc_cdi_overlay_obstacle,
	.queue = tfbvc_cdi_queue_overlay,
};

/* Reading CSR2 would take an interrupt away from its handler. */
static void tfbvc_cdi_show_regs(struct tfbvc_head *head, struct seq_file *m)
{
	void __iomem *chips = head->tfbvc->chips, *regs;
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

const struct tfbvc_board tfbvc_cdi_board = {
	.name = "cdi",
	.chip = &tfbvc_cdi_chip,
	.chips_bytes = CDI_BAR_BYTES,
	.line_dots = MCD_LINE_DOTS,
	.start = tfbvc_cdi_start,
	.stop = tfbvc_cdi_stop,
	.queue_colours = tfbvc_cdi_queue_colours,
	.queue_frame = tfbvc_cdi_queue_frame,
	.queue_commit = tfbvc_cdi_queue_commit,
	.show_regs = tfbvc_cdi_show_regs,
	.clear_interrupt = tfbvc_cdi_clear_interrupt,
	.overlay = &tfbvc_cdi_overlay_ops,
};
