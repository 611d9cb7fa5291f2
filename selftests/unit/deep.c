// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The deep path's vector arithmetic must give the same bits as its plain C, or a picture's CRC
 * would depend on the host. Each row is allocated at its exact length, so that the sanitizer
 * catches a vector that runs past a row's tail.
 */

#include <float.h>
#include <kselftest_harness.h>
#include <math.h>

#include "curves.h"
#include "lib/bench.h"

#define ROUNDS		600
#define CHAIN_STEPS	24

enum step { MULTIPLY, DIVIDE, MIX, OVER, CURVE, TABLE, CUBE, MATRIX, CLAMP, STEPS };

/* The last of these, squared twice, is infinite. Infinity times 0 is then not a number. */
static float random_level(uint32_t *seed)
{
	static const float awkward[] = {
		0, -0.0f, 1, 0.5f, 125, FLT_MIN / 64, 1 / 0x1p32f, -0x1p31f, 3e19f
	};

	if (random_below(seed, 6))
		return random_below(seed, 1 << 24) * 1.25f / (1 << 24) - 0.125f;
	return awkward[random_below(seed, ARRAY_SIZE(awkward))];
}

static DeepRow random_row(size_t count, uint32_t seed)
{
	DeepRow row;

	for (int c = 0; c < DEEP_COMPONENTS; c++) {
		row.levels[c] = malloc(count * sizeof(float));
		for (size_t i = 0; i < count; i++)
			row.levels[c][i] = random_level(&seed);
	}
	return row;
}

static void free_row(DeepRow *row)
{
	for (int c = 0; c < DEEP_COMPONENTS; c++)
		free(row->levels[c]);
}

/* Equal seeds give a step equal arguments. */
static void take_step(const DeepOps *ops, enum step step, const DeepRow *row, size_t count,
		      uint32_t seed)
{
	int size = 2 + random_below(&seed, step == TABLE ? 300 : 6);
	size_t node_count = step == TABLE ? size : step == CUBE ? size * size * size : 3;
	DeepNode *nodes = malloc(node_count * sizeof(*nodes));
	float *levels = row->levels[random_below(&seed, DEEP_COMPONENTS)];
	DeepRow other = random_row(count, seed);
	const float *alphas = row->levels[DEEP_ALPHA];

	for (size_t i = 0; i < 4 * node_count; i++)
		nodes[i / 4].numbers[i % 4] = random_level(&seed);

	if (step == MULTIPLY)
		ops->multiply(levels, count, alphas);
	else if (step == DIVIDE)
		ops->divide(levels, count, alphas);
	else if (step == MIX)
		ops->mix(levels, count, other.levels[0], row->levels[1], random_level(&seed));
	else if (step == OVER)
		ops->over(levels, count, other.levels[0], size % 2 ? alphas : NULL,
			  random_level(&seed));
	else if (step == CURVE)
		ops->curve(levels, count, curve_named(random_below(&seed, TFBVC_CURVES)));
	else if (step == TABLE)
		ops->table(row, count, nodes, size);
	else if (step == CUBE)
		ops->cube(row, count, nodes, size);
	else if (step == MATRIX)
		ops->matrix(row, count, nodes);
	else
		ops->clamp(levels, count);

	free_row(&other);
	free(nodes);
}

TEST(the_fastest_are_vector_code_where_the_host_has_avx2)
{
	TH_LOG("the fastest are %s", deep_ops() == &deep_avx2 ? "AVX2" : "plain C");
	EXPECT_EQ(!!__builtin_cpu_supports("avx2"), deep_ops() == &deep_avx2);
}

TEST(seeded_chains_give_the_same_bits_and_codes)
{
	unsigned int nans_met[STEPS] = { };

	for (uint32_t round = 0, seed = 1; round < ROUNDS; round++) {
		size_t count = 1 + round % 41, bits = 1 + round % 16;
		DeepRow plain = random_row(count, round), fast = random_row(count, round);
		uint32_t *plain_words = calloc(count, 4), *fast_words = calloc(count, 4);

		for (int i = 0; i < CHAIN_STEPS; i++) {
			/* Matrices make the large numbers, so they come more often. */
			unsigned int pick = random_below(&seed, STEPS + 4);
			enum step step = pick < STEPS ? pick : MATRIX;

			for (size_t x = 0; x < count; x++)
				nans_met[step] += !!isnan(plain.levels[0][x]);
			take_step(&deep_portable, step, &plain, count, seed);
			take_step(deep_ops(), step, &fast, count, seed);
			for (int c = 0; c < DEEP_COMPONENTS; c++)
				ASSERT_EQ(0, memcmp(plain.levels[c], fast.levels[c], 4 * count))
					TH_LOG("step %d in round %u", step, round);
		}

		for (int c = 0; c < 2; c++) {
			deep_portable.pack(plain_words, plain.levels[c], count, 16 * c, bits);
			deep_ops()->pack(fast_words, fast.levels[c], count, 16 * c, bits);
		}
		ASSERT_EQ(0, memcmp(plain_words, fast_words, 4 * count));
		free(plain_words);
		free(fast_words);
		free_row(&plain);
		free_row(&fast);
	}

	for (int step = 0; step < STEPS; step++)
		EXPECT_GT(nans_met[step], 0);
}

TEST(any_field_is_unpacked_to_the_same_bits)
{
	for (uint32_t round = 0, seed = 2; round < 4 * ROUNDS; round++) {
		size_t count = 1 + round % 41, step = 1 + random_below(&seed, 8);
		size_t bytes = count * step + DEEP_UNPACK_SLACK;
		bool is_half = round % 4 == 0;
		unsigned int bits = is_half ? 16 : 1 + random_below(&seed, 16);
		unsigned int shift = random_below(&seed, 33 - bits);
		DeepRow row = random_row(count, round);
		uint8_t *data = malloc(bytes);

		for (size_t i = 0; i < bytes; i++)
			data[i] = random_below(&seed, 256);
		deep_portable.unpack(row.levels[0], count, data, step, shift, bits, is_half);
		deep_ops()->unpack(row.levels[1], count, data, step, shift, bits, is_half);
		ASSERT_EQ(0, memcmp(row.levels[0], row.levels[1], 4 * count));
		free_row(&row);
		free(data);
	}
}

/* An infinity or a NaN is read as if its exponent were an ordinary one. */
TEST(every_half_float_has_its_value)
{
	static uint16_t halves[0x10000 + DEEP_UNPACK_SLACK];
	static float plain[0x10000], fast[0x10000];

	for (int half = 0; half < ARRAY_SIZE(plain); half++)
		halves[half] = half;
	deep_portable.unpack(plain, ARRAY_SIZE(plain), (uint8_t *)halves, 2, 0, 16, true);
	deep_ops()->unpack(fast, ARRAY_SIZE(fast), (uint8_t *)halves, 2, 0, 16, true);
	ASSERT_EQ(0, memcmp(plain, fast, sizeof(plain)));

	for (int half = 0; half < ARRAY_SIZE(plain); half++) {
		int exponent = half >> 10 & 0x1f;
		double size = ldexp((exponent ? 1024 : 0) + (half & 0x3ff), (exponent ?: 1) - 25);

		ASSERT_TRUE(plain[half] == (half >> 15 ? -size : size)) TH_LOG("%#x", half);
	}
}

TEST_HARNESS_MAIN
