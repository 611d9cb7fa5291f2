/*
 * The beam: running each head's board, and acting on what it comes to
 *
 * The beam is the position that a head is scanning out. A board runs in steps,
 * and a step ends at the latest when the beam comes to a BeamEvent, such as the
 * start of a line or of vertical blanking. run_beam() handles the events.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../trace.h"
#include "beam.h"
#include "carrier.h"
#include "genlock.h"
#include "hooks.h"

static bool lines_may_be_skipped(const TfbvcHead *head)
{
    unsigned when = tfbvc_list_when(&head->list);

    return !head->drawing && when != TFBVC_GO_AT_LINE &&
           !tfbvc_list_requests(&head->list) && !tfbvc_host_watches_pins(head);
}

/*
 * Runs the board for one step towards the dot @end, and sets @events to what it
 * stopped at. Returns false, with no step, if the board is already at @end or
 * has cost the host too much. A waveform has a limit of its own on the cost.
 */
static bool step_board(TfbvcHead *head, uint64_t end, unsigned *events)
{
    TfbvcState *s = head->card;
    const BoardOps *ops = s->spec.ops;
    uint64_t dots, left;

    if (head->clock.dots >= end ||
        !(tfbvc_host_watches_pins(head) || tfbvc_effort_step(&head->effort))) {
        return false;
    }
    left = dots = MIN(end - head->clock.dots, tfbvc_host_before_step(head));

    s->board_host.awaited_requests = tfbvc_list_requests(&head->list);
    if (ops->skip_lines && lines_may_be_skipped(head)) {
        ops->skip_lines(s->spec.board, head->index, &left);
    }
    *events = ops->run_line(s->spec.board, &s->board_host, head->index, &left,
                            head->drawing ? &head->picture->canvas : NULL);
    head->clock.dots += dots - left;

    tfbvc_host_after_step(head, *events);
    return true;
}

/* This takes a division, so it is done only for events that need the time. */
static void update_time(TfbvcHead *head)
{
    head->clock.now_ns = tfbvc_beam_ns(&head->clock, 0);
}

static void count_frames(TfbvcHead *head, uint64_t frames)
{
    head->frame_count += frames;
    tfbvc_backlog_count_frames(head, frames);
}

static void run_list(TfbvcHead *head)
{
    update_time(head);
    tfbvc_backlog_finish_head(head);

    tfbvc_effort_pause(&head->effort);
    /* The list may write to the other head's chips, so bring that head here. */
    tfbvc_catch_up_to(head->card, head->clock.now_ns);
    tfbvc_list_run(head);
    tfbvc_effort_resume(&head->effort);
}

/*
 * Runs the beam to the dot @end. A list can change the clock, and with it the
 * meaning of @end, so the beam also stops after a list. Returns whether it did.
 */
static bool run_beam(TfbvcHead *head, const Raster *raster, uint64_t end)
{
    /* A layer may show what the board writes, so the mixer must come after. */
    bool mixer_keeps_up = !raster->writes_memory;
    TfbvcSlice slice = {};
    bool list_ran = false;
    unsigned events;

    while (!list_ran && step_board(head, end, &events)) {
        mixer_keeps_up = mixer_keeps_up && tfbvc_backlog_keep_up(head, &slice);

        /* The frame is out, and the list has run, before the interrupt. */
        if (events & BEAM_PICTURE_END && head->drawing) {
            update_time(head);
            tfbvc_backlog_end_picture(head);
        }
        if (events & BEAM_BLANK) {
            trace_tfbvc_blank(head->index, head->frame_count);
            count_frames(head, 1);
            tfbvc_host_count_frames(head, 1, 0);
        }
        if (tfbvc_list_is_due(head, events) &&
            !tfbvc_backlog_holds_list(head)) {
            run_list(head);
            list_ran = true;
        }
        if (events & BEAM_BLANK) {
            tfbvc_picture_next_field(head);
        }
        if (events & BEAM_PICTURE) {
            /* A list has set the time, and may then have stopped the clock. */
            if (!list_ran) {
                update_time(head);
            }
            tfbvc_picture_begin(head);
        }
        if (events & BEAM_INTERRUPT) {
            tfbvc_raise_irq(head->card, TFBVC_IRQ_VIDEO(head->index));
        }
    }

    tfbvc_backlog_follow_beam(head);
    return list_ran;
}

/* Counts @periods as having gone by, without running the board. */
static void skip_periods(TfbvcHead *head, uint64_t periods,
                         uint64_t period_dots, uint32_t period_frames)
{
    const TfbvcSpec *spec = &head->card->spec;

    if (spec->ops->note_skip) {
        spec->ops->note_skip(spec->board, head->index, periods);
    }
    head->clock.dots += periods * period_dots;
    count_frames(head, periods * period_frames);
    tfbvc_host_count_frames(head, periods * period_frames,
                            periods * period_dots);
}

/*
 * Runs the beam to the virtual time @ns, one period at a time. A period is the
 * time after which a board repeats itself, usually one picture. Once a whole
 * period has been quiet, with no list and no recording, the later ones are the
 * same and are only counted. So catching up on an idle hour costs no more than
 * catching up on a few frames.
 *
 * If pictures are being drawn, two periods must be quiet. Only then has some
 * picture been drawn from start to end, to stand for those that are skipped.
 */
static void run_periods(TfbvcHead *head, int64_t ns)
{
    const TfbvcSpec *spec = &head->card->spec;
    TfbvcClock *clock = &head->clock;
    unsigned quiet_periods = 0;
    uint64_t end;

    while (!head->effort.spent &&
           clock->dots < (end = tfbvc_dots_at(clock, ns))) {
        Raster raster = spec->ops->raster(spec->board, head->index);
        uint64_t stride = raster.period_dots ?: raster.line_dots;
        uint32_t first_frame = head->frame_count;
        uint32_t to_record = tfbvc_host_pictures_to_record(head);
        bool drawn = head->drawing || tfbvc_pictures_are_awaited(head) ||
                     raster.writes_memory;
        bool list_ran = run_beam(head, &raster, MIN(end, clock->dots + stride));

        /* A recording ends by itself, so it cannot keep this loop going. */
        if (list_ran || !raster.period_dots || tfbvc_host_watches_pins(head) ||
            tfbvc_host_pictures_to_record(head) != to_record) {
            quiet_periods = 0;
        } else if (++quiet_periods >= 1 + drawn + raster.settling_periods) {
            uint64_t periods = (end - clock->dots) / stride;

            /* The video input's frames differ, so the last one must be run. */
            periods -= periods && tfbvc_is_genlocked(head);
            skip_periods(head, periods, stride,
                         head->frame_count - first_frame);
        }
    }
}

static void catch_up_head(TfbvcHead *head, int64_t ns)
{
    if (ns <= head->clock.now_ns) {
        return;
    }
    tfbvc_effort_begin_run(&head->effort, tfbvc_has_picture(head));
    run_periods(head, ns);
    tfbvc_effort_end_run(&head->effort, tfbvc_has_picture(head));

    head->clock.now_ns = ns;
    if (head->effort.spent) {
        tfbvc_clock_stop_overloaded(head);
    }
}

void tfbvc_catch_up_to(TfbvcState *s, int64_t ns)
{
    /*
     * A head with a pending list goes first. The list can write to the other
     * head's chips, so that head must not have run past the list's moment.
     */
    for (int i = 0; i < s->spec.heads; i++) {
        if (tfbvc_list_when(&s->head[i].list)) {
            catch_up_head(&s->head[i], ns);
        }
    }
    for (int i = 0; i < s->spec.heads; i++) {
        catch_up_head(&s->head[i], ns);
    }
}

void tfbvc_catch_up_beams(TfbvcState *s)
{
    tfbvc_catch_up_to(s, qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL));
    tfbvc_update_irq(s);
}

void tfbvc_catch_up(TfbvcState *s)
{
    tfbvc_catch_up_to(s, qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL));
    tfbvc_backlog_finish(s);
    tfbvc_update_irq(s);
}
