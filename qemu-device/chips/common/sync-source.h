/*
 * An external sync: pulses from outside a chip, in the usual broadcast form
 *
 * A chip can follow these in place of its own timing. They come from the
 * carrier's sync generator, or from the other head.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_SYNC_SOURCE_H
#define TFBVC_SYNC_SOURCE_H

#include <stdbool.h>
#include <stdint.h>

struct Raster;

/* A bit is set while its pulse is active. On a pin, active is low. */
enum { SYNC_H = 1 << 0, SYNC_V = 1 << 1, SYNC_COMPOSITE = 1 << 2 };

typedef struct SyncSource {
    uint32_t line_dots;
    uint32_t hsync_dots;
    /* If this number is odd, the signal is interlaced. */
    uint32_t field_half_lines;
    uint32_t vsync_half_lines;
    /* The dots since vsync and hsync last began together */
    uint64_t position;
} SyncSource;

/* A source is on if it has both periods. Only then may the rest be called. */
bool sync_source_on(const SyncSource *source);
uint64_t sync_source_period(const SyncSource *source);
/* Returns the active pulses, and sets @steady_dots to how long they stay. */
unsigned sync_source_pulses(const SyncSource *source, uint64_t *steady_dots);
void sync_source_run(SyncSource *source, uint64_t dots);
/* Changes @raster to the timing of a chip that follows this source. */
void sync_source_steer(const SyncSource *source, struct Raster *raster);

/*
 * These give the widths of composite sync's pulses: the serrated ones during
 * vsync, and the equalising ones before and after it.
 */
uint32_t sync_source_serration_dots(const SyncSource *source);
uint32_t sync_source_equalising_dots(const SyncSource *source);

#endif
