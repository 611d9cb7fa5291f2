/*
 * The size of the host's window: which of its changes are the user's wish
 *
 * QEMU reports a window's size whoever changed it. When the user did, the
 * monitor takes that size. When the window only followed the picture, the
 * monitor must keep the mode that the host gave it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qapi/qapi-commands-ui.h"

#include "../qemu-internals.h"
#include "instruments.h"

/* GTK's window is never smaller than this. The height includes its menus. */
#define GTK_MIN_WIDTH   320
#define GTK_MIN_HEIGHT  240

static bool is_fitted(uint32_t window, uint32_t picture, uint32_t least)
{
    return window >= picture && window <= MAX(picture, least);
}

/*
 * Returns whether GTK would have given its window this size unasked. Each
 * console is a tab of one window, which has room for the largest.
 */
static bool gtk_takes_by_itself(const QemuUIInfo *size)
{
    QemuConsole *console;
    int width = 0, height = 0;

    for (int i = 0; (console = qemu_console_lookup_by_index(i)); i++) {
        if (qemu_console_is_graphic(console)) {
            width = MAX(width, qemu_console_get_width(console, 0));
            height = MAX(height, qemu_console_get_height(console, 0));
        }
    }
    return is_fitted(size->width, width, GTK_MIN_WIDTH) &&
           is_fitted(size->height, height, GTK_MIN_HEIGHT);
}

static bool follows_picture(const TfbvcWindow *window, const QemuUIInfo *size)
{
    return (size->width == qemu_console_get_width(window->con, 0) &&
            size->height == qemu_console_get_height(window->con, 0)) ||
           (window->is_gtk && gtk_takes_by_itself(size));
}

/* Returns whether the size is new. QEMU also reports a change of rate alone. */
static bool note_size(TfbvcWindow *window, const QemuUIInfo *size)
{
    bool is_new = size->width != window->width ||
                  size->height != window->height;

    window->width = size->width;
    window->height = size->height;
    return is_new;
}

/*
 * QEMU delays the report of a window's size by a second. By then the picture
 * may have another size, and a window that had only followed the picture would
 * seem to be the user's wish. So such a size is marked as dealt with now.
 */
void tfbvc_window_before_picture(TfbvcWindow *window)
{
    if (qemu_console_ui_info_supported(window->con)) {
        const QemuUIInfo *size = qemu_console_get_ui_info(window->con);

        if (follows_picture(window, size)) {
            note_size(window, size);
        }
    }
}

static void size_reported(void *opaque, uint32_t index, QemuUIInfo *size)
{
    TfbvcHead *head = opaque;
    TfbvcWindow *window = &head->instruments->window;

    if (note_size(window, size) && size->width && size->height &&
        !follows_picture(window, size)) {
        tfbvc_monitor_follow_window(head, size->width, size->height);
    }
}

static void listen_for_sizes(void *opaque)
{
    TfbvcWindow *window = opaque;

    window->ops->ui_info = size_reported;
}

/*
 * If a console listens for sizes when GTK starts, GTK leaves its window at
 * 640x480 and scales the picture into it. So the console listens only from the
 * first turn of the main loop, which comes after the displays have started.
 */
void tfbvc_window_open(TfbvcWindow *window, QemuConsole *con, GraphicHwOps *ops)
{
    g_autoptr(DisplayOptions) display = qmp_query_display_options(&error_abort);

    window->con = con;
    window->ops = ops;
    /* DISPLAY_TYPE_GTK exists only in a QEMU that was built with GTK. */
    window->is_gtk = g_str_equal(DisplayType_str(display->type), "gtk");
    window->opened = timer_new_ms(QEMU_CLOCK_REALTIME, listen_for_sizes,
                                  window);
    timer_mod(window->opened, 0);
}

void tfbvc_window_close(TfbvcWindow *window)
{
    timer_free(window->opened);
    tfbvc_cancel_size_report(window->con);
}
