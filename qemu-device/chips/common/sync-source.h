/*
 * Sync pulses from outside a chip, in the usual broadcast form
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_SYNC_SOURCE_H
#define TFBVC_SYNC_SOURCE_H

#include <stdbool.h>
#include <stdint.h>

struct Raster;

/* Bits for the pulses that are active, which on a pin is low. */
enum { SYNC_H = 1 << 0, SYNC_V = 1 << 1, SYNC_COMPOSITE = 1 << 2 };

typedef struct SyncSource {
    uint32_t line_dots;
    uint32_t hsync_dots;
    /* An odd number is interlace. */
    uint32_t field_half_lines;
    uint32_t vsync_half_lines;
    /* Dots since vsync and hsync began together */
    uint64_t position;
} SyncSource;

/* The other functions are only for a source that is on. */
bool sync_source_on(const SyncSource *source);
uint64_t sync_source_period(const SyncSource *source);
/* Returns the active pulses, and sets @steady_dots to how long they stay. */
unsigned sync_source_pulses(const SyncSource *source, uint64_t *steady_dots);
void sync_source_run(SyncSource *source, uint64_t dots);
/* Gives @raster the times of a chip that follows this source. */
void sync_source_steer(const SyncSource *source, struct Raster *raster);

/* The widths of the composite pulses in vsync, and on either side of it */
uint32_t sync_source_serration_dots(const SyncSource *source);
uint32_t sync_source_equalising_dots(const SyncSource *source);

#endif
