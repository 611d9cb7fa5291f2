/*
 * Saved states: those of every release load, and damaged ones do no harm
 *
 * states/ has the device's section of a stream, saved in mid-flip. The rest of
 * a stream is QEMU's own, and is made afresh. To add a state, run its test with
 * TFBVC_SAVE_STATES set. A file that has been released is never changed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/units.h"
#include "qobject/qdict.h"

#include "card.h"

typedef struct Board {
    const char *file;
    const char *device;
    uint32_t vram_bytes;
    Card *(*start_flip)(void);
    /*
     * A loaded card's first head is compared with that of a twin, which was
     * never saved. This hook checks the rest.
     */
    void (*assert_shown)(Card *card, bool flipped);
} Board;

static const Board boards[] = {
    { "c80-1", "tfbvc-c80,stock=on", 4 * MiB, c80_start_flip },
    { "c80-2", SCENE_DEVICE, 32 * MiB, scene_start_flip, scene_assert_shown },
    { "c80-3", OUTPUTS_DEVICE, 32 * MiB, outputs_start_flip,
      outputs_assert_shown },
    { "c80-4", "tfbvc-c80", 32 * MiB, colour_start_flip, colour_assert_shown },
    { "c80-5", OUTPUTS_DEVICE, 32 * MiB, hdr_start_flip, hdr_assert_shown },
    { "c80-input-1", INPUT_DEVICE, 32 * MiB, input_start_flip,
      input_assert_shown },
    { "tfb-1", "tfbvc-tfb", 512 * KiB, tfb_start_flip },
    { "vsc-1", "tfbvc-vsc", 1 * MiB, vsc_start_flip },
    { "cdi-1", "tfbvc-cdi", 4 * MiB, cdi_start_flip },
};

typedef struct Stream {
    GString *bytes;
    /*
     * Where the device's section lies in @bytes, from its version to its last
     * field
     */
    size_t first;
    size_t count;
} Stream;

static size_t find(const GString *bytes, size_t from, const void *wanted,
                   size_t count)
{
    const char *at = memmem(bytes->str + from, bytes->len - from, wanted,
                            count);

    g_assert_nonnull(at);
    return at - bytes->str;
}

static void assert_has_ram(const GString *bytes, const char *name,
                           uint64_t size)
{
    size_t at = find(bytes, 0, name, strlen(name)) + strlen(name);

    g_assert_cmphex(ldq_be_p(bytes->str + at), ==, size);
}

static Stream save(Card *card, const Board *board)
{
    /* The length before the name tells the section from the ROM's RAM block. */
    g_autofree char *name = g_strdup_printf("%c0000:00:04.0/%.9s", 22,
                                            board->device);
    Stream stream = { card_save(card) };
    size_t at = find(stream.bytes, 0, name, strlen(name));
    /*
     * A section's footer is 0x7e and the section's number. That number also
     * stands before the length of the section's name.
     */
    uint8_t footer[5] = { 0x7e };

    assert_has_ram(stream.bytes, "0000:00:04.0/tfbvc.vram", board->vram_bytes);
    assert_has_ram(stream.bytes, "0000:00:04.0/tfbvc.lists", 128 * KiB);
    assert_has_ram(stream.bytes, "0000:00:04.0/tfbvc.map", 4 * MiB);

    memcpy(footer + 1, stream.bytes->str + at - 4, 4);
    stream.first = at + strlen(name) + 4;
    stream.count = find(stream.bytes, stream.first, footer, sizeof(footer)) -
                   stream.first;
    return stream;
}

static void put_section(Stream *stream, const char *path)
{
    g_autofree char *section = NULL;
    size_t count;

    g_assert_true(g_file_get_contents(path, &section, &count, NULL));
    g_string_erase(stream->bytes, stream->first, stream->count);
    g_string_insert_len(stream->bytes, stream->first, section, count);
}

static void assert_same_picture(Card *card, Card *twin)
{
    g_autoptr(Picture) ours = card_screenshot(card);
    g_autoptr(Picture) theirs = card_screenshot(twin);

    g_assert_cmpmem(ours->rows, 3 * ours->width * ours->height,
                    theirs->rows, 3 * theirs->width * theirs->height);
}

static Card *start_mid_flip(const Board *board)
{
    Card *card = board->start_flip();

    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_LIST(0));
    list_go(card, TFBVC_GO_AT_BLANK);
    return card;
}

static void test_released_state(const void *data)
{
    const Board *board = data;
    g_autofree char *name = g_strdup_printf("%s.bin", board->file);
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "states", name,
                                                  NULL);
    g_autoptr(Card) twin = start_mid_flip(board), blank = start_mid_flip(board);
    g_autoptr(Card) card = NULL;
    g_autofree char *error = NULL;
    bool saving = getenv("TFBVC_SAVE_STATES");
    uint32_t before = card_pixel(twin, 0, 0);
    Stream stream;

    /*
     * Only this card's RAM is wanted, so cancel its list and stop its clocks.
     */
    if (!saving) {
        list_go(blank, TFBVC_GO_NEVER);
        for (int i = card_read(blank, TFBVC_HEADS); i--;) {
            card_write(blank, TFBVC_HEAD(i) + TFBVC_CLOCK_HZ, 0);
        }
    }
    stream = save(blank, board);
    if (saving && !g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_assert_true(g_file_set_contents(path,
                                          stream.bytes->str + stream.first,
                                          stream.count, NULL));
    }
    put_section(&stream, path);
    card = card_load(blank, board->device, stream.bytes, &error);
    g_string_free(stream.bytes, true);
    g_assert_null(error);

    g_assert_cmpuint(head_read(card, TFBVC_FRAME), >, 0);
    g_assert_false(card_interrupts(card));
    assert_same_picture(card, twin);
    if (board->assert_shown) {
        board->assert_shown(card, false);
    }

    qtest_clock_step(card->qts, 50 * SCALE_MS);
    qtest_clock_step(twin->qts, 50 * SCALE_MS + 1);
    g_assert_true(card_interrupts(card));
    g_assert_cmpuint(head_read(card, TFBVC_LIST_FRAME), ==,
                     head_read(twin, TFBVC_LIST_FRAME));
    g_assert_cmpuint(head_read(card, TFBVC_FRAME), ==,
                     head_read(twin, TFBVC_FRAME));
    g_assert_cmphex(card_pixel(card, 0, 0), !=, before);
    assert_same_picture(card, twin);
    if (board->assert_shown) {
        board->assert_shown(card, true);
    }
}

enum {
    CUT_SHORT, FROM_THE_FUTURE, HUGE_EDID, NO_SUCH_PIN, OLD_PCI, AT_RANDOM
};

static void damage(GString *bytes, const Stream *stream, int how, GRand *rand)
{
    static const uint8_t edid_header[] = { 0, 255, 255, 255, 255, 255, 255, 0,
                                           0x49, 0x14 };
    char *section = bytes->str + stream->first;
    /*
     * Configuration space begins with the vendor's ID, after a version number.
     */
    size_t config = find(bytes, stream->first, "\0\0\0\2\xf4\x1a", 6) + 4;
    int amount = 4 + how - AT_RANDOM;

    if (how == CUT_SHORT) {
        g_string_truncate(bytes, stream->first + stream->count / 2);
    } else if (how == FROM_THE_FUTURE) {
        stl_be_p(section, 99);
    } else if (how == HUGE_EDID) {
        size_t edid = find(bytes, stream->first, edid_header,
                           sizeof(edid_header));

        stl_be_p(bytes->str + edid - 4, 1 * MiB);
    } else if (how == NO_SUCH_PIN) {
        bytes->str[config + PCI_INTERRUPT_PIN] = 9;
    } else if (how == OLD_PCI) {
        stl_be_p(bytes->str + config - 4, 1);
    }
    /*
     * Half of the damage goes to the first bytes, which hold the chips'
     * registers.
     */
    for (int i = 0; how >= AT_RANDOM && i < amount * amount; i++) {
        section[g_rand_int_range(rand, 4, i % 2 ? stream->count : 128)] =
            g_rand_int(rand);
    }
}

static void test_damaged_state(const void *data)
{
    const Board *board = data;
    g_autoptr(Card) source = start_mid_flip(board);
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    Stream stream = save(source, board);
    unsigned survived = 0;

    for (int round = 0; round < 13; round++) {
        g_autoptr(GString) bytes = g_string_new_len(stream.bytes->str,
                                                    stream.bytes->len);
        g_autofree char *error = NULL;
        g_autoptr(Card) card = NULL;

        damage(bytes, &stream, round, rand);
        card = card_load(source, board->device, bytes, &error);
        card->breaks_any_rule = true;
        g_assert_true(error || round >= AT_RANDOM);
        survived += !error;
        if (!error) {
            qtest_clock_step(card->qts, 100 * SCALE_MS);
        }
        picture_free(card_screenshot(card));
    }
    g_string_free(stream.bytes, true);
    g_assert_cmpuint(survived, >, 0);
}

void add_state_tests(void)
{
    for (int i = 0; i < ARRAY_SIZE(boards); i++) {
        g_autofree char *released =
            g_strdup_printf("tfbvc/state/%s-loads", boards[i].file);
        g_autofree char *damaged =
            g_strdup_printf("tfbvc/state/%s-damaged-is-refused-or-survived",
                            boards[i].file);

        qtest_add_data_func(released, &boards[i], test_released_state);
        qtest_add_data_func(damaged, &boards[i], test_damaged_state);
    }
}
