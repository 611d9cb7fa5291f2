/*
 * The backlog: rows that the beam has passed, and the mixer has yet to finish
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "carrier.h"
#include "hooks.h"

/* The first slice is long, so that ordinary pictures leave no backlog. */
#define FIRST_SLICE_NS  (10 * SCALE_MS)
#define SLICE_NS        (3 * SCALE_MS)
/* If a picture took this many slices, the next is taken to be costly too. */
#define COSTLY_SLICES   10
/* Between two slices, the BQL is free for this long. */
#define GAP_NS          (400 * SCALE_US)
/* Drivers give up on a flip after 500 ms, and a frame can take 50 ms. */
#define MAX_HOLD_NS     (400 * SCALE_MS)

static int64_t now_ns(void)
{
    return qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
}

static bool is_costly(const TfbvcHead *head)
{
    return head->backlog.resume_ns || head->backlog.last_was_costly;
}

/* Returns whether more is left. Only a costly picture's CRC is sliced too. */
static bool do_some_rows(TfbvcHead *head)
{
    return tfbvc_picture_finish_some_rows(head) ||
           (head->backlog.picture_ended && is_costly(head) &&
            tfbvc_picture_checksum_some_rows(head));
}

/* Finishes rows for one slice, or with @to_the_end for as long as it takes. */
static void work(TfbvcHead *head, bool to_the_end)
{
    TfbvcBacklog *backlog = &head->backlog;
    TfbvcSlice slice = tfbvc_slice_begin(is_costly(head) ? SLICE_NS
                                                         : FIRST_SLICE_NS);
    bool rows_left = tfbvc_has_picture(head);

    tfbvc_effort_pause(&head->effort);
    while (rows_left && (to_the_end || !tfbvc_slice_is_over(&slice))) {
        rows_left = do_some_rows(head);
    }
    tfbvc_effort_resume(&head->effort);

    backlog->resume_ns = rows_left ? now_ns() + GAP_NS : 0;
    backlog->slices += rows_left;
    if (backlog->picture_ended && !rows_left) {
        backlog->picture_ended = false;
        backlog->last_was_costly = backlog->slices >= COSTLY_SLICES;
        backlog->slices = 0;
        tfbvc_picture_end(head);
        tfbvc_tap_count_frames(head, backlog->frames);
        backlog->frames = 0;
    }
}

bool tfbvc_backlog_keep_up(TfbvcHead *head, TfbvcSlice *slice)
{
    if (!head->drawing || is_costly(head) ||
        !tfbvc_picture_has_some_rows(head)) {
        return true;
    }
    if (!slice->end_ns) {
        *slice = tfbvc_slice_begin(SLICE_NS);
    }
    tfbvc_effort_pause(&head->effort);
    tfbvc_picture_finish_some_rows(head);
    tfbvc_effort_resume(&head->effort);
    return !tfbvc_slice_is_over(slice);
}

void tfbvc_backlog_follow_beam(TfbvcHead *head)
{
    const TfbvcPicture *picture = head->picture;

    /* A slice reads the CPU time, which is too dear for each register read. */
    if (head->drawing && !head->backlog.resume_ns &&
        picture->rows_finished < picture->canvas.rows_drawn) {
        work(head, false);
    }
}

static void clear(TfbvcBacklog *backlog)
{
    *backlog = (TfbvcBacklog) { .last_was_costly = backlog->last_was_costly };
}

void tfbvc_backlog_finish_head(TfbvcHead *head)
{
    if (tfbvc_has_picture(head)) {
        work(head, true);
    }
    clear(&head->backlog);
}

/*
 * No picture begins until the backlog is done, so the next ones must be mere
 * repeats. A capture cannot wait either, since drivers give up on a late one.
 */
static bool picture_can_wait(const TfbvcHead *head)
{
    return !head->tap.written && !head->tap.capture_size &&
           !tfbvc_host_pictures_to_record(head);
}

void tfbvc_backlog_end_picture(TfbvcHead *head)
{
    head->drawing = false;
    head->backlog.picture_ended = true;
    if (!picture_can_wait(head) || !head->backlog.resume_ns) {
        work(head, !picture_can_wait(head));
    }
}

void tfbvc_backlog_count_frames(TfbvcHead *head, uint64_t frames)
{
    if (head->backlog.picture_ended) {
        head->backlog.frames += frames;
    } else {
        tfbvc_tap_count_frames(head, frames);
    }
}

/* The lists of two heads may be meant for the same frame. */
static bool list_can_wait(const TfbvcHead *head)
{
    const TfbvcState *s = head->card;

    for (int i = 0; i < s->spec.heads; i++) {
        if (i != head->index && tfbvc_list_when(&s->head[i].list)) {
            return false;
        }
    }
    return tfbvc_list_when(&head->list) == TFBVC_GO_AT_BLANK &&
           now_ns() - head->list.go_ns < MAX_HOLD_NS;
}

bool tfbvc_backlog_holds_list(TfbvcHead *head)
{
    TfbvcBacklog *backlog = &head->backlog;

    backlog->list_is_late = backlog->picture_ended && list_can_wait(head);
    return backlog->list_is_late;
}

/* This work is outside any run of the beam, so it is counted as a run. */
static void work_alone(TfbvcHead *head, bool to_the_end)
{
    tfbvc_effort_begin_run(&head->effort, true);
    work(head, to_the_end);
    tfbvc_effort_end_run(&head->effort, true);
}

/* Another head's slice must not fill the gap after this one. */
static void begin_gap(TfbvcState *s)
{
    for (int i = 0; i < s->spec.heads; i++) {
        if (s->head[i].backlog.resume_ns) {
            s->head[i].backlog.resume_ns = now_ns() + GAP_NS;
        }
    }
}

void tfbvc_backlog_resume(TfbvcState *s)
{
    for (int i = 0; i < s->spec.heads; i++) {
        int64_t resume_ns = s->head[i].backlog.resume_ns;

        if (resume_ns && resume_ns <= now_ns()) {
            work_alone(&s->head[i], false);
            begin_gap(s);
            return;
        }
    }
}

void tfbvc_backlog_finish(TfbvcState *s)
{
    for (int i = 0; i < s->spec.heads; i++) {
        if (s->head[i].backlog.resume_ns) {
            work_alone(&s->head[i], true);
        }
        clear(&s->head[i].backlog);
    }
}
