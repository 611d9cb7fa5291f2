/*
 * The TFB board, loaded as Apple's software does it, with no driver
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/units.h"

#include "card.h"
#include "superimposed.h"

typedef struct AppleSet {
    const char *name;
    uint8_t regs[16];
    unsigned bits;
    unsigned row_bytes;
    uint32_t clock_hz;
    unsigned fields_in_100_s;
} AppleSet;

static const AppleSet sets[] = {
    { "1-bit", { 0x20, 0x47, 0, 8, 0x1e, 0xe5, 0x77, 0x46,
                 0x05, 0x02, 0x02, 0x01, 0x0f, 0x41, 0x05, 0xc8 },
      1, 128, 30240000, 6666 },
    { "2-bit", { 0x40, 0x47, 0, 8, 0x3c, 0xe5, 0x77, 0x46,
                 0x05, 0x06, 0x06, 0x04, 0x20, 0x04, 0x0b, 0xd8 },
      2, 256, 30240000, 6666 },
    { "4-bit", { 0x80, 0x47, 0, 8, 0x78, 0xe5, 0x77, 0x46,
                 0x05, 0x0e, 0x0e, 0x0a, 0x42, 0x8a, 0x16, 0xe8 },
      4, 512, 30240000, 6666 },
    { "8-bit", { 0x00, 0x47, 0, 8, 0xf0, 0xe5, 0x77, 0x46,
                 0x05, 0x1e, 0x1e, 0x16, 0x86, 0x96, 0x2d, 0xf9 },
      8, 1024, 30240000, 6666 },
    { "interlaced", { 0x00, 0xb7, 0, 8, 0x60, 0xe5, 0x3b, 0x19,
                      0x05, 0x08, 0x1a, 0x0e, 0x84, 0x0e, 0x2e, 0xf9 },
      8, 1024, 12272727, 5994 },
};

/*
 * Does what the start-up code of Apple's card does, and then what Apple's
 * driver does to change the depth.
 */
static Card *start_as_apple(const AppleSet *set)
{
    Card *card = card_start("tfbvc-tfb", "");

    card->breaches = "tfb-release-alone tfb-settle";
    for (int i = 0; i < 16; i++) {
        qpci_io_writeb(card->pci, card->chips, 0x3c - 4 * i, sets[0].regs[i]);
    }
    qpci_io_writeb(card->pci, card->chips, 0x3c, 0x48);
    for (int i = 0; i < 16; i++) {
        qpci_io_writeb(card->pci, card->chips, 4 * i, set->regs[i]);
    }
    for (int i = 0; i < 256; i++) {
        qpci_io_writel(card->pci, card->chips, 0x1000 + 4 * i, i << 16 | 0x40);
    }
    head_write(card, TFBVC_CLOCK_HZ, set->clock_hz);
    return card;
}

static uint8_t pattern_byte(unsigned offset)
{
    return offset * 37 + offset / 1021;
}

static void fill_vram(Card *card)
{
    g_autofree uint8_t *data = g_malloc(512 * KiB);

    for (int i = 0; i < 512 * KiB; i++) {
        data[i] = pattern_byte(i);
    }
    qtest_bufwrite(card->qts, card->vram.addr, data, 512 * KiB);
}

static void assert_picture(Card *card, const AppleSet *set)
{
    g_autoptr(Picture) picture = card_screenshot(card);

    g_assert_cmpuint(picture->width, ==, 640);
    g_assert_cmpuint(picture->height, ==, 480);
    for (int y = 0; y < 480; y++) {
        for (int x = 0; x < 640; x++) {
            unsigned bit = (0x20 + y * set->row_bytes) * 8 + x * set->bits;
            unsigned pixel = extract32(pattern_byte(bit / 8),
                                       8 - set->bits - bit % 8, set->bits);

            g_assert_cmphex(picture_pixel(picture, x, y), ==,
                            pixel << (24 - set->bits) | 0x40);
        }
    }
}

static void test_apple_set(const void *opaque)
{
    const AppleSet *set = opaque;
    g_autoptr(Card) card = start_as_apple(set);

    fill_vram(card);
    qtest_clock_step(card->qts, 100 * NANOSECONDS_PER_SECOND);
    g_assert_cmpuint(head_read(card, TFBVC_FRAME), ==, set->fields_in_100_s);
    assert_picture(card, set);
}

/* A frame is 15 ms, and blanking begins three lines before its vsync. */
static void test_list_then_sync(void)
{
    g_autoptr(Card) card = start_as_apple(&sets[3]);
    int64_t blank_ns = DIV_ROUND_UP(522 * INT64_C(15000000), 525);

    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));
    list_go(card, TFBVC_GO_AT_BLANK);
    qtest_clock_set(card->qts, blank_ns - 1);
    g_assert_cmphex(card_read(card, TFBVC_IRQ_STATUS), ==, 0);
    qtest_clock_set(card->qts, blank_ns);
    g_assert_cmphex(card_read(card, TFBVC_IRQ_STATUS), ==, TFBVC_IRQ_LIST(0));
    g_assert_cmphex(head_read(card, TFBVC_BEAM), ==, 480 << 16);

    qtest_clock_set(card->qts, 15 * SCALE_MS - 1);
    g_assert_false(card_interrupts(card));
    qtest_clock_set(card->qts, 15 * SCALE_MS);
    g_assert_true(card_interrupts(card));
}

static void test_migration(void)
{
    g_autoptr(Card) card = start_as_apple(&sets[2]);
    uint32_t line;

    fill_vram(card);
    qtest_clock_step(card->qts, 20 * SCALE_MS);
    line = head_read(card, TFBVC_BEAM) >> 16;

    card = card_migrate(card, "tfbvc-tfb");
    g_assert_cmpuint(head_read(card, TFBVC_BEAM) >> 16, ==, line);
    g_assert_cmpuint(head_read(card, TFBVC_FRAME), ==, 1);
    assert_picture(card, &sets[2]);
}

static void merge(const AppleSet *set, uint32_t sync_line,
                  const Superimposed *scene)
{
    Card *card = card_start(scene->device, "");

    head_write(card, TFBVC_SYNC_LINE, sync_line);
    head_write(card, TFBVC_GENLOCK, TFBVC_GENLOCK_ON);
    head_write(card, TFBVC_CLOCK_HZ, set->clock_hz);
    qpci_io_writeb(card->pci, card->chips, 0, 0x08);
    for (int i = 0; i < 15; i++) {
        qpci_io_writeb(card->pci, card->chips, 4 * i,
                       set->regs[i] | (i == 1 ? 0x08 : 0));
    }
    qpci_io_writeb(card->pci, card->chips, 0x3c, set->regs[15] & 0x7f);
    for (int i = 0; i < 256; i++) {
        qpci_io_writel(card->pci, card->chips, 0x1000 + 4 * i, i << 16 | 0x40);
    }
    superimposed_draw(card, 0x20);

    /* The sync must keep in step with the input while the chip is stopped. */
    qtest_clock_step(card->qts, 1234567891);
    qpci_io_writeb(card->pci, card->chips, 0x3c, set->regs[15]);
    superimposed_check(card, scene);
}

/* Apple's picture begins at dot 160 of line 42, and the bars at 132 of 40. */
static void test_merge(void)
{
    merge(&sets[3], 0, &(Superimposed) {
        "tfbvc-tfb,input=bars,input-mode=720x480@70", 720, 7000, 28, 2, 42,
    });
}

/* The PLL stretches these bars by 864 / 576, so they begin at dot 132. */
static void test_stretched_merge(void)
{
    merge(&sets[3], 864, &(Superimposed) {
        "tfbvc-tfb,input=bars,input-mode=480x480@70", 720, 7000, 28, 2, 42,
    });
}

/* These bars have the interlaced set's own line of 780 dots, and its corner. */
static void test_interlaced_merge(void)
{
    merge(&sets[4], 0, &(Superimposed) {
        "tfbvc-tfb,input=bars,input-mode=650x480i@59.94", 650, 2997, 0, 0, 20,
    });
}

Card *tfb_start_flip(void)
{
    Card *card = start_as_apple(&sets[2]);

    fill_vram(card);
    qtest_clock_step(card->qts, 37 * SCALE_MS);
    LIST_ADD(card, COMMAND(WRITE8, 0x08), 0x21);
    return card;
}

void add_tfb_tests(void)
{
    for (int i = 0; i < ARRAY_SIZE(sets); i++) {
        g_autofree char *path =
            g_strdup_printf("tfbvc/tfb/apples-%s-set-gives-its-picture",
                            sets[i].name);

        qtest_add_data_func(path, &sets[i], test_apple_set);
    }
    qtest_add_func("tfbvc/tfb/the-list-runs-before-vsync-interrupts",
                   test_list_then_sync);
    qtest_add_func("tfbvc/tfb/migration-keeps-the-picture", test_migration);
    qtest_add_func("tfbvc/tfb/the-picture-is-over-the-input", test_merge);
    qtest_add_func("tfbvc/tfb/the-picture-is-over-a-stretched-input",
                   test_stretched_merge);
    qtest_add_func("tfbvc/tfb/the-picture-is-over-an-interlaced-input",
                   test_interlaced_merge);
}
