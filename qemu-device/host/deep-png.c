/*
 * Saving a picture's codes as a 16-bit PNG that names its colour space
 *
 * QEMU can be built without libpng, and only a recent libpng knows the chunk
 * cICP. So the file is put together here.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include <zlib.h>
#include "qemu/bswap.h"

#include "deep-png.h"
#include "light.h"

#define SAMPLE_BITS 16

static bool write_chunk(FILE *file, const char *type, const uint8_t *data,
                        size_t bytes)
{
    uint32_t length = cpu_to_be32(bytes);
    uint32_t crc = cpu_to_be32(crc32(crc32(0, (const uint8_t *)type, 4), data,
                                     bytes));

    return fwrite(&length, 4, 1, file) && fwrite(type, 4, 1, file) &&
           fwrite(data, 1, bytes, file) == bytes && fwrite(&crc, 4, 1, file);
}

static bool write_header(const TfbvcCodes *codes, FILE *file)
{
    enum { TRUECOLOUR = 2, H273_RGB = 0 };
    enum { H273_SRGB = 13, H273_PQ = 16, H273_HLG = 18 };
    const TfbvcReception *got = &codes->got;
    uint8_t header[13] = { [8] = SAMPLE_BITS, TRUECOLOUR };
    const uint8_t depths[] = { got->bits, got->bits, got->bits };
    const uint8_t space[] = {
        tfbvc_light_primaries(got),
        got->eotf == EOTF_PQ ? H273_PQ :
        got->eotf == EOTF_HLG ? H273_HLG : H273_SRGB,
        H273_RGB, !got->shown_limited,
    };

    stl_be_p(&header[0], codes->width);
    stl_be_p(&header[4], codes->height);
    return fputs("\x89PNG\r\n\x1a\n", file) >= 0 &&
           write_chunk(file, "IHDR", header, sizeof(header)) &&
           write_chunk(file, "cICP", space, sizeof(space)) &&
           write_chunk(file, "sBIT", depths, sizeof(depths));
}

/*
 * A code is the top bits of its sample. Limited range gains depth by zeros, and
 * full range by repeating its bits, so that white stays white in both.
 */
static uint16_t sample_of(const TfbvcReception *got, unsigned code)
{
    unsigned top = code << (SAMPLE_BITS - got->bits);

    return got->shown_limited ? top
                              : top | top >> got->bits | top >> 2 * got->bits;
}

static bool write_pixels(const TfbvcCodes *codes, FILE *file)
{
    enum { NO_FILTER = 0 };
    size_t bytes = (1 + sizeof(TfbvcCode) * codes->width) * codes->height;
    uLongf packed_bytes = compressBound(bytes);
    g_autofree uint8_t *rows = g_malloc(bytes);
    g_autofree uint8_t *packed = g_malloc(packed_bytes);
    const TfbvcCode *pixel = codes->pixels;
    uint8_t *to = rows;

    for (int y = 0; y < codes->height; y++) {
        *to++ = NO_FILTER;
        for (int x = 0; x < codes->width; x++, pixel++) {
            for (int c = 0; c < DEEP_COLOURS; c++, to += sizeof(uint16_t)) {
                stw_be_p(to, sample_of(&codes->got, pixel->of[c]));
            }
        }
    }
    /* The guest waits meanwhile, so speed counts for more than size. */
    if (compress2(packed, &packed_bytes, rows, bytes, Z_BEST_SPEED) != Z_OK) {
        errno = ENOMEM;
        return false;
    }
    return write_chunk(file, "IDAT", packed, packed_bytes);
}

bool tfbvc_deep_png_write(const TfbvcCodes *codes, FILE *file)
{
    return write_header(codes, file) && write_pixels(codes, file) &&
           write_chunk(file, "IEND", (const uint8_t *)"", 0);
}
