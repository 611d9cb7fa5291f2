/*
 * The TMS34061 board's memory cycles
 *
 * The first part of this file serves the display: vsc-board.c calls it to load
 * the VRAMs' shift registers, and to shift pixels out through the palette. The
 * second part serves the guest: it decodes an offset in BAR 2 into a cycle of
 * the chip (vsc-regs.c), of memory, or of the board's latch and palette.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <inttypes.h>

#include "vsc-board.h"
#include "../../regs/tfbvc_carrier_regs.h"

#define ALL_BANKS       ((1 << VSC_BANKS) - 1)
#define NIBBLES(bytes)  (2 * (bytes))

static const BoardRule rule_no_chip = {
    "vsc-no-chip", "vsc.rst", "nothing answers this access",
};
static const BoardRule rule_byte_access = {
    "vsc-byte-access", "TMS34061 4", "a register takes one byte at a time",
};
static const BoardRule rule_reset_wait = {
    "vsc-reset-wait", "TMS34061 2",
    "the chip and its memory should be left alone for 1 ms after a reset",
};

static uint32_t vram_address(unsigned bank, unsigned row)
{
    return TFBVC_VRAM_ADDRESS + (bank * VSC_ROWS + row) * VSC_ROW_BYTES;
}

/* Copies between @row and the shift register, in each bank of mask @banks. */
static void transfer(VscBoard *board, BoardHost *host, unsigned banks,
                     unsigned row, bool to_memory)
{
    for (int bank = 0; bank < VSC_BANKS; bank++) {
        if (banks & 1 << bank) {
            (to_memory ? host->write : host->read)(host,
                vram_address(bank, row), board->shift_registers[bank],
                VSC_ROW_BYTES);
        }
    }
}

/* Starts the shifting at @tap, in @bank, which is VSC_BANKS for all. */
static void shift_from(VscBoard *board, unsigned bank, unsigned tap)
{
    board->shifted_bank = bank;
    board->shift_position = tap * NIBBLES(VSC_TAP_BYTES) *
                            (bank < VSC_BANKS ? 1 : VSC_BANKS);
}

void vsc_board_update_display(VscBoard *board, BoardHost *host,
                              uint16_t address)
{
    uint8_t control = board->clocked.chip.update_control;
    unsigned bank = FIELD_GET(VSC_ADDRESS_BANK, address);
    bool one_bank = control & VSC_CR1_ONE_RAS;

    transfer(board, host, one_bank ? 1 << bank : ALL_BANKS,
             FIELD_GET(VSC_ADDRESS_ROW, address), control & VSC_CR1_TO_MEMORY);
    shift_from(board, one_bank ? bank : VSC_BANKS,
               FIELD_GET(VSC_ADDRESS_TAP, address));
}

/*
 * Returns byte number @byte of the data that is being shifted out. If the
 * display update loaded all banks, the board takes a word from each in turn.
 */
static uint8_t shifted_byte(const VscBoard *board, unsigned byte)
{
    unsigned word = byte / VSC_WORD_BYTES;

    if (board->shifted_bank < VSC_BANKS) {
        return board->shift_registers[board->shifted_bank]
                                     [byte % VSC_ROW_BYTES];
    }
    return board->shift_registers[word % VSC_BANKS]
        [(word / VSC_BANKS * VSC_WORD_BYTES + byte % VSC_WORD_BYTES) %
         VSC_ROW_BYTES];
}

void vsc_board_shift(VscBoard *board, uint32_t *row, uint32_t count,
                     bool keyed)
{
    bool nibbles = board->clocked.latch & VSC_LATCH_4_BITS;
    unsigned step = nibbles ? 1 : 2;

    for (uint32_t x = 0; row && x < count; x++) {
        unsigned at = board->shift_position + x * step;
        uint8_t byte = shifted_byte(board, at / 2);
        /* A pixel of 4 bits is the top half of its palette index. */
        uint8_t index = nibbles ? byte << at % 2 * 4 & 0xf0 : byte;

        if (index || !keyed) {
            row[x] = board->palette[index];
        }
    }
    board->shift_position += count * step;
}

/*
 * Returns the bank that an access to @offset selects. With extended RAS,
 * Control Register 2 gives the bank in place of the RS pins (4.2.2).
 */
static unsigned host_bank(const Vsc *vsc, uint32_t offset)
{
    return VSC_CONTROL(vsc, 2, EXTENDED_RAS) ? VSC_CONTROL(vsc, 2, RAS_SELECT)
                                             : FIELD_GET(VSC_PINS_RS, offset);
}

/* Returns a mask of @bank and of the banks that the RAS overrides add. */
static unsigned with_overrides(const Vsc *vsc, unsigned bank)
{
    return 1 << bank | VSC_CONTROL(vsc, 2, RAS_OVERRIDES);
}

/*
 * Makes a shift-register transfer for the host. The cycle puts out the column
 * address (Table 2-1), whose top two bits the VRAMs take as the tap point.
 */
static void host_transfer(VscBoard *board, BoardHost *host, uint32_t offset,
                          bool to_memory)
{
    const Vsc *vsc = &board->clocked.chip;
    unsigned bank = host_bank(vsc, offset), shown = board->shifted_bank;
    unsigned banks = with_overrides(vsc, bank);

    transfer(board, host, banks, FIELD_GET(VSC_PINS_RA, offset), to_memory);

    /* With no display updates, only the host can choose what is shown. */
    if (VSC_CONTROL(vsc, 1, INHIBIT)) {
        shown = VSC_CONTROL(vsc, 1, ONE_RAS) ? bank : VSC_BANKS;
    }
    if (shown >= VSC_BANKS || banks & 1 << shown) {
        shift_from(board, shown, offset % VSC_ROW_BYTES / VSC_TAP_BYTES);
    }
}

/*
 * Reads or writes up to one word of memory. The address comes from @offset in a
 * direct cycle, and from the X-Y pointer in an X-Y cycle.
 */
static void random_access(Vsc *vsc, BoardHost *host, uint32_t offset,
                          unsigned bytes, uint32_t *value, bool write)
{
    unsigned ca = FIELD_GET(VSC_PINS_CA, offset);
    VscAddress at = FIELD_GET(VSC_PINS_FS, offset) == VSC_FS_XY ?
        vsc_xy_cycle(vsc, host, ca) : (VscAddress) {
            host_bank(vsc, offset), FIELD_GET(VSC_PINS_RA, offset), ca,
        };
    uint32_t into_row = at.column * VSC_WORD_BYTES + offset % VSC_WORD_BYTES;
    uint8_t lanes[] = { *value, *value >> 8, *value >> 16, *value >> 24 };

    if (!write) {
        host->read(host, vram_address(at.bank, at.row) + into_row, lanes,
                   bytes);
        *value = lanes[0] | lanes[1] << 8 | lanes[2] << 16 |
                 (uint32_t)lanes[3] << 24;
        return;
    }
    for (int bank = 0; bank < VSC_BANKS; bank++) {
        if (with_overrides(vsc, at.bank) & 1 << bank) {
            host->write(host, vram_address(bank, at.row) + into_row, lanes,
                        bytes);
        }
    }
}

/* Accesses the palette or the latch. Returns false if @offset is neither. */
static bool access_board(VscBoard *board, uint32_t offset, uint32_t *value,
                         bool write)
{
    uint32_t entry = (offset - VSC_PALETTE) / sizeof(uint32_t);
    VscClocked *clocked = &board->clocked;

    if (entry < VSC_PALETTE_ENTRIES) {
        *value = write ? *value & 0xffffff : board->palette[entry];
        board->palette[entry] = *value;
    } else if (offset == VSC_LATCH) {
        *value = write ? *value & (2 * VSC_LATCH_RESET - 1) : clocked->latch;
        clocked->latch = *value;
    }
    return entry < VSC_PALETTE_ENTRIES || offset == VSC_LATCH;
}

/* Makes the cycle that the FS pins select. Returns false if nothing answers. */
static bool cycle(VscBoard *board, BoardHost *host, uint32_t offset,
                  unsigned bytes, uint32_t *value, bool write)
{
    unsigned function = FIELD_GET(VSC_PINS_FS, offset);
    unsigned ca = FIELD_GET(VSC_PINS_CA, offset);
    Vsc *vsc = &board->clocked.chip;

    switch (function) {
    case VSC_FS_REGISTER:
    case VSC_FS_REGISTER_TOO:
        if (bytes != 1) {
            host->rule_broken(host, &rule_byte_access, "%u bytes", bytes);
        } else if (write) {
            vsc_write(vsc, host, ca, *value);
        } else {
            *value = vsc_read(vsc, host, ca);
        }
        return true;
    case VSC_FS_XY:
    case VSC_FS_DIRECT:
        random_access(vsc, host, offset, bytes, value, write);
        return true;
    case VSC_FS_TO_MEMORY:
    case VSC_FS_TO_SHIFT_REGISTER:
        host_transfer(board, host, offset, function == VSC_FS_TO_MEMORY);
        return true;
    case VSC_FS_BOARD:
        return bytes == 4 && access_board(board, offset, value, write);
    default:
        return false;
    }
}

/* Reports a cycle of the chip that comes too soon after a reset. */
static void check_reset_wait(Vsc *vsc, BoardHost *host)
{
    uint64_t now_ns = host->now_ns(host);

    if (now_ns < vsc->ready_ns) {
        host->rule_broken(host, &rule_reset_wait, "%" PRIu64 " ns too soon",
                          vsc->ready_ns - now_ns);
    } else {
        vsc->ready_ns = 0;
    }
}

static uint32_t access_bus(VscBoard *board, BoardHost *host, uint32_t offset,
                           unsigned bytes, uint32_t value, bool write)
{
    VscClocked *clocked = &board->clocked;
    bool was_in_reset = clocked->latch & VSC_LATCH_RESET;

    if (FIELD_GET(VSC_PINS_FS, offset) != VSC_FS_BOARD) {
        check_reset_wait(&clocked->chip, host);
    }
    if (offset >= VSC_BAR_BYTES ||
        offset % VSC_WORD_BYTES + bytes > VSC_WORD_BYTES ||
        !cycle(board, host, offset, bytes, &value, write)) {
        host->rule_broken(host, &rule_no_chip, "%u bytes at 0x%x", bytes,
                          offset);
    }
    if (clocked->latch & VSC_LATCH_RESET) {
        vsc_reset(&clocked->chip);
        clocked->phase = 0;
    } else if (was_in_reset) {
        clocked->chip.ready_ns = host->now_ns(host) + VSC_RESET_WAIT_US * 1000;
    }
    clocked->interrupt_heard &= vsc_interrupts(&clocked->chip);
    return value;
}

uint32_t vsc_board_read(void *opaque, BoardHost *host, uint32_t offset,
                        unsigned bytes)
{
    return access_bus(opaque, host, offset, bytes, 0, false);
}

void vsc_board_write(void *opaque, BoardHost *host, uint32_t offset,
                     unsigned bytes, uint32_t value)
{
    access_bus(opaque, host, offset, bytes, value, true);
}
