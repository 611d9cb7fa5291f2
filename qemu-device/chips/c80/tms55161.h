/*
 * The serial side of a bank of TMS55161 VRAMs (SPRA156 4.1)
 *
 * The SAM is half a row long, and has two halves of its own. A split transfer
 * serves the one that is not being shifted.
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
    /* The memory that each half stands for */
    uint32_t address[2];
    /* The next byte to shift, and where the other half is to start */
    uint16_t tap;
    uint16_t next_tap;
    /* Kept only for capture. A display reads memory as it shifts. */
    uint8_t data[C80_SAM_BYTES];
} Sam;

/* How a bank is wired. With no @host, transfers move no data. */
typedef struct SamPort {
    BoardHost *host;
    unsigned word_bytes;
    /* Words can start at any byte, as no real bank's can. */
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

/* Whether it is about to shift out @address, and the memory that follows. */
bool sam_runs_on_from(const Sam *sam, uint32_t address);

static inline uint32_t sam_port_address(const SamPort *port, uint32_t address)
{
    return port->unaligned ? address : address & -port->word_bytes;
}

#endif
