// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests the TMS34061's cycles for its processor: X-Y, direct, and shift-register transfers. */

#include "lib/vsc_example.h"

#define RAS_ON_TOP	0x80

static void point_at(struct bench *bench, uint16_t offset, uint16_t address)
{
	reg_set(bench, XY_OFFSET, offset);
	reg_set(bench, XY_ADDRESS, address);
}

/* Returns the X-Y pointer: its two bank bits, above the 16 bits of the address register. */
static uint32_t pointer(struct bench *bench)
{
	return (reg_get(bench, XY_OFFSET) >> 8 & 3) << 16 | reg_get(bench, XY_ADDRESS);
}

TEST_F(example, table_4_4s_sixteen_adjustments_come_after_the_access)
{
	static const uint16_t after[16] = {
		0x1234, 0x1235, 0x1233, 0x1200, 0x1334, 0x1335, 0x1333, 0x1300,
		0x1134, 0x1135, 0x1133, 0x1100, 0x0034, 0x0035, 0x0033, 0x0000,
	};
	struct bench *bench = self->bench;

	reg_set(bench, CR2, RAS_ON_TOP);
	for (int code = 0; code < 16; code++) {
		point_at(bench, 0x40, 0x1234);
		bench_write(bench, XY(code) + 1, 1, code + 1);
		EXPECT_EQ(code + 1, bench->vram[4 * 0x1234 + 1]);
		EXPECT_EQ(after[code], pointer(bench));
		point_at(bench, 0x40, 0x1234);
		EXPECT_EQ((code + 1) << 8, bench_read(bench, XY(code), 4));
		EXPECT_EQ(after[code], pointer(bench));
	}
}

TEST_F(example, x_has_2_to_9_bits_and_carries_only_while_y_is_left_alone)
{
	struct bench *bench = self->bench;

	reg_set(bench, CR2, RAS_ON_TOP);
	for (int bit = 0; bit < 8; bit++) {
		uint32_t row = 4 << bit;

		point_at(bench, 1 << bit, 5 * row - 1);
		bench_read(bench, XY(1), 4);
		EXPECT_EQ(5 * row, pointer(bench));
		bench_read(bench, XY(2), 4);
		EXPECT_EQ(5 * row - 1, pointer(bench));
		bench_read(bench, XY(5), 4);
		EXPECT_EQ(5 * row, pointer(bench));
		bench_read(bench, XY(10), 4);
		EXPECT_EQ(5 * row - 1, pointer(bench));
	}
}

TEST_F(example, the_ras_bits_count_above_y_or_below_x)
{
	struct bench *bench = self->bench;

	reg_set(bench, CR2, RAS_ON_TOP);
	point_at(bench, 0x140, 0xff07);
	bench_read(bench, XY(4), 4);
	EXPECT_EQ(0x20007, pointer(bench));
	bench_read(bench, XY(12), 4);
	EXPECT_EQ(0x00007, pointer(bench));
	bench_read(bench, XY(8), 4);
	EXPECT_EQ(0x3ff07, pointer(bench));

	reg_set(bench, CR2, 0);
	point_at(bench, 0x240, 0x01ff);
	for (int i = 1; i <= 3; i++)
		bench_write(bench, XY(1), 1, i);
	EXPECT_EQ(1, bench->vram[2 * BANK + 4 * 0x1ff]);
	EXPECT_EQ(2, bench->vram[3 * BANK + 4 * 0x1ff]);
	EXPECT_EQ(3, bench->vram[4 * 0x200]);
	EXPECT_EQ(0x10200, pointer(bench));
	bench_read(bench, XY(7), 4);
	EXPECT_EQ(0x00300, pointer(bench));
}

TEST_F(example, the_offsets_ras_bits_wait_for_the_address_and_it_needs_one_boundary)
{
	struct bench *bench = self->bench;

	reg_set(bench, XY_OFFSET, 0xf40);
	EXPECT_EQ(0xc40, reg_get(bench, XY_OFFSET));
	bench_write(bench, XY(0), 1, 9);
	EXPECT_EQ(9, bench->vram[0]);
	EXPECT_STREQ(" vsc-offset-first", bench_breaches(bench));

	point_at(bench, 0x360, 0);
	EXPECT_EQ(0x360, reg_get(bench, XY_OFFSET));
	bench_read(bench, XY(0), 1);
	EXPECT_STREQ(" vsc-boundary", bench_breaches(bench));
}

static uint32_t banks_at(struct bench *bench, uint32_t offset)
{
	uint32_t bytes = 0;

	for (int bank = 0; bank < 4; bank++)
		bytes = bytes << 8 | bench->vram[bank * BANK + offset];
	return bytes;
}

TEST_F(example, overrides_add_banks_to_writes_but_not_to_reads)
{
	struct bench *bench = self->bench;

	reg_set(bench, CR2, 0x24);
	bench_write(bench, DIRECT + BANK + 0x1234, 2, 0x7711);
	EXPECT_EQ(0x77770077, banks_at(bench, 0x1235));
	EXPECT_EQ(0, bench_read(bench, DIRECT + 2 * BANK + 0x1234, 4));

	point_at(bench, 0x240, 0x100);
	bench_write(bench, XY(0), 1, 0x55);
	EXPECT_EQ(0x55005555, banks_at(bench, 0x400));
}

TEST_F(example, extended_ras_picks_the_bank_of_direct_and_transfer_cycles_only)
{
	struct bench *bench = self->bench;

	reg_set(bench, CR2, 0x42);
	bench_write(bench, DIRECT + BANK + 8, 1, 0x11);
	EXPECT_EQ(0x00001100, banks_at(bench, 8));
	EXPECT_EQ(0x11, bench_read(bench, DIRECT + 8, 1));
	bench_write(bench, TO_SHIFT_REGISTER, 1, 0);
	bench_write(bench, TO_MEMORY + 7 * 1024, 1, 0);
	EXPECT_EQ(0x00001100, banks_at(bench, 7 * 1024 + 8));

	point_at(bench, 0x40, 3);
	bench_write(bench, XY(0), 1, 0x22);
	EXPECT_EQ(0x22000000, banks_at(bench, 12));
}

TEST_HARNESS_MAIN
