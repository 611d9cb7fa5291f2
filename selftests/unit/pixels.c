// SPDX-License-Identifier: GPL-2.0-or-later
/* The host's fastest pixel operations against the plain ones, at any length and alignment. */

#include <kselftest_harness.h>

#include "lib/bench.h"
#include "pixels.h"

#define MAX_PIXELS	2100
#define ROUNDS		2000

FIXTURE(rows) {
	uint32_t seed, table[256], source[MAX_PIXELS + 8];
	/* With room before and after, which has to stay as it is */
	uint32_t results[2][MAX_PIXELS + 16];
};

FIXTURE_SETUP(rows)
{
	for (int i = 0; i < ARRAY_SIZE(self->table); i++)
		self->table[i] = random_below(&self->seed, UINT32_MAX);
}

FIXTURE_TEARDOWN(rows)
{
}

/* Makes @call with each kind of ops, on the same noise. */
#define EXPECT_THE_SAME(call)									\
	for (int round = 0; round < ROUNDS; round++) {						\
		size_t count = random_below(&self->seed, round % 8 ? 70 : MAX_PIXELS);		\
		const uint8_t *in = (uint8_t *)self->source + random_below(&self->seed, 8);	\
		size_t start = random_below(&self->seed, 8);					\
												\
		refill(self, count + 8);							\
		for (int fast = 0; fast < 2; fast++) {						\
			const PixelOps *ops = fast ? pixel_ops() : &pixels_plain;		\
			uint32_t *out = self->results[fast] + start;				\
												\
			(void)in;								\
			call;									\
		}										\
		ASSERT_EQ(0, memcmp(self->results[0], self->results[1], sizeof(*self->results)));\
	}

static void refill(FIXTURE_DATA(rows) * self, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		self->source[i] = random_below(&self->seed, UINT32_MAX);
		self->results[0][i] = ~self->source[i];
		self->results[1][i] = ~self->source[i];
	}
}

TEST_F(rows, sixteen_bits_come_out_the_same)
{
	EXPECT_THE_SAME(ops->from_rgb16(out, in, count, 5 + round % 2, round & 2));
}

TEST_F(rows, yuv_comes_out_the_same)
{
	static const YuvMatrix bt601 = { 16, 76309, 104597, 25674, 53278, 132201 };

	EXPECT_THE_SAME(ops->from_nv12(out, in, in + count, count & ~1, &bt601));
	EXPECT_THE_SAME(ops->from_yuyv(out, in, count & ~1, &bt601));
}

TEST_F(rows, gamma_comes_out_the_same)
{
	EXPECT_THE_SAME(ops->apply_tables(out, count, self->table));
}

TEST_F(rows, captured_bytes_come_out_the_same)
{
	EXPECT_THE_SAME(ops->to_bytes((uint8_t *)out + round % 4, self->source, count, round));
}

TEST_F(rows, checksums_come_out_the_same)
{
	EXPECT_THE_SAME(*out = ops->crc32(round * 0x9e3779b1U, out, count));
}

TEST_HARNESS_MAIN
