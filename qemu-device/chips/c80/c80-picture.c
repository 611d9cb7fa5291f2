/*
 * The C80 board's picture: where it lies on the monitor, and how it is drawn
 *
 * The frame timer has two signals that are each high in a rectangle, CBLNK and
 * CAREA. The signal that times the SRT controller's transfers also gates SCLK
 * and the pixels. The other one is the palette's overscan input, and so can
 * make a border. That swap is ours: on the board of SPRA156, CBLNK always gates
 * SCLK.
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

/* A stretch of a line or of a frame. It may run on into the next one. */
typedef struct Stretch {
    uint32_t start;
    uint32_t length;
} Stretch;

/* Returns the stretch from @first's start that also holds all of @second. */
static Stretch extended(Stretch first, Stretch second, uint32_t period)
{
    uint32_t gap = (second.start + period - first.start % period) % period;

    return (Stretch) { first.start, larger(first.length, gap + second.length) };
}

/*
 * Returns the stretch around @pixels and @border, which both repeat after
 * @period. It has the start of sync inside it only if one of the two has.
 */
static Stretch around_both(Stretch pixels, Stretch border, uint32_t period)
{
    Stretch from_pixels = extended(pixels, border, period);
    Stretch from_border = extended(border, pixels, period);

    if (pixels.start + pixels.length <= period &&
        border.start + border.length <= period) {
        return border.start < pixels.start ? from_border : from_pixels;
    }
    if (from_border.length < from_pixels.length &&
        from_border.length <= period) {
        return from_border;
    }
    return (Stretch) { pixels.start, board_min(from_pixels.length, period) };
}

/* Moves @box a line on, if the row that starts at @left reaches it there. */
static void place_in_row(C80Box *box, uint32_t left, uint32_t line)
{
    if (box->left < left) {
        box->left += line;
        box->right += line;
    }
}

static void add_border(const C80Timer *timer, C80Screen *screen)
{
    C80Box *pixels = &screen->pixels, *border = &screen->border;
    uint32_t line = c80_line_fclks(timer);
    Stretch across = around_both(
        (Stretch) { pixels->left, pixels->right - pixels->left },
        (Stretch) { border->left, border->right - border->left }, line);
    Stretch down = around_both((Stretch) { pixels->top, pixels->height },
                               (Stretch) { border->top, border->height },
                               TIMER_REG(timer, VTOTAL) + 1);

    screen->whole = (C80Box) {
        across.start, across.start + across.length, down.start, down.length,
    };
    place_in_row(pixels, across.start, line);
    place_in_row(border, across.start, line);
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
    screen->whole = screen->pixels;
    if (screen->has_border) {
        add_border(timer, screen);
    }
    screen->spans_hsync = screen->whole.right > c80_line_fclks(timer);
    return true;
}

/* A range of pixels in a row of the canvas. It does not include @to. */
typedef struct Columns {
    uint32_t from;
    uint32_t to;
} Columns;

/* Returns the column that is @fclks from the hsync before the row's start. */
static uint32_t column_at(const C80Board *board, unsigned head,
                          const C80Screen *screen, const Canvas *canvas,
                          uint32_t fclks)
{
    fclks = board_min(larger(fclks, screen->whole.left), screen->whole.right);
    return board_min((fclks - screen->whole.left) * c80_fclk_dots(board, head),
                     canvas->width);
}

static uint16_t vcount_of(const C80Timer *timer, const C80Screen *screen,
                          uint32_t line)
{
    return (screen->whole.top + line) % (TIMER_REG(timer, VTOTAL) + 1);
}

/* Returns whether @box has the picture's line @line, which may be -1. */
static bool has_line(const C80Timer *timer, const C80Screen *screen,
                     const C80Box *box, uint32_t line)
{
    return line < screen->whole.height &&
           c80_box_row(timer, box, vcount_of(timer, screen, line)) <
           box->height;
}

/* Returns the part of row @y in @box, which is CAREA's if @area is set. */
static Columns columns(const C80Board *board, unsigned head,
                       const C80Screen *screen, C80Box box, bool area,
                       const Canvas *canvas, uint32_t y)
{
    const C80Timer *timer = c80_head_timer(board, head);
    uint32_t hsync = c80_line_fclks(timer);

    if (c80_interlaced(timer)) {
        c80_timer_box_line(timer, area, vcount_of(timer, screen, y), &box);
    } else {
        /* The vertical signals change as hsync begins, even in mid-row. */
        if (!has_line(timer, screen, &box, y - screen->spans_hsync)) {
            box.left = larger(box.left, hsync);
        }
        if (screen->spans_hsync && !has_line(timer, screen, &box, y)) {
            box.right = board_min(box.right, hsync);
        }
    }
    return (Columns) {
        column_at(board, head, screen, canvas, box.left),
        column_at(board, head, screen, canvas, larger(box.left, box.right)),
    };
}

static Columns lit_columns(const C80Board *board, unsigned head,
                           const C80Screen *screen, const Canvas *canvas,
                           uint32_t y)
{
    return columns(board, head, screen, screen->pixels, screen->area, canvas,
                   y);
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
        screen->spans_hsync || c80_interlaced(timer) ||
        c80_timer_open(timer, screen->area) ||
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

static void draw_row(const C80Board *board, unsigned head,
                     const C80Screen *screen, Canvas *canvas, uint8_t *fetched,
                     uint32_t y)
{
    uint32_t *row = canvas_draw_row(canvas, y);

    if (row) {
        Columns lit = lit_columns(board, head, screen, canvas, y);

        unpack_row(board, head, canvas, fetched, row + lit.from,
                   lit.to - lit.from);
    }
}

/* Drops the line's bus data, except for its end, with which row @y begins. */
static void keep_start_of_row(const C80Board *board, unsigned head,
                              const C80Screen *screen, Canvas *canvas,
                              uint32_t y)
{
    unsigned sclk_dots = tvp3020_sclk_dots(&board->head[head].tvp);
    Columns lit = lit_columns(board, head, screen, canvas, y);
    uint32_t hsync = column_at(board, head, screen, canvas,
                               c80_line_fclks(c80_head_timer(board, head)));
    uint32_t dots = board_min(larger(hsync, lit.from), lit.to) - lit.from;
    uint32_t words = sclk_dots ? dots / sclk_dots : 0;
    uint32_t bytes = board_min(words * c80_port(board, NULL, head).word_bytes,
                               canvas->fetched_bytes);

    memmove(canvas->fetched, canvas->fetched + canvas->fetched_bytes - bytes,
            bytes);
    canvas->fetched_bytes = bytes;
}

static void draw_line(const C80Board *board, unsigned head,
                      const C80Screen *screen, Canvas *canvas, uint8_t *fetched,
                      uint32_t line)
{
    if (line < screen->whole.height) {
        draw_row(board, head, screen, canvas, fetched, line);
    }
    if (line < screen->whole.height && screen->spans_hsync) {
        keep_start_of_row(board, head, screen, canvas, line + 1);
        if (line + 1 < screen->whole.height) {
            return;
        }
        /* No line follows to complete the last row. */
        draw_row(board, head, screen, canvas, fetched, line + 1);
    }
    canvas->fetched_bytes = 0;
}

unsigned c80_end_row(const C80Board *board, unsigned head,
                     const C80Screen *screen, uint16_t vcount, Canvas *canvas,
                     uint8_t *fetched)
{
    const C80Timer *timer = c80_head_timer(board, head);
    uint32_t y = c80_box_row(timer, &screen->whole, vcount);
    uint32_t last = screen->whole.height - 1;

    if (canvas) {
        draw_line(board, head, screen, canvas, fetched, y);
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

static void paint_border(const C80Board *board, unsigned head,
                         const C80Screen *screen, Canvas *canvas, uint32_t y,
                         Columns lit)
{
    uint32_t *row = canvas->pixels + (size_t)y * canvas->width;
    uint32_t colour = tvp3020_overscan_colour(&board->head[head].tvp);
    uint32_t line = c80_line_fclks(c80_head_timer(board, head));
    C80Box box = screen->border;

    paint_outside(row, columns(board, head, screen, box, !screen->area, canvas,
                               y), lit, colour);

    /* A border that runs past the end of a row goes on at the row's start. */
    if (box.right > screen->whole.right) {
        box.left = screen->whole.left;
        box.right -= line;
        paint_outside(row, columns(board, head, screen, box, !screen->area,
                                   canvas, y), lit, colour);
    }
}

void c80_finish_rows(const void *opaque, unsigned head, Canvas *canvas,
                     uint32_t first, uint32_t count)
{
    const C80Board *board = opaque;
    const C80Timer *timer = c80_head_timer(board, head);
    const Tvp3020 *tvp = &board->head[head].tvp;
    uint32_t first_lit_row;
    C80Screen screen;

    if (!c80_screen(board, head, &screen)) {
        return;
    }
    first_lit_row = c80_box_row(timer, &screen.whole,
                                screen.pixels.top %
                                (TIMER_REG(timer, VTOTAL) + 1)) +
                    (screen.spans_hsync &&
                     screen.pixels.right <= c80_line_fclks(timer));

    for (uint32_t y = first; y < first + count; y++) {
        uint32_t *row = canvas->pixels + (size_t)y * canvas->width;
        Columns lit = lit_columns(board, head, &screen, canvas, y);

        tvp3020_apply_tables(tvp, row + lit.from, lit.to - lit.from);
        if (!c80_interlaced(timer)) {
            tvp3020_draw_cursor(tvp, row + lit.from, lit.to - lit.from,
                                y - first_lit_row);
        }
        paint_outside(row, (Columns) { 0, canvas->width }, lit, 0);
        if (screen.has_border) {
            paint_border(board, head, &screen, canvas, y, lit);
        }
    }
}
