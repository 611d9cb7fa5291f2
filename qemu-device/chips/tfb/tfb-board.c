/*
 * The TFB board, as the carrier sees it through BoardOps
 *
 * This file is the wiring around the chip. It decodes BAR 2 into the chip's
 * registers and the colour table, and it draws each line: the chip (tfb.h)
 * gives the address, and the board reads the memory and looks up the colours.
 * It also merges the carrier's video input with the picture (1.3).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "../../lib/pixels.h"
#include "tfb-board.h"
#include "../../regs/tfbvc_carrier_regs.h"

#define RANK_BYTES  (TFB_RANK_KIB * 1024)
#define MERGE_DOTS  1024

static const BoardRule rule_no_chip = {
    "tfb-no-chip", "tfb.rst", "no chip answers this access",
};
static const BoardRule rule_write_only = {
    "tfb-write-only", "TFB 3.0", "the TFB's registers cannot be read",
};
static const BoardRule rule_memory = {
    "tfb-memory", "TFB 2.0", "the picture runs past the end of video memory",
};

static void board_reset(void *opaque)
{
    TfbBoard *board = opaque;

    tfb_reset(&board->tfb);
    memset(board->clut, 0, sizeof(board->clut));
}

/*
 * Returns the entry of the colour table at @offset, or NULL if the access
 * misses the table. The table repeats up to TFB_CLUT_END.
 */
static uint32_t *clut_entry(TfbBoard *board, BoardHost *host, uint32_t offset,
                            unsigned bytes)
{
    if (offset < TFB_CLUT || offset >= TFB_CLUT_END || bytes != 4) {
        host->rule_broken(host, &rule_no_chip, "%u bytes at 0x%x", bytes,
                          offset);
        return NULL;
    }
    return &board->clut[offset / 4 % TFB_CLUT_ENTRIES];
}

static uint32_t board_read(void *opaque, BoardHost *host, uint32_t offset,
                           unsigned bytes)
{
    const uint32_t *entry;

    if (offset < TFB_REG(TFB_REGS)) {
        host->rule_broken(host, &rule_write_only, "offset 0x%x", offset);
        return 0;
    }
    entry = clut_entry(opaque, host, offset, bytes);
    return entry ? *entry : 0;
}

static void board_write(void *opaque, BoardHost *host, uint32_t offset,
                        unsigned bytes, uint32_t value)
{
    TfbBoard *board = opaque;
    uint32_t *entry;

    /* The chip ignores address bits 1 and 0, so any byte will do (4.1). */
    if (offset < TFB_REG(TFB_REGS)) {
        tfb_write(&board->tfb, host, offset / TFB_REG_BYTES, value);
        return;
    }
    entry = clut_entry(board, host, offset, bytes);
    if (entry) {
        *entry = value & 0xffffff;
    }
}

static uint64_t board_dot_hz(const void *opaque, unsigned head,
                             uint32_t clock_hz)
{
    return clock_hz;
}

static void board_offer_sync(void *opaque, unsigned head,
                             const SyncSource *sync)
{
    ((TfbBoard *)opaque)->tfb.sync = *sync;
}

/* The external sync has a period of its own while the chip ignores it. */
static void board_note_skip(void *opaque, unsigned head, uint64_t periods)
{
    Tfb *tfb = &((TfbBoard *)opaque)->tfb;

    if (sync_source_on(&tfb->sync)) {
        sync_source_run(&tfb->sync, periods * tfb_raster(tfb).period_dots);
    }
}

static Raster board_raster(const void *opaque, unsigned head)
{
    return tfb_raster(&((const TfbBoard *)opaque)->tfb);
}

static Beam board_beam(const void *opaque, unsigned head)
{
    return tfb_beam(&((const TfbBoard *)opaque)->tfb);
}

static uint64_t board_dots_until(const void *opaque, unsigned head,
                                 BeamEvent event)
{
    return tfb_dots_until(&((const TfbBoard *)opaque)->tfb, event);
}

static Pins board_pins(const void *opaque, unsigned head, uint64_t *steady_dots)
{
    return tfb_pins(&((const TfbBoard *)opaque)->tfb, steady_dots);
}

/*
 * Reads the current line into @data. The address wraps at 512 KiB, and a rank
 * that is not fitted reads as zeros.
 */
static void fetch(const TfbBoard *board, BoardHost *host, uint8_t *data,
                  size_t bytes)
{
    uint32_t offset = board->tfb.address * TFB_WORD_BYTES;

    while (bytes) {
        size_t left = RANK_BYTES - offset % RANK_BYTES;
        size_t part = bytes < left ? bytes : left;

        offset %= TFB_MAX_RANKS * RANK_BYTES;
        if (offset < board->vram_kib * 1024) {
            host->read(host, TFBVC_VRAM_ADDRESS + offset, data, part);
        } else {
            memset(data, 0, part);
        }
        offset += part;
        data += part;
        bytes -= part;
    }
}

/* Returns whether pixel @x of @data, which has @bits to a pixel, is 0. */
static bool pixel_is_zero(const uint8_t *data, uint32_t x, unsigned bits)
{
    if (bits == TFB_SCALED_BITS) {
        return !(data[2 * x] | data[2 * x + 1]);
    }
    return !(data[x * bits / 8] << x * bits % 8 & GENMASK(7, 8 - bits));
}

/* Shows the video input through each pixel of 0. The beam is at the first. */
static void merge_input(const Tfb *tfb, BoardHost *host, const Canvas *canvas,
                        uint32_t *row)
{
    unsigned bits = tfb_pixel_bits(tfb);
    uint32_t input[MERGE_DOTS];

    for (uint32_t x = 0; x < canvas->width; x++) {
        if (x % MERGE_DOTS == 0) {
            host->sample_input(host, 0, tfb->sync.position + x, input,
                               board_min(canvas->width - x, MERGE_DOTS));
        }
        if (pixel_is_zero(canvas->fetched, x, bits)) {
            row[x] = input[x % MERGE_DOTS];
        }
    }
}

static void draw_line(const TfbBoard *board, BoardHost *host, Canvas *canvas)
{
    uint32_t *row = canvas_draw_row(canvas, tfb_row(&board->tfb));
    unsigned bits = tfb_pixel_bits(&board->tfb);

    if (!row) {
        return;
    }
    fetch(board, host, canvas->fetched, (canvas->width * bits + 7) / 8);

    if (bits == TFB_SCALED_BITS) {
        /*
         * A pixel is little-endian RGB565. Each component is looked up in the
         * colour table by itself.
         */
        pixel_ops()->from_rgb16(row, canvas->fetched, canvas->width, 6, false);
        pixel_ops()->apply_tables(row, canvas->width, board->clut);
    } else if (bits == 8) {
        pixels_from_indices(row, canvas->fetched, canvas->width, board->clut);
    } else {
        /* A short pixel is the top of its index, with zeros below (Table 4). */
        for (uint32_t x = 0; x < canvas->width; x++) {
            row[x] = board->clut[canvas->fetched[x * bits / 8] << x * bits % 8 &
                                 GENMASK(7, 8 - bits)];
        }
    }
    if (host->genlocked_heads && tfb_is_locked(&board->tfb)) {
        merge_input(&board->tfb, host, canvas, row);
    }
}

static unsigned board_run_line(void *opaque, BoardHost *host, unsigned head,
                               uint64_t *dots, Canvas *canvas)
{
    TfbBoard *board = opaque;
    unsigned events;

    while ((events = tfb_run(&board->tfb, dots)) == TFB_VIDEO_BEGINS) {
        if (canvas) {
            draw_line(board, host, canvas);
        }
    }
    return events;
}

static void board_check_picture(const void *opaque, BoardHost *host,
                                unsigned head, uint64_t dot_hz)
{
    const TfbBoard *board = opaque;
    const Tfb *tfb = &board->tfb;
    Raster raster = tfb_raster(tfb);
    uint32_t last_row = tfb_get(tfb->regs, TFB_BASE) +
                        tfb_get(tfb->regs, TFB_LENGTH) * (raster.height - 1);
    uint32_t end = last_row * TFB_WORD_BYTES +
                   raster.width * tfb_pixel_bits(tfb) / 8;

    tfb_check(tfb, host, dot_hz);
    if (end > board->vram_kib * 1024) {
        host->rule_broken(host, &rule_memory, "to 0x%x", end);
    }
}

static unsigned board_socket(const void *opaque, unsigned head, Pins pins)
{
    enum { CBLANK = 1 << 3 };

    return (pins.high & (SYNC_H | SYNC_V)) |
           (pins.high & CBLANK ? SOCKET_PICTURE : 0);
}

const BoardOps tfb_board_ops = {
    .reset = board_reset,
    .read = board_read,
    .write = board_write,
    .dot_hz = board_dot_hz,
    .offer_sync = board_offer_sync,
    .note_skip = board_note_skip,
    .raster = board_raster,
    .beam = board_beam,
    .dots_until = board_dots_until,
    .pin_names = (const char *const[]) {
        "HSYNC", "VSYNC", "CSYNC", "CBLANK", NULL,
    },
    .pins = board_pins,
    .socket = board_socket,
    .run_line = board_run_line,
    .check_picture = board_check_picture,
};
