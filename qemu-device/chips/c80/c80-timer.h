/*
 * A frame timer of the TMS320C80's video controller
 *
 * Section numbers are those of its user's guide, TI SPRU111A. Time is in FCLKs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_C80_TIMER_H
#define TFBVC_C80_TIMER_H

#include "../common/board.h"
#include "../../regs/tfbvc_c80_regs.h"

#define C80_TIMER_REGS  (C80_UNIT_BYTES / 2)

/* Beside the BeamEvents: VCOUNT has moved on; vertical blanking has ended. */
#define C80_VCOUNT_STEPS    (1 << 8)
#define C80_UNBLANKS        (1 << 9)

/* 4.9 and 4.11: from the source's counter clearing to ours being loaded */
#define C80_PIN_DELAY_FCLKS     4
#define C80_LOCK_DELAY_FCLKS    1

enum { C80_HSYNC, C80_VSYNC, C80_CSYNC, C80_CBLNK, C80_CAREA };

typedef struct C80Timer {
    /* HCOUNT is kept as the place in the whole line: see c80_timer_hcount(). */
    uint16_t regs[C80_TIMER_REGS];

    /* Each is set by one match and cleared by another, never by a range. */
    bool h_visible;
    bool v_visible;
    bool h_area;
    bool v_area;
    bool vsync;
    bool equalising;
    /* Field 1, whose vsync ended with a line */
    bool odd_field;

    /* External sync: this line began with no pulse of ours. */
    bool hsync_skipped;
    bool serration_seen;
    /* FCLKs until a pulse loads each counter, or 0 */
    uint8_t hcount_load_in;
    uint8_t vcount_load_in;
} C80Timer;

#define TIMER_REG(timer, name)  ((timer)->regs[C80_##name / 2])
#define TIMER_PIN(timer, name) \
    FIELD_GET(C80_FTCTL_##name, TIMER_REG(timer, FTCTL))

/* Where a signal is high: FCLKs from hsync, and rows of the woven picture. */
typedef struct C80Box {
    uint32_t left;
    uint32_t right;
    /* VCOUNT at the end of the first row */
    uint32_t top;
    uint32_t height;
} C80Box;

static inline bool c80_interlaced(const C80Timer *timer)
{
    return !(TIMER_REG(timer, FTCTL) & C80_FTCTL_IFD);
}

/* The last count of a line's first half */
static inline uint16_t c80_middle(const C80Timer *timer)
{
    return TIMER_REG(timer, HTOTAL) / 2;
}

/* Counts from @count until @limit has matched: 1 to 65536. */
static inline uint32_t c80_counts_through(uint16_t count, uint16_t limit)
{
    return (uint16_t)(limit - count) + 1;
}

/* c80-timer.c */

/* FCLKs until the timer next does anything but count. */
uint32_t c80_timer_span(const C80Timer *timer);
/* Runs it for 1 FCLK up to that span, and returns what happened. */
unsigned c80_timer_count(C80Timer *timer, uint32_t fclks);
/* Whether VCOUNT will step once more before the line ends. */
bool c80_timer_in_first_half(const C80Timer *timer);
/* VCOUNT as the line will end */
uint16_t c80_timer_line(const C80Timer *timer);
/* Whether VCOUNT is @vcount, or was so in the first half of this line. */
bool c80_timer_line_held(const C80Timer *timer, uint16_t vcount);
/* Whether CAREA is high, or else CBLNK. */
bool c80_timer_open(const C80Timer *timer, bool area);
uint16_t c80_timer_hcount(const C80Timer *timer);
Pins c80_timer_pins(const C80Timer *timer, uint64_t *steady_fclks);

/* The pulses that it listens to. Frame lock is the board's to add. */
unsigned c80_timer_inputs(const C80Timer *timer);
/* Tells it of its inputs before and after the dots that it has just run. */
void c80_timer_hear(C80Timer *timer, unsigned before, unsigned now,
                    bool counted);

/* c80-raster.c */

/* Returns false if CAREA, or else CBLNK, makes no rectangle. */
bool c80_timer_box(const C80Timer *timer, bool area, C80Box *box);
/* Narrows @box to what is high on the line that ends with @vcount. */
void c80_timer_box_line(const C80Timer *timer, bool area, uint16_t vcount,
                        C80Box *box);
/* The row of @box that this line is on; its height or more if none. */
uint32_t c80_box_row(const C80Timer *timer, const C80Box *box, uint16_t vcount);
/* From the start of a line: how many will end with no vertical match. */
uint32_t c80_timer_plain_lines(const C80Timer *timer);
/* These count in FCLKs where the structs say dots. */
Raster c80_timer_raster(const C80Timer *timer);
Beam c80_timer_beam(const C80Timer *timer);
uint64_t c80_timer_fclks_until(const C80Timer *timer, BeamEvent event);
SyncSource c80_timer_as_source(const C80Timer *timer);

#endif
