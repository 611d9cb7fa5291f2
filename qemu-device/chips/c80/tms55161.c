/*
 * The transfers and the shifting of a bank of TMS55161 VRAMs
 *
 * tms55161.h explains the SAM, and c80-srt.c decides when to transfer it. The
 * memory itself is the carrier's, and is reached through BoardHost.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "tms55161.h"

static unsigned active_half(const Sam *sam)
{
    return sam->tap / SAM_HALF_BYTES % 2;
}

/*
 * Returns the address that @half of the SAM corresponds to, within the half row
 * of memory that contains @address.
 */
static uint32_t place_of(const SamPort *port, uint32_t address, unsigned half)
{
    return (address & -C80_SAM_BYTES) + half * SAM_HALF_BYTES +
           sam_port_address(port, address) % port->word_bytes;
}

/*
 * Transfers one half of the SAM. A write takes only its row from @address. The
 * half of that row which it goes to was chosen by the previous transfer, whose
 * address was @earlier (SPRU111A 5.7.2).
 */
static void transfer_half(Sam *sam, const SamPort *port, SamTransfer transfer,
                          uint32_t address, unsigned half, uint32_t earlier)
{
    uint8_t *data = sam->data + half * SAM_HALF_BYTES;
    uint32_t written = (address & -VRAM_ROW_BYTES) | (earlier & C80_SAM_BYTES);

    sam->address[half] = place_of(port, address, half);
    if (port->host && transfer == SAM_READ) {
        port->host->read(port->host, sam->address[half], data, SAM_HALF_BYTES);
    } else if (port->host && transfer == SAM_WRITE) {
        port->host->write(port->host, written + half * SAM_HALF_BYTES, data,
                          SAM_HALF_BYTES);
    }
}

void sam_transfer_full(Sam *sam, const SamPort *port, SamTransfer transfer,
                       uint32_t address)
{
    uint32_t earlier = sam->address[active_half(sam)];

    transfer_half(sam, port, transfer, address, 0, earlier);
    transfer_half(sam, port, transfer, address, 1, earlier);
    sam->tap = address % C80_SAM_BYTES & -port->word_bytes;
    sam->next_tap = 0;
}

void sam_transfer_split(Sam *sam, const SamPort *port, SamTransfer transfer,
                        uint32_t address)
{
    unsigned half = !active_half(sam);

    transfer_half(sam, port, transfer, address, half, sam->address[half]);
    sam->next_tap = address % SAM_HALF_BYTES & -port->word_bytes;
}

/*
 * Moves the tap by @bytes, or to the end of its half if that is nearer, and
 * returns the distance. From the end of a half, the tap jumps to the other.
 */
static size_t advance(Sam *sam, size_t bytes)
{
    size_t left = SAM_HALF_BYTES - sam->tap % SAM_HALF_BYTES;

    if (bytes < left) {
        sam->tap += bytes;
        return bytes;
    }
    sam->tap = !active_half(sam) * SAM_HALF_BYTES +
               sam->next_tap % SAM_HALF_BYTES;
    sam->next_tap = 0;
    return left;
}

static uint32_t tap_address(const Sam *sam)
{
    return sam->address[active_half(sam)] + sam->tap % SAM_HALF_BYTES;
}

void sam_shift_out(Sam *sam, const SamPort *port, uint8_t *bus, size_t bytes)
{
    for (size_t part; bytes; bus += part, bytes -= part) {
        uint32_t address = tap_address(sam);

        part = advance(sam, bytes);
        port->host->read(port->host, address, bus, part);
    }
}

void sam_shift_in(Sam *sam, const uint8_t *bus, size_t bytes)
{
    for (size_t part; bytes; bus += part, bytes -= part) {
        uint8_t *data = sam->data + sam->tap % C80_SAM_BYTES;

        part = advance(sam, bytes);
        memcpy(data, bus, part);
    }
}

bool sam_runs_on_from(const Sam *sam, uint32_t address)
{
    unsigned half = active_half(sam);

    return tap_address(sam) == address && !sam->next_tap &&
           sam->address[!half] == sam->address[half] + SAM_HALF_BYTES;
}
