/*
 * The MCD210 video decoder, as far as the MCD212's registers describe it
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
/* Six bits of each component count. */
#define MCD_CLUT_BITS       0xfcfcfc

typedef struct McdDram {
    uint32_t bank_bytes;
    uint8_t banks;
} McdDram;

/* Channel 1 is index 0, and feeds plane A. */
typedef struct McdChannel {
    uint16_t csr;
    /* These two without their address bits */
    uint16_t dcr;
    uint16_t ddr;
    uint32_t video_address;
    uint32_t dca_address;
    uint8_t clut_bank;
    bool interrupt;
} McdChannel;

/* Line 0 is the first whole one of vsync, and dot 0 begins hsync. */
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
    uint32_t fields;

    uint32_t clut[MCD_CLUT_ENTRIES];
    /* The command registers from MCD_CODING on */
    uint32_t controls[MCD_CONTROLS];
    uint16_t cursor[MCD_CURSOR_SIZE];
} Mcd;

#define MCD_CONTROL(mcd, number) ((mcd)->controls[(number) - MCD_CODING])

/* In dots and lines. With interlace, an odd field has one more of @lines. */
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

/* One line of a plane: 0xRRGGBB for each dot, with these bits on top. */
enum {
    MCD_HAS_KEY     = 1 << 24,
    MCD_IS_KEY      = 1 << 25,
    MCD_HAS_BIT     = 1 << 26,
    MCD_BIT_IS_SET  = 1 << 27,
};

typedef struct McdPlanes {
    uint32_t dots[MCD_CHANNELS][MCD_MAX_WIDTH];
} McdPlanes;

/* A plane's field of MCD_CODING or MCD_TRANSPARENCY */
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
/* Returns whether @address is in a fitted bank. Any other reads as zeros. */
bool mcd_access_dram(const Mcd *mcd, BoardHost *host, uint32_t address,
                     uint8_t *data, size_t bytes, bool write);
/* A channel's own read */
void mcd_fetch(const Mcd *mcd, BoardHost *host, uint32_t address,
               uint8_t *data, size_t bytes);

/* mcd210-programs.c */
void mcd_run_ica(Mcd *mcd, BoardHost *host, unsigned channel, bool odd_field);
void mcd_run_dca(Mcd *mcd, BoardHost *host, unsigned channel);
bool mcd_dca_will_interrupt(const Mcd *mcd, BoardHost *host, unsigned channel,
                            unsigned lines);

/* mcd210-planes.c: takes a line from each channel. @planes may be NULL. */
void mcd_decode_line(Mcd *mcd, BoardHost *host, uint32_t width,
                     McdPlanes *planes);
void mcd_check_codings(const Mcd *mcd, BoardHost *host);

/* mcd210-overlay.c: @row gets every @step-th dot of the field's line @y. */
void mcd_overlay_line(const Mcd *mcd, const McdPlanes *planes, uint32_t y,
                      uint32_t *row, uint32_t count, unsigned step);
void mcd_check_overlay(const Mcd *mcd, BoardHost *host);

#endif
