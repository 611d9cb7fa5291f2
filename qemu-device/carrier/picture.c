/*
 * Drawing a head's pictures, which happens only when someone wants one
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../trace.h"
#include "carrier.h"
#include "hooks.h"
#include "mixer.h"

/*
 * A 16-bit line counter that is past its total has to wrap round before the
 * next event. Twice its range leaves room for the field that follows.
 */
#define MAX_LINES_TO_EVENT (2 * (UINT16_MAX + 1))

/*
 * At the mixer's limit, this many rows take a few milliseconds. At 3840x2160
 * they fit in the cache of one core.
 */
#define SOME_ROWS 32

static const BoardRule rule_size = {
    "carrier-size", "carrier.rst",
    "the picture is larger than MAX_SIZE, and is not shown",
};

void tfbvc_picture_free(TfbvcPicture *picture)
{
    tfbvc_picture_forget(picture);
    g_free(picture);
}

void tfbvc_picture_forget(TfbvcPicture *picture)
{
    tfbvc_deep_clear(&picture->deep);
    g_free(picture->canvas.pixels);
    memset(picture, 0, sizeof(*picture));
}

bool tfbvc_pictures_are_awaited(const TfbvcHead *head)
{
    return tfbvc_host_wants_picture(head) || tfbvc_tap_is_on(&head->tap);
}

bool tfbvc_next_picture_is_drawn(const TfbvcHead *head)
{
    if (head->backlog.picture_ended || head->backlog.list_is_late) {
        return false;
    }
    return tfbvc_host_wants_picture(head) ||
           tfbvc_tap_wants_picture(&head->tap, head->clock.now_ns);
}

void tfbvc_picture_note_write(TfbvcState *s)
{
    for (int i = 0; i < s->spec.heads; i++) {
        s->head[i].tap.written = true;
        tfbvc_host_picture_may_change(&s->head[i]);
    }
}

static void prepare(const TfbvcHead *head, TfbvcPicture *picture,
                    const Raster *raster)
{
    Canvas *canvas = &picture->canvas;

    if (canvas->width != raster->width || canvas->height != raster->height) {
        size_t bytes = sizeof(uint32_t) * raster->width * raster->height;

        /* The host's page faults come now, so the board is not charged them. */
        g_free(canvas->pixels);
        canvas->pixels = memset(g_malloc(bytes), 0, bytes);
        canvas->width = raster->width;
        canvas->height = raster->height;
    }
    canvas->rows_drawn = 0;
    canvas->fetched_bytes = 0;
    picture->rows_finished = 0;
    picture->checksum = (TfbvcChecksum) {};
    memcpy(picture->layers, head->layers, sizeof(picture->layers));
    tfbvc_deep_begin_field(&picture->deep, head, true);
    picture->fitter = head->fitter;
    picture->transmitter = head->transmitter;
}

/* Passes up to @most new rows through the mixer and the board's last stage. */
static void finish_rows(const TfbvcHead *head, const void *board,
                        TfbvcPicture *picture, uint32_t most)
{
    const BoardOps *ops = head->card->spec.ops;
    Canvas *canvas = &picture->canvas;
    uint32_t end = MIN(canvas->rows_drawn, picture->rows_finished + most);

    while (picture->rows_finished < end) {
        const uint16_t *rows = &canvas->order[picture->rows_finished];
        uint32_t left = end - picture->rows_finished;
        uint32_t count = 1;

        /* Adjacent rows go together. Without interlace, that is all of them. */
        while (count < left && rows[count] == rows[0] + count) {
            count++;
        }
        if (picture->deep.field_is_deep) {
            tfbvc_deep_finish_rows(head->card, &picture->deep, picture->layers,
                                   canvas, rows[0], count);
        } else {
            tfbvc_mixer_blend(head->card, picture->layers, canvas, rows[0],
                              count);
            if (ops->finish_rows) {
                ops->finish_rows(board, head->index, canvas, rows[0], count);
            }
        }
        tfbvc_checksum_note_rows(picture, rows[0], count,
                                 picture == head->picture &&
                                 tfbvc_tap_takes_crcs(&head->tap));
        picture->rows_finished += count;
    }
}

bool tfbvc_picture_has_some_rows(const TfbvcHead *head)
{
    const TfbvcPicture *picture = head->picture;

    return picture->canvas.rows_drawn >= picture->rows_finished + SOME_ROWS;
}

bool tfbvc_picture_finish_some_rows(TfbvcHead *head)
{
    TfbvcPicture *picture = head->picture;

    finish_rows(head, head->card->spec.board, picture, SOME_ROWS);
    return picture->rows_finished < picture->canvas.rows_drawn;
}

bool tfbvc_picture_checksum_some_rows(TfbvcHead *head)
{
    TfbvcPicture *picture = head->picture;

    /* A picture that was cut short has rows that nothing has ever written. */
    return tfbvc_tap_takes_crcs(&head->tap) &&
           picture->rows_finished == picture->canvas.height &&
           tfbvc_checksum_add_rows(picture, SOME_ROWS);
}

/*
 * A flip can happen between the two fields of a picture, and the guest may then
 * free the layers' old buffers. So the second field uses the new registers.
 */
void tfbvc_picture_next_field(TfbvcHead *head)
{
    if (head->drawing) {
        tfbvc_effort_pause(&head->effort);
        finish_rows(head, head->card->spec.board, head->picture,
                    head->picture->canvas.height);
        tfbvc_effort_resume(&head->effort);
        memcpy(head->picture->layers, head->layers, sizeof(head->layers));
        tfbvc_deep_begin_field(&head->picture->deep, head, false);
    }
}

void tfbvc_picture_abandon(TfbvcHead *head)
{
    if (head->drawing) {
        head->drawing = false;
        tfbvc_host_picture_abandoned(head);
    }
}

void tfbvc_picture_begin(TfbvcHead *head)
{
    TfbvcState *s = head->card;
    Raster raster = s->spec.ops->raster(s->spec.board, head->index);

    /* A change of timing can begin a picture before the last one has ended. */
    tfbvc_picture_abandon(head);

    s->spec.ops->check_picture(s->spec.board, &s->board_host, head->index,
                               head->clock.dot_hz);
    if (tfbvc_raster_too_large(&s->spec, &raster)) {
        tfbvc_rule_broken(&s->board_host, &rule_size, "%ux%u", raster.width,
                          raster.height);
        tfbvc_raise_error(s, TFBVC_ERROR_SIZE);
    } else if (raster.width && head->clock.dot_hz &&
               tfbvc_next_picture_is_drawn(head)) {
        tfbvc_effort_pause(&head->effort);
        prepare(head, head->picture, &raster);
        tfbvc_effort_resume(&head->effort);
        tfbvc_tap_picture_begins(&head->tap, raster.has_pending_write);
        tfbvc_host_picture_begins(head);
        tfbvc_effort_begin_picture(&head->effort, raster.width * raster.height);
        head->drawing = true;
    }
}

static bool is_whole(const Canvas *canvas, const Raster *raster)
{
    return canvas->width == raster->width && canvas->height == raster->height &&
           raster->height && canvas->rows_drawn == raster->height;
}

void tfbvc_picture_end(TfbvcHead *head)
{
    Raster raster = tfbvc_shown_raster(head);
    int64_t cost_ns;
    bool whole;

    /*
     * Rows are missing if a saved state was loaded, or the timing changed,
     * while the beam was in the picture. A rehearsal then takes its place.
     */
    whole = is_whole(&head->picture->canvas, &raster) ||
            tfbvc_picture_rehearse(head, head->picture, NULL);
    if (whole) {
        trace_tfbvc_frame_drawn(head->index, raster.width, raster.height);
        tfbvc_tap_take_picture(head);
    }
    tfbvc_host_picture_ends(head, whole);

    cost_ns = tfbvc_effort_end_picture(&head->effort,
                                       tfbvc_host_pictures_to_record(head));
    tfbvc_tap_note_cost(&head->tap, cost_ns,
                        tfbvc_dots_to_ns(&head->clock, raster.period_dots));
}

/* Runs @board, which is a copy, and returns whether it came to @event. */
static bool run_copy_until(TfbvcHead *head, void *board, Canvas *canvas,
                           BeamEvent event, TfbvcEffort *effort)
{
    /* A step needs a limit: under an external sync, a line may never end. */
    uint64_t limit = 2 * (uint64_t)tfbvc_shown_raster(head).line_dots;
    TfbvcState *s = head->card;

    for (int i = 0; i < MAX_LINES_TO_EVENT && tfbvc_effort_step(effort); i++) {
        uint64_t dots = limit;

        if (s->spec.ops->run_line(board, &s->board_host, head->index, &dots,
                                  canvas) & event) {
            return true;
        }
    }
    return false;
}

bool tfbvc_picture_rehearse(TfbvcHead *head, TfbvcPicture *picture,
                            TfbvcFootprint *footprint)
{
    TfbvcState *s = head->card;
    g_autofree void *board = g_memdup2(s->spec.board, s->spec.board_bytes);
    Raster raster = tfbvc_shown_raster(head);
    TfbvcEffort effort = { .picture_pixels = raster.width * raster.height };

    if (!raster.width) {
        return false;
    }
    trace_tfbvc_still_drawn(head->index, raster.width, raster.height);
    prepare(head, picture, &raster);

    s->memory.rehearsing = true;
    s->board_host.awaited_requests = 0;
    /*
     * A chip can read memory for a picture in the blanking before it, so a
     * footprint begins where the picture before this one ends.
     */
    if (!footprint ||
        run_copy_until(head, board, NULL, BEAM_PICTURE_END, &effort)) {
        s->memory.footprint = footprint;
        if (run_copy_until(head, board, NULL, BEAM_PICTURE, &effort)) {
            run_copy_until(head, board, &picture->canvas, BEAM_PICTURE_END,
                           &effort);
        }
    }
    s->memory.rehearsing = false;
    finish_rows(head, board, picture, raster.height);
    s->memory.footprint = NULL;
    return picture->canvas.rows_drawn == raster.height;
}
