/*
 * The format of a video source, and the timing with which it is sent
 *
 * A clip says nothing of blanking. Every source gets the proportions of ITU-R
 * BT.601's 625-line system along a line, and its height's usual number of
 * lines. So a picture lies where a television's would, whatever its size.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <glib.h>

#include "video.h"

#define BT601_WIDTH         720
#define BT601_RIGHT_DOTS    12
#define BT601_HSYNC_DOTS    64
#define BT601_LEFT_DOTS     132

#define PAL_HEIGHT          576
#define NTSC_HEIGHT         480
#define FRONT_PORCH_LINES   5

static uint32_t number_of(const GMatchInfo *match, int group)
{
    g_autofree char *digits = g_match_info_fetch(match, group);

    return digits ? g_ascii_strtoull(digits, NULL, 10) : 0;
}

bool video_parse_mode(const char *text, VideoFormat *format)
{
    g_autoptr(GRegex) form = g_regex_new(
        "^\\s*(\\d{1,6})x(\\d{1,6})(?:(i)|p)?@(\\d{1,4})(?:\\.(\\d{1,3}))?\\s*$",
        G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *interlace = NULL;
    g_autofree char *fraction = NULL;

    if (!g_regex_match(form, text, 0, &match)) {
        return false;
    }
    *format = (VideoFormat) {
        number_of(match, 1), number_of(match, 2), number_of(match, 4), 1,
    };

    fraction = g_match_info_fetch(match, 5);
    for (const char *digit = fraction; digit && *digit; digit++) {
        format->frames = 10 * format->frames + g_ascii_digit_value(*digit);
        format->seconds *= 10;
    }

    interlace = g_match_info_fetch(match, 3);
    if (*interlace) {
        format->seconds *= 2;
        /* Of the broadcast systems, only NTSC sends its bottom field first. */
        format->scan = format->height == NTSC_HEIGHT ?
                       VIDEO_BOTTOM_FIELD_FIRST : VIDEO_TOP_FIELD_FIRST;
    }
    return true;
}

static char *refusal(const VideoFormat *format)
{
    if (MIN(format->width, format->height) < VIDEO_MIN_SIDE ||
        MAX(format->width, format->height) > VIDEO_MAX_SIDE) {
        return g_strdup_printf("it is %ux%u, and each side must be from %d to "
                               "%d", format->width, format->height,
                               VIDEO_MIN_SIDE, VIDEO_MAX_SIDE);
    }
    if (!format->seconds || format->frames < format->seconds ||
        format->frames > (uint64_t)VIDEO_MAX_HZ * format->seconds) {
        return g_strdup_printf("its rate must be from 1 to %d frames a second",
                               VIDEO_MAX_HZ);
    }
    if (format->scan != VIDEO_PROGRESSIVE && format->height % 2) {
        return g_strdup("it is interlaced, so its height must be even");
    }
    return NULL;
}

/* These make 625 lines of 576 rows, 750 of 720, 525 of 480 and 1125 of 1080. */
static uint32_t blank_lines(const VideoFormat *format)
{
    if (format->height == 720 && format->scan == VIDEO_PROGRESSIVE) {
        return 30;
    }
    return format->height == PAL_HEIGHT ? 49 : 45;
}

/* The result is even, since interlace divides a line and its pulse in two. */
static uint32_t in_proportion(const VideoFormat *format, uint32_t bt601_dots)
{
    return (format->width * bt601_dots + BT601_WIDTH) / (2 * BT601_WIDTH) * 2;
}

bool video_timing(const VideoFormat *format, VideoTiming *timing, char **why)
{
    uint32_t lines = format->height + blank_lines(format);
    uint32_t top = blank_lines(format) - FRONT_PORCH_LINES;
    uint32_t left = in_proportion(format, BT601_LEFT_DOTS);
    uint32_t right = in_proportion(format, BT601_RIGHT_DOTS) ?: 2;

    *why = refusal(format);
    if (*why) {
        return false;
    }

    *timing = (VideoTiming) {
        .width = format->width,
        .height = format->height,
        .line_dots = left + format->width + format->width % 2 + right,
        .hsync_dots = in_proportion(format, BT601_HSYNC_DOTS),
        .left_dots = left,
        .field_half_lines = 2 * lines,
        .vsync_half_lines = 6,
        .top_half_lines = 2 * top,
    };
    if (format->scan != VIDEO_PROGRESSIVE) {
        /* The lines of the first field begin at even numbers of half lines. */
        timing->field_half_lines = lines;
        timing->top_half_lines =
            top - (format->scan == VIDEO_BOTTOM_FIELD_FIRST);
        timing->vsync_half_lines -= format->height == PAL_HEIGHT;
    }
    timing->clock_hz = (video_frame_dots(timing) * format->frames +
                        format->seconds / 2) / format->seconds;
    return true;
}
