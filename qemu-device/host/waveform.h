/*
 * A waveform: a head's pins, interrupts and register writes in a VCD file
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_WAVEFORM_H
#define HW_DISPLAY_TFBVC_WAVEFORM_H

#include "../carrier/types.h"
#include "recording.h"

typedef struct TfbvcWaveform {
    TfbvcRecording recording;
    /* The virtual times of the file's start and of its latest entry */
    int64_t start_ns;
    int64_t written_ns;
    uint32_t steps;
    /* The picture in which the waveform began is over, so pictures count. */
    bool whole_frame;
    /* Each one-bit signal's latest level in the file: '0', '1' or 'z' */
    char levels[16];
    /* The board's last step ended with BEAM_INTERRUPT. */
    bool interrupting;
    /* Register writes wait here, so that each gets a nanosecond of its own. */
    GQueue writes;
    int64_t next_write_ns;
    bool write_toggle;
} TfbvcWaveform;

/* The caller has opened the recording's file. */
void tfbvc_waveform_begin(TfbvcHead *head);
void tfbvc_waveform_end(TfbvcHead *head, int failure);

/*
 * The rest are only for a waveform that is running. The first writes the levels
 * at the time @ns, and returns the dots for which they will not change.
 */
uint64_t tfbvc_waveform_sample(TfbvcHead *head, int64_t ns);
void tfbvc_waveform_note_events(TfbvcHead *head, unsigned events, int64_t ns);
void tfbvc_waveform_note_write(TfbvcHead *head, unsigned bar, uint32_t offset,
                               uint32_t value);

#endif
