/*
 * A head's sync generator, and its lock to the video input
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "carrier.h"
#include "genlock.h"

bool tfbvc_is_genlocked(const TfbvcHead *head)
{
    return head->card->board_host.genlocked_heads & BIT(head->index);
}

/* Returns the number of the head's dots in one of the input's lines. */
static uint32_t locked_line_dots(const TfbvcHead *head)
{
    return FIELD_GET(TFBVC_SYNC_PERIOD, head->sync_line) ?:
           head->card->input.timing.line_dots;
}

static uint64_t in_head_dots(const TfbvcHead *head, uint64_t input_dots)
{
    return input_dots * locked_line_dots(head) /
           head->card->input.timing.line_dots;
}

uint64_t tfbvc_genlock_dot_hz(const TfbvcHead *head)
{
    return in_head_dots(head, head->card->input.timing.clock_hz);
}

static SyncSource locked_sync(const TfbvcHead *head)
{
    const TfbvcInput *input = &head->card->input;
    uint64_t dots = tfbvc_input_dots_at(input, head->clock.now_ns);

    return (SyncSource) {
        .line_dots = locked_line_dots(head),
        .hsync_dots = in_head_dots(head, input->timing.hsync_dots) ?: 1,
        .field_half_lines = input->timing.field_half_lines,
        .vsync_half_lines = input->timing.vsync_half_lines,
        .position = in_head_dots(head, dots % video_frame_dots(&input->timing)),
    };
}

static SyncSource free_sync(const TfbvcHead *head)
{
    return (SyncSource) {
        .line_dots = FIELD_GET(TFBVC_SYNC_PERIOD, head->sync_line),
        .hsync_dots = FIELD_GET(TFBVC_SYNC_PULSE, head->sync_line),
        .field_half_lines = FIELD_GET(TFBVC_SYNC_PERIOD, head->sync_field),
        .vsync_half_lines = FIELD_GET(TFBVC_SYNC_PULSE, head->sync_field),
    };
}

void tfbvc_restart_sync_generator(TfbvcHead *head)
{
    const TfbvcSpec *spec = &head->card->spec;
    SyncSource sync = tfbvc_is_genlocked(head) ? locked_sync(head)
                                               : free_sync(head);

    tfbvc_picture_note_write(head->card);
    if (spec->ops->offer_sync) {
        spec->ops->offer_sync(spec->board, head->index, &sync);
    }
}

void tfbvc_write_genlock(TfbvcHead *head, uint32_t value)
{
    uint32_t *heads = &head->card->board_host.genlocked_heads;

    *heads = deposit32(*heads, head->index, 1, value & TFBVC_GENLOCK_ON);
    tfbvc_restart_sync_generator(head);
}

/*
 * The PLL's rate is rounded down to whole hertz, so over hours the board's copy
 * of the sync drifts from the source. Taking the frame that begins nearest to
 * where the board believes it does keeps each picture in one frame. A rehearsal
 * runs while time stands still, and so shows the present frame throughout.
 */
static uint64_t frame_at(const TfbvcHead *head, uint32_t line)
{
    const TfbvcInput *input = &head->card->input;
    uint64_t frame_dots = video_frame_dots(&input->timing);
    int64_t start;

    if (head->card->memory.rehearsing || !head->clock.dot_hz) {
        return tfbvc_input_dots_at(input, head->clock.now_ns) / frame_dots;
    }
    start = tfbvc_input_dots_at(input, tfbvc_beam_ns(&head->clock, 0)) -
            (uint64_t)line * input->timing.line_dots;
    return MAX(start + (int64_t)frame_dots / 2, 0) / frame_dots;
}

void tfbvc_sample_input(BoardHost *host, unsigned index, uint64_t position,
                        uint32_t *pixels, size_t count)
{
    TfbvcState *s = container_of(host, TfbvcState, board_host);
    const VideoTiming *timing = &s->input.timing;
    const TfbvcHead *head = &s->head[index];
    uint32_t line_dots = locked_line_dots(head);
    uint32_t line = position / line_dots % video_frame_lines(timing);
    /* On the other head's clock, a head would race through the frames. */
    const uint32_t *row = head->clock.dot_hz != tfbvc_genlock_dot_hz(head) ?
        NULL : tfbvc_input_row(s, frame_at(head, line),
                               video_row_of_line(timing, line));
    /* Each dot takes the pixel at its middle. These two are in 32.32. */
    uint64_t step = ((uint64_t)timing->line_dots << 32) / line_dots;
    uint64_t at = position % line_dots * step + step / 2;

    for (size_t i = 0; i < count; i++, at += step) {
        uint32_t x = (at >> 32) - timing->left_dots;

        pixels[i] = row && x < timing->width ? row[x] : 0;
    }
}
