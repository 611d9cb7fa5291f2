/*
 * The TMS34061's counters (4.3.2), and its display address (4.3.1)
 *
 * vsc-board.c clocks these counters, and acts on the events that they return.
 *
 * A counter is compared with only one of its four limits at a time (8.1.2). A
 * limit that is not above the one before it is therefore met only after the
 * counter has run on to 4095, and wrapped.
 *
 * The vertical counter normally steps as a line ends. With interlace, it steps
 * in mid-line from the end of the odd field's picture to the end of the next
 * vsync. Each of those two switches makes one count last only half a line. The
 * frame is therefore an odd number of lines, 2 * VT + 1, and the even field
 * lies half a line higher on the screen.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "vsc.h"

#define VCOUNT(vsc) VSC_REG(vsc, VERTICAL_COUNT)

/* These are the places of a counter's limits, from VSC_HES or VSC_VES on. */
typedef enum Limit { END_SYNC, END_BLANK, START_BLANK, TOTAL } Limit;

/* These two return the limit that a comparator is waiting for. */
static Limit h_awaited(const Vsc *vsc)
{
    return vsc->hsync ? END_SYNC : vsc->h_visible ? START_BLANK :
           vsc->h_front_porch ? TOTAL : END_BLANK;
}

static Limit v_awaited(const Vsc *vsc)
{
    return vsc->vsync ? END_SYNC : vsc->v_visible ? START_BLANK :
           vsc->v_front_porch ? TOTAL : END_BLANK;
}

static void h_await(Vsc *vsc, Limit limit)
{
    vsc->hsync = limit == END_SYNC;
    vsc->h_visible = limit == START_BLANK;
    vsc->h_front_porch = limit == TOTAL;
}

static void v_await(Vsc *vsc, Limit limit)
{
    vsc->vsync = limit == END_SYNC;
    vsc->v_visible = limit == START_BLANK;
    vsc->v_front_porch = limit == TOTAL;
}

/* These two return the value of that limit. */
static uint16_t h_target(const Vsc *vsc)
{
    return vsc->regs[VSC_HES + h_awaited(vsc)];
}

static uint16_t v_target(const Vsc *vsc)
{
    return vsc->regs[VSC_VES + v_awaited(vsc)];
}

static bool interlaced(const Vsc *vsc)
{
    return VSC_CONTROL(vsc, 1, INTERLACE);
}

static uint16_t middle(const Vsc *vsc)
{
    return VSC_REG(vsc, HT) / 2;
}

/* Returns the counts from @count until the counter has passed @limit. */
static uint32_t counts_through(uint16_t count, uint16_t limit)
{
    return ((limit - count) & VSC_COUNT_MAX) + 1;
}

/* Returns the counts from the start of sync until @last of @limits is met. */
static uint32_t counts_to(const uint16_t *limits, Limit last)
{
    uint32_t counts = 0;

    for (Limit limit = END_SYNC; limit <= last; limit++) {
        counts += counts_through(counts & VSC_COUNT_MAX, limits[limit]);
    }
    return counts;
}

/*
 * These two return the counts since sync began. The result is negative if a
 * write has left the counter beyond its target, with more than usual to go.
 */
static int32_t h_position(const Vsc *vsc)
{
    return counts_to(&VSC_REG(vsc, HES), h_awaited(vsc)) -
           counts_through(vsc->hcount, h_target(vsc));
}

static int32_t v_position(const Vsc *vsc)
{
    return counts_to(&VSC_REG(vsc, VES), v_awaited(vsc)) -
           counts_through(VCOUNT(vsc), v_target(vsc));
}

uint32_t vsc_span(const Vsc *vsc)
{
    uint32_t span = counts_through(vsc->hcount, h_target(vsc));

    return vsc->counts_in_mid_line ?
           board_min(span, counts_through(vsc->hcount, middle(vsc))) : span;
}

uint32_t vsc_quiet_lines(const Vsc *vsc)
{
    uint32_t lines = vsc->counts_in_mid_line ? 0 : VSC_COUNT_MAX - VCOUNT(vsc);
    uint16_t interrupt = VSC_REG(vsc, VERTICAL_INTERRUPT);

    lines = board_min(lines, counts_through(VCOUNT(vsc), v_target(vsc)) - 1);
    return board_min(lines, counts_through(VCOUNT(vsc), interrupt) - 1);
}

static unsigned begin_blanking(Vsc *vsc)
{
    bool ends_picture = !interlaced(vsc) || vsc->odd_field;

    vsc->start_due = true;
    vsc->scan_line_count = 0;
    vsc->counts_in_mid_line = interlaced(vsc) && vsc->odd_field;
    vsc->odd_field = !vsc->counts_in_mid_line;
    return BEAM_BLANK | (ends_picture ? BEAM_PICTURE_END : 0);
}

static unsigned step_vcount(Vsc *vsc)
{
    uint16_t vcount = VCOUNT(vsc);

    vsc->interrupt_due |= vcount == VSC_REG(vsc, VERTICAL_INTERRUPT);
    VCOUNT(vsc) = (vcount + 1) & VSC_COUNT_MAX;
    if (vcount != v_target(vsc)) {
        return 0;
    }

    switch (v_awaited(vsc)) {
    case END_SYNC:
        v_await(vsc, END_BLANK);
        vsc->counts_in_mid_line = false;
        return 0;
    case END_BLANK:
        v_await(vsc, START_BLANK);
        return interlaced(vsc) && vsc->odd_field ? 0 : BEAM_PICTURE;
    case START_BLANK:
        v_await(vsc, TOTAL);
        return begin_blanking(vsc);
    default:
        v_await(vsc, END_SYNC);
        VCOUNT(vsc) = 0;
        return 0;
    }
}

static unsigned end_line(Vsc *vsc)
{
    unsigned events = vsc->counts_in_mid_line ? 0 : step_vcount(vsc);

    /* The vertical interrupt waits for the end of its line (4.2.4). */
    if (vsc->interrupt_due) {
        VSC_REG(vsc, STATUS) |= VSC_STATUS_VERTICAL;
        vsc->interrupt_due = false;
    }
    vsc->hcount = 0;
    h_await(vsc, END_SYNC);
    return events | BEAM_NEW_LINE;
}

/*
 * Loads the display address for the next field. An interlaced field steps by
 * two rows, so the odd one starts half a step after Display Start.
 */
static void take_start(Vsc *vsc)
{
    uint16_t half_step = interlaced(vsc) && vsc->odd_field ?
                         VSC_REG(vsc, DISPLAY_UPDATE) / 2 : 0;

    VSC_REG(vsc, DISPLAY_ADDRESS) = (VSC_REG(vsc, DISPLAY_START) + half_step) &
                                    VSC_COUNT_MAX;
    vsc->start_due = false;
}

unsigned vsc_count(Vsc *vsc, uint32_t vidclks)
{
    uint16_t last = (vsc->hcount + vidclks - 1) & VSC_COUNT_MAX;
    unsigned events = 0;

    if (vsc->start_due) {
        take_start(vsc);
    }
    vsc->hcount = (last + 1) & VSC_COUNT_MAX;
    if (vsc->counts_in_mid_line && last == middle(vsc)) {
        events = step_vcount(vsc);
    }
    if (last != h_target(vsc)) {
        return events;
    }

    if (h_awaited(vsc) == TOTAL) {
        return events | end_line(vsc);
    }
    if (h_awaited(vsc) == START_BLANK) {
        vsc->update_control = VSC_REG(vsc, CONTROL_1);
        events |= VSC_LINE_BLANKS;
    }
    h_await(vsc, h_awaited(vsc) + 1);
    return events;
}

unsigned vsc_hear(Vsc *vsc, unsigned pulses)
{
    uint16_t quarter = VSC_REG(vsc, HT) / 4;
    unsigned events = pulses & SYNC_H && h_position(vsc) ? end_line(vsc) : 0;

    /* With interlace, a vsync in mid-line announces the even field. */
    if (pulses & SYNC_V) {
        bool in_mid_line = interlaced(vsc) && vsc->hcount > quarter &&
                           vsc->hcount < 3 * quarter;

        VCOUNT(vsc) = 0;
        v_await(vsc, END_SYNC);
        vsc->counts_in_mid_line = in_mid_line;
        vsc->odd_field = !in_mid_line;
        if (in_mid_line) {
            vsc->hcount = middle(vsc) + 1;
        }
    }
    return events;
}

bool vsc_display_update(Vsc *vsc, uint16_t *address)
{
    Limit next = v_awaited(vsc) + (VCOUNT(vsc) == v_target(vsc));
    bool before_visible_line = next == START_BLANK;
    uint8_t count = vsc->scan_line_count;

    if (!before_visible_line) {
        return false;
    }
    vsc->scan_line_count =
        count == FIELD_GET(VSC_CR1_LINE_LIMIT, vsc->update_control) ?
        0 : (count + 1) & VSC_CR1_LINE_LIMIT;
    if (count || vsc->update_control & VSC_CR1_INHIBIT) {
        return false;
    }

    *address = VSC_REG(vsc, DISPLAY_ADDRESS);
    VSC_REG(vsc, DISPLAY_ADDRESS) = (*address + VSC_REG(vsc, DISPLAY_UPDATE)) &
                                    VSC_COUNT_MAX;
    return true;
}

/* Returns the counts between the end of blanking and its start. */
static uint32_t visible_counts(const uint16_t *limits)
{
    return counts_to(limits, START_BLANK) - counts_to(limits, END_BLANK);
}

Raster vsc_raster(const Vsc *vsc)
{
    Raster raster = {
        .width = visible_counts(&VSC_REG(vsc, HES)),
        .height = visible_counts(&VSC_REG(vsc, VES)) << interlaced(vsc),
        .line_dots = counts_to(&VSC_REG(vsc, HES), TOTAL),
        .lines = counts_to(&VSC_REG(vsc, VES), TOTAL),
    };
    /* A line in which the counter wraps can pass its middle more than once. */
    bool regular = !interlaced(vsc) || raster.line_dots <= VSC_COUNT_MAX + 1;

    if (regular && h_position(vsc) >= 0 && v_position(vsc) >= 0) {
        raster.period_dots = (uint64_t)raster.line_dots *
            (interlaced(vsc) ? 2 * raster.lines - 1 : raster.lines);
    }
    return raster;
}

/* Returns the counts since the first visible line, modulo the field. */
static uint32_t counts_since_veb(const Vsc *vsc)
{
    const uint16_t *limits = &VSC_REG(vsc, VES);
    uint32_t counts = counts_to(limits, TOTAL);
    uint32_t position = v_position(vsc) < 0 ? VCOUNT(vsc) : v_position(vsc);

    return (position + counts - counts_to(limits, END_BLANK)) % counts;
}

Beam vsc_beam(const Vsc *vsc)
{
    /*
     * With interlace, the odd field and the blanking after it last one line
     * less than their VT + 1 counts, because two of the counts are half lines.
     */
    bool shorter = interlaced(vsc) && vsc->v_visible == vsc->odd_field;
    uint32_t line = counts_since_veb(vsc);

    if (shorter && !vsc->v_visible && line &&
        (!vsc->counts_in_mid_line || vsc->hcount > middle(vsc))) {
        line--;
    }
    return (Beam) {
        h_position(vsc) < 0 ? vsc->hcount : h_position(vsc), line,
        visible_counts(&VSC_REG(vsc, VES)),
        counts_to(&VSC_REG(vsc, VES), TOTAL) - shorter,
    };
}

uint32_t vsc_row(const Vsc *vsc)
{
    uint32_t line = counts_since_veb(vsc);

    return interlaced(vsc) ? 2 * line + vsc->odd_field : line;
}
