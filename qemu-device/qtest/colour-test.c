/*
 * The mixer's deep path, with the offsets and values of carrier-colour.rst
 *
 * A saved state was made from colour_start_flip(), which must stay as it is.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/units.h"
#include <zlib.h>

#include "card.h"

#define VRAM        TFBVC_VRAM_ADDRESS
#define PIXELS      (4 * MiB)
#define CAPTURED    (8 * MiB)
/* Each pipeline has a page for its stages, and its data follows those. */
#define SLOT(n)     (12 * MiB + 4 * KiB * (n))
#define DATA        256
#define ONE         (1ULL << 32)
#define LAYER       TFBVC_LAYER(1)

enum {
    CAPTURE_FOURCC = 0x90, HEAD_PIPELINE = 0xb0, GAMMA_PIPELINE = 0xb4,
    BACKGROUND_LOW = 0xb8, BACKGROUND_HIGH = 0xbc,
};
enum {
    FOURCC = 0x2c, EXTRAS = 0x30, THIRD_ADDRESS = 0x34, THIRD_PITCH = 0x38,
    PIPELINE = 0x3c, EXTENDED = 15,
};
enum { CURVE = 1, MATRIX, TABLE, CUBE };

/* Red becomes green plus 1/4, green becomes red, and blue is halved. */
static const uint64_t shuffle[12] = {
    0, ONE, 0, ONE / 4, ONE, 0, 0, 0, 0, 0, ONE / 2, 0,
};
/* This is a table of two nodes, which makes a negative. */
static const uint64_t negative[12] = { UINT64_MAX, UINT32_MAX };

static uint64_t rgb(uint64_t red, uint64_t green, uint64_t blue)
{
    return red << 32 | green << 16 | blue;
}

static Card *start_running(const char *device)
{
    Card *card = card_start(device, "");

    c80_load_report(card, 0, 0);
    return card;
}

/* Writes @count equal stages, and returns the value for their register. */
static uint32_t put_stages(Card *card, unsigned slot, unsigned count,
                           uint32_t first_word, const uint64_t data[12])
{
    for (int i = 0; i < count; i++) {
        qpci_io_writeq(card->pci, card->vram, SLOT(slot) + 8 * i,
                       (uint64_t)(VRAM + SLOT(slot) + DATA) << 32 | first_word);
    }
    for (int i = 0; i < 12; i++) {
        qpci_io_writeq(card->pci, card->vram, SLOT(slot) + DATA + 8 * i,
                       data[i]);
    }
    return VRAM + SLOT(slot) + count;
}

/* Shows one pixel at the top left. Each plane's byte follows the last's. */
static void show_pixel(Card *card, const char *fourcc, uint64_t pixel)
{
    const uint32_t regs[] = {
        EXTENDED, 0, 1 << 16 | 1, 0, 0, 1 << 16, 1 << 16, VRAM + PIXELS, 0,
        VRAM + PIXELS + 1, 0, ldl_le_p(fourcc), 0xffff0000, VRAM + PIXELS + 2,
    };

    qpci_io_writeq(card->pci, card->vram, PIXELS, pixel);
    for (int i = 0; i < ARRAY_SIZE(regs); i++) {
        head_write(card, LAYER + 4 * i, regs[i]);
    }
}

static uint64_t capture_corner(Card *card)
{
    qpci_io_writeq(card->pci, card->vram, CAPTURED, 0);
    head_write(card, TFBVC_CAPTURE_ADDRESS, VRAM + CAPTURED);
    head_write(card, TFBVC_CAPTURE_SIZE, 1 << 16 | 1);
    qtest_clock_step(card->qts, 2 * REPORT_FRAME_NS);
    return qpci_io_readq(card->pci, card->vram, CAPTURED);
}

static uint64_t deep_corner(Card *card)
{
    head_write(card, CAPTURE_FOURCC, ldl_le_p("XR48"));
    return capture_corner(card) & rgb(0xffff, 0xffff, 0xffff);
}

static uint32_t take_errors(Card *card)
{
    uint32_t errors = card_read(card, TFBVC_ERROR);

    card_write(card, TFBVC_ERROR, errors);
    return errors;
}

static void test_order(void)
{
    g_autoptr(Card) card = start_running("tfbvc-c80");

    /* GAMMA_PIPELINE alone leaves the picture on the 8-bit path. */
    head_write(card, GAMMA_PIPELINE,
               put_stages(card, 0, 1, 2 << 16 | TABLE, negative));
    g_assert_cmphex(deep_corner(card), ==, 0);

    head_write(card, BACKGROUND_LOW, 0x20001000);
    head_write(card, BACKGROUND_HIGH, 0x80003000);
    g_assert_cmphex(deep_corner(card), ==, rgb(0xcfff, 0xdfff, 0xefff));

    show_pixel(card, "XR48", rgb(0x1234, 0x2345, 0x4568));
    g_assert_cmphex(deep_corner(card), ==, rgb(0xedcb, 0xdcba, 0xba97));

    head_write(card, HEAD_PIPELINE, put_stages(card, 1, 1, MATRIX, shuffle));
    g_assert_cmphex(deep_corner(card), ==, rgb(0x9cba, 0xedcb, 0xdd4b));

    head_write(card, LAYER + PIPELINE,
               put_stages(card, 2, 1, 2 << 16 | TABLE, negative));
    head_write(card, GAMMA_PIPELINE, 0);
    qpci_io_writeq(card->pci, card->vram, PIXELS, rgb(0xfffe, 0xfffd, 0xfff9));
    g_assert_cmphex(deep_corner(card), ==, rgb(0x4002, 1, 3));
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0x400000);
    g_assert_cmphex(take_errors(card), ==, 0);
}

static void test_crc(void)
{
    g_autoptr(Card) card = start_running("tfbvc-c80");
    g_autofree uint8_t *bytes = g_malloc0(4 * 1024 * 768);
    uint32_t crc;

    show_pixel(card, "XR48", rgb(0x1212, 0x3434, 0x5656));
    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    qtest_clock_set(card->qts, REPORT_BLANK_NS);
    qpci_io_writeb(card->pci, card->vram, PIXELS, 0x57);
    qtest_clock_step(card->qts, REPORT_FRAME_NS);

    stl_le_p(bytes, 0x123456);
    crc = crc32(0, bytes, 4 * 1024 * 768);
    g_assert_cmphex(head_read(card, TFBVC_TAP_CRC), ==, crc);
    stl_le_p(bytes, 0x123457);
    g_assert_cmphex(head_read(card, TFBVC_TAP_CRC), ==,
                    crc32(crc, bytes, 4 * 1024 * 768));
}

static void test_bad_pipelines(void)
{
    static const struct {
        unsigned count;
        uint32_t first_word;
    } cases[] = {
        { 1, 0 }, { 1, CUBE + 1 }, { 1, 8 << 16 | CURVE },
        { 1, 1 << 16 | TABLE }, { 1, 4097 << 16 | TABLE },
        { 1, 1 << 16 | CUBE }, { 1, 18 << 16 | CUBE }, { 9, MATRIX },
    };
    static const uint32_t regs[] = {
        LAYER + PIPELINE, HEAD_PIPELINE, GAMMA_PIPELINE,
    };
    g_autoptr(Card) card = start_running("tfbvc-c80");

    card->breaches = "pipeline-stage carrier-fault";
    show_pixel(card, "XR48", rgb(1, 2, 3));
    for (int i = 0; i < ARRAY_SIZE(cases); i++) {
        head_write(card, regs[i % 3], put_stages(card, 0, cases[i].count,
                                                 cases[i].first_word, shuffle));
        g_assert_cmphex(deep_corner(card), ==, rgb(1, 2, 3));
        g_assert_cmphex(take_errors(card), ==, TFBVC_ERROR_LAYER);
        head_write(card, regs[i % 3], 0);
    }

    /* The largest cube is sound, but here its nodes run off video memory. */
    head_write(card, HEAD_PIPELINE,
               put_stages(card, 0, 1, 17 << 16 | CUBE, shuffle));
    qpci_io_writel(card->pci, card->vram, SLOT(0) + 4, VRAM + 32 * MiB - 16);
    g_assert_cmphex(deep_corner(card), ==, 0);
    g_assert_cmphex(take_errors(card), ==, TFBVC_ERROR_FAULT);
}

static void test_bad_formats(void)
{
    static const char *const unwritable[] = { "NV12", "XR4H", "R8  ", "none" };
    g_autoptr(Card) card = start_running("tfbvc-c80");

    card->breaches = "mixer-layer capture-format";
    show_pixel(card, "none", UINT64_MAX);
    g_assert_cmphex(deep_corner(card), ==, 0);
    g_assert_cmphex(take_errors(card), ==, TFBVC_ERROR_LAYER);

    show_pixel(card, "XR48", UINT64_MAX);
    for (int i = 0; i < ARRAY_SIZE(unwritable); i++) {
        head_write(card, CAPTURE_FOURCC, ldl_le_p(unwritable[i]));
        g_assert_cmphex(capture_corner(card), ==, 0);
        g_assert_cmphex(take_errors(card), ==, TFBVC_ERROR_LAYER);
        g_assert_cmpuint(head_read(card, TFBVC_CAPTURE_COUNT), ==, 2 + i);
    }
}

/*
 * The budget is 50,855,936. The first layer costs 6100 * 8192 + 1, and leaves
 * 884,735. The screen has 786,432 pixels, so two stages fit and three do not.
 */
static void test_budget(void)
{
    g_autoptr(Card) card = start_running("tfbvc-c80");

    card->breaches = "mixer-layer";
    show_pixel(card, "XR48", 0);
    qtest_memset(card->qts, card->vram.addr + PIXELS, 0xff, 64 * KiB);
    head_write(card, LAYER + TFBVC_LAYER_SOURCE_WIDTH, 6100 << 16);
    head_write(card, LAYER + TFBVC_LAYER_SOURCE_HEIGHT, 8192 << 16);
    head_write(card, HEAD_PIPELINE, put_stages(card, 0, 2, CURVE, shuffle));
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0xffffff);
    g_assert_cmphex(take_errors(card), ==, 0);

    head_write(card, GAMMA_PIPELINE, put_stages(card, 1, 1, CURVE, shuffle));
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0);
    g_assert_cmphex(take_errors(card), ==, TFBVC_ERROR_LAYER);
}

static void test_masked_cap(void)
{
    static const uint32_t regs[] = {
        CAPTURE_FOURCC, HEAD_PIPELINE, GAMMA_PIPELINE, BACKGROUND_LOW,
        BACKGROUND_HIGH, LAYER + FOURCC, LAYER + PIPELINE,
    };
    g_autoptr(Card) whole = start_running("tfbvc-c80");
    g_autoptr(Card) card = start_running("tfbvc-c80,x-caps=0xff");

    card->breaches = "carrier-no-register mixer-layer";
    show_pixel(card, "XR48", UINT64_MAX);
    for (int i = 0; i < ARRAY_SIZE(regs); i++) {
        head_write(whole, regs[i], 0x80000001);
        head_write(card, regs[i], 0x80000001);
        g_assert_cmphex(head_read(whole, regs[i]), ==, 0x80000001);
        g_assert_cmphex(head_read(card, regs[i]), ==, 0);
    }
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0);
    g_assert_cmphex(take_errors(card), ==, TFBVC_ERROR_LAYER);

    card_write(whole, TFBVC_RESET, TFBVC_RESET_CARD);
    for (int i = 0; i < ARRAY_SIZE(regs); i++) {
        g_assert_cmphex(head_read(whole, regs[i]), ==, 0);
    }
}

/* The layer is limited-range white, and the flip takes its pipeline away. */
Card *colour_start_flip(void)
{
    Card *card = start_running("tfbvc-c80");

    show_pixel(card, "YU24", 0x8080eb);
    head_write(card, LAYER + EXTRAS, 0xffff0001);
    head_write(card, LAYER + THIRD_PITCH, 7);
    head_write(card, LAYER + PIPELINE,
               put_stages(card, 0, 1, 2 << 16 | TABLE, negative));
    head_write(card, HEAD_PIPELINE, put_stages(card, 1, 1, MATRIX, shuffle));
    head_write(card, GAMMA_PIPELINE,
               put_stages(card, 2, 1, 2 << 16 | TABLE, negative));
    head_write(card, BACKGROUND_LOW, 0x20202020);
    head_write(card, BACKGROUND_HIGH, 0x80003030);
    head_write(card, CAPTURE_FOURCC, ldl_le_p("XR30"));
    qtest_clock_step(card->qts, 5 * REPORT_FRAME_NS / 2);
    LIST_ADD(card, COMMAND(WRITE_HEAD, LAYER + PIPELINE), 0);
    return card;
}

void colour_assert_shown(Card *card, bool flipped)
{
    g_autoptr(Picture) picture = card_screenshot(card);

    g_assert_cmphex(picture_pixel(picture, 0, 0) >> 8, ==,
                    flipped ? 0 : 0xbfff);
    g_assert_cmphex(picture_pixel(picture, 1, 0), ==, 0x9fcfef);
    g_assert_cmphex(head_read(card, CAPTURE_FOURCC), ==, ldl_le_p("XR30"));
    g_assert_cmphex(head_read(card, LAYER + EXTRAS), ==, 0xffff0001);
    g_assert_cmpuint(head_read(card, LAYER + THIRD_PITCH), ==, 7);
}

static void test_migration(void)
{
    g_autoptr(Card) card = colour_start_flip();

    list_go(card, TFBVC_GO_AT_BLANK);
    card = card_migrate(card, "tfbvc-c80");
    colour_assert_shown(card, false);
    qtest_clock_step(card->qts, 2 * REPORT_FRAME_NS);
    colour_assert_shown(card, true);
}

static bool saves_colours(Card *card)
{
    g_autoptr(GString) stream = card_save(card);

    return memmem(stream->str, stream->len, "tfbvc/colours", 13);
}

static void test_unused_state(void)
{
    g_autoptr(Card) plain = scene_start_flip(), deep = colour_start_flip();

    g_assert_false(saves_colours(plain));
    g_assert_true(saves_colours(deep));
}

void add_colour_tests(void)
{
    qtest_add_func("tfbvc/colour/the-stages-come-in-order", test_order);
    qtest_add_func("tfbvc/colour/the-crc-sees-extra-bits", test_crc);
    qtest_add_func("tfbvc/colour/a-bad-pipeline-does-nothing",
                   test_bad_pipelines);
    qtest_add_func("tfbvc/colour/a-bad-format-is-left-out", test_bad_formats);
    qtest_add_func("tfbvc/colour/stages-count-towards-the-budget", test_budget);
    qtest_add_func("tfbvc/colour/the-registers-need-their-cap",
                   test_masked_cap);
    qtest_add_func("tfbvc/colour/a-flip-migrates", test_migration);
    qtest_add_func("tfbvc/colour/an-8-bit-card-saves-nothing-new",
                   test_unused_state);
}
