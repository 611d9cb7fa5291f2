/*
 * HDMI and its DDC bus, against VESA's E-DDC, HDMI 2.0 and CTA-861
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "output.h"

#define HDMI    "connector=hdmi"
#define DEEP    "connector=hdmi,hdr=on"

/* These are addresses on the bus, for a write. A read's is one more. */
enum { SEGMENT = 0x60, EDID = 0xa0, SCDC = 0xa8, DDC_CI = 0x6e };
enum { SINK_VERSION = 0x01, TMDS_CONFIG = 0x20, SCRAMBLER_STATUS = 0x21 };

static uint32_t ddc(Card *card, unsigned op, uint8_t byte)
{
    head_write(card, TFBVC_DDC_COMMAND, op << 8 | byte);
    return head_read(card, TFBVC_DDC_STATUS);
}

static void point(Card *card, uint8_t chip, uint8_t offset)
{
    g_assert_cmphex(ddc(card, TFBVC_DDC_START, chip), ==, 0);
    g_assert_cmphex(ddc(card, TFBVC_DDC_WRITE, offset), ==, 0);
}

static void begin_read(Card *card, uint8_t chip, uint8_t offset)
{
    point(card, chip, offset);
    g_assert_cmphex(ddc(card, TFBVC_DDC_START, chip + 1), ==, 0);
}

static uint8_t read_byte(Card *card, uint8_t chip, uint8_t offset)
{
    uint8_t byte;

    begin_read(card, chip, offset);
    byte = ddc(card, TFBVC_DDC_READ, 0);
    ddc(card, TFBVC_DDC_STOP, 0);
    return byte;
}

static void write_scdc(Card *card, uint8_t offset, uint8_t value)
{
    point(card, SCDC, offset);
    g_assert_cmphex(ddc(card, TFBVC_DDC_WRITE, value), ==, 0);
    ddc(card, TFBVC_DDC_STOP, 0);
}

static void assert_reads(Card *card, const uint8_t *bytes, size_t count)
{
    while (count--) {
        g_assert_cmphex(ddc(card, TFBVC_DDC_READ, 0), ==, *bytes++);
    }
}

static void test_segments(const void *properties)
{
    g_autoptr(Card) card = output_start(properties);
    g_autoptr(GByteArray) edid = output_plug_long_edid(card, 5);

    for (int block = 0; block < 5; block++) {
        point(card, SEGMENT, block / 2);
        begin_read(card, EDID, block % 2 * 128);
        assert_reads(card, edid->data + 128 * block, 128);
        ddc(card, TFBVC_DDC_STOP, 0);
    }

    /* A stop has cleared the segment, and the offset wraps within a segment. */
    begin_read(card, EDID, 255);
    assert_reads(card, edid->data + 255, 1);
    assert_reads(card, (const uint8_t *)"\0\xff\xff\xff\xff\xff\xff\0", 8);

    point(card, SEGMENT, 2);
    g_assert_cmphex(read_byte(card, EDID, 128), ==, 0xff);
    /* Neither test monitor has an SCDC, since this EDID states none. */
    g_assert_cmphex(ddc(card, TFBVC_DDC_START, SCDC), ==, TFBVC_DDC_NACK);
}

static void test_no_acknowledge(void)
{
    g_autoptr(Card) card = output_start(HDMI);

    g_assert_cmphex(ddc(card, TFBVC_DDC_START, DDC_CI), ==, TFBVC_DDC_NACK);
    g_assert_cmphex(ddc(card, TFBVC_DDC_WRITE, 0), ==, TFBVC_DDC_NACK);
    g_assert_cmphex(ddc(card, TFBVC_DDC_READ, 0), ==, 0xff);

    point(card, EDID, 0);
    g_assert_cmphex(ddc(card, TFBVC_DDC_WRITE, 0x55), ==, TFBVC_DDC_NACK);
    g_assert_cmphex(read_byte(card, EDID, 0), ==, 0);

    /* The monitor is pulled out in the middle of a read. */
    begin_read(card, EDID, 0);
    qtest_qom_set_bool(card->qts, "gpu", "head0-connected", false);
    g_assert_cmphex(ddc(card, TFBVC_DDC_READ, 0), ==, 0xff);
    g_assert_cmphex(ddc(card, TFBVC_DDC_START, EDID), ==, TFBVC_DDC_NACK);
}

static void test_ddc_faults(void)
{
    g_autoptr(Card) card = output_start(HDMI);
    uint8_t maker = read_byte(card, EDID, 8);

    card_set_text(card, "fault", "failed-ddc");
    g_assert_cmphex(card_take_interrupts(card), ==, TFBVC_IRQ_MONITOR(0));
    g_assert_cmphex(head_read(card, TFBVC_MONITOR), ==, 1);
    g_assert_cmpuint(head_read(card, TFBVC_EDID_BYTES), ==, 0);
    g_assert_cmphex(ddc(card, TFBVC_DDC_START, EDID), ==, TFBVC_DDC_NACK);
    g_assert_cmphex(card_pixel(card, WHITE_X, 0), ==, WHITE);

    card_set_text(card, "fault", "corrupt-edid");
    g_assert_cmphex(read_byte(card, EDID, 8), ==, maker ^ 1);
    card_set_text(card, "fault", "none");
    g_assert_cmphex(read_byte(card, EDID, 8), ==, maker);
}

static void test_transfer_migrates(void)
{
    g_autoptr(Card) card = output_start(HDMI);
    g_autoptr(GByteArray) edid = output_plug_long_edid(card, 4);

    point(card, SEGMENT, 1);
    g_assert_cmphex(ddc(card, TFBVC_DDC_START, EDID), ==, 0);
    card = output_migrate(card, HDMI);
    g_assert_cmphex(ddc(card, TFBVC_DDC_WRITE, 130), ==, 0);
    g_assert_cmphex(ddc(card, TFBVC_DDC_START, EDID + 1), ==, 0);
    assert_reads(card, edid->data + 386, 10);

    card = output_migrate(card, HDMI);
    g_assert_cmphex(head_read(card, TFBVC_DDC_STATUS), ==, edid->data[395]);
    assert_reads(card, edid->data + 396, 10);
}

static void test_tmds_rates(void)
{
    g_autoptr(Card) card = output_start(DEEP);

    /* Twelve bits take one and a half TMDS characters for each pixel. */
    head_write(card, TFBVC_CLOCK_HZ, 297000000);
    output_transmit(card, 8, 0);
    assert_signal(card, "picture", "true");
    output_transmit(card, 12, 0);
    assert_signal(card, "tmds-rate-hz", "445500000");
    assert_signal_has(card, "reason", "needs scrambling");

    output_transmit(card, 12, TFBVC_TX_SCRAMBLE);
    assert_signal_has(card, "reason", "disagree");
    g_assert_cmphex(card_pixel(card, WHITE_X, 0), ==, 0);
    g_assert_cmpuint(read_byte(card, SCDC, SINK_VERSION), ==, 1);
    g_assert_cmpuint(read_byte(card, SCDC, SCRAMBLER_STATUS), ==, 0);

    write_scdc(card, TMDS_CONFIG, 3);
    card = output_migrate(card, DEEP);
    g_assert_cmpuint(read_byte(card, SCDC, SCRAMBLER_STATUS), ==, 1);
    g_assert_cmphex(card_pixel(card, WHITE_X, 0), ==, WHITE);

    head_write(card, TFBVC_CLOCK_HZ, 594000000);
    assert_signal_has(card, "reason", "600 MHz");

    /* A monitor forgets its SCDC's settings when it is unplugged. */
    qtest_qom_set_bool(card->qts, "gpu", "head0-connected", false);
    qtest_qom_set_bool(card->qts, "gpu", "head0-connected", true);
    g_assert_cmphex(read_byte(card, SCDC, TMDS_CONFIG), ==, 0);
}

static void test_depths(void)
{
    g_autoptr(Card) card = output_start(HDMI);

    output_transmit(card, 10, 0);
    assert_signal_has(card, "reason", "does not take this depth");
    output_transmit(card, 6, 0);
    assert_signal_has(card, "reason", "does not take this depth");
    output_transmit(card, 9, 0);
    assert_signal_has(card, "reason", "no such depth");
}

/* Byte 3 of @packet becomes the checksum, with which all bytes add up to 0. */
static void send_infoframe(Card *card, unsigned slot, uint8_t packet[31])
{
    uint8_t sum = 0;

    for (int i = 0; i < 4 + packet[2]; i++) {
        sum += packet[i];
    }
    packet[3] -= sum;
    output_send_packet(card, slot, packet, 31);
}

#define SEND(card, slot, ...) \
    send_infoframe(card, slot, (uint8_t[31]) { __VA_ARGS__ })
/* The arguments are the AVI infoframe's data bytes, from the first. */
#define SEND_AVI(card, ...) SEND(card, 0, 0x82, 2, 13, 0, __VA_ARGS__)

static void test_checksum(void)
{
    /* This says RGB, underscanned, 16:9, limited range and VIC 16. */
    uint8_t avi[] = { 0x82, 0x02, 0x0d, 0x21, 0x12, 0x28, 0x04, 0x10 };
    g_autoptr(Card) card = output_start(HDMI);

    output_transmit(card, 8, 0);
    output_send_packet(card, 2, avi, sizeof(avi));
    assert_signal(card, "packets.avi.intact", "true");
    assert_signal(card, "packets.avi.encoding", "\"RGB\"");
    assert_signal(card, "packets.avi.scan", "\"underscan\"");
    assert_signal(card, "packets.avi.aspect", "\"16:9\"");
    assert_signal(card, "packets.avi.vic", "16");
    assert_signal(card, "range-assumed", "\"limited\"");

    avi[3]++;
    output_send_packet(card, 2, avi, sizeof(avi));
    assert_signal(card, "packets.avi.intact", "false");
    assert_signal(card, "range-assumed", "\"full\"");

    head_write(card, TFBVC_PACKET_ENABLE, 0);
    assert_signal(card, "packets", "{}");
}

static void test_infoframes(void)
{
    g_autoptr(Card) card = output_start(DEEP);

    output_transmit(card, 10, 0);
    /* These bytes have C = 3 and EC = 6, and ITC = 1 and CN = 3. */
    SEND_AVI(card, 0x00, 0xc0, 0xe0, 0, 0x30);
    SEND(card, 1, 0x81, 1, 5, 0, 0x03, 0x0c, 0x00, 0x40, 0x60);
    SEND(card, 2, 0x83, 1, 25, 0, 'M', 'a', 'k', 'e', 'r', [12] = 'C', 'a', 'r',
         'd', [28] = 0x09);
    /* This has PQ, a first x of 25000 / 50000, and a MaxCLL of 1000. */
    SEND(card, 3, 0x87, 1, 26, 0, 2, 0, 0xa8, 0x61, [26] = 0xe8, 0x03);

    card = output_migrate(card, DEEP);
    assert_signal(card, "bits", "10");
    assert_signal(card, "colorimetry", "\"BT2020_RGB\"");
    assert_signal(card, "packets.avi.content-type", "\"Game\"");
    assert_signal(card, "packets.vendor.stereo", "\"top and bottom\"");
    assert_signal(card, "packets.spd.vendor", "\"Maker\"");
    assert_signal(card, "packets.spd.product", "\"Card\"");
    assert_signal(card, "packets.spd.source", "9");
    assert_signal(card, "packets.hdr.eotf", "\"PQ\"");
    assert_signal(card, "packets.hdr.primary-0-x", "0.5");
    assert_signal(card, "packets.hdr.max-cll-nits", "1000");
}

static void assert_hdr_changed_in(Card *card, uint32_t frame)
{
    g_autofree char *number = g_strdup_printf("%u", frame);

    assert_signal(card, "hdr-changed-frame", number);
}

static void test_hdr_changes(void)
{
    g_autoptr(Card) card = output_start(DEEP);
    uint32_t frame;

    output_transmit(card, 10, 0);
    qtest_clock_step(card->qts, 3 * REPORT_FRAME_NS);
    assert_signal(card, "hdr-changed-frame", "null");

    frame = head_read(card, TFBVC_FRAME) + 1;
    SEND(card, 3, 0x87, 1, 26, 0, 2);
    assert_hdr_changed_in(card, frame);
    qtest_clock_step(card->qts, NANOSECONDS_PER_SECOND);
    card = output_migrate(card, DEEP);
    assert_hdr_changed_in(card, frame);

    /* Most of this minute's frames are only counted. */
    LIST_ADD(card, COMMAND(WRITE_HEAD, TFBVC_PACKET_ENABLE), 0);
    list_go(card, TFBVC_GO_AT_BLANK);
    qtest_clock_step(card->qts, 60 * NANOSECONDS_PER_SECOND);
    assert_hdr_changed_in(card, head_read(card, TFBVC_LIST_FRAME) + 1);

    card_write(card, TFBVC_RESET, TFBVC_RESET_CARD);
    assert_signal(card, "hdr-changed-frame", "null");
}

static void assert_levels(Card *card, uint32_t black, uint32_t grey,
                          uint32_t white)
{
    g_autoptr(Picture) picture = card_screenshot(card);

    g_assert_cmphex(picture_pixel(picture, BLACK_X, 0), ==, black);
    g_assert_cmphex(picture_pixel(picture, GREY_X, 0), ==, grey);
    g_assert_cmphex(picture_pixel(picture, WHITE_X, 0), ==, white);
}

static void test_ranges(void)
{
    g_autoptr(Card) card = output_start(HDMI);

    /* A level v is sent as 16 + v * 219 / 255, and is shown as it comes. */
    output_transmit(card, 8, TFBVC_TX_LIMITED_RANGE);
    assert_levels(card, 0x101010, 0x7e7e7e, 0xe5e8e5);

    /* A television's mode, here VIC 16, implies limited range. */
    SEND_AVI(card, 0, 0, 0, 16);
    assert_levels(card, 0, GREY, WHITE);

    /* Full range is then stretched, and its ends are cut off. */
    output_transmit(card, 8, 0);
    assert_levels(card, 0, 0x828282, 0xffffff);

    /* Q = 2 says full range, which the built-in monitor heeds. */
    SEND_AVI(card, 0, 0, 0x08, 16);
    assert_levels(card, 0, GREY, WHITE);
}

static void test_repeated_pixels(void)
{
    g_autoptr(Card) card = output_start(HDMI);
    g_autoptr(Picture) picture = NULL;

    head_write(card, TFBVC_FIT_SOURCE, 768 << 16 | 512);
    output_transmit(card, 8, 0);
    SEND_AVI(card, 0, 0, 0, 0, 1);
    picture = card_screenshot(card);
    g_assert_cmpuint(picture->width, ==, 512);
    g_assert_cmpuint(picture->height, ==, 768);
    assert_levels(card, 0, GREY, WHITE);
}

static void test_dvi_monitor(void)
{
    g_autoptr(Card) card = output_start(HDMI);

    /* An EDID with no extension is not that of an HDMI monitor. */
    g_byte_array_unref(output_plug_long_edid(card, 1));
    output_transmit(card, 8, TFBVC_TX_LIMITED_RANGE);
    SEND_AVI(card, 0, 0, 0x04, 16);
    assert_signal(card, "packets", "{}");
    g_assert_cmphex(card_pixel(card, BLACK_X, 0), ==, 0x101010);
}

void add_hdmi_tests(void)
{
    qtest_add_data_func("tfbvc/hdmi/ddc-reads-every-segment", HDMI,
                        test_segments);
    qtest_add_data_func("tfbvc/hdmi/vga-has-the-same-ddc", "connector=vga",
                        test_segments);
    qtest_add_func("tfbvc/hdmi/only-a-chip-that-is-there-acknowledges",
                   test_no_acknowledge);
    qtest_add_func("tfbvc/hdmi/ddc-can-fail-or-corrupt", test_ddc_faults);
    qtest_add_func("tfbvc/hdmi/a-transfer-migrates", test_transfer_migrates);
    qtest_add_func("tfbvc/hdmi/both-ends-must-scramble-a-fast-signal",
                   test_tmds_rates);
    qtest_add_func("tfbvc/hdmi/the-edid-limits-the-depth", test_depths);
    qtest_add_func("tfbvc/hdmi/an-infoframe-needs-its-checksum", test_checksum);
    qtest_add_func("tfbvc/hdmi/each-infoframe-is-decoded", test_infoframes);
    qtest_add_func("tfbvc/hdmi/a-change-of-hdr-metadata-has-its-frame",
                   test_hdr_changes);
    qtest_add_func("tfbvc/hdmi/a-wrong-range-shows", test_ranges);
    qtest_add_func("tfbvc/hdmi/the-monitor-drops-repeated-pixels",
                   test_repeated_pixels);
    qtest_add_func("tfbvc/hdmi/a-dvi-monitor-ignores-packets",
                   test_dvi_monitor);
}
