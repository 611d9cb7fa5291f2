/*
 * An external sync: pulses from outside a chip, in the usual broadcast form
 *
 * Composite sync is hsync for most of a field. During vsync it has broad
 * (serrated) pulses instead. For as long as vsync lasts, both before and after
 * it, it has equalising pulses. With interlace, these two kinds come in every
 * half line, and an equalising pulse is half as wide as hsync.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "board.h"

static bool interlaced(const SyncSource *source)
{
    return source->field_half_lines % 2;
}

bool sync_source_on(const SyncSource *source)
{
    return source->line_dots >= 2 && source->field_half_lines;
}

uint64_t sync_source_period(const SyncSource *source)
{
    return (uint64_t)source->line_dots * source->field_half_lines /
           (interlaced(source) ? 1 : 2);
}

uint32_t sync_source_serration_dots(const SyncSource *source)
{
    uint32_t step = source->line_dots / (interlaced(source) ? 2 : 1);

    return step - board_min(source->hsync_dots, step);
}

uint32_t sync_source_equalising_dots(const SyncSource *source)
{
    return source->hsync_dots / (interlaced(source) ? 2 : 1);
}

/* Returns whether @dot is before @edge. If so, @steady_dots ends at @edge. */
static bool before(uint32_t dot, uint32_t edge, uint64_t *steady_dots)
{
    if (dot < edge) {
        *steady_dots = board_min(*steady_dots, edge - dot);
    }
    return dot < edge;
}

unsigned sync_source_pulses(const SyncSource *source, uint64_t *steady_dots)
{
    uint32_t dot = source->position % source->line_dots;
    uint32_t middle = source->line_dots / 2;
    uint64_t vsync = source->vsync_half_lines;
    uint64_t half = source->position / source->line_dots * 2;
    uint32_t into_pulse = dot;
    bool hsync, composite;

    *steady_dots = source->line_dots - dot;
    if (interlaced(source) && !before(dot, middle, steady_dots)) {
        into_pulse -= middle;
        half++;
    }
    half %= source->field_half_lines;

    hsync = before(dot, source->hsync_dots, steady_dots);
    if (half < vsync) {
        composite = before(into_pulse, sync_source_serration_dots(source),
                           steady_dots);
    } else if (half < 2 * vsync || half + vsync >= source->field_half_lines) {
        composite = before(into_pulse, sync_source_equalising_dots(source),
                           steady_dots);
    } else {
        composite = hsync;
    }
    return (hsync ? SYNC_H : 0) | (half < vsync ? SYNC_V : 0) |
           (composite ? SYNC_COMPOSITE : 0);
}

void sync_source_run(SyncSource *source, uint64_t dots)
{
    source->position = (source->position + dots) % sync_source_period(source);
}

void sync_source_steer(const SyncSource *source, Raster *raster)
{
    raster->line_dots = source->line_dots;
    raster->lines = (source->field_half_lines + 1) / 2;
    raster->period_dots = sync_source_period(source);
    /*
     * A chip's two counters each take a period to load, and its signals one
     * more.
     */
    raster->settling_periods = 3;
}
