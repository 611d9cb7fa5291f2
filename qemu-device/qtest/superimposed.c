/*
 * A board's picture over the video input's bars, as the host should see it
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "superimposed.h"

#define WIDTH       640
#define HEIGHT      480
#define PITCH       1024
#define WHITE       0xffffff

typedef enum Behind { BARS, BLACK, COLOUR_0 } Behind;

/* This is a grid of thin lines, which shows a slip by one dot or one row. */
static uint8_t index_at(unsigned x, unsigned y)
{
    return x % 37 == 5 || y % 29 == 3 ? 1 + (x + y) % 255 : 0;
}

void superimposed_draw(Card *card, unsigned first_byte)
{
    g_autofree uint8_t *data = g_malloc(HEIGHT * PITCH);

    for (int i = 0; i < HEIGHT * PITCH; i++) {
        data[i] = index_at(i % PITCH, i / PITCH);
    }
    qtest_bufwrite(card->qts, card->vram.addr + first_byte, data,
                   HEIGHT * PITCH);
}

/* Returns whether @seen is right for this pixel of the bars of @frame. */
static bool is_bars(uint32_t seen, unsigned x, unsigned y, unsigned width,
                    unsigned frame)
{
    static const uint32_t bars[] = {
        0xbfbfbf, 0xbfbf00, 0x00bfbf, 0x00bf00, 0xbf00bf, 0xbf0000, 0x0000bf, 0,
    };

    if (x >= width || y >= HEIGHT) {
        return !seen;
    }
    if (y < HEIGHT / 2) {
        return seen == bars[(8 * x + 7) / width];
    }
    /* The frame's number is here twice. Only the binary one is read. */
    if (y < HEIGHT * 7 / 8) {
        return !seen || seen == WHITE;
    }
    return seen == (frame >> (23 - (24 * x + 23) / width) & 1 ? WHITE : 0);
}

static void assert_shown(Card *card, const Superimposed *scene, Behind behind,
                         unsigned frame)
{
    g_autoptr(Picture) picture = card_screenshot(card);

    g_assert_cmpuint(picture->width, ==, WIDTH);
    g_assert_cmpuint(picture->height, ==, HEIGHT);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        unsigned x = i % WIDTH, y = i / WIDTH, index = index_at(x, y);
        uint32_t seen = picture_pixel(picture, x, y);

        if (index || behind == COLOUR_0) {
            g_assert_cmphex(seen, ==, index << 16 | 0x40);
        } else if (behind == BLACK) {
            g_assert_cmphex(seen, ==, 0);
        } else if (!is_bars(seen, scene->left + x, scene->top + y,
                            scene->bars_width, frame)) {
            g_error("pixel (%u, %u) of frame %u is %06x", x, y, frame, seen);
        }
    }
}

void superimposed_check(Card *card, const Superimposed *scene)
{
    int64_t frame_ns = 100 * NANOSECONDS_PER_SECOND / scene->frames;

    /* The beam is in phase with the input, which has 525 lines. */
    qtest_clock_set(card->qts, 100 * NANOSECONDS_PER_SECOND + frame_ns / 4);
    g_assert_cmpuint(head_read(card, TFBVC_BEAM) >> 16, ==,
                     525 / 4 - scene->first_line);
    assert_shown(card, scene, BARS, scene->frames);

    card = card_migrate(card, scene->device);
    qtest_clock_step(card->qts, 5 * frame_ns);
    assert_shown(card, scene, BARS, scene->frames + 5);

    qtest_qmp_assert_success(card->qts, "{'execute': 'qom-set', 'arguments':"
        "{'path': 'gpu', 'property': 'input-connected', 'value': false}}");
    qtest_clock_step(card->qts, 3 * frame_ns);
    assert_shown(card, scene, BLACK, 0);

    /* The chip still follows the generator, which now runs by itself. */
    head_write(card, TFBVC_SYNC_LINE, head_read(card, TFBVC_SYNC_LINE) ?:
                                      card_read(card, TFBVC_INPUT_LINE));
    head_write(card, TFBVC_SYNC_FIELD, card_read(card, TFBVC_INPUT_FIELD));
    head_write(card, TFBVC_GENLOCK, 0);
    qtest_clock_step(card->qts, 5 * frame_ns);
    assert_shown(card, scene, COLOUR_0, 0);
    card_stop(card);
}
