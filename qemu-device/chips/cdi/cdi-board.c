/*
 * The CD-i board as time passes, and its BoardOps
 *
 * This file moves the MCD210's beam, and calls the other parts of the chip at
 * the right dots. Just after vertical blanking begins, it runs the ICAs
 * (mcd210-programs.c). As each visible line ends, it decodes the two planes
 * (mcd210-planes.c), combines them (mcd210-overlay.c), and runs the DCAs.
 *
 * The chip is either a master, which makes its own vsync, or a slave, which
 * takes vsync from the carrier's sync generator. If that generator follows the
 * video input, the slave's picture lies over the input's.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <inttypes.h>
#include <string.h>

#include "cdi-board.h"

#define CLOCKS_PER_DOT      2
#define SLOW_CRYSTAL_HZ     28000000
/* A PLL that follows the video input may be off a crystal by 1 in this many. */
#define PLL_TOLERANCE       200
#define VSYNC_LINES         3
/*
 * The ICAs run at this dot of the first blanked line, since their first fetch
 * takes a memory cycle. The carrier's commit list runs at dot 0, so an ICA sees
 * what the list has written.
 */
#define ICA_DOT             8

static const BoardRule rule_crystal = {
    "cdi-crystal", "AN492",
    "the crystal must be 30 or 30.2097 MHz with CF, and else 28 MHz",
};

static void board_reset(void *opaque)
{
    CdiBoard *board = opaque;

    *board = (CdiBoard) {
        .vram_kib = board->vram_kib,
        .slave = board->slave,
        .mcds = board->mcds,
        .mcd = { .dram = cdi_dram(board->vram_kib), .at.odd_field = true },
    };
}

/* Returns the first line of vertical blanking. */
static uint32_t blank_line(const McdTiming *timing)
{
    return timing->first_line + timing->height;
}

/*
 * A slave's clock comes from a phase-locked loop (PLL). The PLL locks only to a
 * source that has the chip's line length and interlace, and a field that is
 * long enough for the picture.
 */
static bool has_clock(const CdiBoard *board)
{
    McdTiming timing = mcd_timing(&board->mcd);
    const SyncSource *sync = &board->sync;

    return !board->slave ||
           (sync->line_dots == timing.line_dots && sync->vsync_half_lines &&
            sync->field_half_lines % 2 == timing.interlaced &&
            sync->field_half_lines / 2 > blank_line(&timing));
}

static uint64_t board_dot_hz(const void *opaque, unsigned head,
                             uint32_t clock_hz)
{
    return has_clock(opaque) ? clock_hz / CLOCKS_PER_DOT : 0;
}

static void board_offer_sync(void *opaque, unsigned head,
                             const SyncSource *sync)
{
    CdiBoard *board = opaque;

    board->sync = *sync;
    if (board->slave) {
        /* The PLL aligns our hsync with the source's. */
        board->mcd.at.dot = sync_source_on(sync) ?
                            sync->position % sync->line_dots : 0;
    }
}

static bool follows_sync(const CdiBoard *board)
{
    return board->slave && has_clock(board);
}

static uint32_t field_lines(const CdiBoard *board, const McdTiming *timing,
                            bool odd_field)
{
    return (follows_sync(board) ? board->sync.field_half_lines / 2
                                : timing->lines) +
           (timing->interlaced && odd_field);
}

static Raster board_raster(const void *opaque, unsigned head)
{
    const CdiBoard *board = opaque;
    McdTiming timing = mcd_timing(&board->mcd);
    uint32_t lines = field_lines(board, &timing, true);

    return (Raster) {
        .width = timing.width / (board->wide ? 1 : 2),
        .height = timing.height * (timing.interlaced ? 2 : 1),
        .line_dots = timing.line_dots,
        .lines = lines,
        /* The period is two fields, as PA alternates even without interlace. */
        .period_dots = (uint64_t)timing.line_dots *
                       (lines + field_lines(board, &timing, false)),
        .settling_periods = 1 + board->slave,
    };
}

/*
 * The cursor blinks by the count of fields, so skipped fields must count too.
 */
static void board_note_skip(void *opaque, unsigned head, uint64_t periods)
{
    ((CdiBoard *)opaque)->mcd.fields += 2 * periods;
}

static Beam board_beam(const void *opaque, unsigned head)
{
    const CdiBoard *board = opaque;
    McdTiming timing = mcd_timing(&board->mcd);
    const McdCounters *at = &board->mcd.at;
    /*
     * The chip counts lines from vsync, but Beam counts them from the first
     * visible one. The lines before that therefore belong to the previous
     * field.
     */
    bool early = at->line < timing.first_line;
    uint32_t lines = field_lines(board, &timing, at->odd_field != early);

    return (Beam) {
        .dot = at->dot,
        .line = at->line + (early ? lines : 0) - timing.first_line,
        .visible_lines = timing.height,
        .lines = lines,
    };
}

/*
 * Moves @at to the start of the next line. @sync is NULL for a master. For a
 * slave, the caller has already run @sync to the start of that line.
 */
static void next_line(McdCounters *at, const McdTiming *timing,
                      const SyncSource *sync)
{
    at->dot = 0;
    at->line++;

    if (sync) {
        /*
         * Count the half lines since vsync fell. On a field's first line that
         * is 0 for an odd field, and 1 for an even field, whose vsync falls in
         * mid-line.
         */
        uint32_t since = sync->position / sync->line_dots * 2 %
                         sync->field_half_lines;

        if (since < 2 && at->line > blank_line(timing)) {
            at->line = 0;
            at->odd_field = timing->interlaced ? !since : !at->odd_field;
        }
    } else if (at->line >= timing->lines +
                           (timing->interlaced && at->odd_field)) {
        at->line = 0;
        at->odd_field = !at->odd_field;
    }
}

static unsigned line_events(const McdCounters *at, const McdTiming *timing)
{
    bool whole = !timing->interlaced;

    if (at->line == timing->first_line && (whole || at->odd_field)) {
        return BEAM_NEW_LINE | BEAM_PICTURE;
    }
    if (at->line == blank_line(timing)) {
        return BEAM_NEW_LINE | BEAM_BLANK |
               (whole || !at->odd_field ? BEAM_PICTURE_END : 0);
    }
    return BEAM_NEW_LINE;
}

/* Runs both ICAs, which prepare the field that follows this blanking. */
static void start_field(CdiBoard *board, BoardHost *host,
                        const McdTiming *timing)
{
    Mcd *mcd = &board->mcd;

    mcd->fields++;
    for (int i = 0; i < MCD_CHANNELS; i++) {
        mcd_run_ica(mcd, host, i, timing->interlaced && !mcd->at.odd_field);
    }
    board->dca_may_interrupt =
        mcd_dca_will_interrupt(mcd, host, 0, timing->height) ||
        mcd_dca_will_interrupt(mcd, host, 1, timing->height);
}

static bool locked_to_video(const CdiBoard *board, const BoardHost *host)
{
    return follows_sync(board) && host->genlocked_heads & BIT(0);
}

/*
 * This is AN492's configuration C-3. VSA_n drives the SCART socket's BLANKING
 * line, which switches the television from the board's RGB to its own picture.
 * The beam has just left @row, whose pixels are @step dots wide.
 */
static void switch_to_video(const CdiBoard *board, BoardHost *host,
                            const McdTiming *timing, uint32_t *row,
                            uint32_t count, unsigned step)
{
    uint32_t video[MCD_MAX_WIDTH];
    bool locked = locked_to_video(board, host);

    if (locked) {
        uint64_t position = board->sync.position;

        host->sample_input(host, 0, position - position % timing->line_dots +
                           timing->first_dot, video, timing->width);
    }
    for (uint32_t x = 0; x < count; x++) {
        if (row[x] == MCD_SELECTS_VIDEO) {
            row[x] = locked ? video[x * step] : 0;
        }
    }
}

/*
 * Draws the visible line that has just ended, and then runs its DCAs. With no
 * row to draw on, the files are still stepped through, to keep the addresses
 * right.
 */
static void finish_line(CdiBoard *board, BoardHost *host,
                        const McdTiming *timing, Canvas *canvas)
{
    Mcd *mcd = &board->mcd;
    uint32_t y = mcd->at.line - timing->first_line;
    uint32_t *row = canvas ? canvas_draw_row(canvas, timing->interlaced ?
                                             2 * y + !mcd->at.odd_field : y)
                           : NULL;
    McdPlanes planes;

    if (row) {
        memset(row, 0, canvas->width * sizeof(*row));
    }
    if (mcd_displays(mcd)) {
        mcd_decode_line(mcd, host, timing->width, row ? &planes : NULL);
    }
    if (mcd_displays(mcd) && row) {
        unsigned step = canvas->width > MCD_MAX_WIDTH / 2 ? 1 : 2;
        uint32_t count = board_min(canvas->width, timing->width / step);

        mcd_overlay_line(mcd, &planes, y, row, count, step);
        if (MCD_CONTROL(mcd, MCD_CODING) & MCD_CODING_EXTERNAL_VIDEO) {
            switch_to_video(board, host, timing, row, count, step);
        }
    }

    board->was_needed_wide |= cdi_needs_wide(mcd);
    for (int i = 0; i < MCD_CHANNELS; i++) {
        mcd_run_dca(mcd, host, i);
    }
}

static bool interrupt_is_news(const CdiBoard *board)
{
    return !board->interrupt_heard && cdi_board_interrupts(board);
}

/* Returns the dots until a pin can next change, or the chip has work to do. */
static uint32_t steady_dots(const CdiBoard *board, const McdTiming *timing)
{
    const uint32_t edges[] = {
        ICA_DOT, timing->sync_dots, timing->first_dot, timing->line_dots / 2,
        timing->first_dot + timing->width, timing->line_dots,
    };
    uint32_t dot = board->mcd.at.dot;

    for (size_t i = 0; i < sizeof(edges) / sizeof(edges[0]); i++) {
        if (dot < edges[i] && !interrupt_is_news(board)) {
            return edges[i] - dot;
        }
    }
    return 1;
}

static unsigned board_run_line(void *opaque, BoardHost *host, unsigned head,
                               uint64_t *dots, Canvas *canvas)
{
    CdiBoard *board = opaque;
    McdTiming timing = mcd_timing(&board->mcd);
    SyncSource *sync = follows_sync(board) ? &board->sync : NULL;
    McdCounters *at = &board->mcd.at;
    unsigned events = 0;

    while (*dots && !events) {
        uint32_t span = board_min(*dots, steady_dots(board, &timing));

        *dots -= span;
        at->dot += span;
        if (sync) {
            sync_source_run(sync, span);
        }

        if (at->dot >= timing.line_dots) {
            next_line(at, &timing, sync);
            events = line_events(at, &timing);
        } else if (at->dot == ICA_DOT && at->line == blank_line(&timing)) {
            start_field(board, host, &timing);
        } else if (at->dot == timing.first_dot + timing.width &&
                   mcd_in_picture(&timing, at)) {
            finish_line(board, host, &timing, canvas);
        }

        if (events & BEAM_PICTURE) {
            board->wide = board->was_needed_wide || cdi_needs_wide(&board->mcd);
            board->was_needed_wide = false;
        }
        /*
         * BCV_IRQ_N can become inactive without any access: a source whose
         * level is masked may outrank the source that was reported.
         */
        board->interrupt_heard &= cdi_board_interrupts(board);
        if (interrupt_is_news(board)) {
            board->interrupt_heard = true;
            events |= BEAM_INTERRUPT;
        }
    }
    return events;
}

/*
 * Returns the dots until the beam next reaches @dot on any of the @count lines
 * that start at line @first.
 */
static uint64_t dots_until_dot(const CdiBoard *board, const McdTiming *timing,
                               uint32_t first, uint32_t count, uint32_t dot)
{
    SyncSource copy = board->sync, *sync = follows_sync(board) ? &copy : NULL;
    McdCounters at = board->mcd.at;
    uint64_t dots = 0;

    if (at.line - first < count && at.dot < dot) {
        return dot - at.dot;
    }
    do {
        uint32_t rest = at.dot < timing->line_dots ? timing->line_dots - at.dot
                                                   : 1;

        dots += rest;
        if (sync) {
            sync_source_run(sync, rest);
        }
        next_line(&at, timing, sync);
    } while (at.line - first >= count);
    return dots + dot;
}

/*
 * Returns the dots until a control program next has the chance to interrupt.
 * The guest can change the programs in memory at any time, so the model cannot
 * know whether one will. The carrier asks again at that time.
 */
static uint64_t dots_until_interrupt(const CdiBoard *board,
                                     const McdTiming *timing)
{
    uint16_t running = 0;
    uint64_t dots;

    if (cdi_board_interrupts(board)) {
        return board->interrupt_heard ? BOARD_NEVER : 1;
    }
    for (int i = 0; i < MCD_CHANNELS; i++) {
        if (!(board->mcd.channels[i].csr & MCD_CSR_DI)) {
            running |= board->mcd.channels[i].dcr;
        }
    }
    if (!(running & MCD_DCR_IC)) {
        return BOARD_NEVER;
    }

    dots = dots_until_dot(board, timing, blank_line(timing), 1, ICA_DOT);
    if (running & MCD_DCR_DC && board->dca_may_interrupt) {
        dots = board_min(dots, dots_until_dot(board, timing, timing->first_line,
                         timing->height, timing->first_dot + timing->width));
    }
    return dots;
}

static uint64_t board_dots_until(const void *opaque, unsigned head,
                                 BeamEvent event)
{
    const CdiBoard *board = opaque;
    McdTiming timing = mcd_timing(&board->mcd);

    switch (event) {
    case BEAM_BLANK:
        return dots_until_dot(board, &timing, blank_line(&timing), 1, 0);
    case BEAM_INTERRUPT:
        return dots_until_interrupt(board, &timing);
    default:
        return BOARD_NEVER;
    }
}

static bool drives_vsync(const McdCounters *at, const McdTiming *timing)
{
    uint32_t half = 2 * at->line + (at->dot >= timing->line_dots / 2);

    if (!timing->interlaced) {
        return half < 2 * VSYNC_LINES;
    }
    /*
     * An even field's vsync begins in the middle of the odd field's last line.
     */
    return at->odd_field ? half < 2 * VSYNC_LINES || half > 2 * timing->lines
                         : half < 2 * VSYNC_LINES - 1;
}

static Pins board_pins(const void *opaque, unsigned head, uint64_t *dots)
{
    enum { BLANK = 1 << 2, VC_IRQ = 1 << 3, BCV_IRQ = 1 << 4, ALL = 0x1f };
    const CdiBoard *board = opaque;
    McdTiming timing = mcd_timing(&board->mcd);
    const McdCounters *at = &board->mcd.at;
    bool shown = mcd_displays(&board->mcd) && mcd_in_picture(&timing, at) &&
                 at->dot - timing.first_dot < timing.width;
    /*
     * The source's vsync changes only at the start or in the middle of a line.
     * steady_dots() stops at both, so its result can replace the source's.
     */
    bool vsync = follows_sync(board) ?
                 sync_source_pulses(&board->sync, dots) & SYNC_V :
                 drives_vsync(at, &timing);

    *dots = steady_dots(board, &timing);
    return (Pins) {
        .high = ALL ^ ((at->dot < timing.sync_dots ? SYNC_H : 0) |
                       (vsync ? SYNC_V : 0) | (shown ? 0 : BLANK) |
                       (mcd_interrupts(&board->mcd) ? VC_IRQ : 0) |
                       (cdi_board_interrupts(board) ? BCV_IRQ : 0)),
        .floating = has_clock(board) ? 0 : SYNC_V,
    };
}

static bool is_near(uint64_t hz, uint32_t crystal_hz, bool from_pll)
{
    uint32_t slack = from_pll ? crystal_hz / PLL_TOLERANCE : 0;

    return hz >= crystal_hz - slack && hz <= crystal_hz + slack;
}

static void board_check_picture(const void *opaque, BoardHost *host,
                                unsigned head, uint64_t dot_hz)
{
    const Mcd *mcd = &((const CdiBoard *)opaque)->mcd;
    bool from_pll = host->genlocked_heads & BIT(0);
    uint64_t hz = dot_hz * CLOCKS_PER_DOT;

    if (!mcd_displays(mcd)) {
        return;
    }
    if (mcd->channels[0].dcr & MCD_DCR1_CF ?
        !is_near(hz, CDI_PAL_CRYSTAL_HZ, from_pll) &&
        !is_near(hz, CDI_NTSC_CRYSTAL_HZ, from_pll) :
        !is_near(hz, SLOW_CRYSTAL_HZ, from_pll)) {
        host->rule_broken(host, &rule_crystal, "%" PRIu64 " Hz", hz);
    }
    mcd_check_codings(mcd, host);
    mcd_check_overlay(mcd, host);
}

const BoardOps cdi_board_ops = {
    .reset = board_reset,
    .read = cdi_board_read,
    .write = cdi_board_write,
    .dot_hz = board_dot_hz,
    .offer_sync = board_offer_sync,
    .note_skip = board_note_skip,
    .can_blink = true,
    .raster = board_raster,
    .beam = board_beam,
    .dots_until = board_dots_until,
    .pin_names = (const char *const[]) {
        "HSYNC", "VSYNC", "BLANK", "VC_IRQ", "BCV_IRQ", NULL,
    },
    .pins = board_pins,
    .socket = board_first_pins,
    .run_line = board_run_line,
    .check_picture = board_check_picture,
};
