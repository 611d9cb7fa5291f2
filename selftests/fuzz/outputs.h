/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The steps of a script that reach the fitter, the transmitter and the monitor behind them. */

#ifndef FUZZ_OUTPUTS_H
#define FUZZ_OUTPUTS_H

#include "host/instruments.h"
#include "script.h"

void play_output_step(struct TfbvcState *card, struct script *script, unsigned int what);
/* Reads each monitor's signal, and looks at its picture at the cable's full depth. */
void probe_monitors(struct TfbvcState *card);
/* Undoes what these steps have done and a reset of the card leaves alone. */
void reset_monitors(struct TfbvcState *card);

#endif
