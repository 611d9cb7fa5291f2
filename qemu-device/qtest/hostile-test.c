/*
 * The ways in which guests have broken QEMU's other display devices
 *
 * More such tests are in carrier-test.c for the list, the map and MSI, in
 * tap-test.c for the mixer, and in state-test.c for a saved state.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/units.h"

#include "card.h"
#include "hw/display/tfbvc/regs/tfbvc_colour_regs.h"
#include "large.h"

#define VRAM_END    (VRAM + 32 * MiB)

typedef struct Board {
    const char *name;
    Card *(*start)(void);
    /*
     * Each range of registers, as its offset and its bytes. 0 bytes ends them.
     */
    uint32_t windows[4][2];
} Board;

static const Board boards[] = {
    { "c80", c80_start_flip,
      { { 0x240, 0x40 }, { 0x340, 0x40 }, { 0x1000, 8 } } },
    { "tfb", tfb_start_flip, { { 0, 0x40 } } },
    { "vsc", vsc_start_flip, { { 0, 0x120 } } },
    { "cdi", cdi_start_flip, { { 0x4fffe0, 0x20 }, { 0x400, 0x20 } } },
};

static void scan_from(Card *card, uint32_t address, int32_t pitch)
{
    chip_write(card, F0STADR0, address);
    chip_write(card, F1STADR0, address);
    chip_write(card, LINEINC0, pitch);
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    card_write(card, TFBVC_ERROR, ~0);
}

static void test_windows_past_memory(void)
{
    static const struct {
        uint32_t address;
        int32_t pitch;
        /* A pixel that is still in video memory, and its neighbour outside */
        unsigned inside_x, inside_y, outside_x, outside_y;
    } cases[] = {
        { VRAM_END - 2048, 2048, 1023, 0, 0, 1 },
        { VRAM_END - 16, 0, 7, 700, 8, 700 },
        { VRAM + 2048, -2048, 0, 1, 0, 2 },
        { VRAM - 16, 0, 8, 5, 7, 5 },
        { VRAM, INT32_MIN, 0, 2, 0, 1 },
    };
    g_autoptr(Card) card = start_running("");

    qtest_memset(card->qts, card->vram.addr, 0xff, 4096);
    qtest_memset(card->qts, card->vram.addr + 32 * MiB - 4096, 0xff, 4096);
    for (int i = 0; i < ARRAY_SIZE(cases); i++) {
        g_autoptr(Picture) picture = NULL;

        scan_from(card, cases[i].address, cases[i].pitch);
        picture = card_screenshot(card);
        g_assert_cmphex(picture_pixel(picture, cases[i].inside_x,
                                      cases[i].inside_y), ==, 0xf8fcf8);
        g_assert_cmphex(picture_pixel(picture, cases[i].outside_x,
                                      cases[i].outside_y), ==, 0);
        g_assert_cmphex(card_read(card, TFBVC_ERROR), ==, TFBVC_ERROR_FAULT);
    }
}

static void test_sizes_that_wrap(void)
{
    g_autoptr(Card) card = start_running("");

    /* In each of these copies, a product wraps to 0 in 32 bits. */
    LIST_ADD(card, COMMAND(COPY, 0), VRAM, 0, 0, 0, 1 << 20, 1 << 12);
    list_go(card, TFBVC_GO_NOW);
    g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==, TFBVC_LIST_FAILED);
    LIST_ADD(card, COMMAND(COPY, 0), VRAM, 0, 0, 1U << 31, 4, 3);
    list_go(card, TFBVC_GO_NOW);
    g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==, TFBVC_LIST_FAILED);

    /* The rows of this capture overlap, and run off the end of memory. */
    head_write(card, TFBVC_CAPTURE_ADDRESS, VRAM_END - 8);
    head_write(card, TFBVC_CAPTURE_PITCH, 4);
    head_write(card, TFBVC_CAPTURE_SIZE, UINT32_MAX);
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_cmpuint(head_read(card, TFBVC_CAPTURE_COUNT), ==, 1);
    g_assert_cmphex(card_read(card, TFBVC_FAULT_ADDRESS), ==, VRAM_END);
}

static void test_a_mode_that_changes_under_the_beam(void)
{
    static const uint32_t sizes[][2] = {
        { 8, 2 }, { 4096, 2048 }, { 16, 4096 }, { 4096, 1 }, { 8192, 2 },
        { 16, 8192 }, { 1024, 768 },
    };
    g_autoptr(Card) card = start_running("");

    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    for (int i = 0; i < ARRAY_SIZE(sizes); i++) {
        g_autoptr(Picture) picture = NULL;

        chip_write(card, HCOUNT0, 0);
        qtest_clock_step(card->qts, 37 * REPORT_LINE_NS);
        set_size(card, sizes[i][0], sizes[i][1]);
        qtest_clock_step(card->qts, 200 * SCALE_MS);
        picture = card_screenshot(card);
        g_assert_cmpuint(picture->width, ==, sizes[i][0]);
        g_assert_cmpuint(picture->height, ==, sizes[i][1]);
    }
}

/* The rows overlap, so that they fit in video memory. */
static void test_largest_picture(void)
{
    g_autoptr(Card) card = start_running("");
    g_autoptr(Picture) picture = NULL;

    head_write(card, TFBVC_CLOCK_HZ, 4000000000);
    set_size(card, 8192, 8192);
    scan_from(card, VRAM, 2048);
    qtest_memset(card->qts, card->vram.addr + 8191 * 2048 + 8191 * 2, 0xff, 2);
    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    qtest_clock_step(card->qts, 50 * SCALE_MS);
    picture = card_screenshot(card);
    g_assert_cmphex(card_read(card, TFBVC_ERROR), ==, 0);
    g_assert_cmpuint(head_read(card, TFBVC_TAP_COUNT), >, 0);
    g_assert_cmpuint(picture->width, ==, 8192);
    g_assert_cmpuint(picture->height, ==, 8192);
    g_assert_cmphex(picture_pixel(picture, 8190, 8191), ==, 0);
    g_assert_cmphex(picture_pixel(picture, 8191, 8191), ==, 0xf8fcf8);
}

static void test_a_list_that_is_aimed_at_itself(void)
{
    g_autoptr(Card) card = start_running("");

    /* Aim a capture at the registers, and at the list's own RAM. */
    card_map_page(card, 1, card->carrier.addr + TFBVC_HEAD(0));
    card_map_page(card, 2, card->carrier.addr + TFBVC_LIST(0));
    LIST_ADD(card, COMMAND(WRITE_HEAD, TFBVC_CAPTURE_ADDRESS), 4096,
                   COMMAND(WRITE_HEAD, TFBVC_CAPTURE_PITCH), 4096,
                   COMMAND(WRITE_HEAD, TFBVC_CAPTURE_SIZE), 2 << 16 | 1024);
    list_go(card, TFBVC_GO_NOW);
    list_go(card, TFBVC_GO_NEVER);
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_cmpuint(head_read(card, TFBVC_CAPTURE_COUNT), ==, 1);
    g_assert_cmpuint(head_read(card, TFBVC_CLOCK_HZ), ==, 64000000);

    /* What is checked is what runs: the list as it is when blanking begins. */
    LIST_ADD(card, COMMAND(COPY, 0), VRAM, 0, 0, 0, 4, 1);
    list_go(card, TFBVC_GO_AT_BLANK);
    card_write(card, TFBVC_LIST(0) + 4 + 4 * TFBVC_COPY_VRAM_OFFSET, 32 * MiB);
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==, TFBVC_LIST_FAILED);
}

/* In real time, a card that falls behind has ever more to catch up on. */
static Card *start_in_real_time(void)
{
    Card *card = start_under_tcg("");

    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    return card;
}

/*
 * Asks QEMU's monitor for its status. If the card starves the main loop, this
 * hangs. The time that an answer takes is only logged.
 */
static void ask_monitor(Card *card)
{
    double longest = 0;

    for (int i = 0; i < 10; i++) {
        g_usleep(20 * 1000);
        g_test_timer_start();
        qtest_qmp_assert_success(card->qts, "{'execute': 'query-status'}");
        longest = MAX(longest, g_test_timer_elapsed());
    }
    g_test_message("the monitor took up to %.0f ms", 1000 * longest);
}

/* Each dot gets a shift clock, and each shift clock a transfer and a DMA. */
static void ask_too_much(Card *card)
{
    qpci_io_writeb(card->pci, card->chips, 0x1006, 0x1b);
    qpci_io_writeb(card->pci, card->chips, 0x1007, 0x50);
    for (int page = 0; page < 16; page++) {
        card_map_page(card, page, 0x300000);
    }
    chip_write(card, F0STADR0, 0);
    chip_write(card, F1STADR0, 0);
    chip_write(card, SAMMASK0, 8);
    head_write(card, TFBVC_CLOCK_HZ, 4000000000);
}

static void test_too_much_work(void)
{
    g_autoptr(Card) card = start_in_real_time();

    ask_too_much(card);
    ask_monitor(card);
    g_assert_true(card_read(card, TFBVC_ERROR) & TFBVC_ERROR_OVERLOAD);
    g_assert_cmpuint(head_read(card, TFBVC_CLOCK_HZ), ==, 0);
    g_assert_cmpuint(card_times_logged(card, "carrier-overload"), ==, 1);

    card_write(card, TFBVC_RESET, TFBVC_RESET_CARD);
    c80_load_report(card, 0, 0);
    qpci_memwrite(card->pci, card->vram, 0, "\xf8\x00", 2);
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0xf80000);
}

/* The same work is done to the end, however long the host takes over it. */
static void test_no_overload_under_icount(void)
{
    g_autoptr(Card) card = start_under_tcg("-icount shift=1,sleep=off");

    head_write(card, TFBVC_CAPTURE_ADDRESS, VRAM);
    head_write(card, TFBVC_CAPTURE_SIZE, 1 << 16 | 1);
    ask_too_much(card);
    while (head_read(card, TFBVC_CLOCK_HZ) &&
           !head_read(card, TFBVC_CAPTURE_COUNT)) {
        g_usleep(1000);
    }
    g_assert_false(card_read(card, TFBVC_ERROR) & TFBVC_ERROR_OVERLOAD);
    g_assert_cmpuint(head_read(card, TFBVC_CLOCK_HZ), ==, 4000000000);
    g_assert_cmpuint(head_read(card, TFBVC_CAPTURE_COUNT), ==, 1);
}

static void test_the_dearest_picture(void)
{
    g_autoptr(Card) card = start_in_real_time();

    set_size(card, 8192, 8192);
    for (int i = 0; i < TFBVC_MAX_LAYERS; i++) {
        show_layer(card, i, 0x80000000 | TFBVC_FORMAT_NV12, 0, 0x16a016a0);
        head_write(card, TFBVC_LAYER(i) + TFBVC_LAYER_SOURCE_WIDTH, 8192 << 16);
        head_write(card, TFBVC_LAYER(i) + TFBVC_LAYER_SOURCE_HEIGHT,
                   8192 << 16);
    }
    head_write(card, TFBVC_CLOCK_HZ, 4000000000);
    while (!head_read(card, TFBVC_TAP_COUNT)) {
        g_assert_cmpuint(head_read(card, TFBVC_CLOCK_HZ), !=, 0);
        ask_monitor(card);
    }
    g_assert_true(card_read(card, TFBVC_ERROR) & TFBVC_ERROR_LAYER);
}

/* A picture of 4096x4096 that has all the layers or stages that fit */
typedef struct Load {
    const char *name;
    /* With no fourcc, the layers are NV12 on the 8-bit path. */
    const char *fourcc;
    uint32_t source_side, side;
    bool transposed;
    uint32_t stage;
} Load;

#define STAGES      (8 * MiB)
#define STAGE_DATA  (STAGES + 4 * KiB)

static void write_stages(Card *card, uint32_t stage)
{
    /* Matrices of such small numbers lead to subnormal floats. */
    for (int i = 0; i < TFBVC_MATRIX_NUMBERS; i++) {
        qpci_io_writeq(card->pci, card->vram, STAGE_DATA + 8 * i,
                       i % 4 < 3 ? 16 : 0);
    }
    for (int i = 0; i < TFBVC_MAX_STAGES; i++) {
        qpci_io_writeq(card->pci, card->vram, STAGES + 8 * i,
                       (uint64_t)(VRAM + STAGE_DATA) << 32 | stage);
    }
}

/* Returns the CPU time, in seconds, that QEMU spends on one such picture. */
static double time_picture(const Load *load)
{
    g_autoptr(Card) card = start_running("");
    struct timespec times[2];
    clockid_t clock;
    double seconds;

    set_size(card, 4096, 4096);
    scan_from(card, VRAM + 16 * MiB, 0);
    /* As a half float, this byte repeated is subnormal. */
    qtest_memset(card->qts, card->vram.addr + 16 * MiB, 1, 64 * KiB);
    qtest_memset(card->qts, 3 * MiB, 1, TFBVC_PAGE_BYTES);
    for (int page = 0; page < 16; page++) {
        card_map_page(card, page, 3 * MiB);
    }
    for (int i = 0; load->side && i < TFBVC_MAX_LAYERS; i++) {
        const uint32_t regs[TFBVC_EXTENDED_LAYER_REGS] = {
            0x80000010 | (load->fourcc ? TFBVC_FORMAT_EXTENDED
                                       : TFBVC_FORMAT_NV12),
            0, load->side * 0x10001, 0, 0, load->source_side << 16,
            load->source_side << 16, 0, 0, 0x4000, 0,
            load->fourcc ? ldl_le_p(load->fourcc) : 0,
            0x80000000 | load->transposed, 0x8000,
        };

        for (int reg = 0; reg < ARRAY_SIZE(regs); reg++) {
            head_write(card, TFBVC_LAYER(i) + 4 * reg, regs[reg]);
        }
    }
    if (load->stage) {
        write_stages(card, load->stage);
        head_write(card, TFBVC_HEAD_PIPELINE, VRAM + STAGES + 6);
    }

    head_write(card, TFBVC_CLOCK_HZ, 1000000000);
    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    g_assert_cmpint(clock_getcpuclockid(qtest_pid(card->qts), &clock), ==, 0);
    /* The first picture is left out, since its page faults vary so much. */
    for (int picture = 0; picture < ARRAY_SIZE(times); picture++) {
        while (head_read(card, TFBVC_TAP_COUNT) == picture) {
            g_assert_cmpuint(head_read(card, TFBVC_CLOCK_HZ), !=, 0);
            qtest_clock_step(card->qts, SCALE_MS / 2);
        }
        clock_gettime(clock, &times[picture]);
    }
    seconds = times[1].tv_sec - times[0].tv_sec +
              (times[1].tv_nsec - times[0].tv_nsec) / 1e9;
    g_test_message("%s: %.0f ms", load->name, 1000 * seconds);
    return seconds;
}

/* The budget is meant to keep them to a few times the dearest of 8 bits. */
static void test_the_dearest_deep_pictures(void)
{
    static const Load shallow[] = {
        { "8 bits, scaled up", NULL, 16, 4096 },
        { "8 bits, scaled down", NULL, 4096, 2896 },
    };
    static const Load deep[] = {
        { "half floats, scaled up", "AR4H", 16, 4096 },
        { "half floats, scaled down", "AR4H", 4096, 2896 },
        { "half floats, turned and scaled up", "AR4H", 16, 4096, true },
        { "half floats, turned and scaled down", "AR4H", 4096, 2896, true },
        { "three planes, turned", "YU12", 4096, 2896, true },
        { "curves", .stage = TFBVC_STAGE_CURVE },
        { "matrices", .stage = TFBVC_STAGE_MATRIX },
        { "tables", .stage = 4096 << 16 | TFBVC_STAGE_TABLE },
        { "cubes", .stage = 17 << 16 | TFBVC_STAGE_CUBE },
    };
    double limit = MAX(time_picture(&shallow[0]), time_picture(&shallow[1]));

    for (int i = 0; i < ARRAY_SIZE(deep); i++) {
        g_assert_cmpfloat(time_picture(&deep[i]), <, 6 * limit);
    }
}

/* Seven stages cost three and a half pictures, and the budget is three. */
static void test_head_pipelines_limit(void)
{
    g_autoptr(Card) card = start_running("");

    card->breaks_any_rule = false;
    card->breaches = "pipeline-cost";
    set_size(card, 4096, 4096);
    scan_from(card, VRAM, 0);
    write_stages(card, TFBVC_STAGE_MATRIX);
    head_write(card, TFBVC_BACKGROUND_HIGH, TFBVC_BACKGROUND_ENABLE | 0xffff);
    head_write(card, TFBVC_HEAD_PIPELINE, VRAM + STAGES + 4);
    head_write(card, TFBVC_GAMMA_PIPELINE, VRAM + STAGES + 3);
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0xff0000);
    g_assert_cmphex(card_read(card, TFBVC_ERROR), ==, TFBVC_ERROR_LAYER);
}

static void test_wakes_are_bounded(void)
{
    g_autoptr(Card) card = start_running("-trace tfbvc_timer");

    /*
     * The chip's frames are one count long, and the external sync's are long.
     */
    for (int reg = SETHCT0; reg <= HBLINE0; reg += 4) {
        chip_write(card, reg, 0);
    }
    chip_write(card, FTCTL0, 0xc005);
    head_write(card, TFBVC_SYNC_LINE, 1 << 16 | 8);
    head_write(card, TFBVC_SYNC_FIELD, 1 << 16 | 0xfffe);
    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    qtest_clock_step(card->qts, 10 * SCALE_MS);
    g_assert_cmpuint(card_times_logged(card, "tfbvc_timer"), >=, 10);
    g_assert_cmpuint(card_times_logged(card, "tfbvc_timer"), <=, 10 * 9);
}

static void test_mixer_limit(void)
{
    g_autoptr(Card) card = start_running("");

    /*
     * Each layer reads 4096x4096 equal pixels, to cover 4 pixels of the top
     * row.
     */
    for (int i = 0; i < 4; i++) {
        show_layer(card, i, 0xff000000 | TFBVC_FORMAT_XRGB8888, 4 * i,
                   1 << 16 | 4);
    }
    qtest_memset(card->qts, card->vram.addr + 16 * MiB, 0x80, 4 * 4096);
    g_assert_cmphex(card_pixel(card, 8, 0), ==, 0x808080);
    g_assert_cmphex(card_pixel(card, 12, 0), ==, 0);
    g_assert_cmphex(card_read(card, TFBVC_ERROR), ==, TFBVC_ERROR_LAYER);
}

/*
 * Writes extreme values to each total, depth, divider and index, in any order.
 */
static void test_extreme_registers(const void *data)
{
    const Board *board = data;
    g_autoptr(Card) card = board->start();
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autofree char *log = NULL;
    unsigned windows = 0;

    while (board->windows[windows][1]) {
        windows++;
    }

    card->breaks_any_rule = true;
    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    for (int round = 0; round < 1500; round++) {
        const uint32_t *window = board->windows[round % windows];
        const uint8_t values[] = { 0, 0, 0xff, 0xff, 1, g_rand_int(rand) };

        qpci_io_writeb(card->pci, card->chips,
                       window[0] + g_rand_int_range(rand, 0, window[1]),
                       values[g_rand_int_range(rand, 0, sizeof(values))]);
        qtest_clock_step(card->qts, g_rand_int_range(rand, 1, 2 * SCALE_MS));
    }
    picture_free(card_screenshot(card));

    /* The log stays short, however often the rules were broken. */
    log = card_log(card);
    g_assert_cmpuint(strlen(log), <, 8 * KiB);
    g_assert_cmphex(card_read(card, TFBVC_ID), ==, TFBVC_ID_MAGIC);
}

void add_hostile_tests(void)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } tests[] = {
        { "a-window-past-memory-is-black-there", test_windows_past_memory },
        { "sizes-that-wrap-are-refused", test_sizes_that_wrap },
        { "a-mode-can-change-under-the-beam",
          test_a_mode_that_changes_under_the_beam },
        { "the-largest-picture-is-shown", test_largest_picture },
        { "a-list-cannot-reach-itself", test_a_list_that_is_aimed_at_itself },
        { "too-much-work-stops-the-clock", test_too_much_work },
        { "under-icount-no-work-is-too-much", test_no_overload_under_icount },
        { "the-monitor-answers-under-the-dearest-picture",
          test_the_dearest_picture },
        { "a-deep-picture-costs-a-bounded-time",
          test_the_dearest_deep_pictures },
        { "head-pipelines-over-the-limit-are-left-out",
          test_head_pipelines_limit },
        { "the-timers-rate-is-bounded", test_wakes_are_bounded },
        { "the-mixer-leaves-out-what-is-over-its-limit", test_mixer_limit },
    };

    for (int i = 0; i < ARRAY_SIZE(tests); i++) {
        g_autofree char *path = g_strconcat("tfbvc/hostile/", tests[i].name,
                                            NULL);

        qtest_add_func(path, tests[i].run);
    }
    for (int i = 0; i < ARRAY_SIZE(boards); i++) {
        g_autofree char *path = g_strdup_printf(
            "tfbvc/hostile/%s-survives-extreme-registers", boards[i].name);

        qtest_add_data_func(path, &boards[i], test_extreme_registers);
    }
}
