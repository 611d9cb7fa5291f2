/*
 * The TMS34061 board as time passes, and its BoardOps
 *
 * This file divides the dot clock into VIDCLKs for the chip (vsc-timing.c), and
 * feeds it external sync. As each visible line ends, it has vsc-memory.c shift
 * that line's pixels out, and load the shift registers for the next line. The
 * pixels can be superimposed on the carrier's video input (1.2).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "vsc-board.h"

/*
 * Our copy of the guide lacks the pages on timing. We chose a memory cycle of
 * four periods of a 10 MHz system clock.
 */
#define MEMORY_CYCLE_NS     400
/*
 * This is how far board_dots_until() searches. A vertical counter that is
 * beyond a limit needs up to 4096 lines to wrap, and two fields of up to 4096
 * lines may follow before the event.
 */
#define LOOK_AHEAD_LINES    (3 * (VSC_COUNT_MAX + 1))

/*
 * run_step() returns this event, as well as the chip's, when a display update
 * is due. The update's address is in Step.address.
 */
#define DISPLAY_UPDATE      (1 << 17)

static const BoardRule rule_no_sync = {
    "vsc-no-sync", "TMS34061 4.2.1",
    "external sync needs a source, whose line must leave a front porch",
};

/*
 * What run_step() tells its caller about a line whose blanking has begun:
 * whether to draw the line, on which row, and the display update's address.
 */
typedef struct Step {
    bool was_visible;
    uint32_t row;
    uint16_t address;
} Step;

static void board_reset(void *opaque)
{
    VscBoard *board = opaque;

    memset(board, 0, sizeof(*board));
    vsc_reset(&board->clocked.chip);
}

static uint64_t board_dot_hz(const void *opaque, unsigned head,
                             uint32_t clock_hz)
{
    const VscBoard *board = opaque;

    return board->clocked.latch & VSC_LATCH_RESET ? 0 : clock_hz;
}

static void board_note_clock(void *opaque, unsigned head, uint32_t dot_hz)
{
    ((VscBoard *)opaque)->clocked.dot_hz = dot_hz;
}

static void board_offer_sync(void *opaque, unsigned head,
                             const SyncSource *sync)
{
    ((VscBoard *)opaque)->clocked.sync = *sync;
}

static unsigned phase(const VscClocked *clocked)
{
    return clocked->phase % vsc_divider(clocked);
}

/*
 * Returns whether the chip is locked to external sync. A source whose line is
 * over twice as long as the chip's is ignored, because one of its frames could
 * hold any number of the chip's lines, and each line costs the host time.
 */
static bool follows_sync(const VscClocked *clocked)
{
    return VSC_CONTROL(&clocked->chip, 1, EXTERNAL_SYNC) &&
           sync_source_on(&clocked->sync) &&
           clocked->sync.line_dots / 2 <=
           (VSC_REG(&clocked->chip, HT) + 1) * vsc_divider(clocked);
}

static Raster board_raster(const void *opaque, unsigned head)
{
    const VscClocked *clocked = &((const VscBoard *)opaque)->clocked;
    const Vsc *vsc = &clocked->chip;
    Raster raster = vsc_raster(vsc);

    raster.width *= vsc_divider(clocked);
    raster.line_dots *= vsc_divider(clocked);
    raster.period_dots *= vsc_divider(clocked);
    /* A write to Control Register 1 takes up to a line to have its effect. */
    raster.settling_periods = 1;
    raster.writes_memory = VSC_CONTROL(vsc, 1, TO_MEMORY);

    if (follows_sync(clocked)) {
        sync_source_steer(&clocked->sync, &raster);
    } else if (VSC_CONTROL(vsc, 1, EXTERNAL_SYNC)) {
        raster.width = raster.height = 0;
    }
    return raster;
}

/* The external sync has a period of its own while the chip ignores it. */
static void board_note_skip(void *opaque, unsigned head, uint64_t periods)
{
    SyncSource *sync = &((VscBoard *)opaque)->clocked.sync;

    if (sync_source_on(sync)) {
        sync_source_run(sync, periods * board_raster(opaque, head).period_dots);
    }
}

static Beam board_beam(const void *opaque, unsigned head)
{
    const VscClocked *clocked = &((const VscBoard *)opaque)->clocked;
    Beam beam = vsc_beam(&clocked->chip);

    beam.dot = beam.dot * vsc_divider(clocked) + phase(clocked);
    return beam;
}

/*
 * Returns whether so many memory @cycles fit into @vidclks. In hold mode the
 * chip must ask its processor for the bus. Nothing on this board grants the
 * bus, so then no cycle fits.
 */
static bool cycles_fit(const VscClocked *clocked, unsigned cycles,
                       uint32_t vidclks)
{
    return !cycles ||
           (VSC_CONTROL(&clocked->chip, 2, READY_MODE) != VSC_MODE_HOLD &&
            (uint64_t)cycles * MEMORY_CYCLE_NS * clocked->dot_hz <=
            (uint64_t)vidclks * vsc_divider(clocked) * 1000000000);
}

/*
 * Makes the line's refresh cycles and its display update, and sets an error
 * flag for those that do not fit (4.2.3). Returns DISPLAY_UPDATE if an update
 * was due and fits.
 */
static unsigned request_cycles(VscClocked *clocked, Step *step)
{
    Vsc *vsc = &clocked->chip;
    Raster raster = vsc_raster(vsc);
    uint32_t line = raster.line_dots, blanking = line - raster.width;
    bool update = vsc_display_update(vsc, &step->address);
    unsigned refreshes = VSC_CONTROL(vsc, 1, REFRESH);

    if (refreshes && !cycles_fit(clocked, refreshes + update, line)) {
        VSC_REG(vsc, STATUS) |= VSC_STATUS_REFRESH_ERROR;
    }
    if (!cycles_fit(clocked, update, blanking)) {
        VSC_REG(vsc, STATUS) |= VSC_STATUS_DISPLAY_ERROR;
        return 0;
    }
    return update ? DISPLAY_UPDATE : 0;
}

/*
 * Returns the dots until the chip or its external sync next changes, and sets
 * @pulses to the external pulses that are active now.
 */
static uint64_t steady_dots(const VscClocked *clocked, unsigned *pulses)
{
    uint64_t dots = BOARD_NEVER;

    *pulses = follows_sync(clocked) ?
              sync_source_pulses(&clocked->sync, &dots) : 0;
    /* A write has made INT active, so stop after one dot to report that. */
    if (vsc_interrupts(&clocked->chip) && !clocked->interrupt_heard) {
        return 1;
    }
    return board_min(dots, vsc_span(&clocked->chip) * vsc_divider(clocked) -
                           phase(clocked));
}

/*
 * Runs up to the next change, or until @dots is used up, and returns the
 * events. This touches no memory, so it can also run a copy of the state.
 */
static unsigned run_step(VscClocked *clocked, uint64_t *dots, Step *step)
{
    Vsc *vsc = &clocked->chip;
    unsigned before, now, events = 0;
    uint32_t span = board_min(*dots, steady_dots(clocked, &before));
    uint32_t vidclks = (phase(clocked) + span) / vsc_divider(clocked);

    *dots -= span;
    clocked->phase = (phase(clocked) + span) % vsc_divider(clocked);
    *step = (Step) { vsc->v_visible && vsc->h_visible };
    if (step->was_visible) {
        step->row = vsc_row(vsc);
    }
    if (vidclks) {
        events = vsc_count(vsc, vidclks);
    }
    if (events & VSC_LINE_BLANKS) {
        events |= request_cycles(clocked, step);
    }

    if (sync_source_on(&clocked->sync)) {
        sync_source_run(&clocked->sync, span);
    }
    if (follows_sync(clocked)) {
        steady_dots(clocked, &now);
        events |= vsc_hear(vsc, now & ~before);
        /* Clearing the divider gives the picture an exact place in the line. */
        if (now & ~before & SYNC_H) {
            clocked->phase = 0;
        }
    }

    if (vsc_interrupts(vsc) && !clocked->interrupt_heard) {
        clocked->interrupt_heard = true;
        events |= BEAM_INTERRUPT;
    }
    return events;
}

/*
 * Shifts out a visible line, and draws it on row @y if there is a @canvas. The
 * shift registers advance either way, since the next line may follow on.
 */
static void shift_line(VscBoard *board, BoardHost *host, uint32_t y,
                       Canvas *canvas)
{
    const SyncSource *sync = &board->clocked.sync;
    uint32_t width = board_raster(board, 0).width;
    uint32_t *row = canvas ? canvas_draw_row(canvas, y) : NULL;

    if (row) {
        memset(row, 0, canvas->width * sizeof(*row));
    }
    if (VSC_CONTROL(&board->clocked.chip, 2, SCREEN_ENABLE)) {
        uint32_t drawn = row ? board_min(width, canvas->width) : 0;
        bool keyed = drawn && host->genlocked_heads &&
                     follows_sync(&board->clocked) && width <= sync->position;

        /* The beam has reached the end of the pixels that are being drawn. */
        if (keyed) {
            host->sample_input(host, 0, sync->position - width, row, drawn);
        }
        vsc_board_shift(board, row, drawn, keyed);
        vsc_board_shift(board, NULL, width - drawn, false);
    }
}

static unsigned board_run_line(void *opaque, BoardHost *host, unsigned head,
                               uint64_t *dots, Canvas *canvas)
{
    VscBoard *board = opaque;
    unsigned events = 0;
    Step step;

    for (int spans = 0; *dots && !events && spans < BOARD_MAX_SPANS; spans++) {
        events = run_step(&board->clocked, dots, &step);
        if (events & VSC_LINE_BLANKS && step.was_visible) {
            shift_line(board, host, step.row, canvas);
        }
        if (events & DISPLAY_UPDATE) {
            vsc_board_update_display(board, host, step.address);
        }
        events &= ~(VSC_LINE_BLANKS | DISPLAY_UPDATE);
    }
    return events;
}

/* Finds the next @event by running a copy of the clocked state. */
static uint64_t board_dots_until(const void *opaque, unsigned head,
                                 BeamEvent event)
{
    VscClocked copy = ((const VscBoard *)opaque)->clocked;
    uint64_t line_dots = board_raster(opaque, head).line_dots;
    uint64_t limit = LOOK_AHEAD_LINES * line_dots;
    uint64_t dots = limit;
    Step step;
    bool enabled = VSC_CONTROL(&copy.chip, 1, VERTICAL_ENABLE) ||
                   VSC_CONTROL(&copy.chip, 1, ERROR_ENABLE);

    if (event & BEAM_REQUEST ||
        (event == BEAM_INTERRUPT && (copy.interrupt_heard || !enabled))) {
        return BOARD_NEVER;
    }
    while (dots) {
        unsigned events = run_step(&copy, &dots, &step);

        if (events & event) {
            break;
        }
        /*
         * Skip the lines that match no vertical register. That is not possible
         * with external sync or error interrupts, which can act on any line.
         */
        if (events & BEAM_NEW_LINE && !follows_sync(&copy) &&
            !VSC_CONTROL(&copy.chip, 1, ERROR_ENABLE)) {
            uint32_t lines = board_min(vsc_quiet_lines(&copy.chip),
                                       dots / line_dots);

            VSC_REG(&copy.chip, VERTICAL_COUNT) += lines;
            dots -= lines * line_dots;
        }
    }
    return limit - dots;
}

static Pins board_pins(const void *opaque, unsigned head, uint64_t *dots)
{
    enum { BLANK = 1 << 2, INT = 1 << 3 };
    const VscClocked *clocked = &((const VscBoard *)opaque)->clocked;
    const Vsc *vsc = &clocked->chip;
    bool external = VSC_CONTROL(vsc, 1, EXTERNAL_SYNC);
    unsigned pulses;

    *dots = steady_dots(clocked, &pulses);
    if (!external) {
        pulses = (vsc->hsync ? SYNC_H : 0) | (vsc->vsync ? SYNC_V : 0);
    }
    return (Pins) {
        .high = (~pulses & (SYNC_H | SYNC_V)) |
                (vsc_interrupts(vsc) ? 0 : INT) |
                (vsc->h_visible && vsc->v_visible &&
                 VSC_CONTROL(vsc, 2, SCREEN_ENABLE) ? BLANK : 0),
        .floating = external && !follows_sync(clocked) ? SYNC_H | SYNC_V : 0,
    };
}

static void board_check_picture(const void *opaque, BoardHost *host,
                                unsigned head, uint64_t dot_hz)
{
    const VscClocked *clocked = &((const VscBoard *)opaque)->clocked;
    const Vsc *vsc = &clocked->chip;
    unsigned divider = vsc_divider(clocked);

    vsc_check(vsc, host, (dot_hz + divider - 1) / divider);
    if (VSC_CONTROL(vsc, 1, EXTERNAL_SYNC) &&
        (!follows_sync(clocked) ||
         clocked->sync.line_dots <= (VSC_REG(vsc, HSB) + 1) * divider)) {
        host->rule_broken(host, &rule_no_sync, "HSB %u, in a line of %u dots",
                          VSC_REG(vsc, HSB), clocked->sync.line_dots);
    }
}

const BoardOps vsc_board_ops = {
    .reset = board_reset,
    .read = vsc_board_read,
    .write = vsc_board_write,
    .dot_hz = board_dot_hz,
    .note_clock = board_note_clock,
    .offer_sync = board_offer_sync,
    .note_skip = board_note_skip,
    .raster = board_raster,
    .beam = board_beam,
    .dots_until = board_dots_until,
    .pin_names = (const char *const[]) {
        "HSYNC", "VSYNC", "BLANK", "INT", NULL,
    },
    .pins = board_pins,
    .socket = board_first_pins,
    .run_line = board_run_line,
    .check_picture = board_check_picture,
};
