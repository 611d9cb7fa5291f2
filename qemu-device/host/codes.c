/*
 * A picture as the codes that come down the cable, at the link's full depth
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "codes.h"
#include "mounting.h"

/* In 8 bits, limited range runs from 16 to 235. */
#define LIMITED_BLACK   16
#define LIMITED_STEPS   219

typedef struct Coding {
    double black, steps;
} Coding;

static Coding coding_of(unsigned bits, bool limited)
{
    double scale = BIT(bits) / 256.0;

    return limited ? (Coding) { LIMITED_BLACK * scale, LIMITED_STEPS * scale }
                   : (Coding) { 0, BIT(bits) - 1 };
}

static unsigned code_in(Coding coding, double level)
{
    return coding.black + level * coding.steps + 0.5;
}

unsigned tfbvc_encode(const TfbvcReception *got, double level)
{
    return code_in(coding_of(got->bits, got->sent_limited), level);
}

double tfbvc_decode(const TfbvcReception *got, unsigned code)
{
    Coding coding = coding_of(got->bits, got->shown_limited);
    double level = (code - coding.black) / coding.steps;

    return MIN(MAX(level, 0), 1);
}

static pixman_image_t *new_image(const Canvas *canvas)
{
    pixman_image_t *image = pixman_image_create_bits(
        PIXMAN_rgb_float, canvas->width, canvas->height, NULL, 0);

    assert(image);
    return image;
}

/* Returns the levels that leave the fitter, with no gap between the rows. */
static pixman_image_t *fitted_levels(const TfbvcPicture *picture)
{
    const Canvas *canvas = &picture->canvas;
    g_autofree float *spare = g_new(float, DEEP_COLOURS * canvas->width);
    pixman_image_t *whole = new_image(canvas), *screen;
    float *to = (float *)pixman_image_get_data(whole);

    for (uint32_t y = 0; y < canvas->height; y++) {
        DeepRow row = tfbvc_deep_row(&picture->deep, canvas, y, spare);

        for (uint32_t x = 0; x < canvas->width; x++) {
            for (int c = 0; c < DEEP_COLOURS; c++) {
                *to++ = row.levels[c][x];
            }
        }
    }
    if (!picture->fitter.source) {
        return whole;
    }
    screen = new_image(canvas);
    tfbvc_fitter_stretch(&picture->fitter, canvas, whole, screen);
    pixman_image_unref(whole);
    return screen;
}

/* These are BT.601's weights. */
static float luma(const float *levels)
{
    return 0.299f * levels[DEEP_RED] + 0.587f * levels[DEEP_GREEN] +
           0.114f * levels[DEEP_BLUE];
}

TfbvcCodes *tfbvc_codes_new(const TfbvcHead *head, const TfbvcPicture *picture)
{
    TfbvcReception got = tfbvc_receive(head, &picture->transmitter);
    TfbvcMounting seen = tfbvc_mounting(head, &got, &picture->canvas);
    TfbvcCodes *codes = g_malloc(sizeof(*codes) +
                                 sizeof(TfbvcCode) * seen.width * seen.height);
    pixman_image_t *image = fitted_levels(picture);
    const float (*levels)[DEEP_COLOURS] = (void *)pixman_image_get_data(image);
    Coding coding = coding_of(got.bits, got.sent_limited);
    TfbvcCode *to = codes->pixels;

    *codes = (TfbvcCodes) { got, seen.width, seen.height };
    for (int y = 0; y < seen.height; y++) {
        for (int x = 0; x < seen.width; x++, to++) {
            const float *from =
                levels[seen.first + x * seen.x_step + y * seen.y_step];

            for (int c = 0; c < DEEP_COLOURS; c++) {
                to->of[c] = code_in(coding, got.monochrome ? luma(from)
                                                           : from[c]);
            }
        }
    }
    pixman_image_unref(image);
    return codes;
}
