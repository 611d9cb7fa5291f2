/*
 * A mixer that falls behind the beam, which only happens in real time
 *
 * The host's speed decides how far it falls behind. So these tests compare only
 * frame numbers, the order of trace events, and CRCs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/units.h"

#include "hw/display/tfbvc/regs/tfbvc_colour_regs.h"
#include "hw/display/tfbvc/regs/tfbvc_tvp3020_regs.h"
#include "large.h"

#define TRANSLUCENT_NV12    (0x80000000 | TFBVC_FORMAT_NV12)
#define LAYER_CONTROL       (TFBVC_LAYER(1) + TFBVC_LAYER_CONTROL)
#define TRACES              "-trace tfbvc_blank -trace tfbvc_tap_crc"
#define MAX_HOLD_US         (400 * 1000)
/* Under -icount the mixer's work is free, so there is never a backlog. */
#define NEVER_BEHIND        "-icount shift=1,sleep=off"

/* The mixer takes tenths of a second for this picture, and the beam 17 ms. */
static Card *start_costly(const char *qemu_args, bool has_top_layer)
{
    Card *card = start_under_tcg(qemu_args);

    qtest_memset(card->qts, card->vram.addr + 16 * MiB, 0x60, 4096);
    for (int i = 0; i <= has_top_layer; i++) {
        show_layer(card, i, TRANSLUCENT_NV12, 0, 2896 * 0x10001);
    }
    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    return card;
}

/* Returns what FRAME will be when the beam has left the first picture. */
static uint32_t start_beam(Card *card)
{
    uint32_t frame = head_read(card, TFBVC_FRAME);

    head_write(card, TFBVC_CLOCK_HZ, 1000000000);
    return frame + 1;
}

static uint32_t next_crc(Card *card, uint32_t *frame)
{
    while (!head_read(card, TFBVC_TAP_COUNT)) {
        g_assert_cmpuint(head_read(card, TFBVC_CLOCK_HZ), !=, 0);
    }
    *frame = head_read(card, TFBVC_TAP_FRAME);
    return head_read(card, TFBVC_TAP_CRC);
}

static uint32_t true_crc(bool has_top_layer)
{
    g_autoptr(Card) card = start_costly(NEVER_BEHIND, has_top_layer);
    uint32_t frame;

    start_beam(card);
    return next_crc(card, &frame);
}

/* Returns FRAME as it is after the first picture. */
static uint32_t run_first_picture(Card *card)
{
    uint32_t first = start_beam(card);

    while (head_read(card, TFBVC_FRAME) < first) {
        g_assert_cmpuint(head_read(card, TFBVC_CLOCK_HZ), !=, 0);
    }
    return first;
}

static void test_the_beam_goes_on(void)
{
    uint32_t expected = true_crc(true), frame;
    g_autoptr(Card) card = start_costly(TRACES, true);
    unsigned earlier = card_times_logged(card, "tfbvc_blank");
    uint32_t first = start_beam(card);
    g_autofree char *log = NULL;
    g_auto(GStrv) blanks = NULL;

    for (int i = 0; i < 3; i++) {
        g_assert_cmphex(next_crc(card, &frame), ==, expected);
        g_assert_cmpuint(frame, ==, first + i);
    }
    log = card_log(card);
    *strstr(log, "tfbvc_tap_crc") = '\0';
    blanks = g_strsplit(log, "tfbvc_blank", 0);
    g_assert_cmpuint(g_strv_length(blanks), >, earlier + 2);
}

/* The CRCs are old up to frame @last_old, and new from frame @first_new. */
static void assert_crcs_change(Card *card, const uint32_t crcs[2],
                               uint32_t last_old, uint32_t first_new)
{
    uint32_t frame, crc;

    g_assert_cmphex(crcs[0], !=, crcs[1]);
    do {
        crc = next_crc(card, &frame);
        if (frame <= last_old || frame >= first_new) {
            g_assert_cmphex(crc, ==, crcs[frame >= first_new]);
        }
    } while (frame < first_new);
}

static void submit_list(Card *card)
{
    LIST_ADD(card, COMMAND(WRITE_HEAD, LAYER_CONTROL), 0);
    list_go(card, TFBVC_GO_AT_BLANK);
}

static uint32_t await_list_frame(Card *card)
{
    while (head_read(card, TFBVC_LIST_STATUS)) {
        g_assert_cmpuint(head_read(card, TFBVC_CLOCK_HZ), !=, 0);
    }
    return head_read(card, TFBVC_LIST_FRAME);
}

static void test_a_list_misses_its_blanking(void)
{
    g_autoptr(Card) card = start_costly("", true);
    int64_t limit_us = g_get_monotonic_time() + MAX_HOLD_US;
    uint32_t first;

    submit_list(card);
    first = start_beam(card);
    /* A busy host can use up the limit before the first blanking. */
    g_assert_true(await_list_frame(card) > first ||
                  g_get_monotonic_time() >= limit_us);
}

static void test_an_old_list_does_not_wait(void)
{
    uint32_t expected = true_crc(true), first, frame;
    g_autoptr(Card) card = start_costly("", true);

    submit_list(card);
    g_usleep(MAX_HOLD_US);
    first = start_beam(card);
    g_assert_cmpuint(await_list_frame(card), ==, first);
    g_assert_cmphex(next_crc(card, &frame), ==, expected);
    g_assert_cmpuint(frame, ==, first);
}

static void test_a_list_waits(void)
{
    const uint32_t crcs[] = { true_crc(true), true_crc(false) };
    g_autoptr(Card) card = start_costly("", true);
    uint32_t first = run_first_picture(card), frame;

    submit_list(card);
    frame = await_list_frame(card);
    /* The guest may now free the old buffers, so the picture must be done. */
    g_assert_cmpuint(head_read(card, TFBVC_TAP_COUNT), >=,
                     MIN(frame - first + 1, TFBVC_TAP_DEPTH));
    assert_crcs_change(card, crcs, frame, frame + 1);
}

static void test_a_write_waits(void)
{
    const uint32_t crcs[] = { true_crc(true), true_crc(false) };
    g_autoptr(Card) card = start_costly("", true);
    uint32_t first = run_first_picture(card);

    head_write(card, LAYER_CONTROL, 0);
    g_assert_cmpuint(head_read(card, TFBVC_TAP_COUNT), >, 0);
    assert_crcs_change(card, crcs, first, head_read(card, TFBVC_FRAME) + 2);
}

/* A saved state has no pixels, so it must have the CRCs that were owed. */
static void test_saving_finishes_the_picture(void)
{
    uint32_t expected = true_crc(true), frame;
    g_autoptr(Card) card = start_costly("", true);
    uint32_t first = run_first_picture(card);

    qtest_qmp_assert_success(card->qts, "{'execute': 'stop'}");
    /* Despite its name, this command saves the devices of any machine. */
    qtest_qmp_assert_success(card->qts,
                             "{'execute': 'xen-save-devices-state',"
                             " 'arguments': {'filename': '/dev/null'}}");
    g_assert_cmpuint(head_read(card, TFBVC_TAP_COUNT), >, 0);
    g_assert_cmphex(next_crc(card, &frame), ==, expected);
    g_assert_cmpuint(frame, ==, first);
}

static void show_deep_layer(Card *card)
{
    show_layer(card, 0, TFBVC_FORMAT_EXTENDED, 0, 2896 * 0x10001);
    head_write(card, TFBVC_LAYER(0) + TFBVC_LAYER_FOURCC, ldl_le_p("XR48"));
    /* This alpha gives levels that 8 bits cannot hold. */
    head_write(card, TFBVC_LAYER(0) + TFBVC_LAYER_EXTRAS, 0x71230000);
}

static uint32_t deep_crc(const char *qemu_args)
{
    g_autoptr(Card) card = start_costly(qemu_args, false);
    uint32_t frame;

    show_deep_layer(card);
    start_beam(card);
    return next_crc(card, &frame);
}

/* A deep picture's CRC takes two passes, and a slice can end in either. */
static void test_a_deep_crc_in_slices(void)
{
    g_assert_cmphex(deep_crc(""), ==, deep_crc(NEVER_BEHIND));
}

/* After a costly picture, a deep one ends before it has any levels to sum. */
static void test_a_picture_with_no_rows(void)
{
    g_autoptr(Card) card = start_costly("", true);
    uint32_t frame;

    start_beam(card);
    next_crc(card, &frame);
    head_write(card, TFBVC_CLOCK_HZ, 0);
    show_deep_layer(card);

    /* The beam goes from the last blank line into line 0, which takes 0.5 s. */
    chip_write(card, HCOUNT0, 0x23 << 16 | 0x440);
    head_write(card, TFBVC_CLOCK_HZ, 8000);
    while (FIELD_GET(TFBVC_BEAM_LINE, head_read(card, TFBVC_BEAM)) >= 4096) {
        g_assert_cmpuint(head_read(card, TFBVC_CLOCK_HZ), !=, 0);
    }

    set_size(card, 0, 4096);
    run_first_picture(card);
    g_assert_cmpuint(head_read(card, TFBVC_CLOCK_HZ), !=, 0);
}

static void palette_write(Card *card, unsigned head, uint8_t reg, uint8_t value)
{
    qpci_io_writeb(card->pci, card->chips, 0x1006 + 8 * head, reg);
    qpci_io_writeb(card->pci, card->chips, 0x1007 + 8 * head, value);
}

/* Returns the CRCs of the frames before and after the move, side by side. */
static uint64_t crcs_around_cursor_move(const char *qemu_args)
{
    g_autoptr(Card) card = start_costly(qemu_args, true);
    uint32_t frame, before;

    /* The beam passes vsync, and the list then runs just above the picture. */
    chip_write(card, HCOUNT0, (0x25 + 4096) << 16);
    palette_write(card, 0, TVP_CURSOR_COLOUR(0), 0xff);
    palette_write(card, 0, TVP_CURSOR_CONTROL, TVP_CURSOR_SPRITE);
    palette_write(card, 0, TVP_CURSOR_X_HIGH, 0xf);
    LIST_ADD(card, COMMAND(WRITE8, 0x1006), TVP_CURSOR_Y_HIGH,
                   COMMAND(WRITE8, 0x1007), 0xf);
    list_go(card, TFBVC_GO_AT_LINE | FIELD_PREP(TFBVC_GO_LINE, 0x25 + 4096));
    start_beam(card);
    before = next_crc(card, &frame);
    return (uint64_t)before << 32 | next_crc(card, &frame);
}

static void test_a_cursor_moves_on_time(void)
{
    uint64_t expected = crcs_around_cursor_move(NEVER_BEHIND);

    g_assert_cmphex(expected >> 32, !=, (uint32_t)expected);
    g_assert_cmphex(crcs_around_cursor_move(""), ==, expected);
}

/*
 * Head 1 takes head 0's hsync, and with it the clock. Its picture begins just
 * after head 0's has ended, and asks for a transfer and a DMA for each dot.
 */
static void prepare_overload_on_head_1(Card *card)
{
    enum { UNIT_1 = 0x40, TOP = 4200 };
    static const uint32_t writes[][2] = {
        { HEBLNK0, TOP << 16 | 0x3d }, { HSBLNK0, (TOP + 4096) << 16 | 0x43d },
        { HTOTAL0, (TOP + 4100) << 16 | 0x449 }, { HBLINE0, 0x43d },
        { FMEMCTL0, 0x4003 }, { F0STADR0, 0 }, { F1STADR0, 0 }, { LINEINC0, 0 },
        { SAMMASK0, 8 }, { FTCTL0, 0xc009 }, { HCOUNT0, 0 },
    };

    c80_load_report(card, 1, 1);
    for (int page = 0; page < 16; page++) {
        card_map_page(card, page, 3 * MiB);
    }
    palette_write(card, 1, TVP_OUTPUT_CLOCK, 0x50);
    for (int i = 0; i < ARRAY_SIZE(writes); i++) {
        chip_write(card, UNIT_1 + writes[i][0], writes[i][1]);
    }
    card_write(card, TFBVC_HEAD(1) + TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
}

/* A write would finish the backlog, but an overload stops a clock without. */
static void test_an_overload_finishes_the_picture(void)
{
    uint32_t expected = true_crc(true), first;
    g_autoptr(Card) card = start_costly("", true);

    prepare_overload_on_head_1(card);
    first = start_beam(card);
    while (head_read(card, TFBVC_CLOCK_HZ)) {
        g_usleep(1000);
    }
    g_assert_true(card_read(card, TFBVC_ERROR) & TFBVC_ERROR_OVERLOAD);
    g_assert_cmpuint(head_read(card, TFBVC_TAP_COUNT), >, 0);
    g_assert_cmpuint(head_read(card, TFBVC_TAP_FRAME), ==, first);
    g_assert_cmphex(head_read(card, TFBVC_TAP_CRC), ==, expected);
}

void add_backlog_tests(void)
{
    qtest_add_func("/tfbvc/backlog/a-cursor-moves-on-time",
                   test_a_cursor_moves_on_time);
    qtest_add_func("/tfbvc/backlog/an-overload-finishes-the-picture",
                   test_an_overload_finishes_the_picture);
    qtest_add_func("/tfbvc/backlog/the-beam-goes-on", test_the_beam_goes_on);
    qtest_add_func("/tfbvc/backlog/a-list-waits", test_a_list_waits);
    qtest_add_func("/tfbvc/backlog/a-list-misses-its-blanking",
                   test_a_list_misses_its_blanking);
    qtest_add_func("/tfbvc/backlog/an-old-list-does-not-wait",
                   test_an_old_list_does_not_wait);
    qtest_add_func("/tfbvc/backlog/a-deep-crc-is-the-same-in-slices",
                   test_a_deep_crc_in_slices);
    qtest_add_func("/tfbvc/backlog/saving-finishes-the-picture",
                   test_saving_finishes_the_picture);
    qtest_add_func("/tfbvc/backlog/a-picture-with-no-rows-is-survived",
                   test_a_picture_with_no_rows);
    qtest_add_func("/tfbvc/backlog/a-write-waits", test_a_write_waits);
}
