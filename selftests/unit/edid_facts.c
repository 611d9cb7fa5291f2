// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests what is read from a user's EDID, with layouts that the built-in monitor never has. */

#include <kselftest_harness.h>

#include "edid-facts.h"
#include "edid-layout.h"

#define PUT(at, ...) \
	memcpy(&self->edid[at], (uint8_t[]){ __VA_ARGS__ }, sizeof((uint8_t[]){ __VA_ARGS__ }))

FIXTURE(monitor) {
	uint8_t edid[3 * EDID_BLOCK_BYTES];
};

FIXTURE_SETUP(monitor)
{
	memset(self->edid, 0, sizeof(self->edid));
	PUT(0, 0, 255, 255, 255, 255, 255, 255, 0);
	PUT(18, 1, 4);
}

FIXTURE_TEARDOWN(monitor)
{
}

static void mend_checksums(uint8_t *edid, size_t blocks)
{
	for (; blocks--; edid += EDID_BLOCK_BYTES)
		edid[127] = -edid_sum(edid, 127);
}

TEST_F(monitor, only_version_1_4_adds_255_to_a_limit)
{
	EdidFacts facts;

	PUT(108, 0, 0, 0, 0xfd, 0x0e, 50, 105, 10, 20, 71);
	facts = edid_facts(self->edid, 128);
	EXPECT_EQ(50, facts.min_refresh_hz);
	EXPECT_EQ(360, facts.max_refresh_hz);
	EXPECT_EQ(265, facts.min_line_khz);
	EXPECT_EQ(275, facts.max_line_khz);
	EXPECT_EQ(710000, facts.max_clock_khz);

	PUT(19, 3);
	EXPECT_EQ(105, edid_facts(self->edid, 128).max_refresh_hz);
}

TEST_F(monitor, a_depth_counts_only_on_a_digital_input)
{
	static const uint8_t inputs[][2] = {
		{ 0x95, 6 }, { 0xb5, 10 }, { 0x85, 8 }, { 0xf5, 8 }, { 0x68, 8 },
	};

	for (int i = 0; i < ARRAY_SIZE(inputs); i++) {
		PUT(20, inputs[i][0]);
		EXPECT_EQ(inputs[i][1], edid_facts(self->edid, 128).max_bits);
	}
}

TEST_F(monitor, a_short_hdmi_block_does_not_borrow_from_the_next)
{
	EdidFacts facts;

	PUT(128, 2, 3, 13, 0, 0x65, 0x03, 0x0c, 0, 0x10, 0, 0x32, 0x7f, 0x07);
	facts = edid_facts(self->edid, 256);
	EXPECT_TRUE(facts.is_hdmi);
	EXPECT_EQ(8, facts.max_hdmi_bits);
	EXPECT_EQ(0, facts.max_tmds_khz);
}

TEST_F(monitor, the_higher_of_two_tmds_limits_counts)
{
	EdidFacts facts;

	PUT(256, 2, 3, 20, 0, 0xe7, 0x79, 0, 0, 1, 110, 0x80, 0,
	    0x67, 0x03, 0x0c, 0, 0x10, 0, 0x10, 60);
	facts = edid_facts(self->edid, 384);
	EXPECT_EQ(550000, facts.max_tmds_khz);
	EXPECT_EQ(10, facts.max_hdmi_bits);
	EXPECT_TRUE(facts.has_scdc);
}

TEST_F(monitor, hdr_is_found_inside_displayid)
{
	PUT(128, 0x70, 0x20, 11, 2, 0, 0x7e, 0, 1, 0, 0x81, 0, 4, 0xe3, 6, 0x09, 1);
	EXPECT_EQ(0x09, edid_facts(self->edid, 256).eotfs);

	/* The section now ends inside the data block. */
	PUT(130, 10);
	EXPECT_EQ(0, edid_facts(self->edid, 256).eotfs);
}

TEST_F(monitor, each_kind_of_damage_is_named)
{
	PUT(126, 1);
	mend_checksums(self->edid, 2);
	EXPECT_EQ(NULL, edid_damage(self->edid, 256));
	EXPECT_NE(NULL, strstr(edid_damage(self->edid, 0), "multiple of 128"));
	EXPECT_NE(NULL, strstr(edid_damage(self->edid, 130), "multiple of 128"));
	EXPECT_NE(NULL, strstr(edid_damage(self->edid, 128), "lacks extension"));
	self->edid[200]++;
	EXPECT_NE(NULL, strstr(edid_damage(self->edid, 256), "checksum"));
}

TEST_F(monitor, hdmi_may_announce_more_blocks_than_the_base_block)
{
	PUT(126, 1, 0, 2, 3, 7, 0, 0xe2, 0x78, 2);
	mend_checksums(self->edid, 3);
	EXPECT_EQ(NULL, edid_damage(self->edid, 384));
	ASSERT_NE(NULL, edid_damage(self->edid, 256));
	EXPECT_NE(NULL, strstr(edid_damage(self->edid, 256), "lacks extension"));
}

TEST_HARNESS_MAIN
