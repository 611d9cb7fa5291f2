/*
 * Where a picture's pixels lie for a person in front of the monitor
 *
 * The monitor drops repeated pixels, and may be mounted on its side.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_MOUNTING_H
#define HW_DISPLAY_TFBVC_MOUNTING_H

#include "../carrier/carrier.h"
#include "receiver.h"

/* Seen pixel (x, y) is number first + x * x_step + y * y_step of the canvas. */
typedef struct TfbvcMounting {
    int width, height;
    int first, x_step, y_step;
} TfbvcMounting;

static inline TfbvcMounting tfbvc_mounting(const TfbvcHead *head,
                                           const TfbvcReception *got,
                                           const Canvas *canvas)
{
    int copies = got->pixel_copies, pitch = canvas->width;
    int columns = DIV_ROUND_UP(pitch, copies), rows = canvas->height;
    int right = (columns - 1) * copies, bottom = (rows - 1) * pitch;

    switch (head->connector.top) {
    case TFBVC_TOP_BOTTOM:
        return (TfbvcMounting) { columns, rows, right + bottom, -copies,
                                 -pitch };
    case TFBVC_TOP_LEFT:
        return (TfbvcMounting) { rows, columns, bottom, -pitch, copies };
    case TFBVC_TOP_RIGHT:
        return (TfbvcMounting) { rows, columns, right, pitch, -copies };
    default:
        return (TfbvcMounting) { columns, rows, 0, copies, pitch };
    }
}

#endif
