/*
 * The card's own accesses, when the guest aims them back at the card
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/units.h"

#include "card.h"

#define POWER_OFF (PCI_EXP_SLTCTL_ATTN_IND_OFF | PCI_EXP_SLTCTL_PWR_IND_OFF | \
                   PCI_EXP_SLTCTL_PCC)

/* A cause is one way into the card's code that ends with an MSI. */
typedef struct Cause {
    const char *name;
    void (*interrupt)(Card *card, uint32_t slot_control);
} Cause;

static void by_the_beam(Card *card, uint32_t slot_control)
{
    card_enable_msi(card, slot_control, POWER_OFF);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));
    qtest_clock_step(card->qts, 2 * REPORT_FRAME_NS);
}

static void by_a_list(Card *card, uint32_t slot_control)
{
    card_enable_msi(card, slot_control, POWER_OFF);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_LIST(0));
    list_go(card, TFBVC_GO_NOW);
}

/*
 * At this rate the timer runs late, so a register access finds the interrupt.
 */
static void by_catching_up(Card *card, uint32_t slot_control)
{
    head_write(card, TFBVC_CLOCK_HZ, 4000000000);
    card_enable_msi(card, slot_control, POWER_OFF);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));
    qtest_clock_step(card->qts, SCALE_MS / 2);
    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
}

static void by_enabling_msi(Card *card, uint32_t slot_control)
{
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_LIST(0));
    list_go(card, TFBVC_GO_NOW);
    card_enable_msi(card, slot_control, POWER_OFF);
}

/* The first head's MSI is due before the second head has been updated. */
static void by_a_property(Card *card, uint32_t slot_control)
{
    card_enable_msi(card, slot_control, POWER_OFF);
    card_write(card, TFBVC_IRQ_ENABLE,
               TFBVC_IRQ_MONITOR(0) | TFBVC_IRQ_MONITOR(1));
    qtest_qmp_assert_success(card->qts, "{'execute': 'qom-set', 'arguments':"
        "{'path': 'gpu', 'property': 'xres', 'value': 800}}");
}

static void test_message_unplugs(const void *data)
{
    const Cause *cause = data;
    uint32_t slot_control;
    g_autoptr(Card) card = card_start_behind_port("tfbvc-c80,heads=2",
                                                  &slot_control);

    /* A card that is gone has no record of breaches. */
    card->breaks_any_rule = true;
    c80_load_report(card, 0, 0);
    cause->interrupt(card, slot_control);
    qtest_qmp_eventwait(card->qts, "DEVICE_DELETED");

    qtest_clock_step(card->qts, 2 * REPORT_FRAME_NS);
    g_assert_cmphex(qpci_config_readw(card->pci, PCI_VENDOR_ID), ==, 0xffff);
}

static void capture_one_pixel(Card *card)
{
    head_write(card, TFBVC_CAPTURE_SIZE, 1 << 16 | 1);
    qtest_clock_step(card->qts, 2 * REPORT_FRAME_NS);
}

static void test_capture_cannot_unplug(void)
{
    uint32_t slot_control;
    g_autoptr(Card) card = card_start_behind_port("tfbvc-c80", &slot_control);

    card->breaches = "carrier-fault";
    c80_load_report(card, 0, 0);
    /*
     * With green 7 in the palette, this pixel is 0x0007c0. Written to the
     * port's Slot Control register, that value would turn the slot off.
     */
    qpci_memwrite(card->pci, card->vram, 0, "\x00\x18", 2);
    qpci_io_writeb(card->pci, card->chips, 0x1000, 0);
    for (int i = 0; i < 3; i++) {
        qpci_io_writeb(card->pci, card->chips, 0x1001, i == 1 ? 7 : 0);
    }
    g_assert_cmphex(card_pixel(card, 0, 0), ==, POWER_OFF);

    card_map_page(card, 0, ROUND_DOWN(slot_control, TFBVC_PAGE_BYTES));
    head_write(card, TFBVC_CAPTURE_ADDRESS, slot_control % TFBVC_PAGE_BYTES);
    capture_one_pixel(card);
    g_assert_cmpuint(head_read(card, TFBVC_CAPTURE_COUNT), ==, 1);
    g_assert_cmphex(card_read(card, TFBVC_ERROR), ==, TFBVC_ERROR_FAULT);
}

static void test_iommu_tables_in_the_registers(void)
{
    enum { COMMAND = 0xfed90018, ROOT_TABLE = 0xfed90020 };
    enum { SET_ROOT_TABLE = 1 << 30, TRANSLATE = 1U << 31 };
    g_autoptr(Card) card = card_start_machine(
        "-M q35 -nodefaults -device intel-iommu "
        "-device tfbvc-c80,id=gpu,addr=4 -trace tfbvc_carrier_read");
    unsigned reads;

    card->breaches = "carrier-fault";
    c80_load_report(card, 0, 0);
    qtest_writeq(card->qts, ROOT_TABLE, card->carrier.addr);
    qtest_writel(card->qts, COMMAND, SET_ROOT_TABLE);
    qtest_writel(card->qts, COMMAND, TRANSLATE);

    reads = card_times_logged(card, "tfbvc_carrier_read");
    card_map_page(card, 0, 1 * MiB);
    capture_one_pixel(card);
    g_assert_cmpuint(card_times_logged(card, "tfbvc_carrier_read"), ==, reads);
    g_assert_cmpuint(head_read(card, TFBVC_CAPTURE_COUNT), ==, 1);
}

/* A stopped machine's clock runs no timer, so the message is in the state. */
static void test_message_outlasts_migration(void)
{
    g_autoptr(Card) card = card_start("tfbvc-c80", "");

    card_enable_msi(card, 1 * MiB, 0x1234);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_MONITOR(0));
    qtest_qmp_assert_success(card->qts, "{'execute': 'stop'}");
    qtest_qmp_assert_success(card->qts, "{'execute': 'qom-set', 'arguments':"
        "{'path': 'gpu', 'property': 'head0-connected', 'value': false}}");

    card = card_migrate(card, "tfbvc-c80");
    qtest_qmp_assert_success(card->qts, "{'execute': 'cont'}");
    qtest_clock_step(card->qts, 1);
    g_assert_cmphex(qtest_readl(card->qts, 1 * MiB), ==, 0x1234);
}

void add_bus_master_tests(void)
{
    static const Cause causes[] = {
        { "the-beam", by_the_beam },
        { "a-list", by_a_list },
        { "catching-up", by_catching_up },
        { "enabling-msi", by_enabling_msi },
        { "a-property", by_a_property },
    };

    for (int i = 0; i < ARRAY_SIZE(causes); i++) {
        g_autofree char *path = g_strdup_printf(
            "tfbvc/bus-master/a-message-from-%s-can-unplug-the-card",
            causes[i].name);

        qtest_add_data_func(path, &causes[i], test_message_unplugs);
    }
    qtest_add_func("tfbvc/bus-master/a-capture-cannot-unplug-the-card",
                   test_capture_cannot_unplug);
    qtest_add_func("tfbvc/bus-master/an-iommu-cannot-read-the-registers",
                   test_iommu_tables_in_the_registers);
    qtest_add_func("tfbvc/bus-master/a-message-outlasts-a-migration",
                   test_message_outlasts_migration);
}
