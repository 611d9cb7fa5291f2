/*
 * The monitors, as the host changes them through QMP and from a VNC viewer
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/sockets.h"
#include "qobject/qdict.h"
#include "qobject/qjson.h"

#include "card.h"

static void read_edid(Card *card, unsigned head, uint8_t *edid, size_t bytes)
{
    for (int i = 0; i < bytes; i += 4) {
        stl_le_p(edid + i, card_read(card, TFBVC_HEAD(head) + TFBVC_EDID + i));
    }
}

static void assert_prefers(Card *card, unsigned head, unsigned width,
                           unsigned height)
{
    uint8_t edid[128];

    read_edid(card, head, edid, sizeof(edid));
    g_assert_cmpuint(card_read(card, TFBVC_HEAD(head) + TFBVC_EDID_BYTES), ==,
                     128 * (1 + edid[126]));
    g_assert_cmpuint(edid[56] | edid[58] >> 4 << 8, ==, width);
    g_assert_cmpuint(edid[59] | edid[61] >> 4 << 8, ==, height);
}

#define QOM_SET(value) \
    "{'execute': 'qom-set', 'arguments': {'path': 'gpu', 'property': %s," \
    "'value': " value "}}"

static void test_start(void)
{
    g_autoptr(Card) card =
        card_start("tfbvc-c80,heads=2,xres=1366,yres=700,head1-mode=640X400,"
                   "head0-connected=off", "");

    g_assert_cmphex(head_read(card, TFBVC_MONITOR), ==, 0);
    g_assert_cmpuint(head_read(card, TFBVC_EDID_BYTES), ==, 0);
    assert_prefers(card, 1, 640, 400);
    g_assert_cmphex(card_take_interrupts(card), ==, 0);

    qtest_qmp_assert_success(card->qts, QOM_SET("true"), "head0-connected");
    g_assert_cmphex(card_take_interrupts(card), ==, TFBVC_IRQ_MONITOR(0));
    assert_prefers(card, 0, 1366, 700);

    qtest_qmp_assert_success(card->qts, QOM_SET("800"), "xres");
    g_assert_cmphex(card_take_interrupts(card), ==,
                    TFBVC_IRQ_MONITOR(0) | TFBVC_IRQ_MONITOR(1));
    assert_prefers(card, 1, 800, 700);
}

static void test_edid_file(void)
{
    g_autoptr(Card) card =
        card_start("tfbvc-c80,heads=2,head0-mode=333x222", "");
    g_autofree char *path = g_build_filename(card->folder, "a,b.edid", NULL);
    uint8_t edid[4 * 128], seen[4 * 128];
    QDict *error;

    read_edid(card, 0, edid, sizeof(edid));
    g_assert_true(g_file_set_contents(path, (char *)edid, 200, NULL));
    error = qtest_qmp_assert_failure_ref(card->qts, QOM_SET("%s"), "head1-edid",
                                         path);
    g_assert_nonnull(strstr(qdict_get_str(error, "desc"), "multiple of 128"));
    qobject_unref(error);
    assert_prefers(card, 1, 1024, 768);

    g_assert_true(g_file_set_contents(path, (char *)edid, sizeof(edid), NULL));
    qtest_qmp_assert_success(card->qts, QOM_SET("%s"), "head1-edid", path);
    g_assert_cmphex(card_take_interrupts(card), ==, TFBVC_IRQ_MONITOR(1));

    card = card_migrate(card, "tfbvc-c80,heads=2");
    read_edid(card, 1, seen, sizeof(seen));
    g_assert_cmpmem(seen, sizeof(seen), edid, sizeof(edid));
}

static void test_damaged_text_edid(void)
{
    g_autoptr(Card) card = card_start("tfbvc-c80,connector=hdmi", "");
    g_autofree char *path = g_build_filename(card->folder, "xrandr", NULL);
    g_autoptr(GString) text = g_string_new("HDMI-1 connected\n\tEDID:");
    uint8_t edid[128], seen[128];

    /* The checksum is wrong, and the extension block is left out. */
    read_edid(card, 0, edid, sizeof(edid));
    edid[127]++;
    for (int i = 0; i < sizeof(edid); i++) {
        g_string_append_printf(text, "%s%02x", i % 16 ? "" : "\n\t\t", edid[i]);
    }
    g_assert_true(g_file_set_contents(path, text->str, -1, NULL));
    card_set_text(card, "edid", path);
    g_assert_cmpuint(head_read(card, TFBVC_EDID_BYTES), ==, sizeof(edid));
    read_edid(card, 0, seen, sizeof(seen));
    g_assert_cmpmem(seen, sizeof(seen), edid, sizeof(edid));
}

static void assert_property(Card *card, const char *name, const char *json)
{
    QObject *value = card_property(card, name);
    g_autoptr(GString) text = qobject_to_json(value);

    g_assert_cmpstr(text->str, ==, json);
    qobject_unref(value);
}

static void test_properties_migrate(void)
{
    const char *device = "tfbvc-c80,heads=2,xres=640,head1-mode=320x200";
    g_autoptr(Card) card = card_start(device, "");

    qtest_qmp_assert_success(card->qts, QOM_SET("600"), "yres");
    qtest_qmp_assert_success(card->qts, QOM_SET("'1280x720@75'"), "head0-mode");
    for (int round = 0; round < 2; round++) {
        card = card_migrate(card, device);
        assert_property(card, "head0-mode", "\"1280x720@75\"");
        assert_property(card, "head1-mode", "\"\"");
        assert_property(card, "yres", "600");
        assert_prefers(card, 0, 1280, 720);
    }

    qtest_qmp_assert_success(card->qts, QOM_SET("800"), "xres");
    assert_prefers(card, 1, 800, 600);
}

static void test_saved_file_name(void)
{
    g_autoptr(Card) source = card_start("tfbvc-c80,xres=333,yres=222", "");
    g_autofree char *path = g_build_filename(source->folder, "edid", NULL);
    g_autofree char *json = g_strdup_printf("\"%s\"", path);
    g_autoptr(GString) stream = NULL;
    g_autoptr(Card) card = NULL;
    g_autoptr(QDict) refusal = NULL;
    uint8_t edid[4 * 128];
    char *error;

    read_edid(source, 0, edid, sizeof(edid));
    g_assert_true(g_file_set_contents(path, (char *)edid, sizeof(edid), NULL));
    qtest_qmp_assert_success(source->qts, QOM_SET("%s"), "edid", path);
    qtest_qmp_assert_success(source->qts, QOM_SET("'640x400'"), "head0-mode");
    stream = card_save(source);
    card = card_load(source, "tfbvc-c80", stream, &error);
    g_assert_cmpstr(error, ==, NULL);
    assert_property(card, "edid", json);

    /*
     * Without a mode of its own, the head would fall back on the card's EDID
     * file. Its name came from a saved state, so it must not be opened.
     */
    refusal = qtest_qmp_assert_failure_ref(card->qts, QOM_SET("''"),
                                           "head0-mode");
    g_assert_nonnull(strstr(qdict_get_str(refusal, "desc"), "saved state"));
    assert_property(card, "head0-mode", "\"640x400\"");

    qtest_qmp_assert_success(card->qts, QOM_SET("%s"), "edid", path);
    assert_prefers(card, 0, 333, 222);
}

static uint32_t serial_number(Card *card, unsigned head)
{
    return card_read(card, TFBVC_HEAD(head) + TFBVC_EDID + 12);
}

static void test_serial_numbers(void)
{
    g_autoptr(Card) card = card_start("tfbvc-c80,heads=2", "-device tfbvc-tfb");

    g_assert_cmpuint(serial_number(card, 0), ==, 1);
    g_assert_cmpuint(serial_number(card, 1), ==, 2);
    card_stop(card);

    card = card_start_machine("-M pc -nodefaults "
                              "-device tfbvc-c80,id=first,addr=3,heads=2 "
                              "-device tfbvc-c80,id=gpu,addr=4,heads=2");
    g_assert_cmpuint(serial_number(card, 0), ==, 3);
    g_assert_cmpuint(serial_number(card, 1), ==, 4);

    /* The guest ejects the first card, and the destination never has it. */
    qtest_outl(card->qts, 0xae08, 1 << 3);
    qtest_qmp_eventwait(card->qts, "DEVICE_DELETED");
    card = card_migrate(card, "tfbvc-c80,heads=2");
    qtest_qmp_assert_success(card->qts, QOM_SET("800"), "xres");
    g_assert_cmpuint(serial_number(card, 0), ==, 3);
}

static void exchange(int viewer, size_t receive, const void *send, size_t bytes)
{
    char reply[64];

    if (receive) {
        g_assert_cmpint(recv(viewer, reply, receive, MSG_WAITALL), ==, receive);
    }
    g_assert_cmpint(write(viewer, send, bytes), ==, bytes);
}

/* Speaks VNC's protocol, RFB 3.3 with no password, and sends SetDesktopSize. */
static void resize_viewer(Card *card, int viewer, int width, int height)
{
    uint8_t message[24] = { 251, [6] = 1 };
    int64_t give_up = g_get_monotonic_time() + 60 * G_USEC_PER_SEC;

    stw_be_p(message + 2, width);
    stw_be_p(message + 4, height);
    exchange(viewer, 0, message, sizeof(message));
    while (card_take_interrupts(card) != TFBVC_IRQ_MONITOR(0)) {
        g_assert_cmpint(g_get_monotonic_time(), <, give_up);
        g_usleep(1000);
    }
}

static void test_viewer_resize(void)
{
    g_autoptr(Card) card = card_start("tfbvc-c80", "-vnc none");
    int ends[2];

    g_assert_cmpint(qemu_socketpair(AF_UNIX, SOCK_STREAM, 0, ends), ==, 0);
    qtest_qmp_add_client(card->qts, "vnc", ends[1]);
    exchange(ends[0], 12, "RFB 003.003\n", 12);
    exchange(ends[0], 4, "\1", 1);

    resize_viewer(card, ends[0], 1001, 603);
    assert_prefers(card, 0, 1001, 603);
    resize_viewer(card, ends[0], 1, 4000);
    assert_prefers(card, 0, 64, 4000);
    close(ends[0]);
    close(ends[1]);
}

static void test_bad_properties(void)
{
    static const char *const cases[][3] = {
        { "tfbvc-c80", "'heads': 3", "heads must be 1 or 2" },
        { "tfbvc-c80", "'heads': 2, 'stock': true", "one head" },
        { "tfbvc-c80", "'overlays': 7", "from 0 to 6" },
        { "tfbvc-c80", "'overlays': 1, 'stock': true", "no overlays" },
        { "tfbvc-c80", "'head1-mode': '64x64'", "no head 1" },
        { "tfbvc-c80", "'head0-mode': '64x'", "must be like" },
        { "tfbvc-c80", "'head0-mode': '64x64@60Hz'", "must be like" },
        { "tfbvc-c80", "'xres': 64, 'edid': 'x'", "leave out xres" },
        { "tfbvc-c80", "'xres': 1366, 'stock': true", "multiple of 8" },
        { "tfbvc-tfb", "'xres': 1024, 'yres': 768", "memory holds" },
        { "tfbvc-tfb", "'refresh': 200", "limit is 66000" },
        { "tfbvc-tfb", "'vram_kb': 128", "256 or 512" },
        { "tfbvc-c80", "'xres': 8193", "from 64 to 8192" },
        { "tfbvc-c80", "'refresh': 501", "from 24 to 500" },
        { "tfbvc-c80", "'connector': 'dvi'", "hdmi, dp, edp, vga, composite," },
        { "tfbvc-c80", "'connector': 'dp', 'stock': true", "virtual, vga, c" },
        { "tfbvc-cdi", "'connector': 'vga'", "of virtual, composite, not" },
        { "tfbvc-c80", "'head1-connector': 'dp'", "no head 1" },
        { "tfbvc-c80", "'head0-orientation': 'left'", "only a panel" },
        { "tfbvc-c80", "'head0-orientation': 'up'", "normal, upside-down," },
        { "tfbvc-c80", "'hdr': true", "hdr needs connector" },
        { "tfbvc-c80", "'bandwidth': -1", "bandwidth" },
        { "tfbvc-c80", "'connector': 'composite', 'xres': 64", "no EDID" },
        { "tfbvc-c80", "'connector': 'edp', 'head0-connected': false",
          "built-in panel" },
        { "tfbvc-c80", "'connector': 'hdmi', 'head0-mode': '3840x2160@120'",
          "connector's limit is 600000" },
        { "tfbvc-c80", "'edid': '/dev/zero'", "longer than 4 MiB" },
    };
    QTestState *qts = qtest_init("-M pc -nodefaults");

    for (int i = 0; i < ARRAY_SIZE(cases); i++) {
        QDict *reply;

        qtest_qmp_send_raw(qts, "{'execute': 'device_add', 'arguments':"
                           "{'driver': '%s', %s}}", cases[i][0], cases[i][1]);
        reply = qtest_qmp_receive(qts);
        g_assert_true(qdict_haskey(reply, "error"));
        g_assert_nonnull(strstr(qdict_get_str(qdict_get_qdict(reply, "error"),
                                              "desc"), cases[i][2]));
        qobject_unref(reply);
    }
    qtest_quit(qts);
}

void add_monitor_tests(void)
{
    qtest_add_func("tfbvc/monitor/each-head-has-its-own", test_start);
    qtest_add_func("tfbvc/monitor/an-edid-file-is-checked-and-kept",
                   test_edid_file);
    qtest_add_func("tfbvc/monitor/a-damaged-edid-in-text-arrives-as-it-is",
                   test_damaged_text_edid);
    qtest_add_func("tfbvc/monitor/properties-migrate-with-the-edid",
                   test_properties_migrate);
    qtest_add_func("tfbvc/monitor/a-file-that-a-state-names-is-not-opened",
                   test_saved_file_name);
    qtest_add_func("tfbvc/monitor/serial-numbers-differ-across-cards",
                   test_serial_numbers);
    qtest_add_func("tfbvc/monitor/it-follows-a-vnc-viewers-size",
                   test_viewer_resize);
    qtest_add_func("tfbvc/monitor/bad-properties-are-named",
                   test_bad_properties);
}
