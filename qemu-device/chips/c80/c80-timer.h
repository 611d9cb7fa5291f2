/*
 * A frame timer of the TMS320C80's video controller
 *
 * The timer has two counters. HCOUNT counts periods of its clock, FCLK, and
 * VCOUNT counts lines, or half lines with interlace. By comparing them with its
 * registers, it makes the sync pulses, an interrupt, and two signals that are
 * each high in a rectangle: CBLNK (not blanked) and CAREA (the area).
 * c80-timer.c steps the timer, and c80-raster.c calculates from its registers.
 *
 * Section numbers are those of the user's guide, TI SPRU111A. All times here
 * are in FCLKs; the board's files convert them to dots.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_C80_TIMER_H
#define TFBVC_C80_TIMER_H

#include "../common/board.h"
#include "../../regs/tfbvc_c80_regs.h"

#define C80_TIMER_REGS  (C80_UNIT_BYTES / 2)

/*
 * c80_timer_count() returns these events as well as the BeamEvents. The first
 * says that VCOUNT has stepped, and the second that vertical blanking has
 * ended.
 */
#define C80_VCOUNT_STEPS    (1 << 16)
#define C80_UNBLANKS        (1 << 17)

/*
 * These are the delays from when a sync source clears its counter to when the
 * timer loads its own: through the pins (4.9), and with frame lock (4.11).
 */
#define C80_PIN_DELAY_FCLKS     4
#define C80_LOCK_DELAY_FCLKS    1

enum { C80_HSYNC, C80_VSYNC, C80_CSYNC, C80_CBLNK, C80_CAREA };

typedef struct C80Timer {
    /*
     * The HCOUNT in here always counts through the whole line. Software can see
     * another value: see c80_timer_hcount().
     */
    uint16_t regs[C80_TIMER_REGS];

    /*
     * These signals are flip-flops. Each is set when a counter equals one
     * register and cleared when it equals another, so it cannot be worked out
     * from the counters alone.
     */
    bool h_visible;
    bool v_visible;
    bool h_area;
    bool v_area;
    bool vsync;
    bool equalising;
    /* This is field 1, the one whose vsync ends at the end of a line. */
    bool odd_field;

    /*
     * External sync reloaded HCOUNT, and the timer makes no pulse on this line.
     */
    bool hsync_skipped;
    /* The last pulse of external composite sync was a wide one, of vsync. */
    bool serration_seen;
    /* The FCLKs until an external pulse loads each counter, or 0 for none. */
    uint8_t hcount_load_in;
    uint8_t vcount_load_in;
} C80Timer;

#define TIMER_REG(timer, name)  ((timer)->regs[C80_##name / 2])
#define TIMER_PIN(timer, name) \
    FIELD_GET(C80_FTCTL_##name, TIMER_REG(timer, FTCTL))

/*
 * The rectangle in which CBLNK or CAREA is high. @left and @right count FCLKs
 * from hsync. If the signal stays high into the next line, @right is more than
 * a line's FCLKs. @height counts the lines on which the signal can be high,
 * those of both fields with interlace.
 */
typedef struct C80Box {
    uint32_t left;
    uint32_t right;
    /* The value of VCOUNT as the first row's line ends. */
    uint32_t top;
    uint32_t height;
} C80Box;

static inline bool c80_interlaced(const C80Timer *timer)
{
    return !(TIMER_REG(timer, FTCTL) & C80_FTCTL_IFD);
}

static inline uint32_t c80_line_fclks(const C80Timer *timer)
{
    return TIMER_REG(timer, HTOTAL) + 1;
}

/*
 * Returns whether the CBLNK pin is VBLNK, which leaves horizontal blanking out
 * (Table 3-6). These files still call the pin CBLNK.
 */
static inline bool c80_blanks_separately(const C80Timer *timer)
{
    return TIMER_PIN(timer, CPM) == C80_PIN_BLANKING;
}

/* Returns the last HCOUNT of the first half of a line. */
static inline uint16_t c80_middle(const C80Timer *timer)
{
    return TIMER_REG(timer, HTOTAL) / 2;
}

/*
 * Returns the steps until a 16-bit counter at @count leaves @limit: from 1, if
 * the two are equal, to 65536, if the counter has just passed @limit.
 */
static inline uint32_t c80_counts_through(uint16_t count, uint16_t limit)
{
    return (uint16_t)(limit - count) + 1;
}

/* c80-timer.c */

/* Returns the FCLKs until the timer next does more than count. */
uint32_t c80_timer_span(const C80Timer *timer);
/* Runs the timer for @fclks, from 1 to c80_timer_span(). Returns the events. */
unsigned c80_timer_count(C80Timer *timer, uint32_t fclks);
/* Returns whether VCOUNT has yet to make its mid-line step in this line. */
bool c80_timer_in_first_half(const C80Timer *timer);
/* Returns the value that VCOUNT will have as this line ends. */
uint16_t c80_timer_line(const C80Timer *timer);
/* Returns whether VCOUNT is @vcount, or was in the first half of this line. */
bool c80_timer_line_held(const C80Timer *timer, uint16_t vcount);
/* Returns whether CAREA is high if @area is set, and otherwise CBLNK. */
bool c80_timer_open(const C80Timer *timer, bool area);
/* Returns HCOUNT as software reads it. */
uint16_t c80_timer_hcount(const C80Timer *timer);
Pins c80_timer_pins(const C80Timer *timer, uint64_t *steady_fclks);

/*
 * Returns the SYNC_* pulses whose pins are inputs. This ignores frame lock,
 * which c80_sync_inputs() adds.
 */
unsigned c80_timer_inputs(const C80Timer *timer);
/*
 * Tells the timer which external pulses were active @before the dots that have
 * just been run, and which are active @now. @counted says that an FCLK came.
 */
void c80_timer_hear(C80Timer *timer, unsigned before, unsigned now,
                    bool counted);

/* c80-raster.c */

/*
 * Sets @box to the rectangle of CAREA if @area is set, and otherwise to that of
 * CBLNK. Returns false if the registers describe no rectangle.
 */
bool c80_timer_box(const C80Timer *timer, bool area, C80Box *box);
/*
 * For an interlaced timer, narrows @box to the part that is high on the line
 * that ends with @vcount.
 */
void c80_timer_box_line(const C80Timer *timer, bool area, uint16_t vcount,
                        C80Box *box);
/*
 * Returns the row of @box for the line that ends with @vcount. The result is
 * the box's height or more if the line is outside the box.
 */
uint32_t c80_box_row(const C80Timer *timer, const C80Box *box, uint16_t vcount);
/*
 * Returns how many whole lines will pass before VCOUNT matches any register.
 * The result is 0 in mid-line, with interlace, or while a counter is about to
 * be loaded.
 */
uint32_t c80_timer_quiet_lines(const C80Timer *timer);
/* These count FCLKs, even in the fields that are named for dots. */
Raster c80_timer_raster(const C80Timer *timer);
Beam c80_timer_beam(const C80Timer *timer);
uint64_t c80_timer_fclks_until(const C80Timer *timer, BeamEvent event);
SyncSource c80_timer_as_source(const C80Timer *timer);

#endif
