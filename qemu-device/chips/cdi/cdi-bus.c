/*
 * The CD-i board's memory map
 *
 * This file splits each access to BAR 2 into bytes, and sends each byte to the
 * MCD210's registers or DRAM (mcd210-host.c), to the interrupt module
 * (cdi-irq.c), or to our stand-in for the backplane.
 *
 * Each byte keeps its address on the way from PCI to the 68000's bus, so the
 * guest sees the board's words as big-endian.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "cdi-board.h"

static const BoardRule rule_no_chip = {
    "cdi-no-chip", "AN492 A.4", "nothing answers this access",
};

McdDram cdi_dram(uint32_t kib)
{
    uint32_t bank_bytes = kib < MCD_LARGE_BANK_BYTES / 1024 ?
                          MCD_SMALL_BANK_BYTES : MCD_LARGE_BANK_BYTES;
    uint32_t bank_kib = bank_bytes / 1024;

    return (McdDram) {
        bank_bytes, kib == bank_kib ? 1 : kib == 2 * bank_kib ? 2 : 0,
    };
}

/*
 * Returns the active sources of interrupts. SYS_IRQF_N is wired to MUX1 as the
 * example in AN492's Appendix E requires, though the note's text says MUX2.
 */
static unsigned sources(const CdiBoard *board)
{
    return (mcd_interrupts(&board->mcd) ? CDI_VDSC : 0) |
           (board->backplane & CDI_BACKPLANE_IRQF ? CDI_MUX1 : 0) |
           (board->backplane & CDI_BACKPLANE_IRQE ? CDI_MUX2 : 0);
}

bool cdi_board_interrupts(const CdiBoard *board)
{
    if (board->mcds) {
        return mcd_interrupts(&board->mcd);
    }
    return cdi_irq_status(&board->irq, sources(board)) & CDI_STATUS_ANY;
}

static void register_cycle(CdiBoard *board, uint32_t offset, uint8_t *data,
                           bool write)
{
    unsigned channel = offset < MCD_CHANNEL(0);
    uint16_t dcr = board->mcd.channels[channel].dcr;

    offset -= MCD_CHANNEL(channel);
    if (!write) {
        *data = mcd_read(&board->mcd, channel, offset);
        return;
    }
    mcd_write(&board->mcd, channel, offset, *data);
    if (board->mcd.channels[channel].dcr != dcr) {
        board->wide = cdi_needs_wide(&board->mcd);
        board->was_needed_wide = false;
    }
}

/* This function and the next two return whether anything answers the access. */
static bool backplane_cycle(CdiBoard *board, uint32_t offset, uint8_t *data,
                            bool write)
{
    /* The chip has no vector of its own, so only the module can answer. */
    if (offset == CDI_IACK && !write && !board->mcds) {
        /*
         * BCV_IRQ_N is inactive during an interrupt acknowledge cycle. If the
         * source is still active afterwards, that counts as a new interrupt.
         */
        *data = cdi_irq_vector(&board->irq, sources(board));
        board->interrupt_heard = false;
        return true;
    }
    if (offset == CDI_BACKPLANE) {
        *data = write ? *data & (CDI_BACKPLANE_IRQE | CDI_BACKPLANE_IRQF)
                      : board->backplane;
        board->backplane = *data;
    }
    return offset == CDI_BACKPLANE;
}

static bool module_cycle(CdiBoard *board, BoardHost *host, uint32_t offset,
                         uint8_t *data, bool write)
{
    /* AN492 lets software try the module's registers on a board without it. */
    if (board->mcds) {
        return offset >= CDI_DUPLICATE_STATUS;
    }
    if (write) {
        return cdi_irq_write(&board->irq, host, offset, *data);
    }
    if (offset >= CDI_IRQ_STATUS && offset % 2 == 0) {
        *data = cdi_irq_status(&board->irq, sources(board));
    }
    return offset >= CDI_IRQ_STATUS;
}

static bool cycle(CdiBoard *board, BoardHost *host, uint32_t offset,
                  uint8_t *data, bool write)
{
    Mcd *mcd = &board->mcd;

    if (offset >= CDI_IACK) {
        return backplane_cycle(board, offset, data, write);
    }
    if (offset >= MCD_CHANNEL(1)) {
        register_cycle(board, offset, data, write);
        return true;
    }
    if (offset <= MCD_ADDRESS || (offset & ~1) > CDI_MODULE_LAST_WORD) {
        if (offset <= MCD_ADDRESS &&
            mcd_access_dram(mcd, host, offset, data, 1, write)) {
            return true;
        }
        mcd->bus_error |= mcd->channels[0].csr & MCD_CSR1_BE;
        return false;
    }

    /*
     * The interrupt module lies in the range that the chip decodes for a ROM.
     * The chip acknowledges every cycle there, so none is a bus error.
     */
    return module_cycle(board, host, offset, data, write);
}

static uint32_t access_bus(CdiBoard *board, BoardHost *host, uint32_t offset,
                           unsigned bytes, uint32_t value, bool write)
{
    bool answered = true;
    uint32_t read = 0;

    for (unsigned i = 0; i < bytes; i++) {
        uint8_t data = value >> 8 * i;

        answered &= cycle(board, host, offset + i, &data, write);
        read |= (uint32_t)data << 8 * i;
    }
    if (!answered) {
        host->rule_broken(host, &rule_no_chip, "%u bytes at 0x%x", bytes,
                          offset);
    }
    board->interrupt_heard &= cdi_board_interrupts(board);
    /* Any write may have added an interrupt command, or moved a DCA. */
    board->dca_may_interrupt |= write;
    return read;
}

uint32_t cdi_board_read(void *opaque, BoardHost *host, uint32_t offset,
                        unsigned bytes)
{
    return access_bus(opaque, host, offset, bytes, 0, false);
}

void cdi_board_write(void *opaque, BoardHost *host, uint32_t offset,
                     unsigned bytes, uint32_t value)
{
    access_bus(opaque, host, offset, bytes, value, true);
}
