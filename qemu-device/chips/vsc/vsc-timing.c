/*
 * The TMS34061's counters (4.3.2), and its display address (4.3.1)
 *
 * vsc-board.c clocks these counters, and acts on the events that they return.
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

static bool interlaced(const Vsc *vsc)
{
    return VSC_CONTROL(vsc, 1, INTERLACE);
}

static uint16_t middle(const Vsc *vsc)
{
    return VSC_REG(vsc, HT) / 2;
}

/*
 * Returns the VIDCLKs until the horizontal counter has passed @limit. A counter
 * that is already beyond @limit runs on to 4095, and wraps.
 */
static uint32_t counts_through(const Vsc *vsc, uint16_t limit)
{
    return ((limit - vsc->hcount) & VSC_COUNT_MAX) + 1;
}

uint32_t vsc_span(const Vsc *vsc)
{
    uint32_t span = counts_through(vsc, vsc->counts_in_mid_line ?
                                        middle(vsc) : VSC_REG(vsc, HT));

    for (int reg = VSC_HES; reg <= VSC_HT; reg++) {
        span = board_min(span, counts_through(vsc, vsc->regs[reg]));
    }
    return span;
}

uint32_t vsc_quiet_lines(const Vsc *vsc)
{
    static const int matched[] = {
        VSC_VES, VSC_VEB, VSC_VSB, VSC_VT, VSC_VERTICAL_INTERRUPT,
    };
    uint32_t lines = vsc->counts_in_mid_line ? 0 : VSC_COUNT_MAX - VCOUNT(vsc);

    for (size_t i = 0; i < sizeof(matched) / sizeof(matched[0]); i++) {
        lines = board_min(lines, (vsc->regs[matched[i]] - VCOUNT(vsc)) &
                                 VSC_COUNT_MAX);
    }
    return lines;
}

static unsigned begin_blanking(Vsc *vsc)
{
    bool ends_picture = !interlaced(vsc) || vsc->odd_field;

    vsc->v_visible = false;
    vsc->start_due = true;
    vsc->scan_line_count = 0;
    vsc->counts_in_mid_line = interlaced(vsc) && vsc->odd_field;
    vsc->odd_field = !vsc->counts_in_mid_line;
    return BEAM_BLANK | (ends_picture ? BEAM_PICTURE_END : 0);
}

static unsigned step_vcount(Vsc *vsc)
{
    uint16_t vcount = VCOUNT(vsc);
    unsigned events = 0;

    vsc->interrupt_due |= vcount == VSC_REG(vsc, VERTICAL_INTERRUPT);
    if (vcount == VSC_REG(vsc, VES)) {
        vsc->vsync = false;
        vsc->counts_in_mid_line = false;
    }
    if (vcount == VSC_REG(vsc, VSB)) {
        events = begin_blanking(vsc);
    } else if (vcount == VSC_REG(vsc, VEB)) {
        vsc->v_visible = true;
        events = interlaced(vsc) && vsc->odd_field ? 0 : BEAM_PICTURE;
    }

    vsc->vsync |= vcount == VSC_REG(vsc, VT);
    VCOUNT(vsc) = vcount == VSC_REG(vsc, VT) ? 0 : (vcount + 1) & VSC_COUNT_MAX;
    return events;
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
    vsc->hsync = true;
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
    if (last == VSC_REG(vsc, HES)) {
        vsc->hsync = false;
    }
    if (last == VSC_REG(vsc, HSB)) {
        vsc->h_visible = false;
        vsc->update_control = VSC_REG(vsc, CONTROL_1);
        events = VSC_LINE_BLANKS;
    } else if (last == VSC_REG(vsc, HEB)) {
        vsc->h_visible = true;
    }

    vsc->hcount = (last + 1) & VSC_COUNT_MAX;
    if (vsc->counts_in_mid_line && last == middle(vsc)) {
        events |= step_vcount(vsc);
    }
    return events | (last == VSC_REG(vsc, HT) ? end_line(vsc) : 0);
}

unsigned vsc_hear(Vsc *vsc, unsigned pulses)
{
    uint16_t quarter = VSC_REG(vsc, HT) / 4;
    unsigned events = pulses & SYNC_H && vsc->hcount ? end_line(vsc) : 0;

    /* With interlace, a vsync in mid-line announces the even field. */
    if (pulses & SYNC_V) {
        bool in_mid_line = interlaced(vsc) && vsc->hcount > quarter &&
                           vsc->hcount < 3 * quarter;

        VCOUNT(vsc) = 0;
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
    bool before_visible_line = VCOUNT(vsc) != VSC_REG(vsc, VSB) &&
                               (vsc->v_visible ||
                                VCOUNT(vsc) == VSC_REG(vsc, VEB));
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

Raster vsc_raster(const Vsc *vsc)
{
    uint16_t ht = VSC_REG(vsc, HT), vt = VSC_REG(vsc, VT);
    uint16_t heb = VSC_REG(vsc, HEB), hsb = VSC_REG(vsc, HSB);
    uint16_t veb = VSC_REG(vsc, VEB), vsb = VSC_REG(vsc, VSB);
    Raster raster = { .line_dots = ht + 1, .lines = vt + 1 };

    if (vsc->hcount <= ht && VCOUNT(vsc) <= vt) {
        raster.period_dots = (uint64_t)raster.line_dots *
                             (interlaced(vsc) ? 2 * vt + 1 : vt + 1);
    }
    if (heb < hsb && hsb < ht && VSC_REG(vsc, VES) < veb && veb < vsb &&
        vsb <= vt) {
        raster.width = hsb - heb;
        raster.height = (vsb - veb) << interlaced(vsc);
    }
    return raster;
}

/* Returns how far @vcount is past the first visible line, modulo the field. */
static uint32_t counts_since_veb(const Vsc *vsc, uint16_t vcount)
{
    uint32_t counts = VSC_REG(vsc, VT) + 1;

    return (vcount + counts - (VSC_REG(vsc, VEB) + 1) % counts) % counts;
}

Beam vsc_beam(const Vsc *vsc)
{
    /*
     * With interlace, the odd field and the blanking after it last one line
     * less than their VT + 1 counts, because two of the counts are half lines.
     */
    bool shorter = interlaced(vsc) && vsc->v_visible == vsc->odd_field &&
                   VSC_REG(vsc, VT);
    uint32_t line = counts_since_veb(vsc, VCOUNT(vsc));

    if (shorter && !vsc->v_visible && line &&
        (!vsc->counts_in_mid_line || vsc->hcount > middle(vsc))) {
        line--;
    }
    return (Beam) {
        vsc->hcount, line, counts_since_veb(vsc, VSC_REG(vsc, VSB) + 1),
        VSC_REG(vsc, VT) + 1 - shorter,
    };
}

uint32_t vsc_row(const Vsc *vsc)
{
    uint32_t line = counts_since_veb(vsc, VCOUNT(vsc));

    return interlaced(vsc) ? 2 * line + vsc->odd_field : line;
}
