// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Tests the device's pixel operations against simple definitions, at random lengths and
 * alignments. Both the portable C versions and the fastest versions that this host can run
 * are tested. The log says which the fastest are.
 */

#include <kselftest_harness.h>
#include <zlib.h>

#include "lib/bench.h"
#include "pixels.h"

#define MAX_PIXELS	2100
#define ROUNDS		2000

static uint32_t from_bytes(uint8_t red, uint8_t green, uint8_t blue)
{
	return red << 16 | green << 8 | blue;
}

static void define_rgb16(uint32_t *pixels, const uint8_t *data, size_t count,
			 unsigned int green_bits, bool big_endian)
{
	for (; count--; data += 2) {
		unsigned int word = big_endian ? 256 * data[0] + data[1] : 256 * data[1] + data[0];
		unsigned int greens = 1 << green_bits;

		*pixels++ = from_bytes(word / 32 / greens % 32 * 8,
				       word / 32 % greens * (256 / greens), word % 32 * 8);
	}
}

static uint8_t nearest_byte(double fixed_point)
{
	double level = fixed_point / 65536 + 0.5;

	return level < 0 ? 0 : level > 255 ? 255 : level;
}

static uint32_t define_yuv(const YuvMatrix *m, int y, int u, int v)
{
	double grey = (y - m->black) * m->luma, cb = u - 128, cr = v - 128;

	return from_bytes(nearest_byte(grey + m->red_v * cr),
			  nearest_byte(grey - m->green_u * cb - m->green_v * cr),
			  nearest_byte(grey + m->blue_u * cb));
}

static void define_nv12(uint32_t *pixels, const uint8_t *luma, const uint8_t *chroma, size_t count,
			const YuvMatrix *m)
{
	for (; count; count -= 2, chroma += 2) {
		*pixels++ = define_yuv(m, *luma++, chroma[0], chroma[1]);
		*pixels++ = define_yuv(m, *luma++, chroma[0], chroma[1]);
	}
}

static void define_yuyv(uint32_t *pixels, const uint8_t *data, size_t count, const YuvMatrix *m)
{
	for (; count; count -= 2, data += 4) {
		*pixels++ = define_yuv(m, data[0], data[1], data[3]);
		*pixels++ = define_yuv(m, data[2], data[1], data[3]);
	}
}

static void define_tables(uint32_t *pixels, size_t count, const uint32_t table[256])
{
	for (; count--; pixels++) {
		uint8_t red = *pixels >> 16, green = *pixels >> 8, blue = *pixels;

		*pixels = from_bytes(table[red] >> 16, table[green] >> 8, table[blue]);
	}
}

static void define_bytes(uint8_t *data, const uint32_t *pixels, size_t count, uint8_t top_byte)
{
	for (; count--; pixels++, data += 4)
		memcpy(data, (uint8_t[]){ *pixels, *pixels >> 8, *pixels >> 16, top_byte }, 4);
}

static uint32_t define_crc32(uint32_t crc, const uint32_t *pixels, size_t count)
{
	uint8_t data[4 * MAX_PIXELS];

	define_bytes(data, pixels, count, 0);
	return crc32(crc, data, 4 * count);
}

static const PixelOps definitions = {
	define_rgb16, define_nv12, define_yuyv, define_tables, define_bytes, define_crc32,
};

FIXTURE(rows) {
	uint32_t seed, table[256], source[MAX_PIXELS + 8];
	/* Each result has a margin on both sides, which the operation must not touch. */
	uint32_t results[2][MAX_PIXELS + 16];
};

FIXTURE_VARIANT(rows) {
	bool fastest;
};

FIXTURE_VARIANT_ADD(rows, portable) { false };
FIXTURE_VARIANT_ADD(rows, fastest) { true };

FIXTURE_SETUP(rows)
{
	for (int i = 0; i < ARRAY_SIZE(self->table); i++)
		self->table[i] = random_below(&self->seed, UINT32_MAX);
}

FIXTURE_TEARDOWN(rows)
{
}

/*
 * Makes @call on the same random data twice, with the definitions and with the operations
 * under test, and expects the same result.
 */
#define EXPECT_AS_DEFINED(call)									\
	for (int round = 0; round < ROUNDS; round++) {						\
		size_t count = random_below(&self->seed, round % 8 ? 70 : MAX_PIXELS);		\
		const uint8_t *in = (uint8_t *)self->source + random_below(&self->seed, 8);	\
		size_t start = random_below(&self->seed, 8);					\
		const PixelOps *tested = variant->fastest ? pixel_ops() : &pixels_portable;	\
												\
		refill(self, count + 8);							\
		for (int side = 0; side < 2; side++) {						\
			const PixelOps *ops = side ? tested : &definitions;			\
			uint32_t *out = self->results[side] + start;				\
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

TEST(the_fastest_are_vector_code_where_the_host_has_avx2)
{
	bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("pclmul");

	EXPECT_EQ(has_avx2, pixel_ops() != &pixels_portable);
	if (!has_avx2)
		TH_LOG("This host lacks AVX2, so none of the vector code is tested.");
	else if (!__builtin_cpu_supports("avx512vbmi"))
		TH_LOG("This host lacks AVX-512 VBMI, so the vector code for gamma is not tested.");
}

TEST_F(rows, sixteen_bits_come_out_as_defined)
{
	EXPECT_AS_DEFINED(ops->from_rgb16(out, in, count, 5 + round % 2, round & 2));
}

TEST_F(rows, yuv_comes_out_as_defined)
{
	static const YuvMatrix bt601 = { 16, 76309, 104597, 25674, 53278, 132201 };

	EXPECT_AS_DEFINED(ops->from_nv12(out, in, in + count, count & ~1, &bt601));
	EXPECT_AS_DEFINED(ops->from_yuyv(out, in, count & ~1, &bt601));
}

TEST_F(rows, gamma_comes_out_as_defined)
{
	EXPECT_AS_DEFINED(ops->apply_tables(out, count, self->table));
}

TEST_F(rows, captured_bytes_come_out_as_defined)
{
	EXPECT_AS_DEFINED(ops->to_bytes((uint8_t *)out + round % 4, self->source, count, round));
}

TEST_F(rows, checksums_come_out_as_defined)
{
	EXPECT_AS_DEFINED(*out = ops->crc32(round * 0x9e3779b1U, out, count));
}

TEST_HARNESS_MAIN
