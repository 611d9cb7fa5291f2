/*
 * A head's sync generator, and its lock to the video input
 *
 * The generator normally runs free, as SYNC_LINE and SYNC_FIELD say. GENLOCK
 * puts it in step with the video input. A phase-locked loop (PLL) then makes
 * the head's dot clock, and the board can sample the input's picture.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_GENLOCK_H
#define HW_DISPLAY_TFBVC_GENLOCK_H

#include "../chips/common/board.h"
#include "types.h"

bool tfbvc_is_genlocked(const TfbvcHead *head);
void tfbvc_write_genlock(TfbvcHead *head, uint32_t value);
/* Call this when the generator's settings, or a locked head's clock, change. */
void tfbvc_restart_sync_generator(TfbvcHead *head);
/* Returns the PLL's rate. The head must be genlocked. */
uint64_t tfbvc_genlock_dot_hz(const TfbvcHead *head);
/* This is BoardHost.sample_input. */
void tfbvc_sample_input(BoardHost *host, unsigned head, uint64_t position,
                        uint32_t *pixels, size_t count);

#endif
