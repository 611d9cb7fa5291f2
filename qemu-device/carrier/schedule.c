/*
 * The card's timer, which catches the beam up when nothing else does
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../trace.h"
#include "beam.h"
#include "carrier.h"
#include "hooks.h"

/* If frames are shorter than this, the timer runs only at about this period. */
#define MIN_FRAME_NS        SCALE_MS
/* After this many expiries in one millisecond, the timer is slowed down too. */
#define MAX_WAKES           8
/* A picture that is being drawn is read in this many bands, or fewer. */
#define BANDS               8
/* However long a frame is, this keeps the deadline from overflowing. */
#define MAX_WAIT_SECONDS    60

/*
 * Returns the dots until the line that the list waits for. That is exact while
 * the chip's counters are within their totals. Otherwise the timer expires
 * without the list being due, and is set again.
 */
static uint64_t dots_until_line(const TfbvcHead *head, const Raster *raster)
{
    const TfbvcSpec *spec = &head->card->spec;
    Beam beam = spec->ops->beam(spec->board, head->index);
    uint32_t line = FIELD_GET(TFBVC_GO_LINE, head->list.go);
    uint64_t lines;

    /* A line that this field lacks may be in the next, so keep looking. */
    if (line >= raster->lines || !raster->period_dots) {
        return MAX(raster->line_dots, head->clock.dot_hz / 1000);
    }
    /* This is from 1, for the next line, to a whole field, for this line. */
    lines = (line + raster->lines - beam.line % raster->lines - 1) %
            raster->lines + 1;
    return lines * raster->line_dots - beam.dot % raster->line_dots;
}

static uint64_t dots_until(const TfbvcHead *head, BeamEvent event)
{
    const TfbvcSpec *spec = &head->card->spec;

    return spec->ops->dots_until(spec->board, head->index, event);
}

static uint64_t min_frame_dots(const TfbvcHead *head)
{
    return muldiv64(MIN_FRAME_NS, head->clock.dot_hz, NANOSECONDS_PER_SECOND);
}

/*
 * A board reads memory only when it is caught up. Doing that after each band of
 * the picture means that the rows are read about when a real beam would read
 * them, so a guest that draws into the visible buffer sees realistic tearing.
 */
static uint64_t dots_until_band(const TfbvcHead *head, const Raster *raster)
{
    uint64_t band = MAX((uint64_t)raster->line_dots * raster->lines / BANDS,
                        min_frame_dots(head));

    return band && raster->width ? band - head->clock.dots % band : BOARD_NEVER;
}

/* Returns the dots until the first event that anyone awaits, or BOARD_NEVER. */
static uint64_t dots_until_awaited(const TfbvcHead *head, const Raster *raster,
                                   uint32_t awaited_irqs)
{
    unsigned when = tfbvc_list_when(&head->list);
    uint64_t dots = BOARD_NEVER;

    if (head->drawing || tfbvc_pictures_are_awaited(head) ||
        raster->writes_memory || tfbvc_host_watches_pins(head) ||
        when == TFBVC_GO_NOW || when == TFBVC_GO_AT_BLANK ||
        when == TFBVC_GO_AT_INPUT_FRAME) {
        dots = dots_until(head, BEAM_BLANK);
    }
    /* A backlog's slices catch the beam up, and bands would fill their gaps. */
    if ((head->drawing || tfbvc_next_picture_is_drawn(head)) &&
        !head->backlog.resume_ns) {
        dots = MIN(dots, dots_until_band(head, raster));
    }
    if (awaited_irqs & TFBVC_IRQ_VIDEO(head->index)) {
        dots = MIN(dots, dots_until(head, BEAM_INTERRUPT));
    }
    if (when == TFBVC_GO_AT_LINE) {
        dots = MIN(dots, dots_until_line(head, raster));
    } else if (tfbvc_list_requests(&head->list)) {
        dots = MIN(dots, dots_until(head, tfbvc_list_requests(&head->list)));
    }
    return dots;
}

/* Returns whether the guest's settings would wake the host too often. */
static bool wakes_too_often(const TfbvcHead *head, const Raster *raster)
{
    const TfbvcSchedule *schedule = &head->card->schedule;

    return (schedule->wakes >= MAX_WAKES &&
            schedule->wake_ms == head->clock.now_ns / SCALE_MS) ||
           (uint64_t)raster->line_dots * raster->lines < min_frame_dots(head);
}

static int64_t next_deadline(const TfbvcHead *head, uint32_t awaited_irqs)
{
    const TfbvcSpec *spec = &head->card->spec;
    Raster raster = spec->ops->raster(spec->board, head->index);
    int64_t deadline;
    uint64_t dots;

    if (!head->clock.dot_hz) {
        return INT64_MAX;
    }
    dots = dots_until_awaited(head, &raster, awaited_irqs);
    if (dots == BOARD_NEVER) {
        return INT64_MAX;
    }

    dots = MIN(dots, (uint64_t)head->clock.dot_hz * MAX_WAIT_SECONDS);
    deadline = tfbvc_beam_ns(&head->clock, dots);
    if (wakes_too_often(head, &raster)) {
        deadline = ROUND_UP(deadline, pow2ceil(MIN_FRAME_NS));
    }
    return deadline;
}

static void set_timer(TfbvcState *s, uint32_t awaited_irqs)
{
    QEMUTimer *timer = s->schedule.timer;
    int64_t deadline = INT64_MAX;

    tfbvc_follow_clocks(s);
    for (int i = 0; i < s->spec.heads; i++) {
        deadline = MIN(deadline, next_deadline(&s->head[i], awaited_irqs));
        deadline = MIN(deadline, s->head[i].backlog.resume_ns ?: INT64_MAX);
    }

    if (deadline == INT64_MAX) {
        timer_del(timer);
    } else if (deadline != timer_expire_time_ns(timer)) {
        timer_mod(timer, deadline);
    }
}

void tfbvc_schedule(TfbvcState *s)
{
    set_timer(s, s->irq.enable & ~s->irq.status);
    tfbvc_update_irq(s);
}

void tfbvc_timer_expired(void *opaque)
{
    TfbvcState *s = opaque;
    TfbvcSchedule *schedule = &s->schedule;
    uint32_t awaited_irqs = s->irq.enable & ~s->irq.status;
    int64_t now_ns = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
    int64_t now_ms = now_ns / SCALE_MS;

    trace_tfbvc_timer();
    schedule->wakes = now_ms == schedule->wake_ms ? schedule->wakes + 1 : 1;
    schedule->wake_ms = now_ms;
    tfbvc_catch_up_to(s, now_ns);
    tfbvc_backlog_resume(s);
    /*
     * An interrupt that has just been raised still counts as awaited, since the
     * guest is about to acknowledge it. Setting the timer only at that write,
     * from a vCPU, would wake the main loop once more in each frame.
     */
    set_timer(s, awaited_irqs);
    tfbvc_deliver_irq(s);
}
