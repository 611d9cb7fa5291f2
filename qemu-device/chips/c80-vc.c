/*
 * The TMS320C80's video controller, as FCLK and SCLK drive it
 *
 * Every limit is an equality match that acts as the counter leaves the value.
 * A counter that is past its limit therefore runs on to 65535 and wraps, which
 * is why distances here are taken in 16 bits.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "c80-vc.h"

/* Counts from @count until @limit has matched: 1 to 65536. */
static uint32_t counts_through(uint16_t count, uint16_t limit)
{
    return (uint16_t)(limit - count) + 1;
}

static uint32_t nearer_match(uint32_t span, uint16_t count, uint16_t limit)
{
    uint32_t counts = counts_through(count, limit);

    return counts < span ? counts : span;
}

static bool sequenced_by(const C80Srt *srt, unsigned unit)
{
    uint32_t fmemctl = SRT_REG(srt, FMEMCTL);

    return fmemctl & C80_FMEMCTL_FTS_ENABLE &&
           FIELD_GET(C80_FMEMCTL_FTS_TIMER, fmemctl) == unit;
}

static bool follows_area(const C80Srt *srt)
{
    return SRT_REG(srt, FMEMCTL) & C80_FMEMCTL_UED;
}

static uint16_t event_hcount(const C80Srt *srt, const C80Timer *timer)
{
    return follows_area(srt) ? TIMER_REG(timer, HALINE)
                             : TIMER_REG(timer, HBLINE);
}

/* 5.4.1, 5.4.3 and 5.6: the start of field event, or else a line event. */
static void srt_event(C80Srt *srt, const C80Timer *timer)
{
    bool area = follows_area(srt);
    uint16_t start = area ? TIMER_REG(timer, VSAREA) : TIMER_REG(timer, VEBLNK);
    unsigned ems = FIELD_GET(C80_FMEMCTL_EMS, SRT_REG(srt, FMEMCTL));

    if (TIMER_REG(timer, VCOUNT) == start) {
        SRT_REG(srt, CRNTADR) = SRT_REG(srt, F0STADR);
        SRT_REG(srt, NEXTADR) = SRT_REG(srt, F1STADR) + SRT_REG(srt, LINEINC);
    } else if ((area ? timer->v_area : timer->v_visible) &&
               ems != C80_EMS_FIELD_OVERFLOW) {
        SRT_REG(srt, CRNTADR) = SRT_REG(srt, NEXTADR);
        SRT_REG(srt, NEXTADR) += SRT_REG(srt, LINEINC);
    }
}

/* 4.5.3: all that is vertical happens at the end of a line. */
static unsigned end_line(C80Timer *timer)
{
    uint16_t vcount = TIMER_REG(timer, VCOUNT);
    unsigned events = BEAM_NEW_LINE;

    if (vcount == TIMER_REG(timer, VSBLNK)) {
        timer->v_visible = false;
        events |= BEAM_BLANK | BEAM_PICTURE_END;
    } else if (vcount == TIMER_REG(timer, VEBLNK)) {
        timer->v_visible = true;
        events |= BEAM_PICTURE;
    }
    if (vcount == TIMER_REG(timer, VEAREA)) {
        timer->v_area = false;
    } else if (vcount == TIMER_REG(timer, VSAREA)) {
        timer->v_area = true;
    }
    if (vcount == TIMER_REG(timer, VFTINT)) {
        events |= BEAM_INTERRUPT;
    }

    TIMER_REG(timer, HCOUNT) = 0;
    TIMER_REG(timer, VCOUNT) =
        vcount == TIMER_REG(timer, VTOTAL) ? 0 : vcount + 1;
    return events;
}

uint32_t c80_vc_span(const C80Vc *vc, unsigned unit)
{
    const C80Timer *timer = &vc->timer[unit];
    uint16_t hcount = TIMER_REG(timer, HCOUNT);
    uint32_t span = counts_through(hcount, TIMER_REG(timer, HTOTAL));

    span = nearer_match(span, hcount, TIMER_REG(timer, HEBLNK));
    span = nearer_match(span, hcount, TIMER_REG(timer, HSBLNK));
    for (int i = 0; i < C80_UNITS; i++) {
        if (sequenced_by(&vc->srt[i], unit)) {
            span = nearer_match(span, hcount, event_hcount(&vc->srt[i], timer));
        }
    }
    return span;
}

unsigned c80_vc_count(C80Vc *vc, unsigned unit, uint32_t fclks)
{
    C80Timer *timer = &vc->timer[unit];
    uint16_t last = TIMER_REG(timer, HCOUNT) + fclks - 1;
    unsigned events = 0;

    if (!fclks) {
        return 0;
    }

    for (int i = 0; i < C80_UNITS; i++) {
        C80Srt *srt = &vc->srt[i];

        if (sequenced_by(srt, unit) && last == event_hcount(srt, timer)) {
            srt_event(srt, timer);
        }
    }

    if (last == TIMER_REG(timer, HSBLNK)) {
        timer->h_visible = false;
    } else if (last == TIMER_REG(timer, HEBLNK)) {
        timer->h_visible = true;
        events |= c80_timer_unblanked(timer) ? C80_VIDEO_BEGINS : 0;
    }

    if (last == TIMER_REG(timer, HTOTAL)) {
        return events | end_line(timer);
    }
    TIMER_REG(timer, HCOUNT) = last + 1;
    return events;
}

void c80_vc_shift(C80Vc *vc, unsigned unit, uint32_t sclks)
{
    for (int i = 0; i < C80_UNITS; i++) {
        C80Srt *srt = &vc->srt[i];
        uint32_t mask = SRT_REG(srt, SAMMASK);

        /* 5.2: CRNTADR counts at SAMMASK's lowest 1. */
        if (sequenced_by(srt, unit)) {
            SRT_REG(srt, CRNTADR) += sclks * (mask & -mask);
        }
    }
}

const C80Srt *c80_vc_displayed(const C80Vc *vc, unsigned unit)
{
    /* 5.5: memory 0 is served first, so memory 1's transfer is what stays. */
    for (int i = C80_UNITS - 1; i >= 0; i--) {
        const C80Srt *srt = &vc->srt[i];
        uint32_t fmemctl = SRT_REG(srt, FMEMCTL);

        if (sequenced_by(srt, unit) && !(fmemctl & C80_FMEMCTL_PTS) &&
            FIELD_GET(C80_FMEMCTL_TMS, fmemctl) == C80_TMS_DISPLAY &&
            FIELD_GET(C80_FMEMCTL_EMS, fmemctl) != C80_EMS_TRACK_ONLY) {
            return srt;
        }
    }
    return NULL;
}

bool c80_timer_unblanked(const C80Timer *timer)
{
    return TIMER_REG(timer, FTCTL) & C80_FTCTL_FTE &&
           timer->h_visible && timer->v_visible;
}

static bool drives_monitor(const C80Timer *timer)
{
    uint16_t ftctl = TIMER_REG(timer, FTCTL);

    return ftctl & C80_FTCTL_FTE && ftctl & C80_FTCTL_IFD &&
           FIELD_GET(C80_FTCTL_HPM, ftctl) == C80_PIN_OUTPUT &&
           FIELD_GET(C80_FTCTL_VPM, ftctl) == C80_PIN_OUTPUT;
}

/* Lines from the end of line @from to the end of line @to. */
static uint32_t lines_between(const C80Timer *timer, uint16_t from, uint16_t to)
{
    uint32_t lines = TIMER_REG(timer, VTOTAL) + 1;

    return (to + lines - from % lines) % lines;
}

Raster c80_timer_raster(const C80Timer *timer)
{
    uint16_t htotal = TIMER_REG(timer, HTOTAL);
    uint16_t vtotal = TIMER_REG(timer, VTOTAL);
    uint16_t heblnk = TIMER_REG(timer, HEBLNK);
    uint16_t hsblnk = TIMER_REG(timer, HSBLNK);
    uint16_t veblnk = TIMER_REG(timer, VEBLNK);
    uint16_t vsblnk = TIMER_REG(timer, VSBLNK);
    Raster raster = { .line_dots = htotal + 1, .lines = vtotal + 1 };

    if (TIMER_REG(timer, HCOUNT) <= htotal &&
        TIMER_REG(timer, VCOUNT) <= vtotal) {
        raster.period_dots = (uint64_t)raster.line_dots * raster.lines;
    }
    if (drives_monitor(timer) && heblnk < hsblnk && hsblnk <= htotal &&
        veblnk != vsblnk && veblnk <= vtotal && vsblnk <= vtotal) {
        raster.width = hsblnk - heblnk;
        raster.height = lines_between(timer, veblnk, vsblnk);
    }
    return raster;
}

Beam c80_timer_beam(const C80Timer *timer)
{
    return (Beam) {
        .dot = TIMER_REG(timer, HCOUNT),
        .line = lines_between(timer, TIMER_REG(timer, VEBLNK) + 1,
                              TIMER_REG(timer, VCOUNT)),
    };
}

uint64_t c80_timer_fclks_until(const C80Timer *timer, BeamEvent event)
{
    uint16_t htotal = TIMER_REG(timer, HTOTAL);
    uint16_t vtotal = TIMER_REG(timer, VTOTAL);
    uint16_t vcount = TIMER_REG(timer, VCOUNT);
    uint16_t match = event == BEAM_BLANK ? TIMER_REG(timer, VSBLNK)
                                         : TIMER_REG(timer, VFTINT);
    uint64_t lines = counts_through(vcount, match);

    if (lines > counts_through(vcount, vtotal)) {
        if (match > vtotal) {
            return BOARD_NEVER;
        }
        lines = counts_through(vcount, vtotal) + counts_through(0, match);
    }
    return counts_through(TIMER_REG(timer, HCOUNT), htotal) +
           (lines - 1) * (htotal + 1);
}
