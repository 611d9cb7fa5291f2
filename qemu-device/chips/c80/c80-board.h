/*
 * The C80 board: the frame buffer of TI's application report SPRA156
 *
 * The board has three kinds of chip. The TMS320C80's video controller
 * (c80-vc.h) makes the timing and the addresses. TMS55161 VRAMs (tms55161.h)
 * shift the pixels out on to a bus. A TVP3020 palette (tvp3020.h) turns the bus
 * into colours. The palette also divides the dot clock into FCLK, which the
 * video controller counts, and SCLK, which shifts the VRAMs.
 *
 * These files wire the chips together:
 *
 *   c80-board.c    the BoardOps, and the decoding of BAR 2
 *   c80-clocks.c   where each head's clock and sync come from
 *   c80-run.c      moving the beam, and the pixels with it
 *   c80-picture.c  where the picture lies on the monitor, and drawing it
 *   c80-rules.c    the checks that are made as a picture begins
 *
 * Section numbers in this folder are those of the video controller's user's
 * guide, TI SPRU111A, unless another document is named.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_C80_BOARD_H
#define TFBVC_C80_BOARD_H

#include "c80-vc.h"
#include "tvp3020.h"

typedef struct C80Head {
    Tvp3020 tvp;
    /*
     * The dots that have passed since the last FCLK, and since the last SCLK.
     */
    uint8_t fclk_phase;
    uint8_t sclk_phase;
    /*
     * The two possible sources of external sync: the carrier's generator, and a
     * copy of the pulses of the other head's frame timer.
     */
    SyncSource generator;
    SyncSource neighbour;
} C80Head;

typedef struct C80Board {
    /* This is a property of the device, so a reset leaves it alone. */
    bool stock;
    /*
     * Tests set this to turn off the shortcuts that read a line in one piece,
     * so that they can compare the shortcuts with the full model.
     */
    bool exact;
    C80Vc vc;
    C80Head head[C80_UNITS];
} C80Board;

extern const BoardOps c80_board_ops;

/* The rest is shared by the board's own files. */

/* Returns the number of the frame timer that drives @head. */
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
/* Returns the number of dots in one FCLK. */
unsigned c80_fclk_dots(const C80Board *board, unsigned head);
/* Returns the dots that have passed since the last FCLK. */
unsigned c80_fclk_phase(const C80Board *board, unsigned head);
/* Returns the external sync that reaches @head's frame timer, or NULL. */
const SyncSource *c80_sync_source(const C80Board *board, unsigned head);
/* Returns the SYNC_* pulses that the timer takes from that source. */
unsigned c80_sync_inputs(const C80Board *board, unsigned head);
/*
 * Like c80_sync_source(), but also returns NULL if the source can be ignored:
 * if the timer is already in step with it, or if it is far too slow to follow.
 */
const SyncSource *c80_steering_source(const C80Board *board, unsigned head);
/*
 * Renews @head's copy of the other timer's pulses. Call this after any write
 * that may have changed those pulses, or whether @head follows them.
 */
void c80_connect_neighbour(C80Board *board, unsigned head);

/* c80-picture.c */
/*
 * The layout of the picture. The frame timer has two signals that are each high
 * in a rectangle: CBLNK (not blanked) and CAREA (the area). One of them lets
 * the pixels through, and the other can add a border.
 */
typedef struct C80Screen {
    /* CAREA lets the pixels through if this is set, and CBLNK otherwise. */
    bool area;
    bool has_border;
    /*
     * Each row begins in one line and ends in the next. The first row then
     * lacks its start and the last lacks its end, so there is one more row than
     * @whole has lines.
     */
    bool spans_hsync;
    /*
     * @whole is what the monitor shows: the box around the other two. Their
     * sides count from the same hsync as those of @whole.
     */
    C80Box whole;
    C80Box pixels;
    C80Box border;
} C80Screen;

/*
 * Fills @screen, and returns true. If there is no picture, it returns false,
 * and only @screen->area is valid.
 */
bool c80_screen(const C80Board *board, unsigned head, C80Screen *screen);
/*
 * Returns the number of the SRT controller whose memory drives @head's pixel
 * bus, or -1 if there is none.
 */
int c80_displayed_memory(const C80Board *board, unsigned head);
SamPort c80_port(const C80Board *board, BoardHost *host, unsigned head);
uint32_t *c80_row_for_bus(const C80Board *board, unsigned head,
                          const C80Screen *screen, Canvas *canvas);
/*
 * Unpacks the bus data at @fetched into the canvas row of the line that has
 * just ended with VCOUNT = @vcount. Returns BEAM_PICTURE_END if that was the
 * picture's last line, and BEAM_PICTURE if the next line is its first. It
 * leaves in the canvas only the data that belongs to the next row.
 */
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
