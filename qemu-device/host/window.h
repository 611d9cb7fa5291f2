/*
 * The host's window, or remote viewer, that shows a head's console
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_WINDOW_H
#define HW_DISPLAY_TFBVC_WINDOW_H

#include "qemu/timer.h"
#include "ui/console.h"

#include "../carrier/types.h"

typedef struct TfbvcWindow {
    QemuConsole *con;
    /* These are the console's, and get their ui_info when @opened expires. */
    GraphicHwOps *ops;
    QEMUTimer *opened;
    bool is_gtk;
    /* The window's last size that has been dealt with */
    uint32_t width;
    uint32_t height;
} TfbvcWindow;

/* @con must have been created with @ops, and with the head as its opaque. */
void tfbvc_window_open(TfbvcWindow *window, QemuConsole *con,
                       GraphicHwOps *ops);
void tfbvc_window_close(TfbvcWindow *window);
/* Call this before the console may change its size. */
void tfbvc_window_before_picture(TfbvcWindow *window);

#endif
