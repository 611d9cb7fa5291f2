/*
 * The frame buffer of TI's application report SPRA156: a TMS320C80's video
 * controller, TMS55161 VRAMs and a TVP3020
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_C80_BOARD_H
#define TFBVC_C80_BOARD_H

#include "c80-vc.h"
#include "tvp3020.h"

/* The report's wiring and memory, and the ratings of its parts */
#define C80_STOCK_TIMER         1
#define C80_STOCK_BANK_BYTES    (2 << 20)
#define C80_STOCK_BANKS         2
#define C80_STOCK_DOT_MAX_KHZ   135000
#define C80_STOCK_FCLK_MAX_KHZ  50000
#define C80_STOCK_SCLK_MAX_KHZ  67000

typedef struct C80Head {
    Tvp3020 tvp;
    /* Dots since the last FCLK and the last SCLK. */
    uint8_t fclk_phase;
    uint8_t sclk_phase;
    /* The sync that the carrier offers, and that of the other head's timer */
    SyncSource generator;
    SyncSource neighbour;
} C80Head;

typedef struct C80Board {
    /* How the board is built; a reset leaves it alone. */
    bool stock;
    /* For tests: follow every split transfer, however plain the settings. */
    bool exact;
    C80Vc vc;
    C80Head head[C80_UNITS];
} C80Board;

extern const BoardOps c80_board_ops;

/* The rest is shared by the board's own files. */

static inline unsigned c80_unit(const C80Board *board, unsigned head)
{
    return board->stock ? C80_STOCK_TIMER : head;
}

static inline const C80Timer *c80_head_timer(const C80Board *board,
                                             unsigned head)
{
    return &board->vc.timer[c80_unit(board, head)];
}

/* c80-clocks.c */
unsigned c80_clock_owner(const C80Board *board, unsigned head);
unsigned c80_fclk_dots(const C80Board *board, unsigned head);
/* Dots since the last FCLK */
unsigned c80_fclk_phase(const C80Board *board, unsigned head);
/* The sync that the head's timer is given, if any, and what of it counts. */
const SyncSource *c80_sync_source(const C80Board *board, unsigned head);
unsigned c80_sync_inputs(const C80Board *board, unsigned head);
/* The same source, unless its pulses could change nothing. */
const SyncSource *c80_steering_source(const C80Board *board, unsigned head);
/* After a write that may have changed what @head hears of the other. */
void c80_connect_neighbour(C80Board *board, unsigned head);

/* c80-picture.c */
typedef struct C80Screen {
    /* Whether CAREA lets the pixels through, or CBLNK. */
    bool area;
    bool has_border;
    /* In FCLKs: all that the monitor shows, and the two signals' parts of it */
    C80Box whole;
    C80Box pixels;
    C80Box border;
} C80Screen;

/* Returns false if there is no picture; @screen->area is set in any case. */
bool c80_screen(const C80Board *board, unsigned head, C80Screen *screen);
/* The frame memory that drives the pixel bus, or -1. */
int c80_displayed_memory(const C80Board *board, unsigned head);
SamPort c80_port(const C80Board *board, BoardHost *host, unsigned head);
uint32_t *c80_row_for_bus(const C80Board *board, unsigned head,
                          const C80Screen *screen, Canvas *canvas);
/* Draws the line that has ended with @vcount; returns its BeamEvents. */
unsigned c80_end_row(const C80Board *board, unsigned head,
                     const C80Screen *screen, uint16_t vcount, Canvas *canvas,
                     uint8_t *fetched);
void c80_finish_rows(const void *opaque, unsigned head, Canvas *canvas,
                     uint32_t first, uint32_t count);

/* c80-run.c */
unsigned c80_run_line(void *opaque, BoardHost *host, unsigned head,
                      uint64_t *dots, Canvas *canvas);
void c80_skip_lines(void *opaque, unsigned head, uint64_t *dots);
uint64_t c80_dots_until(const void *opaque, unsigned head, BeamEvent event);
bool c80_captures(const C80Board *board, unsigned head);

/* c80-rules.c */
void c80_check_picture(const void *opaque, BoardHost *host, unsigned head,
                       uint64_t dot_hz);

#endif
