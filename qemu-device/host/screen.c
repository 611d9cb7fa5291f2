/*
 * A head's QEMU console, which only ever gets whole frames
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/main-loop.h"
#include "system/runstate.h"
#include "ui/console-priv.h"

#include "../carrier/tfbvc.h"
#include "../trace.h"

/* Real time. After it, a screenshot stops waiting for a slow or idle beam. */
#define PATIENCE_MS 250
/*
 * At 60 Hz a picture can end 33 ms after it was asked for. VNC looks again
 * after 30, and slows down if it finds nothing new. So a viewer's next picture
 * is asked for a little before the viewer will ask.
 */
#define AHEAD_MS    (GUI_REFRESH_INTERVAL_DEFAULT - 5)
/* A picture is still after so many: longer than a console's cursor blinks. */
#define STILL_FRAMES 10

void tfbvc_screen_note_change(TfbvcScreen *screen)
{
    screen->still_frames = 0;
    g_clear_pointer(&screen->footprint, tfbvc_footprint_free);
}

/* Tells the viewers about only those rows that differ from what they have. */
static void show_rows(TfbvcScreen *screen, const uint32_t *pixels,
                      size_t pitch_pixels)
{
    QemuConsole *console = screen->console;
    DisplaySurface *surface = qemu_console_surface(console);
    int width = surface_width(surface), height = surface_height(surface);
    size_t bytes = width * sizeof(*pixels);
    uint8_t *shown = surface_data(surface);
    int first_changed = 0;

    screen->still_frames = MIN(screen->still_frames + 1, STILL_FRAMES);
    for (int y = 0; y <= height; y++) {
        if (y < height && memcmp(shown, pixels, bytes)) {
            memcpy(shown, pixels, bytes);
        } else {
            if (first_changed < y) {
                qemu_console_update(console, 0, first_changed, width,
                                    y - first_changed);
                tfbvc_screen_note_change(screen);
            }
            first_changed = y + 1;
        }
        shown += surface_stride(surface);
        pixels += pitch_pixels;
    }
}

static void answer(TfbvcScreen *screen)
{
    timer_del(screen->patience);
    qemu_console_hw_update_done(screen->console);
}

static void show_whole_frame(void *opaque)
{
    TfbvcScreen *screen = opaque;
    const Canvas *canvas = &screen->whole->canvas;

    tfbvc_window_before_picture(screen);
    qemu_console_resize(screen->console, canvas->width, canvas->height);
    show_rows(screen, canvas->pixels, canvas->width);
    answer(screen);
}

/* A monitor with no signal is black, at the size that it last had. */
static void show_black(TfbvcScreen *screen)
{
    int width = qemu_console_get_width(screen->console, 0);
    int height = qemu_console_get_height(screen->console, 0);
    g_autofree uint32_t *black_row = g_new0(uint32_t, width);

    qemu_console_resize(screen->console, width, height);
    show_rows(screen, black_row, 0);
    tfbvc_screen_note_change(screen);
    answer(screen);
}

static bool reaches_monitor(const TfbvcHead *head)
{
    return head->connected && head->card->fault != FAULT_BAD_LINK;
}

static void show_still(TfbvcHead *head)
{
    TfbvcScreen *screen = &head->screen;

    tfbvc_sync(head->card);
    screen->wanted = false;
    qemu_bh_cancel(screen->show_bh);
    if (reaches_monitor(head) &&
        tfbvc_frame_draw_still(head, screen->whole, NULL)) {
        show_whole_frame(screen);
    } else {
        show_black(screen);
    }
    tfbvc_schedule(head->card);
}

static bool screenshot_waits(const TfbvcScreen *screen)
{
    return !qemu_co_queue_empty(&screen->console->dump_queue);
}

/* A stopped machine may be halfway through a load; its viewers ask again. */
static void lose_patience(void *opaque)
{
    TfbvcHead *head = opaque;

    if (runstate_is_running() || screenshot_waits(&head->screen)) {
        show_still(head);
    }
}

/* The beam can be on a vCPU's thread; the viewers belong to the main loop. */
void tfbvc_screen_take_frame(TfbvcHead *head)
{
    TfbvcFrame *spare = head->screen.whole;

    head->screen.whole = head->frame;
    head->frame = spare;
    qemu_bh_schedule(head->screen.show_bh);
}

static void request_ahead(void *opaque)
{
    TfbvcHead *head = opaque;

    if (runstate_is_running() && reaches_monitor(head)) {
        tfbvc_sync(head->card);
        head->screen.wanted = true;
        head->screen.asked_ahead = true;
        tfbvc_schedule(head->card);
    }
}

static bool is_still(const TfbvcHead *head)
{
    Raster raster = tfbvc_frame_raster(head);

    return head->screen.still_frames == STILL_FRAMES && raster.period_dots &&
           !raster.writes_memory && !head->card->spec.ops->can_blink;
}

/* Returns whether the viewers have all that a new frame would give them. */
static bool keep_still_picture(TfbvcHead *head)
{
    TfbvcScreen *screen = &head->screen;
    Raster raster = tfbvc_frame_raster(head);

    if (!screen->footprint) {
        /* A frame, and half as much again for a cursor and layers */
        screen->footprint = tfbvc_footprint_new(raster.width * raster.height *
                                                sizeof(uint32_t) * 3 / 2);
        qemu_bh_cancel(screen->show_bh);
        if (tfbvc_frame_draw_still(head, screen->whole, screen->footprint)) {
            show_whole_frame(screen);
            return true;
        }
    } else if (tfbvc_footprint_holds(screen->footprint, head->card)) {
        trace_tfbvc_footprint_holds(head->index);
        return true;
    }
    tfbvc_screen_note_change(screen);
    return false;
}

static void request_frame(void *opaque)
{
    TfbvcHead *head = opaque;
    TfbvcScreen *screen = &head->screen;
    int64_t now_ms = qemu_clock_get_ms(QEMU_CLOCK_REALTIME);
    bool for_viewer = !screenshot_waits(screen);

    /* A state that is on its way in has not been checked yet. */
    if (runstate_check(RUN_STATE_INMIGRATE)) {
        show_black(screen);
        return;
    }

    tfbvc_sync(head->card);
    if (!runstate_is_running() || !reaches_monitor(head) ||
        !tfbvc_frame_raster(head).width) {
        show_still(head);
        return;
    }

    if (for_viewer && is_still(head) && keep_still_picture(head)) {
        tfbvc_schedule(head->card);
        return;
    }

    if (!screen->asked_ahead || !head->drawing || !head->frame->for_screen) {
        screen->wanted = true;
    }
    if (for_viewer &&
        now_ms - screen->last_request_ms < 2 * GUI_REFRESH_INTERVAL_DEFAULT) {
        timer_mod(screen->ahead, now_ms + AHEAD_MS);
    }
    screen->asked_ahead = false;
    screen->last_request_ms = now_ms;
    if (!timer_pending(screen->patience)) {
        timer_mod(screen->patience, now_ms + PATIENCE_MS);
    }
    tfbvc_schedule(head->card);
}

static G_GNUC_UNUSED bool defer_update(void *opaque)
{
    request_frame(opaque);
    return false;
}

static const GraphicHwOps screen_ops = {
#if TFBVC_OLD_QEMU
    .gfx_update = request_frame,
    .gfx_update_async = true,
#else
    .gfx_update = defer_update,
#endif
};

void tfbvc_screen_open(TfbvcHead *head)
{
    TfbvcScreen *screen = &head->screen;

    screen->whole = g_new0(TfbvcFrame, 1);
    screen->show_bh = qemu_bh_new(show_whole_frame, screen);
    /* While HMP waits for a screenshot, only this context's timers run. */
    screen->patience = aio_timer_new(qemu_get_aio_context(),
                                     QEMU_CLOCK_REALTIME, SCALE_MS,
                                     lose_patience, head);
    screen->ahead = timer_new_ms(QEMU_CLOCK_REALTIME, request_ahead, head);
    screen->ops = screen_ops;
    screen->console = qemu_graphic_console_create(DEVICE(head->card),
                                                  head->index, &screen->ops,
                                                  head);
    tfbvc_window_open(head);
}

void tfbvc_screen_close(TfbvcHead *head)
{
    TfbvcScreen *screen = &head->screen;

    tfbvc_window_close(head);
    qemu_graphic_console_close(screen->console);
    answer(screen);
    timer_free(screen->patience);
    timer_free(screen->ahead);
    qemu_bh_delete(screen->show_bh);
    tfbvc_frame_free(screen->whole);
    g_clear_pointer(&screen->footprint, tfbvc_footprint_free);
}
