// SPDX-License-Identifier: GPL-2.0-or-later
/* The driver's mode to registers for the C80: alone, and then into the model. */

#include <kselftest_harness.h>

#include "c80-board.h"
#include "lib/bench.h"
#include "lib/modes.h"
#include "tfbvc_c80_timing.h"

static const struct tfbvc_limits stock = {
	.straps = 1, .vram_bytes = 4 << 20, .bank_bytes = 2 << 20,
	.dot_max_khz = 135000, .timer_max_khz = 50000, .shift_max_khz = 67000,
	.max_width = 4096, .max_height = 4096,
};

static const struct tfbvc_limits modern = {
	.caps = TFBVC_CAP_MAP_SCANOUT | TFBVC_CAP_NARROW_BUS,
	.dot_max_khz = 4000000, .timer_max_khz = 4000000, .shift_max_khz = 4000000,
	.max_width = 4096, .max_height = 4096,
};

static const struct tfbvc_mode report_mode = {
	64000, { 1024, 1072, 1136, 1320 }, { 768, 772, 776, 808 },
};

static struct tfbvc_setup setup;
static struct tfbvc_refusal why;

static bool fit(const struct tfbvc_limits *limits, struct tfbvc_mode mode, u32 fourcc)
{
	return tfbvc_fit(&tfbvc_c80_chip, limits, &mode, fourcc, &setup, &why);
}

TEST(the_reports_mode_gives_the_reports_tables)
{
	struct tfbvc_c80_timing regs;

	ASSERT_TRUE(fit(&stock, report_mode, DRM_FORMAT_RGB565));
	regs = tfbvc_c80_timing(&stock, &setup);

	EXPECT_EQ(0x149, regs.htotal);
	EXPECT_EQ(0x00f, regs.hesync);
	EXPECT_EQ(0x03d, regs.heblnk);
	EXPECT_EQ(0x13d, regs.hsblnk);
	EXPECT_EQ(0x327, regs.vtotal);
	EXPECT_EQ(0x007, regs.vesync);
	EXPECT_EQ(0x023, regs.veblnk);
	EXPECT_EQ(0x323, regs.vsblnk);
	EXPECT_EQ(0x45, regs.mux1);
	EXPECT_EQ(0x04, regs.mux2);
	EXPECT_EQ(0x52, regs.output_clock);
	EXPECT_EQ(0x3f8, regs.sammask);
	EXPECT_EQ(0x800, setup.pitch_bytes);
}

TEST(positive_syncs_are_inverted_by_the_palette)
{
	struct tfbvc_mode mode = report_mode;

	mode.v.sync_positive = true;
	ASSERT_TRUE(fit(&modern, mode, DRM_FORMAT_C8));
	EXPECT_EQ(0x02, tfbvc_c80_timing(&modern, &setup).general);
}

TEST(xrgb8888_becomes_the_deepest_format_that_fits_a_bank)
{
	const struct tfbvc_mode svga = { 40000, { 800, 840, 968, 1056 }, { 600, 601, 605, 628 } };
	const struct tfbvc_mode sxga = {
		108000, { 1280, 1328, 1440, 1688 }, { 1024, 1025, 1028, 1066 }
	};

	ASSERT_TRUE(fit(&stock, svga, DRM_FORMAT_XRGB8888));
	EXPECT_EQ(DRM_FORMAT_XRGB8888, setup.format->fourcc);
	ASSERT_TRUE(fit(&stock, report_mode, DRM_FORMAT_XRGB8888));
	EXPECT_EQ(DRM_FORMAT_RGB565, setup.format->fourcc);
	ASSERT_TRUE(fit(&stock, sxga, DRM_FORMAT_XRGB8888));
	EXPECT_EQ(DRM_FORMAT_RGB332, setup.format->fourcc);

	ASSERT_FALSE(fit(&stock, sxga, DRM_FORMAT_RGB565));
	EXPECT_STREQ("the picture", why.what);
	EXPECT_EQ(1280 * 1024 * 2, why.value);
	EXPECT_EQ(2 << 20, why.limit);
	EXPECT_FALSE(fit(&stock, svga, DRM_FORMAT_RGB332));
}

TEST(fclk_is_divided_down_to_its_rating)
{
	const struct tfbvc_mode fast = { 101000, { 640, 656, 752, 800 }, { 480, 490, 492, 525 } };

	ASSERT_TRUE(fit(&stock, fast, DRM_FORMAT_XRGB8888));
	EXPECT_EQ(0x51, tfbvc_c80_timing(&stock, &setup).output_clock);
}

static void load(struct bench *bench, const struct tfbvc_limits *limits)
{
	struct tfbvc_c80_timing regs = tfbvc_c80_timing(limits, &setup);
	unsigned int unit = limits->straps;
	const u16 timer[][2] = {
		{ C80_HESYNC, regs.hesync }, { C80_HEBLNK, regs.heblnk },
		{ C80_HSBLNK, regs.hsblnk }, { C80_HTOTAL, regs.htotal },
		{ C80_VESYNC, regs.vesync }, { C80_VEBLNK, regs.veblnk },
		{ C80_VSBLNK, regs.vsblnk }, { C80_VTOTAL, regs.vtotal },
		{ C80_HBLINE, regs.hbline }, { C80_VFTINT, regs.vftint }, { C80_FTCTL, regs.ftctl },
	};
	const u8 palette[][2] = {
		{ TVP_MUX1, regs.mux1 }, { TVP_MUX2, regs.mux2 },
		{ TVP_OUTPUT_CLOCK, regs.output_clock },
	};

	bench->ops->reset(bench->board);
	bench->clock_hz = setup.mode.clock_khz * 1000;
	for (int i = 0; i < ARRAY_SIZE(timer); i++)
		bench_write(bench, C80_TIMER(unit) + timer[i][0], 2, timer[i][1]);
	for (int i = 0; i < ARRAY_SIZE(palette); i++) {
		bench_write(bench, C80_PALETTE(0) + TVP_INDEX, 1, palette[i][0]);
		bench_write(bench, C80_PALETTE(0) + TVP_DATA, 1, palette[i][1]);
	}
	bench_write(bench, C80_SRT(unit) + C80_SAMMASK, 4, regs.sammask);
	bench_write(bench, C80_SRT(unit) + C80_LINEINC, 4, setup.pitch_bytes);
	bench_write(bench, C80_SRT(unit) + C80_FMEMCTL, 4, 0x4001 | unit << 1);
}

/* The mode as an oscilloscope would find it, by running the model. */
static struct tfbvc_mode measure(struct bench *bench, unsigned int unit)
{
	const C80Board *board = bench->board;
	const C80Timer *timer = &board->vc.timer[unit];
	u32 fclk_dots = tvp3020_vclk_dots(&board->head[0].tvp);
	struct tfbvc_mode mode = { bench->clock_hz / 1000 };
	u32 before_picture = 0;

	bench_run_to(bench, BEAM_PICTURE);
	do {
		mode.h.display += c80_timer_unblanked(timer) ? fclk_dots : 0;
		before_picture += mode.h.display ? 0 : fclk_dots;
		mode.h.total += fclk_dots;
	} while (!(bench_run(bench, fclk_dots) & BEAM_NEW_LINE));
	mode.h.sync_start = mode.h.total - before_picture;
	mode.h.sync_end = mode.h.sync_start + (TIMER_REG(timer, HESYNC) + 1) * fclk_dots;

	bench_run_to(bench, BEAM_PICTURE);
	before_picture = TIMER_REG(timer, VCOUNT);
	mode.v.display = bench_run_to(bench, BEAM_INTERRUPT) / mode.h.total;
	mode.v.total = bench_run_to(bench, BEAM_BLANK) / mode.h.total;
	mode.v.sync_start = mode.v.total - before_picture;
	mode.v.sync_end = mode.v.sync_start + (TIMER_REG(timer, VESYNC) + 1) / 2;
	return mode;
}

TEST(mode_to_registers_to_model_gives_the_mode_back)
{
	unsigned int shown[2] = {};
	C80Board board = {};
	struct bench *bench = bench_create(&c80_board_ops, &board);
	uint32_t seed = 2;

	for (int i = 0; i < 1000 && __test_passed(_metadata); i++) {
		const struct tfbvc_limits *limits = i % 2 ? &stock : &modern;
		u32 fourcc = tfbvc_c80_chip.formats[random_below(&seed, 4)].fourcc;
		struct tfbvc_mode seen, mode = {
			.h = random_axis(&seed, i % 2 ? 1600 : 3840, i % 2 ? 2 << i % 3 : 1),
			.v = random_axis(&seed, i % 2 ? 900 : 2160, 1),
		};

		mode.clock_khz = DIV_ROUND_UP(mode.h.total * mode.v.total *
					      (24 + random_below(&seed, 217)), 1000);
		if (!fit(limits, mode, fourcc)) {
			EXPECT_EQ(&stock, limits) TH_LOG("round %d: %s", i, why.what);
			continue;
		}
		shown[i % 2]++;

		board.stock = limits == &stock;
		load(bench, limits);
		seen = measure(bench, limits->straps);
		bench_begin_frame(bench);
		EXPECT_STREQ("", bench->rules);
		EXPECT_EQ(0, axis_distance(setup.mode.h, seen.h));
		EXPECT_LE(axis_distance(mode.h, seen.h), board.stock ? 2 * setup.step_dots : 0);
		EXPECT_EQ(0, axis_distance(mode.v, seen.v));
	}
	EXPECT_EQ(500, shown[0]);
	EXPECT_GT(shown[1], 100);
	bench_destroy(bench);
}

TEST_HARNESS_MAIN
