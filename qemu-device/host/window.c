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
#include "ui/console-priv.h"

#include "../carrier/tfbvc.h"

/* GTK's window is never smaller. The height includes its menu bar. */
#define GTK_MIN_WIDTH   320
#define GTK_MIN_HEIGHT  240

static bool is_fitted(uint32_t window, uint32_t picture, uint32_t least)
{
    return window >= picture && window <= MAX(picture, least);
}

/* Each console is a tab of one window, which has room for the largest. */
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

static bool follows_picture(const TfbvcScreen *screen, const QemuUIInfo *size)
{
    return (size->width == qemu_console_get_width(screen->console, 0) &&
            size->height == qemu_console_get_height(screen->console, 0)) ||
           (screen->window.is_gtk && gtk_takes_by_itself(size));
}

/* Returns whether the size is new: a new refresh rate repeats the old size. */
static bool note_size(TfbvcWindow *window, const QemuUIInfo *size)
{
    bool is_new = size->width != window->width ||
                  size->height != window->height;

    window->width = size->width;
    window->height = size->height;
    return is_new;
}

/*
 * QEMU holds a window's report back for a second. By then the picture may have
 * another size, so the report is judged before the picture changes.
 */
void tfbvc_window_before_picture(TfbvcScreen *screen)
{
    if (follows_picture(screen, &screen->console->ui_info)) {
        note_size(&screen->window, &screen->console->ui_info);
    }
}

static void size_reported(void *opaque, uint32_t index, QemuUIInfo *size)
{
    TfbvcHead *head = opaque;

    if (note_size(&head->screen.window, size) && size->width && size->height &&
        !follows_picture(&head->screen, size)) {
        tfbvc_monitor_follow_window(head, size->width, size->height);
    }
}

static void listen_for_sizes(void *opaque)
{
    TfbvcScreen *screen = opaque;

    screen->ops.ui_info = size_reported;
}

/*
 * If a console listens for sizes when GTK starts, GTK leaves its window at
 * 640x480 and scales the picture into it. So we listen only from the first
 * turn of the main loop, which comes after the displays have started.
 */
void tfbvc_window_open(TfbvcHead *head)
{
    g_autoptr(DisplayOptions) display = qmp_query_display_options(&error_abort);
    TfbvcWindow *window = &head->screen.window;

    /* The constant for GTK exists only in a QEMU that was built with it. */
    window->is_gtk = g_str_equal(DisplayType_str(display->type), "gtk");
    window->opened = timer_new_ms(QEMU_CLOCK_REALTIME, listen_for_sizes,
                                  &head->screen);
    timer_mod(window->opened, 0);
}

void tfbvc_window_close(TfbvcHead *head)
{
    timer_free(head->screen.window.opened);
    /* Closing leaves a resize's timer to call a hook that is gone by then. */
    timer_del(head->screen.console->ui_timer);
}
