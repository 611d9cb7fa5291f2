/*
 * A picture's CRC, which can be worked out a few rows at a time
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../lib/pixels.h"
#include "carrier.h"

static void add_pixels(TfbvcPicture *picture, uint32_t y, uint32_t width,
                       uint32_t rows)
{
    const Canvas *canvas = &picture->canvas;
    TfbvcChecksum *sum = &picture->checksum;

    sum->crc = pixel_ops()->crc32(sum->crc, canvas->pixels + y * canvas->width,
                                  width * rows);
    sum->deep_crc = sum->crc;
}

static void add_low_bytes(TfbvcPicture *picture, uint32_t y, uint32_t width)
{
    const Canvas *canvas = &picture->canvas;
    TfbvcChecksum *sum = &picture->checksum;
    DeepRow row = tfbvc_deep_row(&picture->deep, canvas, y, NULL);
    g_autofree uint32_t *codes = g_new(uint32_t, width);
    g_autofree uint32_t *low = g_new0(uint32_t, width);

    for (int c = 0; c < DEEP_COLOURS; c++) {
        memset(codes, 0, width * sizeof(*codes));
        deep_ops()->pack(codes, row.levels[c], width, 0, 16);
        for (uint32_t x = 0; x < width; x++) {
            low[x] = low[x] << 8 | (codes[x] & 0xff);
        }
    }
    if (memcmp(low, canvas->pixels + y * canvas->width, width * sizeof(*low))) {
        sum->has_extra_bits = true;
    }
    sum->deep_crc = pixel_ops()->crc32(sum->deep_crc, low, width);
}

/* The tap comes before the fitter, and sees only the corner that it takes. */
bool tfbvc_checksum_add_rows(TfbvcPicture *picture, uint32_t most)
{
    uint32_t width = tfbvc_fitter_width(&picture->fitter, &picture->canvas);
    uint32_t height = tfbvc_fitter_height(&picture->fitter, &picture->canvas);
    bool is_deep = picture->deep.has_levels && picture->deep.has_deep_source;
    uint32_t all_rows = is_deep ? 2 * height : height;
    TfbvcChecksum *sum = &picture->checksum;

    while (most && sum->rows < all_rows) {
        uint32_t rows = 1;

        if (sum->rows >= height) {
            add_low_bytes(picture, sum->rows - height, width);
        } else {
            /* Whole rows have no gap between them, and go faster together. */
            if (width == picture->canvas.width) {
                rows = MIN(most, height - sum->rows);
            }
            add_pixels(picture, sum->rows, width, rows);
        }
        sum->rows += rows;
        most -= rows;
    }
    return sum->rows < all_rows;
}

uint32_t tfbvc_checksum_finish(TfbvcPicture *picture)
{
    const TfbvcChecksum *sum = &picture->checksum;

    tfbvc_checksum_add_rows(picture, UINT32_MAX);
    return sum->has_extra_bits ? sum->deep_crc : sum->crc;
}
