/*
 * A model of TI's TMS34061 video system controller (VSC)
 *
 * The chip makes the sync pulses, and addresses four banks of VRAM. It never
 * sees a pixel. vsc-regs.c has its registers, and vsc-timing.c its counters.
 * vsc-board.h adds the memory, the clock divider and the palette.
 *
 * Section numbers in this folder are those of the chip's user's guide.
 * Documentation/vsc.rst explains its terms.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_VSC_H
#define TFBVC_VSC_H

#include "../common/board.h"
#include "../../regs/tfbvc_vsc_regs.h"

/*
 * vsc_count() returns this event, as well as the BeamEvents, when horizontal
 * blanking begins.
 */
#define VSC_LINE_BLANKS (1 << 16)

/* The chip's state. Its timing depends on nothing else. */
typedef struct Vsc {
    uint16_t regs[VSC_REGS];
    uint16_t hcount;
    /*
     * Each counter has one comparator, which steps through the four limits in
     * turn (8.1.2). These flags say where it has got to, which cannot be worked
     * out from the counter. If none of its three is set, a counter is in its
     * back porch.
     */
    bool hsync;
    bool vsync;
    bool h_visible;
    bool v_visible;
    bool h_front_porch;
    bool v_front_porch;

    /*
     * The current field has the odd rows. This changes as vertical blanking
     * begins, so during blanking it describes the field to come.
     */
    bool odd_field;
    /* The vertical counter is stepping in mid-line: see vsc-timing.c. */
    bool counts_in_mid_line;
    /* The interrupt's line has been reached, and will interrupt as it ends. */
    bool interrupt_due;
    /*
     * Display Start is about to be read. The model reads it just after blanking
     * begins, so that the carrier's commit list can write it first.
     */
    bool start_due;
    /* Lines since the last display update, for the line count limit. */
    uint8_t scan_line_count;
    /*
     * The low byte of Control Register 1, which governs display updates. This
     * copy is taken as each line's blanking begins.
     */
    uint8_t update_control;

    /*
     * The X-Y pointer has two "expansion" bits that select the bank. The chip
     * keeps one pair below X and one above Y, and Control Register 2 says which
     * pair is in use (4.5).
     */
    uint8_t x_expansion;
    uint8_t y_expansion;
    /* X-Y Offset has bank bits that no write of X-Y Address has loaded yet. */
    bool offset_is_newer;

    /*
     * The time, by BoardHost.now_ns(), until which software should wait after a
     * reset. It is 0 once an access has come later than that.
     */
    uint64_t ready_ns;
} Vsc;

#define VSC_REG(vsc, name)          ((vsc)->regs[VSC_##name])
#define VSC_CONTROL(vsc, n, name) \
    FIELD_GET(VSC_CR##n##_##name, (vsc)->regs[VSC_CONTROL_##n])

/* The address of a word of video memory. */
typedef struct VscAddress {
    unsigned bank;
    uint8_t row;
    uint8_t column;
} VscAddress;

/*
 * These are in vsc-regs.c. @ca is the value on the column address pins, which
 * selects a register's byte, or how the X-Y pointer moves.
 */
void vsc_reset(Vsc *vsc);
uint8_t vsc_read(Vsc *vsc, BoardHost *host, unsigned ca);
void vsc_write(Vsc *vsc, BoardHost *host, unsigned ca, uint8_t value);
/* Returns the address that the X-Y pointer held, and moves the pointer. */
VscAddress vsc_xy_cycle(Vsc *vsc, BoardHost *host, unsigned ca);
/* Returns whether the INT pin is active. */
bool vsc_interrupts(const Vsc *vsc);
/* Reports the settings that break the guide's limits. */
void vsc_check(const Vsc *vsc, BoardHost *host, uint64_t vidclk_hz);

/*
 * The rest are in vsc-timing.c. They count VIDCLKs, the chip's clock, even in
 * the fields of Raster and Beam that are named for dots.
 *
 * vsc_span() returns the VIDCLKs until the chip next does more than count.
 */
uint32_t vsc_span(const Vsc *vsc);
/* Runs the chip for @vidclks, from 1 to vsc_span(), and returns the events. */
unsigned vsc_count(Vsc *vsc, uint32_t vidclks);
/*
 * Returns how many lines will pass before the vertical counter matches any
 * register. The beam must be at the start of a line.
 */
uint32_t vsc_quiet_lines(const Vsc *vsc);
/* Tells the chip which external sync @pulses have begun. Returns the events. */
unsigned vsc_hear(Vsc *vsc, unsigned pulses);
/*
 * Call this as horizontal blanking begins. It returns whether a display update
 * is due, which loads the VRAMs' shift registers for the next line. If so, it
 * stores the display address in @address, and then advances the register.
 */
bool vsc_display_update(Vsc *vsc, uint16_t *address);
Raster vsc_raster(const Vsc *vsc);
Beam vsc_beam(const Vsc *vsc);
/* Returns the row of the monitor's picture on which a visible line falls. */
uint32_t vsc_row(const Vsc *vsc);

#endif
