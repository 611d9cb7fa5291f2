/*
 * A mixer layer's pixels, from the guest's memory into an image for pixman
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "standard-headers/drm/drm_fourcc.h"

#include "../lib/pixels.h"
#include "carrier.h"

static const pixman_format_code_t rgb_formats[] = {
    [TFBVC_FORMAT_XRGB8888] = PIXMAN_x8r8g8b8,
    [TFBVC_FORMAT_ARGB8888] = PIXMAN_a8r8g8b8,
    [TFBVC_FORMAT_XBGR8888] = PIXMAN_x8b8g8r8,
    [TFBVC_FORMAT_ABGR8888] = PIXMAN_a8b8g8r8,
    [TFBVC_FORMAT_RGB565] = PIXMAN_r5g6b5,
    [TFBVC_FORMAT_XRGB1555] = PIXMAN_x1r5g5b5,
    [TFBVC_FORMAT_ARGB1555] = PIXMAN_a1r5g5b5,
};

static const uint32_t fourccs[] = {
    [TFBVC_FORMAT_XRGB8888] = DRM_FORMAT_XRGB8888,
    [TFBVC_FORMAT_ARGB8888] = DRM_FORMAT_ARGB8888,
    [TFBVC_FORMAT_XBGR8888] = DRM_FORMAT_XBGR8888,
    [TFBVC_FORMAT_ABGR8888] = DRM_FORMAT_ABGR8888,
    [TFBVC_FORMAT_RGB565] = DRM_FORMAT_RGB565,
    [TFBVC_FORMAT_XRGB1555] = DRM_FORMAT_XRGB1555,
    [TFBVC_FORMAT_ARGB1555] = DRM_FORMAT_ARGB1555,
    [TFBVC_FORMAT_YUYV] = DRM_FORMAT_YUYV,
    [TFBVC_FORMAT_NV12] = DRM_FORMAT_NV12,
    [TFBVC_FORMAT_GREY8] = DRM_FORMAT_R8,
    [TFBVC_FORMAT_EXTENDED] = DRM_FORMAT_INVALID,
};

const TfbvcFormat *tfbvc_layer_format(const TfbvcLayer *layer)
{
    uint32_t control = LAYER_REG(layer, CONTROL);

    if (FIELD_GET(TFBVC_LAYER_FORMAT, control) == TFBVC_FORMAT_OFF ||
        FIELD_GET(TFBVC_LAYER_BLEND, control) > TFBVC_BLEND_NONE ||
        FIELD_GET(TFBVC_LAYER_ENCODING, control) > TFBVC_ENCODING_BT2020) {
        return NULL;
    }
    return tfbvc_format(tfbvc_layer_is_extended(layer) ?
                        LAYER_REG(layer, FOURCC) :
                        fourccs[FIELD_GET(TFBVC_LAYER_FORMAT, control)]);
}

float tfbvc_layer_opacity(const TfbvcLayer *layer)
{
    if (tfbvc_layer_is_extended(layer) ||
        LAYER_REG(layer, CONTROL) & TFBVC_LAYER_FINE_ALPHA) {
        return FIELD_GET(TFBVC_LAYER_DEEP_ALPHA, LAYER_REG(layer, EXTRAS)) /
               (float)UINT16_MAX;
    }
    return FIELD_GET(TFBVC_LAYER_ALPHA, LAYER_REG(layer, CONTROL)) /
           (float)UINT8_MAX;
}

static pixman_image_t *new_image(pixman_format_code_t format,
                                 pixman_box32_t box)
{
    pixman_image_t *image = pixman_image_create_bits_no_clear(
        format, box.x2 - box.x1, box.y2 - box.y1, NULL, 0);

    assert(image);
    return image;
}

static void *image_row(pixman_image_t *image, int y)
{
    return (uint8_t *)pixman_image_get_data(image) +
           y * pixman_image_get_stride(image);
}

static pixman_image_t *fetch_rgb(TfbvcState *s, const TfbvcLayer *layer,
                                 pixman_format_code_t format,
                                 pixman_box32_t box)
{
    pixman_image_t *image = new_image(format, box);
    uint32_t bytes = PIXMAN_FORMAT_BPP(format) / 8;
    int width = box.x2 - box.x1;

    for (int y = box.y1; y < box.y2; y++) {
        void *row = image_row(image, y - box.y1);

        tfbvc_memory_read(s, LAYER_REG(layer, ADDRESS) +
                             y * LAYER_REG(layer, PITCH) + box.x1 * bytes,
                          row, width * bytes);
        for (int x = 0; HOST_BIG_ENDIAN && x < width; x++) {
            stn_he_p(row + x * bytes, bytes, ldn_le_p(row + x * bytes, bytes));
        }
    }
    return image;
}

/* pixman makes the grey by painting white with the bytes as an alpha mask. */
static pixman_image_t *fetch_grey(TfbvcState *s, const TfbvcLayer *layer,
                                  pixman_box32_t box)
{
    pixman_image_t *white = pixman_image_create_solid_fill(&(pixman_color_t) {
        UINT16_MAX, UINT16_MAX, UINT16_MAX, UINT16_MAX });
    pixman_image_t *levels = fetch_rgb(s, layer, PIXMAN_a8, box);
    pixman_image_t *image = new_image(PIXMAN_x8r8g8b8, box);

    pixman_image_composite32(PIXMAN_OP_SRC, white, levels, image, 0, 0, 0, 0,
                             0, 0, box.x2 - box.x1, box.y2 - box.y1);
    pixman_image_unref(levels);
    pixman_image_unref(white);
    return image;
}

/* Each pair of pixels shares its chroma, and in NV12 each pair of rows too. */
static pixman_image_t *fetch_yuv(TfbvcState *s, const TfbvcLayer *layer,
                                 bool nv12, pixman_box32_t box)
{
    pixman_image_t *image = new_image(PIXMAN_x8r8g8b8, box);
    uint32_t control = LAYER_REG(layer, CONTROL);
    YuvMatrix matrix = yuv_matrix(FIELD_GET(TFBVC_LAYER_ENCODING, control),
                                  control & TFBVC_LAYER_FULL_RANGE);
    int width = box.x2 - box.x1;
    int left = ROUND_DOWN(box.x1, 2), span = ROUND_UP(box.x2, 2) - left;
    g_autofree uint8_t *data = g_malloc0(2 * span);
    /* If the box cuts a pair in two, whole pairs are converted into this. */
    g_autofree uint32_t *spare = span > width ? g_new(uint32_t, span) : NULL;

    for (int y = box.y1; y < box.y2; y++) {
        uint32_t line = LAYER_REG(layer, ADDRESS) + y * LAYER_REG(layer, PITCH);
        uint32_t *row = image_row(image, y - box.y1);
        uint32_t *pairs = spare ?: row;

        if (nv12) {
            /* An odd width has no luma for the last pair's second pixel. */
            tfbvc_memory_read(s, line + left, data, box.x2 - left);
            tfbvc_memory_read(s, LAYER_REG(layer, CHROMA_ADDRESS) +
                                 y / 2 * LAYER_REG(layer, CHROMA_PITCH) + left,
                              data + span, span);
            pixel_ops()->from_nv12(pairs, data, data + span, span, &matrix);
        } else {
            tfbvc_memory_read(s, line + 2 * left, data, 2 * span);
            pixel_ops()->from_yuyv(pairs, data, span, &matrix);
        }
        if (spare) {
            memcpy(row, spare + box.x1 - left, width * sizeof(*row));
        }
    }
    return image;
}

static pixman_format_code_t without_alpha(pixman_format_code_t format)
{
    return format == PIXMAN_a8r8g8b8 ? PIXMAN_x8r8g8b8 :
           format == PIXMAN_a8b8g8r8 ? PIXMAN_x8b8g8r8 :
           format == PIXMAN_a1r5g5b5 ? PIXMAN_x1r5g5b5 : format;
}

/* Frees @straight, and returns its colours multiplied by its alpha. */
static pixman_image_t *premultiply(pixman_image_t *straight, pixman_box32_t box)
{
    pixman_format_code_t format = pixman_image_get_format(straight);
    int width = box.x2 - box.x1, height = box.y2 - box.y1;
    pixman_image_t *result = new_image(format, box);
    pixman_image_t *colours = pixman_image_create_bits(
        without_alpha(format), width, height, pixman_image_get_data(straight),
        pixman_image_get_stride(straight));

    pixman_image_composite32(PIXMAN_OP_SRC, colours, straight, result,
                             0, 0, 0, 0, 0, 0, width, height);
    pixman_image_unref(colours);
    pixman_image_unref(straight);
    return result;
}

pixman_image_t *tfbvc_layer_fetch(TfbvcState *s, const TfbvcLayer *layer,
                                  pixman_box32_t box)
{
    uint32_t control = LAYER_REG(layer, CONTROL);
    unsigned blend = FIELD_GET(TFBVC_LAYER_BLEND, control);
    unsigned code = FIELD_GET(TFBVC_LAYER_FORMAT, control);
    pixman_format_code_t format;
    pixman_image_t *image;

    if (code == TFBVC_FORMAT_GREY8) {
        return fetch_grey(s, layer, box);
    }
    if (code >= ARRAY_SIZE(rgb_formats)) {
        return fetch_yuv(s, layer, code == TFBVC_FORMAT_NV12, box);
    }

    format = rgb_formats[code];
    if (blend == TFBVC_BLEND_NONE) {
        format = without_alpha(format);
    }
    image = fetch_rgb(s, layer, format, box);
    if (blend == TFBVC_BLEND_COVERAGE && PIXMAN_FORMAT_A(format)) {
        return premultiply(image, box);
    }
    return image;
}

/*
 * pixman's vector code scales only ARGB8888, and XRGB8888 that is opaque. Any
 * other image is scaled several times faster as ARGB8888, to the same pixels.
 */
pixman_image_t *tfbvc_layer_prepare_to_scale(const TfbvcLayer *layer,
                                             pixman_image_t *image)
{
    uint8_t alpha = FIELD_GET(TFBVC_LAYER_ALPHA, LAYER_REG(layer, CONTROL));
    pixman_format_code_t format = pixman_image_get_format(image);
    pixman_box32_t box = { 0, 0, pixman_image_get_width(image),
                           pixman_image_get_height(image) };
    pixman_image_t *argb;

    if (format == PIXMAN_a8r8g8b8 ||
        (format == PIXMAN_x8r8g8b8 && alpha == UINT8_MAX)) {
        return image;
    }
    argb = new_image(PIXMAN_a8r8g8b8, box);
    pixman_image_composite32(PIXMAN_OP_SRC, image, NULL, argb, 0, 0, 0, 0, 0, 0,
                             box.x2, box.y2);
    pixman_image_unref(image);
    return argb;
}
