/*
 * An SRT controller of the TMS320C80, with the SAM of its frame memory
 *
 * Section numbers are those of SPRU111A.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_C80_SRT_H
#define TFBVC_C80_SRT_H

#include "c80-timer.h"
#include "tms55161.h"

#define C80_SRT_REGS    (C80_UNIT_BYTES / 4)

typedef struct C80Srt {
    uint32_t regs[C80_SRT_REGS];
    Sam sam;
} C80Srt;

#define SRT_REG(srt, name)      ((srt)->regs[C80_##name / 4])
#define SRT_MODE(srt, name) \
    FIELD_GET(C80_FMEMCTL_##name, SRT_REG(srt, FMEMCTL))

static inline bool c80_srt_follows(const C80Srt *srt, unsigned timer_unit)
{
    return SRT_MODE(srt, FTS_ENABLE) && SRT_MODE(srt, FTS_TIMER) == timer_unit;
}

/* Whether it makes transfers of that kind, once it is enabled. */
bool c80_srt_displays(const C80Srt *srt);
bool c80_srt_captures(const C80Srt *srt);
/* The mask that suits words of this width. */
uint32_t c80_srt_right_mask(const SamPort *port);

/* HBLINE or HALINE */
uint16_t c80_srt_event_hcount(const C80Srt *srt, const C80Timer *timer);
/* These three return BEAM_REQUEST for a packet transfer, or else 0. */
unsigned c80_srt_at_event_hcount(C80Srt *srt, const SamPort *port,
                                 const C80Timer *timer);
unsigned c80_srt_at_vcount_step(C80Srt *srt, const SamPort *port,
                                const C80Timer *timer);
/*
 * Pulses SCLK. @bus has a word for each pulse, to fill or to capture; if it is
 * NULL, only CRNTADR keeps up. @exact forgoes the shortcut for plain settings.
 */
unsigned c80_srt_shift(C80Srt *srt, const SamPort *port, uint32_t sclks,
                       uint8_t *bus, bool exact);
/* SCLKs until a SAM overflow asks for a packet transfer, or BOARD_NEVER. */
uint64_t c80_srt_sclks_until_request(const C80Srt *srt);

#endif
