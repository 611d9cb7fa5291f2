/*
 * YUV4MPEG2 clips: a line of text, and then uncompressed frames
 *
 * The header's words each begin with a letter that says what they are, as in
 * "YUV4MPEG2 W720 H576 F25:1 It C420jpeg". A frame has the planes Y, U and V.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <glib.h>
#include <string.h>

#include "../regs/tfbvc_carrier_regs.h"
#include "pixels.h"
#include "y4m.h"

#define MAGIC           "YUV4MPEG2 "
#define MAX_SD_HEIGHT   576

static const struct {
    const char *name;
    unsigned x_shift, y_shift;
} samplings[] = {
    { "420", 1, 1 }, { "420jpeg", 1, 1 }, { "420mpeg2", 1, 1 },
    { "420paldv", 1, 1 }, { "411", 2, 0 }, { "422", 1, 0 }, { "444", 0, 0 },
    { "mono", 0, 0 },
};

static bool parse_number(const char *text, uint32_t *number)
{
    guint64 value = 0;
    bool valid = g_ascii_string_to_unsigned(text, 10, 0, INT32_MAX, &value,
                                            NULL);

    *number = value;
    return valid;
}

static bool parse_rate(const char *text, VideoFormat *format)
{
    g_auto(GStrv) parts = g_strsplit(text, ":", 2);

    return parts[0] && parts[1] && parse_number(parts[0], &format->frames) &&
           parse_number(parts[1], &format->seconds);
}

static bool parse_scan(const char *text, VideoFormat *format)
{
    format->scan = *text == 't' ? VIDEO_TOP_FIELD_FIRST :
                   *text == 'b' ? VIDEO_BOTTOM_FIELD_FIRST : VIDEO_PROGRESSIVE;
    return strlen(text) == 1 && strchr("ptb?", *text);
}

static bool parse_sampling(const char *text, Y4m *clip)
{
    for (size_t i = 0; i < G_N_ELEMENTS(samplings); i++) {
        if (g_str_equal(text, samplings[i].name)) {
            clip->chroma_x_shift = samplings[i].x_shift;
            clip->chroma_y_shift = samplings[i].y_shift;
            clip->grey = g_str_equal(text, "mono");
            return true;
        }
    }
    return false;
}

/* Returns what is wrong with @word, or NULL. Unknown words are for others. */
static const char *parse_word(const char *word, Y4m *clip)
{
    VideoFormat *format = &clip->format;

    switch (*word) {
    case 'W':
        return parse_number(word + 1, &format->width) ? NULL : "is no width";
    case 'H':
        return parse_number(word + 1, &format->height) ? NULL : "is no height";
    case 'F':
        return parse_rate(word + 1, format) ? NULL : "is no frame rate";
    case 'I':
        return parse_scan(word + 1, format) ? NULL :
               "is neither progressive nor of one field order";
    case 'C':
        return parse_sampling(word + 1, clip) ? NULL :
               "is not 8-bit YUV or grey; ffmpeg's -pix_fmt yuv420p is";
    default:
        clip->full_range |= g_str_equal(word, "XCOLORRANGE=FULL");
        return NULL;
    }
}

bool y4m_parse_header(const char *data, size_t bytes, Y4m *clip, char **why)
{
    const char *end = memchr(data, '\n', MIN(bytes, Y4M_MAX_HEADER_BYTES));
    g_autofree char *line = NULL;
    g_auto(GStrv) words = NULL;

    if (bytes < strlen(MAGIC) || memcmp(data, MAGIC, strlen(MAGIC))) {
        *why = g_strdup("it is not a Y4M file, which ffmpeg -i FILE clip.y4m "
                        "makes");
        return false;
    }
    if (!end) {
        *why = g_strdup("its header has no end");
        return false;
    }

    *clip = (Y4m) {
        .header_bytes = end + 1 - data,
        .chroma_x_shift = 1,
        .chroma_y_shift = 1,
    };
    line = g_strndup(data, end - data);
    words = g_strsplit(line, " ", 0);
    for (char **word = words + 1; *word; word++) {
        const char *fault = parse_word(*word, clip);

        if (fault) {
            g_autofree char *shown = g_strescape(*word, NULL);

            *why = g_strdup_printf("'%s' in its header %s", shown, fault);
            return false;
        }
    }
    return true;
}

static uint32_t chroma_width(const Y4m *clip)
{
    return ((clip->format.width - 1) >> clip->chroma_x_shift) + 1;
}

static uint32_t chroma_height(const Y4m *clip)
{
    return ((clip->format.height - 1) >> clip->chroma_y_shift) + 1;
}

static size_t chroma_bytes(const Y4m *clip)
{
    return clip->grey ? 0 : chroma_width(clip) * chroma_height(clip);
}

size_t y4m_frame_bytes(const Y4m *clip)
{
    return Y4M_MARK_BYTES + clip->format.width * clip->format.height +
           2 * chroma_bytes(clip);
}

/* In interlaced 4:2:0, a row of chroma serves two rows of the same field. */
static uint32_t chroma_row(const Y4m *clip, uint32_t y)
{
    if (clip->chroma_y_shift && clip->format.scan != VIDEO_PROGRESSIVE) {
        return MIN(y / 4 * 2 + y % 2, chroma_height(clip) - 1);
    }
    return y >> clip->chroma_y_shift;
}

void y4m_draw_row(const Y4m *clip, const uint8_t *frame, uint32_t y,
                  uint32_t *pixels)
{
    const VideoFormat *format = &clip->format;
    const uint8_t *luma = frame + Y4M_MARK_BYTES;
    const uint8_t *u = luma + format->width * format->height;
    /* A clip does not name its matrix, and players choose by its size too. */
    YuvMatrix matrix = yuv_matrix(format->height > MAX_SD_HEIGHT ?
                                  TFBVC_ENCODING_BT709 : TFBVC_ENCODING_BT601,
                                  clip->full_range);

    luma += y * format->width;
    if (clip->grey) {
        for (uint32_t x = 0; x < format->width; x++) {
            pixels[x] = pixel_from_yuv(&matrix, luma[x], 128, 128);
        }
        return;
    }

    u += chroma_row(clip, y) * chroma_width(clip);
    for (uint32_t x = 0, plane = chroma_bytes(clip); x < format->width; x++) {
        const uint8_t *chroma = u + (x >> clip->chroma_x_shift);

        pixels[x] = pixel_from_yuv(&matrix, luma[x], chroma[0], chroma[plane]);
    }
}
