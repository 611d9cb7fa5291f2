/*
 * What follows from a frame timer's registers, without running it
 *
 * With interlace VCOUNT counts half lines, so its value at the end of a line
 * rises by 1 from each row of the woven picture to the next (4.7.4). Rows are
 * known here by that value.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "c80-timer.h"

static uint32_t field_counts(const C80Timer *timer)
{
    return TIMER_REG(timer, VTOTAL) + 1;
}

static uint32_t counts_between(const C80Timer *timer, uint32_t from,
                               uint32_t to)
{
    uint32_t counts = field_counts(timer);

    return (to + counts - from % counts) % counts;
}

bool c80_timer_box(const C80Timer *timer, bool area, C80Box *box)
{
    uint16_t left = area ? TIMER_REG(timer, HSAREA) : TIMER_REG(timer, HEBLNK);
    uint16_t right = area ? TIMER_REG(timer, HEAREA) : TIMER_REG(timer, HSBLNK);
    uint16_t top = area ? TIMER_REG(timer, VSAREA) : TIMER_REG(timer, VEBLNK);
    uint16_t end = area ? TIMER_REG(timer, VEAREA) : TIMER_REG(timer, VSBLNK);
    uint16_t vtotal = TIMER_REG(timer, VTOTAL);

    *box = (C80Box) {
        left + 1, right + 1, top + 1, counts_between(timer, top, end),
    };
    /* The area waits for a whole line; blanking leaves half of two rows. */
    if (c80_interlaced(timer)) {
        box->top += area;
        box->height += !area;
    }
    return left < right && right <= TIMER_REG(timer, HTOTAL) && top != end &&
           top <= vtotal && end <= vtotal;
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
    } else if (c80_interlaced(timer) && !area && row == 0) {
        box->left = middle;
    } else if (c80_interlaced(timer) && !area && row == box->height - 1) {
        box->right = middle;
    }
}

Raster c80_timer_raster(const C80Timer *timer)
{
    Raster raster = {
        .line_dots = TIMER_REG(timer, HTOTAL) + 1,
        .lines = c80_timer_beam(timer).lines,
    };

    /* Two fields have as many lines as one has half lines. */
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

uint32_t c80_timer_plain_lines(const C80Timer *timer)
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

/* Steps of VCOUNT until it next leaves @match, or 0 if it never will. */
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
    /* A count beyond the total passes the middle again on its way round. */
    if (TIMER_REG(timer, HCOUNT) > htotal) {
        return rest;
    }
    if (either_half && c80_timer_line_held(timer, match)) {
        return rest;
    }
    if (!steps) {
        return BOARD_NEVER;
    }

    /* Counted from the start of this line, so that the even ones end lines */
    steps += !c80_timer_in_first_half(timer);
    if (steps % 2 && !either_half) {
        /* Only an odd count moves the match to the other half next time. */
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

    /* In the second field, the even counts are the second halves. */
    if (c80_interlaced(timer) && half % 2 == c80_timer_in_first_half(timer)) {
        half += source.field_half_lines;
    }
    source.position = (uint64_t)(half / 2) * source.line_dots +
                      TIMER_REG(timer, HCOUNT);
    return source;
}
