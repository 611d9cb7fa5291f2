/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The fixture "pal": the CD-i board with PAL timing, and both channels' ICAs (the programs
 * that run before each field) enabled. The numbers here are copied from the chip's sources,
 * not taken from the driver's register header, so that a mistake in that header fails a
 * test.
 *
 * The tests write commands as numbers. A command's top byte is its opcode, which
 * tfbvc_cdi_regs.h lists: 0xdb00003f, for example, sets plane A's weight to 63.
 */

#ifndef SELFTESTS_CDI_EXAMPLE_H
#define SELFTESTS_CDI_EXAMPLE_H

#include <kselftest_harness.h>

#include "bench.h"
#include "cdi-board.h"

enum {
	CSR2 = 0x4fffe0, DCR2 = 0x4fffe2, VSR2 = 0x4fffe4, DDR2 = 0x4fffe8, DCP2 = 0x4fffea,
	CSR1 = 0x4ffff0, DCR1 = 0x4ffff2, VSR1 = 0x4ffff4, DDR1 = 0x4ffff8, DCP1 = 0x4ffffa,
	DUPL_SR = 0x480000, IRQ_ENABLE = 0x4a0000, IPL_REG = 0x4c0000, IRQ_STATUS = 0x4e0000,
	IACK = 0x500000, BACKPLANE = 0x500001,
};

enum { HSYNC_PIN, VSYNC_PIN, BLANK_PIN, VC_IRQ_PIN, BCV_IRQ_PIN };

#define BANK_2		0x200000
#define ICA_1		0x400
#define ICA_2		(BANK_2 + 0x400)
#define DCA_1		0x20000
#define FILE_A		0x40000
#define FILE_B		(BANK_2 + 0x40000)
#define LINE_DOTS	960
#define FIELD_DOTS	(312 * LINE_DOTS)
#define BLACK		0x101010

static inline void word_set(struct bench *bench, uint32_t offset, uint16_t value)
{
	bench_write(bench, offset, 2, __builtin_bswap16(value));
}

static inline uint16_t word_get(struct bench *bench, uint32_t offset)
{
	return __builtin_bswap16(bench_read(bench, offset, 2));
}

/* Stores @commands at @address, and returns the address after the last of them. */
static inline uint32_t put_commands(struct bench *bench, uint32_t address,
				    const uint32_t *commands, size_t bytes)
{
	for (size_t i = 0; i < bytes / 4; i++)
		bench_write(bench, address + 4 * i, 4, __builtin_bswap32(commands[i]));
	return address + bytes;
}

#define COMMANDS(bench, address, ...) \
	put_commands(bench, address, (const uint32_t[]){ __VA_ARGS__ }, \
		     sizeof((const uint32_t[]){ __VA_ARGS__ }))

/*
 * These write a channel's ICA. The program sets the plane to full weight, runs the test's
 * own commands, and ends by pointing the channel at FILE_A or FILE_B.
 */
#define ICA_A(bench, ...) COMMANDS(bench, ICA_1, 0xdb00003f, __VA_ARGS__, 0x50000000 + FILE_A)
#define ICA_B(bench, ...) COMMANDS(bench, ICA_2, 0xdc00003f, __VA_ARGS__, 0x50000000 + FILE_B)

#define BYTES(bench, address, ...) \
	memcpy((bench)->vram + (address), (const uint8_t[]){ __VA_ARGS__ }, \
	       sizeof((const uint8_t[]){ __VA_ARGS__ }))

/* Draws a picture. It first runs to the next blanking, so that the ICAs run before the picture. */
static inline void draw(struct bench *bench)
{
	bench_run_to(bench, BEAM_BLANK);
	bench_draw_frame(bench);
}

static inline bool row_begins(const struct bench *bench, uint32_t y, const uint32_t *colours,
			      size_t bytes)
{
	bool same = true;

	for (size_t x = 0; x < bytes / 4; x++) {
		if (bench_pixel(bench, x, y) != colours[x]) {
			printf("# (%zu, %u) is %06x, not %06x\n", x, y, bench_pixel(bench, x, y),
			       colours[x]);
			same = false;
		}
	}
	return same;
}

#define ROW_BEGINS(bench, y, ...) \
	row_begins(bench, y, (const uint32_t[]){ __VA_ARGS__ }, \
		   sizeof((const uint32_t[]){ __VA_ARGS__ }))

FIXTURE(pal) {
	CdiBoard board;
	struct bench *bench;
};

FIXTURE_SETUP(pal)
{
	self->board.vram_kib = 4096;
	self->bench = bench_create(&cdi_board_ops, &self->board);
	self->bench->clock_hz = 30000000;
	word_set(self->bench, DCR1, 0xc200);
	word_set(self->bench, DCR2, 0x0200);
}

FIXTURE_TEARDOWN(pal)
{
	bench_destroy(self->bench);
}

#endif
