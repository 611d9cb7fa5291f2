/*
 * The C80 board, programmed from its application report with no driver
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "card.h"

#define STOCK "tfbvc-c80,stock=on"

enum { VFTINT1 = 0x24a, HCOUNT0 = 0x23c, HCOUNT1 = 0x27c };
enum { F1STADR1 = 0x344, F0STADR1 = 0x348, CRNTADR1 = 0x37c };

void c80_load_report(Card *card, unsigned head, unsigned unit)
{
    static const uint8_t table_12[][2] = {
        { 0x18, 0x45 }, { 0x19, 0x04 }, { 0x1a, 0x00 }, { 0x1b, 0x52 },
        { 0x1d, 0x48 }, { 0x29, 0x08 },
    };
    /*
     * This is the report's table 15, plus HBLINE, VFTINT and FTCTL, which the
     * report leaves to its reader.
     */
    static const uint16_t table_15[][2] = {
        { 0x0c, 0x000f }, { 0x10, 0x003d }, { 0x1c, 0x013d }, { 0x20, 0x0149 },
        { 0x0e, 0x0007 }, { 0x12, 0x0023 }, { 0x1e, 0x0323 }, { 0x22, 0x0327 },
        { 0x28, 0x013d }, { 0x0a, 0x0323 }, { 0x00, 0xc00a },
    };
    const uint32_t table_16[][2] = {
        { 0x00, 0x4041 | unit << 1 }, { 0x10, 0x3f8 }, { 0x0c, 0x800 },
        { 0x3c, 0xa0000000 }, { 0x14, 0xa0000000 },
        { 0x08, 0xa0000000 }, { 0x04, 0xa0000000 },
    };
    uint32_t palette = 0x1000 + 8 * head;

    for (int i = 0; i < ARRAY_SIZE(table_12); i++) {
        qpci_io_writeb(card->pci, card->chips, palette + 6, table_12[i][0]);
        qpci_io_writeb(card->pci, card->chips, palette + 7, table_12[i][1]);
    }
    qpci_io_writeb(card->pci, card->chips, palette, 0);
    for (int i = 0; i < 3 * 256; i++) {
        qpci_io_writeb(card->pci, card->chips, palette + 1, i / 3);
    }
    for (int i = 0; i < ARRAY_SIZE(table_15); i++) {
        qpci_io_writew(card->pci, card->chips,
                       0x200 + 0x40 * unit + table_15[i][0], table_15[i][1]);
    }
    for (int i = 0; i < ARRAY_SIZE(table_16); i++) {
        qpci_io_writel(card->pci, card->chips,
                       0x300 + 0x40 * unit + table_16[i][0], table_16[i][1]);
    }
    card_write(card, TFBVC_HEAD(head) + TFBVC_CLOCK_HZ, 64000000);
}

static Card *start_report(void)
{
    Card *card = card_start(STOCK, "");

    c80_load_report(card, 0, 1);
    return card;
}

static uint32_t chip_read(Card *card, uint32_t offset)
{
    return qpci_io_readl(card->pci, card->chips, offset);
}

static void test_report_picture(void)
{
    g_autoptr(Card) card = start_report();
    g_autoptr(Picture) picture = NULL;
    g_autofree char *log = NULL;

    /* The report's pixels are big-endian. */
    qpci_memwrite(card->pci, card->vram, 0, "\xf8\x00\x07\xe0", 4);
    qpci_memwrite(card->pci, card->vram, 768 * 2048 - 2, "\x00\x1f", 2);
    qtest_clock_step(card->qts, NANOSECONDS_PER_SECOND);
    g_assert_cmpuint(head_read(card, TFBVC_FRAME), ==, 60);

    picture = card_screenshot(card);
    g_assert_cmpuint(picture->width, ==, 1024);
    g_assert_cmpuint(picture->height, ==, 768);
    g_assert_cmphex(picture_pixel(picture, 0, 0), ==, 0xf80000);
    g_assert_cmphex(picture_pixel(picture, 1, 0), ==, 0x00fc00);
    g_assert_cmphex(picture_pixel(picture, 2, 0), ==, 0);
    g_assert_cmphex(picture_pixel(picture, 1023, 767), ==, 0x0000f8);

    log = card_log(card);
    g_assert_cmpstr(log, ==, "");
}

/* The guide's 5.2: the first pixel shown is 292 pixels into its row. */
static void test_hsync_in_the_picture(void)
{
    enum { HEBLNK1 = 0x250, HSBLNK1 = 0x25c, HBLINE1 = 0x268 };
    g_autoptr(Card) card = start_report();
    g_autoptr(Picture) picture = NULL;
    g_autofree char *log = NULL;

    qpci_io_writew(card->pci, card->chips, HEBLNK1, 0x100);
    qpci_io_writew(card->pci, card->chips, HSBLNK1, 0xb6);
    qpci_io_writew(card->pci, card->chips, HBLINE1, 0xb6);
    qpci_io_writel(card->pci, card->chips, F0STADR1, 0xa0000000 + 2 * 292);
    for (int y = 0; y <= 768; y += 384) {
        qpci_memwrite(card->pci, card->vram, y * 2048 + 2 * 291,
                      "\xf8\x00\x07\xe0", 4);
    }

    picture = card_screenshot(card);
    g_assert_cmpuint(picture->width, ==, 1024);
    g_assert_cmpuint(picture->height, ==, 769);
    for (int y = 0; y <= 768; y += 384) {
        g_assert_cmphex(picture_pixel(picture, 291, y), ==, y ? 0xf80000 : 0);
        g_assert_cmphex(picture_pixel(picture, 292, y), ==,
                        y < 768 ? 0x00fc00 : 0);
    }

    log = card_log(card);
    g_assert_cmpstr(log, ==, "");
}

static void test_counters_are_live(void)
{
    g_autoptr(Card) card = start_report();

    /*
     * This is line 100, and 16 FCLKs of 62.5 ns. The picture began at line 36.
     */
    qtest_clock_step(card->qts, 100 * REPORT_LINE_NS + 1000);
    g_assert_cmphex(chip_read(card, HCOUNT1), ==, 100 << 16 | 16);
    g_assert_cmphex(head_read(card, TFBVC_BEAM), ==, 64 << 16 | 64);

    /* A day of frames is counted, not run. */
    qtest_clock_step(card->qts, INT64_C(5184000) * REPORT_FRAME_NS);
    g_assert_cmphex(chip_read(card, HCOUNT1), ==, 100 << 16 | 16);
    g_assert_cmpuint(head_read(card, TFBVC_FRAME), ==, 5184000);
    g_assert_cmphex(chip_read(card, CRNTADR1), ==, 0xa0000000 + 64 * 2048);
}

static void test_both_timers_run(void)
{
    g_autoptr(Card) card = card_start("tfbvc-c80", "");

    c80_load_report(card, 0, 0);
    c80_load_report(card, 1, 1);
    card_write(card, TFBVC_HEAD(1) + TFBVC_CLOCK_HZ, 32000000);
    qtest_clock_step(card->qts, 100 * REPORT_LINE_NS);
    g_assert_cmphex(chip_read(card, HCOUNT0), ==, 100 << 16);
    g_assert_cmphex(chip_read(card, HCOUNT1), ==, 50 << 16);

    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_cmphex(card_read(card, TFBVC_IRQ_STATUS), ==, TFBVC_IRQ_VIDEO(0));
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_cmphex(card_read(card, TFBVC_IRQ_STATUS), ==,
                    TFBVC_IRQ_VIDEO(0) | TFBVC_IRQ_VIDEO(1));
}

static void test_interrupt_line(void)
{
    g_autoptr(Card) card = start_report();

    qpci_io_writew(card->pci, card->chips, VFTINT1, 299);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));

    for (int frame = 0; frame < 3; frame++) {
        int64_t due = frame * REPORT_FRAME_NS + 300 * REPORT_LINE_NS;

        qtest_clock_set(card->qts, due - 1);
        g_assert_false(card_interrupts(card));
        qtest_clock_set(card->qts, due);
        g_assert_true(card_interrupts(card));
        g_assert_cmphex(chip_read(card, HCOUNT1), ==, 300 << 16);
        card_write(card, TFBVC_IRQ_STATUS, TFBVC_IRQ_VIDEO(0));
    }
}

static void flip_to_bank_1(Card *card, uint32_t go)
{
    LIST_ADD(card, COMMAND(WRITE32, F0STADR1), 0xa0200000,
                   COMMAND(WRITE32, F1STADR1), 0xa0200000);
    list_go(card, go);
}

/* Returns the bank that the beam reads in the middle of frame @frame. */
static unsigned bank_shown(Card *card, unsigned frame)
{
    qtest_clock_set(card->qts, frame * REPORT_FRAME_NS + 400 * REPORT_LINE_NS);
    return extract32(chip_read(card, CRNTADR1), 21, 1);
}

static void test_go_before_blanking(void)
{
    g_autoptr(Card) card = start_report();

    qtest_clock_set(card->qts, REPORT_BLANK_NS - 1);
    flip_to_bank_1(card, TFBVC_GO_AT_BLANK);
    g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==, TFBVC_LIST_PENDING);
    g_assert_cmphex(chip_read(card, F0STADR1), ==, 0xa0000000);

    qtest_clock_set(card->qts, REPORT_BLANK_NS);
    g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==, 0);
    g_assert_cmpuint(head_read(card, TFBVC_LIST_FRAME), ==, 1);
    g_assert_cmpuint(bank_shown(card, 1), ==, 1);
}

static void test_go_after_blanking(void)
{
    g_autoptr(Card) card = start_report();

    qtest_clock_set(card->qts, REPORT_BLANK_NS);
    flip_to_bank_1(card, TFBVC_GO_AT_BLANK);
    g_assert_cmpuint(bank_shown(card, 1), ==, 0);
    g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==, TFBVC_LIST_PENDING);
    g_assert_cmpuint(bank_shown(card, 2), ==, 1);
    g_assert_cmpuint(head_read(card, TFBVC_LIST_FRAME), ==, 2);
}

/* A list that runs at once, late in blanking, is in time for this field. */
static void test_go_now_in_blanking(void)
{
    g_autoptr(Card) card = start_report();

    qtest_clock_set(card->qts, REPORT_FRAME_NS + 35 * REPORT_LINE_NS);
    flip_to_bank_1(card, TFBVC_GO_NOW);
    g_assert_cmpuint(bank_shown(card, 1), ==, 1);
}

static void test_migration_in_mid_flip(void)
{
    g_autoptr(Card) card = start_report();

    qpci_memwrite(card->pci, card->vram, 2 << 20, "\x07\xe0", 2);
    qtest_clock_set(card->qts, 2 * REPORT_FRAME_NS + 100 * REPORT_LINE_NS);
    card_write(card, TFBVC_IRQ_STATUS, ~0);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));
    flip_to_bank_1(card, TFBVC_GO_AT_BLANK);

    card = card_migrate(card, STOCK);
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0);
    qtest_clock_set(card->qts, 2 * REPORT_FRAME_NS + REPORT_BLANK_NS - 1);
    g_assert_false(card_interrupts(card));
    qtest_clock_step(card->qts, 1);
    g_assert_true(card_interrupts(card));
    g_assert_cmpuint(head_read(card, TFBVC_LIST_FRAME), ==, 3);
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0x00fc00);
}

Card *c80_start_flip(void)
{
    Card *card = start_report();

    qtest_memset(card->qts, card->vram.addr, 0x35, 100000);
    qtest_memset(card->qts, card->vram.addr + (2 << 20), 0xc2, 200000);
    qtest_clock_step(card->qts, 5 * REPORT_FRAME_NS / 2);
    LIST_ADD(card, COMMAND(WRITE32, F0STADR1), 0xa0200000,
                   COMMAND(WRITE32, F1STADR1), 0xa0200000);
    return card;
}

void add_c80_tests(void)
{
    qtest_add_func("tfbvc/c80/report-gives-1024x768-at-60-hz",
                   test_report_picture);
    qtest_add_func("tfbvc/c80/hsync-may-be-in-the-picture",
                   test_hsync_in_the_picture);
    qtest_add_func("tfbvc/c80/counters-are-live", test_counters_are_live);
    qtest_add_func("tfbvc/c80/both-timers-run", test_both_timers_run);
    qtest_add_func("tfbvc/c80/interrupt-comes-on-its-line",
                   test_interrupt_line);
    qtest_add_func("tfbvc/c80/go-before-blanking-makes-the-next-frame",
                   test_go_before_blanking);
    qtest_add_func("tfbvc/c80/go-after-blanking-waits-a-frame",
                   test_go_after_blanking);
    qtest_add_func("tfbvc/c80/go-now-in-blanking-makes-the-next-frame",
                   test_go_now_in_blanking);
    qtest_add_func("tfbvc/c80/migration-keeps-a-pending-flip",
                   test_migration_in_mid_flip);
}
