// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests the video input's sources: their timings, the bars, and Y4M as ffmpeg writes it. */

#include <glib.h>
#include <kselftest_harness.h>

#include "bars.h"
#include "y4m.h"

static VideoTiming timing_of(const char *mode)
{
	VideoTiming timing = { };
	VideoFormat format;
	char *why = NULL;

	if (video_parse_mode(mode, &format))
		video_timing(&format, &timing, &why);
	g_free(why);
	return timing;
}

TEST(the_usual_heights_have_their_standards_lines)
{
	EXPECT_EQ(525, timing_of("720x480i@59.94").field_half_lines);
	EXPECT_EQ(625, timing_of("720x576i@50").field_half_lines);
	EXPECT_EQ(1125, timing_of("1920x1080i@60").field_half_lines);
	EXPECT_EQ(2 * 525, timing_of("640x480@60").field_half_lines);
	EXPECT_EQ(2 * 750, timing_of("1280x720@60").field_half_lines);
	EXPECT_EQ(2 * 1125, timing_of(" 1920X1080p@24\n").field_half_lines);
	EXPECT_EQ(13594392, timing_of("720x480i@59.94").clock_hz);
}

TEST(every_size_has_porches_and_sends_each_row_once)
{
	for (uint32_t side = VIDEO_MIN_SIDE; side <= VIDEO_MAX_SIDE; side++) {
		VideoFormat format = { side, side, 25, 1, side % 2 ? 0 : side / 2 % 3 };
		uint8_t sent[VIDEO_MAX_SIDE] = { };
		uint32_t first_row = UINT32_MAX;
		VideoTiming timing;
		char *why;

		ASSERT_TRUE(video_timing(&format, &timing, &why));
		ASSERT_EQ(0, timing.line_dots % 2);
		ASSERT_LT(timing.hsync_dots, timing.left_dots);
		ASSERT_LT(timing.left_dots + side, timing.line_dots);
		for (uint32_t line = 0; line < video_frame_lines(&timing); line++) {
			uint32_t row = video_row_of_line(&timing, line);

			if (row < side) {
				sent[row]++;
				first_row = first_row < side ? first_row : row;
			}
		}
		for (uint32_t row = 0; row < side; row++)
			ASSERT_EQ(1, sent[row]);
		ASSERT_EQ(format.scan == VIDEO_BOTTOM_FIELD_FIRST, first_row);
	}
}

TEST(a_mode_beyond_the_limits_has_no_timing)
{
	static const char *const modes[] = {
		"", "640x480", "640x480@", "640x480@0", "640x480@241", "31x480@30", "640x2049@30",
		"640x481i@60", "640x480i@1", "-640x480@30", "640x480@30x", "\xff",
	};

	for (size_t i = 0; i < G_N_ELEMENTS(modes); i++) {
		EXPECT_EQ(0, timing_of(modes[i]).clock_hz)
			TH_LOG("%s", modes[i]);
	}
}

TEST(the_bars_fall_in_luminance_and_spell_the_frames_number)
{
	static const uint32_t bars[] = {
		0xbfbfbf, 0xbfbf00, 0x00bfbf, 0x00bf00, 0xbf00bf, 0xbf0000, 0x0000bf, 0,
	};
	static const char *const digits[] = {
		"# # ###", "# #   #", "### ###", "  # #  ", "  # ###",
	};
	VideoTiming timing = timing_of("264x112@30");
	uint32_t row[264];

	bars_draw_row(&timing, 42, 0, row);
	for (int x = 0; x < 264; x++)
		EXPECT_EQ(bars[x / 33], row[x]);

	/* A cell of a digit is 8x6 pixels here, and the last two digits begin at cell 25. */
	for (int y = 0; y < 5; y++) {
		bars_draw_row(&timing, 42, 56 + 6 * (y + 1), row);
		for (int x = 0; x < 7; x++)
			EXPECT_EQ(digits[y][x] == '#' ? 0xffffff : 0, row[8 * (25 + x)]);
	}

	bars_draw_row(&timing, 0xa5c381, 111, row);
	for (int x = 0; x < 264; x++)
		EXPECT_EQ(0xa5c381 >> (23 - x / 11) & 1 ? 0xffffff : 0, row[x]);
}

static const char *refusal(const char *header)
{
	static char cause[200];
	VideoTiming timing;
	char *why = NULL;
	Y4m clip;

	if (y4m_parse_header(header, strlen(header), &clip, &why))
		video_timing(&clip.format, &timing, &why);
	g_strlcpy(cause, why ?: "", sizeof(cause));
	g_free(why);
	return cause;
}

TEST(a_header_that_cannot_be_played_names_its_cause)
{
	static const char *const cases[][2] = {
		{ "", "not a Y4M file" },
		{ "RIFF....AVI LIST\n", "not a Y4M file" },
		{ "YUV4MPEG2 W64 H64 F25:1", "has no end" },
		{ "YUV4MPEG2 W64 F25:1\n", "it is 64x0" },
		{ "YUV4MPEG2 W3840 H2160 F25:1\n", "from 32 to 2048" },
		{ "YUV4MPEG2 W-64 H64 F25:1\n", "'W-64' in its header is no width" },
		{ "YUV4MPEG2 W64 H64 F25\n", "no frame rate" },
		{ "YUV4MPEG2 W64 H64 F0:0\n", "its rate must be" },
		{ "YUV4MPEG2 W64 H64 F25:1 Im\n", "of one field order" },
		{ "YUV4MPEG2 W64 H65 F25:1 It\n", "must be even" },
		{ "YUV4MPEG2 W64 H64 F25:1 C420p10\n", "'C420p10' in its header is not 8-bit" },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
		EXPECT_NE(NULL, strstr(refusal(cases[i][0]), cases[i][1]))
			TH_LOG("%s", cases[i][0]);
	}
	EXPECT_STREQ("", refusal("YUV4MPEG2 W64 H64 F30000:1001 I? A0:0 C420 XYSCSS=420\n"));
}

static Y4m clip_of(const char *header)
{
	char *why;
	Y4m clip;

	g_assert_true(y4m_parse_header(header, strlen(header), &clip, &why));
	return clip;
}

TEST(a_frames_size_rounds_its_chroma_up)
{
	static const struct {
		const char *header;
		size_t chroma_samples;
	} cases[] = {
		{ "YUV4MPEG2 W33 H35\n", 17 * 18 }, { "YUV4MPEG2 W33 H35 C422\n", 17 * 35 },
		{ "YUV4MPEG2 W33 H35 C411\n", 9 * 35 }, { "YUV4MPEG2 W33 H35 C444\n", 33 * 35 },
		{ "YUV4MPEG2 W33 H35 Cmono\n", 0 },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
		Y4m clip = clip_of(cases[i].header);

		EXPECT_EQ(6 + 33 * 35 + 2 * cases[i].chroma_samples, y4m_frame_bytes(&clip));
	}
}

/* Returns the rows, of the first eight, that take their colour from the first row of chroma. */
static unsigned int red_rows(const char *header, uint8_t y, uint8_t u, uint8_t v)
{
	Y4m clip = clip_of(header);
	size_t luma = clip.format.width * clip.format.height;
	uint8_t frame[y4m_frame_bytes(&clip)];
	unsigned int rows = 0;
	uint32_t pixels[32];

	memset(frame + 6, y, luma);
	memset(frame + 6 + luma, 128, luma / 2);
	memset(frame + 6 + luma, u, 16);
	memset(frame + 6 + luma + luma / 4, v, 16);
	for (int row = 0; row < 8; row++) {
		y4m_draw_row(&clip, frame, row, pixels);
		rows |= ((pixels[31] & 0xfefefe) == 0xfe0000) << row;
	}
	return rows;
}

/* These are the codes of pure red in BT.601 and BT.709. */
TEST(the_matrix_follows_the_height_and_chroma_follows_the_fields)
{
	EXPECT_EQ(0b0011, red_rows("YUV4MPEG2 W32 H576\n", 81, 90, 240));
	EXPECT_EQ(0b0101, red_rows("YUV4MPEG2 W32 H576 It\n", 81, 90, 240));
	EXPECT_EQ(0b0011, red_rows("YUV4MPEG2 W32 H720\n", 63, 102, 240));
	EXPECT_EQ(0b0011, red_rows("YUV4MPEG2 W32 H576 XCOLORRANGE=FULL\n", 76, 85, 255));
}

TEST_HARNESS_MAIN
