/*
 * A film: a recording of every picture that a head shows
 *
 * The file is one PPM image after another, each with a comment that gives its
 * frame number and its virtual time.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "instruments.h"
#include "screen.h"

void tfbvc_film_begin(TfbvcHead *head)
{
    head->instruments->film.receiving = false;
}

void tfbvc_film_end(TfbvcHead *head, int failure)
{
    tfbvc_recording_end(&head->instruments->film.recording, failure);
}

/* Returns false if the file could not be written. */
static bool write_picture(TfbvcHead *head, pixman_image_t *image, FILE *file)
{
    const uint32_t *pixel = pixman_image_get_data(image);
    int width = pixman_image_get_width(image);
    int height = pixman_image_get_height(image);
    uint8_t *row = head->picture->canvas.fetched;

    /* FRAME is about to step. The tap gives this picture the new value too. */
    fprintf(file, "P6\n# frame %u at %" PRId64 " ns\n%d %d\n255\n",
            head->frame_count + 1, head->clock.now_ns, width, height);
    for (int y = 0; y < height; y++) {
        uint8_t *rgb = row;

        for (int x = 0; x < width; x++, pixel++) {
            *rgb++ = *pixel >> 16;
            *rgb++ = *pixel >> 8;
            *rgb++ = *pixel;
        }
        if (fwrite(row, 3, width, file) != width) {
            return false;
        }
    }
    return true;
}

void tfbvc_film_take_picture(TfbvcHead *head)
{
    TfbvcRecording *recording = &head->instruments->film.recording;
    pixman_image_t *image;

    if (!recording->file) {
        return;
    }
    image = tfbvc_screen_image(head, head->picture);
    if (!write_picture(head, image, recording->file)) {
        tfbvc_film_end(head, errno);
    } else if (!--recording->frames_left) {
        tfbvc_film_end(head, 0);
    }
    pixman_image_unref(image);
}
