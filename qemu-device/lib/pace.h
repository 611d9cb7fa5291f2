/*
 * The pace of a viewer, which gets fewer pictures rather than slow the guest
 *
 * Drawing and showing a picture hold QEMU's big lock, which the guest needs for
 * each register and interrupt. That does no harm while the work leaves the
 * guest a part of each frame for its flip. After pictures that took longer,
 * the viewer has to rest.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_PACE_H
#define TFBVC_PACE_H

#include <stdbool.h>
#include <stdint.h>

/* The times are in ns, all by one clock. */
typedef struct PaceCosts {
    /* The time from one picture to the next */
    int64_t period;
    int64_t drawing;
    /* The time from the picture's end until the host began to show it */
    int64_t waiting;
    int64_t showing;
    /* The part of @showing in which changed rows were copied to the console */
    int64_t copying;
    /* The viewer is a window, which holds the lock while it paints them. */
    bool is_window;
} PaceCosts;

/* Zeros begin a pace. */
typedef struct Pace {
    int64_t last_wanted_ns;
} Pace;

/* Returns the time for which the viewer is to get no other picture. */
int64_t pace_rest_ns(Pace *pace, const PaceCosts *costs);

#endif
