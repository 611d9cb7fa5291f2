/*
 * An SRT controller: its events (5.4), addresses (5.6) and transfers (5.7)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "c80-srt.h"

/* A capture's split transfers move real data, so their rate has a limit. */
#define MIN_CAPTURE_SCLKS 32

static bool makes_transfers(const C80Srt *srt)
{
    return !SRT_MODE(srt, PTS) && SRT_MODE(srt, EMS) != C80_EMS_TRACK_ONLY;
}

bool c80_srt_displays(const C80Srt *srt)
{
    return makes_transfers(srt) && SRT_MODE(srt, TMS) == C80_TMS_DISPLAY;
}

bool c80_srt_captures(const C80Srt *srt)
{
    return makes_transfers(srt) && SRT_MODE(srt, TMS) >= C80_TMS_CAPTURE;
}

uint32_t c80_srt_right_mask(const SamPort *port)
{
    return SAM_HALF_BYTES - port->word_bytes;
}

/* 5.2: CRNTADR counts at SAMMASK's lowest 1. */
static uint32_t step(const C80Srt *srt)
{
    return SRT_REG(srt, SAMMASK) & -SRT_REG(srt, SAMMASK);
}

/* 5.3 */
static uint32_t saminc(const C80Srt *srt)
{
    uint32_t mask = SRT_REG(srt, SAMMASK);

    return mask ? 2U << (31 - __builtin_clz(mask)) : 0;
}

static uint32_t colmask(const C80Srt *srt)
{
    return SRT_REG(srt, SAMMASK) | saminc(srt) * (SRT_MODE(srt, HSS) ? 3 : 1);
}

/* Tables 5-3 and 5-4 agree on this. */
static bool overflows(const C80Srt *srt)
{
    return SRT_MODE(srt, EMS) == C80_EMS_LINE_OVERFLOW ||
           SRT_MODE(srt, EMS) == C80_EMS_FIELD_OVERFLOW;
}

static uint64_t sclks_until_overflow(const C80Srt *srt)
{
    if (!overflows(srt) || !step(srt)) {
        return BOARD_NEVER;
    }
    return (~SRT_REG(srt, CRNTADR) & (saminc(srt) - 1)) / step(srt) +
           UINT64_C(1);
}

uint64_t c80_srt_sclks_until_request(const C80Srt *srt)
{
    return SRT_MODE(srt, PTS) ? sclks_until_overflow(srt) : BOARD_NEVER;
}

static bool in_upper_sam(const C80Srt *srt)
{
    return SRT_REG(srt, CRNTADR) & saminc(srt);
}

/* The start of the subrow after CRNTADR's, or with -1 of the one before. */
static uint32_t subrow(const C80Srt *srt, int direction)
{
    return (SRT_REG(srt, CRNTADR) & ~SRT_REG(srt, SAMMASK)) +
           direction * saminc(srt);
}

static void split(C80Srt *srt, const SamPort *port, SamTransfer transfer,
                  uint32_t address)
{
    sam_transfer_split(&srt->sam, port, transfer, address);
}

/* Readies the SAM for the line at CRNTADR. */
static void open_line(C80Srt *srt, const SamPort *port)
{
    bool merges = SRT_MODE(srt, TMS) == C80_TMS_MERGE;
    uint32_t address = SRT_REG(srt, CRNTADR);

    if (c80_srt_displays(srt)) {
        sam_transfer_full(&srt->sam, port, SAM_READ_FOR_DISPLAY, address);
        if (overflows(srt) && in_upper_sam(srt)) {
            split(srt, port, SAM_READ_FOR_DISPLAY, subrow(srt, 1));
        }
        return;
    }

    if (merges) {
        sam_transfer_full(&srt->sam, port, SAM_READ, address);
        sam_transfer_full(&srt->sam, port, SAM_WRITE, address);
    }
    if (overflows(srt) && merges && in_upper_sam(srt)) {
        split(srt, port, SAM_WRITE, subrow(srt, -1));
        split(srt, port, SAM_READ, subrow(srt, 1));
    } else if (overflows(srt)) {
        split(srt, port, SAM_WRITE, subrow(srt, 1));
    }
}

/* Stores the line that has been captured up to CRNTADR. */
static void close_line(C80Srt *srt, const SamPort *port, uint32_t next)
{
    if (SRT_MODE(srt, TMS) == C80_TMS_MERGE && overflows(srt) &&
        in_upper_sam(srt)) {
        split(srt, port, SAM_READ, subrow(srt, -1));
    }
    sam_transfer_full(&srt->sam, port, SAM_WRITE,
                      (SRT_REG(srt, CRNTADR) & ~colmask(srt)) |
                      (next & colmask(srt)));
}

static void overflow_event(C80Srt *srt, const SamPort *port)
{
    if (c80_srt_displays(srt)) {
        split(srt, port, SAM_READ_FOR_DISPLAY, subrow(srt, 1));
    } else if (saminc(srt) - 1 >= (uint64_t)MIN_CAPTURE_SCLKS * step(srt) - 1) {
        split(srt, port, SAM_WRITE,
              subrow(srt, -1) ^ (SRT_MODE(srt, HSS) ? 2 * saminc(srt) : 0));
        if (SRT_MODE(srt, TMS) == C80_TMS_MERGE) {
            split(srt, port, SAM_READ, subrow(srt, 1));
        }
    }
}

/* 5.7.4: a field has every other line, unless they are to be repeated. */
static uint32_t line_increment(const C80Srt *srt, const C80Timer *timer)
{
    return SRT_REG(srt, LINEINC) << (c80_interlaced(timer) &&
                                     !SRT_MODE(srt, ILR));
}

static unsigned start_of_field_event(C80Srt *srt, const SamPort *port,
                                     const C80Timer *timer)
{
    bool odd = c80_interlaced(timer) && timer->odd_field;
    uint32_t first = odd ? SRT_REG(srt, F1STADR) : SRT_REG(srt, F0STADR);

    SRT_REG(srt, CRNTADR) = first;
    SRT_REG(srt, NEXTADR) = SRT_REG(srt, F1STADR) +
        (odd ? line_increment(srt, timer) : SRT_REG(srt, LINEINC));

    if (c80_srt_captures(srt) && SRT_MODE(srt, TMS) == C80_TMS_CAPTURE) {
        close_line(srt, port, first);
    }
    if (c80_srt_displays(srt) || c80_srt_captures(srt)) {
        open_line(srt, port);
    }
    return SRT_MODE(srt, PTS) && (SRT_MODE(srt, EMS) == C80_EMS_LINE_OVERFLOW ||
                                  SRT_MODE(srt, EMS) == C80_EMS_LINE) ?
           BEAM_REQUEST : 0;
}

static void line_event(C80Srt *srt, const SamPort *port, const C80Timer *timer)
{
    if (c80_srt_captures(srt)) {
        close_line(srt, port, SRT_REG(srt, NEXTADR));
    }
    SRT_REG(srt, CRNTADR) = SRT_REG(srt, NEXTADR);
    SRT_REG(srt, NEXTADR) += line_increment(srt, timer);
    if (c80_srt_displays(srt) || c80_srt_captures(srt)) {
        open_line(srt, port);
    }
}

uint16_t c80_srt_event_hcount(const C80Srt *srt, const C80Timer *timer)
{
    return SRT_MODE(srt, UED) ? TIMER_REG(timer, HALINE)
                              : TIMER_REG(timer, HBLINE);
}

static bool starts_field(const C80Srt *srt, const C80Timer *timer)
{
    return TIMER_REG(timer, VCOUNT) == (SRT_MODE(srt, UED) ?
           TIMER_REG(timer, VSAREA) : TIMER_REG(timer, VEBLNK));
}

unsigned c80_srt_at_event_hcount(C80Srt *srt, const SamPort *port,
                                 const C80Timer *timer)
{
    bool area = SRT_MODE(srt, UED);
    bool last = c80_timer_line_held(timer, area ? TIMER_REG(timer, VEAREA)
                                                : TIMER_REG(timer, VSBLNK));
    /* 5.4.3: a line counts as active if blanking began in its middle. */
    bool active = area ? timer->v_area : timer->v_visible || last;

    if (!c80_interlaced(timer) && starts_field(srt, timer)) {
        return start_of_field_event(srt, port, timer);
    }
    /* 5.4.2: with no line events, a capture has one at the end of the field. */
    if (active && !SRT_MODE(srt, PTS) &&
        (SRT_MODE(srt, EMS) != C80_EMS_FIELD_OVERFLOW ||
         (last && c80_srt_captures(srt)))) {
        line_event(srt, port, timer);
    }
    return 0;
}

/* 5.4.1: with interlace, the start of field does not wait for HCOUNT. */
unsigned c80_srt_at_vcount_step(C80Srt *srt, const SamPort *port,
                                const C80Timer *timer)
{
    return c80_interlaced(timer) && starts_field(srt, timer) ?
           start_of_field_event(srt, port, timer) : 0;
}

/* Then the split transfers only ever fetch what comes next in memory. */
static bool scans_plainly(const C80Srt *srt, const SamPort *port)
{
    return c80_srt_displays(srt) && overflows(srt) &&
           SRT_REG(srt, SAMMASK) == c80_srt_right_mask(port) &&
           sam_runs_on_from(&srt->sam,
                            sam_port_address(port, SRT_REG(srt, CRNTADR)));
}

static void shift_exactly(C80Srt *srt, const SamPort *port, uint32_t sclks,
                          uint8_t *bus)
{
    while (sclks) {
        uint64_t until_overflow = sclks_until_overflow(srt);
        uint32_t words = board_min(sclks, until_overflow);
        size_t bytes = words * port->word_bytes;

        if (c80_srt_displays(srt)) {
            sam_shift_out(&srt->sam, port, bus, bytes);
        } else {
            sam_shift_in(&srt->sam, bus, bytes);
        }
        SRT_REG(srt, CRNTADR) += words * step(srt);
        if (words == until_overflow) {
            overflow_event(srt, port);
        }
        sclks -= words;
        bus += bytes;
    }
}

unsigned c80_srt_shift(C80Srt *srt, const SamPort *port, uint32_t sclks,
                       uint8_t *bus, bool exact)
{
    bool requests = sclks >= c80_srt_sclks_until_request(srt);

    if (!bus) {
        SRT_REG(srt, CRNTADR) += sclks * step(srt);
    } else if (exact || !scans_plainly(srt, port)) {
        shift_exactly(srt, port, sclks, bus);
    } else {
        port->host->read(port->host,
                         sam_port_address(port, SRT_REG(srt, CRNTADR)), bus,
                         sclks * port->word_bytes);
        SRT_REG(srt, CRNTADR) += sclks * step(srt);
        open_line(srt, port);
    }
    return requests ? BEAM_REQUEST : 0;
}
