/*
 * The TMS34061 board, programmed from its guide with no driver
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "card.h"
#include "superimposed.h"

/* These are the lines of the guide's section 8.1, at a round 27 MHz. */
#define LINE_NS     32000
#define FRAME_NS    (512 * LINE_NS)

enum { HSB = 2, VSB = 6 };
enum { START = 9, CR1 = 11, CR2, STATUS, XY_OFFSET, XY_ADDRESS };
enum { XY = 0x100000, TO_MEMORY = 0x400000, TO_SHIFT_REGISTER = 0x500000 };

static void reg_set(Card *card, unsigned reg, uint16_t value)
{
    qpci_io_writeb(card->pci, card->chips, 16 * reg, value);
    qpci_io_writeb(card->pci, card->chips, 16 * reg + 8, value >> 8);
}

static Card *start_example(uint32_t clock_hz)
{
    static const uint16_t values[] = {
        0x08, 0x14, 0x64, 0x6b, 0x06, 0x1d, 0x1fd, 0x1ff,
        /*
         * These step one row a line, interrupt at blanking, and turn video on.
         */
        4, 0, 0x1fd, 0x2480, 0x2080,
    };
    Card *card = card_start("tfbvc-vsc", "");

    qpci_io_writel(card->pci, card->chips, 0x700000, 3);
    for (int i = 0; i < ARRAY_SIZE(values); i++) {
        reg_set(card, i, values[i]);
    }
    for (int i = 0; i < 256; i++) {
        qpci_io_writel(card->pci, card->chips, 0x701000 + 4 * i, i << 8);
    }
    head_write(card, TFBVC_CLOCK_HZ, clock_hz);
    return card;
}

/* Draws a diagonal from (100, 200), which crosses into the next bank. */
static void test_xy_line(void)
{
    g_autoptr(Card) card = start_example(26947368);
    g_autoptr(Picture) picture = NULL;

    reg_set(card, XY_OFFSET, 0x40);
    reg_set(card, XY_ADDRESS, 200 << 8 | 100 / 4);
    for (int i = 0; i < 200; i++) {
        /* Each step is down, and every fourth to the next word too. */
        qpci_io_writeb(card->pci, card->chips,
                       XY + 8 * (i % 4 == 3 ? 5 : 4) + i % 4, 0xff);
    }

    qtest_clock_step(card->qts, 100 * NANOSECONDS_PER_SECOND);
    g_assert_cmpuint(head_read(card, TFBVC_FRAME), ==, 6091);
    picture = card_screenshot(card);
    g_assert_cmpuint(picture->width, ==, 640);
    g_assert_cmpuint(picture->height, ==, 480);
    for (int y = 0; y < 480; y++) {
        for (int x = 0; x < 640; x++) {
            g_assert_cmphex(picture_pixel(picture, x, y), ==,
                            y >= 200 && y < 400 && x == y - 100 ? 0xff00 : 0);
        }
    }
}

static void test_clear(void)
{
    g_autoptr(Card) card = start_example(27000000);
    g_autoptr(Picture) picture = NULL;

    qtest_memset(card->qts, card->vram.addr, 0x99, 1 << 20);
    g_assert_cmphex(card_pixel(card, 639, 479), ==, 0x9900);

    /* With the overrides, each cycle serves all four banks. */
    reg_set(card, CR1, 0x24a0);
    reg_set(card, CR2, 0x20bc);
    for (int byte = 0; byte < 1024; byte += 4) {
        qpci_io_writel(card->pci, card->chips, 0x300000 + byte, 0x21212121);
    }
    qpci_io_readb(card->pci, card->chips, TO_SHIFT_REGISTER);

    /* The display is kept off the shift registers, also across a migration. */
    qtest_clock_step(card->qts, FRAME_NS / 2);
    card = card_migrate(card, "tfbvc-vsc");
    for (int row = 1; row < 256; row++) {
        qpci_io_writeb(card->pci, card->chips, TO_MEMORY + 1024 * row, 0);
    }
    reg_set(card, CR1, 0x2480);

    picture = card_screenshot(card);
    for (int i = 0; i < 640 * 480; i++) {
        g_assert_cmphex(picture_pixel(picture, i % 640, i / 640), ==, 0x2100);
    }
}

static void test_flip(void)
{
    g_autoptr(Card) card = start_example(27000000);

    qpci_io_writeb(card->pci, card->vram, 0x80000, 0x44);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));
    LIST_ADD(card, COMMAND(WRITE8, 16 * START + 8), 0x08);
    list_go(card, TFBVC_GO_AT_BLANK);
    qtest_clock_set(card->qts, 510 * LINE_NS - 1);
    g_assert_false(card_interrupts(card));
    qtest_clock_set(card->qts, 510 * LINE_NS);
    g_assert_true(card_interrupts(card));

    /* The list was in time for this blanking, and a direct write is not. */
    qtest_clock_step(card->qts, 1000);
    reg_set(card, START, 0);
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0x4400);

    /* No other interrupt comes until the chip's status has been read. */
    card_write(card, TFBVC_IRQ_STATUS, ~0);
    qtest_clock_step(card->qts, 2 * FRAME_NS);
    g_assert_false(card_interrupts(card));
    g_assert_cmphex(qpci_io_readb(card->pci, card->chips, 16 * STATUS), ==, 1);
    qtest_clock_step(card->qts, FRAME_NS);
    g_assert_true(card_interrupts(card));
}

static void test_reset_wait(void)
{
    g_autoptr(Card) card = card_start("tfbvc-vsc", "");

    for (int too_soon = 0; too_soon <= 1; too_soon++) {
        qtest_clock_step(card->qts, 7 * SCALE_MS);
        qpci_io_writel(card->pci, card->chips, 0x700000, 0x10);
        qpci_io_writel(card->pci, card->chips, 0x700000, 0);

        /* Saving takes a nanosecond. */
        card = card_migrate(card, "tfbvc-vsc");
        qtest_clock_step(card->qts, SCALE_MS - 1 - too_soon);
        card->breaches = too_soon ? "vsc-reset-wait" : "";
        reg_set(card, START, 0);
    }
}

/* Both counters have wrapped on their way to a total, and are low again. */
static void test_wrapped_migration(void)
{
    g_autoptr(Card) card = start_example(25000000);
    int64_t vidclk_ns = 320, line_ns = 4204 * vidclk_ns;

    card->breaches = "vsc-horizontal-order vsc-vertical-order";
    reg_set(card, HSB, 0x6c);
    reg_set(card, VSB, 0x1ff);
    qtest_clock_set(card->qts, 4100 * line_ns + 4110 * vidclk_ns);

    card = card_migrate(card, "tfbvc-vsc");
    card->breaches = "vsc-horizontal-order vsc-vertical-order";
    g_assert_cmpuint(head_read(card, TFBVC_BEAM) >> 16, ==, 4100 - 30);
    g_assert_cmpuint(head_read(card, TFBVC_BEAM) % 0x10000 / 8, ==, 4110);
    qtest_clock_set(card->qts, (4608 + 511) * line_ns);
    g_assert_cmpuint(head_read(card, TFBVC_FRAME), ==, 1);
    qtest_clock_step(card->qts, 2 * line_ns);
    g_assert_cmpuint(head_read(card, TFBVC_FRAME), ==, 2);
}

/* @values are the registers up to Control Register 2. The divider is 4. */
static void superimpose(const uint16_t *values, const Superimposed *scene)
{
    Card *card = card_start(scene->device, "");

    qpci_io_writel(card->pci, card->chips, 0x700000, 2);
    for (int i = 0; i <= CR2; i++) {
        reg_set(card, i, i == CR1 ? values[i] & ~0x100 : values[i]);
    }
    for (int i = 0; i < 256; i++) {
        qpci_io_writel(card->pci, card->chips, 0x701000 + 4 * i,
                       i << 16 | 0x40);
    }
    superimposed_draw(card, 0);

    /* The chip and the divider run free at first, out of step with the sync. */
    qtest_clock_step(card->qts, 7654321);
    head_write(card, TFBVC_GENLOCK, TFBVC_GENLOCK_ON);
    head_write(card, TFBVC_CLOCK_HZ, 25000000);
    qtest_clock_step(card->qts, 1234567891);
    reg_set(card, CR1, values[CR1]);
    superimposed_check(card, scene);
}

/* The bars begin at dot 118 of 768, and the picture at the next VIDCLK. */
static void test_superimposed(void)
{
    superimpose((const uint16_t[]) {
        13, 29, 189, 192, 2, 39, 519, 524, 4, 0, 0, 0x3180, 0x2000,
    }, &(Superimposed) { "tfbvc-vsc,input=bars", 640, 6000, 2, 0, 40 });
}

/* The line has 216 VIDCLKs. HT must be even, so the sync cuts it short. */
static void test_superimposed_interlaced(void)
{
    superimpose((const uint16_t[]) {
        15, 42, 202, 216, 2, 19, 259, 262, 8, 0, 0, 0x5380, 0x2000,
    }, &(Superimposed) {
        "tfbvc-vsc,input=bars,input-mode=720x480i@59.94", 720, 2997, 40, 0, 20,
    });
}

Card *vsc_start_flip(void)
{
    Card *card = start_example(27000000);

    qtest_memset(card->qts, card->vram.addr, 0x35, 100000);
    qtest_memset(card->qts, card->vram.addr + 0x80000, 0xc2, 200000);
    qtest_clock_step(card->qts, 5 * FRAME_NS / 2);
    LIST_ADD(card, COMMAND(WRITE8, 16 * START + 8), 0x08);
    return card;
}

void add_vsc_tests(void)
{
    qtest_add_func("tfbvc/vsc/x-y-addressing-draws-a-line", test_xy_line);
    qtest_add_func("tfbvc/vsc/shift-register-transfers-clear-the-screen",
                   test_clear);
    qtest_add_func("tfbvc/vsc/a-list-is-in-time-for-display-start", test_flip);
    qtest_add_func("tfbvc/vsc/the-wait-after-a-reset-is-in-virtual-time",
                   test_reset_wait);
    qtest_add_func("tfbvc/vsc/migration-keeps-the-limit-that-is-awaited",
                   test_wrapped_migration);
    qtest_add_func("tfbvc/vsc/the-picture-is-over-the-input",
                   test_superimposed);
    qtest_add_func("tfbvc/vsc/the-picture-is-over-an-interlaced-input",
                   test_superimposed_interlaced);
}
