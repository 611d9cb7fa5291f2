/*
 * Measuring a head's timing from the signals at its socket, as a monitor does
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_METER_H
#define HW_DISPLAY_TFBVC_METER_H

#include "../carrier/types.h"
#include "../lib/edid.h"

#define TFBVC_METER_PERIODS 8

typedef struct TfbvcMeter {
    /* The latest times from one vertical blanking to the next, oldest first */
    uint64_t periods_dots[TFBVC_METER_PERIODS];
    unsigned period_count;
    /* When the last blanking began, in dots from this epoch of the clock */
    uint64_t blank_dot;
    int64_t epoch_ns;
} TfbvcMeter;

/* This is tfbvc_host_count_frames(). */
void tfbvc_meter_count_frames(TfbvcHead *head, uint64_t frames,
                              uint64_t skipped_dots);
/* Returns false if the signals do not repeat like those of a picture. */
bool tfbvc_meter_timing(TfbvcHead *head, EdidTiming *timing);

#endif
