/*
 * Apple's TFB frame buffer controller, wired as on a NuBus card
 *
 * Section numbers are those of its specification of 1 February 1986.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_TFB_H
#define TFBVC_TFB_H

#include "../common/board.h"
#include "../../regs/tfbvc_tfb_regs.h"

/* Beside the BeamEvents: a visible line's first pixel is next. */
#define TFB_VIDEO_BEGINS    (1 << 8)

/* 1.3 and 4.2: 16 bits at 33 MHz, or 8 and fewer through a 2:1 multiplexer */
#define TFB_SCALED_MAX_KHZ  33000
#define TFB_DOT_MAX_KHZ     66000

typedef struct Tfb {
    uint8_t regs[TFB_REGS];
    /* A bit for each register that has been written since RESET~. */
    uint16_t loaded;
    /* Dots since the last write, as far as 3.4 cares. */
    uint8_t settled_dots;

    /* The beam: lines since the first field's vsync, and dots since hsync. */
    uint32_t line;
    uint32_t dot;
    /* The line's first pixel, in long words. */
    uint32_t address;
} Tfb;

void tfb_reset(Tfb *tfb);
/* @reg is as the bus has it, before POLARITY is applied. */
void tfb_write(Tfb *tfb, BoardHost *host, unsigned reg, uint8_t value);
/* Bits in a pixel, or 0 for a DEPTH that Table 3 does not list. */
unsigned tfb_pixel_bits(const Tfb *tfb);
/* Reports settings that would not work at this clock. */
void tfb_check(const Tfb *tfb, BoardHost *host, uint64_t dot_hz);

Raster tfb_raster(const Tfb *tfb);
Beam tfb_beam(const Tfb *tfb);
uint64_t tfb_dots_until(const Tfb *tfb, BeamEvent event);
/* HSYNC~, VSYNC~, CSYNC~ and CBLANK~, from bit 0 */
Pins tfb_pins(const Tfb *tfb, uint64_t *steady_dots);
/* Spends @dots up to the next events, and returns them. */
unsigned tfb_run(Tfb *tfb, uint64_t *dots);
/* The monitor's row that the line falls on. */
uint32_t tfb_row(const Tfb *tfb);

#endif
