/*
 * The light that a monitor gives for the codes that it receives
 *
 * Light is worked out as amounts of BT.709's primaries, in nits. A colour
 * outside their gamut has a negative amount.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include <math.h>

#include "../lib/curves.h"
#include "light.h"

/* ITU-R BT.2408 puts the white of graphics here, in an HDR picture. */
#define WHITE_NITS      203.0f
/* ITU-R BT.2100's reference display for HLG has this peak and this gamma. */
#define HLG_PEAK_NITS   1000.0f
#define HLG_GAMMA       1.2f

typedef struct Gamut {
    const char *colorimetry;
    uint8_t h273_primaries;
    DeepNode to_bt709[DEEP_COLOURS];
} Gamut;

/* The first gamut stands for every colorimetry that is not listed. */
static const Gamut gamuts[] = {
    { "Default", 1, { { { 1, 0, 0 } }, { { 0, 1, 0 } }, { { 0, 0, 1 } } } },
    { "BT2020_RGB", 9, { { { 1.660491, -0.587641, -0.072850 } },
                         { { -0.124551, 1.132900, -0.008349 } },
                         { { -0.018151, -0.100579, 1.118730 } } } },
    { "DCI-P3_RGB_D65", 12, { { { 1.224940, -0.224940, 0 } },
                              { { -0.042057, 1.042057, 0 } },
                              { { -0.019638, -0.078636, 1.098274 } } } },
    /* H.273 has no number for opRGB, and 2 means "unspecified". */
    { "opRGB", 2, { { { 1.398356, -0.398356, 0 } }, { { 0, 1, 0 } },
                    { { 0, -0.042929, 1.042929 } } } },
};

static const Gamut *gamut_of(const TfbvcReception *got)
{
    for (int i = 0; i < ARRAY_SIZE(gamuts); i++) {
        if (g_str_equal(got->colorimetry, gamuts[i].colorimetry)) {
            return &gamuts[i];
        }
    }
    return &gamuts[0];
}

uint8_t tfbvc_light_primaries(const TfbvcReception *got)
{
    return gamut_of(got)->h273_primaries;
}

/* This is BT.2100's inverse OETF, which gives the scene's light from 0 to 1. */
static float hlg_to_scene(float level)
{
    const float a = 0.17883277f, b = 0.28466892f, c = 0.55991073f;

    return level <= 0.5f ? level * level / 3 : (expf((level - c) / a) + b) / 12;
}

/* Returns each code's light, for HLG before the display's gamma. */
static float *new_table(const TfbvcReception *got)
{
    size_t count = BIT(got->bits);
    float *table = g_new(float, count);
    bool is_pq = got->eotf == EOTF_PQ, is_hlg = got->eotf == EOTF_HLG;

    for (size_t code = 0; code < count; code++) {
        float level = tfbvc_decode(got, code);

        table[code] = is_hlg ? hlg_to_scene(level) : level;
    }
    if (!is_hlg) {
        deep_ops()->curve(table, count,
                          curve_named(is_pq ? TFBVC_CURVE_PQ_TO_LINEAR
                                            : TFBVC_CURVE_SRGB_TO_LINEAR));
    }
    return table;
}

/* Returns the nits for which 1 stands in the table. */
static float unit_nits(const TfbvcReception *got)
{
    float nits = got->eotf == EOTF_PQ ? CURVE_PQ_UNIT_NITS :
                 got->eotf == EOTF_HLG ? HLG_PEAK_NITS : WHITE_NITS;

    return nits * got->backlight / UINT8_MAX;
}

static float luminance(const DeepRow *row, int x)
{
    return 0.212639f * row->levels[DEEP_RED][x] +
           0.715169f * row->levels[DEEP_GREEN][x] +
           0.072192f * row->levels[DEEP_BLUE][x];
}

static void scale(const DeepRow *row, int x, float by)
{
    for (int c = 0; c < DEEP_COLOURS; c++) {
        row->levels[c][x] *= by;
    }
}

/* Fills @row with the light of @count pixels, in units of unit_nits(). */
static void emit(const TfbvcReception *got, const float *table,
                 const TfbvcCode *pixels, int count, const DeepRow *row)
{
    for (int c = 0; c < DEEP_COLOURS; c++) {
        for (int x = 0; x < count; x++) {
            row->levels[c][x] = table[pixels[x].of[c]];
        }
    }
    deep_ops()->matrix(row, count, gamut_of(got)->to_bt709);
    for (int x = 0; got->eotf == EOTF_HLG && x < count; x++) {
        scale(row, x, powf(MAX(luminance(row, x), 0), HLG_GAMMA - 1));
    }
}

double tfbvc_light_nits(const TfbvcCodes *codes, int x, int y)
{
    g_autofree float *table = new_table(&codes->got);
    float levels[DEEP_COLOURS];
    DeepRow row = deep_row(levels, 1, DEEP_COLOURS);

    emit(&codes->got, table, &codes->pixels[y * codes->width + x], 1, &row);
    return luminance(&row, 0) * unit_nits(&codes->got);
}

void tfbvc_light_to_srgb(const TfbvcCodes *codes, uint32_t *pixels)
{
    int width = codes->width;
    g_autofree float *table = new_table(&codes->got);
    g_autofree float *levels = g_new(float, DEEP_COLOURS * width);
    DeepRow row = deep_row(levels, width, DEEP_COLOURS);
    float whites = unit_nits(&codes->got) / WHITE_NITS;

    for (int y = 0; y < codes->height; y++, pixels += width) {
        emit(&codes->got, table, &codes->pixels[y * width], width, &row);
        /* Scaling all three components alike keeps a bright colour's hue. */
        for (int x = 0; x < width; x++) {
            float largest = MAX(MAX(row.levels[DEEP_RED][x],
                                    row.levels[DEEP_GREEN][x]),
                                row.levels[DEEP_BLUE][x]);

            scale(&row, x, largest * whites > 1 ? 1 / largest : whites);
        }
        memset(pixels, 0, width * sizeof(*pixels));
        for (int c = 0; c < DEEP_COLOURS; c++) {
            deep_ops()->curve(row.levels[c], width,
                              curve_named(TFBVC_CURVE_LINEAR_TO_SRGB));
            deep_ops()->pack(pixels, row.levels[c], width, 8 * (DEEP_BLUE - c),
                             8);
        }
    }
}
