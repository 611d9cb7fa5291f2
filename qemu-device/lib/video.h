/*
 * The format of a video source, and the timing with which it is sent
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_VIDEO_H
#define TFBVC_VIDEO_H

#include <stdbool.h>
#include <stdint.h>

#define VIDEO_MIN_SIDE  32
#define VIDEO_MAX_SIDE  2048
#define VIDEO_MAX_HZ    240

typedef enum VideoScan {
    VIDEO_PROGRESSIVE,
    VIDEO_TOP_FIELD_FIRST,
    VIDEO_BOTTOM_FIELD_FIRST,
} VideoScan;

typedef struct VideoFormat {
    uint32_t width;
    uint32_t height;
    /* The source sends @frames whole frames in @seconds. */
    uint32_t frames;
    uint32_t seconds;
    VideoScan scan;
} VideoFormat;

/* A frame begins where vsync and hsync begin together. */
typedef struct VideoTiming {
    uint32_t width;
    uint32_t height;
    uint32_t clock_hz;
    uint32_t line_dots;
    uint32_t hsync_dots;
    /* The dots from the start of hsync to a row's first pixel */
    uint32_t left_dots;
    /* If this number is odd, the signal is interlaced. */
    uint32_t field_half_lines;
    uint32_t vsync_half_lines;
    /* The half lines from the start of vsync to the line that has row 0 */
    uint32_t top_half_lines;
} VideoTiming;

/*
 * Reads a format such as "640x480@30", or "720x576i@50", whose rate is that of
 * the fields. Returns whether the text has that form.
 */
bool video_parse_mode(const char *text, VideoFormat *format);

/* Returns false, with a cause for the caller to free, for a bad @format. */
bool video_timing(const VideoFormat *format, VideoTiming *timing, char **why);

static inline bool video_is_interlaced(const VideoTiming *timing)
{
    return timing->field_half_lines % 2;
}

static inline uint32_t video_frame_lines(const VideoTiming *timing)
{
    return timing->field_half_lines / (video_is_interlaced(timing) ? 1 : 2);
}

static inline uint64_t video_frame_dots(const VideoTiming *timing)
{
    return (uint64_t)timing->line_dots * video_frame_lines(timing);
}

/* Returns the row that @line of a frame carries, or >= the height for none. */
static inline uint32_t video_row_of_line(const VideoTiming *timing,
                                         uint32_t line)
{
    uint32_t half_lines = 2 * line % timing->field_half_lines -
                          timing->top_half_lines;

    return video_is_interlaced(timing) ? half_lines : half_lines / 2;
}

#endif
