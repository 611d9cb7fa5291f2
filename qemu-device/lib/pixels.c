/*
 * The pixel operations in portable C. Their results define the right ones.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <zlib.h>

#include "../regs/tfbvc_carrier_regs.h"
#include "pixels.h"

#define CRC_CHUNK_PIXELS 1024

static void from_rgb16(uint32_t *pixels, const uint8_t *data, size_t count,
                       unsigned green_bits, bool big_endian)
{
    for (size_t i = 0; i < count; i++, data += 2) {
        uint32_t pixel = data[!big_endian] << 8 | data[big_endian];

        pixels[i] = board_rgb(pixel >> (5 + green_bits) << 3,
                              pixel >> 5 << (8 - green_bits), pixel << 3);
    }
}

void pixels_from_indices(uint32_t *pixels, const uint8_t *data, size_t count,
                         const uint32_t table[256])
{
    for (size_t i = 0; i < count; i++) {
        pixels[i] = table[data[i]];
    }
}

const double yuv_luma_weights[][2] = {
    [TFBVC_ENCODING_BT601] = { 0.299, 0.114 },
    [TFBVC_ENCODING_BT709] = { 0.2126, 0.0722 },
    [TFBVC_ENCODING_BT2020] = { 0.2627, 0.0593 },
};

/* YUV is converted here, and not by pixman, because that knows only BT.601. */
YuvMatrix yuv_matrix(unsigned encoding, bool full_range)
{
    const double *weights = yuv_luma_weights[encoding];
    double red = weights[0], blue = weights[1], green = 1 - red - blue;
    double chroma = 2 * 65536 * (full_range ? 1 : 255.0 / 224);

    return (YuvMatrix) {
        .black = full_range ? 0 : 16,
        .luma = 65536 * (full_range ? 1 : 255.0 / 219),
        .red_v = chroma * (1 - red),
        .green_u = chroma * (1 - blue) * blue / green,
        .green_v = chroma * (1 - red) * red / green,
        .blue_u = chroma * (1 - blue),
    };
}

static void from_nv12(uint32_t *pixels, const uint8_t *luma,
                      const uint8_t *chroma, size_t count, const YuvMatrix *m)
{
    for (size_t i = 0; i < count; i++) {
        pixels[i] = pixel_from_yuv(m, luma[i], chroma[i & ~1], chroma[i | 1]);
    }
}

static void from_yuyv(uint32_t *pixels, const uint8_t *data, size_t count,
                      const YuvMatrix *m)
{
    for (size_t i = 0; i < count; i++) {
        const uint8_t *pair = data + i / 2 * 4;

        pixels[i] = pixel_from_yuv(m, data[2 * i], pair[1], pair[3]);
    }
}

static void apply_tables(uint32_t *pixels, size_t count,
                         const uint32_t table[256])
{
    for (size_t i = 0; i < count; i++) {
        pixels[i] = (table[pixels[i] >> 16 & 0xff] & 0xff0000) |
                    (table[pixels[i] >> 8 & 0xff] & 0x00ff00) |
                    (table[pixels[i] & 0xff] & 0x0000ff);
    }
}

static void to_bytes(uint8_t *data, const uint32_t *pixels, size_t count,
                     uint8_t top_byte)
{
    for (size_t i = 0; i < count; i++, data += 4) {
        uint32_t pixel = pixels[i];

        data[0] = pixel;
        data[1] = pixel >> 8;
        data[2] = pixel >> 16;
        data[3] = top_byte;
    }
}

static uint32_t checksum(uint32_t crc, const uint32_t *pixels, size_t count)
{
    uint8_t data[4 * CRC_CHUNK_PIXELS];

    for (size_t part; count; pixels += part, count -= part) {
        part = board_min(count, CRC_CHUNK_PIXELS);
        to_bytes(data, pixels, part, 0);
        crc = crc32(crc, data, 4 * part);
    }
    return crc;
}

const PixelOps pixels_portable = {
    .from_rgb16 = from_rgb16,
    .from_nv12 = from_nv12,
    .from_yuyv = from_yuyv,
    .apply_tables = apply_tables,
    .to_bytes = to_bytes,
    .crc32 = checksum,
};
