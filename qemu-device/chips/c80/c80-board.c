/*
 * The C80 board as the carrier sees it: its BoardOps
 *
 * This file decodes BAR 2 into the video controller (c80-vc.c) and the palettes
 * (tvp3020.c). It also reports each head's raster, beam and pins, which it
 * converts from the frame timer's FCLKs into dots. c80-board.h lists the files
 * that have the other BoardOps.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "c80-board.h"

static const BoardRule rule_no_chip = {
    "c80-no-chip", "c80.rst", "no chip answers at this offset",
};
static const BoardRule rule_palette_size = {
    "c80-palette-size", "SPRA156 7.3", "the palette takes one byte at a time",
};

static void c80_reset(void *opaque)
{
    C80Board *board = opaque;

    c80_vc_reset(&board->vc);
    for (int i = 0; i < C80_UNITS; i++) {
        board->head[i] = (C80Head) {};
        tvp3020_reset(&board->head[i].tvp);
    }
}

static bool in_vc(uint32_t offset)
{
    return offset >= C80_VC_START && offset < C80_VC_END;
}

static Tvp3020 *palette_at(C80Board *board, BoardHost *host, uint32_t offset,
                           unsigned bytes)
{
    uint32_t head = (offset - C80_PALETTE(0)) / C80_PALETTE_BYTES;

    if (head >= (board->stock ? 1 : C80_UNITS)) {
        host->rule_broken(host, &rule_no_chip, "offset 0x%x", offset);
        return NULL;
    }
    if (bytes != 1) {
        host->rule_broken(host, &rule_palette_size, "%u bytes at 0x%x", bytes,
                          offset);
        return NULL;
    }
    return &board->head[head].tvp;
}

static uint32_t c80_read(void *opaque, BoardHost *host, uint32_t offset,
                         unsigned bytes)
{
    C80Board *board = opaque;
    Tvp3020 *tvp;

    if (in_vc(offset)) {
        return c80_vc_read(&board->vc, host, offset, bytes);
    }
    tvp = palette_at(board, host, offset, bytes);
    return tvp ? tvp3020_read(tvp, host, offset % C80_PALETTE_BYTES) : 0;
}

static void write_vc(C80Board *board, BoardHost *host, uint32_t offset,
                     unsigned bytes, uint32_t value)
{
    c80_vc_write(&board->vc, host, offset, bytes, value);

    for (int head = 0; head < C80_UNITS; head++) {
        if (offset == C80_TIMER(head) + C80_FTCTL ||
            offset - C80_TIMER(!head) < C80_UNIT_BYTES) {
            c80_connect_neighbour(board, head);
        }
    }
}

static void c80_write(void *opaque, BoardHost *host, uint32_t offset,
                      unsigned bytes, uint32_t value)
{
    C80Board *board = opaque;
    unsigned old_vclk_dots;
    Tvp3020 *tvp;

    if (in_vc(offset)) {
        write_vc(board, host, offset, bytes, value);
        return;
    }
    tvp = palette_at(board, host, offset, bytes);
    if (!tvp) {
        return;
    }

    old_vclk_dots = tvp3020_vclk_dots(tvp);
    tvp3020_write(tvp, host, offset % C80_PALETTE_BYTES, value);
    if (tvp3020_vclk_dots(tvp) != old_vclk_dots) {
        c80_connect_neighbour(board, tvp == &board->head[0].tvp);
    }
}

static unsigned c80_owner(const void *opaque, unsigned head)
{
    return c80_clock_owner(opaque, head);
}

static uint64_t c80_dot_hz(const void *opaque, unsigned head, uint32_t clock_hz)
{
    const C80Board *board = opaque;
    const Tvp3020 *tvp = &board->head[head].tvp;

    /*
     * Frame lock would clock timer 1 from FCLK0, which the stock board leaves
     * unconnected, so the beam stops.
     */
    if (board->stock &&
        TIMER_REG(c80_head_timer(board, head), FTCTL) & C80_FTCTL_FLE) {
        return 0;
    }
    return tvp3020_vclk_dots(tvp) ? tvp3020_dot_hz(tvp, clock_hz) : 0;
}

static void c80_offer_sync(void *opaque, unsigned head, const SyncSource *sync)
{
    C80Board *board = opaque;

    board->head[head].generator = *sync;
    c80_connect_neighbour(board, head);
    c80_connect_neighbour(board, !head);
}

static Raster c80_raster(const void *opaque, unsigned head)
{
    const C80Board *board = opaque;
    const SyncSource *source = c80_steering_source(board, head);
    Raster raster = c80_timer_raster(c80_head_timer(board, head));
    unsigned dots = c80_fclk_dots(board, head);
    C80Screen screen;

    raster.line_dots *= dots;
    raster.period_dots *= dots;
    if (source) {
        sync_source_steer(source, &raster);
    }
    if (c80_screen(board, head, &screen)) {
        raster.width = (screen.whole.right - screen.whole.left) * dots;
        raster.height = screen.whole.height + screen.spans_hsync;
    }
    raster.writes_memory = c80_captures(board, head);
    raster.has_pending_write = tvp3020_cursor_will_move(&board->head[head].tvp);
    return raster;
}

/* The generator has a period of its own, unless the timer follows it. */
static void c80_note_skip(void *opaque, unsigned head, uint64_t periods)
{
    SyncSource *generator = &((C80Board *)opaque)->head[head].generator;

    if (sync_source_on(generator)) {
        sync_source_run(generator,
                        periods * c80_raster(opaque, head).period_dots);
    }
}

static Beam c80_beam(const void *opaque, unsigned head)
{
    Beam beam = c80_timer_beam(c80_head_timer(opaque, head));

    beam.dot = beam.dot * c80_fclk_dots(opaque, head) +
               c80_fclk_phase(opaque, head);
    return beam;
}

/* A pin that is an input shows the level to which the sync source drives it. */
static Pins c80_pins(const void *opaque, unsigned head, uint64_t *steady_dots)
{
    const C80Timer *timer = c80_head_timer(opaque, head);
    const SyncSource *source = c80_sync_source(opaque, head);
    Pins pins = c80_timer_pins(timer, steady_dots);
    unsigned inputs = c80_timer_inputs(timer);
    uint64_t source_dots;

    _Static_assert(SYNC_H == 1 << C80_HSYNC && SYNC_V == 1 << C80_VSYNC &&
                   SYNC_COMPOSITE == 1 << C80_CSYNC, "bits must agree");

    *steady_dots = *steady_dots * c80_fclk_dots(opaque, head) -
                   c80_fclk_phase(opaque, head);
    if (source) {
        unsigned pulses = sync_source_pulses(source, &source_dots);

        pins.high = (pins.high & ~inputs) | (~pulses & inputs);
        pins.floating &= ~inputs;
        *steady_dots = board_min(*steady_dots, source_dots);
    }
    return pins;
}

/* The syncs reach the monitor through the palette (SPRA156 6 and 7.1). */
static unsigned c80_socket(const void *opaque, unsigned head, Pins pins)
{
    const C80Board *board = opaque;
    uint8_t general = board->head[head].tvp.regs[TVP_GENERAL];
    unsigned inverted = (general & TVP_GENERAL_INVERT_HSYNC ? SYNC_H : 0) |
                        (general & TVP_GENERAL_INVERT_VSYNC ? SYNC_V : 0);
    C80Screen screen;
    bool lit = c80_screen(board, head, &screen) &&
               c80_timer_open(c80_head_timer(board, head), screen.area);

    return ((pins.high ^ inverted) & (SYNC_H | SYNC_V)) |
           (lit ? SOCKET_PICTURE : 0);
}

const BoardOps c80_board_ops = {
    .reset = c80_reset,
    .read = c80_read,
    .write = c80_write,
    .clock_owner = c80_owner,
    .dot_hz = c80_dot_hz,
    .offer_sync = c80_offer_sync,
    .note_skip = c80_note_skip,
    .raster = c80_raster,
    .beam = c80_beam,
    .dots_until = c80_dots_until,
    .pin_names = (const char *const[]) {
        "HSYNC", "VSYNC", "CSYNC_HBLNK", "CBLNK_VBLNK", "CAREA", NULL,
    },
    .pins = c80_pins,
    .socket = c80_socket,
    .run_line = c80_run_line,
    .skip_lines = c80_skip_lines,
    .finish_rows = c80_finish_rows,
    .check_picture = c80_check_picture,
};
