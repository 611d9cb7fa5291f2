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

#include "bitfield.h"

#define BOARD_MAX_WIDTH     4096
#define BOARD_MAX_HEIGHT    4096
#define BOARD_NEVER         UINT64_MAX

/* Something that software must not do, or that the model does not do. */
typedef struct BoardRule {
    const char *name;
    const char *text;
    bool unimplemented;
} BoardRule;

typedef struct BoardHost BoardHost;
struct BoardHost {
    /* Fills all of @data, with zeros where nothing is at @address. */
    void (*read)(BoardHost *host, uint32_t address, void *data, size_t bytes);
    void (*rule_broken)(BoardHost *host, const BoardRule *rule, uint32_t value);
};

/* What a monitor would measure. A field that cannot be measured is 0. */
typedef struct Raster {
    uint32_t width;
    uint32_t height;
    uint32_t line_dots;
    uint32_t lines;
    /* After this many dots with no write, the board repeats itself. */
    uint64_t period_dots;
} Raster;

/* A line begins with its sync pulse. Line 0 is a field's first visible one. */
typedef struct Beam {
    uint32_t dot;
    uint32_t line;
} Beam;

/* Where the beam draws: rows of 0x??RRGGBB, with no gap between them. */
typedef struct Canvas {
    uint32_t *pixels;
    uint32_t width;
    uint32_t height;
    uint32_t rows_drawn;
    /* Room for one line as it comes out of memory, at up to 64 bits a dot. */
    uint8_t fetched[BOARD_MAX_WIDTH * 8];
} Canvas;

typedef enum BeamEvent {
    BEAM_NEW_LINE       = 1 << 0,
    /* These two bracket a whole picture, which interlace makes two fields. */
    BEAM_PICTURE        = 1 << 1,
    BEAM_PICTURE_END    = 1 << 2,
    /* Vertical blanking begins, once in each field. */
    BEAM_BLANK          = 1 << 3,
    BEAM_INTERRUPT      = 1 << 4,
} BeamEvent;

typedef struct BoardOps {
    void (*reset)(void *board);
    uint32_t (*read)(void *board, BoardHost *host, uint32_t offset,
                     unsigned bytes);
    void (*write)(void *board, BoardHost *host, uint32_t offset,
                  unsigned bytes, uint32_t value);

    /* The dot clock that the board makes of @clock_hz, or 0 for none. */
    uint64_t (*dot_hz)(const void *board, unsigned head, uint32_t clock_hz);
    Raster (*raster)(const void *board, unsigned head);
    Beam (*beam)(const void *board, unsigned head);
    /* Dots until BEAM_BLANK or BEAM_INTERRUPT, or BOARD_NEVER. */
    uint64_t (*dots_until)(const void *board, unsigned head, BeamEvent event);

    /*
     * Spends @dots, but stops at the first BeamEvents, and returns them.
     * With no @canvas, it reads no memory.
     */
    unsigned (*run_line)(void *board, BoardHost *host, unsigned head,
                         uint64_t *dots, Canvas *canvas);
    /* Optional: the last stage of pixels drawn since the latest write. */
    void (*finish_pixels)(const void *board, unsigned head, uint32_t *pixels,
                          size_t count);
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
    canvas->rows_drawn++;
    return canvas->pixels + (size_t)y * canvas->width;
}

static inline uint32_t board_rgb(uint8_t red, uint8_t green, uint8_t blue)
{
    return red << 16 | green << 8 | blue;
}

#endif
