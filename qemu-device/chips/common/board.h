/*
 * The interface between a video board and the carrier that runs it
 *
 * Nothing in chips/ knows of QEMU, so the unit tests and the fuzzers can run a
 * board alone. A board's state is a struct with no pointers, so that a copy of
 * it can be run ahead and thrown away. Its time is counted in dots. A dot is
 * one period of the pixel clock.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_BOARD_H
#define TFBVC_BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "../../lib/bitfield.h"
#include "../../regs/tfbvc_limits.h"
#include "sync-source.h"

#define BOARD_MAX_WIDTH     TFBVC_PICTURE_MAX_WIDTH
#define BOARD_MAX_HEIGHT    TFBVC_PICTURE_MAX_HEIGHT
/*
 * A span is a stretch of a line in which no signal changes. A fast external
 * sync can cut a line into any number of spans, so run_line() stops after this
 * many.
 */
#define BOARD_MAX_SPANS     64
#define BOARD_NEVER         UINT64_MAX

/*
 * A rule is something that software must not do. If @unimplemented is set, it
 * is instead something that the chip can do and the model cannot.
 */
typedef struct BoardRule {
    const char *name;
    /* The document that states the rule, and its section */
    const char *source;
    const char *text;
    bool unimplemented;
} BoardRule;

/* What the carrier offers a board: memory, the rule checker, and video */
typedef struct BoardHost BoardHost;
struct BoardHost {
    /* Fills all of @data, with zeros where nothing is at @address. */
    void (*read)(BoardHost *host, uint32_t address, void *data, size_t bytes);
    void (*write)(BoardHost *host, uint32_t address, void *data, size_t bytes);
    void (*rule_broken)(BoardHost *host, const BoardRule *rule,
                        const char *values, ...)
        __attribute__((format(gnu_printf, 3, 4)));
    /* Returns the time of an access, which passes even with no dot clock. */
    uint64_t (*now_ns)(BoardHost *host);
    /* The bits of BEAM_REQUEST that the carrier awaits from the running head */
    unsigned awaited_requests;
    /* Bit n is set while head n's sync generator follows the video input. */
    uint32_t genlocked_heads;
    /*
     * Gives a genlocked head the input's colours for @count dots of one line,
     * with black outside the picture. The first is the dot at which the head's
     * SyncSource has @position.
     */
    void (*sample_input)(BoardHost *host, unsigned head, uint64_t position,
                         uint32_t *pixels, size_t count);
};

/*
 * The raster is the board's timing, as a monitor would measure it. A member
 * that cannot be measured is 0.
 */
typedef struct Raster {
    uint32_t width;
    uint32_t height;
    uint32_t line_dots;
    uint32_t lines;
    /* If nothing is written, the board repeats itself after this many dots. */
    uint64_t period_dots;
    /* The board needs this many periods first, to lock to an external sync. */
    uint8_t settling_periods;
    /* The board writes to memory, so it must run even if nobody watches. */
    bool writes_memory;
    /* An earlier write, such as a cursor's move, still waits for vsync. */
    bool has_pending_write;
} Raster;

/*
 * The beam is the position that is being scanned out. A line begins with its
 * sync pulse, and line 0 is the first visible line of a field.
 */
typedef struct Beam {
    uint32_t dot;
    uint32_t line;
    /* The line on which this field's blanking begins, and its total lines */
    uint32_t visible_lines;
    uint32_t lines;
} Beam;

/* The levels of a head's pins. Bit n is for BoardOps.pin_names[n]. */
typedef struct Pins {
    uint8_t high;
    uint8_t floating;
} Pins;

/* A monitor gets SYNC_H, SYNC_V and this signal, which is high in a row. */
#define SOCKET_PICTURE BIT(2)

/*
 * The beam draws into a canvas: rows of 0x??RRGGBB, with no gap between them.
 */
typedef struct Canvas {
    uint32_t *pixels;
    uint32_t width;
    uint32_t height;
    uint32_t rows_drawn;
    /* The numbers of the rows that have been drawn, in the order of drawing */
    uint16_t order[BOARD_MAX_HEIGHT];
    /* A board may keep one line here as it was read, at up to 64 bits a dot. */
    uint8_t fetched[BOARD_MAX_WIDTH * 8];
    uint32_t fetched_bytes;
} Canvas;

/* What the beam can come to. Several of these can happen at one instant. */
typedef enum BeamEvent {
    BEAM_NEW_LINE       = 1 << 0,
    /* A picture begins, and ends. With interlace, it has two fields. */
    BEAM_PICTURE        = 1 << 1,
    BEAM_PICTURE_END    = 1 << 2,
    /* Vertical blanking begins, once in each field. */
    BEAM_BLANK          = 1 << 3,
    /* The chip's interrupt output becomes active. */
    BEAM_INTERRUPT      = 1 << 4,
    /*
     * The chip asks its processor for a packet transfer. A list can answer.
     * Each of the chip's four requests has a bit, in TFBVC_GO_REQUESTS's order.
     */
    BEAM_REQUEST        = 0xf << 8,
} BeamEvent;

typedef struct BoardOps {
    void (*reset)(void *board);
    /* These two access the chips, at @offset in their BAR. */
    uint32_t (*read)(void *board, BoardHost *host, uint32_t offset,
                     unsigned bytes);
    void (*write)(void *board, BoardHost *host, uint32_t offset,
                  unsigned bytes, uint32_t value);

    /* Optional: returns the head whose CLOCK_HZ drives @head. */
    unsigned (*clock_owner)(const void *board, unsigned head);
    /* Returns the dot clock that the board makes of @clock_hz, or 0 if none. */
    uint64_t (*dot_hz)(const void *board, unsigned head, uint32_t clock_hz);
    /* Optional: tells the dot clock to a board that has delays in seconds. */
    void (*note_clock)(void *board, unsigned head, uint32_t dot_hz);
    /*
     * Optional: restarts the carrier's sync generator with these settings. The
     * board keeps the generator in its own state, and runs it with the beam.
     */
    void (*offer_sync)(void *board, unsigned head, const SyncSource *sync);
    /*
     * Optional: tells a board that counts its fields that the carrier has
     * skipped @periods of Raster.period_dots, without running them.
     */
    void (*note_skip)(void *board, unsigned head, uint64_t periods);
    /* The picture can change with time alone, so it never counts as still. */
    bool can_blink;

    Raster (*raster)(const void *board, unsigned head);
    Beam (*beam)(const void *board, unsigned head);
    /*
     * Returns the dots until the next BEAM_BLANK or BEAM_INTERRUPT, or until
     * the first of some bits of BEAM_REQUEST, or BOARD_NEVER. For an event that
     * is far off it may return less, and is then asked again.
     */
    uint64_t (*dots_until)(const void *board, unsigned head, BeamEvent event);

    /* The names of the pins that a waveform shows, with NULL after the last */
    const char *const *pin_names;
    /* Returns the pins' levels, which will not change for @steady_dots. */
    Pins (*pins)(const void *board, unsigned head, uint64_t *steady_dots);
    /* Returns which of the monitor's three signals are high with these pins. */
    unsigned (*socket)(const void *board, unsigned head, Pins pins);

    /*
     * Runs the beam for at most @dots, and subtracts what it has run. It stops
     * at the first instant that has BeamEvents, and returns them. It may stop
     * sooner and return 0, to bound its work. If @canvas is NULL, it draws
     * nothing and reads no memory for the picture.
     */
    unsigned (*run_line)(void *board, BoardHost *host, unsigned head,
                         uint64_t *dots, Canvas *canvas);
    /*
     * Optional: a quicker run_line() with no canvas. It passes over lines that
     * have no event but BEAM_NEW_LINE, and subtracts them from @dots.
     */
    void (*skip_lines)(void *board, unsigned head, uint64_t *dots);
    /*
     * Optional: applies what comes after the carrier's mixer, such as gamma, to
     * @count rows from row @first. The carrier calls it before any write, so
     * the registers are still those with which the rows were drawn.
     */
    void (*finish_rows)(const void *board, unsigned head, Canvas *canvas,
                        uint32_t first, uint32_t count);
    /* As a picture begins, reports each rule that the settings break. */
    void (*check_picture)(const void *board, BoardHost *host, unsigned head,
                          uint64_t dot_hz);
} BoardOps;

/* Counts row @y as drawn. Returns NULL if the beam has left the canvas. */
static inline uint32_t *canvas_draw_row(Canvas *canvas, uint32_t y)
{
    if (y >= canvas->height || canvas->rows_drawn == canvas->height) {
        return NULL;
    }
    canvas->order[canvas->rows_drawn++] = y;
    return canvas->pixels + (size_t)y * canvas->width;
}

/* This is BoardOps.socket where the first three pins are those signals. */
static inline unsigned board_first_pins(const void *board, unsigned head,
                                        Pins pins)
{
    return pins.high & (SYNC_H | SYNC_V | SOCKET_PICTURE);
}

static inline uint64_t board_min(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint8_t board_clamp(int level)
{
    return level < 0 ? 0 : level > UINT8_MAX ? UINT8_MAX : level;
}

static inline uint32_t board_rgb(uint8_t red, uint8_t green, uint8_t blue)
{
    return red << 16 | green << 8 | blue;
}

#endif
