/*
 * What can be worked out from a frame timer's registers without running it
 *
 * c80-timer.c steps the timer. This file calculates instead: the rectangle that
 * the picture covers, the beam's position, and the time until the next event.
 *
 * A row of the picture is identified here by the value that VCOUNT has as the
 * row's line ends. That works with interlace too. VCOUNT then counts half
 * lines, so the value rises by 2 from line to line within a field, and by 1
 * from row to row of the picture that the two fields make together (4.7.4).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "c80-timer.h"

static uint32_t field_counts(const C80Timer *timer)
{
    return TIMER_REG(timer, VTOTAL) + 1;
}

/*
 * Returns the steps of VCOUNT from @from to @to, wrapping at the field's end.
 */
static uint32_t counts_between(const C80Timer *timer, uint32_t from,
                               uint32_t to)
{
    uint32_t counts = field_counts(timer);

    return (to + counts - from % counts) % counts;
}

/* Sets the sides of @box. Returns false if the signal has no pulse a line. */
static bool find_sides(const C80Timer *timer, bool area, C80Box *box)
{
    uint16_t left = area ? TIMER_REG(timer, HSAREA) : TIMER_REG(timer, HEBLNK);
    uint16_t right = area ? TIMER_REG(timer, HEAREA) : TIMER_REG(timer, HSBLNK);
    uint32_t line = c80_line_fclks(timer);

    if (!area && c80_blanks_separately(timer)) {
        box->left = 0;
        box->right = line;
        return true;
    }

    box->left = left + 1 == line ? 0 : left + 1;
    box->right = right + 1 + (right < box->left ? line : 0);
    /* Only without interlace may the signal be high in hsync (4.5.2, 4.6.2). */
    return left < line && right < line &&
           (left < right || (left > right && !c80_interlaced(timer)));
}

bool c80_timer_box(const C80Timer *timer, bool area, C80Box *box)
{
    uint16_t top = area ? TIMER_REG(timer, VSAREA) : TIMER_REG(timer, VEBLNK);
    uint16_t end = area ? TIMER_REG(timer, VEAREA) : TIMER_REG(timer, VSBLNK);
    uint16_t vtotal = TIMER_REG(timer, VTOTAL);

    box->top = top + 1;
    box->height = counts_between(timer, top, end);
    /*
     * With interlace, CAREA changes only as a line ends, so it starts a row
     * later. CBLNK can change in mid-line, so its box has one more row, and the
     * first and the last row are each half blanked.
     */
    if (c80_interlaced(timer)) {
        box->top += area;
        box->height += !area;
    }
    return find_sides(timer, area, box) && top != end && top <= vtotal &&
           end <= vtotal;
}

uint32_t c80_box_row(const C80Timer *timer, const C80Box *box, uint16_t vcount)
{
    return vcount > TIMER_REG(timer, VTOTAL) ?
           UINT32_MAX : counts_between(timer, box->top, vcount);
}

void c80_timer_box_line(const C80Timer *timer, bool area, uint16_t vcount,
                        C80Box *box)
{
    uint32_t row = c80_box_row(timer, box, vcount);
    uint32_t middle = c80_middle(timer) + 1;

    middle = board_min(middle < box->left ? box->left : middle, box->right);
    if (row >= box->height) {
        box->right = box->left;
    } else if (!area && row == 0) {
        box->left = middle;
    } else if (!area && row == box->height - 1) {
        box->right = middle;
    }
}

Raster c80_timer_raster(const C80Timer *timer)
{
    Raster raster = {
        .line_dots = TIMER_REG(timer, HTOTAL) + 1,
        .lines = c80_timer_beam(timer).lines,
    };

    /*
     * With interlace, a field of n half lines repeats after two fields, which
     * are n lines, so one formula serves both cases. A counter that is beyond
     * its total has to wrap first, and until then there is no period.
     */
    if (TIMER_REG(timer, HCOUNT) <= TIMER_REG(timer, HTOTAL) &&
        TIMER_REG(timer, VCOUNT) <= TIMER_REG(timer, VTOTAL)) {
        raster.period_dots = (uint64_t)raster.line_dots * field_counts(timer);
    }
    return raster;
}

Beam c80_timer_beam(const C80Timer *timer)
{
    uint32_t top = TIMER_REG(timer, VEBLNK) + 1;
    uint32_t row = counts_between(timer, top, c80_timer_line(timer));
    uint32_t rows = counts_between(timer, top, TIMER_REG(timer, VSBLNK) + 1);
    uint32_t counts = field_counts(timer);

    if (!c80_interlaced(timer)) {
        return (Beam) { TIMER_REG(timer, HCOUNT), row, rows, counts };
    }
    return (Beam) {
        TIMER_REG(timer, HCOUNT), row / 2, (rows + 2 - row % 2) / 2,
        (counts + 1 - row % 2) / 2,
    };
}

uint32_t c80_timer_quiet_lines(const C80Timer *timer)
{
    const uint16_t matches[] = {
        TIMER_REG(timer, VESYNC) / 2, TIMER_REG(timer, VESYNC),
        TIMER_REG(timer, VEBLNK), TIMER_REG(timer, VSBLNK),
        TIMER_REG(timer, VSAREA), TIMER_REG(timer, VEAREA),
        TIMER_REG(timer, VFTINT), TIMER_REG(timer, VTOTAL), UINT16_MAX,
    };
    uint32_t counts = UINT32_MAX;

    if (TIMER_REG(timer, HCOUNT) || c80_interlaced(timer) ||
        timer->hcount_load_in || timer->vcount_load_in) {
        return 0;
    }
    for (size_t i = 0; i < sizeof(matches) / sizeof(*matches); i++) {
        counts = board_min(counts, c80_counts_through(TIMER_REG(timer, VCOUNT),
                                                      matches[i]));
    }
    return counts - 1;
}

/* Returns the steps until VCOUNT next leaves @match, or 0 if it never will. */
static uint64_t steps_through(const C80Timer *timer, uint16_t match)
{
    uint16_t vcount = TIMER_REG(timer, VCOUNT);
    uint32_t to_total = c80_counts_through(vcount, TIMER_REG(timer, VTOTAL));

    if (c80_counts_through(vcount, match) <= to_total) {
        return c80_counts_through(vcount, match);
    }
    return match > TIMER_REG(timer, VTOTAL) ? 0 : to_total + match + 1;
}

uint64_t c80_timer_fclks_until(const C80Timer *timer, BeamEvent event)
{
    uint16_t htotal = TIMER_REG(timer, HTOTAL);
    uint32_t rest = c80_counts_through(TIMER_REG(timer, HCOUNT), htotal);
    uint16_t match = event == BEAM_BLANK ? TIMER_REG(timer, VSBLNK)
                                         : TIMER_REG(timer, VFTINT);
    bool either_half = event == BEAM_BLANK ||
                       TIMER_REG(timer, FTCTL) & C80_FTCTL_IIM;
    uint64_t steps = steps_through(timer, match);

    if (!c80_interlaced(timer) || !htotal) {
        return steps ? rest + (steps - 1) * (htotal + 1) : BOARD_NEVER;
    }
    /*
     * An HCOUNT beyond HTOTAL passes mid-line again as it wraps, which steps
     * VCOUNT once more. Have the caller ask again when this line has ended.
     */
    if (TIMER_REG(timer, HCOUNT) > htotal) {
        return rest;
    }
    if (either_half && c80_timer_line_held(timer, match)) {
        return rest;
    }
    if (!steps) {
        return BOARD_NEVER;
    }

    /*
     * Count the steps from the start of this line instead. An even step then
     * ends a line, and an odd one is in mid-line.
     */
    steps += !c80_timer_in_first_half(timer);
    if (steps % 2 && !either_half) {
        /*
         * The match is in mid-line, where it does not interrupt. It ends a line
         * in the next field, but only if a field has an odd number of half
         * lines.
         */
        if (field_counts(timer) % 2 == 0 || match > TIMER_REG(timer, VTOTAL)) {
            return BOARD_NEVER;
        }
        steps += field_counts(timer);
    }
    return rest + (steps - 1) / 2 * (htotal + 1);
}

SyncSource c80_timer_as_source(const C80Timer *timer)
{
    uint32_t halves = c80_interlaced(timer) ? 1 : 2;
    uint32_t half = TIMER_REG(timer, VCOUNT) * halves;
    SyncSource source = {
        .line_dots = TIMER_REG(timer, HTOTAL) + 1,
        .hsync_dots = TIMER_REG(timer, HESYNC) + 1,
        .field_half_lines = field_counts(timer) * halves,
        .vsync_half_lines = (TIMER_REG(timer, VESYNC) / 2 + 1) * halves,
    };

    /*
     * A source's position covers two fields. In the second field, VCOUNT is
     * even in the second half of a line, instead of the first.
     */
    if (c80_interlaced(timer) && half % 2 == c80_timer_in_first_half(timer)) {
        half += source.field_half_lines;
    }
    source.position = (uint64_t)(half / 2) * source.line_dots +
                      TIMER_REG(timer, HCOUNT);
    return source;
}
