/*
 * What every connector has, against Documentation/carrier-outputs.rst
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qobject/qdict.h"
#include <zlib.h>

#include "output.h"

enum { CAP_CONNECTORS = 1 << 5, CAP_FITTER = 1 << 6, CAP_LIMITS = 1 << 7 };
enum { CAP_SYNC_INPUT = 1 << 4, CAP_COLOUR = 1 << 8 };
enum { PALETTE_INDEX = 0x1006, PALETTE_DATA, GENERAL_CONTROL = 0x1d };

static void test_automatic_mode(void)
{
    static const char *const names[] = {
        "virtual", "hdmi", "dp", "edp", "vga", "composite",
    };

    for (int type = 0; type < ARRAY_SIZE(names); type++) {
        g_autofree char *option = g_strconcat("connector=", names[type], NULL);
        g_autoptr(Card) card = output_start(option);

        g_assert_cmphex(head_read(card, 0x100), ==, type);
        g_assert_cmpint(!head_read(card, TFBVC_EDID_BYTES), ==,
                        type == TFBVC_TYPE_COMPOSITE);
        g_assert_cmphex(card_pixel(card, RED_X, 0), ==, RED);

        /* The virtual connector has no transmitter to turn off. */
        head_write(card, TFBVC_TX_CONTROL, TFBVC_TX_MANUAL);
        g_assert_cmphex(card_pixel(card, RED_X, 0), ==, type ? 0 : RED);
        card_write(card, TFBVC_RESET, TFBVC_RESET_CARD);
        assert_signal_has(card, "reason", "sends no picture");
        c80_load_report(card, 0, 0);
        assert_signal(card, "picture", "true");
        card->breaches = type ? NULL : "carrier-no-register";
    }
}

static void test_measured_timing(void)
{
    /* The report's table 15 gives these. */
    static const char *const members[][2] = {
        { "dot-clock-hz", "64000000" }, { "interlaced", "false" },
        { "horizontal.active", "1024" }, { "horizontal.front-porch", "48" },
        { "horizontal.sync", "64" }, { "horizontal.back-porch", "184" },
        { "vertical.active", "768" }, { "vertical.front-porch", "4" },
        { "vertical.sync", "4" }, { "vertical.back-porch", "32" },
    };
    g_autoptr(Card) card = output_start("connector=vga");

    for (int i = 0; i < ARRAY_SIZE(members); i++) {
        g_autofree char *path = g_strconcat("timing.", members[i][0], NULL);

        assert_signal(card, path, members[i][1]);
    }
    qtest_clock_step(card->qts, 2 * REPORT_FRAME_NS);
    assert_signal(card, "frame-periods-ns", "[16665000, 16665000]");

    /* Bits 0 and 1 of the palette's general control invert the syncs. */
    for (int bits = 0; bits < 4; bits++) {
        qpci_io_writeb(card->pci, card->chips, PALETTE_INDEX, GENERAL_CONTROL);
        qpci_io_writeb(card->pci, card->chips, PALETTE_DATA, 0x48 | bits);
        assert_signal_has(card, "timing.horizontal.polarity",
                          bits & 1 ? "+" : "-");
        assert_signal_has(card, "timing.vertical.polarity",
                          bits & 2 ? "+" : "-");
        assert_signal(card, "timing.horizontal.sync", "64");
    }
}

static void test_out_of_range(void)
{
    g_autoptr(Card) card = output_start("connector=vga");

    assert_signal(card, "out-of-range", "[]");
    /* This makes 15 Hz, and the built-in monitor's range begins at 24. */
    head_write(card, TFBVC_CLOCK_HZ, 16000000);
    assert_signal_has(card, "out-of-range", "is below the monitor's 24");
    g_assert_cmphex(card_pixel(card, RED_X, 0), ==, RED);
}

static void test_tv_standard(void)
{
    enum { NTSC = 0 << 12, PAL = 1 << 12 };
    g_autoptr(Card) card = output_start("connector=composite");
    uint32_t pixel;

    output_transmit(card, 0, NTSC);
    assert_signal(card, "timing.sync", "\"composite\"");
    assert_signal_has(card, "out-of-range", "line rate");
    g_assert_cmphex(card_pixel(card, RED_X, 0), ==, RED);

    /* At 60 Hz, PAL leaves only the luma, which is 0.299 of the red. */
    output_transmit(card, 0, PAL);
    pixel = card_pixel(card, RED_X, 0);
    g_assert_cmphex(pixel, ==, (pixel & 0xff) * 0x010101);
    g_assert_cmpfloat_with_epsilon(pixel & 0xff, 0.299 * 0xf8, 1);

    head_write(card, TFBVC_CLOCK_HZ, 50 * 1320 * 808);
    g_assert_cmphex(card_pixel(card, RED_X, 0), ==, RED);
}

/* The monitor looks at its signal ten times in a second. */
static uint32_t monitor_after(Card *card, unsigned ms)
{
    qtest_clock_step(card->qts, (int64_t)ms * SCALE_MS);
    return head_read(card, TFBVC_MONITOR);
}

static void test_dropping_monitor(void)
{
    g_autoptr(Card) card =
        output_start("connector=hdmi,fault=dropping-monitor");

    g_assert_cmphex(monitor_after(card, 3000), ==, 1);
    /* A gap as short as a change of mode goes unnoticed. */
    head_write(card, TFBVC_CLOCK_HZ, 0);
    g_assert_cmphex(monitor_after(card, 800), ==, 1);
    head_write(card, TFBVC_CLOCK_HZ, 64000000);
    g_assert_cmphex(monitor_after(card, 800), ==, 1);
    g_assert_false(card_take_interrupts(card) & TFBVC_IRQ_MONITOR(0));

    head_write(card, TFBVC_CLOCK_HZ, 0);
    g_assert_cmphex(monitor_after(card, 1100), ==, 0);
    g_assert_cmphex(card_take_interrupts(card), ==, TFBVC_IRQ_MONITOR(0));
    g_assert_cmphex(monitor_after(card, 1000), ==, 1);
    g_assert_cmphex(card_take_interrupts(card), ==, TFBVC_IRQ_MONITOR(0));
    g_assert_cmphex(monitor_after(card, 5000), ==, 1);
    g_assert_cmphex(card_take_interrupts(card), ==, 0);
}

static void test_fitter_repeats(void)
{
    static const uint32_t row[] = { WHITE, GREY, RED, 0 };
    /* These are doublescan, repeated pixels, and a factor that is not 2^n. */
    static const unsigned copies[][2] = { { 1, 2 }, { 2, 1 }, { 3, 3 } };
    g_autoptr(Card) card = output_start("connector=virtual");

    for (int i = 0; i < ARRAY_SIZE(copies); i++) {
        unsigned across = copies[i][0], down = copies[i][1];
        unsigned width = 1024 / across, height = 768 / down;
        g_autoptr(Picture) picture = NULL;

        head_write(card, TFBVC_FIT_SOURCE, height << 16 | width);
        head_write(card, TFBVC_FIT_SIZE, height * down << 16 | width * across);
        card = output_migrate(card, "connector=virtual");
        picture = card_screenshot(card);
        g_assert_cmpuint(picture->width, ==, 1024);
        for (int y = 0; y <= down; y++) {
            for (int x = 0; x < ARRAY_SIZE(row) * across; x++) {
                g_assert_cmphex(picture_pixel(picture, x, y), ==,
                                y < down ? row[x / across] : 0);
            }
        }
    }
}

static void test_fitter_scales(void)
{
    g_autoptr(Card) card = output_start("connector=edp");
    g_autoptr(Picture) picture = NULL;
    const uint32_t corner[] = { cpu_to_le32(WHITE), cpu_to_le32(GREY) };

    /* Two pixels become five by three, so the middle one is their mean. */
    LIST_ADD(card, COMMAND(WRITE_HEAD, TFBVC_FIT_SOURCE), 1 << 16 | 2,
                   COMMAND(WRITE_HEAD, TFBVC_FIT_POSITION), 20 << 16 | 10,
                   COMMAND(WRITE_HEAD, TFBVC_FIT_SIZE), 3 << 16 | 5);
    list_go(card, TFBVC_GO_NOW);
    picture = card_screenshot(card);
    g_assert_cmphex(picture_pixel(picture, 10, 20), ==, WHITE);
    g_assert_cmpfloat_with_epsilon(picture_pixel(picture, 12, 21) >> 16,
                                   (0xf8 + 0x80) / 2.0, 1.5);
    g_assert_cmphex(picture_pixel(picture, 14, 22), ==, GREY);
    g_assert_cmphex(picture_pixel(picture, 0, 0), ==, 0);
    g_assert_cmphex(picture_pixel(picture, 15, 22), ==, 0);
    g_assert_cmphex(picture_pixel(picture, 14, 23), ==, 0);

    /* The tap sees the two pixels alone. */
    head_write(card, TFBVC_TAP_CONTROL, TFBVC_TAP_CHECKSUMS);
    qtest_clock_step(card->qts, 3 * REPORT_FRAME_NS);
    g_assert_cmphex(head_read(card, TFBVC_TAP_CRC), ==,
                    crc32(0, (const uint8_t *)corner, sizeof(corner)));

    /* Sizes are cut to the picture's, and this position is off the screen. */
    for (int reg = TFBVC_FIT_SOURCE; reg <= TFBVC_FIT_SIZE; reg += 4) {
        head_write(card, reg, UINT32_MAX);
    }
    g_assert_cmphex(card_pixel(card, 0, 0), ==, 0);
    head_write(card, TFBVC_FIT_POSITION, 0);
    g_assert_cmphex(card_pixel(card, GREY_X, 0), ==, GREY);
}

static void test_limits(void)
{
    const char *device = "tfbvc-c80,bandwidth=900,scalers=1,tearing=off";
    g_autoptr(Card) plain = card_start("tfbvc-tfb", "");
    g_autoptr(Card) card = card_start(device, "");

    g_assert_cmphex(card_read(plain, TFBVC_CAPS), ==,
                    CAP_SYNC_INPUT | CAP_CONNECTORS | CAP_LIMITS);
    g_assert_cmphex(card_read(plain, TFBVC_MAX_SIZE), ==, 4096 << 16 | 4096);
    g_assert_cmpuint(card_read(plain, 0x40), ==, 0);
    g_assert_cmpuint(card_read(plain, 0x44), ==, 16);
    g_assert_cmphex(card_read(plain, 0x48), ==, 0);

    g_assert_cmphex(card_read(card, TFBVC_MAX_SIZE), ==, 8192 << 16 | 8192);
    g_assert_cmpuint(card_read(card, 0x40), ==, 900);
    g_assert_cmpuint(card_read(card, 0x44), ==, 1);
    g_assert_cmphex(card_read(card, 0x48), ==, 1);

    qtest_qmp_assert_success(card->qts, "{'execute': 'qom-set', 'arguments':"
        "{'path': 'gpu', 'property': 'bandwidth', 'value': 450}}");
    card = card_migrate(card_migrate(card, device), device);
    card_write(card, TFBVC_RESET, TFBVC_RESET_CARD);
    g_assert_cmpuint(card_read(card, 0x40), ==, 450);
}

static void test_state_restores_bandwidth(void)
{
    const char *device = "tfbvc-tfb,bandwidth=900";
    g_autoptr(Card) source = card_start(device, "");
    g_autoptr(GString) stream = card_save(source);
    g_autoptr(Card) card = card_start_waiting(device);

    qtest_qmp_assert_success(card->qts, "{'execute': 'qom-set', 'arguments':"
        "{'path': 'gpu', 'property': 'bandwidth', 'value': 450}}");
    g_assert_null(card_load_into(card, source, stream));
    g_assert_cmpuint(card_read(card, TFBVC_BANDWIDTH), ==, 900);
}

static void test_no_probe_while_waiting(void)
{
    static const char *const probes[] = { "head0-signal", "head0-nits" };
    g_autoptr(Card) card = card_start_waiting("tfbvc-c80");

    for (int i = 0; i < ARRAY_SIZE(probes); i++) {
        g_autoptr(QDict) error = qtest_qmp_assert_failure_ref(card->qts,
            "{'execute': 'qom-get', 'arguments':"
            "{'path': 'gpu', 'property': %s}}", probes[i]);

        g_assert_cmpstr(qdict_get_str(error, "desc"), ==,
                        "the machine is waiting for its saved state");
    }
}

/*
 * Sets some bytes of a state to 255, from @before_edid bytes before the EDID.
 * A machine can go on after a failed loadvm, with what had been loaded.
 */
static Card *load_refused(size_t before_edid, size_t bytes)
{
    static const uint8_t edid_start[] = { 0, 255, 255, 255, 255, 255, 255, 0,
                                          0x49, 0x14 };
    const char *device = "tfbvc-c80,connector=hdmi";
    g_autoptr(Card) source = card_start(device, "");
    g_autoptr(GString) stream = card_save(source);
    char *edid = memmem(stream->str, stream->len, edid_start,
                        sizeof(edid_start));
    g_autofree char *error = NULL;
    Card *card;

    memset(edid - before_edid, 255, bytes);
    card = card_load(source, device, stream, &error);
    g_assert_nonnull(error);
    return card;
}

static void test_refused_fifo(void)
{
    enum { FIFO_FIRST_AND_COUNT = 29 };
    g_autoptr(Card) card = load_refused(FIFO_FIRST_AND_COUNT, 2);

    g_assert_cmpuint(head_read(card, TFBVC_TAP_COUNT), ==, 0);
}

static void test_refused_edid_length(void)
{
    enum { SCDC_WRITE = 0x54 << 1 };
    g_autoptr(Card) card = load_refused(sizeof(uint32_t), sizeof(uint32_t));

    /* The monitor looks through its whole EDID to see whether it has SCDC. */
    head_write(card, TFBVC_DDC_COMMAND, SCDC_WRITE);
    g_assert_cmphex(head_read(card, TFBVC_DDC_STATUS), ==, TFBVC_DDC_NACK);
    g_assert_cmpuint(head_read(card, TFBVC_EDID_BYTES), ==, 0);
}

static void test_masked_caps(void)
{
    static const uint32_t regs[] = {
        TFBVC_FIT_SOURCE, TFBVC_CONNECTOR, TFBVC_TX_CONTROL, TFBVC_PACKET(0),
        TFBVC_DDC_STATUS,
    };
    g_autoptr(Card) whole = card_start("tfbvc-c80", "");
    g_autoptr(Card) card = output_start("connector=hdmi,scalers=3,x-caps=0x1f");

    card->breaches = "carrier-no-register";
    g_assert_cmphex(card_read(whole, TFBVC_CAPS), ==,
                    0x1f | CAP_CONNECTORS | CAP_FITTER | CAP_LIMITS |
                    CAP_COLOUR);
    g_assert_cmphex(card_read(card, TFBVC_CAPS), ==, 0x1f);
    g_assert_cmpuint(card_read(card, TFBVC_SCALERS), ==, 0);
    head_write(card, TFBVC_DDC_COMMAND, 0);
    for (int i = 0; i < ARRAY_SIZE(regs); i++) {
        head_write(card, regs[i], 1);
        g_assert_cmphex(head_read(card, regs[i]), ==, 0);
    }
    g_assert_cmphex(head_read(card, TFBVC_EDID), ==, 0xffffff00);
    g_assert_cmphex(card_pixel(card, RED_X, 0), ==, RED);
}

static void test_fixed_panel(void)
{
    g_autoptr(Card) card = card_start("tfbvc-c80,heads=2,head1-connector=edp",
                                      "");
    uint32_t timing = head_read(card, TFBVC_EDID + 56);
    static const char *const requests[] = {
        "'head1-connected', 'value': false", "'head1-mode', 'value': '64x64'",
        "'xres', 'value': 800",
    };

    for (int i = 0; i < ARRAY_SIZE(requests); i++) {
        g_autoptr(QDict) reply = NULL;

        qtest_qmp_send_raw(card->qts, "{'execute': 'qom-set', 'arguments':"
                           "{'path': 'gpu', 'property': %s}}", requests[i]);
        reply = qtest_qmp_receive(card->qts);
        g_assert_true(qdict_haskey(reply, "error"));
        g_assert_nonnull(strstr(qdict_get_str(qdict_get_qdict(reply, "error"),
                                              "desc"), "built-in panel"));
    }
    /* The other head has not been changed by the refused xres either. */
    g_assert_cmphex(head_read(card, TFBVC_EDID + 56), ==, timing);
    g_assert_cmphex(card_take_interrupts(card), ==, 0);
}

Card *outputs_start_flip(void)
{
    /* This packet says that the range is full, so the picture is pale. */
    static const uint8_t vsc[] = { 0, 0x07, 0x05, 0x13, [21] = 0x01 };
    Card *card = card_start(OUTPUTS_DEVICE, "");

    scene_set_up(card);
    head_write(card, TFBVC_FIT_SOURCE, 384 << 16 | 512);
    head_write(card, TFBVC_BACKLIGHT, 200);
    output_send_packet(card, 3, vsc, sizeof(vsc));
    output_transmit(card, 8, TFBVC_TX_LIMITED_RANGE | TFBVC_TX_USE_VSC);
    g_assert_true(displayport_train(card, 0x14, 2));
    /* Head 1's DDC is about to read the EDID, from its first byte. */
    card_write(card, TFBVC_HEAD(1) + TFBVC_DDC_COMMAND, 0xa1);
    qtest_qmp_assert_success(card->qts, "{'execute': 'qom-set', 'arguments':"
        "{'path': 'gpu', 'property': 'bandwidth', 'value': 450}}");
    return card;
}

void outputs_assert_shown(Card *card, bool flipped)
{
    assert_signal(card, "lanes", "2");
    assert_signal(card, "packets.vsc.bits", "8");
    g_assert_cmpuint(card_read(card, TFBVC_BANDWIDTH), ==, 450);
    card_write(card, TFBVC_HEAD(1) + TFBVC_DDC_COMMAND, TFBVC_DDC_READ << 8);
    g_assert_cmphex(card_read(card, TFBVC_HEAD(1) + TFBVC_DDC_STATUS), ==,
                    flipped ? 0xff : 0x00);
}

Card *hdr_start_flip(void)
{
    static const uint8_t hdr[] = { 0, 0x87, 0x1d, 0x13 << 2, 1, 26, 2 };
    Card *card = outputs_start_flip();

    output_send_packet(card, 1, hdr, sizeof(hdr));
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    return card;
}

/* The metadata was first sent after two and a half frames. */
void hdr_assert_shown(Card *card, bool flipped)
{
    assert_signal(card, "packets.hdr.eotf", "\"PQ\"");
    assert_signal(card, "hdr-changed-frame", "3");
}

void add_output_tests(void)
{
    qtest_add_func("tfbvc/output/each-connector-works-after-a-reset",
                   test_automatic_mode);
    qtest_add_func("tfbvc/output/the-monitor-measures-the-reports-mode",
                   test_measured_timing);
    qtest_add_func("tfbvc/output/a-timing-out-of-range-is-named-and-shown",
                   test_out_of_range);
    qtest_add_func("tfbvc/output/the-wrong-tv-standard-has-no-colour",
                   test_tv_standard);
    qtest_add_func("tfbvc/output/a-monitor-can-drop-out-and-return",
                   test_dropping_monitor);
    qtest_add_func("tfbvc/output/the-fitter-repeats-lines-and-pixels",
                   test_fitter_repeats);
    qtest_add_func("tfbvc/output/the-fitter-scales-after-the-tap",
                   test_fitter_scales);
    qtest_add_func("tfbvc/output/the-card-states-its-limits", test_limits);
    qtest_add_func("tfbvc/output/a-state-restores-the-first-bandwidth",
                   test_state_restores_bandwidth);
    qtest_add_func("tfbvc/output/nothing-is-probed-before-a-state-has-loaded",
                   test_no_probe_while_waiting);
    qtest_add_func("tfbvc/output/a-refused-state-leaves-no-overlong-edid",
                   test_refused_edid_length);
    qtest_add_func("tfbvc/output/a-refused-state-leaves-no-overfull-fifo",
                   test_refused_fifo);
    qtest_add_func("tfbvc/output/x-caps-takes-blocks-away", test_masked_caps);
    qtest_add_func("tfbvc/output/a-panel-cannot-be-changed", test_fixed_panel);
}
