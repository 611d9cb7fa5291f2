/*
 * The faults on demand, each as Documentation/robustness.rst describes it
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qobject/qdict.h"

#include "card.h"

#define GUEST_PAGE  0x300000
#define SET_FAULT   "{'execute': 'qom-set', 'arguments':" \
                    "{'path': 'gpu', 'property': 'fault', 'value': %s}}"

static void set_fault(Card *card, const char *name)
{
    qtest_qmp_assert_success(card->qts, SET_FAULT, name);
}

static Card *start_with(const char *fault)
{
    Card *card = card_start("tfbvc-c80", "");

    c80_load_report(card, 0, 0);
    set_fault(card, fault);
    return card;
}

static void test_lost_interrupts(void)
{
    g_autoptr(Card) card = start_with("lost-interrupts");
    uint8_t msi = qpci_find_capability(card->pci, PCI_CAP_ID_MSI, 0);

    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_false(card_interrupts(card));
    g_assert_cmphex(card_read(card, TFBVC_IRQ_STATUS), ==, TFBVC_IRQ_VIDEO(0));

    qpci_config_writel(card->pci, msi + PCI_MSI_ADDRESS_LO, GUEST_PAGE);
    qpci_config_writew(card->pci, msi + PCI_MSI_DATA_64, 0x1234);
    qpci_config_writew(card->pci, msi + PCI_MSI_FLAGS, PCI_MSI_FLAGS_ENABLE);
    set_fault(card, "none");
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_cmphex(qtest_readl(card->qts, GUEST_PAGE), ==, 0);

    card_write(card, TFBVC_IRQ_STATUS, TFBVC_IRQ_VIDEO(0));
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    g_assert_cmphex(qtest_readl(card->qts, GUEST_PAGE), ==, 0x1234);
}

static void test_late_and_stalled_lists(void)
{
    g_autoptr(Card) card = start_with("late-list");

    list_go(card, TFBVC_GO_AT_BLANK);
    qtest_clock_step(card->qts, 10 * REPORT_FRAME_NS);
    g_assert_cmpuint(head_read(card, TFBVC_LIST_FRAME), ==, 5);

    set_fault(card, "stalled-list");
    list_go(card, TFBVC_GO_NOW);
    qtest_clock_step(card->qts, 10 * REPORT_FRAME_NS);
    g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==, TFBVC_LIST_PENDING);
    set_fault(card, "none");
    qtest_clock_step(card->qts, 10 * REPORT_FRAME_NS);
    g_assert_cmpuint(head_read(card, TFBVC_LIST_FRAME), ==, 21);
}

static void test_stopped_clock(void)
{
    g_autoptr(Card) card = start_with("none");

    qtest_clock_step(card->qts, 100 * REPORT_LINE_NS);
    set_fault(card, "stopped-clock");
    qtest_clock_step(card->qts, 10 * REPORT_FRAME_NS);
    set_fault(card, "none");
    qtest_clock_step(card->qts, REPORT_LINE_NS);
    g_assert_cmpuint(head_read(card, TFBVC_FRAME), ==, 0);
    g_assert_cmphex(head_read(card, TFBVC_BEAM), ==, (101 - 36) << 16);
}

static void test_unmapped_pages(void)
{
    g_autoptr(Card) card = start_with("unmapped-pages");

    card->breaches = "carrier-fault";
    card_map_page(card, 7, GUEST_PAGE);
    card_map_page(card, 8, GUEST_PAGE);
    qtest_memset(card->qts, GUEST_PAGE, 0x11, 4096);
    LIST_ADD(card, COMMAND(COPY, 0), 8 * 4096 - 2, 0, 0, 0, 4, 1);
    list_go(card, TFBVC_GO_NOW);
    g_assert_cmphex(qpci_io_readl(card->pci, card->vram, 0), ==, 0x1111);
    g_assert_cmphex(card_read(card, TFBVC_FAULT_ADDRESS), ==, 8 * 4096);
}

static uint8_t edid_sum(Card *card)
{
    uint8_t sum = 0;

    for (int i = 0; i < 128; i++) {
        sum += head_read(card, TFBVC_EDID + (i & ~3)) >> i % 4 * 8;
    }
    return sum;
}

static void test_monitor_faults(void)
{
    g_autoptr(Card) card = start_with("corrupt-edid");

    g_assert_cmphex(card_read(card, TFBVC_IRQ_STATUS), ==,
                    TFBVC_IRQ_MONITOR(0));
    g_assert_cmphex(edid_sum(card), !=, 0);

    qpci_memwrite(card->pci, card->vram, 0, "\xf8\x00", 2);
    set_fault(card, "bad-link");
    g_assert_cmphex(edid_sum(card), ==, 0);
    g_assert_cmphex(head_read(card, TFBVC_MONITOR), ==, 3);
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0);

    card_write(card, TFBVC_IRQ_STATUS, ~0);
    set_fault(card, "none");
    g_assert_cmphex(card_read(card, TFBVC_IRQ_STATUS), ==,
                    TFBVC_IRQ_MONITOR(0));
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0xf80000);
}

static void test_unknown_fault(void)
{
    g_autoptr(Card) card = start_with("none");
    g_autoptr(QDict) error = qtest_qmp_assert_failure_ref(card->qts, SET_FAULT,
                                                          "on-fire");

    g_assert_nonnull(strstr(qdict_get_str(error, "desc"), "on-fire"));
}

void add_fault_tests(void)
{
    qtest_add_func("tfbvc/fault/a-lost-message-stays-lost",
                   test_lost_interrupts);
    qtest_add_func("tfbvc/fault/lists-are-late-or-wait",
                   test_late_and_stalled_lists);
    qtest_add_func("tfbvc/fault/a-stopped-beam-goes-on-from-where-it-was",
                   test_stopped_clock);
    qtest_add_func("tfbvc/fault/every-eighth-page-is-unmapped",
                   test_unmapped_pages);
    qtest_add_func("tfbvc/fault/the-edid-or-the-link-goes-bad",
                   test_monitor_faults);
    qtest_add_func("tfbvc/fault/an-unknown-one-is-named", test_unknown_fault);
}
