/*
 * A c80 card with pictures and layers as large as the guest can make them
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/units.h"

#include "large.h"

void chip_write(Card *card, uint32_t offset, uint32_t value)
{
    qpci_io_writel(card->pci, card->chips, offset, value);
}

Card *start_running(const char *qemu_args)
{
    Card *card = card_start("tfbvc-c80,overlays=6", qemu_args);

    c80_load_report(card, 0, 0);
    /*
     * Turn on overflow events, so that a line can go on past its row of memory.
     */
    chip_write(card, FMEMCTL0, 0x4001);
    card->breaks_any_rule = true;
    return card;
}

/* Horizontal counts are of four dots. */
void set_size(Card *card, uint32_t width, uint32_t height)
{
    chip_write(card, HEBLNK0, 0x23 << 16 | 0x3d);
    chip_write(card, HSBLNK0, (0x23 + height) << 16 | (0x3d + width / 4));
    chip_write(card, HTOTAL0, (0x27 + height) << 16 | (0x49 + width / 4));
    qpci_io_writew(card->pci, card->chips, HBLINE0, 0x3d + width / 4);
}

Card *start_under_tcg(const char *qemu_args)
{
    g_autofree char *halts = g_strnfill(64 * KiB, '\xf4');
    g_autofree char *bios = NULL, *args = NULL;
    Card *card;

    close(g_file_open_tmp("tfbvc-bios-XXXXXX", &bios, NULL));
    g_assert_true(g_file_set_contents(bios, halts, -1, NULL));
    args = g_strdup_printf("-accel tcg -bios '%s' %s", bios, qemu_args);
    card = start_running(args);
    unlink(bios);

    head_write(card, TFBVC_CLOCK_HZ, 0);
    set_size(card, 4096, 4096);
    chip_write(card, LINEINC0, 0);
    chip_write(card, HCOUNT0, 0);
    return card;
}

void show_layer(Card *card, int layer, uint32_t control,
                uint32_t position, uint32_t size)
{
    const uint32_t regs[] = {
        control, position, size, 0, 0, 4096 << 16, 4096 << 16, VRAM + 16 * MiB,
        0, VRAM, 0,
    };

    for (int reg = 0; reg < ARRAY_SIZE(regs); reg++) {
        head_write(card, TFBVC_LAYER(layer) + 4 * reg, regs[reg]);
    }
}
