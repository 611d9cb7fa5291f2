/*
 * The state of the host's instruments, of which a card holds only pointers
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_INSTRUMENTS_H
#define HW_DISPLAY_TFBVC_INSTRUMENTS_H

#include "../carrier/carrier.h"
#include "console.h"
#include "dropout.h"
#include "film.h"
#include "hdr-watch.h"
#include "meter.h"
#include "monitor.h"
#include "rules.h"
#include "source.h"
#include "waveform.h"
#include "window.h"

typedef struct TfbvcSpot {
    uint32_t x, y;
} TfbvcSpot;

struct TfbvcHeadInstruments {
    TfbvcConsole console;
    TfbvcWindow window;
    TfbvcFilm film;
    TfbvcWaveform waveform;
    TfbvcMeter meter;
    TfbvcDropout dropout;
    TfbvcHdrWatch hdr_watch;
    /* The pixel that the property headN-nits measures */
    TfbvcSpot nits_spot;
};

struct TfbvcInstruments {
    TfbvcMonitors monitors;
    TfbvcRules rules;
    TfbvcSource source;
    TfbvcHeadInstruments head[TFBVC_MAX_HEADS];
};

#endif
