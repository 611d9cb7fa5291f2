/*
 * A tfbvc card under qtest
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "../libqos/pci-pc.h"
#include "qobject/qdict.h"
#include "qobject/qlist.h"

#include "card.h"

static Card *launch_machine(const char *command_line)
{
    Card *card = g_new0(Card, 1);
    g_autofree char *log = NULL;
    g_autofree char *quoted_log = NULL;

    card->folder = g_dir_make_tmp("tfbvc-test-XXXXXX", NULL);
    log = g_build_filename(card->folder, "log", NULL);
    quoted_log = g_shell_quote(log);
    card->qts = qtest_initf("-d guest_errors,unimp -D %s %s", quoted_log,
                            command_line);
    card->bus = qpci_new_pc(card->qts, NULL);
    card->pci = qpci_device_find(card->bus, QPCI_DEVFN(4, 0));
    return card;
}

static char *usual_command_line(const char *device, const char *qemu_args)
{
    return g_strdup_printf("-M pc -nodefaults -device %s,id=gpu,addr=4 %s",
                           device, qemu_args);
}

static Card *enable(Card *card)
{
    card->carrier = qpci_iomap(card->pci, TFBVC_BAR_CARRIER, NULL);
    card->chips = qpci_iomap(card->pci, TFBVC_BAR_CHIPS, NULL);
    card->vram = qpci_iomap(card->pci, TFBVC_BAR_VRAM, NULL);
    qpci_device_enable(card->pci);
    return card;
}

Card *card_start_machine(const char *command_line)
{
    return enable(launch_machine(command_line));
}

Card *card_start_behind_port(const char *device, uint32_t *slot_control)
{
    enum { PCIEXBAR = 0x60, ECAM = 0xb0000000, BUS = 1 };
    g_autofree char *command_line = g_strdup_printf(
        "-M q35 -nodefaults "
        "-global ICH9-LPC.acpi-pci-hotplug-with-bridge-support=off "
        "-device pcie-root-port,id=slot1,addr=4 -device %s,id=gpu,bus=slot1",
        device);
    Card *card = launch_machine(command_line);
    g_autofree QPCIDevice *host = qpci_device_find(card->bus, 0);
    g_autofree QPCIDevice *port = card->pci;

    qpci_config_writel(host, PCIEXBAR, ECAM | 1);
    qpci_config_writel(port, PCI_PRIMARY_BUS, BUS << 16 | BUS << 8);
    qpci_config_writel(port, PCI_MEMORY_BASE, 0xfeb0e000);
    qpci_device_enable(port);
    *slot_control = ECAM + (port->devfn << 12) + PCI_EXP_SLTCTL +
                    qpci_find_capability(port, PCI_CAP_ID_EXP, 0);
    qtest_writew(card->qts, *slot_control, PCI_EXP_SLTCTL_ATTN_IND_OFF |
                                           PCI_EXP_SLTCTL_PWR_IND_ON);

    /* libqos knows only bus 0, but passes these bits on as the bus number. */
    card->pci = qpci_device_find(card->bus, BUS << 8);
    return enable(card);
}

Card *card_start(const char *device, const char *qemu_args)
{
    g_autofree char *command_line = usual_command_line(device, qemu_args);

    return card_start_machine(command_line);
}

QObject *card_property(Card *card, const char *name)
{
    g_autoptr(QDict) reply = qtest_qmp(card->qts, "{'execute': 'qom-get',"
        "'arguments': {'path': 'gpu', 'property': %s}}", name);

    g_assert_true(qdict_haskey(reply, "return"));
    return qobject_ref(qdict_get(reply, "return"));
}

void card_set_text(Card *card, const char *name, const char *text)
{
    qtest_qmp_assert_success(card->qts, "{'execute': 'qom-set',"
        "'arguments': {'path': 'gpu', 'property': %s, 'value': %s}}", name,
        text);
}

static void assert_breaches(Card *card)
{
    g_autoptr(QList) list = qobject_to(QList, card_property(card, "breaches"));
    g_autoptr(GString) names = g_string_new("");
    const QListEntry *entry;

    QLIST_FOREACH_ENTRY(list, entry) {
        g_string_append_printf(names, "%s%s", names->len ? " " : "",
            qdict_get_str(qobject_to(QDict, entry->value), "rule"));
    }
    g_assert_cmpstr(names->str, ==, card->breaches ?: "");
}

void card_stop(Card *card)
{
    g_autoptr(GDir) dir = g_dir_open(card->folder, 0, NULL);
    const char *name;

    if (!card->breaks_any_rule) {
        assert_breaches(card);
    }
    g_free(card->pci);
    qpci_free_pc(card->bus);
    qtest_quit(card->qts);
    while ((name = g_dir_read_name(dir))) {
        g_autofree char *path = g_build_filename(card->folder, name, NULL);

        unlink(path);
    }
    rmdir(card->folder);
    g_free(card->folder);
    g_free(card);
}

/* Returns QEMU's complaint, or NULL. */
static char *migrate_and_wait(Card *card, bool incoming)
{
    g_autofree char *uri = g_strdup_printf("file:%s/state", card->folder);
    g_autoptr(QDict) result = NULL;
    bool done = false;

    qtest_qmp_assert_success(card->qts,
        "{'execute': 'migrate-set-capabilities',"
        "'arguments': {'capabilities': [{'capability': 'events',"
        "'state': true}]}}");
    qtest_qmp_assert_success(card->qts, incoming ?
        "{'execute': 'migrate-incoming',"
        "'arguments': {'uri': %s, 'exit-on-error': false}}" :
        "{'execute': 'migrate', 'arguments': {'uri': %s}}", uri);

    while (!done) {
        g_autoptr(QDict) event = qtest_qmp_eventwait_ref(card->qts,
                                                         "MIGRATION");
        const char *status = qdict_get_str(qdict_get_qdict(event, "data"),
                                           "status");

        done = g_str_equal(status, "completed") ||
               g_str_equal(status, "failed");
    }
    result = qtest_qmp_assert_success_ref(card->qts,
                                          "{'execute': 'query-migrate'}");
    return g_str_equal(qdict_get_str(result, "status"), "completed") ?
           NULL : g_strdup(qdict_get_str(result, "error-desc"));
}

GString *card_save(Card *card)
{
    g_autofree char *path = g_build_filename(card->folder, "state", NULL);
    g_autofree char *bytes = NULL;
    size_t count;

    card->saved_ns = qtest_clock_step(card->qts, 1);
    g_assert_null(migrate_and_wait(card, false));
    g_assert_true(g_file_get_contents(path, &bytes, &count, NULL));
    return g_string_new_len(bytes, count);
}

Card *card_start_waiting(const char *device)
{
    g_autofree char *command_line = usual_command_line(device,
                                                       "-incoming defer");

    return launch_machine(command_line);
}

char *card_load_into(Card *card, const Card *saved, const GString *stream)
{
    g_autofree char *path = g_build_filename(card->folder, "state", NULL);

    /* Unlike a real machine's, qtest's clock is not in the stream. */
    qtest_clock_set(card->qts, saved->saved_ns);
    g_assert_true(g_file_set_contents_full(path, stream->str, stream->len,
                                           G_FILE_SET_CONTENTS_NONE, 0600,
                                           NULL));
    card->carrier = saved->carrier;
    card->chips = saved->chips;
    card->vram = saved->vram;
    return migrate_and_wait(card, true);
}

Card *card_load_machine(const Card *saved, const char *command_line,
                        const GString *stream, char **error)
{
    g_autofree char *waiting = g_strconcat(command_line, " -incoming defer",
                                           NULL);
    Card *card = launch_machine(waiting);

    *error = card_load_into(card, saved, stream);
    return card;
}

Card *card_load(const Card *saved, const char *device, const GString *stream,
                char **error)
{
    g_autofree char *command_line = usual_command_line(device, "");

    return card_load_machine(saved, command_line, stream, error);
}

Card *card_migrate(Card *card, const char *device)
{
    g_autoptr(GString) stream = card_save(card);
    char *error;
    Card *next = card_load(card, device, stream, &error);

    g_assert_cmpstr(error, ==, NULL);
    card_stop(card);
    return next;
}

char *card_log(Card *card)
{
    g_autofree char *path = g_build_filename(card->folder, "log", NULL);
    char *text;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

void card_map_page(Card *card, unsigned page, uint64_t address)
{
    qpci_io_writeq(card->pci, card->carrier, TFBVC_MAP + 8 * page,
                   address | TFBVC_MAP_VALID);
}

unsigned card_times_logged(Card *card, const char *text)
{
    g_autofree char *log = card_log(card);
    g_auto(GStrv) parts = g_strsplit(log, text, 0);

    return MAX(g_strv_length(parts), 1) - 1;
}

uint32_t card_read(Card *card, uint32_t reg)
{
    return qpci_io_readl(card->pci, card->carrier, reg);
}

void card_write(Card *card, uint32_t reg, uint32_t value)
{
    qpci_io_writel(card->pci, card->carrier, reg, value);
}

/*
 * Reading the pin does not catch the card up, so this tests the card's timer.
 */
bool card_interrupts(Card *card)
{
    return qpci_config_readw(card->pci, PCI_STATUS) & PCI_STATUS_INTERRUPT;
}

uint32_t card_take_interrupts(Card *card)
{
    uint32_t status = card_read(card, TFBVC_IRQ_STATUS);

    card_write(card, TFBVC_IRQ_STATUS, status);
    return status;
}

void card_enable_msi(Card *card, uint32_t address, uint16_t data)
{
    uint8_t msi = qpci_find_capability(card->pci, PCI_CAP_ID_MSI, 0);

    qpci_config_writel(card->pci, msi + PCI_MSI_ADDRESS_LO, address);
    qpci_config_writew(card->pci, msi + PCI_MSI_DATA_64, data);
    qpci_config_writew(card->pci, msi + PCI_MSI_FLAGS, PCI_MSI_FLAGS_ENABLE);
}

uint32_t head_read(Card *card, uint32_t reg)
{
    return card_read(card, TFBVC_HEAD(0) + reg);
}

void head_write(Card *card, uint32_t reg, uint32_t value)
{
    card_write(card, TFBVC_HEAD(0) + reg, value);
}

void list_add(Card *card, const uint32_t *words, size_t count)
{
    while (count--) {
        card_write(card, TFBVC_LIST(0) + 4 * card->list_words++, *words++);
    }
}

void list_go(Card *card, uint32_t go)
{
    head_write(card, TFBVC_LIST_LENGTH, card->list_words);
    head_write(card, TFBVC_LIST_GO, go);
    card->list_words = 0;
}

Picture *head_screenshot(Card *card, unsigned head)
{
    g_autofree char *path = g_build_filename(card->folder, "shot.ppm", NULL);
    Picture *picture = g_new0(Picture, 1);
    int header_bytes;

    qtest_qmp_assert_success(card->qts, "{'execute': 'screendump',"
        "'arguments': {'filename': %s, 'device': 'gpu', 'head': %u}}", path,
        head);
    g_assert_true(g_file_get_contents(path, &picture->file, NULL, NULL));
    g_assert_cmpint(sscanf(picture->file, "P6 %u %u 255%n", &picture->width,
                           &picture->height, &header_bytes), ==, 2);
    picture->rows = (uint8_t *)picture->file + header_bytes + 1;
    return picture;
}

Picture *card_screenshot(Card *card)
{
    return head_screenshot(card, 0);
}

uint32_t picture_pixel(const Picture *picture, unsigned x, unsigned y)
{
    const uint8_t *at = picture->rows + 3 * (y * picture->width + x);

    /* QEMU's releases differ in how they pad the rows of any other width. */
    g_assert_cmpuint(picture->width % 4, ==, 0);
    return at[0] << 16 | at[1] << 8 | at[2];
}

void picture_free(Picture *picture)
{
    g_free(picture->file);
    g_free(picture);
}

uint32_t card_pixel(Card *card, unsigned x, unsigned y)
{
    g_autoptr(Picture) picture = card_screenshot(card);

    return picture_pixel(picture, x, y);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_backlog_tests();
    add_beam_tests();
    add_bus_master_tests();
    add_c80_tests();
    add_carrier_tests();
    add_colour_tests();
    add_displayport_tests();
    add_fault_tests();
    add_hdmi_tests();
    add_hostile_tests();
    add_input_tests();
    add_monitor_tests();
    add_output_tests();
    add_recording_tests();
    add_state_tests();
    add_stream_tests();
    add_tap_tests();
    add_tfb_tests();
    add_viewer_tests();
    add_vsc_tests();
    add_cdi_tests();
    return g_test_run();
}
