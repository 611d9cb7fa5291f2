/*
 * What a video board looks like to the emulator that hosts it
 *
 * Nothing in this folder knows of QEMU. A board's state is a plain struct with
 * no pointers, so a copy of it can be run ahead and thrown away. Its time is
 * counted in dots: periods of the pixel clock.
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
/* A fast outside sync can cut a long line into any number of pieces. */
#define BOARD_MAX_SPANS     64
#define BOARD_NEVER         UINT64_MAX

/* Something that software must not do, or that the model does not do. */
typedef struct BoardRule {
    const char *name;
    /* The document and its section */
    const char *source;
    const char *text;
    bool unimplemented;
} BoardRule;

typedef struct BoardHost BoardHost;
struct BoardHost {
    /* Fills all of @data, with zeros where nothing is at @address. */
    void (*read)(BoardHost *host, uint32_t address, void *data, size_t bytes);
    void (*write)(BoardHost *host, uint32_t address, void *data, size_t bytes);
    void (*rule_broken)(BoardHost *host, const BoardRule *rule,
                        const char *values, ...)
        __attribute__((format(gnu_printf, 3, 4)));
    /* A bit for each head whose BEAM_REQUEST is waited for. */
    unsigned awaited_requests;
};

/* What a monitor would measure. A field that cannot be measured is 0. */
typedef struct Raster {
    uint32_t width;
    uint32_t height;
    uint32_t line_dots;
    uint32_t lines;
    /* After this many dots with no write, the board repeats itself. */
    uint64_t period_dots;
    /* Unless it first needs some periods to fall in with an outside sync. */
    uint8_t settling_periods;
    /* It changes memory as it runs, so it must run whether watched or not. */
    bool writes_memory;
} Raster;

/* A line begins with its sync pulse. Line 0 is a field's first visible one. */
typedef struct Beam {
    uint32_t dot;
    uint32_t line;
    /* Of this field: the line on which blanking begins, and all its lines */
    uint32_t visible_lines;
    uint32_t lines;
} Beam;

/* A bit for each of BoardOps.pin_names */
typedef struct Pins {
    uint8_t high;
    uint8_t floating;
} Pins;

/* Where the beam draws: rows of 0x??RRGGBB, with no gap between them. */
typedef struct Canvas {
    uint32_t *pixels;
    uint32_t width;
    uint32_t height;
    uint32_t rows_drawn;
    /* Those rows, in the order in which they were drawn */
    uint16_t order[BOARD_MAX_HEIGHT];
    /* Room for one line as it comes out of memory, at up to 64 bits a dot. */
    uint8_t fetched[BOARD_MAX_WIDTH * 8];
    uint32_t fetched_bytes;
} Canvas;

typedef enum BeamEvent {
    BEAM_NEW_LINE       = 1 << 0,
    /* These two bracket a whole picture, which interlace makes two fields. */
    BEAM_PICTURE        = 1 << 1,
    BEAM_PICTURE_END    = 1 << 2,
    /* Vertical blanking begins, once in each field. */
    BEAM_BLANK          = 1 << 3,
    BEAM_INTERRUPT      = 1 << 4,
    /* The chip asks its processor for a transfer. */
    BEAM_REQUEST        = 1 << 5,
} BeamEvent;

typedef struct BoardOps {
    void (*reset)(void *board);
    uint32_t (*read)(void *board, BoardHost *host, uint32_t offset,
                     unsigned bytes);
    void (*write)(void *board, BoardHost *host, uint32_t offset,
                  unsigned bytes, uint32_t value);

    /* Optional: the head from whose clock this one runs. */
    unsigned (*clock_owner)(const void *board, unsigned head);
    /* The dot clock that the board makes of @clock_hz, or 0 for none. */
    uint64_t (*dot_hz)(const void *board, unsigned head, uint32_t clock_hz);
    /* Optional: for a board on which some things take real time. */
    void (*note_clock)(void *board, unsigned head, uint32_t dot_hz);
    /* Optional: starts the carrier's sync generator, which the board runs. */
    void (*offer_sync)(void *board, unsigned head, const SyncSource *sync);
    /* Optional: for a board that counts its frames; these were not run. */
    void (*note_skip)(void *board, unsigned head, uint64_t periods);
    /* The picture can change with time alone, so it never counts as still. */
    bool can_blink;

    Raster (*raster)(const void *board, unsigned head);
    Beam (*beam)(const void *board, unsigned head);
    /*
     * Dots until BEAM_BLANK, BEAM_INTERRUPT or BEAM_REQUEST, or BOARD_NEVER.
     * For an event that is far off, it may say when to ask again.
     */
    uint64_t (*dots_until)(const void *board, unsigned head, BeamEvent event);

    /* Ends with NULL. */
    const char *const *pin_names;
    /* Sets @steady_dots to a time for which they will not change. */
    Pins (*pins)(const void *board, unsigned head, uint64_t *steady_dots);

    /*
     * Spends @dots, but stops at the first BeamEvents, and returns them. It
     * may stop sooner, to bound its work. With no @canvas, it reads no memory
     * for the picture.
     */
    unsigned (*run_line)(void *board, BoardHost *host, unsigned head,
                         uint64_t *dots, Canvas *canvas);
    /*
     * Optional: spends as much of @dots as it can on lines that have no event
     * but BEAM_NEW_LINE, in less time than running them with no canvas takes.
     */
    void (*skip_lines)(void *board, unsigned head, uint64_t *dots);
    /* Optional: the last stage of rows drawn since the latest write. */
    void (*finish_rows)(const void *board, unsigned head, Canvas *canvas,
                        uint32_t first, uint32_t count);
    /* Reports what is wrong with the settings that a picture begins with. */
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
