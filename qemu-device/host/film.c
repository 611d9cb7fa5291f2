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

void tfbvc_film_begin(TfbvcHead *head)
{
    head->instruments->film.receiving = false;
}

void tfbvc_film_end(TfbvcHead *head, int failure)
{
    tfbvc_recording_end(&head->instruments->film.recording, failure);
}

void tfbvc_film_take_picture(TfbvcHead *head)
{
    TfbvcRecording *recording = &head->instruments->film.recording;
    Canvas *canvas = &head->picture->canvas;
    const uint32_t *pixel = canvas->pixels;
    FILE *file = recording->file;

    if (!file) {
        return;
    }
    /* FRAME is about to step. The tap gives this picture the new value too. */
    fprintf(file, "P6\n# frame %u at %" PRId64 " ns\n%u %u\n255\n",
            head->frame_count + 1, head->clock.now_ns, canvas->width,
            canvas->height);
    for (uint32_t y = 0; y < canvas->height; y++) {
        uint8_t *rgb = canvas->fetched;

        for (uint32_t x = 0; x < canvas->width; x++, pixel++) {
            *rgb++ = *pixel >> 16;
            *rgb++ = *pixel >> 8;
            *rgb++ = *pixel;
        }
        if (fwrite(canvas->fetched, 3, canvas->width, file) != canvas->width) {
            tfbvc_film_end(head, errno);
            return;
        }
    }
    if (!--recording->frames_left) {
        tfbvc_film_end(head, 0);
    }
}
