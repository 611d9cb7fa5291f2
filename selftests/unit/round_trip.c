// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Tests the driver against the chip models, with random modes on each board. The driver
 * computes the registers for a mode, and the test loads them into the model. The model must
 * then produce that mode, and report no broken rule.
 */

#include <kselftest_harness.h>

#include "c80-board.h"
#include "lib/board_limits.h"
#include "lib/tfb_apple.h"
#include "tfb-board.h"
#include "boards/tfbvc_c80_timing.h"
#include "boards/tfbvc_tfb_timing.h"
#include "boards/tfbvc_vsc_timing.h"
#include "vsc-board.h"

#define ROUNDS 600

/*
 * What is measured of the sync pulses: their widths, and the time from their start to the
 * picture. The picture itself can be timed by BeamEvents, but the pulses have none, so each
 * board has a function that measures them.
 */
struct syncs {
	u32 h_dots, h_to_picture_dots;
	u32 v_half_lines, v_to_picture_half_lines;
};

static void c80_load(struct bench *bench, const struct tfbvc_limits *limits,
		     const struct tfbvc_setup *setup)
{
	struct tfbvc_c80_timing regs = tfbvc_c80_timing(limits, setup);
	unsigned int unit = limits->straps;
	const u16 timer[][2] = {
		{ C80_HESYNC, regs.hesync }, { C80_HEBLNK, regs.heblnk },
		{ C80_HSBLNK, regs.hsblnk }, { C80_HTOTAL, regs.htotal },
		{ C80_VESYNC, regs.vesync }, { C80_VEBLNK, regs.veblnk },
		{ C80_VSBLNK, regs.vsblnk }, { C80_VTOTAL, regs.vtotal },
		{ C80_HBLINE, regs.hbline }, { C80_VFTINT, regs.vftint }, { C80_FTCTL, regs.ftctl },
		{ C80_HSAREA, regs.hsarea }, { C80_HEAREA, regs.hearea },
		{ C80_VSAREA, regs.vsarea }, { C80_VEAREA, regs.vearea },
		{ C80_HALINE, regs.haline }, { C80_HESERR, regs.heserr },
	};
	const u8 palette[][2] = {
		{ TVP_MUX1, regs.mux1 }, { TVP_MUX2, regs.mux2 },
		{ TVP_OUTPUT_CLOCK, regs.output_clock },
	};

	bench->ops->reset(bench->board);
	for (int i = 0; i < ARRAY_SIZE(timer); i++)
		bench_write(bench, C80_TIMER(unit) + timer[i][0], 2, timer[i][1]);
	for (int i = 0; i < ARRAY_SIZE(palette); i++) {
		bench_write(bench, C80_PALETTE(0) + TVP_INDEX, 1, palette[i][0]);
		bench_write(bench, C80_PALETTE(0) + TVP_DATA, 1, palette[i][1]);
	}
	bench_write(bench, C80_SRT(unit) + C80_SAMMASK, 4, regs.sammask);
	bench_write(bench, C80_SRT(unit) + C80_LINEINC, 4, setup->pitch_bytes);
	bench_write(bench, C80_SRT(unit) + C80_FMEMCTL, 4,
		    0x4001 | unit << 1 | setup->mode.interlaced << 3);
}

/*
 * Measures the syncs at the pins. Only the end of vertical blanking is taken from its
 * register, because horizontal blanking can hide that edge on the pin.
 */
static struct syncs c80_syncs(struct bench *bench)
{
	const C80Board *board = bench->board;
	const C80Timer *timer = &board->vc.timer[board->stock];
	Raster raster = bench->ops->raster(board, 0);
	struct pulse hsync, vsync;
	struct syncs syncs = {};

	bench_run(bench, raster.period_dots);
	bench_pulses(bench, C80_HSYNC, raster.line_dots, &hsync, 1);
	bench_run(bench, raster.period_dots - raster.line_dots);
	bench_pulses(bench, C80_VSYNC, raster.period_dots, &vsync, 1);
	syncs.h_dots = hsync.dots;
	syncs.v_half_lines = 2 * vsync.dots / raster.line_dots;
	syncs.v_to_picture_half_lines = (TIMER_REG(timer, VEBLNK) + 1) *
					(c80_interlaced(timer) ? 1 : 2);

	bench_run_to(bench, BEAM_PICTURE);
	for (; !c80_timer_open(timer, c80_interlaced(timer)); syncs.h_to_picture_dots++)
		bench_run(bench, 1);

	return syncs;
}

static void tfb_load_setup(struct bench *bench, const struct tfbvc_limits *limits,
			   const struct tfbvc_setup *setup)
{
	tfb_load(bench, tfbvc_tfb_timing(setup).regs);
}

static struct syncs tfb_syncs(struct bench *bench)
{
	Tfb *tfb = &((TfbBoard *)bench->board)->tfb;
	struct syncs syncs = {
		.h_dots = (tfb_get(tfb->regs, TFB_HSYNCFINISH) + 2) * 16 / tfb_pixel_bits(tfb),
		.v_half_lines = tfb_get(tfb->regs, TFB_VSYNCFINISH) + 1,
	};
	uint64_t dots = UINT32_MAX;

	syncs.v_to_picture_half_lines = syncs.v_half_lines + tfb_get(tfb->regs, TFB_VBACKPORCH) + 8;
	bench_run_to(bench, BEAM_PICTURE);
	tfb_run(tfb, &dots);
	syncs.h_to_picture_dots = UINT32_MAX - dots;
	return syncs;
}

static void vsc_load(struct bench *bench, const struct tfbvc_limits *limits,
		     const struct tfbvc_setup *setup)
{
	struct tfbvc_vsc_timing timing = tfbvc_vsc_timing(setup);

	bench->ops->reset(bench->board);
	bench_write(bench, VSC_LATCH, 4, timing.latch);
	for (int reg = 0; reg < VSC_TIMING_REGS; reg++) {
		bench_write(bench, VSC_LOW(reg), 1, timing.regs[reg] & 0xff);
		bench_write(bench, VSC_HIGH(reg), 1, timing.regs[reg] >> 8);
	}
	bench_write(bench, VSC_HIGH(VSC_CONTROL_2), 1, VSC_CR2_SCREEN_ENABLE >> 8);
}

/* Measures the syncs at the pins. With interlace, the top field follows the second vsync. */
static struct syncs vsc_syncs(struct bench *bench)
{
	enum { HSYNC, VSYNC, BLANK };
	Raster raster = bench->ops->raster(bench->board, 0);
	struct pulse hsync, blank, vsyncs[2];
	struct syncs syncs = {};
	uint64_t vsync_start;
	unsigned int fields;

	fields = bench_pulses(bench, VSYNC, raster.period_dots, vsyncs, 2);
	syncs.v_half_lines = 2 * vsyncs[0].dots / raster.line_dots;
	vsync_start = vsyncs[fields - 1].start;
	syncs.v_to_picture_half_lines = (2 * (bench_run_to(bench, BEAM_PICTURE) - vsync_start) +
					 raster.line_dots / 2) / raster.line_dots;

	bench_pulses(bench, HSYNC, raster.line_dots, &hsync, 1);
	bench_run(bench, raster.period_dots - raster.line_dots);
	bench_pulses(bench, BLANK, raster.line_dots, &blank, 1);
	syncs.h_dots = hsync.dots;
	syncs.h_to_picture_dots = blank.dots;
	return syncs;
}

FIXTURE(board) {
	struct bench *bench;
};

FIXTURE_VARIANT(board) {
	const struct tfbvc_chip *chip;
	const struct tfbvc_limits *limits;
	const BoardOps *ops;
	void *state;
	void (*load)(struct bench *bench, const struct tfbvc_limits *limits,
		     const struct tfbvc_setup *setup);
	struct syncs (*syncs)(struct bench *bench);
	/* The bounds of the random modes, and how many of the modes the driver must accept. */
	u32 max_width, max_height, width_step, max_v_porch, max_hz;
	unsigned int at_least;
	/*
	 * How far the driver may move a horizontal edge, in the chip's clocks, without and
	 * with interlace; and how far it may move a vertical edge.
	 */
	u32 rounding_steps[2];
	u32 rounding_lines;
};

FIXTURE_VARIANT_ADD(board, c80) {
	&tfbvc_c80_chip, &c80_limits, &c80_board_ops, &(C80Board){}, c80_load, c80_syncs,
	3840, 2160, 1, 120, 240, .at_least = ROUNDS / 2, .rounding_steps = { 0, 2 },
};

FIXTURE_VARIANT_ADD(board, stock) {
	&tfbvc_c80_chip, &stock_limits, &c80_board_ops, &(C80Board){ .stock = true },
	c80_load, c80_syncs,
	1600, 900, 4, 120, 120, .at_least = ROUNDS / 6, .rounding_steps = { 2, 4 },
};

/*
 * The driver may widen the TFB's back porch a lot. HLATE must last three CPU clocks, which
 * can be ten scaled clocks, and the driver makes HEARLY as long.
 */
FIXTURE_VARIANT_ADD(board, tfb) {
	&tfbvc_tfb_chip, &tfb_limits, &tfb_board_ops, &(TfbBoard){ .vram_kib = 512 },
	tfb_load_setup, tfb_syncs,
	1024, 768, 8, 16, 120, .at_least = ROUNDS / 6, .rounding_steps = { 24, 24 },
};

FIXTURE_VARIANT_ADD(board, vsc) {
	&tfbvc_vsc_chip, &vsc_limits, &vsc_board_ops, &(VscBoard) { }, vsc_load, vsc_syncs,
	1024, 768, 16, 30, 120, .at_least = ROUNDS / 2, .rounding_steps = { 4, 5 },
	.rounding_lines = 6,
};

FIXTURE_SETUP(board)
{
	self->bench = bench_create(variant->ops, variant->state);
}

FIXTURE_TEARDOWN(board)
{
	bench_destroy(self->bench);
}

/* Returns the length of a porch or a pulse. One in eight is 0, to test the shortest case. */
static u32 random_gap(uint32_t *seed, u32 limit)
{
	return random_below(seed, 8) ? random_below(seed, limit) : 0;
}

static struct tfbvc_axis random_axis(uint32_t *seed, u32 max_display, u32 step, u32 max_gap)
{
	struct tfbvc_axis axis = { .display = step * (1 + random_below(seed, max_display / step)) };

	axis.sync_start = axis.display + random_gap(seed, max_gap);
	axis.sync_end = axis.sync_start + 1 + random_gap(seed, max_gap);
	axis.total = axis.sync_end + random_gap(seed, 2 * max_gap);
	return axis;
}

/* Returns the furthest that any edge has moved, or UINT32_MAX if the visible size differs. */
static u32 distance(struct tfbvc_axis a, struct tfbvc_axis b)
{
	if (a.display != b.display)
		return UINT32_MAX;

	return max(abs((int)(a.total - b.total)),
		   max(abs((int)(a.sync_start - b.sync_start)),
		       abs((int)(a.sync_end - b.sync_end))));
}

static struct tfbvc_mode measure(struct bench *bench, struct syncs syncs, u32 fields)
{
	struct tfbvc_mode mode = {};

	bench_run_to(bench, BEAM_NEW_LINE);
	mode.h.total = bench_run_to(bench, BEAM_NEW_LINE);
	bench_begin_frame(bench);
	mode.h.display = bench->canvas.width;
	/* Only the number of rows matters here, so save time by drawing one column. */
	bench->canvas.width = 1;
	bench_draw_lines(bench, UINT32_MAX);
	mode.v.display = bench->canvas.rows_drawn;
	mode.v.total = bench_run_to(bench, BEAM_PICTURE_END) / mode.h.total;

	mode.h.sync_start = mode.h.total - syncs.h_to_picture_dots;
	mode.h.sync_end = mode.h.sync_start + syncs.h_dots;
	mode.v.sync_start = mode.v.total - syncs.v_to_picture_half_lines * fields / 2;
	mode.v.sync_end = mode.v.sync_start + syncs.v_half_lines * fields / 2;
	return mode;
}

TEST_F_TIMEOUT(board, mode_to_registers_to_model_gives_the_mode_back, 300)
{
	const struct tfbvc_chip *chip = variant->chip;
	unsigned int accepted = 0, interlaced = 0;
	struct bench *bench = self->bench;
	uint32_t seed = 2;

	for (int i = 0; i < ROUNDS; i++) {
		u32 fourcc = chip->formats[random_below(&seed, chip->num_formats)].fourcc;
		u32 fields = 1 + i % 2;
		struct tfbvc_mode seen, mode = {
			.h = random_axis(&seed, variant->max_width, variant->width_step, 100),
			.v = random_axis(&seed, variant->max_height, fields, variant->max_v_porch),
			.interlaced = fields == 2,
		};
		u32 hz = 24 + random_below(&seed, variant->max_hz - 23);
		struct tfbvc_refusal why;
		struct tfbvc_setup setup;

		mode.clock_khz = DIV_ROUND_UP(mode.h.total * mode.v.total * hz, 1000 * fields);
		if (fourcc == DRM_FORMAT_RGB332)
			fourcc = DRM_FORMAT_XRGB8888;
		if (!tfbvc_fit(chip, variant->limits, &mode, fourcc, &setup, &why))
			continue;

		accepted++;
		interlaced += mode.interlaced;
		bench->clock_hz = mode.clock_khz * 1000;
		variant->load(bench, variant->limits, &setup);
		seen = measure(bench, variant->syncs(bench), fields);

		ASSERT_STREQ("", bench_breaches(bench)) TH_LOG("round %d", i);
		ASSERT_EQ(0, distance(setup.mode.h, seen.h)) TH_LOG("round %d", i);
		ASSERT_EQ(0, distance(setup.mode.v, seen.v)) TH_LOG("round %d", i);
		ASSERT_LE(distance(mode.v, seen.v), variant->rounding_lines);
		ASSERT_LE(distance(mode.h, seen.h),
			  variant->rounding_steps[fields - 1] * setup.step_dots);
	}
	EXPECT_GE(accepted, variant->at_least);
	EXPECT_GT(interlaced, 0);
}

TEST_HARNESS_MAIN
