/*
 * A head's dot clock, which relates QEMU's virtual time to the board's
 *
 * A board counts time in dots. A dot is one period of the pixel clock.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_CLOCK_H
#define HW_DISPLAY_TFBVC_CLOCK_H

#include "qemu/host-utils.h"
#include "qemu/timer.h"

#include "types.h"

/*
 * The clock has run at @dot_hz since the virtual time @epoch_ns, and the board
 * has been run for @dots since then. @now_ns is the time up to which the head
 * has been caught up. Every conversion starts from the epoch, so rounding
 * errors do not add up.
 */
typedef struct TfbvcClock {
    int64_t epoch_ns;
    int64_t now_ns;
    uint64_t dots;
    uint32_t dot_hz;
} TfbvcClock;

/* Returns the dots from the epoch to the virtual time @ns. */
static inline uint64_t tfbvc_dots_at(const TfbvcClock *clock, int64_t ns)
{
    return muldiv64(ns - clock->epoch_ns, clock->dot_hz,
                    NANOSECONDS_PER_SECOND);
}

/* This function and the next are only for a clock that is running. */
static inline int64_t tfbvc_dots_to_ns(const TfbvcClock *clock, uint64_t dots)
{
    return muldiv64_round_up(dots, NANOSECONDS_PER_SECOND, clock->dot_hz);
}

/* Returns the virtual time at which the beam is @ahead_dots further on. */
static inline int64_t tfbvc_beam_ns(const TfbvcClock *clock,
                                    uint64_t ahead_dots)
{
    return clock->epoch_ns + tfbvc_dots_to_ns(clock, clock->dots + ahead_dots);
}

/* Call this after a write. A dot clock that has changed gets a new epoch. */
void tfbvc_follow_clocks(TfbvcState *s);
/* Stops the clock that drives @head, because the host cannot keep up. */
void tfbvc_clock_stop_overloaded(TfbvcHead *head);
/* Works out what a saved state leaves out. Fails if its times are absurd. */
bool tfbvc_clock_restore(TfbvcHead *head);

#endif
