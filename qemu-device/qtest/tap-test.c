/*
 * The mixer and the tap, frame by frame on the stepped clock
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/units.h"
#include <zlib.h>

#include "card.h"

#define LAYER_PIXELS    (TFBVC_VRAM_ADDRESS + 4 * MiB)
#define CAPTURED        (8 * MiB)

enum {
    VCOUNT0 = 0x23e,
    F1STADR0 = 0x304, F0STADR0 = 0x308, LINEINC0 = 0x30c, NEXTADR0 = 0x314,
};

static Card *start_running(void)
{
    Card *card = card_start("tfbvc-c80", "");

    c80_load_report(card, 0, 0);
    return card;
}

/* Returns the CRC of a black 1024x768 picture whose pixel @index is @colour. */
static uint32_t crc_with_pixel(unsigned index, uint32_t colour)
{
    g_autofree uint32_t *pixels = g_new0(uint32_t, 1024 * 768);

    pixels[index] = cpu_to_le32(colour);
    return crc32(0, (uint8_t *)pixels, 4 * 1024 * 768);
}

static void assert_next_crc(Card *card, uint32_t frame, uint32_t crc)
{
    g_assert_cmpuint(head_read(card, TFBVC_TAP_COUNT), >, 0);
    g_assert_cmpuint(head_read(card, TFBVC_TAP_FRAME), ==, frame);
    g_assert_cmphex(head_read(card, TFBVC_TAP_CRC), ==, crc);
}

static void test_crcs_follow_a_flip(void)
{
    g_autoptr(Card) card = start_running();

    qpci_memwrite(card->pci, card->vram, 2 * MiB, "\xf8\x00", 2);
    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    qtest_clock_set(card->qts, REPORT_BLANK_NS);
    LIST_ADD(card, COMMAND(WRITE32, F0STADR0), TFBVC_VRAM_ADDRESS + 2 * MiB);
    list_go(card, TFBVC_GO_AT_BLANK);
    qtest_clock_step(card->qts, 2 * REPORT_FRAME_NS);

    assert_next_crc(card, 1, crc_with_pixel(0, 0));
    assert_next_crc(card, 2, crc_with_pixel(0, 0));
    assert_next_crc(card, 3, crc_with_pixel(0, 0xf80000));
    g_assert_cmpuint(head_read(card, TFBVC_TAP_COUNT), ==, 0);
}

static void test_mid_frame_write_tears(void)
{
    g_autoptr(Card) card = start_running();

    qpci_memwrite(card->pci, card->vram, 2 * MiB, "\xf8\x00", 2);
    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    LIST_ADD(card, COMMAND(WRITE32, NEXTADR0), TFBVC_VRAM_ADDRESS + 2 * MiB);
    list_go(card, TFBVC_GO_AT_LINE | FIELD_PREP(TFBVC_GO_LINE, 299));
    qtest_clock_set(card->qts, REPORT_BLANK_NS);
    assert_next_crc(card, 1, crc_with_pixel(300 * 1024, 0xf80000));
}

/* Lets @lines pass, and then moves the beam down by @jump lines. */
static void run_and_jump(Card *card, int lines, int jump)
{
    qtest_clock_step(card->qts, lines * REPORT_LINE_NS);
    qpci_io_writew(card->pci, card->chips, VCOUNT0,
                   qpci_io_readw(card->pci, card->chips, VCOUNT0) + jump);
}

/* A row goes into the CRC as soon as it is drawn, but may be drawn again. */
static void test_a_row_that_is_drawn_twice(void)
{
    g_autoptr(Card) card = start_running();

    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    /* All rows show the same memory, which is red for only one line. */
    qpci_io_writel(card->pci, card->chips, LINEINC0, 0);
    qtest_clock_step(card->qts, REPORT_LINE_NS / 2);
    run_and_jump(card, 400, -100);

    qpci_memwrite(card->pci, card->vram, 0, "\xf8\x00", 2);
    run_and_jump(card, 1, 0);
    qpci_memwrite(card->pci, card->vram, 0, "\x00\x00", 2);
    run_and_jump(card, 99, 100);

    qtest_clock_set(card->qts, REPORT_FRAME_NS);
    /* Line 300 has row 264, and the beam had passed that row's first pixel. */
    assert_next_crc(card, 1, crc_with_pixel(265 * 1024, 0xf80000));
}

static void test_fifo_overrun(void)
{
    g_autoptr(Card) card = start_running();

    card->breaches = "tap-overrun";
    /*
     * At 50 times the clock, several frames pass between two runs of the timer.
     */
    head_write(card, TFBVC_CLOCK_HZ, 3200000000);
    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    qtest_clock_step(card->qts, 128 * (REPORT_FRAME_NS / 50));
    g_assert_cmphex(card_read(card, TFBVC_ERROR), ==, 0);
    qtest_clock_step(card->qts, REPORT_FRAME_NS / 50);
    g_assert_cmphex(card_read(card, TFBVC_ERROR), ==, TFBVC_ERROR_OVERRUN);

    for (uint32_t frame = 1, crc = crc_with_pixel(0, 0); frame <= 128;) {
        assert_next_crc(card, frame++, crc);
    }
}

static void layer_write(Card *card, uint32_t reg, uint32_t value)
{
    head_write(card, TFBVC_LAYER(1) + reg, value);
}

/* Shows a layer of one green pixel, at the top left. */
static void show_layer(Card *card)
{
    qpci_io_writel(card->pci, card->vram, 4 * MiB, 0x00ff00);
    layer_write(card, TFBVC_LAYER_ADDRESS, LAYER_PIXELS);
    layer_write(card, TFBVC_LAYER_SIZE, 1 << 16 | 1);
    layer_write(card, TFBVC_LAYER_SOURCE_WIDTH, 1 << 16);
    layer_write(card, TFBVC_LAYER_SOURCE_HEIGHT, 1 << 16);
    layer_write(card, TFBVC_LAYER_CONTROL,
                TFBVC_LAYER_ALPHA | TFBVC_FORMAT_XRGB8888);
}

static void test_layer_latches(void)
{
    g_autoptr(Card) card = start_running();

    show_layer(card);
    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    qtest_clock_step(card->qts, 100 * REPORT_LINE_NS);
    layer_write(card, TFBVC_LAYER_POSITION, 500 << 16 | 7);

    qtest_clock_set(card->qts, 2 * REPORT_FRAME_NS);
    card = card_migrate(card, "tfbvc-c80");
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    assert_next_crc(card, 1, crc_with_pixel(0, 0x00ff00));
    assert_next_crc(card, 2, crc_with_pixel(500 * 1024 + 7, 0x00ff00));
    assert_next_crc(card, 3, crc_with_pixel(500 * 1024 + 7, 0x00ff00));
}

static void test_capture(void)
{
    g_autoptr(Card) card = start_running();

    show_layer(card);
    qtest_clock_step(card->qts, 100 * REPORT_LINE_NS);
    head_write(card, TFBVC_CAPTURE_ADDRESS, TFBVC_VRAM_ADDRESS + CAPTURED);
    head_write(card, TFBVC_CAPTURE_PITCH, 12);
    head_write(card, TFBVC_CAPTURE_SIZE, 2 << 16 | 2);

    /* The picture that had already begun is not captured. */
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_cmpuint(head_read(card, TFBVC_CAPTURE_COUNT), ==, 0);

    /*
     * The next picture is captured, although the card is migrated while it is
     * half drawn, and a list then turns its layer off.
     */
    LIST_ADD(card, COMMAND(WRITE_HEAD, TFBVC_LAYER(1)), 0);
    list_go(card, TFBVC_GO_AT_BLANK);
    card = card_migrate(card, "tfbvc-c80");
    qtest_clock_step(card->qts, 3 * REPORT_FRAME_NS);
    g_assert_cmpuint(head_read(card, TFBVC_CAPTURE_COUNT), ==, 1);
    g_assert_true(card_read(card, TFBVC_IRQ_STATUS) & TFBVC_IRQ_CAPTURE(0));

    g_assert_cmphex(qpci_io_readq(card->pci, card->vram, CAPTURED), ==,
                    0xff000000ff00ff00);
    g_assert_cmphex(qpci_io_readq(card->pci, card->vram, CAPTURED + 8), ==,
                    0xff00000000000000);
    g_assert_cmphex(qpci_io_readq(card->pci, card->vram, CAPTURED + 24), ==, 0);
}

static uint32_t awkward_value(GRand *rand)
{
    static const uint16_t halves[] = {
        0, 0, 1, 2, 3, 255, 4095, 4096, 16384, 0x7fff, 0x8000, 0xc000, 0xffff,
    };

    return halves[g_rand_int_range(rand, 0, ARRAY_SIZE(halves))] * 0x10000U +
           halves[g_rand_int_range(rand, 0, ARRAY_SIZE(halves))];
}

static void test_any_layer_is_survived(void)
{
    g_autoptr(Card) card = start_running();
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);

    card->breaches = "mixer-layer carrier-fault list-command";
    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    for (int frame = 1; frame <= 300; frame++) {
        for (int reg = 1; reg < TFBVC_LAYER_REGS; reg++) {
            layer_write(card, 4 * reg, awkward_value(rand));
        }
        layer_write(card, TFBVC_LAYER_CONTROL, (g_rand_int(rand) & ~0xf) |
                                               g_rand_int_range(rand, 1, 12));
        qtest_clock_step(card->qts, REPORT_FRAME_NS);
        g_assert_cmpuint(head_read(card, TFBVC_TAP_FRAME), ==, frame);
        head_read(card, TFBVC_TAP_CRC);
    }
    g_assert_true(card_read(card, TFBVC_ERROR) & TFBVC_ERROR_LAYER);

    /* A list may write layers, but not the list's own registers. */
    LIST_ADD(card, COMMAND(WRITE_HEAD, TFBVC_LAYER(1)), 0,
                   COMMAND(WRITE_HEAD, TFBVC_LIST_GO), TFBVC_GO_NOW);
    list_go(card, TFBVC_GO_NOW);
    g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==, TFBVC_LIST_FAILED);
    g_assert_cmphex(head_read(card, TFBVC_LAYER(1)), ==, 0);
}

void add_tap_tests(void)
{
    qtest_add_func("tfbvc/tap/checksums-follow-a-flip",
                   test_crcs_follow_a_flip);
    qtest_add_func("tfbvc/tap/a-write-in-mid-frame-tears-on-its-line",
                   test_mid_frame_write_tears);
    qtest_add_func("tfbvc/tap/a-row-that-is-drawn-twice-counts-as-it-ends",
                   test_a_row_that_is_drawn_twice);
    qtest_add_func("tfbvc/tap/no-frame-is-lost-until-the-fifo-is-full",
                   test_fifo_overrun);
    qtest_add_func("tfbvc/tap/a-capture-takes-the-next-whole-picture",
                   test_capture);
    qtest_add_func("tfbvc/mixer/a-layer-is-taken-as-a-picture-begins",
                   test_layer_latches);
    qtest_add_func("tfbvc/mixer/any-layer-is-survived",
                   test_any_layer_is_survived);
}
