/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The steps of a script that reach the mixer's deep path. */

#ifndef FUZZ_COLOURS_H
#define FUZZ_COLOURS_H

#include "host/instruments.h"
#include "script.h"

/* Gives a layer of head 0 a format by its fourcc, and a pipeline. */
void extend_layer(struct TfbvcState *card, struct script *script, unsigned int layer);
void play_colour_step(struct TfbvcState *card, struct script *script, unsigned int what);
/* Undoes what these steps have done and a reset of the card leaves alone. */
void forget_pipelines(struct TfbvcState *card);

#endif
