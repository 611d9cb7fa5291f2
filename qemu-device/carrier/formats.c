/*
 * The pixel formats of the deep path, and reading and writing a line of each
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "standard-headers/drm/drm_fourcc.h"

#include "../regs/tfbvc_limits.h"
#include "formats.h"
#include "memory.h"

#define MAX_PIXEL_BYTES 8

/* The arguments give each component's first bit, and then the lengths. */
#define RGB(name, step, r, g, b, a, rb_bits, g_bits, a_bits) \
    { DRM_FORMAT_##name, { { 0, r, rb_bits, step }, { 0, g, g_bits, step }, \
                           { 0, b, rb_bits, step }, { 0, a, a_bits, step } } }
#define HALF(name, r, b, a_bits) \
    { DRM_FORMAT_##name, { { 0, r, 16, 64 }, { 0, 16, 16, 64 }, \
                           { 0, b, 16, 64 }, { 0, 48, a_bits, 64 } }, \
      .is_half = true }
/* The one component of these formats is shown as grey. */
#define GREY(name, bits) RGB(name, bits, 0, 0, 0, 0, bits, bits, 0)
/* Cb and Cr alternate in the second plane, each at the top of its @word. */
#define TWO_PLANES(name, width, height, word, bits, cb) \
    { DRM_FORMAT_##name, { { 0, word - bits, bits, word }, \
                           { 1, (1 + cb) * word - bits, bits, 2 * word }, \
                           { 1, (2 - cb) * word - bits, bits, 2 * word } }, \
      width, height }
#define THREE_PLANES(name, width, height, cb, cr) \
    { DRM_FORMAT_##name, { { 0, 0, 8, 8 }, { cb, 0, 8, 8 }, { cr, 0, 8, 8 } }, \
      width, height }

static const TfbvcFormat formats[] = {
    RGB(XRGB8888, 32, 16, 8, 0, 24, 8, 8, 0),
    RGB(ARGB8888, 32, 16, 8, 0, 24, 8, 8, 8),
    RGB(XBGR8888, 32, 0, 8, 16, 24, 8, 8, 0),
    RGB(ABGR8888, 32, 0, 8, 16, 24, 8, 8, 8),
    RGB(RGBA8888, 32, 24, 16, 8, 0, 8, 8, 8),
    RGB(BGRA8888, 32, 8, 16, 24, 0, 8, 8, 8),
    RGB(RGB888, 24, 16, 8, 0, 0, 8, 8, 0),
    RGB(BGR888, 24, 0, 8, 16, 0, 8, 8, 0),
    RGB(RGB565, 16, 11, 5, 0, 0, 5, 6, 0),
    RGB(BGR565, 16, 0, 5, 11, 0, 5, 6, 0),
    RGB(XRGB1555, 16, 10, 5, 0, 15, 5, 5, 0),
    RGB(ARGB1555, 16, 10, 5, 0, 15, 5, 5, 1),
    RGB(XRGB2101010, 32, 20, 10, 0, 30, 10, 10, 0),
    RGB(ARGB2101010, 32, 20, 10, 0, 30, 10, 10, 2),
    RGB(XBGR2101010, 32, 0, 10, 20, 30, 10, 10, 0),
    RGB(ABGR2101010, 32, 0, 10, 20, 30, 10, 10, 2),
    RGB(XRGB16161616, 64, 32, 16, 0, 48, 16, 16, 0),
    RGB(ARGB16161616, 64, 32, 16, 0, 48, 16, 16, 16),
    RGB(XBGR16161616, 64, 0, 16, 32, 48, 16, 16, 0),
    RGB(ABGR16161616, 64, 0, 16, 32, 48, 16, 16, 16),
    HALF(XRGB16161616F, 32, 0, 0),
    HALF(ARGB16161616F, 32, 0, 16),
    HALF(XBGR16161616F, 0, 32, 0),
    HALF(ABGR16161616F, 0, 32, 16),
    GREY(R1, 1),
    GREY(R2, 2),
    GREY(R4, 4),
    GREY(R8, 8),
    { DRM_FORMAT_YUYV, { { 0, 0, 8, 16 }, { 0, 8, 8, 32 }, { 0, 24, 8, 32 } },
      2, 1 },
    TWO_PLANES(NV12, 2, 2, 8, 8, 0),
    TWO_PLANES(NV21, 2, 2, 8, 8, 1),
    TWO_PLANES(NV16, 2, 1, 8, 8, 0),
    TWO_PLANES(NV61, 2, 1, 8, 8, 1),
    TWO_PLANES(NV24, 1, 1, 8, 8, 0),
    TWO_PLANES(NV42, 1, 1, 8, 8, 1),
    TWO_PLANES(P010, 2, 2, 16, 10, 0),
    TWO_PLANES(P012, 2, 2, 16, 12, 0),
    TWO_PLANES(P016, 2, 2, 16, 16, 0),
    THREE_PLANES(YUV420, 2, 2, 1, 2),
    THREE_PLANES(YVU420, 2, 2, 2, 1),
    THREE_PLANES(YUV422, 2, 1, 1, 2),
    THREE_PLANES(YVU422, 2, 1, 2, 1),
    THREE_PLANES(YUV444, 1, 1, 1, 2),
    THREE_PLANES(YVU444, 1, 1, 2, 1),
};

const TfbvcFormat *tfbvc_format(uint32_t fourcc)
{
    for (int i = 0; i < ARRAY_SIZE(formats); i++) {
        if (formats[i].fourcc == fourcc) {
            return &formats[i];
        }
    }
    return NULL;
}

bool tfbvc_format_is_writable(const TfbvcFormat *format)
{
    return format && !format->chroma_width && !format->is_half &&
           format->fields[DEEP_RED].step_bits > 8;
}

/* A run of bytes from one line of a plane, kept for the fields that share it */
typedef struct Run {
    uint32_t address;
    size_t bytes;
    uint8_t data[TFBVC_LINE_MAX_PIXELS * MAX_PIXEL_BYTES +
                 DEEP_UNPACK_SLACK * 2];
} Run;

/* Reads the whole steps, or bytes, in which @count fields from the @xth lie. */
static void read_run(TfbvcState *s, Run *run, uint32_t line,
                     const TfbvcField *field, uint32_t x, size_t count)
{
    uint32_t first = x * field->step_bits / 8;
    size_t bytes = DIV_ROUND_UP((x + count) * field->step_bits, 8) - first;

    if (run->address != line + first || run->bytes != bytes) {
        run->address = line + first;
        run->bytes = bytes;
        tfbvc_memory_read(s, run->address, run->data, bytes);
        memset(run->data + bytes, 0, DEEP_UNPACK_SLACK * 2);
    }
}

static void unpack(const Run *run, const TfbvcField *field, bool is_half,
                   uint32_t x, float *levels, size_t count)
{
    unsigned bits = field->bits;

    if (field->step_bits >= 8) {
        deep_ops()->unpack(levels, count, run->data + field->first_bit / 32 * 4,
                           field->step_bits / 8, field->first_bit % 32, bits,
                           is_half);
        return;
    }
    /* Where pixels share a byte, the first has its top bits. */
    for (size_t i = 0, at = x * bits % 8; i < count; i++, at += bits) {
        levels[i] = extract8(run->data[at / 8], 8 - bits - at % 8, bits) /
                    (float)(BIT(bits) - 1);
    }
}

void tfbvc_buffer_read(TfbvcState *s, const TfbvcBuffer *buffer, uint32_t x,
                       uint32_t y, const DeepRow *row, size_t count)
{
    const TfbvcFormat *format = buffer->format;
    /* This is too large for the stack, and the BQL guards it. */
    static Run run;

    assert(count <= TFBVC_LINE_MAX_PIXELS);
    run.bytes = 0;
    for (int c = 0; c < DEEP_COMPONENTS && format->fields[c].bits; c++) {
        const TfbvcField *field = &format->fields[c];
        bool is_chroma = c && format->chroma_width;
        unsigned shift = is_chroma && format->chroma_width > 1;
        uint32_t line = is_chroma ? y / format->chroma_height : y;
        size_t fields = ((x + count - 1) >> shift) - (x >> shift) + 1;
        float *levels = row->levels[c];

        read_run(s, &run, buffer->address[field->plane] +
                          line * buffer->pitch[field->plane],
                 field, x >> shift, fields);
        unpack(&run, field, format->is_half, x >> shift, levels, fields);
        for (size_t i = count; shift && i--;) {
            levels[i] = levels[(x % 2 + i) / 2];
        }
    }
}

void tfbvc_buffer_write(TfbvcState *s, const TfbvcBuffer *buffer, uint32_t y,
                        const DeepRow *row, size_t count)
{
    const TfbvcField *fields = buffer->format->fields;
    unsigned bytes = fields[DEEP_RED].step_bits / 8;
    /* The low words of all the pixels come first, and then their high words. */
    g_autofree uint32_t *words = g_new0(uint32_t, 2 * count);
    g_autofree uint8_t *data = g_malloc(count * bytes + MAX_PIXEL_BYTES);
    uint64_t padding = UINT64_MAX;

    /* A capture can have no width, and @words is then NULL. */
    if (!count) {
        return;
    }
    for (int c = 0; c < DEEP_COLOURS; c++) {
        deep_ops()->pack(words + fields[c].first_bit / 32 * count,
                         row->levels[c], count, fields[c].first_bit % 32,
                         fields[c].bits);
        padding &= ~MAKE_64BIT_MASK(fields[c].first_bit, fields[c].bits);
    }
    for (size_t i = 0; i < count; i++) {
        stq_le_p(data + i * bytes,
                 words[i] | (uint64_t)words[count + i] << 32 | padding);
    }
    tfbvc_memory_write(s, buffer->address[0] + y * buffer->pitch[0], data,
                       count * bytes);
}
