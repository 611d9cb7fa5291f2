/*
 * The card's timer, which catches the beam up when nothing else does
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_SCHEDULE_H
#define HW_DISPLAY_TFBVC_SCHEDULE_H

#include "qemu/timer.h"

#include "types.h"

typedef struct TfbvcSchedule {
    QEMUTimer *timer;
    /* The timer has expired @wakes times in the millisecond @wake_ms. */
    int64_t wake_ms;
    unsigned wakes;
} TfbvcSchedule;

/*
 * Call this after any change to the card. It follows a change of clock, sets
 * the timer for the next event that anyone awaits, and updates the interrupt.
 */
void tfbvc_schedule(TfbvcState *s);

void tfbvc_timer_expired(void *opaque);

#endif
