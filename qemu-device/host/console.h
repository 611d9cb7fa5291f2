/*
 * A head's QEMU console, from which windows, VNC and screendump get pictures
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_CONSOLE_H
#define HW_DISPLAY_TFBVC_CONSOLE_H

#include "qemu/timer.h"
#include "ui/console.h"

#include "../carrier/picture.h"
#include "../lib/pace.h"

typedef struct TfbvcConsole {
    QemuConsole *con;
    GraphicHwOps ops;
    /* The console wants the next picture that begins. */
    bool wanted;
    /* If the beam is drawing a picture, the console gets it when it ends. */
    bool receiving;
    /* The latest whole picture, and the bottom half that shows it */
    TfbvcPicture *whole;
    QEMUBH *show_bh;
    /* When this timer expires, the console stops waiting for the beam. */
    QEMUTimer *patience;

    /* This timer asks for a picture just before a viewer's next refresh. */
    QEMUTimer *ahead;
    int64_t last_request_ms;
    bool asked_ahead;
    /* Unlike the last request, this may have been answered with no picture. */
    int64_t last_refresh_ms;

    /*
     * These are by the virtual clock: what @whole has cost, when the beam ended
     * it, and when a viewer may have the next picture.
     */
    PaceCosts costs;
    int64_t ended_ns;
    int64_t rest_until_ns;
    Pace pace;

    /* The number of pictures in a row with no write and no change */
    unsigned still_pictures;
    TfbvcFootprint *footprint;
} TfbvcConsole;

void tfbvc_console_open(TfbvcHead *head);
void tfbvc_console_close(TfbvcHead *head);
/* Takes the head's picture, which is whole, and gives the head another. */
void tfbvc_console_take_picture(TfbvcHead *head);
/* The picture may have changed, so it no longer counts as still. */
void tfbvc_console_note_change(TfbvcConsole *console);

#endif
