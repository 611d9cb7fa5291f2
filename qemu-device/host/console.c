/*
 * A head's QEMU console, from which windows, VNC and screendump get pictures
 *
 * QEMU asks for a picture at each refresh of a viewer, and for each screendump.
 * The console passes the request to the beam, and answers when a whole picture
 * has been drawn. If no picture can come, it rehearses one (carrier/picture.h).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/main-loop.h"
#include "system/runstate.h"

#include "../carrier/beam.h"
#include "../carrier/genlock.h"
#include "../compat.h"
#include "../qemu-internals.h"
#include "../trace.h"
#include "footprint.h"
#include "instruments.h"
#include "receiver.h"
#include "screen.h"

/* After this much real time, a request stops waiting for the beam. */
#define PATIENCE_MS 250
/*
 * At 60 Hz a picture can end 33 ms after it was asked for. VNC looks again
 * after 30 ms, and slows down if it finds nothing new. So a viewer's next
 * picture is asked for 5 ms before the viewer itself will ask.
 */
#define AHEAD_MS    (GUI_REFRESH_INTERVAL_DEFAULT - 5)
/*
 * A picture counts as still after coming unchanged this many times. At a
 * viewer's rate, that takes longer than a text console's cursor takes to blink.
 */
#define STILL_PICTURES 10

void tfbvc_console_note_change(TfbvcConsole *console)
{
    console->still_pictures = 0;
    g_clear_pointer(&console->footprint, tfbvc_footprint_free);
}

/* Tells the viewers about only those rows that differ from what they have. */
static void show_rows(TfbvcConsole *console, const uint32_t *pixels,
                      size_t pitch_pixels)
{
    DisplaySurface *surface = qemu_console_surface(console->con);
    int width = surface_width(surface), height = surface_height(surface);
    size_t bytes = width * sizeof(*pixels);
    uint8_t *shown = surface_data(surface);
    int64_t began_ns = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
    int first_changed = 0, changed = 0;

    console->still_pictures = MIN(console->still_pictures + 1, STILL_PICTURES);
    for (int y = 0; y <= height; y++) {
        if (y < height && memcmp(shown, pixels, bytes)) {
            memcpy(shown, pixels, bytes);
            changed++;
        } else {
            if (first_changed < y) {
                qemu_console_update(console->con, 0, first_changed, width,
                                    y - first_changed);
                tfbvc_console_note_change(console);
            }
            first_changed = y + 1;
        }
        shown += surface_stride(surface);
        pixels += pitch_pixels;
    }
    console->costs.copying = changed *
        (qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) - began_ns) / height;
}

/* Tells QEMU that its request is done, which lets a screendump go on. */
static void answer(TfbvcConsole *console)
{
    timer_del(console->patience);
    qemu_console_hw_update_done(console->con);
}

static void show_whole_picture(TfbvcHead *head)
{
    TfbvcConsole *console = &head->instruments->console;
    pixman_image_t *image = tfbvc_screen_image(head, console->whole);
    int width = pixman_image_get_width(image);

    tfbvc_window_before_picture(&head->instruments->window);
    qemu_console_resize(console->con, width, pixman_image_get_height(image));
    show_rows(console, pixman_image_get_data(image), width);
    pixman_image_unref(image);
    answer(console);
}

/* Shows a picture that the beam has drawn, and sets the viewer's rest. */
static void show_beams_picture(void *opaque)
{
    TfbvcHead *head = opaque;
    TfbvcConsole *console = &head->instruments->console;
    int64_t began_ns = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL), now_ns;

    show_whole_picture(head);
    /* Under -icount the host's work takes none of the guest's time. */
    if (icount_enabled()) {
        return;
    }
    now_ns = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
    console->costs.waiting = began_ns - console->ended_ns;
    console->costs.showing = now_ns - began_ns;
    console->rest_until_ns = now_ns +
                             pace_rest_ns(&console->pace, &console->costs);
    console->costs.is_window = false;
}

/* If the viewer must rest, asks for a picture for when it may look again. */
static bool put_off_viewer(TfbvcConsole *console)
{
    int64_t left_ns = console->rest_until_ns -
                      qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);

    if (left_ns > 0) {
        timer_mod(console->ahead, qemu_clock_get_ms(QEMU_CLOCK_REALTIME) +
                                  DIV_ROUND_UP(left_ns, SCALE_MS));
    }
    return left_ns > 0;
}

/* A monitor with no signal is black, at the size that it last had. */
static void show_black(TfbvcConsole *console)
{
    int width = qemu_console_get_width(console->con, 0);
    int height = qemu_console_get_height(console->con, 0);
    g_autofree uint32_t *black_row = g_new0(uint32_t, width);

    qemu_console_resize(console->con, width, height);
    show_rows(console, black_row, 0);
    tfbvc_console_note_change(console);
    answer(console);
}

static bool reaches_monitor(const TfbvcHead *head)
{
    return !tfbvc_receive(head, &head->transmitter).loss;
}

static void show_rehearsal(TfbvcHead *head)
{
    TfbvcConsole *console = &head->instruments->console;

    tfbvc_catch_up(head->card);
    console->wanted = false;
    qemu_bh_cancel(console->show_bh);
    if (reaches_monitor(head) &&
        tfbvc_picture_rehearse(head, console->whole, NULL)) {
        show_whole_picture(head);
    } else {
        show_black(console);
    }
    tfbvc_schedule(head->card);
}

/*
 * A stopped machine may be halfway through loading a saved state. So it draws
 * only for a screendump, which must have an answer. A viewer will ask again.
 * It also waits for a backlog, since a rehearsal would take just as long.
 */
static void lose_patience(void *opaque)
{
    TfbvcHead *head = opaque;
    TfbvcConsole *console = &head->instruments->console;

    if (!tfbvc_screendump_waits(console->con)) {
        if (runstate_is_running() && !head->backlog.resume_ns) {
            show_rehearsal(head);
        }
    } else if (head->backlog.picture_ended && console->receiving) {
        /* The picture is nearly there, and the bottom half will show it. */
        tfbvc_catch_up(head->card);
        tfbvc_schedule(head->card);
        timer_mod(console->patience,
                  qemu_clock_get_ms(QEMU_CLOCK_REALTIME) + PATIENCE_MS);
    } else {
        show_rehearsal(head);
    }
}

/*
 * The beam can run on a vCPU's thread, but viewers may be called only from the
 * main loop. So the picture is set aside, and a bottom half shows it.
 */
void tfbvc_console_take_picture(TfbvcHead *head)
{
    TfbvcConsole *console = &head->instruments->console;
    TfbvcPicture *spare = console->whole;
    Raster raster = tfbvc_shown_raster(head);

    console->whole = head->picture;
    head->picture = spare;
    console->ended_ns = head->clock.now_ns;
    console->costs.period = tfbvc_dots_to_ns(&head->clock, raster.period_dots);
    console->costs.drawing = tfbvc_effort_picture_ns(&head->effort);
    qemu_bh_schedule(console->show_bh);
}

/* Returns whether nothing but a change of memory could change the picture. */
static bool is_still(const TfbvcHead *head)
{
    Raster raster = tfbvc_shown_raster(head);

    return head->instruments->console.still_pictures == STILL_PICTURES &&
           raster.period_dots && !raster.writes_memory &&
           !head->card->spec.ops->can_blink && !tfbvc_is_genlocked(head);
}

static void request_ahead(void *opaque)
{
    TfbvcHead *head = opaque;

    if (runstate_is_running() && reaches_monitor(head) && !is_still(head) &&
        !put_off_viewer(&head->instruments->console)) {
        tfbvc_catch_up_beams(head->card);
        head->instruments->console.wanted = true;
        head->instruments->console.asked_ahead = true;
        tfbvc_schedule(head->card);
    }
}

/*
 * Checks a still picture against its footprint, or makes the footprint. Returns
 * whether the viewers are up to date, so that the beam need not draw.
 */
static bool keep_still_picture(TfbvcHead *head)
{
    TfbvcConsole *console = &head->instruments->console;
    Raster raster = tfbvc_shown_raster(head);

    if (!console->footprint) {
        /* There is room for a picture, and half as much again for layers. */
        console->footprint = tfbvc_footprint_new(raster.width * raster.height *
                                                 sizeof(uint32_t) * 3 / 2);
        qemu_bh_cancel(console->show_bh);
        if (tfbvc_picture_rehearse(head, console->whole, console->footprint)) {
            show_whole_picture(head);
            return true;
        }
    } else if (tfbvc_footprint_holds(console->footprint, head->card)) {
        trace_tfbvc_footprint_holds(head->index);
        return true;
    }
    tfbvc_console_note_change(console);
    return false;
}

/* A window refreshes with the host's monitor, and VNC never that often. */
static void note_refresh(TfbvcConsole *console, int64_t now_ms)
{
    console->costs.is_window |= now_ms - console->last_refresh_ms < AHEAD_MS;
    console->last_refresh_ms = now_ms;
}

static void request_picture(void *opaque)
{
    TfbvcHead *head = opaque;
    TfbvcConsole *console = &head->instruments->console;
    int64_t now_ms = qemu_clock_get_ms(QEMU_CLOCK_REALTIME);
    bool for_viewer = !tfbvc_screendump_waits(console->con);

    /* An incoming saved state has not been checked yet, so do not run it. */
    if (runstate_check(RUN_STATE_INMIGRATE)) {
        show_black(console);
        return;
    }

    tfbvc_catch_up_beams(head->card);
    if (!runstate_is_running() || !reaches_monitor(head) ||
        !tfbvc_shown_raster(head).width) {
        show_rehearsal(head);
        return;
    }

    if (for_viewer) {
        note_refresh(console, now_ms);
    } else if (head->backlog.picture_ended) {
        /* The guest may have drawn more since the beam left that picture. */
        console->receiving = false;
    }
    if (for_viewer && (put_off_viewer(console) ||
                       (is_still(head) && keep_still_picture(head)))) {
        tfbvc_schedule(head->card);
        return;
    }

    /* If the picture that was asked for ahead is under way, it will do. */
    if (!console->asked_ahead || !head->drawing || !console->receiving) {
        console->wanted = true;
    }
    /* A viewer that asked so recently is likely to ask again on time. */
    if (for_viewer &&
        now_ms - console->last_request_ms < 2 * GUI_REFRESH_INTERVAL_DEFAULT) {
        timer_mod(console->ahead, now_ms + AHEAD_MS);
    }
    console->asked_ahead = false;
    console->last_request_ms = now_ms;
    if (!timer_pending(console->patience)) {
        timer_mod(console->patience, now_ms + PATIENCE_MS);
    }
    tfbvc_schedule(head->card);
}

/* In QEMU 11.1, returning false says that the answer will come later. */
static G_GNUC_UNUSED bool defer_update(void *opaque)
{
    request_picture(opaque);
    return false;
}

static const GraphicHwOps console_ops = {
#if TFBVC_OLD_QEMU
    .gfx_update = request_picture,
    .gfx_update_async = true,
#else
    .gfx_update = defer_update,
#endif
};

void tfbvc_console_open(TfbvcHead *head)
{
    TfbvcConsole *console = &head->instruments->console;

    console->whole = g_new0(TfbvcPicture, 1);
    console->show_bh = qemu_bh_new(show_beams_picture, head);
    /* While HMP waits for a screendump, only this AioContext's timers run. */
    console->patience = aio_timer_new(qemu_get_aio_context(),
                                      QEMU_CLOCK_REALTIME, SCALE_MS,
                                      lose_patience, head);
    console->ahead = timer_new_ms(QEMU_CLOCK_REALTIME, request_ahead, head);
    console->ops = console_ops;
    console->con = qemu_graphic_console_create(DEVICE(head->card), head->index,
                                               &console->ops, head);
    tfbvc_window_open(&head->instruments->window, console->con, &console->ops);
}

void tfbvc_console_close(TfbvcHead *head)
{
    TfbvcConsole *console = &head->instruments->console;

    tfbvc_window_close(&head->instruments->window);
    qemu_graphic_console_close(console->con);
    answer(console);
    timer_free(console->patience);
    timer_free(console->ahead);
    qemu_bh_delete(console->show_bh);
    tfbvc_picture_free(console->whole);
    g_clear_pointer(&console->footprint, tfbvc_footprint_free);
}
