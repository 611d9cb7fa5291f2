// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Runs the fuzzers' targets without libFuzzer. The inputs are random bytes from a fixed
 * seed, and each saved input with which a fuzzer once found a bug.
 */

#include <glob.h>

#include <kselftest_harness.h>

#include "../fuzz/target.h"
#include "lib/bench.h"

FIXTURE(target) {
	uint8_t input[2048];
};

FIXTURE_VARIANT(target) {
	void (*run)(const uint8_t *bytes, size_t length);
	const char *findings;
};

FIXTURE_VARIANT_ADD(target, c80) { fuzz_c80, "selftests/fuzz/findings/c80-*.bin" };
FIXTURE_VARIANT_ADD(target, tfb) { fuzz_tfb, "selftests/fuzz/findings/tfb-*.bin" };
FIXTURE_VARIANT_ADD(target, vsc) { fuzz_vsc, "selftests/fuzz/findings/vsc-*.bin" };
FIXTURE_VARIANT_ADD(target, cdi) { fuzz_cdi, "selftests/fuzz/findings/cdi-*.bin" };
FIXTURE_VARIANT_ADD(target, parsers) { fuzz_parsers, "selftests/fuzz/findings/parsers-*.bin" };

FIXTURE_SETUP(target)
{
}

FIXTURE_TEARDOWN(target)
{
}

/* A bug shows as a failed assertion in the target, or as a sanitizer's report. */
TEST_F(target, survives_noise_and_its_past_findings)
{
	uint32_t seed = 1;
	glob_t found = { };

	for (int round = 0; round < 200; round++) {
		size_t length = random_below(&seed, sizeof(self->input));

		for (size_t i = 0; i < length; i++)
			self->input[i] = random_below(&seed, 256);
		variant->run(self->input, length);
	}

	ASSERT_EQ(0, access("selftests/fuzz", F_OK));
	glob(variant->findings, 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		FILE *file = fopen(found.gl_pathv[i], "rb");

		variant->run(self->input, fread(self->input, 1, sizeof(self->input), file));
		fclose(file);
	}
	globfree(&found);
}

TEST_HARNESS_MAIN
