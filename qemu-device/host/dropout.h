/*
 * The fault "dropping-monitor": a monitor that drops out when its signal stops
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_DROPOUT_H
#define HW_DISPLAY_TFBVC_DROPOUT_H

#include "qemu/timer.h"

#include "../carrier/types.h"

typedef struct TfbvcDropout {
    /* This exists only while the fault does. */
    QEMUTimer *timer;
    /* The timer's periods for which there has been no signal */
    unsigned dark_ticks;
} TfbvcDropout;

/* Starts or stops watching the head's signal. */
void tfbvc_dropout_set(TfbvcHead *head, bool on);

#endif
