/*
 * An SRT (serial register transfer) controller of the TMS320C80
 *
 * A bank of VRAM, or "frame memory", sends out its pixels from a shift
 * register, the SAM (tms55161.h). The controller follows a frame timer
 * (c80-timer.h), and orders the transfers between memory and the SAM that keep
 * the right pixels coming. It can also work in reverse, and capture the pixel
 * bus into memory. With PTS set, it makes no transfers, and asks the processor
 * for a "packet transfer" instead, which on this board can run the carrier's
 * commit list.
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

/*
 * Each controller has two requests for a packet transfer, and the processor has
 * a separate list for each (Table 5-6).
 */
enum { C80_REQUEST_FIELD = 1 << 0, C80_REQUEST_OVERFLOW = 1 << 1 };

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

/*
 * These return whether @srt's mode makes transfers for display, or for capture.
 * They do not check that @srt is enabled; c80_srt_follows() does.
 */
bool c80_srt_displays(const C80Srt *srt);
bool c80_srt_captures(const C80Srt *srt);
/* Returns the value that SAMMASK should have for @port's width of word. */
uint32_t c80_srt_right_mask(const SamPort *port);

/* Returns the HCOUNT at which line events occur: HBLINE, or with UED HALINE. */
uint16_t c80_srt_event_hcount(const C80Srt *srt, const C80Timer *timer);
/*
 * Call the first of these as HCOUNT leaves that value, and the second after
 * each step of VCOUNT. They and c80_srt_shift() return the C80_REQUEST_* that
 * they make, or 0.
 */
unsigned c80_srt_at_event_hcount(C80Srt *srt, const SamPort *port,
                                 const C80Timer *timer);
unsigned c80_srt_at_vcount_step(C80Srt *srt, const SamPort *port,
                                const C80Timer *timer);
/*
 * Pulses SCLK @sclks times. @bus has a word for each pulse, which a display
 * fills and a capture reads. If @bus is NULL, no data moves, and only CRNTADR
 * advances. @exact turns off the shortcut that reads memory in one piece.
 */
unsigned c80_srt_shift(C80Srt *srt, const SamPort *port, uint32_t sclks,
                       uint8_t *bus, bool exact);
/*
 * Returns the SCLKs until a SAM overflow asks for a packet transfer, or
 * BOARD_NEVER.
 */
uint64_t c80_srt_sclks_until_request(const C80Srt *srt);

#endif
