/*
 * Drawing a head's frames, which happens only when someone wants one
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "tfbvc.h"
#include "../trace.h"

/* A counter past its total can take this long to come round. */
#define MAX_LINES_TO_EVENT (2 * (UINT16_MAX + 1))

static const BoardRule rule_size = {
    "carrier-size", "carrier.rst",
    "the picture is larger than 4096x4096, and is not shown",
};

void tfbvc_frame_free(TfbvcFrame *frame)
{
    g_free(frame->canvas.pixels);
    g_free(frame);
}

/* Saved states hold no pixels; the picture is made up again when it ends. */
void tfbvc_frame_forget(TfbvcFrame *frame)
{
    g_free(frame->canvas.pixels);
    memset(frame, 0, sizeof(*frame));
}

static bool too_large(const Raster *raster)
{
    return raster->width > BOARD_MAX_WIDTH || raster->height > BOARD_MAX_HEIGHT;
}

/* The size is 0x0 when there is no picture that a monitor could show. */
Raster tfbvc_frame_raster(const TfbvcHead *head)
{
    const TfbvcSpec *spec = &head->card->spec;
    Raster raster = spec->ops->raster(spec->board, head->index);

    return head->dot_hz && !too_large(&raster) ? raster : (Raster) {};
}

static void prepare(const TfbvcHead *head, TfbvcFrame *frame,
                    const Raster *raster)
{
    Canvas *canvas = &frame->canvas;

    if (canvas->width != raster->width || canvas->height != raster->height) {
        g_free(canvas->pixels);
        canvas->pixels = g_new0(uint32_t, raster->width * raster->height);
        canvas->width = raster->width;
        canvas->height = raster->height;
    }
    canvas->rows_drawn = 0;
    canvas->fetched_bytes = 0;
    frame->rows_finished = 0;
    frame->cost_ns = 0;
    memcpy(frame->layers, head->layers, sizeof(frame->layers));
}

static void finish_rows(const TfbvcHead *head, const void *board,
                        TfbvcFrame *frame)
{
    const BoardOps *ops = head->card->spec.ops;
    Canvas *canvas = &frame->canvas;

    while (frame->rows_finished < canvas->rows_drawn) {
        const uint16_t *rows = &canvas->order[frame->rows_finished];
        uint32_t left = canvas->rows_drawn - frame->rows_finished;
        uint32_t count = 1;

        /* Without interlace, they are all one run. */
        while (count < left && rows[count] == rows[0] + count) {
            count++;
        }
        tfbvc_mixer_blend(head->card, frame, rows[0], count);
        if (ops->finish_rows) {
            ops->finish_rows(board, head->index, canvas, rows[0], count);
        }
        frame->rows_finished += count;
    }
}

/* Must come before any write that could change what the rows look like. */
void tfbvc_frame_finish_rows(TfbvcHead *head)
{
    if (head->drawing) {
        finish_rows(head, head->card->spec.board, head->frame);
    }
}

/* A flip between two fields of a picture frees the layers' old buffers too. */
void tfbvc_frame_next_field(TfbvcHead *head)
{
    if (head->drawing) {
        tfbvc_frame_finish_rows(head);
        memcpy(head->frame->layers, head->layers, sizeof(head->layers));
    }
}

/* The next picture may differ from the last, so it has to be drawn. */
void tfbvc_frame_note_write(TfbvcState *s)
{
    for (int i = 0; i < s->spec.heads; i++) {
        s->head[i].tap.written = true;
        tfbvc_screen_note_change(&s->head[i].screen);
    }
}

bool tfbvc_frame_is_wanted(const TfbvcHead *head)
{
    return head->screen.wanted || head->film.file ||
           tfbvc_tap_wants_picture(head);
}

void tfbvc_frame_begin(TfbvcHead *head)
{
    TfbvcState *s = head->card;
    Raster raster = s->spec.ops->raster(s->spec.board, head->index);

    /* New timing has cut the last picture short, and the viewer still waits. */
    head->screen.wanted |= head->drawing && head->frame->for_screen;
    head->drawing = false;

    s->spec.ops->check_picture(s->spec.board, &s->host, head->index,
                               head->dot_hz);
    if (too_large(&raster)) {
        tfbvc_rule_broken(&s->host, &rule_size, "%ux%u", raster.width,
                          raster.height);
        tfbvc_raise_error(s, TFBVC_ERROR_SIZE);
    } else if (raster.width && head->dot_hz && tfbvc_frame_is_wanted(head)) {
        prepare(head, head->frame, &raster);
        head->frame->for_screen = head->screen.wanted;
        head->frame->for_film = head->film.file;
        head->tap.capturing = head->tap.capture_size;
        head->screen.wanted = false;
        head->tap.written = false;
        head->drawing = true;
    }
}

void tfbvc_frame_end(TfbvcHead *head)
{
    Raster raster = tfbvc_frame_raster(head);
    Canvas *canvas = &head->frame->canvas;

    tfbvc_frame_finish_rows(head);
    head->drawing = false;

    /* A load, or new timing under the beam, leaves the picture in pieces. */
    if ((canvas->width == raster.width && canvas->height == raster.height &&
         raster.height && canvas->rows_drawn == raster.height) ||
        tfbvc_frame_draw_still(head, head->frame, NULL)) {
        trace_tfbvc_frame_drawn(head->index, raster.width, raster.height);
        tfbvc_tap_take_frame(head);
        if (head->frame->for_film) {
            tfbvc_film_take_frame(head);
        }
        if (head->frame->for_screen) {
            tfbvc_screen_take_frame(head);
        }
    }
}

/* Runs @board, which is a copy; returns whether it came to @event. */
static bool rehearse(TfbvcHead *head, void *board, Canvas *canvas,
                     BeamEvent event, TfbvcEffort *effort)
{
    /* Under an outside sync, a line may never end. */
    uint64_t limit = 2 * (uint64_t)tfbvc_frame_raster(head).line_dots;
    TfbvcState *s = head->card;

    for (int i = 0; i < MAX_LINES_TO_EVENT && tfbvc_effort_step(effort); i++) {
        uint64_t dots = limit;

        if (s->spec.ops->run_line(board, &s->host, head->index, &dots, canvas) &
            event) {
            return true;
        }
    }
    return false;
}

/*
 * Draws the frame that would come next if nothing were written, on a copy of
 * the board. This is the picture of a machine whose clock stands still.
 */
bool tfbvc_frame_draw_still(TfbvcHead *head, TfbvcFrame *frame,
                            TfbvcFootprint *footprint)
{
    TfbvcState *s = head->card;
    g_autofree void *board = g_memdup2(s->spec.board, s->spec.board_bytes);
    Raster raster = tfbvc_frame_raster(head);
    TfbvcEffort effort = {};

    if (!raster.width) {
        return false;
    }
    trace_tfbvc_still_drawn(head->index, raster.width, raster.height);
    prepare(head, frame, &raster);

    s->rehearsing = true;
    s->host.awaited_requests = 0;
    /* A chip can fetch for a picture in the blanking before it. */
    if (!footprint || rehearse(head, board, NULL, BEAM_PICTURE_END, &effort)) {
        s->footprint = footprint;
        if (rehearse(head, board, NULL, BEAM_PICTURE, &effort)) {
            rehearse(head, board, &frame->canvas, BEAM_PICTURE_END, &effort);
        }
    }
    s->rehearsing = false;
    finish_rows(head, board, frame);
    s->footprint = NULL;
    return frame->canvas.rows_drawn == raster.height;
}
