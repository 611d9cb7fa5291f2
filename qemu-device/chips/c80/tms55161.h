/*
 * The serial side of a bank of TMS55161 VRAMs (SPRA156 4.1)
 *
 * A VRAM has a shift register, the serial access memory or SAM, which shifts a
 * word to or from the pixel bus on each SCLK. TI calls its current position the
 * "tap", which has nothing to do with the carrier's tap. The SAM is half as
 * long as a row of memory, and is itself made of two halves.
 *
 * The SRT controller (c80-srt.h) orders two kinds of transfer between memory
 * and the SAM. A full transfer copies both halves, and sets the tap. A split
 * transfer copies only the half that is not being shifted, so that the pixels
 * can flow without a gap.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_TMS55161_H
#define TFBVC_TMS55161_H

#include "../common/board.h"
#include "../../regs/tfbvc_c80_regs.h"

#define SAM_HALF_BYTES  (C80_SAM_BYTES / 2)
#define VRAM_ROW_BYTES  (2 * C80_SAM_BYTES)

typedef struct Sam {
    /* The address of the memory that each half was last transferred with. */
    uint32_t address[2];
    /*
     * The next byte to shift, and the byte at which the other half will start.
     */
    uint16_t tap;
    uint16_t next_tap;
    /*
     * Only a capture uses this data. For a display, the model saves a copy by
     * reading the memory at @address as it shifts.
     */
    uint8_t data[C80_SAM_BYTES];
} Sam;

/* This says how a bank is wired. With no @host, transfers move no data. */
typedef struct SamPort {
    BoardHost *host;
    unsigned word_bytes;
    /* A word can start at any byte address, unlike in a real bank. */
    bool unaligned;
} SamPort;

typedef enum SamTransfer {
    SAM_READ_FOR_DISPLAY,
    SAM_READ,
    SAM_WRITE,
} SamTransfer;

void sam_transfer_full(Sam *sam, const SamPort *port, SamTransfer transfer,
                       uint32_t address);
void sam_transfer_split(Sam *sam, const SamPort *port, SamTransfer transfer,
                        uint32_t address);
void sam_shift_out(Sam *sam, const SamPort *port, uint8_t *bus, size_t bytes);
void sam_shift_in(Sam *sam, const uint8_t *bus, size_t bytes);

/*
 * Returns whether the SAM will next shift out @address, and will go on through
 * consecutive memory when it changes halves.
 */
bool sam_runs_on_from(const Sam *sam, uint32_t address);

static inline uint32_t sam_port_address(const SamPort *port, uint32_t address)
{
    return port->unaligned ? address : address & -port->word_bytes;
}

#endif
