/*
 * The TMS320C80's video controller, the only part of that processor that the
 * board models
 *
 * It has two frame timers (c80-timer.h), which make the sync and blanking
 * signals, and two SRT controllers (c80-srt.h), each of which keeps the shift
 * register of one frame memory filled. Either controller can follow either
 * timer.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_C80_VC_H
#define TFBVC_C80_VC_H

#include "c80-srt.h"

typedef struct C80Vc {
    C80Timer timer[C80_UNITS];
    C80Srt srt[C80_UNITS];
} C80Vc;

void c80_vc_reset(C80Vc *vc);
uint32_t c80_vc_read(const C80Vc *vc, BoardHost *host, uint32_t offset,
                     unsigned bytes);
void c80_vc_write(C80Vc *vc, BoardHost *host, uint32_t offset, unsigned bytes,
                  uint32_t value);

#endif
