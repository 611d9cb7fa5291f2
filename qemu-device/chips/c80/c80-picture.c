/*
 * The C80 board's picture: where it lies on the monitor, and how it is drawn
 *
 * The frame timer has two signals that are each high in a rectangle, CBLNK and
 * CAREA. The signal that times the SRT controller's transfers also gates SCLK
 * and the pixels. The other one is the palette's overscan input, and so can
 * make a border.
 *
 * A row is drawn in two stages. As a line ends, c80-run.c passes the data from
 * the pixel bus to c80_end_row(), which unpacks it into pixels. Later the
 * carrier calls c80_finish_rows(), which applies the palette's tables, the
 * cursor and the border to many rows at once.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "c80-board.h"

int c80_displayed_memory(const C80Board *board, unsigned head)
{
    /*
     * If both memories display on this timer, memory 1 wins. The controller
     * serves memory 0 first (5.5), so memory 1's transfer is the one that
     * lasts.
     */
    for (int i = C80_UNITS - 1; i >= 0; i--) {
        if (c80_srt_follows(&board->vc.srt[i], c80_unit(board, head)) &&
            c80_srt_displays(&board->vc.srt[i])) {
            return i;
        }
    }
    return -1;
}

/*
 * Describes the VRAMs' serial port. On the stock board it has 64 bits. On the
 * default board it is as wide as the palette's bus, and can start at any byte.
 */
SamPort c80_port(const C80Board *board, BoardHost *host, unsigned head)
{
    SamPort port = { host, C80_PORT_BITS / 8, !board->stock };
    TvpBus bus;

    if (!board->stock && tvp3020_bus(&board->head[head].tvp, &bus)) {
        port.word_bytes = (bus.bus_bits + 7) / 8;
    }
    return port;
}

static bool gated_by_area(const C80Board *board, unsigned head)
{
    int displayed = c80_displayed_memory(board, head);

    return SRT_MODE(&board->vc.srt[displayed < 0 ? c80_unit(board, head)
                                                 : displayed], UED);
}

/*
 * Returns whether the monitor gets sync that it can lock to. It is wired to the
 * sync pins, so the pulses may come from the timer or from an external source.
 */
static bool monitor_locks(const C80Board *board, unsigned head)
{
    const C80Timer *timer = c80_head_timer(board, head);
    unsigned driven = 0;

    if (c80_sync_source(board, head)) {
        driven = c80_sync_inputs(board, head) & c80_timer_inputs(timer);
    }
    driven |= (TIMER_PIN(timer, HPM) == C80_PIN_OUTPUT ? SYNC_H : 0) |
              (TIMER_PIN(timer, VPM) == C80_PIN_OUTPUT ? SYNC_V : 0) |
              (TIMER_PIN(timer, CPM) == C80_PIN_OUTPUT ? SYNC_COMPOSITE : 0);

    /* Fields of an even number of half lines would not interleave. */
    return TIMER_REG(timer, FTCTL) & C80_FTCTL_FTE &&
           (driven & SYNC_COMPOSITE || driven == (SYNC_H | SYNC_V)) &&
           !(c80_interlaced(timer) && TIMER_REG(timer, VTOTAL) % 2);
}

static uint32_t larger(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

static C80Box around_both(const C80Box *a, const C80Box *b, uint32_t max_height)
{
    uint32_t top = board_min(a->top, b->top);
    uint32_t end = larger(a->top + a->height, b->top + b->height);

    return (C80Box) {
        board_min(a->left, b->left), larger(a->right, b->right), top,
        board_min(end - top, max_height),
    };
}

bool c80_screen(const C80Board *board, unsigned head, C80Screen *screen)
{
    const C80Timer *timer = c80_head_timer(board, head);

    screen->area = gated_by_area(board, head);
    if (!c80_timer_box(timer, screen->area, &screen->pixels) ||
        !monitor_locks(board, head)) {
        return false;
    }
    screen->has_border = tvp3020_overscans(&board->head[head].tvp) &&
                         c80_timer_box(timer, !screen->area, &screen->border);
    screen->whole = screen->has_border ?
                    around_both(&screen->pixels, &screen->border,
                                TIMER_REG(timer, VTOTAL) + 1) : screen->pixels;
    return true;
}

/* A range of pixels in a row of the canvas. It does not include @to. */
typedef struct Columns {
    uint32_t from;
    uint32_t to;
} Columns;

/* Returns the part of row @y that the @border's box covers, or the pixels'. */
static Columns columns(const C80Board *board, unsigned head,
                       const C80Screen *screen, bool border,
                       const Canvas *canvas, uint32_t y)
{
    const C80Timer *timer = c80_head_timer(board, head);
    uint16_t vcount = (screen->whole.top + y) % (TIMER_REG(timer, VTOTAL) + 1);
    C80Box box = border ? screen->border : screen->pixels;
    unsigned dots = c80_fclk_dots(board, head);

    c80_timer_box_line(timer, screen->area != border, vcount, &box);
    return (Columns) {
        board_min((box.left - screen->whole.left) * dots, canvas->width),
        board_min((box.right - screen->whole.left) * dots, canvas->width),
    };
}

/*
 * This is a shortcut for 32-bit true colour, in which the data on the pixel bus
 * already has the canvas's format. Call it at the start of a line. It returns
 * the line's row of the canvas if the data can be read straight into that row,
 * and NULL otherwise.
 */
uint32_t *c80_row_for_bus(const C80Board *board, unsigned head,
                          const C80Screen *screen, Canvas *canvas)
{
    const C80Timer *timer = c80_head_timer(board, head);
    const Tvp3020 *tvp = &board->head[head].tvp;
    uint32_t y = c80_box_row(timer, &screen->whole, c80_timer_line(timer));
    uint32_t fclks = screen->whole.right - screen->whole.left;
    TvpBus bus;

    if (board->stock || board->exact || screen->has_border ||
        c80_interlaced(timer) || c80_timer_open(timer, screen->area) ||
        y >= board_min(screen->whole.height, canvas->height) ||
        canvas->rows_drawn == canvas->height ||
        fclks * c80_fclk_dots(board, head) != canvas->width ||
        tvp3020_sclk_dots(tvp) != 1 || !tvp3020_bus(tvp, &bus) ||
        bus.bus_bits != 32 || bus.pixel_bits != 32 ||
        !(tvp->regs[TVP_MUX1] & TVP_MUX1_TRUE_COLOUR)) {
        return NULL;
    }
    return canvas->pixels + (size_t)y * canvas->width;
}

static void unpack_row(const C80Board *board, unsigned head, Canvas *canvas,
                       uint8_t *fetched, uint32_t *pixels, uint32_t count)
{
    const Tvp3020 *tvp = &board->head[head].tvp;
    unsigned word_bytes = c80_port(board, NULL, head).word_bytes;
    unsigned sclk_dots = tvp3020_sclk_dots(tvp);
    uint32_t bytes;
    TvpBus bus;

    if (!canvas->fetched_bytes || !sclk_dots || !tvp3020_bus(tvp, &bus)) {
        memset(pixels, 0, count * sizeof(*pixels));
        return;
    }

    bytes = (count + sclk_dots - 1) / sclk_dots * word_bytes;
    if (canvas->fetched_bytes < bytes) {
        memset(fetched + canvas->fetched_bytes, 0,
               bytes - canvas->fetched_bytes);
    }
    if (8 * word_bytes == bus.bus_bits &&
        bus.bus_bits == sclk_dots * bus.pixel_bits) {
        tvp3020_unpack(tvp, pixels, fetched, 0, count);
        return;
    }

    /*
     * SCLK's divider does not match the number of pixels in a word of the bus.
     * Each word is then cut short, or its pixels repeat until the next word
     * comes.
     */
    for (uint32_t x = 0; x < count; x++) {
        tvp3020_unpack(tvp, pixels + x, fetched + x / sclk_dots * word_bytes,
                       x % sclk_dots % (bus.bus_bits / bus.pixel_bits), 1);
    }
}

unsigned c80_end_row(const C80Board *board, unsigned head,
                     const C80Screen *screen, uint16_t vcount, Canvas *canvas,
                     uint8_t *fetched)
{
    const C80Timer *timer = c80_head_timer(board, head);
    uint32_t y = c80_box_row(timer, &screen->whole, vcount);
    uint32_t last = screen->whole.height - 1;
    uint32_t *row = canvas && y <= last ? canvas_draw_row(canvas, y) : NULL;

    if (row) {
        Columns lit = columns(board, head, screen, false, canvas, y);

        unpack_row(board, head, canvas, fetched, row + lit.from,
                   lit.to - lit.from);
    }

    /*
     * With interlace the even rows come first, so the last odd row is the end.
     */
    if (c80_interlaced(timer) && last && last % 2 == 0) {
        last--;
    }
    return (y == last ? BEAM_PICTURE_END : 0) |
           (c80_box_row(timer, &screen->whole, c80_timer_line(timer)) == 0 ?
            BEAM_PICTURE : 0);
}

/* Fills the pixels of @span that are not in @lit with @colour. */
static void paint_outside(uint32_t *row, Columns span, Columns lit,
                          uint32_t colour)
{
    for (uint32_t x = span.from; x < span.to && x < lit.from; x++) {
        row[x] = colour;
    }
    for (uint32_t x = larger(span.from, lit.to); x < span.to; x++) {
        row[x] = colour;
    }
}

void c80_finish_rows(const void *opaque, unsigned head, Canvas *canvas,
                     uint32_t first, uint32_t count)
{
    const C80Board *board = opaque;
    const C80Timer *timer = c80_head_timer(board, head);
    const Tvp3020 *tvp = &board->head[head].tvp;
    C80Screen screen;

    if (!c80_screen(board, head, &screen)) {
        return;
    }
    for (uint32_t y = first; y < first + count; y++) {
        uint32_t *row = canvas->pixels + (size_t)y * canvas->width;
        Columns lit = columns(board, head, &screen, false, canvas, y);

        tvp3020_apply_tables(tvp, row + lit.from, lit.to - lit.from);
        if (!c80_interlaced(timer)) {
            tvp3020_draw_cursor(tvp, row + lit.from, lit.to - lit.from,
                                y + screen.whole.top - screen.pixels.top);
        }
        paint_outside(row, (Columns) { 0, canvas->width }, lit, 0);
        if (screen.has_border) {
            paint_outside(row, columns(board, head, &screen, true, canvas, y),
                          lit, tvp3020_overscan_colour(tvp));
        }
    }
}
