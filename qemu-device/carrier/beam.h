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

/*
 * These run every head up to the present, and then update the interrupt. The
 * second may leave a backlog, so no write that changes a picture can follow it.
 */
void tfbvc_catch_up(TfbvcState *s);
void tfbvc_catch_up_beams(TfbvcState *s);

#endif
