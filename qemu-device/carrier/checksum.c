/*
 * A picture's CRC, which can be worked out a few rows at a time
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../lib/pixels.h"
#include "carrier.h"

/* The tap comes before the fitter, and sees only the corner that it takes. */
static uint32_t seen_width(const TfbvcPicture *picture)
{
    return tfbvc_fitter_width(&picture->fitter, &picture->canvas);
}

static uint32_t seen_height(const TfbvcPicture *picture)
{
    return tfbvc_fitter_height(&picture->fitter, &picture->canvas);
}

/* Adds up to @most rows to the first pass. */
static void add_pixels(TfbvcPicture *picture, uint32_t most)
{
    const Canvas *canvas = &picture->canvas;
    TfbvcChecksum *sum = &picture->checksum;
    uint32_t width = seen_width(picture);
    uint32_t rows = MIN(most, seen_height(picture) - sum->rows);
    /* Whole rows have no gap between them, and go faster together. */
    uint32_t step = width == canvas->width ? rows : 1;

    for (; rows; rows -= step, sum->rows += step) {
        sum->crc = pixel_ops()->crc32(
            sum->crc, canvas->pixels + sum->rows * canvas->width, width * step);
        sum->deep_crc = sum->crc;
    }
}

/* Adds up to @most rows to the second pass. */
static void add_low_bytes(TfbvcPicture *picture, uint32_t most)
{
    const Canvas *canvas = &picture->canvas;
    TfbvcChecksum *sum = &picture->checksum;
    uint32_t width = seen_width(picture);
    uint32_t rows = MIN(most, seen_height(picture) - sum->deep_rows);
    g_autofree uint32_t *codes = g_new(uint32_t, width);
    g_autofree uint32_t *low = g_new(uint32_t, width);

    for (; rows; rows--) {
        uint32_t y = sum->deep_rows++;
        DeepRow row = tfbvc_deep_row(&picture->deep, canvas, y, NULL);

        memset(low, 0, width * sizeof(*low));
        for (int c = 0; c < DEEP_COLOURS; c++) {
            memset(codes, 0, width * sizeof(*codes));
            deep_ops()->pack(codes, row.levels[c], width, 0, 16);
            for (uint32_t x = 0; x < width; x++) {
                low[x] = low[x] << 8 | (codes[x] & 0xff);
            }
        }
        if (memcmp(low, canvas->pixels + y * canvas->width,
                   width * sizeof(*low))) {
            sum->has_extra_bits = true;
        }
        sum->deep_crc = pixel_ops()->crc32(sum->deep_crc, low, width);
    }
}

void tfbvc_checksum_note_rows(TfbvcPicture *picture, uint32_t first,
                              uint32_t count, bool is_wanted)
{
    TfbvcChecksum *sum = &picture->checksum;

    /* A guest can move the beam back, so that a row is drawn a second time. */
    if (first < sum->rows) {
        *sum = (TfbvcChecksum) {};
    } else if (first == sum->rows && is_wanted) {
        add_pixels(picture, count);
    }
}

bool tfbvc_checksum_add_rows(TfbvcPicture *picture, uint32_t most)
{
    const TfbvcChecksum *sum = &picture->checksum;
    bool is_deep = picture->deep.has_levels && picture->deep.has_deep_source;

    if (sum->rows < seen_height(picture)) {
        add_pixels(picture, most);
    } else if (is_deep) {
        add_low_bytes(picture, most);
    }
    return (is_deep ? sum->deep_rows : sum->rows) < seen_height(picture);
}

uint32_t tfbvc_checksum_finish(TfbvcPicture *picture)
{
    const TfbvcChecksum *sum = &picture->checksum;

    while (tfbvc_checksum_add_rows(picture, UINT32_MAX)) {
        continue;
    }
    return sum->has_extra_bits ? sum->deep_crc : sum->crc;
}
