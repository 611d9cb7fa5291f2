/*
 * The monitor's screen: the picture as a person in front of it would see it
 *
 * A picture passes through the fitter, the transmitter's coding and the
 * monitor's decoding. The monitor then drops repeated pixels, and may be
 * mounted on its side. An SDR picture needs no more than its 8-bit canvas for
 * this. An HDR picture is mapped to sRGB from its codes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include <math.h>

#include "../lib/pixels.h"
#include "light.h"
#include "mounting.h"
#include "screen.h"

#define SCREEN_GAMMA    2.2

/* Replaces @image by a black one, and returns the old one. */
static pixman_image_t *renew(pixman_image_t **image, int width, int height)
{
    pixman_image_t *old = *image;

    *image = pixman_image_create_bits(PIXMAN_x8r8g8b8, width, height, NULL, 0);
    assert(*image);
    return old;
}

static bool changes_colours(const TfbvcReception *got)
{
    return got->bits < 8 || got->sent_limited || got->shown_limited ||
           got->backlight < UINT8_MAX || got->monochrome;
}

static void change_colours(const TfbvcReception *got, uint32_t *pixels,
                           size_t count)
{
    double dimming = pow(got->backlight / 255.0, 1 / SCREEN_GAMMA);
    uint32_t table[256];

    for (int i = 0; i < ARRAY_SIZE(table); i++) {
        unsigned code = tfbvc_encode(got, i / 255.0);
        uint8_t level = lround(255 * dimming * tfbvc_decode(got, code));

        table[i] = board_rgb(level, level, level);
    }
    pixel_ops()->apply_tables(pixels, count, table);

    /* These are BT.601's weights of red, green and blue, in 256ths. */
    for (size_t i = 0; got->monochrome && i < count; i++) {
        uint8_t luma = (77 * extract32(pixels[i], 16, 8) +
                        150 * extract32(pixels[i], 8, 8) +
                        29 * extract32(pixels[i], 0, 8) + 128) >> 8;

        pixels[i] = board_rgb(luma, luma, luma);
    }
}

static void mount(pixman_image_t **image, TfbvcMounting seen)
{
    pixman_image_t *old = renew(image, seen.width, seen.height);
    const uint32_t *from = pixman_image_get_data(old);
    uint32_t *to = pixman_image_get_data(*image);

    for (int y = 0; y < seen.height; y++) {
        for (int x = 0; x < seen.width; x++) {
            *to++ = from[seen.first + x * seen.x_step + y * seen.y_step];
        }
    }
    pixman_image_unref(old);
}

static pixman_image_t *hdr_image(const TfbvcHead *head,
                                 const TfbvcPicture *picture)
{
    g_autofree TfbvcCodes *codes = tfbvc_codes_new(head, picture);
    pixman_image_t *image = NULL;

    renew(&image, codes->width, codes->height);
    tfbvc_light_to_srgb(codes, pixman_image_get_data(image));
    return image;
}

pixman_image_t *tfbvc_screen_image(const TfbvcHead *head,
                                   const TfbvcPicture *picture)
{
    TfbvcReception got = tfbvc_receive(head, &picture->transmitter);
    const Canvas *canvas = &picture->canvas;
    pixman_image_t *image;

    if (tfbvc_shows_hdr(&got)) {
        return hdr_image(head, picture);
    }
    image = pixman_image_create_bits(
        PIXMAN_x8r8g8b8, canvas->width, canvas->height, canvas->pixels,
        canvas->width * sizeof(*canvas->pixels));

    if (picture->fitter.source) {
        pixman_image_t *whole = renew(&image, canvas->width, canvas->height);

        tfbvc_fitter_stretch(&picture->fitter, canvas, whole, image);
        pixman_image_unref(whole);
    }
    /* The colours are changed in place, so they need a copy too. */
    if (got.pixel_copies > 1 || head->connector.top || changes_colours(&got)) {
        mount(&image, tfbvc_mounting(head, &got, canvas));
    }
    if (changes_colours(&got)) {
        change_colours(&got, pixman_image_get_data(image),
                       pixman_image_get_width(image) *
                       pixman_image_get_height(image));
    }
    return image;
}
