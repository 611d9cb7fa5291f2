/*
 * TI's TMS34061 video system controller, with four banks of VRAM
 *
 * Section numbers are those of its user's guide.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_VSC_H
#define TFBVC_VSC_H

#include "../common/board.h"
#include "../../regs/tfbvc_vsc_regs.h"

/* Beside the BeamEvents: horizontal blanking begins. */
#define VSC_LINE_BLANKS (1 << 8)

/* The registers and the counters: all that timing depends on. */
typedef struct Vsc {
    uint16_t regs[VSC_REGS];
    uint16_t hcount;
    /* Each is set by one match and cleared by another, never by a range. */
    bool hsync;
    bool vsync;
    bool h_visible;
    bool v_visible;

    /* From its blanking on: this field has the odd rows. */
    bool odd_field;
    bool counts_in_mid_line;
    bool interrupt_due;
    /* Display Start is taken just after blanking begins, so after a list. */
    bool start_due;
    uint8_t scan_line_count;
    /* Control Register 1's low byte, as the memory controller has it */
    uint8_t update_control;

    /* The two places of the X-Y pointer's RAS bits */
    uint8_t x_expansion;
    uint8_t y_expansion;
    bool offset_is_newer;
} Vsc;

#define VSC_REG(vsc, name)          ((vsc)->regs[VSC_##name])
#define VSC_CONTROL(vsc, n, name) \
    FIELD_GET(VSC_CR##n##_##name, (vsc)->regs[VSC_CONTROL_##n])

/* A word of memory, as the chip's pins name it */
typedef struct VscAddress {
    unsigned bank;
    uint8_t row;
    uint8_t column;
} VscAddress;

/* vsc-regs.c; @ca is what the column address pins have. */
void vsc_reset(Vsc *vsc);
uint8_t vsc_read(Vsc *vsc, BoardHost *host, unsigned ca);
void vsc_write(Vsc *vsc, BoardHost *host, unsigned ca, uint8_t value);
/* Returns where the X-Y pointer was, and adjusts it. */
VscAddress vsc_xy_cycle(Vsc *vsc, BoardHost *host, unsigned ca);
/* Whether INT is active */
bool vsc_interrupts(const Vsc *vsc);
void vsc_check(const Vsc *vsc, BoardHost *host, uint64_t vidclk_hz);

/* vsc-timing.c, in VIDCLKs where the structs say dots */
uint32_t vsc_span(const Vsc *vsc);
/* Runs it for 1 VIDCLK up to that span, and returns what happened. */
unsigned vsc_count(Vsc *vsc, uint32_t vidclks);
/* From the start of a line: how many lines match no vertical register. */
uint32_t vsc_plain_lines(const Vsc *vsc);
/* The external sync pulses that have just begun */
unsigned vsc_hear(Vsc *vsc, unsigned pulses);
/*
 * As a line blanks: returns whether a display update is due, and then steps
 * the display address, whose old value goes to @address.
 */
bool vsc_display_update(Vsc *vsc, uint16_t *address);
Raster vsc_raster(const Vsc *vsc);
Beam vsc_beam(const Vsc *vsc);
/* The monitor's row that a visible line falls on */
uint32_t vsc_row(const Vsc *vsc);

#endif
