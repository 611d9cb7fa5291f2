/*
 * A model of Apple's TFB frame buffer controller, wired as on a NuBus card
 *
 * The chip makes the sync pulses and works out each line's address. tfb-regs.c
 * has its registers, and tfb-timing.c moves its beam. tfb-board.c adds the
 * memory and the colour table, and draws the pixels.
 *
 * Section numbers in this folder are those of the chip's specification of 1
 * February 1986. Documentation/tfb.rst explains its terms.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_TFB_H
#define TFBVC_TFB_H

#include "../common/board.h"
#include "../../regs/tfbvc_tfb_regs.h"

/*
 * tfb_run() returns this event, as well as the BeamEvents, when the beam
 * reaches the first pixel of a visible line.
 */
#define TFB_VIDEO_BEGINS    (1 << 16)

typedef struct Tfb {
    uint8_t regs[TFB_REGS];
    /* Bit n is set once register n has been written since the last reset. */
    uint16_t loaded;
    /*
     * The dots that have passed, with the beam stopped, since the last write.
     * Soft reset must last for three scaled clocks after a write (3.4).
     */
    uint8_t settled_dots;

    /*
     * The beam's position, as lines since the first of two fields began its
     * vsync, and dots since hsync began.
     */
    uint32_t line;
    uint32_t dot;
    /* The address of the current line's first pixel, in 32-bit words. */
    uint32_t address;

    /* What the board offers to HSYNC~ and VSYNC~, inputs under GENLOCK */
    SyncSource sync;
} Tfb;

void tfb_reset(Tfb *tfb);
/*
 * Writes a register. @reg is the number that software put on the bus, which
 * reaches the chip inverted while POLARITY is clear.
 */
void tfb_write(Tfb *tfb, BoardHost *host, unsigned reg, uint8_t value);
/* Returns the bits in a pixel, or 0 for a DEPTH that Table 3 does not list. */
unsigned tfb_pixel_bits(const Tfb *tfb);
/* Reports the settings that would not work with a dot clock of @dot_hz. */
void tfb_check(const Tfb *tfb, BoardHost *host, uint64_t dot_hz);

/* Returns whether the beam is running, and takes its syncs from outside. */
bool tfb_is_locked(const Tfb *tfb);

/* These three implement the BoardOps of the same names. */
Raster tfb_raster(const Tfb *tfb);
Beam tfb_beam(const Tfb *tfb);
uint64_t tfb_dots_until(const Tfb *tfb, BeamEvent event);
/* Returns the pins HSYNC~, VSYNC~, CSYNC~ and CBLANK~, from bit 0 up. */
Pins tfb_pins(const Tfb *tfb, uint64_t *steady_dots);
/*
 * Moves the beam until @dots is used up or an event occurs. Subtracts the dots
 * that have passed from @dots, and returns the events.
 */
unsigned tfb_run(Tfb *tfb, uint64_t *dots);
/* Returns the row of the monitor's picture on which the current line falls. */
uint32_t tfb_row(const Tfb *tfb);

#endif
