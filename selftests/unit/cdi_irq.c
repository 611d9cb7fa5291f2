// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests the MCD210's interrupts, and the CD-i board's interrupt module. */

#include "lib/cdi_example.h"

/* These are the sources' bits in the vector. MUX1 and MUX2 are the backplane's IRQF and IRQE. */
enum { VC = 1, MUX1 = 2, MUX2 = 4 };

static void enable(struct bench *bench, uint16_t status, uint16_t priority)
{
	word_set(bench, DUPL_SR, status);
	word_set(bench, IPL_REG, priority);
	word_set(bench, IRQ_ENABLE, 0);
}

static void assert_sources(struct bench *bench, unsigned int sources)
{
	COMMANDS(bench, ICA_1, sources & VC ? 0x60000000 : 0x10000000, 0);
	bench_read(bench, CSR2 + 1, 1);
	bench_run(bench, FIELD_DOTS);
	bench_write(bench, BACKPLANE, 1, (sources & MUX1 ? 2 : 0) | (sources & MUX2 ? 1 : 0));
}

static bool is_low(struct bench *bench, unsigned int pin)
{
	uint64_t dots;

	return !(bench->ops->pins(bench->board, 0, &dots).high >> pin & 1);
}

TEST_F(pal, appendix_e_gives_vector_0xdd)
{
	struct bench *bench = self->bench;

	bench_write(bench, BACKPLANE, 1, 2);
	word_set(bench, DUPL_SR, 0x24ff);
	word_set(bench, IPL_REG, 0xdb7c);
	EXPECT_STREQ(" cdi-relative-priority", bench_breaches(bench));
	EXPECT_EQ(0xe0, bench_read(bench, IRQ_STATUS, 1));
	EXPECT_FALSE(bench_run(bench, 100) & BEAM_INTERRUPT);

	word_set(bench, IRQ_ENABLE, 0);
	EXPECT_TRUE(is_low(bench, BCV_IRQ_PIN));
	EXPECT_EQ(1, bench_run_to(bench, BEAM_INTERRUPT));
	EXPECT_FALSE(bench_run(bench, 100) & BEAM_INTERRUPT);
	EXPECT_EQ(0xdd, bench_read(bench, IACK, 1));
	/* The source is still active after the acknowledge cycle, so it interrupts again. */
	EXPECT_EQ(1, bench_run_to(bench, BEAM_INTERRUPT));
}

TEST_F(pal, each_of_table_2s_orders_picks_among_any_sources)
{
	static const uint8_t orders[8][3] = {
		[0] = { MUX2, MUX1, VC }, [1] = { MUX2, VC, MUX1 }, [3] = { VC, MUX2, MUX1 },
		[4] = { MUX1, MUX2, VC }, [6] = { MUX1, VC, MUX2 }, [7] = { VC, MUX1, MUX2 },
	};
	static const uint8_t levels[] = { [VC] = 3, [MUX1] = 5, [MUX2] = 6 };
	struct bench *bench = self->bench;

	for (int rip = 0; rip < 8; rip++) {
		for (int sources = 1; orders[rip][0] && sources < 8; sources++) {
			const uint8_t *first = orders[rip];

			while (!(sources & *first))
				first++;
			enable(bench, 0, 0x6000 | rip << 9 | 6 << 6 | 5 << 3 | 3);
			assert_sources(bench, sources);
			EXPECT_EQ((7 ^ *first) << 5 | 0x10 | levels[*first],
				  bench_read(bench, IRQ_STATUS, 1))
				TH_LOG("RIP %d, sources %d", rip, sources);
			EXPECT_EQ(0x60 | (7 ^ *first), bench_read(bench, IACK, 1));
		}
	}
}

TEST_F(pal, the_reserved_orders_are_circles_as_the_pal_has_them)
{
	/* The winning source for RIP 2 and RIP 5, indexed by the mask of active sources. */
	static const uint8_t winners[2][8] = {
		{ 0, VC, MUX1, MUX1, MUX2, VC, MUX2, 0 }, { 0, VC, MUX1, VC, MUX2, MUX2, MUX1, 0 },
	};
	struct bench *bench = self->bench;

	for (int i = 0; i < 16; i++) {
		enable(bench, 0, (i / 8 ? 5 : 2) << 9);
		assert_sources(bench, i % 8);
		EXPECT_EQ(7 ^ winners[i / 8][i % 8], bench_read(bench, IRQ_STATUS, 1) >> 5);
	}
	EXPECT_STREQ(" cdi-relative-priority", bench_breaches(bench));
}

TEST_F(pal, only_a_level_above_the_duplicate_status_interrupts)
{
	struct bench *bench = self->bench;

	assert_sources(bench, VC);
	for (int i = 0; i < 64; i++) {
		int level = i / 8, mask = i % 8;

		/* Each register repeats through its 128 KiB. */
		enable(bench, 0, level);
		word_set(bench, DUPL_SR + 0x1fffe, 0xf8ff | mask << 8);
		EXPECT_EQ(0xc0 | (level > mask) << 4 | level, bench_read(bench, IRQ_STATUS, 1));
		EXPECT_EQ(level > mask, is_low(bench, BCV_IRQ_PIN));
	}
}

TEST_F(pal, a_masked_source_that_outranks_another_hides_it_and_then_gives_a_new_edge)
{
	struct bench *bench = self->bench;

	enable(bench, 0x0200, 7 << 9 | 5 << 3 | 1);
	assert_sources(bench, MUX1);
	COMMANDS(bench, ICA_1, 0x60000000);
	EXPECT_TRUE(bench_run(bench, FIELD_DOTS) & BEAM_INTERRUPT);
	EXPECT_FALSE(is_low(bench, BCV_IRQ_PIN));
	bench_read(bench, CSR2 + 1, 1);
	EXPECT_EQ(1, bench_run_to(bench, BEAM_INTERRUPT));
}

TEST_F(pal, enabling_before_the_registers_are_set_names_its_rule)
{
	word_set(self->bench, IPL_REG, 1);
	word_set(self->bench, IRQ_ENABLE, 0);
	EXPECT_STREQ(" cdi-early-enable", bench_breaches(self->bench));
}

/* AN492 gives this range under "Memory map of BCV board". The board begins at 0x800000. */
TEST_F(pal, no_access_from_0xc80000_to_0xcffe00_is_a_bus_error_with_or_without_the_module)
{
	static const uint32_t addresses[] = { 0xce0000, 0xcffbfe, 0xcffc00, 0xcffd00, 0xcffe00 };
	struct bench *bench = self->bench;

	word_set(bench, CSR1, 0x0001);
	for (int i = 0; i < ARRAY_SIZE(addresses); i++)
		EXPECT_EQ(0xe000, word_get(bench, addresses[i] - 0x800000));
	EXPECT_EQ(0, bench_read(bench, CSR2 + 1, 1));

	self->board.mcds = true;
	cdi_board_ops.reset(&self->board);
	word_set(bench, CSR1, 0x0001);
	for (uint32_t address = 0xc80000; address <= 0xcffe00; address += 0x100) {
		word_set(bench, address - 0x800000, 0xffff);
		ASSERT_EQ(0, word_get(bench, address - 0x800000));
	}
	EXPECT_EQ(0, bench_read(bench, CSR2 + 1, 1));
	EXPECT_STREQ("", bench_breaches(bench));

	word_get(bench, 0xcffe02 - 0x800000);
	EXPECT_EQ(1, bench_read(bench, CSR2 + 1, 1));
	EXPECT_STREQ(" cdi-no-chip", bench_breaches(bench));
}

TEST_F(pal, in_the_development_system_the_chips_interrupt_bypasses_the_module)
{
	struct bench *bench = self->bench;

	self->board.mcds = true;
	COMMANDS(bench, ICA_1, 0x60000000, 0);
	EXPECT_EQ(306 * LINE_DOTS + 8, bench_run_to(bench, BEAM_INTERRUPT));
	EXPECT_TRUE(is_low(bench, BCV_IRQ_PIN));

	/* A mask of 7 holds nothing back, and there is no vector. */
	enable(bench, 0x07ff, 0);
	EXPECT_TRUE(is_low(bench, BCV_IRQ_PIN));
	bench_read(bench, IACK, 1);
	EXPECT_STREQ(" cdi-no-chip", bench_breaches(bench));

	/* Appendix E's sequence, which would interrupt with the module, now does nothing. */
	assert_sources(bench, MUX1);
	enable(bench, 0x24ff, 0xdb7c);
	EXPECT_FALSE(is_low(bench, BCV_IRQ_PIN));
}

TEST_F(pal, the_icas_interrupt_comes_as_blanking_begins_and_csr2_clears_both)
{
	struct bench *bench = self->bench;

	enable(bench, 0, 1);
	COMMANDS(bench, ICA_1, 0x60000000, 0);
	COMMANDS(bench, ICA_2, 0x60000000, 0);
	EXPECT_EQ(306 * LINE_DOTS + 8, cdi_board_ops.dots_until(&self->board, 0, BEAM_INTERRUPT));
	EXPECT_EQ(306 * LINE_DOTS + 8, bench_run_to(bench, BEAM_INTERRUPT));
	EXPECT_EQ(BOARD_NEVER, cdi_board_ops.dots_until(&self->board, 0, BEAM_INTERRUPT));
	EXPECT_FALSE(bench_run(bench, FIELD_DOTS) & BEAM_INTERRUPT);

	word_set(bench, CSR1, 0x8000);
	EXPECT_TRUE(is_low(bench, VC_IRQ_PIN));
	word_set(bench, CSR2, 0x8000);
	EXPECT_FALSE(is_low(bench, VC_IRQ_PIN));
	EXPECT_EQ(6, bench_read(bench, CSR2 + 1, 1));
	EXPECT_EQ(0, bench_read(bench, CSR2 + 1, 1));

	/* A channel whose interrupt is masked still sets its bit in the status register. */
	COMMANDS(bench, ICA_1, 0);
	EXPECT_FALSE(bench_run(bench, FIELD_DOTS) & BEAM_INTERRUPT);
	EXPECT_EQ(2, bench_read(bench, CSR2 + 1, 1));
}

/*
 * Sleeps as the QEMU device does: runs to each time that dots_until() gives, until the
 * interrupt comes. Returns the number of wake-ups, or 0 if the interrupt came between two.
 */
static unsigned int wakeups_until_interrupt(struct bench *bench, unsigned int limit)
{
	for (unsigned int wakeups = 1; wakeups < limit; wakeups++) {
		uint64_t dots = bench->ops->dots_until(bench->board, 0, BEAM_INTERRUPT);

		if (bench_run(bench, dots - 1) & BEAM_INTERRUPT)
			return 0;
		if (bench_run(bench, 1) & BEAM_INTERRUPT)
			return wakeups;
	}
	return limit;
}

TEST_F(pal, a_dcas_interrupt_comes_on_its_line_and_a_dca_without_costs_no_wakeups)
{
	struct bench *bench = self->bench;

	enable(bench, 0, 1);
	word_set(bench, DCR1, 0xc300);
	COMMANDS(bench, ICA_1, 0x20000000 + DCA_1, 0);
	bench_run(bench, 307 * LINE_DOTS);
	EXPECT_EQ(FIELD_DOTS - LINE_DOTS + 8,
		  cdi_board_ops.dots_until(&self->board, 0, BEAM_INTERRUPT));

	COMMANDS(bench, DCA_1 + 64 * 99, 0x60000000);
	EXPECT_EQ(100, wakeups_until_interrupt(bench, 1000));
	EXPECT_EQ(99, cdi_board_ops.beam(&self->board, 0).line);
	EXPECT_EQ(8 * (20 + 96), cdi_board_ops.beam(&self->board, 0).dot);

	bench_read(bench, CSR2 + 1, 1);
	EXPECT_EQ(281, wakeups_until_interrupt(bench, 1000));
}

TEST_HARNESS_MAIN
