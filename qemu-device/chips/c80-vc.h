/*
 * The TMS320C80's video controller: two frame timers, two SRT controllers
 *
 * Section numbers are those of its user's guide, TI SPRU111A.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_C80_VC_H
#define TFBVC_C80_VC_H

#include "board.h"
#include "../regs/tfbvc_c80_regs.h"

#define C80_TIMER_REGS  (C80_UNIT_BYTES / 2)
#define C80_SRT_REGS    (C80_UNIT_BYTES / 4)

/* Beside the BeamEvents: a line's first visible FCLK is next. */
#define C80_VIDEO_BEGINS (1 << 8)

typedef struct C80Timer {
    uint16_t regs[C80_TIMER_REGS];
    /* Each is set by one match and cleared by another, never by a range. */
    bool h_visible;
    bool v_visible;
    bool v_area;
} C80Timer;

typedef struct C80Srt {
    uint32_t regs[C80_SRT_REGS];
} C80Srt;

typedef struct C80Vc {
    C80Timer timer[C80_UNITS];
    C80Srt srt[C80_UNITS];
} C80Vc;

#define TIMER_REG(timer, name)  ((timer)->regs[C80_##name / 2])
#define SRT_REG(srt, name)      ((srt)->regs[C80_##name / 4])

void c80_vc_reset(C80Vc *vc);
uint32_t c80_vc_read(const C80Vc *vc, BoardHost *host, uint32_t offset,
                     unsigned bytes);
void c80_vc_write(C80Vc *vc, BoardHost *host, uint32_t offset, unsigned bytes,
                  uint32_t value);

/* FCLKs until frame timer @unit next does anything but count. */
uint32_t c80_vc_span(const C80Vc *vc, unsigned unit);
/* Runs it for at most that span, and returns what happened. */
unsigned c80_vc_count(C80Vc *vc, unsigned unit, uint32_t fclks);
/* Pulses SCLK of the frame memories that it sequences. */
void c80_vc_shift(C80Vc *vc, unsigned unit, uint32_t sclks);
/* The frame memory whose transfers fill the SAM for it, or NULL. */
const C80Srt *c80_vc_displayed(const C80Vc *vc, unsigned unit);

/* Whether CBLNK is high, so that pixels are shifted and shown. */
bool c80_timer_unblanked(const C80Timer *timer);
/* These three count in FCLKs where the structs say dots. */
Raster c80_timer_raster(const C80Timer *timer);
Beam c80_timer_beam(const C80Timer *timer);
uint64_t c80_timer_fclks_until(const C80Timer *timer, BeamEvent event);

#endif
