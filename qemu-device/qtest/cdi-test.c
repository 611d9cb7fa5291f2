/*
 * The CD-i board, programmed as its application note does, with no driver
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/units.h"

#include "card.h"

#define LINE_NS     64000
#define FIELD_NS    (312 * LINE_NS)
#define BANK_2      0x200000
#define ICA         0x10000
#define DCA         0x20000
#define PIXELS      0x40000

enum { CSR1 = 0x4ffff0, DCR1 = 0x4ffff2, CSR2 = 0x4fffe0, DCR2 = 0x4fffe2 };

static const uint32_t bar_colours[] = { 0xfcfcfc, 0xfc0000, 0xfc00, 0xfc };

static void word_set(Card *card, uint32_t offset, uint16_t value)
{
    qpci_io_writew(card->pci, card->chips, offset, bswap16(value));
}

static void put(Card *card, uint32_t *address, uint32_t command)
{
    qpci_io_writel(card->pci, card->chips, *address, bswap32(command));
    *address += 4;
}

static void wait_for_da(Card *card, bool active)
{
    while (qpci_io_readb(card->pci, card->chips, CSR1 + 1) >> 7 != active) {
        qtest_clock_step(card->qts, 5 * LINE_NS);
    }
}

/*
 * Plane B has plane A's colour bars, moved by one place. Each plane's ICA, the
 * program that runs before each field, begins by setting its weight.
 */
static void load_plane(Card *card, unsigned plane)
{
    static const uint32_t shared[] = {
        0xc0000303, 0xc1000808, 0xc2000000, 0xcd200200, 0xcedb000c, 0xd8000000,
    };
    uint32_t bank = plane * BANK_2, at;

    for (int bar = 0; bar < 4; bar++) {
        qtest_memset(card->qts, card->chips.addr + bank + PIXELS +
                     bar * 384 * 70, (bar + plane) % 4, 384 * 70);
    }

    at = bank + DCA;
    put(card, &at, 0x10000000);
    put(card, &at, 0x30000000 + bank + DCA);

    at = bank + 0x400;
    put(card, &at, 0x40000000 + bank + ICA);
    put(card, &at, 0x40000000 + bank + ICA);

    at = bank + ICA;
    put(card, &at, plane ? 0xdc000000 : 0xdb00003f);
    for (int i = 0; !plane && i < ARRAY_SIZE(shared); i++) {
        put(card, &at, shared[i]);
    }
    put(card, &at, plane ? 0xda000001 : 0xd9000001);
    put(card, &at, 0xc3000000 + 2 * plane);
    for (int i = 0; i < 4; i++) {
        put(card, &at, (0x80u + i) << 24 | bar_colours[i]);
    }
    put(card, &at, 0x20000000 + bank + DCA);
    put(card, &at, 0x50000000 + bank + PIXELS);
}

static Card *start_appendix_g(void)
{
    Card *card = card_start("tfbvc-cdi", "");

    head_write(card, TFBVC_CLOCK_HZ, 30000000);
    load_plane(card, 0);
    load_plane(card, 1);

    word_set(card, CSR1, 0x8000);
    wait_for_da(card, true);
    word_set(card, DCR1, 0x4000);
    wait_for_da(card, false);
    word_set(card, DCR1, 0xc000);
    wait_for_da(card, true);
    word_set(card, DCR1, 0xc200);
    word_set(card, DCR2, 0xc200);
    wait_for_da(card, false);
    word_set(card, DCR1, 0xc300);
    word_set(card, DCR2, 0xc300);
    qtest_clock_step(card->qts, FIELD_NS);
    return card;
}

/*
 * At weight w, a level c becomes 16 + w * (c - 16) / 63, rounded towards 16.
 * These tables are for c = 252 and for c = 0.
 */
static const uint8_t lit[64] = {
    16, 19, 23, 27, 30, 34, 38, 42, 45, 49, 53, 57, 60, 64, 68, 72,
    75, 79, 83, 87, 90, 94, 98, 102, 105, 109, 113, 117, 120, 124, 128, 132,
    135, 139, 143, 147, 150, 154, 158, 162, 165, 169, 173, 177, 180, 184, 188,
    192, 195, 199, 203, 207, 210, 214, 218, 222, 225, 229, 233, 237, 240, 244,
    248, 252,
};
static const uint8_t unlit[64] = {
    16, 16, 16, 16, 15, 15, 15, 15, 14, 14, 14, 14, 13, 13, 13, 13,
    12, 12, 12, 12, 11, 11, 11, 11, 10, 10, 10, 10, 9, 9, 9, 9,
    8, 8, 8, 8, 7, 7, 7, 7, 6, 6, 6, 6, 5, 5, 5, 5,
    4, 4, 4, 4, 3, 3, 3, 3, 2, 2, 2, 2, 1, 1, 1, 0,
};

static uint32_t faded(unsigned bar, unsigned weight)
{
    uint32_t a = bar_colours[bar], b = bar_colours[(bar + 1) % 4], colour = 0;

    for (int shift = 0; shift < 24; shift += 8) {
        colour |= ((a >> shift & 0xff ? lit : unlit)[weight] +
                   (b >> shift & 0xff ? lit : unlit)[63 - weight] - 16)
                  << shift;
    }
    return colour;
}

static void test_fade(void)
{
    g_autoptr(Card) card = start_appendix_g();

    for (int weight = 63; weight >= 0; weight--) {
        g_autoptr(Picture) picture = NULL;

        wait_for_da(card, true);
        word_set(card, ICA + 2, weight);
        word_set(card, BANK_2 + ICA + 2, 63 - weight);
        wait_for_da(card, false);
        if (weight == 30) {
            card = card_migrate(card, "tfbvc-cdi");
        }

        picture = card_screenshot(card);
        g_assert_cmpuint(picture->width, ==, 384);
        g_assert_cmpuint(picture->height, ==, 280);
        for (int y = 0; y < 280; y++) {
            for (int x = 0; x < 384; x++) {
                g_assert_cmphex(picture_pixel(picture, x, y), ==,
                                faded(y / 70, weight));
            }
        }
    }
}

#define OVERLAY_DEVICE  "tfbvc-cdi,slave=on,input=bars"
#define FRAME_NS        (625 * (int64_t)LINE_NS)

/* These are the places of commands in the ICA that load_plane() writes. */
enum { CODING = ICA + 4, TRANSPARENCY = ICA + 8, ORDER = ICA + 12,
       CURSOR_CONTROL = ICA + 20, BACKDROP = ICA + 24 };

static void replace(Card *card, uint32_t address, uint32_t command)
{
    put(card, &address, command);
}

/*
 * This is configuration C-3, with appendix G's plane A over external video. The
 * plane's first bar, which is white, has the colour key.
 */
static Card *start_overlay(const char *device, uint16_t dcr)
{
    Card *card = card_start(device, "");

    load_plane(card, 0);
    replace(card, CODING, 0xc0040003);
    replace(card, TRANSPARENCY, 0xc1800001);
    replace(card, ORDER, 0xc4fcfcfc);

    /* The source is in the middle of a line, and of a field, at each step. */
    qtest_clock_step(card->qts, 7654321);
    head_write(card, TFBVC_SYNC_LINE, FIELD_PREP(TFBVC_SYNC_PERIOD, 960) |
                                      FIELD_PREP(TFBVC_SYNC_PULSE, 72));
    head_write(card, TFBVC_CLOCK_HZ, 30000000);
    head_write(card, TFBVC_GENLOCK, TFBVC_GENLOCK_ON);
    qtest_clock_step(card->qts, 3333333);
    word_set(card, DCR1, dcr);
    qtest_clock_step(card->qts, 3 * FRAME_NS);
    return card;
}

/*
 * Returns the source's column under pixel @x. BT.601 has 864 samples in a line,
 * with the picture from sample 132. The chip has 960 dots, with the picture
 * from dot 160, and a pixel takes the video at the middle of its first dot.
 */
static unsigned video_column(unsigned x)
{
    return (2 * (160 + 2 * x) + 1) * 864 / (2 * 960) - 132;
}

static uint32_t video_bar(unsigned x)
{
    static const uint32_t bars[] = {
        0xbfbfbf, 0xbfbf00, 0x00bfbf, 0x00bf00, 0xbf00bf, 0xbf0000, 0x0000bf, 0,
    };

    return bars[video_column(x) / 90];
}

/*
 * Both fields show the same file, so each of the plane's bars has 140 rows. The
 * source's picture begins on row @video_top.
 */
static void assert_overlaid(Card *card, unsigned height, unsigned video_top)
{
    g_autoptr(Picture) picture = card_screenshot(card);

    g_assert_cmpuint(picture->width, ==, 384);
    g_assert_cmpuint(picture->height, ==, height);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < 384; x++) {
            g_assert_cmphex(picture_pixel(picture, x, y), ==,
                            y >= 140 ? bar_colours[y / 140] :
                            y >= video_top ? video_bar(x) : 0);
        }
    }
}

static void test_overlay(void)
{
    g_autoptr(Card) card = start_overlay(OVERLAY_DEVICE, 0xd200);

    assert_overlaid(card, 560, 0);
    card = card_migrate(card, OVERLAY_DEVICE);
    assert_overlaid(card, 560, 0);

    /* The cursor covers the video. Its corner is at dot 512 of line 2. */
    replace(card, CURSOR_CONTROL - 4, 0xcd002200);
    replace(card, CURSOR_CONTROL, 0xce80000c);
    replace(card, BACKDROP, 0xcf008000);
    qtest_clock_step(card->qts, FRAME_NS);
    g_assert_cmphex(card_pixel(card, 256, 4), ==, 0xe61010);
    g_assert_cmphex(card_pixel(card, 257, 4), ==, video_bar(257));
    replace(card, CURSOR_CONTROL, 0xce000000);

    /* Appendix G's own coding has no external video, so VSA_n stays high. */
    replace(card, CODING, 0xc0000003);
    qtest_clock_step(card->qts, FRAME_NS);
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0x101010);

    /* On the free-running generator, the board has no video to show. */
    replace(card, CODING, 0xc0040003);
    head_write(card, TFBVC_SYNC_FIELD, FIELD_PREP(TFBVC_SYNC_PERIOD, 625) |
                                       FIELD_PREP(TFBVC_SYNC_PULSE, 6));
    head_write(card, TFBVC_GENLOCK, 0);
    qtest_clock_step(card->qts, 3 * FRAME_NS);
    assert_overlaid(card, 560, 560);
}

/* NTSC's 15,734.27 lines a second make a clock 90 Hz above the crystal's. */
static void test_overlay_on_ntsc(void)
{
    g_autoptr(Card) card =
        start_overlay(OVERLAY_DEVICE ",input-mode=720x480i@59.94", 0xf200);

    /* The chip's picture begins 36 half lines after vsync, the source's 39. */
    assert_overlaid(card, 480, 3);
}

/* The bars' last eighth has the frame's number, in 24 cells of 30 columns. */
static uint32_t video_frame_in_row(const Picture *picture, unsigned y)
{
    uint32_t number = 0;

    for (int x = 0; x < 384; x++) {
        number |= !!picture_pixel(picture, x, y) << (23 - video_column(x) / 30);
    }
    return number;
}

static void test_overlay_stays_locked(void)
{
    g_autoptr(Card) card = start_overlay(OVERLAY_DEVICE, 0xd200);

    replace(card, TRANSPARENCY, 0xc1800000);
    for (int64_t frame = 10; frame < 100000; frame = 7 * frame + 1) {
        g_autoptr(Picture) picture = NULL;

        /* DA rises 26 lines after the source's vsync, in the odd field. */
        qtest_clock_set(card->qts, frame * FRAME_NS + 26 * LINE_NS - 1000);
        g_assert_cmphex(qpci_io_readb(card->pci, card->chips, CSR1 + 1), ==,
                        0x20);
        qtest_clock_step(card->qts, 2000);
        g_assert_cmphex(qpci_io_readb(card->pci, card->chips, CSR1 + 1), ==,
                        0xa0);

        /* The source's picture begins on its line 22, so row 0 is its row 8. */
        picture = card_screenshot(card);
        g_assert_cmphex(picture_pixel(picture, 0, 287 - 8), ==, video_bar(0));
        g_assert_cmphex(picture_pixel(picture, 0, 288 - 8), ==, 0);
        g_assert_cmpuint(video_frame_in_row(picture, 558), ==, frame);
        g_assert_cmpuint(video_frame_in_row(picture, 559), ==, frame);
    }
}

/*
 * The patterns are those of the note's appendix F. One more is ours, and
 * depends on more than the low 16 bits of the address.
 */
static void test_memory(const void *data)
{
    static const uint16_t patterns[] = { 0, 0xffff, 0xa5a5, 0x5a5a, 0x1234 };
    unsigned kib = GPOINTER_TO_UINT(data);
    size_t bank_bytes = kib < 2048 ? 512 * KiB : 2 * MiB, bytes = kib * KiB;
    g_autofree char *device = g_strdup_printf("tfbvc-cdi,vram_kb=%u", kib);
    g_autoptr(Card) card = card_start(device, "");
    g_autofree uint16_t *written = g_malloc(bytes), *read = g_malloc(bytes);

    word_set(card, CSR1, kib < 2048 ? 0x8000 : 0x8020);
    for (int pass = 0; pass <= ARRAY_SIZE(patterns); pass++) {
        for (size_t i = 0; i < bytes / 2; i++) {
            written[i] = cpu_to_be16(pass < ARRAY_SIZE(patterns) ?
                                     patterns[pass] : 2 * i + (i >> 15));
        }
        for (size_t at = 0; at < bytes; at += bank_bytes) {
            qtest_bufwrite(card->qts,
                           card->chips.addr + at / bank_bytes * BANK_2,
                           written + at / 2, bank_bytes);
        }
        for (size_t at = 0; at < bytes; at += bank_bytes) {
            qtest_bufread(card->qts,
                          card->chips.addr + at / bank_bytes * BANK_2,
                          read + at / 2, bank_bytes);
        }
        g_assert_cmpmem(read, bytes, written, bytes);
    }

    qtest_bufread(card->qts, card->vram.addr, read, bytes);
    g_assert_cmpmem(read, bytes, written, bytes);
}

static void test_interrupt(const void *mcds)
{
    g_autoptr(Card) card = card_start(mcds ? "tfbvc-cdi,mcds=on" : "tfbvc-cdi",
                                      "");

    if (!mcds) {
        word_set(card, 0x4c0000, 0x0e01);
        word_set(card, 0x480000, 0);
        word_set(card, 0x4a0000, 0);
    }
    word_set(card, DCR1, 0xc200);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));
    head_write(card, TFBVC_CLOCK_HZ, 30000000);

    /* What the list writes as blanking begins is that field's program. */
    LIST_ADD(card, COMMAND(WRITE8, 0x400), 0x60);
    list_go(card, TFBVC_GO_AT_BLANK);
    qtest_clock_set(card->qts, 306 * LINE_NS);
    g_assert_false(card_interrupts(card));
    qtest_clock_step(card->qts, 600);
    g_assert_true(card_interrupts(card));

    card_write(card, TFBVC_IRQ_STATUS, ~0);
    qtest_clock_step(card->qts, 2 * FIELD_NS);
    g_assert_false(card_interrupts(card));
    g_assert_cmphex(qpci_io_readb(card->pci, card->chips, CSR2 + 1), ==, 4);
    qtest_clock_step(card->qts, FIELD_NS);
    g_assert_true(card_interrupts(card));
}

/*
 * If each field were run, a day of this program would be 11,000 million
 * commands.
 */
static void test_endless_program(void)
{
    g_autoptr(Card) card = card_start("tfbvc-cdi", "");
    uint32_t at = 0x400;

    /* This cursor is on for 12 fields, and off for 12. */
    put(card, &at, 0xcf008000);
    put(card, &at, 0xce89000f);
    put(card, &at, 0x40000400);
    word_set(card, DCR1, 0xc200);
    head_write(card, TFBVC_CLOCK_HZ, 30000000);
    card->breaches = "cdi-ica-overrun";

    qtest_clock_step(card->qts, (180000 * 24 + 4) * (int64_t)FIELD_NS);
    g_assert_cmpuint(head_read(card, TFBVC_FRAME), ==, 180000 * 24 + 4);
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0xe6e6e6);
    qtest_clock_step(card->qts, (1000 * 24 + 12) * (int64_t)FIELD_NS);
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0x101010);
}

static void test_alternate_copy(void)
{
    g_autoptr(Card) card = card_start("tfbvc-cdi,vram_kb=512", "");
    uint8_t source[6000], copy[1501];

    for (int i = 0; i < sizeof(source); i++) {
        source[i] = i % 251;
    }
    /* The last byte that is wanted is the last of the memory. */
    qtest_bufwrite(card->qts, card->vram.addr + 512 * KiB - 6000, source, 6000);
    LIST_ADD(card, COMMAND(COPY_ALTERNATE, 0),
             TFBVC_VRAM_ADDRESS + 512 * KiB - 5999, 3000, 0, 2000, 1500, 2);
    list_go(card, TFBVC_GO_NOW);

    for (int row = 0; row < 2; row++) {
        qtest_bufread(card->qts, card->vram.addr + 2000 * row, copy, 1501);
        for (int i = 0; i < 1500; i++) {
            g_assert_cmpuint(copy[i], ==, source[3000 * row + 2 * i + 1]);
        }
        g_assert_cmpuint(copy[1500], ==, 0);
    }
}

Card *cdi_start_flip(void)
{
    Card *card = start_appendix_g();

    qtest_clock_step(card->qts, FIELD_NS / 2);
    LIST_ADD(card, COMMAND(WRITE8, ICA + 3), 20);
    return card;
}

void add_cdi_tests(void)
{
    qtest_add_func("tfbvc/cdi/appendix-gs-bars-fade", test_fade);
    qtest_add_func("tfbvc/cdi/c-3-shows-video-where-vsa-is-low", test_overlay);
    qtest_add_func("tfbvc/cdi/c-3-takes-ntsc", test_overlay_on_ntsc);
    qtest_add_func("tfbvc/cdi/c-3-stays-locked", test_overlay_stays_locked);
    for (unsigned kib = 512; kib <= 4096; kib *= 2) {
        g_autofree char *name = g_strdup_printf("tfbvc/cdi/memory-%u", kib);

        qtest_add_data_func(name, GUINT_TO_POINTER(kib), test_memory);
    }
    qtest_add_data_func("tfbvc/cdi/a-list-is-in-time-for-the-ica", NULL,
                        test_interrupt);
    qtest_add_data_func("tfbvc/cdi/the-mcds-interrupts-with-no-module",
                        GINT_TO_POINTER(true), test_interrupt);
    qtest_add_func("tfbvc/cdi/an-endless-program-is-cheap",
                   test_endless_program);
    qtest_add_func("tfbvc/cdi/a-copy-takes-alternate-bytes",
                   test_alternate_copy);
}
