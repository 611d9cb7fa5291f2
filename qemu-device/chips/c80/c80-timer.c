/*
 * A frame timer's counters, and the signals that they make
 *
 * c80-run.c calls this file to step the timer, and to feed it external sync.
 *
 * The chip only ever tests a counter for equality with a register, and acts as
 * the counter leaves that value. A counter that is already past its total
 * therefore runs on to 65535 and wraps. That is why the distances here are
 * calculated in 16 bits.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "c80-timer.h"

/* Returns @span, or the FCLKs until HCOUNT leaves @limit if that is sooner. */
static uint32_t nearer(uint32_t span, const C80Timer *timer, uint16_t limit)
{
    return board_min(span, c80_counts_through(TIMER_REG(timer, HCOUNT), limit));
}

bool c80_timer_in_first_half(const C80Timer *timer)
{
    return c80_interlaced(timer) && TIMER_REG(timer, HTOTAL) &&
           TIMER_REG(timer, HCOUNT) <= c80_middle(timer);
}

static bool in_second_half(const C80Timer *timer)
{
    return c80_interlaced(timer) && !c80_timer_in_first_half(timer);
}

static uint16_t next_vcount(const C80Timer *timer)
{
    uint16_t vcount = TIMER_REG(timer, VCOUNT);

    return vcount == TIMER_REG(timer, VTOTAL) ? 0 : vcount + 1;
}

uint16_t c80_timer_line(const C80Timer *timer)
{
    return c80_timer_in_first_half(timer) ? next_vcount(timer)
                                          : TIMER_REG(timer, VCOUNT);
}

bool c80_timer_line_held(const C80Timer *timer, uint16_t vcount)
{
    uint16_t now = TIMER_REG(timer, VCOUNT);

    return now == vcount ||
           (in_second_half(timer) && TIMER_REG(timer, HTOTAL) &&
            vcount == (now ? now - 1 : TIMER_REG(timer, VTOTAL)));
}

/*
 * Steps VCOUNT, and updates the vertical signals. This happens as each line
 * ends (4.5.3), and with interlace also in the middle of each line (4.6.3).
 */
static unsigned step_vcount(C80Timer *timer, bool ends_line)
{
    uint16_t vcount = TIMER_REG(timer, VCOUNT);
    unsigned events = C80_VCOUNT_STEPS;

    if (vcount == TIMER_REG(timer, VESYNC) / 2) {
        timer->vsync = false;
        /*
         * The field is odd if its vsync ends together with a line. The length
         * of vsync therefore decides which field has the odd counts, and that
         * differs between NTSC and PAL (4.7.1).
         */
        timer->odd_field = ends_line;
    }
    if (vcount == TIMER_REG(timer, VESYNC)) {
        timer->equalising = false;
    }
    if (vcount == TIMER_REG(timer, VSBLNK)) {
        timer->v_visible = false;
        timer->equalising = true;
    } else if (vcount == TIMER_REG(timer, VEBLNK)) {
        timer->v_visible = true;
        events |= C80_UNBLANKS;
    }
    if (vcount == TIMER_REG(timer, VTOTAL)) {
        timer->vsync = true;
    }
    TIMER_REG(timer, VCOUNT) = next_vcount(timer);
    return events;
}

/*
 * Ends a line. The area and the interrupt act only here, even if VCOUNT matched
 * their register in mid-line (4.7).
 */
static unsigned end_line(C80Timer *timer)
{
    uint16_t vftint = TIMER_REG(timer, VFTINT);
    unsigned events = BEAM_NEW_LINE;

    if (c80_timer_line_held(timer, TIMER_REG(timer, VEAREA))) {
        timer->v_area = false;
    } else if (c80_timer_line_held(timer, TIMER_REG(timer, VSAREA))) {
        timer->v_area = true;
    }
    if (c80_timer_line_held(timer, TIMER_REG(timer, VSBLNK))) {
        events |= BEAM_BLANK;
    }
    if (TIMER_REG(timer, FTCTL) & C80_FTCTL_IIM ?
        c80_timer_line_held(timer, vftint) :
        TIMER_REG(timer, VCOUNT) == vftint) {
        events |= BEAM_INTERRUPT;
    }

    events |= step_vcount(timer, true);
    TIMER_REG(timer, HCOUNT) = 0;
    timer->hsync_skipped = false;
    return events;
}

/*
 * Returns the HCOUNT at which the current composite sync pulse began. That is
 * mid-line for the second pulse that interlaced lines have in and around vsync.
 */
static uint16_t pulse_start(const C80Timer *timer)
{
    return in_second_half(timer) && (timer->vsync || timer->equalising) ?
           c80_middle(timer) + 1 : 0;
}

/*
 * On the lines where composite sync pulses twice, the chip's HCOUNT also clears
 * twice (3.2).
 */
uint16_t c80_timer_hcount(const C80Timer *timer)
{
    bool composite = TIMER_PIN(timer, CPM) == C80_PIN_OUTPUT ||
                     TIMER_PIN(timer, CPM) == C80_PIN_INPUT;

    return TIMER_REG(timer, HCOUNT) - (composite ? pulse_start(timer) : 0);
}

/*
 * Loads HCOUNT from SETHCT, after an external pulse. Only with SSE does that
 * pulse also end the timer's line and begin a new one (4.8.3).
 */
static unsigned load_hcount(C80Timer *timer)
{
    uint16_t sethct = TIMER_REG(timer, SETHCT);
    unsigned events = 0;

    if (TIMER_PIN(timer, CPM) == C80_PIN_INPUT && pulse_start(timer)) {
        TIMER_REG(timer, HCOUNT) = pulse_start(timer) + sethct;
    } else if (TIMER_REG(timer, HCOUNT) != sethct) {
        if (TIMER_REG(timer, FTCTL) & C80_FTCTL_SSE) {
            events = end_line(timer);
        } else if (TIMER_REG(timer, HCOUNT) > TIMER_REG(timer, HESYNC)) {
            timer->hsync_skipped = true;
        }
        TIMER_REG(timer, HCOUNT) = sethct;
    }
    return events;
}

static void load_vcount(C80Timer *timer)
{
    TIMER_REG(timer, VCOUNT) = TIMER_REG(timer, SETVCT);
    timer->vsync |= TIMER_REG(timer, FTCTL) & C80_FTCTL_SSE;
}

static bool count_down(uint8_t *delay, uint32_t fclks)
{
    bool was_running = *delay;

    *delay -= board_min(*delay, fclks);
    return was_running && !*delay;
}

uint32_t c80_timer_span(const C80Timer *timer)
{
    uint32_t span = nearer(UINT32_MAX, timer, TIMER_REG(timer, HTOTAL));

    span = nearer(span, timer, TIMER_REG(timer, HEBLNK));
    span = nearer(span, timer, TIMER_REG(timer, HSBLNK));
    if (timer->h_area || TIMER_REG(timer, HSAREA) != TIMER_REG(timer, HEAREA)) {
        span = nearer(span, timer, TIMER_REG(timer, HSAREA));
        span = nearer(span, timer, TIMER_REG(timer, HEAREA));
    }
    if (c80_interlaced(timer)) {
        span = nearer(span, timer, c80_middle(timer));
    }
    if (TIMER_PIN(timer, CPM) == C80_PIN_INPUT) {
        span = nearer(span, timer,
                      pulse_start(timer) + TIMER_REG(timer, HESERR) - 1);
    }
    span = board_min(span, timer->hcount_load_in ?: span);
    return board_min(span, timer->vcount_load_in ?: span);
}

unsigned c80_timer_count(C80Timer *timer, uint32_t fclks)
{
    uint16_t last = TIMER_REG(timer, HCOUNT) + fclks - 1;
    unsigned events = 0;

    if (last == TIMER_REG(timer, HSBLNK)) {
        timer->h_visible = false;
    } else if (last == TIMER_REG(timer, HEBLNK)) {
        timer->h_visible = true;
    }
    if (last == TIMER_REG(timer, HEAREA)) {
        timer->h_area = false;
    } else if (last == TIMER_REG(timer, HSAREA)) {
        timer->h_area = true;
    }

    TIMER_REG(timer, HCOUNT) = last;
    if (last == TIMER_REG(timer, HTOTAL)) {
        events = end_line(timer);
    } else {
        if (c80_interlaced(timer) && last == c80_middle(timer)) {
            events = step_vcount(timer, false);
        }
        TIMER_REG(timer, HCOUNT)++;
    }

    if (count_down(&timer->hcount_load_in, fclks)) {
        events |= load_hcount(timer);
    }
    if (count_down(&timer->vcount_load_in, fclks)) {
        load_vcount(timer);
    }
    return events;
}

bool c80_timer_open(const C80Timer *timer, bool area)
{
    bool h_open = timer->h_visible || c80_blanks_separately(timer);

    return TIMER_REG(timer, FTCTL) & C80_FTCTL_FTE &&
           (area ? timer->h_area && timer->v_area : h_open && timer->v_visible);
}

/*
 * Returns the last HCOUNT of the current composite sync pulse (4.4). The pulse
 * is a wide "serration" in vsync. With interlace, it is a narrow "equalising"
 * pulse before and after vsync. Elsewhere it is hsync.
 */
static uint16_t pulse_end(const C80Timer *timer)
{
    if (timer->vsync) {
        return pulse_start(timer) + TIMER_REG(timer, HESERR);
    }
    if (timer->equalising && c80_interlaced(timer)) {
        return pulse_start(timer) + TIMER_REG(timer, HESYNC) / 2;
    }
    return TIMER_REG(timer, HESYNC);
}

Pins c80_timer_pins(const C80Timer *timer, uint64_t *steady_fclks)
{
    bool enabled = TIMER_REG(timer, FTCTL) & C80_FTCTL_FTE;
    bool separate = c80_blanks_separately(timer);
    uint16_t hcount = TIMER_REG(timer, HCOUNT);
    bool hsync = !timer->hsync_skipped && hcount <= TIMER_REG(timer, HESYNC);
    bool csync = !timer->hsync_skipped && hcount <= pulse_end(timer);

    *steady_fclks = nearer(nearer(c80_timer_span(timer), timer,
                                  TIMER_REG(timer, HESYNC)),
                           timer, pulse_end(timer));
    return (Pins) {
        .high = !hsync << C80_HSYNC | !timer->vsync << C80_VSYNC |
                (separate ? enabled && timer->h_visible : !csync) << C80_CSYNC |
                c80_timer_open(timer, false) << C80_CBLNK |
                c80_timer_open(timer, true) << C80_CAREA,
        .floating = (TIMER_PIN(timer, HPM) != C80_PIN_OUTPUT) << C80_HSYNC |
                    (TIMER_PIN(timer, VPM) != C80_PIN_OUTPUT) << C80_VSYNC |
                    (TIMER_PIN(timer, CPM) < C80_PIN_OUTPUT) << C80_CSYNC,
    };
}

unsigned c80_timer_inputs(const C80Timer *timer)
{
    return (TIMER_PIN(timer, HPM) == C80_PIN_INPUT ? SYNC_H : 0) |
           (TIMER_PIN(timer, VPM) == C80_PIN_INPUT ? SYNC_V : 0) |
           (TIMER_PIN(timer, CPM) == C80_PIN_INPUT ? SYNC_COMPOSITE : 0);
}

/*
 * The start of an external pulse loads a counter, after a delay. Composite sync
 * has no separate vsync, so the timer samples it at HCOUNT = HESERR, when only
 * the wide pulses of vsync are still active (4.8.1).
 */
void c80_timer_hear(C80Timer *timer, unsigned before, unsigned now,
                    bool counted)
{
    uint8_t delay = TIMER_REG(timer, FTCTL) & C80_FTCTL_FLE ?
                    C80_LOCK_DELAY_FCLKS : C80_PIN_DELAY_FCLKS;
    unsigned begun = now & ~before;

    if (begun & (SYNC_H | SYNC_COMPOSITE) && !timer->hcount_load_in) {
        timer->hcount_load_in = delay;
    }
    if (begun & SYNC_V && !timer->vcount_load_in) {
        timer->vcount_load_in = delay;
    }

    if (counted && TIMER_PIN(timer, CPM) == C80_PIN_INPUT &&
        c80_timer_hcount(timer) == TIMER_REG(timer, HESERR)) {
        if (now & SYNC_COMPOSITE && !timer->serration_seen) {
            load_vcount(timer);
        }
        timer->serration_seen = now & SYNC_COMPOSITE;
    }
}
