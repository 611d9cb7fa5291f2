/*
 * The C80 board's wiring
 *
 * Each head's palette divides the dot clock into FCLK, for the frame timer,
 * and SCLK, which shifts one word out of the VRAMs' serial port while the
 * picture is unblanked.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "c80-board.h"

#define PORT_BYTES (C80_PORT_BITS / 8)

static const BoardRule rule_no_chip = {
    "c80-no-chip", "no chip answers at this offset",
};
static const BoardRule rule_palette_size = {
    "c80-palette-size", "the palette takes one byte at a time",
};
static const BoardRule rule_pixel_mode = {
    "tvp-pixel-mode", "this pair of multiplex controls is not modelled", true,
};
static const BoardRule rule_mux_ratio = {
    "tvp-mux-ratio", "the SCLK divider must equal the pixels in a bus load",
};
static const BoardRule rule_fclk_above_sclk = {
    "c80-fclk-above-sclk", "FCLK must not be faster than SCLK",
};
static const BoardRule rule_dot_rating = {
    "c80-dot-rating", "the dot clock is above the TVP3020's 135000 kHz",
};
static const BoardRule rule_fclk_rating = {
    "c80-fclk-rating", "FCLK is above the C80's 50000 kHz",
};
static const BoardRule rule_sclk_rating = {
    "c80-sclk-rating", "SCLK is above the VRAMs' 67000 kHz",
};
static const BoardRule rule_one_bank = {
    "c80-one-bank", "a frame must stay in one bank of VRAM",
};

static unsigned timer_unit(const C80Board *board, unsigned head)
{
    return board->stock ? C80_STOCK_TIMER : head;
}

static const C80Timer *head_timer(const C80Board *board, unsigned head)
{
    return &board->vc.timer[timer_unit(board, head)];
}

/* With VCLK off the dot clock is not passed on, so 1 is as good as any. */
static unsigned fclk_dots(const C80Head *head)
{
    return tvp3020_vclk_dots(&head->tvp) ?: 1;
}

static unsigned fclk_phase(const C80Head *head)
{
    return head->fclk_phase & (fclk_dots(head) - 1);
}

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
        host->rule_broken(host, &rule_no_chip, offset);
        return NULL;
    }
    if (bytes != 1) {
        host->rule_broken(host, &rule_palette_size, offset);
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

static void c80_write(void *opaque, BoardHost *host, uint32_t offset,
                      unsigned bytes, uint32_t value)
{
    C80Board *board = opaque;
    Tvp3020 *tvp;

    if (in_vc(offset)) {
        c80_vc_write(&board->vc, host, offset, bytes, value);
        return;
    }
    tvp = palette_at(board, host, offset, bytes);
    if (tvp) {
        tvp3020_write(tvp, host, offset % C80_PALETTE_BYTES, value);
    }
}

static uint64_t c80_dot_hz(const void *opaque, unsigned head, uint32_t clock_hz)
{
    const C80Board *board = opaque;
    const Tvp3020 *tvp = &board->head[head].tvp;

    return tvp3020_vclk_dots(tvp) ? tvp3020_dot_hz(tvp, clock_hz) : 0;
}

static Raster c80_raster(const void *opaque, unsigned head)
{
    const C80Board *board = opaque;
    Raster raster = c80_timer_raster(head_timer(board, head));
    unsigned dots = fclk_dots(&board->head[head]);

    raster.width *= dots;
    raster.line_dots *= dots;
    raster.period_dots *= dots;
    return raster;
}

static Beam c80_beam(const void *opaque, unsigned head)
{
    const C80Board *board = opaque;
    const C80Head *clocks = &board->head[head];
    Beam beam = c80_timer_beam(head_timer(board, head));

    beam.dot = beam.dot * fclk_dots(clocks) + fclk_phase(clocks);
    return beam;
}

static uint64_t c80_dots_until(const void *opaque, unsigned head,
                               BeamEvent event)
{
    const C80Board *board = opaque;
    const C80Head *clocks = &board->head[head];
    uint64_t fclks = c80_timer_fclks_until(head_timer(board, head), event);

    if (fclks == BOARD_NEVER) {
        return BOARD_NEVER;
    }
    return fclks * fclk_dots(clocks) - fclk_phase(clocks);
}

/* With no overflow events to refill it, the SAM goes round and round. */
static void shift_out(BoardHost *host, const C80Srt *srt, uint32_t address,
                      uint8_t *data, size_t bytes)
{
    uint32_t sam = address - address % C80_SAM_BYTES;

    if (FIELD_GET(C80_FMEMCTL_EMS, SRT_REG(srt, FMEMCTL)) != C80_EMS_LINE) {
        host->read(host, address, data, bytes);
        return;
    }
    while (bytes) {
        size_t left = sam + C80_SAM_BYTES - address;
        size_t part = bytes < left ? bytes : left;

        host->read(host, address, data, part);
        address = sam;
        data += part;
        bytes -= part;
    }
}

/*
 * When the port, the pixel bus and the SCLK divider do not agree, a load is
 * cut short, or starts over until the next one comes.
 */
static void unpack_mismatched(const Tvp3020 *tvp, const TvpBus *bus,
                              unsigned port_bytes, uint32_t *row,
                              const Canvas *canvas)
{
    unsigned sclk_dots = tvp3020_sclk_dots(tvp);

    for (uint32_t x = 0; x < canvas->width; x++) {
        unsigned load = x / sclk_dots * port_bytes;
        unsigned lane = x % sclk_dots * bus->pixel_bytes % bus->bus_bytes;

        tvp3020_unpack(tvp, row + x, canvas->fetched + load + lane, 1);
    }
}

static void draw_line(const C80Board *board, BoardHost *host, unsigned head,
                      Canvas *canvas)
{
    const C80Srt *srt = c80_vc_displayed(&board->vc, timer_unit(board, head));
    const Tvp3020 *tvp = &board->head[head].tvp;
    unsigned sclk_dots = tvp3020_sclk_dots(tvp);
    uint32_t *row = canvas_draw_row(canvas, canvas->rows_drawn);
    unsigned port_bytes, loads;
    uint32_t address;
    TvpBus bus;

    if (!row) {
        return;
    }
    if (!srt || !sclk_dots || !tvp3020_bus(tvp, &bus)) {
        memset(row, 0, canvas->width * sizeof(*row));
        return;
    }

    /* The modern board's port is as wide as the bus, and starts at any byte. */
    port_bytes = board->stock ? PORT_BYTES : bus.bus_bytes;
    address = SRT_REG(srt, CRNTADR) & (board->stock ? -PORT_BYTES : -1);
    loads = (canvas->width + sclk_dots - 1) / sclk_dots;
    shift_out(host, srt, address, canvas->fetched, loads * port_bytes);

    if (port_bytes == bus.bus_bytes &&
        port_bytes == sclk_dots * bus.pixel_bytes) {
        tvp3020_unpack(tvp, row, canvas->fetched, canvas->width);
    } else {
        unpack_mismatched(tvp, &bus, port_bytes, row, canvas);
    }
}

/* Feeds @dots to a divider by a power of two; returns the pulses it gives. */
static uint32_t divide(uint8_t *phase, uint32_t dots, unsigned divider)
{
    dots += *phase & (divider - 1);
    *phase = dots & (divider - 1);
    return dots >> __builtin_ctz(divider);
}

static unsigned c80_run_line(void *opaque, BoardHost *host, unsigned head,
                             uint64_t *dots, Canvas *canvas)
{
    C80Board *board = opaque;
    C80Vc *vc = &board->vc;
    C80Head *clocks = &board->head[head];
    unsigned unit = timer_unit(board, head);
    unsigned sclk_dots = tvp3020_sclk_dots(&clocks->tvp);
    unsigned vclk_dots = fclk_dots(clocks);
    unsigned events = 0;

    while (*dots && !(events & BEAM_NEW_LINE)) {
        uint32_t span = c80_vc_span(vc, unit) * vclk_dots - fclk_phase(clocks);
        uint32_t run = *dots < span ? *dots : span;

        *dots -= run;
        if (sclk_dots && c80_timer_unblanked(&vc->timer[unit])) {
            c80_vc_shift(vc, unit, divide(&clocks->sclk_phase, run, sclk_dots));
        }
        events = c80_vc_count(vc, unit,
                              divide(&clocks->fclk_phase, run, vclk_dots));
        if (events & C80_VIDEO_BEGINS) {
            clocks->sclk_phase = 0;
            if (canvas) {
                draw_line(board, host, head, canvas);
            }
        }
    }
    return events & ~C80_VIDEO_BEGINS;
}

static void c80_finish_pixels(const void *opaque, unsigned head,
                              uint32_t *pixels, size_t count)
{
    const C80Board *board = opaque;

    tvp3020_apply_tables(&board->head[head].tvp, pixels, count);
}

static void check_rating(BoardHost *host, const BoardRule *rule, uint64_t hz,
                         uint32_t max_khz)
{
    if (hz > max_khz * UINT64_C(1000)) {
        host->rule_broken(host, rule, hz / 1000);
    }
}

static void check_stock(const C80Board *board, BoardHost *host,
                        const C80Srt *srt, uint64_t dot_hz)
{
    const C80Head *head = &board->head[0];
    unsigned sclk_dots = tvp3020_sclk_dots(&head->tvp);
    Raster raster = c80_raster(board, 0);
    uint32_t first = SRT_REG(srt, CRNTADR);
    uint32_t last = first + (raster.height - 1) * SRT_REG(srt, LINEINC) +
                    raster.width / sclk_dots * PORT_BYTES - 1;

    check_rating(host, &rule_dot_rating, dot_hz, C80_STOCK_DOT_MAX_KHZ);
    check_rating(host, &rule_fclk_rating, dot_hz / fclk_dots(head),
                 C80_STOCK_FCLK_MAX_KHZ);
    check_rating(host, &rule_sclk_rating, dot_hz / sclk_dots,
                 C80_STOCK_SCLK_MAX_KHZ);
    if (first / C80_STOCK_BANK_BYTES != last / C80_STOCK_BANK_BYTES) {
        host->rule_broken(host, &rule_one_bank, last);
    }
}

static void c80_check_picture(const void *opaque, BoardHost *host,
                              unsigned head, uint64_t dot_hz)
{
    const C80Board *board = opaque;
    const C80Srt *srt = c80_vc_displayed(&board->vc, timer_unit(board, head));
    const Tvp3020 *tvp = &board->head[head].tvp;
    unsigned sclk_dots = tvp3020_sclk_dots(tvp);
    uint8_t dividers = tvp->regs[TVP_OUTPUT_CLOCK];
    TvpBus bus;

    if (!srt) {
        return;
    }
    if (!tvp3020_bus(tvp, &bus)) {
        host->rule_broken(host, &rule_pixel_mode,
                          tvp->regs[TVP_MUX1] << 8 | tvp->regs[TVP_MUX2]);
        return;
    }
    if (sclk_dots * bus.pixel_bytes != bus.bus_bytes) {
        host->rule_broken(host, &rule_mux_ratio, dividers);
        return;
    }
    if (tvp3020_vclk_dots(tvp) < sclk_dots) {
        host->rule_broken(host, &rule_fclk_above_sclk, dividers);
    }
    if (board->stock) {
        check_stock(board, host, srt, dot_hz);
    }
}

const BoardOps c80_board_ops = {
    .reset = c80_reset,
    .read = c80_read,
    .write = c80_write,
    .dot_hz = c80_dot_hz,
    .raster = c80_raster,
    .beam = c80_beam,
    .dots_until = c80_dots_until,
    .run_line = c80_run_line,
    .finish_pixels = c80_finish_pixels,
    .check_picture = c80_check_picture,
};
