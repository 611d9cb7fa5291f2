/*
 * The TFB's timing generator, and the address of each line
 *
 * This file moves the beam as the registers (tfb-regs.c) say. tfb-board.c calls
 * tfb_run(), and draws a line whenever the beam reaches one.
 *
 * A line is six regions, measured in scaled clocks (3.2). A field is four
 * regions, measured in half lines (3.3). If a field has n half lines, two
 * fields take exactly n lines, so the model counts lines from 0 to n - 1. If n
 * is odd, such as NTSC's 525, every other field begins in mid-line, and a
 * monitor weaves the two fields into one interlaced picture.
 *
 * A line is shown whole if it begins inside the field's active region.
 *
 * The specification promises an appendix on GENLOCK, and has none. In the
 * model, each external pulse begins the sync region of a line or a field, and
 * the front porches last until the next pulse.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "tfb.h"

/*
 * Tfb.settled_dots stops counting here, which is more than three scaled clocks
 * at any DEPTH. A stopped beam also reports this as the length of its line.
 */
#define SETTLED_DOTS UINT8_MAX

/* The timing that the registers describe, as positions instead of lengths. */
typedef struct TfbTiming {
    /* These count dots from the start of hsync. */
    uint32_t picture_start;
    uint32_t middle;
    uint32_t picture_end;
    uint32_t line_dots;
    /* These count half lines from the start of vsync. */
    uint32_t active_start;
    uint32_t active_end;
    uint32_t field_halves;

    /* A field has an odd number of half lines, so the fields interleave. */
    bool woven;
    /*
     * The beam's position. It is taken modulo the totals, because a write may
     * have shortened the line or the field while the beam was beyond the new
     * end.
     */
    uint32_t line;
    uint32_t dot;
} TfbTiming;

static uint32_t region_dots(const Tfb *tfb, enum tfb_parameter region)
{
    return (tfb_get(tfb->regs, region) + TFB_H_BIAS) *
           (TFB_SCALED_BITS / tfb_pixel_bits(tfb));
}

/*
 * Replaces the totals and the position in @t with those of an external sync.
 * Returns false if there is none, or if it leaves no front porch.
 */
static bool follow_sync(const SyncSource *sync, TfbTiming *t)
{
    if (sync->line_dots <= t->picture_end ||
        sync->field_half_lines <= t->active_end) {
        return false;
    }
    t->line_dots = sync->line_dots;
    t->field_halves = sync->field_half_lines;
    t->woven = t->field_halves % 2;
    t->line = sync->position / t->line_dots % t->field_halves;
    t->dot = sync->position % t->line_dots;
    return true;
}

/* Fills @t from the registers. Returns false if they keep the beam stopped. */
static bool decode(const Tfb *tfb, TfbTiming *t)
{
    const uint8_t *regs = tfb->regs;

    if (!tfb_get(regs, TFB_SOFTRESET_N) || !tfb_pixel_bits(tfb)) {
        return false;
    }

    t->picture_start = region_dots(tfb, TFB_HSYNCFINISH) +
                       region_dots(tfb, TFB_HEARLY) +
                       region_dots(tfb, TFB_HLATE);
    t->middle = t->picture_start + region_dots(tfb, TFB_HALFLINE);
    t->picture_end = t->middle + region_dots(tfb, TFB_HPIXELS);
    t->line_dots = t->picture_end + region_dots(tfb, TFB_HSYNCSTART);

    t->active_start = tfb_get(regs, TFB_VSYNCFINISH) + TFB_V_BIAS +
                      tfb_get(regs, TFB_VBACKPORCH) + TFB_VBACKPORCH_BIAS;
    t->active_end = t->active_start + tfb_get(regs, TFB_VLINES) + TFB_V_BIAS;
    t->field_halves = t->active_end + tfb_get(regs, TFB_VFRONTPORCH) +
                      TFB_V_BIAS;

    t->woven = t->field_halves % 2;
    t->line = tfb->line % t->field_halves;
    t->dot = tfb->dot % t->line_dots;
    return !tfb_get(regs, TFB_GENLOCK) || follow_sync(&tfb->sync, t);
}

bool tfb_is_locked(const Tfb *tfb)
{
    TfbTiming t;

    return tfb_get(tfb->regs, TFB_GENLOCK) && decode(tfb, &t);
}

/*
 * Returns the half lines from when the beam last passed half line @mark of a
 * field to the start of the current line.
 */
static uint32_t halves_since(const TfbTiming *t, uint32_t mark)
{
    return (2 * t->line + t->field_halves - mark) % t->field_halves;
}

static bool line_is_visible(const TfbTiming *t)
{
    return halves_since(t, t->active_start) < t->active_end - t->active_start;
}

Raster tfb_raster(const Tfb *tfb)
{
    Raster raster = {
        .line_dots = SETTLED_DOTS, .lines = 1, .period_dots = SETTLED_DOTS,
    };
    TfbTiming t;

    if (decode(tfb, &t)) {
        raster.height = t.woven ? t.active_end - t.active_start :
                        (t.active_end + 1) / 2 - (t.active_start + 1) / 2;
        raster.width = raster.height ? t.picture_end - t.picture_start : 0;
        raster.line_dots = t.line_dots;
        raster.lines = (t.field_halves + 1) / 2;
        raster.period_dots = (uint64_t)t.field_halves * t.line_dots;
    }
    return raster;
}

Beam tfb_beam(const Tfb *tfb)
{
    uint32_t halves;
    TfbTiming t;

    if (!decode(tfb, &t)) {
        return (Beam) {};
    }
    halves = halves_since(&t, t.active_start);
    return (Beam) {
        t.dot, halves / 2, (t.active_end - t.active_start + 1 - halves % 2) / 2,
        (t.field_halves + 1 - halves % 2) / 2,
    };
}

/*
 * Returns the width, in dots, of the composite sync pulse in half line @half of
 * the field (3.2, 3.3). The pulse is wide in vsync, and narrow in the front
 * porch. Appendix A has narrow pulses after vsync too, and counts them with
 * VSYNCFINISH, which it calls VEQUAL. Elsewhere the pulse is hsync, which only
 * a line's first half has.
 */
static uint32_t composite_dots(const Tfb *tfb, const TfbTiming *t,
                               uint32_t half)
{
    uint32_t vsync_end = tfb_get(tfb->regs, TFB_VSYNCFINISH) + TFB_V_BIAS;
    uint32_t scale = TFB_SCALED_BITS / tfb_pixel_bits(tfb);

    if (half < vsync_end) {
        return tfb_get(tfb->regs, TFB_SYNCINTERVAL) * scale;
    }
    if (half < board_min(2 * vsync_end, t->active_start) ||
        half >= t->active_end) {
        return tfb_get(tfb->regs, TFB_HSYNCFINISH) / 2 * scale;
    }
    return t->dot < t->middle ? region_dots(tfb, TFB_HSYNCFINISH) : 0;
}

/* Cuts @dots short so that it ends at @edge, if @edge is still ahead. */
static void stop_at(const TfbTiming *t, uint32_t edge, uint64_t *dots)
{
    if (edge > t->dot) {
        *dots = board_min(*dots, edge - t->dot);
    }
}

enum { HSYNC = 1, VSYNC = 2, CSYNC = 4, CBLANK = 8 };

/* Returns the levels that the chip makes, whether or not it drives each pin. */
static unsigned own_levels(const Tfb *tfb, uint64_t *steady_dots)
{
    uint32_t half, hsync_end, csync_end;
    bool vsync, second_half;
    TfbTiming t;

    *steady_dots = BOARD_NEVER;
    if (!decode(tfb, &t)) {
        return HSYNC | VSYNC | CSYNC;
    }

    second_half = t.dot >= t.middle;
    half = (halves_since(&t, 0) + second_half) % t.field_halves;
    vsync = half < tfb_get(tfb->regs, TFB_VSYNCFINISH) + TFB_V_BIAS;
    hsync_end = region_dots(tfb, TFB_HSYNCFINISH);
    csync_end = second_half * t.middle + composite_dots(tfb, &t, half);

    stop_at(&t, hsync_end, steady_dots);
    stop_at(&t, csync_end, steady_dots);
    stop_at(&t, t.picture_start, steady_dots);
    stop_at(&t, t.middle, steady_dots);
    stop_at(&t, t.picture_end, steady_dots);
    stop_at(&t, t.line_dots, steady_dots);
    return (t.dot < hsync_end ? 0 : HSYNC) | (vsync ? 0 : VSYNC) |
           (t.dot < csync_end ? 0 : CSYNC) |
           (line_is_visible(&t) && t.dot >= t.picture_start &&
            t.dot < t.picture_end ? CBLANK : 0);
}

Pins tfb_pins(const Tfb *tfb, uint64_t *steady_dots)
{
    unsigned high = own_levels(tfb, steady_dots), pulses;
    uint64_t sync_dots;

    if (!tfb_get(tfb->regs, TFB_GENLOCK)) {
        return (Pins) { high };
    }
    if (!sync_source_on(&tfb->sync)) {
        return (Pins) { high, HSYNC | VSYNC };
    }
    pulses = sync_source_pulses(&tfb->sync, &sync_dots);
    *steady_dots = board_min(*steady_dots, sync_dots);
    return (Pins) {
        (high & (CSYNC | CBLANK)) | (pulses & SYNC_H ? 0 : HSYNC) |
        (pulses & SYNC_V ? 0 : VSYNC),
    };
}

uint32_t tfb_row(const Tfb *tfb)
{
    TfbTiming t;

    if (!decode(tfb, &t)) {
        return 0;
    }
    return halves_since(&t, t.active_start) / (t.woven ? 1 : 2);
}

uint64_t tfb_dots_until(const Tfb *tfb, BeamEvent event)
{
    uint32_t halves;
    TfbTiming t;

    if (event & BEAM_REQUEST || !decode(tfb, &t)) {
        return BOARD_NEVER;
    }
    if (event == BEAM_BLANK) {
        halves = t.field_halves - halves_since(&t, t.active_end);
        return (uint64_t)(halves + 1) / 2 * t.line_dots - t.dot;
    }

    /* The interrupt comes as vsync begins, which can be in mid-line. */
    halves = t.field_halves - halves_since(&t, 0);
    if (halves == 1 && t.dot >= t.middle) {
        halves += t.field_halves;
    }
    return (uint64_t)(halves / 2) * t.line_dots + halves % 2 * t.middle - t.dot;
}

/*
 * Sets the address of the line that is beginning, as the chip does in each
 * hsync (5.2). @into_picture counts half lines since the active region began.
 */
static void next_address(Tfb *tfb, const TfbTiming *t, uint32_t into_picture)
{
    uint32_t length = tfb_get(tfb->regs, TFB_LENGTH);
    bool interlace = tfb_get(tfb->regs, TFB_INTERLACE);
    bool lower_field = t->woven ? into_picture % 2
                                : 2 * t->line >= t->field_halves;

    if (into_picture < 2) {
        tfb->address = tfb_get(tfb->regs, TFB_BASE) +
                       (interlace && lower_field ? length : 0);
    } else {
        tfb->address += interlace ? 2 * length : length;
    }
}

static unsigned begin_line(Tfb *tfb, TfbTiming *t)
{
    unsigned events = BEAM_NEW_LINE;
    uint32_t into_picture;

    t->dot = 0;
    t->line = (t->line + 1) % t->field_halves;
    into_picture = halves_since(t, t->active_start);

    if (line_is_visible(t)) {
        next_address(tfb, t, into_picture);
        if (into_picture < (t->woven ? 1 : 2)) {
            events |= BEAM_PICTURE;
        }
    }
    if (halves_since(t, t->active_end) < 2) {
        uint32_t last_row = halves_since(t, t->active_end) +
                            t->active_end - t->active_start;

        events |= BEAM_BLANK;
        events |= !t->woven || last_row % 2 ? BEAM_PICTURE_END : 0;
    }
    /* The chip has no interrupt pin, so the board interrupts on vsync. */
    return events | (halves_since(t, 0) == 0 ? BEAM_INTERRUPT : 0);
}

/* Returns the events that occur at the dot that the beam has just reached. */
static unsigned reach_mark(Tfb *tfb, TfbTiming *t)
{
    if (t->dot == t->line_dots) {
        return begin_line(tfb, t);
    }
    if (t->dot == t->middle) {
        return halves_since(t, 0) == t->field_halves - 1 ? BEAM_INTERRUPT : 0;
    }
    return t->dot == t->picture_start && line_is_visible(t) ?
           TFB_VIDEO_BEGINS : 0;
}

static unsigned run_beam(Tfb *tfb, uint64_t *dots)
{
    unsigned events = 0;
    TfbTiming t;

    if (!decode(tfb, &t)) {
        uint8_t room = SETTLED_DOTS - tfb->settled_dots;

        tfb->settled_dots += *dots < room ? *dots : room;
        *dots = 0;
        return 0;
    }

    while (*dots && !events) {
        uint32_t mark = t.dot < t.picture_start ? t.picture_start :
                        t.dot < t.middle ? t.middle : t.line_dots;
        uint32_t run = *dots < mark - t.dot ? *dots : mark - t.dot;

        *dots -= run;
        t.dot += run;
        events = reach_mark(tfb, &t);
    }
    tfb->line = t.line;
    tfb->dot = t.dot;
    return events;
}

unsigned tfb_run(Tfb *tfb, uint64_t *dots)
{
    uint64_t before = *dots;
    unsigned events = run_beam(tfb, dots);

    if (sync_source_on(&tfb->sync)) {
        sync_source_run(&tfb->sync, before - *dots);
    }
    return events;
}
