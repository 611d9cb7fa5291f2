// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests the EDID that the emulated monitor offers, by having edid-decode read it. */

#include <kselftest_harness.h>
#include <sys/mman.h>
#include <zlib.h>

#include "edid-facts.h"

/* These are the other modes of the default c80 board, whose file needs QEMU. */
static const EdidTiming c80_others[] = {
	{ 85500, { 1366, 70, 143, 213, true }, { 768, 3, 3, 24, true } },
	{ 74250, { 1920, 88, 44, 148, true }, { 1080, 4, 5, 36, true } },
	{ 82510, { 1024, 48, 32, 80, true }, { 768, 3, 4, 26 } },
	{ 13500, { 720, 19, 62, 57 }, { 480, 8, 6, 31 }, .interlaced = true },
	{ 13500, { 720, 12, 64, 68 }, { 576, 4, 6, 39 }, .interlaced = true },
	{ 74250, { 1920, 88, 44, 148, true }, { 1080, 4, 10, 31, true }, .interlaced = true },
	EDID_720X480_AT_60,
	EDID_720X576_AT_60,
	{ 346540, { 1920, 48, 32, 80, true }, { 1080, 3, 5, 69 } },
	{ 241700, { 2560, 48, 32, 80, true }, { 1440, 3, 5, 33 } },
	{ 594000, { 3840, 176, 88, 296, true }, { 2160, 8, 10, 72, true } },
	{ 148500, { 1920, 88, 44, 148, true }, { 1080, 4, 5, 36, true } },
};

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

/* A desktop files its settings under the EDID. The CRC is of what earlier releases built. */
TEST(the_analogue_edid_does_not_change)
{
	unsigned long crc = 0;

	for (unsigned int i = 0; i < 20000; i++) {
		EdidMonitor monitor = {
			i, edid_timing(64 + i * 64 % 4033, 64 + i * 37 % 4033, 24 + i % 217),
			c80_others, i % (ARRAY_SIZE(c80_others) + 1), i % 3,
		};
		uint8_t edid[EDID_BUILT_MAX_BYTES];

		crc = crc32(crc, edid, edid_build(edid, &monitor));
	}
	EXPECT_EQ(0x34adaf3a, crc);
}

FIXTURE(kind) {
	EdidMonitor monitor;
	uint8_t edid[EDID_BUILT_MAX_BYTES];
};

FIXTURE_VARIANT(kind) {
	EdidKind kind;
	bool hdr;
	uint32_t max_clock_khz;
};

FIXTURE_VARIANT_ADD(kind, analogue) { EDID_ANALOGUE, false, 4000000 };
FIXTURE_VARIANT_ADD(kind, hdmi) { EDID_HDMI, false, 600000 };
FIXTURE_VARIANT_ADD(kind, hdmi_hdr) { EDID_HDMI, true, 600000 };
FIXTURE_VARIANT_ADD(kind, displayport) { EDID_DISPLAYPORT, false, 1080000 };
FIXTURE_VARIANT_ADD(kind, displayport_hdr) { EDID_DISPLAYPORT, true, 1080000 };
FIXTURE_VARIANT_ADD(kind, panel) { EDID_PANEL, false, 1080000 };
FIXTURE_VARIANT_ADD(kind, panel_hdr) { EDID_PANEL, true, 1080000 };

FIXTURE_SETUP(kind)
{
	self->monitor = (EdidMonitor){
		1, edid_timing(1600, 900, 75), c80_others, ARRAY_SIZE(c80_others), true,
		variant->kind, variant->hdr,
	};
}

FIXTURE_TEARDOWN(kind)
{
}

/* The sizes and rates lie on both sides of each limit of a descriptor's fields. */
TEST_F_TIMEOUT(kind, conforms_with_any_preferred_mode_that_its_cable_carries, 120)
{
	static const unsigned int sizes[][2] = {
		{ 64, 64 }, { 333, 777 }, { 640, 480 }, { 800, 1280 }, { 1280, 720 },
		{ 1280, 1024 }, { 1920, 1080 }, { 2560, 1440 }, { 3840, 2160 }, { 4095, 4095 },
		{ 4096, 2160 }, { 5120, 1440 }, { 7680, 4320 }, { 8192, 8192 }, { 8192, 64 },
		{ 64, 4095 }, { 64, 8192 },
	};
	static const unsigned int rates[] = { 24, 60, 144, 240, 255, 256, 360, 500 };

	for (int i = 0; i < ARRAY_SIZE(sizes) * ARRAY_SIZE(rates); i++) {
		const unsigned int *size = sizes[i / ARRAY_SIZE(rates)];
		unsigned int hz = rates[i % ARRAY_SIZE(rates)], width = 0, height = 0;
		double listed_hz = 0;
		char *report, *timing;

		self->monitor.preferred = edid_timing(size[0], size[1], hz);
		if (self->monitor.preferred.clock_khz > variant->max_clock_khz)
			continue;

		report = decode(self->edid, edid_build(self->edid, &self->monitor));
		ASSERT_NE(NULL, strstr(report, "EDID conformity: PASS")) TH_LOG("%s", report);
		ASSERT_EQ(NULL, strstr(report, "out of range")) TH_LOG("%s", report);

		timing = strstr(report, "Preferred Video Timing if Block 0 and DisplayID") ?:
			 strstr(report, "Preferred Video Timing if Block 0 and CTA") ?:
			 strstr(report, "Preferred Video Timing");
		ASSERT_NE(NULL, timing);
		timing = strchr(strchr(timing, '\n'), ':');
		if (sscanf(timing, ": %ux%u %lf", &width, &height, &listed_hz) != 3)
			TH_LOG("%s", timing);
		ASSERT_TRUE(width == size[0] && height == size[1] &&
			    listed_hz > hz * 0.999 && listed_hz < hz * 1.001) TH_LOG("%s", report);
		free(report);
	}
}

TEST_F(kind, says_what_the_monitor_can_take)
{
	size_t bytes = edid_build(self->edid, &self->monitor);
	EdidFacts facts = edid_facts(self->edid, bytes);
	char *report = decode(self->edid, bytes);
	bool is_hdmi = variant->kind == EDID_HDMI;

	EXPECT_EQ(is_hdmi, !!strstr(report, "Data Block (HDMI)"));
	EXPECT_EQ(is_hdmi, !!strstr(report, "Maximum TMDS Character Rate: 600 MHz"));
	EXPECT_EQ(is_hdmi, !!strstr(report, "VRRmax: 240 Hz"));
	EXPECT_EQ(variant->hdr, !!strstr(report, "SMPTE ST2084"));
	EXPECT_EQ(variant->hdr, !!strstr(report, "BT2020RGB"));
	EXPECT_EQ(variant->hdr, strstr(report, "DC_36bit") || strstr(report, "channel: 12"));
	EXPECT_EQ(variant->kind != EDID_PANEL, !!strstr(report, " 3840x2160 "));
	EXPECT_EQ(is_hdmi || variant->kind == EDID_ANALOGUE, !!strstr(report, " 1920x1080i "));
	free(report);

	EXPECT_EQ(NULL, edid_damage(self->edid, bytes));
	EXPECT_EQ(24, facts.min_refresh_hz);
	EXPECT_EQ(240, facts.max_refresh_hz);
	EXPECT_EQ(is_hdmi ? 255 : 510, facts.max_line_khz);
	EXPECT_EQ(is_hdmi ? 600000 : 2550000, facts.max_clock_khz);
	EXPECT_EQ(is_hdmi, facts.is_hdmi);
	EXPECT_EQ(is_hdmi, facts.has_scdc);
	EXPECT_EQ(is_hdmi ? 600000 : 0, facts.max_tmds_khz);
	EXPECT_EQ(variant->hdr ? 12 : 8, is_hdmi ? facts.max_hdmi_bits : facts.max_bits);
	EXPECT_EQ(variant->hdr ? 0x0d : 0, facts.eotfs);
	EXPECT_EQ(is_hdmi || variant->hdr, facts.selects_range);
}

TEST_F(kind, has_a_range_that_reaches_a_fast_preferred_mode)
{
	char *report;

	self->monitor.preferred = edid_timing(1024, 600, 480);
	report = decode(self->edid, edid_build(self->edid, &self->monitor));
	EXPECT_NE(NULL, strstr(report, variant->kind == EDID_HDMI ? "VRRmax: 480 Hz" :
				       " 24-480 Hz V")) TH_LOG("%s", report);
	free(report);
}

TEST_HARNESS_MAIN
