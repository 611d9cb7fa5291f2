/*
 * A model of the MCD210 video decoder
 *
 * We have no manual for the MCD210, so the model follows what is known of the
 * MCD212. Two channels each read a "file" of pixel data from DRAM, and decode
 * it into a plane. The chip then combines the two planes with a backdrop and a
 * cursor. Most settings are loaded by control programs in DRAM: each channel's
 * ICA runs before each field, and its DCA after each visible line.
 *
 * The mcd210-*.c files keep no time. cdi-board.c moves the beam and calls them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_MCD210_H
#define TFBVC_MCD210_H

#include "../common/board.h"
#include "../../regs/tfbvc_cdi_regs.h"

#define MCD_CONTROLS        32
#define MCD_CURSOR_SIZE     16
#define MCD_BLACK           0x101010
/* The colour look-up table keeps the top six bits of each component. */
#define MCD_CLUT_BITS       0xfcfcfc

typedef struct McdDram {
    uint32_t bank_bytes;
    uint8_t banks;
} McdDram;

/*
 * Motorola's channel 1 is index 0 and feeds plane A. Channel 2 feeds plane B.
 */
typedef struct McdChannel {
    uint16_t csr;
    /*
     * DCR and DDR are kept without their address bits. Those are joined with
     * VSR and DCP in the two whole addresses below.
     */
    uint16_t dcr;
    uint16_t ddr;
    uint32_t video_address;
    uint32_t dca_address;
    uint8_t clut_bank;
    bool interrupt;
} McdChannel;

/*
 * The beam's position. Line 0 is the first line that lies wholly in vsync, and
 * dot 0 is the start of hsync.
 */
typedef struct McdCounters {
    uint16_t dot;
    uint16_t line;
    bool odd_field;
} McdCounters;

typedef struct Mcd {
    McdDram dram;
    McdChannel channels[MCD_CHANNELS];
    bool bus_error;
    McdCounters at;
    /* The fields since reset, by which the cursor blinks. */
    uint32_t fields;

    uint32_t clut[MCD_CLUT_ENTRIES];
    /* The command registers, from number MCD_CODING up. See MCD_CONTROL(). */
    uint32_t controls[MCD_CONTROLS];
    uint16_t cursor[MCD_CURSOR_SIZE];
} Mcd;

#define MCD_CONTROL(mcd, number) ((mcd)->controls[(number) - MCD_CODING])

/*
 * The timing that the registers select, in dots from hsync and lines from
 * vsync. With interlace, an odd field has @lines + 1 lines.
 */
typedef struct McdTiming {
    uint32_t line_dots;
    uint32_t sync_dots;
    uint32_t first_dot;
    uint32_t width;
    uint32_t lines;
    uint32_t first_line;
    uint32_t height;
    bool interlaced;
} McdTiming;

/*
 * A decoded line of a plane is a word for each dot: 0xRRGGBB, with these flags
 * above it for the transparency tests. The HAS flags say that the coding has a
 * colour key or a transparency bit, and the others give the test's result.
 */
enum {
    MCD_HAS_KEY     = 1 << 24,
    MCD_IS_KEY      = 1 << 25,
    MCD_HAS_BIT     = 1 << 26,
    MCD_BIT_IS_SET  = 1 << 27,
};

typedef struct McdPlanes {
    uint32_t dots[MCD_CHANNELS][MCD_MAX_WIDTH];
} McdPlanes;

/*
 * Returns @plane's field of register @number: MCD_CODING or MCD_TRANSPARENCY.
 */
static inline unsigned mcd_plane_code(const Mcd *mcd, unsigned number,
                                      unsigned plane)
{
    return plane ? FIELD_GET(MCD_PLANE_B, MCD_CONTROL(mcd, number))
                 : FIELD_GET(MCD_PLANE_A, MCD_CONTROL(mcd, number));
}

static inline bool mcd_displays(const Mcd *mcd)
{
    return mcd->channels[0].dcr & MCD_DCR1_DE;
}

/* mcd210-host.c */
McdTiming mcd_timing(const Mcd *mcd);
bool mcd_in_picture(const McdTiming *timing, const McdCounters *at);
bool mcd_interrupts(const Mcd *mcd);
uint8_t mcd_read(Mcd *mcd, unsigned channel, unsigned offset);
void mcd_write(Mcd *mcd, unsigned channel, unsigned offset, uint8_t value);
/*
 * Reads or writes DRAM, and returns whether @address is in a bank that is
 * fitted. A missing bank reads as zeros.
 */
bool mcd_access_dram(const Mcd *mcd, BoardHost *host, uint32_t address,
                     uint8_t *data, size_t bytes, bool write);
/* Reads DRAM for a channel, and reports a rule if the bank is missing. */
void mcd_fetch(const Mcd *mcd, BoardHost *host, uint32_t address,
               uint8_t *data, size_t bytes);

/* mcd210-programs.c */
void mcd_run_ica(Mcd *mcd, BoardHost *host, unsigned channel, bool odd_field);
/* Runs one line's commands of the DCA. */
void mcd_run_dca(Mcd *mcd, BoardHost *host, unsigned channel);
/* Returns whether the DCA's next @lines lines hold an interrupt command. */
bool mcd_dca_will_interrupt(const Mcd *mcd, BoardHost *host, unsigned channel,
                            unsigned lines);

/*
 * This is in mcd210-planes.c. It reads a line of @width dots from each channel,
 * and decodes the lines into @planes. If @planes is NULL, it only advances the
 * channels' addresses.
 */
void mcd_decode_line(Mcd *mcd, BoardHost *host, uint32_t width,
                     McdPlanes *planes);
void mcd_check_codings(const Mcd *mcd, BoardHost *host);

/* A pixel of the output is 0xRRGGBB, or else this if the pin VSA_n is low. */
#define MCD_SELECTS_VIDEO   BIT(24)

/*
 * This is in mcd210-overlay.c. It combines @planes, which hold line @y of the
 * field, into @count pixels at @row. @step is the number of dots to a pixel.
 */
void mcd_overlay_line(const Mcd *mcd, const McdPlanes *planes, uint32_t y,
                      uint32_t *row, uint32_t count, unsigned step);
void mcd_check_overlay(const Mcd *mcd, BoardHost *host);

#endif
