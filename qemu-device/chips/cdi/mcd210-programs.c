/*
 * The MCD210's control programs
 *
 * A program is a list of 32-bit commands in DRAM, most of which load a
 * register. Each channel has two programs. cdi-board.c runs the ICA (image
 * control area) once before each field, and 64 bytes of the DCA (dynamic
 * control area) after each visible line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "mcd210.h"

/*
 * The data sheet allows an ICA this many commands. It is what the shortest
 * blanking has time for: 22 lines of 120 memory cycles.
 */
#define ICA_MAX_COMMANDS    2640
#define DCA_COMMANDS        (MCD_DCA_LINE_BYTES / MCD_COMMAND_BYTES)
#define WORD_ADDRESS        (MCD_ADDRESS & -MCD_COMMAND_BYTES)

static const BoardRule rule_overrun = {
    "cdi-ica-overrun", "MCD212", "an ICA must stop within 2640 commands",
};
static const BoardRule rule_register = {
    "cdi-command-register", "MCD212",
    "this channel has no such command register",
};

static bool can_write(unsigned channel, unsigned number)
{
    switch (number) {
    case MCD_CLUT ... MCD_CODING - 1:
    case MCD_CLUT_BANK:
    case MCD_REGION(0) ... MCD_REGION(MCD_REGIONS - 1):
        return true;
    case MCD_CODING ... MCD_ORDER:
    case MCD_CURSOR_POSITION ... MCD_CURSOR_PATTERN:
    case MCD_BACKDROP:
        return channel == 0;
    default:
        return number == MCD_KEY(channel) || number == MCD_KEY_MASK(channel) ||
               number == MCD_DYUV_START(channel) ||
               number == MCD_HOLD(channel) || number == MCD_WEIGHT(channel);
    }
}

static void write_register(Mcd *mcd, BoardHost *host, unsigned channel,
                           unsigned number, uint32_t value)
{
    /* Channel 2 can load only the upper half of the CLUT: banks 2 and 3. */
    unsigned bank = (mcd->channels[channel].clut_bank | channel << 1) % 4;

    if (!can_write(channel, number)) {
        host->rule_broken(host, &rule_register, "channel %u, register 0x%x",
                          channel + 1, number);
    } else if (number < MCD_CODING) {
        mcd->clut[bank * MCD_CLUT_BANK_ENTRIES + number - MCD_CLUT] =
            value & MCD_CLUT_BITS;
    } else if (number == MCD_CLUT_BANK) {
        mcd->channels[channel].clut_bank = value;
    } else if (number == MCD_CURSOR_PATTERN) {
        mcd->cursor[FIELD_GET(MCD_CURSOR_ROW, value)] = value;
    } else {
        MCD_CONTROL(mcd, number) = value;
    }
}

static uint32_t command_at(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

/* Below MCD_PARAMETERS, only the top four bits tell commands apart. */
static unsigned kind_of(uint32_t command)
{
    return FIELD_GET(MCD_OPCODE, command) & 0xf0;
}

static bool stops(uint32_t command)
{
    return kind_of(command) == MCD_STOP ||
           kind_of(command) == MCD_LOAD_DCP_STOP ||
           kind_of(command) == MCD_LOAD_VSR_STOP;
}

/* Executes the commands that mean the same in an ICA and in a DCA. */
static void execute(Mcd *mcd, BoardHost *host, unsigned index, uint32_t command)
{
    McdChannel *channel = &mcd->channels[index];
    unsigned opcode = FIELD_GET(MCD_OPCODE, command);

    if (opcode >= MCD_CLUT) {
        write_register(mcd, host, index, opcode, command & MCD_OPERAND);
    } else if (opcode >= MCD_PARAMETERS) {
        channel->dcr = (channel->dcr & ~MCD_DCR_CM) |
                       (command & MCD_PARAMETER_CM ? MCD_DCR_CM : 0);
        channel->ddr = FIELD_PREP(MCD_DDR_MF | MCD_DDR_FT,
                                  command & MCD_PARAMETER_MF_FT);
    } else if (kind_of(command) == MCD_INTERRUPT) {
        channel->interrupt = true;
    } else if (kind_of(command) == MCD_LOAD_VSR_STOP) {
        channel->video_address = command & MCD_ADDRESS;
    } else if (kind_of(command) == MCD_LOAD_DCP_STOP) {
        channel->dca_address = command & WORD_ADDRESS;
    }
}

void mcd_run_ica(Mcd *mcd, BoardHost *host, unsigned channel, bool odd_field)
{
    uint32_t address = MCD_BANK(channel) + MCD_ICA +
                       odd_field * MCD_COMMAND_BYTES;

    if (!(mcd->channels[channel].dcr & MCD_DCR_IC)) {
        return;
    }
    for (int i = 0; i < ICA_MAX_COMMANDS; i++) {
        uint8_t bytes[MCD_COMMAND_BYTES];
        uint32_t command;

        mcd_fetch(mcd, host, address, bytes, sizeof(bytes));
        command = command_at(bytes);
        address += sizeof(bytes);

        if (kind_of(command) == MCD_JUMP) {
            address = command & WORD_ADDRESS;
        } else if (kind_of(command) == MCD_LOAD_DCP) {
            mcd->channels[channel].dca_address = command & WORD_ADDRESS;
        }
        execute(mcd, host, channel, command);
        if (stops(command)) {
            return;
        }
    }
    host->rule_broken(host, &rule_overrun, "channel %u, at 0x%x", channel + 1,
                      address);
}

/*
 * Reads one line of the DCA at @address into @commands, and returns how many of
 * the commands are to run. Moves @address on to the next line.
 */
static unsigned fetch_dca(const Mcd *mcd, BoardHost *host, unsigned channel,
                          uint32_t *address, uint32_t commands[DCA_COMMANDS])
{
    unsigned room = DCA_COMMANDS / (mcd->channels[0].dcr & MCD_DCR1_CF ? 1 : 2);
    uint8_t bytes[MCD_DCA_LINE_BYTES];
    unsigned count = 0;

    if (~mcd->channels[channel].dcr & (MCD_DCR_IC | MCD_DCR_DC)) {
        return 0;
    }
    mcd_fetch(mcd, host, *address, bytes, sizeof(bytes));
    do {
        commands[count] = command_at(&bytes[count * MCD_COMMAND_BYTES]);
    } while (!stops(commands[count++]) && count < room);

    *address = WORD_ADDRESS &
               (kind_of(commands[count - 1]) == MCD_LOAD_DCP_STOP ?
                commands[count - 1] : *address + sizeof(bytes));
    return count;
}

void mcd_run_dca(Mcd *mcd, BoardHost *host, unsigned channel)
{
    uint32_t commands[DCA_COMMANDS];
    unsigned count = fetch_dca(mcd, host, channel,
                               &mcd->channels[channel].dca_address, commands);

    for (unsigned i = 0; i < count; i++) {
        /* In a DCA, the jump's opcode loads the video address instead. */
        if (kind_of(commands[i]) == MCD_JUMP) {
            mcd->channels[channel].video_address = commands[i] & MCD_ADDRESS;
        }
        execute(mcd, host, channel, commands[i]);
    }
}

bool mcd_dca_will_interrupt(const Mcd *mcd, BoardHost *host, unsigned channel,
                            unsigned lines)
{
    uint32_t address = mcd->channels[channel].dca_address;
    uint32_t commands[DCA_COMMANDS];

    while (lines--) {
        unsigned count = fetch_dca(mcd, host, channel, &address, commands);

        while (count--) {
            if (kind_of(commands[count]) == MCD_INTERRUPT) {
                return true;
            }
        }
    }
    return false;
}
