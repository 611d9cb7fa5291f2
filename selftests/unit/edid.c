// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests the EDID that the emulated monitor offers, by having edid-decode read it. */

#include <kselftest_harness.h>
#include <sys/mman.h>

#include "edid-facts.h"

static size_t build(uint8_t *edid, unsigned int width, unsigned int height, unsigned int hz,
		    size_t other_count)
{
	EdidTiming others[EDID_MAX_OTHERS];
	EdidMonitor monitor = { 1, edid_timing(width, height, hz), others, other_count, true };

	for (int i = 0; i < other_count; i++)
		others[i] = edid_timing(1000 + 250 * i, 600, 50);

	return edid_build(edid, &monitor);
}

/* Returns edid-decode's whole report. */
static char *decode(const uint8_t *edid, size_t bytes)
{
	int file = memfd_create("edid", 0);
	char command[80], *report = NULL;
	size_t size = 0;
	FILE *output;

	if (write(file, edid, bytes) != bytes)
		abort();

	snprintf(command, sizeof(command), "edid-decode --check --preferred-timings /dev/fd/%d",
		 file);
	output = popen(command, "r");
	if (getdelim(&report, &size, '\0', output) < 0)
		abort();

	pclose(output);
	close(file);
	return report;
}

TEST(any_preferred_mode_conforms_and_comes_first_at_its_rate)
{
	static const unsigned int modes[][3] = {
		{ 1024, 768, 60 }, { 1366, 768, 60 }, { 64, 64, 24 }, { 333, 777, 75 },
		{ 1920, 1080, 144 }, { 1920, 1080, 240 }, { 3840, 2160, 60 }, { 3840, 2160, 240 },
		{ 4096, 2160, 24 },
	};

	for (int i = 0; i < ARRAY_SIZE(modes); i++) {
		size_t other_count = i * EDID_MAX_OTHERS / (ARRAY_SIZE(modes) - 1);
		uint8_t edid[EDID_BUILT_MAX_BYTES];
		size_t bytes = build(edid, modes[i][0], modes[i][1], modes[i][2], other_count);
		char *report = decode(edid, bytes);
		char *preferred = strstr(report, "Preferred Video Timing if Block 0 and DisplayID");
		unsigned int width = 0, height = 0;
		double hz = 0;

		for (int other = 0; other < other_count; other++) {
			char size[32];

			snprintf(size, sizeof(size), " %dx600 ", 1000 + 250 * other);
			EXPECT_NE(NULL, strstr(report, size));
		}
		EXPECT_EQ(NULL, edid_damage(edid, bytes));
		EXPECT_NE(NULL, strstr(report, "EDID conformity: PASS")) TH_LOG("%s", report);

		preferred = preferred ?: strstr(report, "Preferred Video Timing");
		ASSERT_NE(NULL, preferred);
		preferred = strchr(strchr(preferred, '\n'), ':');
		if (sscanf(preferred, ": %ux%u %lf", &width, &height, &hz) != 3)
			TH_LOG("%s", preferred);
		EXPECT_EQ(modes[i][0], width);
		EXPECT_EQ(modes[i][1], height);
		EXPECT_TRUE(hz > modes[i][2] * 0.999 && hz < modes[i][2] * 1.001) TH_LOG("%f", hz);
		free(report);
	}
}

TEST(a_variable_rate_and_interlaced_modes_conform)
{
	const EdidTiming others[] = {
		edid_timing(1366, 768, 60), edid_timing(3840, 2160, 60),
		{ 74250, { 1920, 88, 44, 148 }, { 1080, 4, 10, 31 }, .interlaced = true },
	};
	EdidMonitor monitor = { 1, edid_timing(1024, 768, 60), others, 3, true };
	uint8_t edid[EDID_BUILT_MAX_BYTES];
	char *report = decode(edid, edid_build(edid, &monitor));

	EXPECT_NE(NULL, strstr(report, "EDID conformity: PASS")) TH_LOG("%s", report);
	EXPECT_NE(NULL, strstr(report, " 24-240 Hz V"));
	EXPECT_NE(NULL, strstr(report, " 1920x1080i  60.00"));
	EXPECT_NE(NULL, strstr(report, " 3840x2160 "));
	free(report);
}

TEST(a_range_is_stated_only_if_it_covers_the_preferred_mode)
{
	/*
	 * Each row is a width, a height, a refresh rate, and whether the mode's line rate
	 * and clock are low enough for an EDID's range limits to hold them.
	 */
	static const unsigned int modes[][4] = {
		{ 64, 64, 24, true }, { 1920, 1080, 240, true }, { 3840, 2160, 210, true },
		{ 4096, 4096, 60, true }, { 3840, 2160, 215, false }, { 3840, 2160, 240, false },
		{ 64, 4096, 240, false }, { 4096, 4096, 200, false },
	};

	for (int i = 0; i < ARRAY_SIZE(modes); i++) {
		EdidMonitor monitor = {
			1, edid_timing(modes[i][0], modes[i][1], modes[i][2]),
			.variable_refresh = true,
		};
		uint8_t edid[EDID_BUILT_MAX_BYTES];
		char *report = decode(edid, edid_build(edid, &monitor));

		EXPECT_NE(NULL, strstr(report, "EDID conformity: PASS")) TH_LOG("%s", report);
		EXPECT_EQ(NULL, strstr(report, "out of range")) TH_LOG("%s", report);
		EXPECT_EQ(modes[i][3], !!strstr(report, "Monitor ranges")) TH_LOG("case %d", i);
		free(report);
	}
}

TEST(a_mode_under_10_mhz_conforms)
{
	EdidMonitor monitor = { 1, { 7500, { 384, 16, 36, 44 }, { 280, 6, 3, 23 } } };
	uint8_t edid[EDID_BUILT_MAX_BYTES];
	char *report = decode(edid, edid_build(edid, &monitor));

	EXPECT_NE(NULL, strstr(report, "EDID conformity: PASS")) TH_LOG("%s", report);
	EXPECT_NE(NULL, strstr(report, " 384x280    50.08"));
	free(report);
}

TEST(each_kind_of_damage_is_named)
{
	uint8_t edid[EDID_BUILT_MAX_BYTES];
	size_t bytes = build(edid, 640, 480, 60, 3);

	EXPECT_NE(NULL, strstr(edid_damage(edid, 130), "multiple of 128"));
	EXPECT_NE(NULL, strstr(edid_damage(edid, 128), "lacks extension"));
	edid[200]++;
	EXPECT_NE(NULL, strstr(edid_damage(edid, bytes), "checksum"));
}

TEST_HARNESS_MAIN
