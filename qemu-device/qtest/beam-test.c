/*
 * The beam: reading in bands, long porches, external sync, and lists on request
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/units.h"

#include "card.h"

enum { FTCTL0 = 0x200, SETHCT0 = 0x204, HCOUNT0 = 0x23c, TIMER_1 = 0x40 };
enum { FMEMCTL0 = 0x300, F0STADR0 = 0x308, NEXTADR0 = 0x314, MEMORY_1 = 0x40 };

static Card *start_running(void)
{
    Card *card = card_start("tfbvc-c80,heads=2", "");

    c80_load_report(card, 0, 0);
    return card;
}

static uint32_t chip_read(Card *card, uint32_t offset)
{
    return qpci_io_readl(card->pci, card->chips, offset);
}

static void chip_write(Card *card, uint32_t offset, uint32_t value)
{
    qpci_io_writel(card->pci, card->chips, offset, value);
}

/*
 * The test writes memory in mid-picture and touches no register. So only the
 * timer, which runs after each band, can have read the rows above the beam.
 */
static void test_bands(void)
{
    g_autoptr(Card) card = start_running();
    uint32_t first_white = 0;

    head_write(card, TFBVC_CAPTURE_ADDRESS, TFBVC_VRAM_ADDRESS + 8 * MiB);
    head_write(card, TFBVC_CAPTURE_PITCH, 4);
    head_write(card, TFBVC_CAPTURE_SIZE, 768 << 16 | 1);
    qtest_clock_set(card->qts, (36 + 400) * REPORT_LINE_NS);
    qtest_memset(card->qts, card->vram.addr, 0xff, 768 * 2048);
    qtest_clock_set(card->qts, REPORT_FRAME_NS);

    while (first_white < 768 && qpci_io_readl(card->pci, card->vram,
                                8 * MiB + 4 * first_white) == 0xff000000) {
        first_white++;
    }
    g_assert_cmpuint(first_white, <=, 400);
    g_assert_cmpuint(first_white, >=, 400 - 808 / 8 - 1);
}

static void test_add(void)
{
    g_autoptr(Card) card = start_running();

    qtest_clock_set(card->qts, (36 + 100) * REPORT_LINE_NS);
    LIST_ADD(card, COMMAND(ADD32, NEXTADR0), -5);
    list_go(card, TFBVC_GO_NOW);
    g_assert_cmphex(chip_read(card, NEXTADR0), ==, 0xa0000000 + 101 * 2048 - 5);
}

static void test_go_in_blanking(void)
{
    static const struct {
        unsigned line;
        uint32_t status;
    } cases[] = {
        { 767, TFBVC_LIST_PENDING }, { 768, 0 }, { 770, 0 },
        { 771, TFBVC_LIST_PENDING },
    };
    g_autoptr(Card) card = start_running();

    g_assert_cmphex(head_read(card, TFBVC_LINES), ==, 808 << 16 | 768);
    for (int i = 0; i < ARRAY_SIZE(cases); i++) {
        qtest_clock_set(card->qts, (36 + cases[i].line) * REPORT_LINE_NS + 1);
        list_go(card, TFBVC_GO_AT_BLANK | FIELD_PREP(TFBVC_GO_LINE, 771));
        g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==,
                        cases[i].status);
    }
}

static void test_request(void)
{
    g_autoptr(Card) card = start_running();
    /*
     * The chip's request comes at the start of the field: on line VEBLNK, as
     * HCOUNT leaves HBLINE.
     */
    int64_t due_ns = 35 * REPORT_LINE_NS + 318 * 125 / 2;

    chip_write(card, FMEMCTL0, 0x5041);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_LIST(0));
    LIST_ADD(card, COMMAND(BLOCK_WRITE, 0), 0, 1, 1, 0x5a, 0);
    list_go(card, TFBVC_GO_AT_REQUEST);

    qtest_clock_set(card->qts, due_ns - 1);
    g_assert_cmphex(qpci_io_readb(card->pci, card->vram, 0), ==, 0);
    qtest_clock_set(card->qts, due_ns);
    g_assert_cmphex(qpci_io_readb(card->pci, card->vram, 0), ==, 0x5a);
    g_assert_true(card_interrupts(card));
}

/* Memory 0 makes both of its requests, and memory 1 makes none. */
static void test_chosen_request(void)
{
    enum { SOF0 = 1 << 16, SAM0 = 1 << 17, SOF1 = 1 << 18, SAM1 = 1 << 19 };
    /* Half a SAM is 128 words, and the row begins after 62 FCLKs. */
    const int64_t overflow_ns = 36 * REPORT_LINE_NS + (62 + 128) * 125 / 2;
    const int64_t field_ns = 35 * REPORT_LINE_NS + 318 * 125 / 2;
    /* Each of the first two GOs has to let the other request go by. */
    const struct {
        uint32_t go;
        int64_t due_ns;
    } cases[] = {
        { 6 | SAM0, overflow_ns },
        { 6 | SOF0 | SAM1, REPORT_FRAME_NS + field_ns },
        { 4 | SOF0, REPORT_FRAME_NS + overflow_ns },
    };
    g_autoptr(Card) card = start_running();

    chip_write(card, FMEMCTL0, 0x5001);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_LIST(0));
    for (int i = 0; i < ARRAY_SIZE(cases); i++) {
        list_go(card, cases[i].go);
        card = card_migrate(card, "tfbvc-c80,heads=2");
        qtest_clock_set(card->qts, cases[i].due_ns - 1);
        g_assert_false(card_interrupts(card));
        qtest_clock_set(card->qts, cases[i].due_ns);
        g_assert_true(card_interrupts(card));
        card_write(card, TFBVC_IRQ_STATUS, TFBVC_IRQ_LIST(0));
    }

    list_go(card, 6 | SOF1 | SAM1);
    qtest_clock_step(card->qts, 2 * REPORT_FRAME_NS);
    g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==, TFBVC_LIST_PENDING);
}

/* Nobody watches and no register is touched, but memory has to change. */
static void test_capture_runs_unwatched(void)
{
    g_autoptr(Card) card = start_running();

    for (uint32_t reg = 4; reg <= 0x14; reg += 4) {
        chip_write(card, FMEMCTL0 + MEMORY_1 + reg,
                   chip_read(card, FMEMCTL0 + reg) + (reg <= 8) * 2 * MiB);
    }
    chip_write(card, FMEMCTL0 + MEMORY_1, 0x4301);
    qtest_clock_step(card->qts, 10 * REPORT_FRAME_NS);
    qpci_io_writel(card->pci, card->vram, 700 * 2048, 0x12345678);

    card = card_migrate(card, "tfbvc-c80,heads=2");
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_cmphex(qpci_io_readl(card->pci, card->vram, 2 * MiB + 700 * 2048),
                    ==, 0x12345678);
}

static void test_generator(void)
{
    g_autoptr(Card) card = start_running();
    int64_t start_ns = qtest_clock_step(card->qts, 7777 * 125);

    chip_write(card, SETHCT0, 10 << 16 | 4);
    chip_write(card, FTCTL0, 0xc005);
    head_write(card, TFBVC_SYNC_LINE, 64 << 16 | 1320);
    head_write(card, TFBVC_SYNC_FIELD, 8 << 16 | 2 * 808);

    /*
     * An hour of frames is counted, not run. SETVCT puts the beam 10 lines
     * ahead.
     */
    start_ns += INT64_C(216000) * REPORT_FRAME_NS;
    qtest_clock_set(card->qts, start_ns + 1000);
    g_assert_cmphex(chip_read(card, HCOUNT0), ==, 10 << 16 | 16);

    card = card_migrate(card, "tfbvc-c80,heads=2");
    card_write(card, TFBVC_IRQ_STATUS, ~0);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));
    qtest_clock_set(card->qts, start_ns + 794 * REPORT_LINE_NS - 1);
    g_assert_false(card_interrupts(card));
    qtest_clock_step(card->qts, 1);
    g_assert_true(card_interrupts(card));
}

static void test_frame_lock(void)
{
    g_autoptr(Card) card = start_running();

    qtest_clock_step(card->qts, 1234567);
    c80_load_report(card, 1, 1);
    card_write(card, TFBVC_HEAD(1) + TFBVC_CLOCK_HZ, 0);
    chip_write(card, TIMER_1 + SETHCT0, 1);
    chip_write(card, TIMER_1 + FTCTL0, 0xc10a);

    qtest_clock_set(card->qts, INT64_C(1000) * REPORT_FRAME_NS +
                               REPORT_BLANK_NS - 1);
    g_assert_cmphex(chip_read(card, TIMER_1 + HCOUNT0), ==, 803 << 16 | 329);
    card_write(card, TFBVC_IRQ_STATUS, ~0);
    card_write(card, TFBVC_GO_HEADS, 3);
    g_assert_cmphex(card_read(card, TFBVC_IRQ_STATUS), ==, 0);
    qtest_clock_step(card->qts, 1);
    g_assert_cmphex(card_read(card, TFBVC_IRQ_STATUS), ==, 0x0303);
}

static void test_line_of_the_longer_field(void)
{
    g_autoptr(Card) card = start_running();

    /* These settings make fields of 404 and 405 lines. */
    card->breaks_any_rule = true;
    qpci_io_writew(card->pci, card->chips, FTCTL0 + 0x22, 808);
    qpci_io_writew(card->pci, card->chips, FTCTL0 + 0x1e, 400);
    qpci_io_writew(card->pci, card->chips, FTCTL0, 0x800a);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_LIST(0));

    for (int i = 0; i < 4; i++) {
        qtest_clock_step(card->qts, 505 * REPORT_LINE_NS);
        card_write(card, TFBVC_IRQ_STATUS, ~0);
        list_go(card, TFBVC_GO_AT_LINE | FIELD_PREP(TFBVC_GO_LINE, 404));
        qtest_clock_step(card->qts, 2 * 809 * REPORT_LINE_NS);
        g_assert_true(card_interrupts(card));
    }
}

/*
 * Several frames pass between two runs of the timer. Head 1's list writes to
 * head 0's chips, so head 0 must not have run past that moment.
 */
static void test_list_reaches_the_other_head(void)
{
    g_autoptr(Card) card = start_running();
    uint32_t lead;

    c80_load_report(card, 1, 1);
    head_write(card, TFBVC_CLOCK_HZ, 3200000000);
    card_write(card, TFBVC_HEAD(1) + TFBVC_CLOCK_HZ, 3200000000);
    card_write(card, TFBVC_LIST(1), COMMAND(WRITE16, HCOUNT0 + 2));
    card_write(card, TFBVC_HEAD(1) + TFBVC_LIST_LENGTH, 2);
    card_write(card, TFBVC_HEAD(1) + TFBVC_LIST_GO, TFBVC_GO_AT_LINE);
    qtest_clock_step(card->qts, 15 * REPORT_FRAME_NS / 50 + 100000);
    lead = card_read(card, TFBVC_HEAD(1) + TFBVC_BEAM) -
           head_read(card, TFBVC_BEAM);
    g_assert_cmphex(lead, ==, FIELD_PREP(TFBVC_BEAM_LINE, 36));
}

/*
 * The card must survive short lines and frames at full speed, in any mode and
 * with any sync.
 */
static void test_any_timing_is_survived(void)
{
    g_autoptr(Card) card = start_running();
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);

    c80_load_report(card, 1, 1);
    card->breaks_any_rule = true;
    for (int round = 0; round < 300; round++) {
        uint32_t timer = FTCTL0 + TIMER_1 * g_rand_boolean(rand);
        uint32_t memory = FMEMCTL0 + MEMORY_1 * g_rand_boolean(rand);

        for (uint32_t reg = 4; reg <= 0x28; reg += 4) {
            chip_write(card, timer + reg, g_rand_int(rand) & 0x001f003f);
        }
        chip_write(card, timer + 0x3c, 0);
        chip_write(card, timer, g_rand_int(rand) | 0x8000);
        chip_write(card, memory, g_rand_int(rand) | 1);
        chip_write(card, memory + 0x10, g_rand_int(rand) >> round % 32);
        head_write(card, TFBVC_SYNC_LINE, g_rand_int(rand) & 0x001f00ff);
        head_write(card, TFBVC_SYNC_FIELD, g_rand_int(rand) & 0x000f003f);
        head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
        list_go(card, g_rand_int(rand) & 0x001f0007);
        qtest_clock_step(card->qts, 5 * SCALE_MS);
    }

    card_write(card, TFBVC_RESET, TFBVC_RESET_CARD);
    c80_load_report(card, 0, 0);
    qpci_memwrite(card->pci, card->vram, 0, "\xf8\x00", 2);
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0xf80000);
}

void add_beam_tests(void)
{
    qtest_add_func("tfbvc/beam/memory-is-read-in-bands", test_bands);
    qtest_add_func("tfbvc/beam/a-list-adds-to-a-running-address", test_add);
    qtest_add_func("tfbvc/beam/go-can-use-a-blanking-that-has-begun",
                   test_go_in_blanking);
    qtest_add_func("tfbvc/beam/a-packet-request-runs-the-list", test_request);
    qtest_add_func("tfbvc/beam/a-list-can-choose-its-request",
                   test_chosen_request);
    qtest_add_func("tfbvc/beam/a-capture-runs-unwatched",
                   test_capture_runs_unwatched);
    qtest_add_func("tfbvc/beam/the-timer-follows-the-generator",
                   test_generator);
    qtest_add_func("tfbvc/beam/locked-heads-run-their-lists-together",
                   test_frame_lock);
    qtest_add_func("tfbvc/beam/go-can-name-a-line-of-the-longer-field",
                   test_line_of_the_longer_field);
    qtest_add_func("tfbvc/beam/a-list-reaches-the-other-head-in-time",
                   test_list_reaches_the_other_head);
    qtest_add_func("tfbvc/beam/any-timing-is-survived",
                   test_any_timing_is_survived);
}
