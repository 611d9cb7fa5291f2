/*
 * The MCD210 as its processor sees it
 *
 * This file has each channel's five registers, the video timing that they
 * select, and the map of the DRAM. cdi-bus.c calls it for the guest's accesses,
 * and the chip's other files read memory through it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "mcd210.h"
#include "../../regs/tfbvc_carrier_regs.h"

/* The data sheet gives horizontal times in memory cycles, of this many dots. */
#define CYCLE_DOTS  8
#define DCR_BITS    (MCD_DCR_CM | MCD_DCR_IC | MCD_DCR_DC)
#define DCR1_BITS   (MCD_DCR1_DE | MCD_DCR1_CF | MCD_DCR1_FD | MCD_DCR1_SM)

static const BoardRule rule_no_memory = {
    "cdi-no-memory", "cdi.rst", "a channel reads a bank that is not fitted",
};

McdTiming mcd_timing(const Mcd *mcd)
{
    uint16_t dcr = mcd->channels[0].dcr;
    bool small = mcd->channels[0].csr & MCD_CSR1_ST;
    bool fast = dcr & MCD_DCR1_CF, ntsc = dcr & MCD_DCR1_FD;

    return (McdTiming) {
        .line_dots = CYCLE_DOTS * (fast ? 120 : 112),
        .sync_dots = CYCLE_DOTS * (fast ? 9 : 8),
        .first_dot = CYCLE_DOTS * (!fast ? 19 : small ? 23 : 20),
        .width = CYCLE_DOTS * (fast && !small ? 96 : 90),
        .lines = ntsc ? 262 : 312,
        .first_line = ntsc ? 18 : small ? 46 : 26,
        .height = ntsc || small ? 240 : 280,
        .interlaced = dcr & MCD_DCR1_SM,
    };
}

bool mcd_in_picture(const McdTiming *timing, const McdCounters *at)
{
    return at->line - timing->first_line < timing->height;
}

bool mcd_interrupts(const Mcd *mcd)
{
    for (int i = 0; i < MCD_CHANNELS; i++) {
        if (mcd->channels[i].interrupt &&
            !(mcd->channels[i].csr & MCD_CSR_DI)) {
            return true;
        }
    }
    return false;
}

/* Reading channel 2's status clears both interrupts and the bus error. */
static uint8_t read_status(Mcd *mcd, unsigned channel)
{
    McdTiming timing = mcd_timing(mcd);
    uint8_t status;

    if (channel == 0) {
        return FIELD_PREP(MCD_STATUS1_DA, mcd_in_picture(&timing, &mcd->at)) |
               FIELD_PREP(MCD_STATUS1_PA, mcd->at.odd_field);
    }
    status = FIELD_PREP(MCD_STATUS2_IT1, mcd->channels[0].interrupt) |
             FIELD_PREP(MCD_STATUS2_IT2, mcd->channels[1].interrupt) |
             FIELD_PREP(MCD_STATUS2_BE, mcd->bus_error);
    mcd->channels[0].interrupt = false;
    mcd->channels[1].interrupt = false;
    mcd->bus_error = false;
    return status;
}

static uint16_t word_of(const McdChannel *channel, unsigned reg)
{
    switch (reg) {
    case MCD_CSR_WRITE:
        return channel->csr;
    case MCD_DCR:
        return channel->dcr | (channel->video_address >> 16 & MCD_ADDRESS_TOP);
    case MCD_VSR:
        return channel->video_address;
    case MCD_DDR:
        return channel->ddr | (channel->dca_address >> 16 & MCD_ADDRESS_TOP);
    case MCD_DCP:
        return channel->dca_address;
    default:
        return 0;
    }
}

uint8_t mcd_read(Mcd *mcd, unsigned channel, unsigned offset)
{
    if (offset < MCD_DCR) {
        return offset == MCD_CSR_READ ? read_status(mcd, channel) : 0;
    }
    return word_of(&mcd->channels[channel], offset & ~1) >> (~offset & 1) * 8;
}

static uint32_t address_of(uint16_t top, uint16_t rest)
{
    return (top & MCD_ADDRESS_TOP) << 16 | rest;
}

void mcd_write(Mcd *mcd, unsigned index, unsigned offset, uint8_t value)
{
    McdChannel *channel = &mcd->channels[index];
    uint16_t word = word_of(channel, offset & ~1);

    word = offset & 1 ? (word & 0xff00) | value : value << 8 | (word & 0xff);
    switch (offset & ~1) {
    case MCD_CSR_WRITE:
        channel->csr = word;
        break;
    case MCD_DCR:
        channel->dcr = word & (DCR_BITS | (index ? 0 : DCR1_BITS));
        channel->video_address = address_of(word, channel->video_address);
        break;
    case MCD_VSR:
        channel->video_address = address_of(channel->video_address >> 16, word);
        break;
    case MCD_DDR:
        channel->ddr = word & (MCD_DDR_MF | MCD_DDR_FT);
        channel->dca_address = address_of(word, channel->dca_address);
        break;
    case MCD_DCP:
        channel->dca_address = address_of(channel->dca_address >> 16,
                                          word & -MCD_COMMAND_BYTES);
        break;
    }
}

static unsigned bank_of(uint32_t address)
{
    return (address & MCD_ADDRESS) / MCD_BANK(1);
}

bool mcd_access_dram(const Mcd *mcd, BoardHost *host, uint32_t address,
                     uint8_t *data, size_t bytes, bool write)
{
    /*
     * Unless the DRAM chips are the large type and TD says so, two address bits
     * are unused, and the first 512 KiB repeat through the bank.
     */
    uint32_t reach = mcd->channels[0].csr & MCD_CSR1_TD ? mcd->dram.bank_bytes
                                                        : MCD_SMALL_BANK_BYTES;

    for (size_t done = 0, part; done < bytes; done += part) {
        uint32_t at = address + done;

        part = board_min(bytes - done, reach - at % reach);
        if (bank_of(at) < mcd->dram.banks) {
            (write ? host->write : host->read)(host, TFBVC_VRAM_ADDRESS +
                bank_of(at) * mcd->dram.bank_bytes + at % reach,
                data + done, part);
        } else if (!write) {
            memset(data + done, 0, part);
        }
    }
    return bank_of(address) < mcd->dram.banks;
}

void mcd_fetch(const Mcd *mcd, BoardHost *host, uint32_t address,
               uint8_t *data, size_t bytes)
{
    if (!mcd_access_dram(mcd, host, address, data, bytes, false)) {
        host->rule_broken(host, &rule_no_memory, "address 0x%x", address);
    }
}
