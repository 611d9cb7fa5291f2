/*
 * The register writes that both a CPU and a commit list can make
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_WRITES_H
#define HW_DISPLAY_TFBVC_WRITES_H

#include "types.h"

/* Writes to the board's chips, at @offset in their BAR. */
void tfbvc_write_chip(TfbvcState *s, uint32_t offset, unsigned bytes,
                      uint32_t value);

/* Returns false if neither the mixer nor the tap has a register at @reg. */
bool tfbvc_write_mixer_or_tap(TfbvcHead *head, uint32_t reg, uint32_t value);

#endif
