/*
 * The beam: running each head's board, and acting on what it comes to
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_BEAM_H
#define HW_DISPLAY_TFBVC_BEAM_H

#include "types.h"

/* Runs every head up to the virtual time @ns. */
void tfbvc_catch_up_to(TfbvcState *s, int64_t ns);

/* Runs every head up to the present, and then updates the interrupt. */
void tfbvc_catch_up(TfbvcState *s);

#endif
