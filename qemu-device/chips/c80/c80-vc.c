/*
 * Reads and writes of the registers of the TMS320C80's video controller
 *
 * c80-board.c passes on the guest's accesses. This file checks each one, and
 * stores the value in a frame timer or an SRT controller. A write has no other
 * effect here: c80-timer.c and c80-srt.c read the registers as they run.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "c80-vc.h"

static const BoardRule rule_access_size = {
    "c80-access-size", "SPRU111A 1.2",
    "the video controller takes 16 or 32 bits, aligned",
};
static const BoardRule rule_reserved_address = {
    "c80-reserved-address", "SPRU111A 1.2", "this address is reserved",
};
static const BoardRule rule_pin_mode = {
    "c80-pin-mode", "SPRU111A 3.2",
    "pin mode 3 is reserved for HSYNC and VSYNC",
};
static const BoardRule rule_timer_switch = {
    "c80-timer-switch", "SPRU111A 5.2",
    "the frame timer must not change while the memory is enabled",
};
static const BoardRule rule_transfer_mode = {
    "c80-transfer-mode", "SPRU111A 5.2", "transfer mode 1 is reserved",
};

#define FTCTL_BITS (C80_FTCTL_HPM | C80_FTCTL_VPM | C80_FTCTL_CPM | \
                    C80_FTCTL_FLE | C80_FTCTL_SSE | C80_FTCTL_IIM | \
                    C80_FTCTL_IFD | C80_FTCTL_FTE)
#define FMEMCTL_BITS (C80_FMEMCTL_FTS_ENABLE | C80_FMEMCTL_FTS_TIMER | \
                      C80_FMEMCTL_UED | C80_FMEMCTL_EMS | C80_FMEMCTL_TMS | \
                      C80_FMEMCTL_PTS | C80_FMEMCTL_ILR | C80_FMEMCTL_HSS)

void c80_vc_reset(C80Vc *vc)
{
    memset(vc, 0, sizeof(*vc));
}

static bool is_srt(uint32_t offset)
{
    return offset >= C80_SRT(0);
}

static unsigned unit_at(uint32_t offset)
{
    return (offset - (is_srt(offset) ? C80_SRT(0) : C80_TIMER(0))) /
           C80_UNIT_BYTES;
}

static bool access_allowed(BoardHost *host, uint32_t offset, unsigned bytes)
{
    uint32_t word = offset % C80_UNIT_BYTES & ~3;
    uint32_t last = is_srt(offset) ? C80_NEXTADR : C80_HBLINE;

    if ((bytes != 2 && bytes != 4) || offset % bytes) {
        host->rule_broken(host, &rule_access_size, "%u bytes at 0x%x", bytes,
                          offset);
        return false;
    }
    /*
     * The words after @last are reserved, except for the unit's final word,
     * which is HCOUNT and VCOUNT in a timer, and CRNTADR in an SRT controller.
     */
    if (unit_at(offset) >= C80_UNITS || (word > last && word != C80_HCOUNT)) {
        host->rule_broken(host, &rule_reserved_address, "offset 0x%x", offset);
        return false;
    }
    return true;
}

static uint32_t read_word(const C80Vc *vc, uint32_t offset)
{
    unsigned index = offset % C80_UNIT_BYTES / 4;
    const uint16_t *pair;

    if (is_srt(offset)) {
        return vc->srt[unit_at(offset)].regs[index];
    }
    pair = &vc->timer[unit_at(offset)].regs[2 * index];
    return pair[0] | (uint32_t)pair[1] << 16;
}

uint32_t c80_vc_read(const C80Vc *vc, BoardHost *host, uint32_t offset,
                     unsigned bytes)
{
    uint32_t word;

    if (!access_allowed(host, offset, bytes)) {
        return 0;
    }
    word = read_word(vc, offset);
    if (!is_srt(offset) && (offset % C80_UNIT_BYTES & ~3) == C80_HCOUNT) {
        word = (word & ~UINT16_MAX) |
               c80_timer_hcount(&vc->timer[unit_at(offset)]);
    }
    return word >> offset % 4 * 8 & GENMASK(bytes * 8 - 1, 0);
}

static void write_timer(C80Vc *vc, BoardHost *host, uint32_t offset,
                        uint32_t word)
{
    unsigned unit = unit_at(offset);
    unsigned reg = offset % C80_UNIT_BYTES & ~3;
    uint16_t *pair = &vc->timer[unit].regs[reg / 2];

    switch (reg) {
    case C80_FTCTL:
        /* Only timer 1 has the frame lock bit, FLE. */
        word &= unit ? FTCTL_BITS : FTCTL_BITS & ~C80_FTCTL_FLE;
        if (FIELD_GET(C80_FTCTL_HPM, word) == C80_PIN_RESERVED ||
            FIELD_GET(C80_FTCTL_VPM, word) == C80_PIN_RESERVED) {
            host->rule_broken(host, &rule_pin_mode, "FTCTL 0x%x", word);
        }
        break;
    case C80_HALINE:
    case C80_HBLINE:
        word &= UINT16_MAX;
        break;
    }
    pair[0] = word;
    pair[1] = word >> 16;
}

static void check_fmemctl(BoardHost *host, uint32_t old, uint32_t fmemctl)
{
    if (old & C80_FMEMCTL_FTS_ENABLE &&
        (old ^ fmemctl) & C80_FMEMCTL_FTS_TIMER) {
        host->rule_broken(host, &rule_timer_switch, "FMEMCTL 0x%x after 0x%x",
                          fmemctl, old);
    }
    if (FIELD_GET(C80_FMEMCTL_TMS, fmemctl) == C80_TMS_RESERVED) {
        host->rule_broken(host, &rule_transfer_mode, "FMEMCTL 0x%x", fmemctl);
    }
}

static void write_srt(C80Vc *vc, BoardHost *host, uint32_t offset,
                      uint32_t word)
{
    C80Srt *srt = &vc->srt[unit_at(offset)];
    unsigned reg = offset % C80_UNIT_BYTES & ~3;

    if (reg == C80_FMEMCTL) {
        word &= FMEMCTL_BITS;
        check_fmemctl(host, SRT_REG(srt, FMEMCTL), word);
    }
    srt->regs[reg / 4] = word;
}

void c80_vc_write(C80Vc *vc, BoardHost *host, uint32_t offset, unsigned bytes,
                  uint32_t value)
{
    unsigned shift = offset % 4 * 8;
    uint32_t lanes, word;

    if (!access_allowed(host, offset, bytes)) {
        return;
    }

    lanes = GENMASK(bytes * 8 - 1, 0) << shift;
    word = (read_word(vc, offset) & ~lanes) | (value << shift & lanes);
    if (is_srt(offset)) {
        write_srt(vc, host, offset, word);
    } else {
        write_timer(vc, host, offset, word);
    }
}
