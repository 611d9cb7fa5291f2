/*
 * The carrier, against Documentation/carrier.rst
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"
#include "qemu/units.h"
#include "qobject/qdict.h"
#include "qobject/qlist.h"

#include "card.h"

#define MODERN  "tfbvc-c80"
#define STOCK   "tfbvc-c80,stock=on"
/* Guest RAM that nothing else uses */
#define PAGE_A  0x300000
#define PAGE_B  0x205000

enum { HTOTAL0 = 0x220, HCOUNT0 = 0x23c };
enum { FMEMCTL0 = 0x300, F1STADR0 = 0x304, F0STADR0 = 0x308 };

static Card *start_running(const char *qemu_args)
{
    Card *card = card_start(MODERN, qemu_args);

    c80_load_report(card, 0, 0);
    return card;
}

static void test_identity(void)
{
    g_autoptr(Card) modern = card_start(MODERN, "");
    g_autoptr(Card) stock = card_start(STOCK, "");

    g_assert_cmphex(qpci_config_readl(modern->pci, 0), ==, 0x10f01af4);
    g_assert_cmphex(qpci_config_readb(modern->pci, PCI_BASE_ADDRESS_4) & 0xf,
                    ==, 0xc);
    g_assert_cmphex(card_read(modern, 0x00), ==, 0x56424654);
    g_assert_cmphex(card_read(modern, 0x08) & 3, ==, 3);
    g_assert_cmpuint(card_read(modern, 0x0c), ==, 1);

    g_assert_cmphex(card_read(stock, 0x08) & 3, ==, 0);
    g_assert_cmpuint(card_read(stock, 0x10), ==, 4 * MiB);
    g_assert_cmpuint(card_read(stock, 0x14), ==, 2 * MiB);
    g_assert_cmpuint(card_read(stock, 0x20), ==, 135000);
    g_assert_cmpuint(card_read(stock, 0x24), ==, 50000);
    g_assert_cmpuint(card_read(stock, 0x28), ==, 67000);
    g_assert_cmphex(card_read(stock, 0x30), ==, 1);
}

static void test_msi(void)
{
    g_autoptr(Card) card = start_running("");

    card_enable_msi(card, PAGE_A, 0x1234);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));

    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_cmphex(qtest_readl(card->qts, PAGE_A), ==, 0x1234);
    g_assert_false(card_interrupts(card));

    /* No second message comes until the first has been acknowledged. */
    qtest_writel(card->qts, PAGE_A, 0);
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    card_write(card, TFBVC_IRQ_STATUS, TFBVC_IRQ_VIDEO(0));
    g_assert_cmphex(qtest_readl(card->qts, PAGE_A), ==, 0);
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_cmphex(qtest_readl(card->qts, PAGE_A), ==, 0x1234);
}

static void test_msi_at_ourselves(void)
{
    g_autoptr(Card) card = start_running("");

    card_enable_msi(card, card->carrier.addr + TFBVC_RESET, TFBVC_RESET_CARD);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));

    qtest_clock_step(card->qts, 2 * REPORT_FRAME_NS);
    g_assert_cmpuint(head_read(card, TFBVC_FRAME), ==, 2);
}

static void test_idle_costs_nothing(void)
{
    g_autoptr(Card) card = start_running("-trace tfbvc_timer");

    qtest_clock_step(card->qts, 100 * REPORT_FRAME_NS);
    g_assert_cmpuint(card_times_logged(card, "tfbvc_timer"), ==, 0);

    list_go(card, TFBVC_GO_AT_BLANK);
    qtest_clock_step(card->qts, 100 * REPORT_FRAME_NS);
    g_assert_cmpuint(card_times_logged(card, "tfbvc_timer"), ==, 1);

    /*
     * The timer now runs twice more: to interrupt, and to find that the guest
     * has not acknowledged.
     */
    card_write(card, TFBVC_IRQ_STATUS, TFBVC_IRQ_VIDEO(0));
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));
    qtest_clock_step(card->qts, 100 * REPORT_FRAME_NS);
    g_assert_cmpuint(card_times_logged(card, "tfbvc_timer"), ==, 3);
}

static void test_scanout_through_map(void)
{
    g_autoptr(Card) card = start_running("");
    g_autoptr(Picture) picture = NULL;

    /* The first line straddles two pages that lie the wrong way round. */
    card_map_page(card, 7, PAGE_A);
    card_map_page(card, 8, PAGE_B);
    qtest_memwrite(card->qts, PAGE_A + 4094, "\xf8\x00", 2);
    qtest_memwrite(card->qts, PAGE_B, "\x00\x1f", 2);
    qpci_io_writel(card->pci, card->chips, F0STADR0, 8 * 4096 - 2);
    qpci_io_writel(card->pci, card->chips, FMEMCTL0, 0x4001);

    picture = card_screenshot(card);
    g_assert_cmphex(picture_pixel(picture, 0, 0), ==, 0xf80000);
    g_assert_cmphex(picture_pixel(picture, 1, 0), ==, 0x0000f8);
    g_assert_cmphex(card_read(card, TFBVC_ERROR), ==, 0);
}

static void copy_16_bytes(Card *card, uint32_t source)
{
    LIST_ADD(card, COMMAND(COPY, 0), source, 100, 0x40, 0x20, 8, 2);
    list_go(card, TFBVC_GO_NOW);
}

static void test_copy(void)
{
    g_autoptr(Card) card = card_start(STOCK, "");
    char seen[0x29];

    card_map_page(card, 1, PAGE_A);
    qtest_memwrite(card->qts, PAGE_A + 3, "first row", 9);
    qtest_memwrite(card->qts, PAGE_A + 103, "next row!", 9);
    copy_16_bytes(card, 4096 + 3);

    qpci_memread(card->pci, card->vram, 0x40, seen, sizeof(seen));
    g_assert_cmpstr(seen, ==, "first ro");
    g_assert_cmpstr(seen + 0x20, ==, "next row");
    g_assert_cmphex(card_read(card, TFBVC_IRQ_STATUS), ==, TFBVC_IRQ_LIST(0));
}

static void expect_fault(Card *card, uint32_t address)
{
    qpci_io_writel(card->pci, card->vram, 0x40, ~0);
    copy_16_bytes(card, address);
    g_assert_cmphex(qpci_io_readl(card->pci, card->vram, 0x40), ==, 0);
    g_assert_cmphex(card_read(card, TFBVC_ERROR), ==, TFBVC_ERROR_FAULT);
    g_assert_cmphex(card_read(card, TFBVC_FAULT_ADDRESS), ==, address);
    card_write(card, TFBVC_ERROR, TFBVC_ERROR_FAULT);
}

static void test_faults_read_as_zeros(void)
{
    g_autoptr(Card) card = card_start(STOCK, "");

    card->breaches = "carrier-fault";
    expect_fault(card, 0x5010);
    expect_fault(card, 0x80000000);
    expect_fault(card, TFBVC_VRAM_ADDRESS + 4 * MiB);
    expect_fault(card, 0xfffffffc);
    card_map_page(card, 2, card->carrier.addr);
    expect_fault(card, 0x2000);

    qtest_writel(card->qts, PAGE_A, ~0);
    card_map_page(card, 3, PAGE_A);
    qpci_config_writew(card->pci, PCI_COMMAND, PCI_COMMAND_MEMORY);
    expect_fault(card, 0x3000);

    g_assert_true(card_read(card, TFBVC_IRQ_STATUS) & TFBVC_IRQ_ERROR);
    g_assert_cmpuint(card_times_logged(card, "carrier-fault"), ==, 1);
}

static void expect_list_failure(Card *card)
{
    list_go(card, TFBVC_GO_NOW);
    g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==, TFBVC_LIST_FAILED);
    g_assert_cmphex(card_read(card, TFBVC_ERROR), ==, TFBVC_ERROR_LIST);
    card_write(card, TFBVC_ERROR, TFBVC_ERROR_LIST);
}

static void test_bad_lists_fail(void)
{
    g_autoptr(Card) card = card_start(STOCK, "");
    const uint32_t vram = TFBVC_VRAM_ADDRESS;

    card->breaches = "list-command list-length list-copy";
    LIST_ADD(card, 0, 0);
    expect_list_failure(card);
    LIST_ADD(card, COMMAND(WRITE32, F0STADR0));
    expect_list_failure(card);
    card->list_words = card_read(card, TFBVC_LIST_WORDS) + 1;
    expect_list_failure(card);

    /*
     * These copies go one byte too far, have a pitch that wraps, and exceed a
     * list's share of bytes and of rows.
     */
    LIST_ADD(card, COMMAND(COPY, 0), vram, 0, 4 * MiB - 7, 0, 8, 1);
    expect_list_failure(card);
    LIST_ADD(card, COMMAND(COPY, 0), vram, 0, 16, -16, 8, 2);
    expect_list_failure(card);
    LIST_ADD(card, COMMAND(COPY, 0), vram, 0, 0, 0, 4 * MiB, 2);
    expect_list_failure(card);
    LIST_ADD(card, COMMAND(COPY, 0), vram, 0, 0, 0, 1, 8193);
    expect_list_failure(card);

    LIST_ADD(card, COMMAND(BLOCK_WRITE, 0), 4 * MiB - 32, 2, ~0, 0, 0);
    expect_list_failure(card);
    LIST_ADD(card, COMMAND(BLOCK_WRITE, 0), 32, UINT32_MAX, ~0, 0, 0);
    expect_list_failure(card);

    LIST_ADD(card, COMMAND(COPY, 0), vram, 0, 4 * MiB - 8, 0, 8, 1);
    list_go(card, TFBVC_GO_NOW);
    g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==, 0);
}

static void test_block_write(void)
{
    g_autoptr(Card) card = card_start(STOCK, "");
    char seen[3 * 32 + 1] = "";

    qtest_memset(card->qts, card->vram.addr, '.', 3 * 32);
    LIST_ADD(card, COMMAND(BLOCK_WRITE, 0), 32 + 5, 1, 0x8000ff03,
             ldl_le_p("abcd"), ldl_le_p("efgh"));
    list_go(card, TFBVC_GO_NOW);
    qpci_memread(card->pci, card->vram, 0, seen, 3 * 32);
    g_assert_cmpstr(seen + 31, ==, ".ab......abcdefgh...............h"
                                   "................................");
}

static void test_breaches(void)
{
    g_autoptr(Card) card = card_start(MODERN, "");
    g_autoptr(QList) list = NULL;
    QDict *breach;

    card->breaches = "carrier-no-register";
    for (int i = 0; i < 3; i++) {
        card_write(card, 0x50 + 4 * i, 0);
    }
    list = qobject_to(QList, card_property(card, "breaches"));
    breach = qobject_to(QDict, qlist_peek(list));
    g_assert_cmpint(qdict_get_int(breach, "count"), ==, 3);
    g_assert_cmpstr(qdict_get_str(breach, "values"), ==, "offset 0x50");
    g_assert_cmpstr(qdict_get_str(breach, "source"), ==, "carrier.rst");
    g_assert_cmpuint(card_times_logged(card, "breach of"), ==, 1);
    g_assert_cmpuint(card_times_logged(card, "offset 0x50"), ==, 1);
}

static void test_go_at_line(void)
{
    g_autoptr(Card) card = start_running("");

    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_LIST(0));
    list_go(card, TFBVC_GO_AT_LINE | FIELD_PREP(TFBVC_GO_LINE, 200));
    qtest_clock_step(card->qts, (36 + 200) * REPORT_LINE_NS - 1);
    g_assert_false(card_interrupts(card));
    qtest_clock_step(card->qts, 1);
    g_assert_true(card_interrupts(card));
}

static void test_cancel(void)
{
    g_autoptr(Card) card = start_running("");

    LIST_ADD(card, COMMAND(WRITE32, F1STADR0), 0);
    list_go(card, TFBVC_GO_AT_BLANK);
    head_write(card, TFBVC_LIST_GO, TFBVC_GO_NEVER);
    qtest_clock_step(card->qts, 2 * REPORT_FRAME_NS);
    g_assert_cmphex(qpci_io_readl(card->pci, card->chips, F1STADR0), ==,
                    TFBVC_VRAM_ADDRESS);
}

static void test_limits_set_errors(void)
{
    g_autoptr(Card) card = start_running("");

    card->breaches = "c80-line-event carrier-size carrier-clock";
    /* This makes the picture 4 * (0x83e - 0x3d) = 8196 dots wide. */
    qpci_io_writew(card->pci, card->chips, 0x21c, 0x83e);
    qpci_io_writew(card->pci, card->chips, HTOTAL0, 0x900);
    qtest_clock_step(card->qts, 10 * REPORT_FRAME_NS);
    g_assert_cmphex(card_read(card, TFBVC_ERROR), ==, TFBVC_ERROR_SIZE);
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0);

    head_write(card, TFBVC_CLOCK_HZ, 4000000001);
    g_assert_true(card_read(card, TFBVC_ERROR) & TFBVC_ERROR_CLOCK);
}

static void test_shortest_frame(void)
{
    g_autoptr(Card) card = start_running("-trace tfbvc_timer");

    /* Each frame lasts one FCLK, and interrupts. */
    for (int reg = 0x204; reg <= 0x228; reg += 4) {
        qpci_io_writel(card->pci, card->chips, reg, 0);
    }
    head_write(card, TFBVC_CLOCK_HZ, 4000000000);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));
    for (int i = 0; i < 100; i++) {
        qtest_clock_step(card->qts, 100 * SCALE_US);
        card_write(card, TFBVC_IRQ_STATUS, TFBVC_IRQ_VIDEO(0));
    }
    g_assert_cmpuint(head_read(card, TFBVC_FRAME), ==, 10000000);
    g_assert_cmpuint(card_times_logged(card, "tfbvc_timer"), <=, 10);
}

static void test_screenshot_always_answers(void)
{
    g_autoptr(Card) card = card_start(MODERN, "");

    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0);

    c80_load_report(card, 0, 0);
    qpci_memwrite(card->pci, card->vram, 0, "\xf8\x00", 2);
    qtest_qmp_assert_success(card->qts, "{'execute': 'stop'}");
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0xf80000);
    qtest_qmp_assert_success(card->qts, "{'execute': 'cont'}");

    qtest_system_reset(card->qts);
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0);
}

/* Unlike QMP's screendump, HMP's stops the main loop until it has an answer. */
static void test_hmp_screenshot_answers(void)
{
    g_autoptr(Card) card = start_running("");
    g_autofree char *path = g_build_filename(card->folder, "hmp.ppm", NULL);
    g_autofree char *said = qtest_hmp(card->qts, "screendump \"%s\"", path);
    g_autofree char *picture = NULL;

    g_assert_cmpstr(said, ==, "");
    g_assert_true(g_file_get_contents(path, &picture, NULL, NULL));
    g_assert_true(g_str_has_prefix(picture, "P6\n1024 768\n"));
}

static void test_reset(void)
{
    g_autoptr(Card) card = start_running("");

    card_map_page(card, 0, PAGE_A);
    card_write(card, TFBVC_IRQ_ENABLE, ~0);
    qtest_clock_step(card->qts, REPORT_FRAME_NS + REPORT_LINE_NS);
    list_go(card, TFBVC_GO_AT_BLANK);

    card_write(card, TFBVC_RESET, TFBVC_RESET_CARD);
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_cmphex(card_read(card, TFBVC_IRQ_STATUS), ==, 0);
    g_assert_cmphex(card_read(card, TFBVC_IRQ_ENABLE), ==, 0);
    g_assert_cmphex(card_read(card, TFBVC_MAP), ==, 0);
    g_assert_cmphex(head_read(card, TFBVC_FRAME), ==, 0);
    g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==, 0);
    g_assert_cmphex(qpci_io_readl(card->pci, card->chips, HCOUNT0), ==, 0);
    g_assert_false(card_interrupts(card));
}

static void test_unplug(void)
{
    g_autoptr(Card) card = start_running("");

    list_go(card, TFBVC_GO_AT_BLANK);
    qpci_unplug_acpi_device_test(card->qts, "gpu", 4);
    qtest_clock_step(card->qts, 2 * REPORT_FRAME_NS);
    qtest_qmp_device_add(card->qts, MODERN, "gpu", "{'addr': '4'}");
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0);
}

void add_carrier_tests(void)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } tests[] = {
        { "identity-gives-the-limits", test_identity },
        { "msi-comes-once-until-acknowledged", test_msi },
        { "msi-cannot-reach-the-card-itself", test_msi_at_ourselves },
        { "an-idle-head-arms-no-timer", test_idle_costs_nothing },
        { "scanout-goes-through-the-map", test_scanout_through_map },
        { "a-copy-moves-rows-to-vram", test_copy },
        { "faults-read-as-zeros", test_faults_read_as_zeros },
        { "bad-lists-fail", test_bad_lists_fail },
        { "a-block-write-fills-the-masked-bytes", test_block_write },
        { "a-breach-is-logged-once-and-counted", test_breaches },
        { "go-at-a-line", test_go_at_line },
        { "a-pending-list-can-be-cancelled", test_cancel },
        { "passing-a-limit-sets-an-error", test_limits_set_errors },
        { "the-shortest-frame-is-throttled", test_shortest_frame },
        { "a-screenshot-always-answers", test_screenshot_always_answers },
        { "hmp-gets-a-screenshot", test_hmp_screenshot_answers },
        { "reset-stops-everything", test_reset },
        { "unplug-and-plug-again", test_unplug },
    };

    for (int i = 0; i < ARRAY_SIZE(tests); i++) {
        g_autofree char *path = g_strconcat("tfbvc/carrier/", tests[i].name,
                                            NULL);

        qtest_add_func(path, tests[i].run);
    }
}
