/*
 * The default C80 as a desktop uses it: two heads, layers, and a flip on each
 *
 * Saved states were made from this scene, so it must stay as it is.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/units.h"
#include <zlib.h>

#include "card.h"

#define WIDTH           1024
#define HEIGHT          768
#define VRAM            TFBVC_VRAM_ADDRESS
/* The layers' buffers are pages of guest RAM, each of one colour. */
#define BUFFERS         (1 * MiB)
#define BUFFER_SIDE     32

/* Each head's background is a row of video memory, with a pitch of 0. */
#define ROW(head, flipped) ((2 * (head) + (flipped)) * 2 * MiB)

enum { F1STADR0 = 0x304, F0STADR0 = 0x308, LINEINC0 = 0x30c, UNIT = 0x40 };
enum { RED, GREEN, BLUE, PAGES };

static const uint32_t buffer_pixels[PAGES] = {
    [RED] = 0xffff0000, [GREEN] = 0xff00ff00, [BLUE] = 0xff0000ff,
};

/* A byte that fills the row, and the colour that two of them make in RGB565 */
static const struct {
    uint8_t byte;
    uint32_t colour;
} backgrounds[2][2] = {
    { { 0x18, 0x1800c0 }, { 0xe0, 0xe01c00 } },
    { { 0x07, 0x00e038 }, { 0x84, 0x809020 } },
};

typedef struct Square {
    unsigned head, layer, format, side;
    /* Before the flip, and after it */
    struct {
        unsigned x, y, page;
    } at[2];
} Square;

/*
 * These go from the back to the front. A square whose side is not BUFFER_SIDE
 * is scaled.
 */
static const Square squares[] = {
    { 0, 1, TFBVC_FORMAT_XRGB8888, 256,
      { { 100, 50, RED }, { 100, 50, GREEN } } },
    { 0, 3, TFBVC_FORMAT_ARGB8888, 32,
      { { 340, 290, GREEN }, { 90, 40, RED } } },
    { 1, 2, TFBVC_FORMAT_XRGB8888, 64,
      { { 700, 600, BLUE }, { 8, 700, BLUE } } },
};

static uint32_t position(const Square *square, bool flipped)
{
    return square->at[flipped].y << 16 | square->at[flipped].x;
}

static uint32_t address(const Square *square, bool flipped)
{
    return square->at[flipped].page * TFBVC_PAGE_BYTES;
}

static void map_buffers(Card *card)
{
    uint32_t pixels[BUFFER_SIDE * BUFFER_SIDE];

    for (int page = 0; page < PAGES; page++) {
        uint64_t ram = BUFFERS + 2 * page * TFBVC_PAGE_BYTES;

        for (int i = 0; i < ARRAY_SIZE(pixels); i++) {
            pixels[i] = cpu_to_le32(buffer_pixels[page]);
        }
        qtest_bufwrite(card->qts, ram, pixels, sizeof(pixels));
        card_map_page(card, page, ram);
    }
}

static void show_square(Card *card, const Square *square)
{
    const uint32_t regs[] = {
        TFBVC_LAYER_ALPHA | square->format, position(square, false),
        square->side << 16 | square->side, 0, 0, BUFFER_SIDE << 16,
        BUFFER_SIDE << 16, address(square, false), 4 * BUFFER_SIDE,
    };

    for (int i = 0; i < ARRAY_SIZE(regs); i++) {
        card_write(card, TFBVC_HEAD(square->head) +
                   TFBVC_LAYER(square->layer) + 4 * i, regs[i]);
    }
}

static void show_background(Card *card, unsigned head)
{
    c80_load_report(card, head, head);
    for (int flipped = 0; flipped < 2; flipped++) {
        qtest_memset(card->qts, card->vram.addr + ROW(head, flipped),
                     backgrounds[head][flipped].byte, 2 * WIDTH);
    }
    qpci_io_writel(card->pci, card->chips, LINEINC0 + UNIT * head, 0);
    qpci_io_writel(card->pci, card->chips, F0STADR0 + UNIT * head,
                   VRAM + ROW(head, false));
    qpci_io_writel(card->pci, card->chips, F1STADR0 + UNIT * head,
                   VRAM + ROW(head, false));
}

/*
 * LIST_ADD() always writes to head 0's list, so either head's flip lands there.
 */
static void add_flip(Card *card, unsigned head)
{
    LIST_ADD(card,
             COMMAND(WRITE32, F0STADR0 + UNIT * head), VRAM + ROW(head, true),
             COMMAND(WRITE32, F1STADR0 + UNIT * head), VRAM + ROW(head, true));
    for (int i = 0; i < ARRAY_SIZE(squares); i++) {
        const Square *square = &squares[i];
        uint32_t layer = TFBVC_LAYER(square->layer);

        if (square->head == head) {
            LIST_ADD(card, COMMAND(WRITE_HEAD, layer + TFBVC_LAYER_POSITION),
                     position(square, true),
                     COMMAND(WRITE_HEAD, layer + TFBVC_LAYER_ADDRESS),
                     address(square, true));
        }
    }
}

static void start_flip_of_head_1(Card *card)
{
    add_flip(card, 1);
    for (int i = 0; i < card->list_words; i++) {
        card_write(card, TFBVC_LIST(1) + 4 * i,
                   card_read(card, TFBVC_LIST(0) + 4 * i));
    }
    card_write(card, TFBVC_HEAD(1) + TFBVC_LIST_LENGTH, card->list_words);
    card_write(card, TFBVC_HEAD(1) + TFBVC_LIST_GO, TFBVC_GO_AT_BLANK);
    card->list_words = 0;
}

void scene_set_up(Card *card)
{
    map_buffers(card);
    show_background(card, 0);
    show_background(card, 1);
    card_write(card, TFBVC_HEAD(1) + TFBVC_CLOCK_HZ, 56000000);
    for (int i = 0; i < ARRAY_SIZE(squares); i++) {
        show_square(card, &squares[i]);
    }
    card_write(card, TFBVC_HEAD(1) + TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    qtest_clock_step(card->qts, 5 * REPORT_FRAME_NS / 2);
    start_flip_of_head_1(card);
    add_flip(card, 0);
}

Card *scene_start_flip(void)
{
    Card *card = card_start(SCENE_DEVICE, "");

    scene_set_up(card);
    return card;
}

static uint32_t expected_pixel(unsigned head, bool flipped, unsigned x,
                               unsigned y)
{
    uint32_t colour = backgrounds[head][flipped].colour;

    for (int i = 0; i < ARRAY_SIZE(squares); i++) {
        const Square *square = &squares[i];

        if (square->head == head && x - square->at[flipped].x < square->side &&
            y - square->at[flipped].y < square->side) {
            colour = buffer_pixels[square->at[flipped].page] & 0xffffff;
        }
    }
    return colour;
}

static uint32_t expected_crc(unsigned head, bool flipped)
{
    uint32_t crc = 0, row[WIDTH];

    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            row[x] = cpu_to_le32(expected_pixel(head, flipped, x, y));
        }
        crc = crc32(crc, (uint8_t *)row, sizeof(row));
    }
    return crc;
}

static void assert_picture(Card *card, unsigned head, bool flipped)
{
    g_autoptr(Picture) picture = head_screenshot(card, head);

    g_assert_cmpuint(picture->width, ==, WIDTH);
    g_assert_cmpuint(picture->height, ==, HEIGHT);
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            g_assert_cmphex(picture_pixel(picture, x, y), ==,
                            expected_pixel(head, flipped, x, y));
        }
    }
}

/* The FIFO has every frame since the first, from before the state was saved. */
static void assert_checksums(Card *card)
{
    uint32_t regs = TFBVC_HEAD(1), frames = card_read(card, regs + TFBVC_FRAME);
    uint32_t flip_frame = card_read(card, regs + TFBVC_LIST_FRAME);
    const uint32_t crcs[] = { expected_crc(1, false), expected_crc(1, true) };

    g_assert_cmpuint(frames, >, flip_frame);
    for (uint32_t frame = 1; frame <= frames; frame++) {
        g_assert_cmpuint(card_read(card, regs + TFBVC_TAP_FRAME), ==, frame);
        g_assert_cmphex(card_read(card, regs + TFBVC_TAP_CRC), ==,
                        crcs[frame > flip_frame]);
    }
}

/*
 * The flips have happened, and @flipped is true, from 50 ms after the set-up.
 */
void scene_assert_shown(Card *card, bool flipped)
{
    for (int head = 0; head < 2; head++) {
        uint32_t regs = TFBVC_HEAD(head);

        g_assert_cmphex(card_read(card, regs + TFBVC_LIST_STATUS), ==,
                        flipped ? 0 : TFBVC_LIST_PENDING);
        g_assert_cmpuint(card_read(card, regs + TFBVC_LIST_FRAME), ==,
                         flipped ? 3 : 0);
        assert_picture(card, head, flipped);
    }
    if (flipped) {
        assert_checksums(card);
    }
}
