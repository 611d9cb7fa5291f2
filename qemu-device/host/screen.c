/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The monitor's screen: the picture as a person in front of it would see it
 *
 * A picture passes through the fitter, the transmitter's coding and the
 * monitor's decoding. The monitor then drops repeated pixels, and may be
 * mounted on its side.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include <math.h>

#include "../carrier/carrier.h"
#include "../lib/pixels.h"
#include "receiver.h"
#include "screen.h"

#define SCREEN_GAMMA    2.2
/* In 8 bits, limited range runs from 16 to 235. */
#define LIMITED_BLACK   16
#define LIMITED_STEPS   219

/* Replaces @image by a black one, and returns the old one. */
static pixman_image_t *renew(pixman_image_t **image, int width, int height)
{
    pixman_image_t *old = *image;

    *image = pixman_image_create_bits(PIXMAN_x8r8g8b8, width, height, NULL, 0);
    assert(*image);
    return old;
}

/* Returns the code on the cable for a @value from 0 to 1. */
static unsigned encode(const TfbvcReception *got, double value)
{
    return lround(got->sent_limited ?
                  ldexp(LIMITED_BLACK + value * LIMITED_STEPS, got->bits - 8) :
                  value * (BIT(got->bits) - 1));
}

static double decode(const TfbvcReception *got, unsigned code)
{
    double value = got->shown_limited ?
        (ldexp(code, 8 - (int)got->bits) - LIMITED_BLACK) / LIMITED_STEPS :
        (double)code / (BIT(got->bits) - 1);

    return MIN(MAX(value, 0), 1);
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
        uint8_t level = lround(255 * dimming *
                               decode(got, encode(got, i / 255.0)));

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

/* Copies @image, with one of each @copies pixels, and its side @top upwards. */
static void mount(pixman_image_t **image, unsigned copies, unsigned top)
{
    int pitch = pixman_image_get_width(*image);
    int width = DIV_ROUND_UP(pitch, copies);
    int height = pixman_image_get_height(*image);
    bool sideways = top == TFBVC_TOP_LEFT || top == TFBVC_TOP_RIGHT;
    bool from_right = top == TFBVC_TOP_BOTTOM || top == TFBVC_TOP_RIGHT;
    bool from_bottom = top == TFBVC_TOP_BOTTOM || top == TFBVC_TOP_LEFT;
    pixman_image_t *old = sideways ? renew(image, height, width)
                                   : renew(image, width, height);
    const uint32_t *from = pixman_image_get_data(old);
    uint32_t *to = pixman_image_get_data(*image);

    for (int y = 0; y < height; y++, from += pitch) {
        int row = from_bottom ? height - 1 - y : y;

        for (int x = 0; x < width; x++) {
            int column = from_right ? width - 1 - x : x;

            to[sideways ? column * height + row : row * width + column] =
                from[x * copies];
        }
    }
    pixman_image_unref(old);
}

pixman_image_t *tfbvc_screen_image(const TfbvcHead *head,
                                   const TfbvcPicture *picture)
{
    TfbvcReception got = tfbvc_receive(head, &picture->transmitter);
    const Canvas *canvas = &picture->canvas;
    pixman_image_t *image = pixman_image_create_bits(
        PIXMAN_x8r8g8b8, canvas->width, canvas->height, canvas->pixels,
        canvas->width * sizeof(*canvas->pixels));

    if (picture->fitter.source) {
        pixman_image_t *whole = renew(&image, canvas->width, canvas->height);

        tfbvc_fitter_stretch(&picture->fitter, canvas, whole, image);
        pixman_image_unref(whole);
    }
    /* The colours are changed in place, so they need a copy too. */
    if (got.pixel_copies > 1 || head->connector.top || changes_colours(&got)) {
        mount(&image, got.pixel_copies, head->connector.top);
    }
    if (changes_colours(&got)) {
        change_colours(&got, pixman_image_get_data(image),
                       pixman_image_get_width(image) *
                       pixman_image_get_height(image));
    }
    return image;
}
