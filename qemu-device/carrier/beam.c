/*
 * Each head's time: from the virtual clock to dots, and from dots to events
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/host-utils.h"

#include "tfbvc.h"
#include "../trace.h"

/* However short the guest makes a frame, we wake no more often than this. */
#define MIN_FRAME_NS        SCALE_MS
/* And whatever else it does, no more than this often in that time. */
#define MAX_WAKES           8
/* A picture that someone watches is read in this many bands, or fewer. */
#define BANDS               8
/* However long it makes one, the deadline fits the arithmetic. */
#define MAX_WAIT_SECONDS    60

static const BoardRule rule_clock = {
    "carrier-clock", "carrier.rst",
    "the dot clock is above 4 GHz, and has stopped",
};

static uint64_t dots_at(const TfbvcHead *head, int64_t ns)
{
    return muldiv64(ns - head->epoch_ns, head->dot_hz, NANOSECONDS_PER_SECOND);
}

static int64_t time_of(const TfbvcHead *head, uint64_t dots)
{
    return head->epoch_ns +
           muldiv64_round_up(dots, NANOSECONDS_PER_SECOND, head->dot_hz);
}

static const TfbvcHead *clock_owner(const TfbvcHead *head)
{
    const TfbvcSpec *spec = &head->card->spec;

    return spec->ops->clock_owner ?
           &head->card->head[spec->ops->clock_owner(spec->board, head->index)] :
           head;
}

static uint32_t board_dot_hz(const TfbvcHead *head)
{
    const TfbvcHead *owner = clock_owner(head);
    TfbvcState *s = head->card;
    uint64_t hz = s->spec.ops->dot_hz(s->spec.board, owner->index,
                                      owner->clock_hz);

    if (hz > TFBVC_CLOCK_MAX_KHZ * UINT64_C(1000)) {
        tfbvc_rule_broken(&s->host, &rule_clock, "%" PRIu64 " Hz", hz);
        tfbvc_raise_error(s, TFBVC_ERROR_CLOCK);
        return 0;
    }
    return s->fault == FAULT_STOPPED_CLOCK ? 0 : hz;
}

static void set_dot_hz(TfbvcHead *head, uint32_t dot_hz)
{
    const TfbvcSpec *spec = &head->card->spec;

    head->dot_hz = dot_hz;
    if (spec->ops->note_clock) {
        spec->ops->note_clock(spec->board, head->index, dot_hz);
    }
}

static void change_clock(TfbvcHead *head, uint32_t dot_hz)
{
    trace_tfbvc_dot_clock(head->index, dot_hz);
    tfbvc_screen_note_change(&head->screen);
    set_dot_hz(head, dot_hz);
    head->epoch_ns = head->now_ns;
    head->dots = 0;

    /* The monitor loses its signal, and the picture is never finished. */
    if (!dot_hz && head->drawing) {
        head->screen.wanted |= head->frame->for_screen;
        head->drawing = false;
    }
}

/* After a write: if a dot clock has changed, count anew from this moment. */
void tfbvc_follow_clocks(TfbvcState *s)
{
    for (int i = 0; i < s->spec.heads; i++) {
        uint32_t dot_hz = board_dot_hz(&s->head[i]);

        if (dot_hz != s->head[i].dot_hz) {
            change_clock(&s->head[i], dot_hz);
        }
    }

    /* Heads that share a clock have its edges at the same instants. */
    for (int i = 0; i < s->spec.heads; i++) {
        const TfbvcHead *owner = clock_owner(&s->head[i]);

        if (owner->now_ns == s->head[i].now_ns) {
            s->head[i].epoch_ns = owner->epoch_ns;
            s->head[i].dots = owner->dots;
        }
    }
}

static bool frames_wanted(const TfbvcHead *head)
{
    return head->screen.wanted || head->film.file || head->tap.capture_size ||
           tfbvc_tap_checksums(head);
}

static int64_t virtual_ns(void)
{
    return qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
}

static void end_picture(TfbvcHead *head, int64_t since_ns)
{
    uint64_t period_dots = tfbvc_frame_raster(head).period_dots;
    int64_t earlier_ns = head->frame->cost_ns;

    tfbvc_frame_end(head);
    tfbvc_tap_note_cost(head, earlier_ns + virtual_ns() - since_ns,
                        time_of(head, period_dots) - head->epoch_ns);
}

static bool list_is_due(const TfbvcHead *head, unsigned events)
{
    const TfbvcSpec *spec = &head->card->spec;

    if (tfbvc_list_is_held(head)) {
        return false;
    }

    switch (tfbvc_list_when(head)) {
    case TFBVC_GO_NOW:
    case TFBVC_GO_AT_BLANK:
        return events & BEAM_BLANK;
    case TFBVC_GO_AT_LINE:
        return events & BEAM_NEW_LINE &&
               spec->ops->beam(spec->board, head->index).line ==
               FIELD_GET(TFBVC_GO_LINE, head->list.go);
    case TFBVC_GO_AT_REQUEST:
        return events & BEAM_REQUEST;
    default:
        return false;
    }
}

static void run_list_in_step(TfbvcHead *head)
{
    /* The list may write to the other head's chips: bring that one here. */
    head->now_ns = time_of(head, head->dots);
    tfbvc_frame_finish_rows(head);
    tfbvc_sync_to(head->card, head->now_ns);
    tfbvc_list_run(head);
}

static bool lines_matter(const TfbvcHead *head)
{
    return head->drawing || tfbvc_waveform_on(head) ||
           tfbvc_list_when(head) == TFBVC_GO_AT_LINE ||
           tfbvc_list_when(head) == TFBVC_GO_AT_REQUEST;
}

/* Runs the board towards @end, and returns the events that it stopped at. */
static unsigned run_board(TfbvcHead *head, uint64_t end)
{
    TfbvcState *s = head->card;
    uint64_t dots = end - head->dots, left;
    unsigned events;

    if (tfbvc_waveform_on(head)) {
        uint64_t steady = tfbvc_waveform_sample(head,
                                                time_of(head, head->dots));

        dots = MIN(dots, steady);
    }
    s->host.awaited_requests =
        (tfbvc_list_when(head) == TFBVC_GO_AT_REQUEST) << head->index;

    left = dots;
    if (s->spec.ops->skip_lines && !lines_matter(head)) {
        s->spec.ops->skip_lines(s->spec.board, head->index, &left);
    }
    events = s->spec.ops->run_line(s->spec.board, &s->host, head->index, &left,
                                   head->drawing ? &head->frame->canvas : NULL);
    head->dots += dots - left;

    if (tfbvc_waveform_on(head)) {
        tfbvc_waveform_note_events(head, events, time_of(head, head->dots));
    }
    return events;
}

/*
 * Runs the beam to @end, or until the list has run, which may change the clock.
 * Returns whether it got there with no list.
 */
static bool run_beam(TfbvcHead *head, uint64_t end, TfbvcEffort *effort)
{
    int64_t since_ns = head->drawing ? virtual_ns() : 0;
    TfbvcState *s = head->card;
    bool list_due = false;

    while (head->dots < end && !list_due &&
           (tfbvc_waveform_on(head) || tfbvc_effort_step(effort))) {
        unsigned events = run_board(head, end);

        /* The frame is out, and the list has run, before the guest hears. */
        if (events & BEAM_PICTURE_END && head->drawing) {
            head->now_ns = time_of(head, head->dots);
            end_picture(head, since_ns);
            tfbvc_effort_note_picture(effort, head->film.file);
        }
        if (events & BEAM_BLANK) {
            trace_tfbvc_blank(head->index, head->frame_count);
            head->frame_count++;
            tfbvc_tap_count_frames(head, 1);
        }
        list_due = list_is_due(head, events);
        if (list_due) {
            tfbvc_effort_pause(effort);
            run_list_in_step(head);
            tfbvc_effort_resume(effort);
        }
        if (events & BEAM_BLANK) {
            tfbvc_effort_pause(effort);
            tfbvc_frame_next_field(head);
            tfbvc_effort_resume(effort);
        }
        if (events & BEAM_PICTURE) {
            /* A list may just have stopped the clock, and has set the time. */
            head->now_ns = list_due ? head->now_ns : time_of(head, head->dots);
            tfbvc_frame_begin(head);
            since_ns = virtual_ns();
        }
        if (events & BEAM_INTERRUPT) {
            tfbvc_raise_irq(s, TFBVC_IRQ_VIDEO(head->index));
        }
    }

    if (head->drawing) {
        tfbvc_effort_pause(effort);
        tfbvc_frame_finish_rows(head);
        tfbvc_effort_resume(effort);
        head->frame->cost_ns += virtual_ns() - since_ns;
    }
    return !list_due;
}

/*
 * With no write, each period is like the last. It takes two to be sure that one
 * picture was drawn from start to end, which then stands for all of these.
 */
static void skip_periods(TfbvcHead *head, uint64_t periods,
                         uint64_t period_dots, uint32_t period_frames)
{
    const TfbvcSpec *spec = &head->card->spec;

    if (spec->ops->note_skip) {
        spec->ops->note_skip(spec->board, head->index, periods);
    }
    head->dots += periods * period_dots;
    head->frame_count += periods * period_frames;
    tfbvc_tap_count_frames(head, periods * period_frames);
}

static void advance(TfbvcHead *head, int64_t ns)
{
    const TfbvcSpec *spec = &head->card->spec;
    unsigned quiet_periods = 0;
    TfbvcEffort effort = {};
    uint64_t target;

    if (ns <= head->now_ns) {
        return;
    }

    while (!effort.spent && head->dots < (target = dots_at(head, ns))) {
        Raster raster = spec->ops->raster(spec->board, head->index);
        uint64_t stride = raster.period_dots ?: raster.line_dots;
        uint32_t first_frame = head->frame_count;
        uint32_t to_film = head->film.frames_left;
        bool drawn = head->drawing || frames_wanted(head) ||
                     raster.writes_memory;

        /* A recording misses nothing. It ends by itself, which bounds this. */
        if (!run_beam(head, MIN(target, head->dots + stride), &effort) ||
            !raster.period_dots || tfbvc_waveform_on(head) ||
            head->film.frames_left != to_film) {
            quiet_periods = 0;
        } else if (++quiet_periods >= 1 + drawn + raster.settling_periods) {
            skip_periods(head, (target - head->dots) / stride, stride,
                         head->frame_count - first_frame);
        }
    }
    head->now_ns = ns;
    if (effort.spent) {
        tfbvc_stop_overloaded(&head->card->head[clock_owner(head)->index]);
    }
}

void tfbvc_sync_to(TfbvcState *s, int64_t ns)
{
    /* A list can write to the other head, which must not have run past it. */
    for (int i = 0; i < s->spec.heads; i++) {
        if (tfbvc_list_when(&s->head[i])) {
            advance(&s->head[i], ns);
        }
    }
    for (int i = 0; i < s->spec.heads; i++) {
        advance(&s->head[i], ns);
    }
}

void tfbvc_sync(TfbvcState *s)
{
    tfbvc_sync_to(s, virtual_ns());
    tfbvc_update_irq(s);
}

/* Exact while the counters are within their totals; else we look again. */
static uint64_t dots_until_line(const TfbvcHead *head, const Raster *raster)
{
    const TfbvcSpec *spec = &head->card->spec;
    Beam beam = spec->ops->beam(spec->board, head->index);
    uint32_t line = FIELD_GET(TFBVC_GO_LINE, head->list.go);
    uint64_t lines;

    /* A line that this field lacks may be in the next. */
    if (line >= raster->lines || !raster->period_dots) {
        return MAX(raster->line_dots, head->dot_hz / 1000);
    }
    lines = (line + raster->lines - beam.line % raster->lines - 1) %
            raster->lines + 1;
    return lines * raster->line_dots - beam.dot % raster->line_dots;
}

static uint64_t dots_until(const TfbvcHead *head, BeamEvent event)
{
    const TfbvcSpec *spec = &head->card->spec;

    return spec->ops->dots_until(spec->board, head->index, event);
}

/* Memory is read when the beam is caught up, so that has to be soon enough. */
static uint64_t dots_until_band(const TfbvcHead *head, const Raster *raster)
{
    uint64_t band = MAX((uint64_t)raster->line_dots * raster->lines / BANDS,
                        head->dot_hz / (NANOSECONDS_PER_SECOND / MIN_FRAME_NS));

    return band && raster->width ? band - head->dots % band : BOARD_NEVER;
}

static int64_t next_deadline(const TfbvcHead *head, uint32_t awaited_irqs)
{
    const TfbvcState *s = head->card;
    Raster raster = s->spec.ops->raster(s->spec.board, head->index);
    uint64_t dots = BOARD_NEVER;
    int64_t deadline;

    if (!head->dot_hz) {
        return INT64_MAX;
    }
    if (head->drawing || frames_wanted(head) || raster.writes_memory ||
        tfbvc_waveform_on(head) || tfbvc_list_when(head) == TFBVC_GO_NOW ||
        tfbvc_list_when(head) == TFBVC_GO_AT_BLANK) {
        dots = dots_until(head, BEAM_BLANK);
    }
    if (head->drawing || tfbvc_frame_is_wanted(head)) {
        dots = MIN(dots, dots_until_band(head, &raster));
    }
    if (awaited_irqs & TFBVC_IRQ_VIDEO(head->index)) {
        dots = MIN(dots, dots_until(head, BEAM_INTERRUPT));
    }
    if (tfbvc_list_when(head) == TFBVC_GO_AT_LINE) {
        dots = MIN(dots, dots_until_line(head, &raster));
    } else if (tfbvc_list_when(head) == TFBVC_GO_AT_REQUEST) {
        dots = MIN(dots, dots_until(head, BEAM_REQUEST));
    }
    if (dots == BOARD_NEVER) {
        return INT64_MAX;
    }

    dots = MIN(dots, (uint64_t)head->dot_hz * MAX_WAIT_SECONDS);
    deadline = time_of(head, head->dots + dots);
    if ((s->wakes >= MAX_WAKES && s->wake_ms == head->now_ns / SCALE_MS) ||
        (uint64_t)raster.line_dots * raster.lines <
        muldiv64(MIN_FRAME_NS, head->dot_hz, NANOSECONDS_PER_SECOND)) {
        deadline = ROUND_UP(deadline, pow2ceil(MIN_FRAME_NS));
    }
    return deadline;
}

static void schedule(TfbvcState *s, uint32_t awaited_irqs)
{
    int64_t deadline = INT64_MAX;

    tfbvc_follow_clocks(s);
    for (int i = 0; i < s->spec.heads; i++) {
        deadline = MIN(deadline, next_deadline(&s->head[i], awaited_irqs));
    }

    if (deadline == INT64_MAX) {
        timer_del(s->timer);
    } else if (deadline != timer_expire_time_ns(s->timer)) {
        timer_mod(s->timer, deadline);
    }
}

void tfbvc_schedule(TfbvcState *s)
{
    schedule(s, s->irq_enable & ~s->irq_status);
    tfbvc_update_irq(s);
}

void tfbvc_timer_expired(void *opaque)
{
    TfbvcState *s = opaque;
    uint32_t awaited_irqs = s->irq_enable & ~s->irq_status;
    int64_t now_ms = virtual_ns() / SCALE_MS;

    trace_tfbvc_timer();
    s->wakes = now_ms == s->wake_ms ? s->wakes + 1 : 1;
    s->wake_ms = now_ms;
    tfbvc_sync_to(s, virtual_ns());
    /*
     * The guest will acknowledge what has just been raised. Setting the timer
     * only then, from a vCPU, would wake the main loop once more in each frame.
     */
    schedule(s, awaited_irqs);
    tfbvc_deliver_irq(s);
}

/* Derives what a saved state leaves out; returns whether that was sane. */
bool tfbvc_beam_restore(TfbvcHead *head)
{
    if (head->epoch_ns < 0 || head->epoch_ns > head->now_ns ||
        head->now_ns > INT64_MAX / 8) {
        return false;
    }
    set_dot_hz(head, board_dot_hz(head));
    head->dots = dots_at(head, head->now_ns);
    head->tap.rest_until_ns = 0;
    tfbvc_frame_forget(head->frame);
    tfbvc_screen_note_change(&head->screen);
    return true;
}
