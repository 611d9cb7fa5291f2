/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Measuring a head's timing from the signals at its socket, as a monitor does
 *
 * The meter runs a copy of the board for a few fields, and notes each edge.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "instruments.h"

/* From any start, this many fields hold a whole one of each kind. */
#define FIELDS      4
#define MAX_STEPS   (1 << 19)

void tfbvc_meter_count_frames(TfbvcHead *head, uint64_t frames,
                              uint64_t skipped_dots)
{
    TfbvcMeter *meter = &head->instruments->meter;
    uint64_t *periods = meter->periods_dots;
    uint64_t dots = skipped_dots ?: head->clock.dots - meter->blank_dot;

    if (meter->epoch_ns != head->clock.epoch_ns || !meter->blank_dot) {
        *meter = (TfbvcMeter) {
            .blank_dot = skipped_dots ? 0 : head->clock.dots,
            .epoch_ns = head->clock.epoch_ns,
        };
        return;
    }
    for (int i = 0; i < MIN(frames, TFBVC_METER_PERIODS); i++) {
        if (meter->period_count == TFBVC_METER_PERIODS) {
            memmove(periods, periods + 1,
                    --meter->period_count * sizeof(*periods));
        }
        periods[meter->period_count++] = dots / frames;
    }
    meter->blank_dot += frames ? dots : 0;
}

/* The signals have these @levels from the time @dot until the next edge. */
typedef struct Edge {
    uint64_t dot;
    unsigned levels;
} Edge;

static GArray *record_edges(TfbvcHead *head)
{
    TfbvcState *s = head->card;
    const BoardOps *ops = s->spec.ops;
    g_autofree void *board = g_memdup2(s->spec.board, s->spec.board_bytes);
    GArray *edges = g_array_new(false, false, sizeof(Edge));
    Raster raster = tfbvc_shown_raster(head);
    uint64_t end = (uint64_t)FIELDS * raster.line_dots * (raster.lines + 1);
    Edge now = { 0, UINT_MAX };

    s->memory.rehearsing = true;
    s->board_host.awaited_requests = 0;
    for (int step = 0; step < MAX_STEPS && now.dot < end; step++) {
        uint64_t steady_dots, left;
        Pins pins = ops->pins(board, head->index, &steady_dots);
        unsigned levels = ops->socket(board, head->index, pins);

        if (levels != now.levels) {
            now.levels = levels;
            g_array_append_val(edges, now);
        }
        left = steady_dots = MIN(steady_dots, raster.line_dots);
        ops->run_line(board, &s->board_host, head->index, &left, NULL);
        now.dot += steady_dots - left;
    }
    s->memory.rehearsing = false;
    return edges;
}

/* Returns the signals that are low for most of the time: the positive ones. */
static unsigned positive_signals(const GArray *edges)
{
    const Edge *edge = &g_array_index(edges, Edge, 0);
    unsigned positive = SOCKET_PICTURE;

    for (unsigned signal = SYNC_H; signal <= SYNC_V; signal <<= 1) {
        int64_t balance = 0;

        for (int i = 1; i < edges->len; i++) {
            int64_t dots = edge[i].dot - edge[i - 1].dot;

            balance += edge[i - 1].levels & signal ? -dots : dots;
        }
        positive |= balance > 0 ? signal : 0;
    }
    return positive;
}

typedef struct Pulse {
    uint64_t start, end;
} Pulse;

/* Finds the first whole pulse of @signal that starts at @from or later. */
static bool find_pulse(const GArray *edges, unsigned positive, unsigned signal,
                       uint64_t from, Pulse *pulse)
{
    const Edge *edge = &g_array_index(edges, Edge, 0);
    bool started = false;

    for (int i = 1; i < edges->len; i++) {
        if (edge[i].dot < from ||
            !((edge[i].levels ^ edge[i - 1].levels) & signal)) {
            continue;
        }
        if (!((edge[i].levels ^ positive) & signal)) {
            pulse->start = edge[i].dot;
            started = true;
        } else if (started) {
            pulse->end = edge[i].dot;
            return true;
        }
    }
    return false;
}

static EdidAxis make_axis(int64_t total, int64_t active, int64_t sync,
                          int64_t back_porch, bool positive)
{
    back_porch = MAX(MIN(back_porch, total - active - sync), 0);
    return (EdidAxis) {
        active, MAX(total - active - sync - back_porch, 0), sync, back_porch,
        positive,
    };
}

bool tfbvc_meter_timing(TfbvcHead *head, EdidTiming *timing)
{
    g_autoptr(GArray) edges = record_edges(head);
    unsigned positive = positive_signals(edges);
    Pulse hsync, next_hsync, vsync, next_vsync, top_row, row;
    int64_t line, to_row, fields;

    if (!find_pulse(edges, positive, SYNC_H, 0, &hsync) ||
        !find_pulse(edges, positive, SYNC_H, hsync.end, &next_hsync) ||
        !find_pulse(edges, positive, SYNC_V, hsync.start, &vsync) ||
        !find_pulse(edges, positive, SYNC_V, vsync.end, &next_vsync)) {
        return false;
    }
    line = next_hsync.start - hsync.start;
    fields = (next_vsync.start - vsync.start) % line ? 2 : 1;

    /* Of two fields, the one whose vsync starts with a line is measured. */
    if (fields == 2 && (vsync.start - hsync.start) % line) {
        vsync = next_vsync;
    }
    /* The top row may be half a line, so the second gives the width. */
    if (!find_pulse(edges, positive, SYNC_V, vsync.end, &next_vsync) ||
        !find_pulse(edges, positive, SOCKET_PICTURE, vsync.end, &top_row) ||
        !find_pulse(edges, positive, SOCKET_PICTURE, top_row.end, &row)) {
        return false;
    }
    to_row = (row.start - hsync.start) % line;
    /* Without horizontal blanking, a field's rows join into one pulse. */
    row.end = MIN(row.end, row.start + line);

    *timing = (EdidTiming) {
        .clock_khz = head->clock.dot_hz / 1000,
        .h = make_axis(line, row.end - row.start, hsync.end - hsync.start,
                       to_row - (hsync.end - hsync.start), positive & SYNC_H),
        .v = make_axis((next_vsync.start - vsync.start) * fields / line,
                       tfbvc_shown_raster(head).height,
                       (vsync.end - vsync.start) * fields / line,
                       (top_row.start - vsync.end) * fields / line,
                       positive & SYNC_V),
        .interlaced = fields == 2,
    };
    return true;
}
