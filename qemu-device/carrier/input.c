/*
 * The video input: the registers that describe the source at the card's socket
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "carrier.h"
#include "hooks.h"
#include "migration.h"

uint32_t tfbvc_input_read(const TfbvcInput *input, uint32_t reg)
{
    const VideoTiming *timing = &input->timing;

    switch (reg) {
    case TFBVC_INPUT_STATUS:
        return input->connected ? TFBVC_INPUT_SIGNAL : 0;
    case TFBVC_INPUT_CLOCK_HZ:
        return timing->clock_hz;
    case TFBVC_INPUT_LINE:
        return FIELD_PREP(TFBVC_SYNC_PERIOD, timing->line_dots) |
               FIELD_PREP(TFBVC_SYNC_PULSE, timing->hsync_dots);
    case TFBVC_INPUT_FIELD:
        return FIELD_PREP(TFBVC_SYNC_PERIOD, timing->field_half_lines) |
               FIELD_PREP(TFBVC_SYNC_PULSE, timing->vsync_half_lines);
    case TFBVC_INPUT_START:
        return FIELD_PREP(TFBVC_INPUT_LEFT, timing->left_dots) |
               FIELD_PREP(TFBVC_INPUT_TOP, timing->top_half_lines);
    case TFBVC_INPUT_SIZE:
        return FIELD_PREP(TFBVC_WIDTH, timing->width) |
               FIELD_PREP(TFBVC_HEIGHT, timing->height);
    default:
        g_assert_not_reached();
    }
}

uint64_t tfbvc_input_dots_at(const TfbvcInput *input, int64_t ns)
{
    return muldiv64(ns, input->timing.clock_hz, NANOSECONDS_PER_SECOND);
}

const uint32_t *tfbvc_input_row(TfbvcState *s, uint64_t frame, uint32_t y)
{
    TfbvcInput *input = &s->input;

    if (!input->connected || y >= input->timing.height) {
        return NULL;
    }
    if (!input->have_row || input->row_frame != frame || input->row_y != y) {
        tfbvc_host_draw_input_row(s, frame, y, input->row);
        input->have_row = true;
        input->row_frame = frame;
        input->row_y = y;
    }
    return input->row;
}

bool tfbvc_input_is_between_frames(const TfbvcInput *input, int64_t ns)
{
    uint64_t frame_dots = video_frame_dots(&input->timing);

    return (tfbvc_input_dots_at(input, ns) + frame_dots / 4) % frame_dots <
           frame_dots / 2;
}

static bool input_needed(void *opaque)
{
    return TFBVC(opaque)->spec.caps & TFBVC_CAP_INPUT;
}

/* A card with no input must not be left with a head that is locked to one. */
static bool card_has_input(void *opaque, int version_id)
{
    return input_needed(opaque);
}

#define SAME_SOURCE(member) \
    TFBVC_VMSTATE_UINT32_EQUAL(input.timing.member, TfbvcState, \
                               "The video input had another timing when saved.")

const VMStateDescription vmstate_tfbvc_input = {
    .name = "tfbvc/input",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = input_needed,
    .fields = (const VMStateField[]) {
        VMSTATE_VALIDATE("the card has a video input", card_has_input),
        SAME_SOURCE(width),
        SAME_SOURCE(height),
        SAME_SOURCE(clock_hz),
        SAME_SOURCE(top_half_lines),
        VMSTATE_BOOL(input.connected, TfbvcState),
        VMSTATE_UINT32(board_host.genlocked_heads, TfbvcState),
        VMSTATE_END_OF_LIST()
    },
};
