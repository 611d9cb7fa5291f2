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

/*
 * Returns the register at offset @reg of the head, if it is a setting that the
 * card only reads: one of the mixer, the fitter or the transmitter.
 */
uint32_t *tfbvc_head_setting(TfbvcHead *head, uint32_t reg);
/* Returns false if @reg is neither such a setting nor one of the tap's. */
bool tfbvc_write_setting(TfbvcHead *head, uint32_t reg, uint32_t value);

#endif
