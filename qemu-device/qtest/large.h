/*
 * A c80 card with pictures and layers as large as the guest can make them
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_QTEST_LARGE_H
#define TFBVC_QTEST_LARGE_H

#include "card.h"

#define VRAM        TFBVC_VRAM_ADDRESS

enum {
    FTCTL0 = 0x200, SETHCT0 = 0x204, HEBLNK0 = 0x210, HSBLNK0 = 0x21c,
    HTOTAL0 = 0x220, HBLINE0 = 0x228, HCOUNT0 = 0x23c,
    FMEMCTL0 = 0x300, F1STADR0 = 0x304, F0STADR0 = 0x308, LINEINC0 = 0x30c,
    SAMMASK0 = 0x310,
};

void chip_write(Card *card, uint32_t offset, uint32_t value);
/* Starts a card with six overlays in the report's mode. It may break rules. */
Card *start_running(const char *qemu_args);
/* Starts a machine whose CPU only halts, with 4096x4096 and no dot clock. */
Card *start_under_tcg(const char *qemu_args);
void set_size(Card *card, uint32_t width, uint32_t height);
/* The source is 4096x4096 with a pitch of 0, at 16 MiB in video memory. */
void show_layer(Card *card, int layer, uint32_t control, uint32_t position,
                uint32_t size);

#endif
