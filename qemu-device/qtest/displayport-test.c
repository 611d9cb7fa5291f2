/*
 * DisplayPort's AUX channel, link training and panel, against DisplayPort 1.4
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "output.h"

#define DP      "connector=dp"
#define PANEL   "connector=edp"

enum { I2C_WRITE = 0, I2C_READ = 1, MOT = 4, WRITE = 8, READ = 9 };
enum { ACK = 0, NACK = 1, I2C_NACK = 4 };
enum { RBR = 0x06, HBR = 0x0a, HBR2 = 0x14, HBR3 = 0x1e };
enum {
    LINK_BW_SET = 0x100, LANE_COUNT_SET, TRAINING_PATTERN_SET,
    SINK_COUNT = 0x200, LANE0_1_STATUS = 0x202, LANE2_3_STATUS, LANE_ALIGN,
    SINK_STATUS, ADJUST_REQUEST, SET_POWER = 0x600, EDP_DPCD_REV = 0x700,
};
/* A lane's status has these bits when its clock, or all of it, is locked. */
enum { CLOCK_DONE = 0x1, LANE_DONE = 0x7 };

#define REPLY(code, bytes) ((code) << 20 | (bytes) << 24)

static uint32_t aux(Card *card, unsigned code, uint32_t address, unsigned bytes)
{
    head_write(card, TFBVC_AUX_REQUEST, address | code << 20 | bytes << 24);
    return head_read(card, TFBVC_AUX_REPLY);
}

static void write_byte(Card *card, unsigned code, uint32_t address,
                       uint8_t byte)
{
    head_write(card, TFBVC_AUX_DATA, byte);
    g_assert_cmphex(aux(card, code, address, 1), ==, REPLY(ACK, 1));
}

static uint8_t dpcd(Card *card, uint32_t address)
{
    g_assert_cmphex(aux(card, READ, address, 1), ==, REPLY(ACK, 1));
    return head_read(card, TFBVC_AUX_DATA);
}

static void assert_data(Card *card, const uint8_t *bytes)
{
    for (int i = 0; i < 16; i += 4) {
        g_assert_cmphex(head_read(card, TFBVC_AUX_DATA + i), ==,
                        (uint32_t)ldl_le_p(bytes + i));
    }
}

static void test_native(void)
{
    g_autoptr(Card) card = output_start(DP);

    /* Version 1.4, 8.1 Gbit/s, four lanes, and every training pattern */
    g_assert_cmphex(aux(card, READ, 0, 16), ==, REPLY(ACK, 16));
    g_assert_cmphex(head_read(card, TFBVC_AUX_DATA), ==, 0x80c41e14);
    g_assert_cmphex(dpcd(card, 0x0e), ==, 0x80);
    g_assert_cmphex(dpcd(card, 0x2201), ==, HBR3);
    g_assert_cmpuint(dpcd(card, SINK_COUNT), ==, 1);
    g_assert_cmpuint(dpcd(card, EDP_DPCD_REV), ==, 0);

    head_write(card, TFBVC_AUX_DATA, 0x8214);
    g_assert_cmphex(aux(card, WRITE, LINK_BW_SET, 2), ==, REPLY(ACK, 2));
    g_assert_cmphex(dpcd(card, LANE_COUNT_SET), ==, 0x82);
    write_byte(card, WRITE, 0, 0x11);
    g_assert_cmphex(dpcd(card, 0), ==, 0x14);

    g_assert_cmphex(aux(card, READ, 0, 17), ==, REPLY(NACK, 0));
    qtest_qom_set_bool(card->qts, "gpu", "head0-connected", false);
    g_assert_cmphex(aux(card, READ, 0, 1), ==, TFBVC_AUX_TIMEOUT);
}

static void test_edid_over_aux(void)
{
    g_autoptr(Card) card = output_start(DP);
    g_autoptr(GByteArray) edid = output_plug_long_edid(card, 4);

    write_byte(card, I2C_WRITE | MOT, 0x30, 1);
    write_byte(card, I2C_WRITE | MOT, 0x50, 128);
    g_assert_cmphex(aux(card, I2C_READ | MOT, 0x50, 0), ==, REPLY(ACK, 0));
    for (int at = 384; at < 512; at += 16) {
        g_assert_cmphex(aux(card, I2C_READ | MOT, 0x50, 16), ==,
                        REPLY(ACK, 16));
        /* The reply and the monitor's place in its EDID both have to move. */
        if (at == 416) {
            card = output_migrate(card, DP);
            g_assert_cmphex(head_read(card, TFBVC_AUX_REPLY), ==,
                            REPLY(ACK, 16));
        }
        assert_data(card, edid->data + at);
    }

    /* A request without MOT ends with a stop, which clears the segment. */
    g_assert_cmphex(aux(card, I2C_READ, 0x50, 0), ==, REPLY(ACK, 0));
    g_assert_cmphex(aux(card, I2C_READ, 0x50, 16), ==, REPLY(ACK, 16));
    assert_data(card, edid->data);

    g_assert_cmphex(aux(card, I2C_READ, 0x37, 1), ==, REPLY(I2C_NACK, 0));
    /* The EEPROM takes an offset, and refuses the byte after it. */
    g_assert_cmphex(aux(card, I2C_WRITE, 0x50, 2), ==, REPLY(I2C_NACK, 1));

    card_set_text(card, "fault", "failed-ddc");
    g_assert_cmphex(aux(card, I2C_READ, 0x50, 1), ==, REPLY(I2C_NACK, 0));
    g_assert_cmphex(dpcd(card, 0), ==, 0x14);
}

static void change_link(Card *card, unsigned shift, unsigned value)
{
    head_write(card, TFBVC_TX_LINK,
               deposit32(head_read(card, TFBVC_TX_LINK), shift, 4, value));
}

static void set_pattern(Card *card, unsigned pattern)
{
    change_link(card, 12, pattern);
    write_byte(card, WRITE, TRAINING_PATTERN_SET, pattern);
}

static void begin_training(Card *card, unsigned rate, unsigned lanes)
{
    head_write(card, TFBVC_TX_LINK, rate | lanes << 8);
    write_byte(card, WRITE, LINK_BW_SET, rate);
    write_byte(card, WRITE, LANE_COUNT_SET, 0x80 | lanes);
    set_pattern(card, 1);
}

/* The standard gives a source five tries with the levels that the sink asks. */
static bool adjust_until(Card *card, uint8_t status)
{
    for (int tries = 0; tries < 5; tries++) {
        if ((dpcd(card, LANE0_1_STATUS) & status) == status) {
            return true;
        }
        change_link(card, 16, dpcd(card, ADJUST_REQUEST) & 0xf);
    }
    return false;
}

static bool equalise(Card *card)
{
    bool done;

    set_pattern(card, 2);
    done = adjust_until(card, LANE_DONE);
    set_pattern(card, 0);
    return done;
}

bool displayport_train(Card *card, unsigned rate, unsigned lanes)
{
    begin_training(card, rate, lanes);
    return adjust_until(card, CLOCK_DONE) && equalise(card);
}

static Card *start_trained(const char *properties)
{
    Card *card = output_start(properties);

    head_write(card, TFBVC_BACKLIGHT, 255);
    output_transmit(card, 8, 0);
    g_assert_true(displayport_train(card, HBR2, 4));
    return card;
}

static void test_every_link_trains(void)
{
    static const uint8_t rates[] = { RBR, HBR, HBR2, HBR3 };
    g_autoptr(Card) card = output_start(DP);

    for (int i = 0; i < ARRAY_SIZE(rates); i++) {
        for (int lanes = 1; lanes <= 4; lanes *= 2) {
            g_assert_true(displayport_train(card, rates[i], lanes));
            g_assert_cmphex(dpcd(card, LANE0_1_STATUS) |
                            dpcd(card, LANE2_3_STATUS) << 8, ==,
                            0x7777 >> 4 * (4 - lanes));
            g_assert_cmphex(dpcd(card, LANE_ALIGN), ==, 1);
        }
    }
    g_assert_false(displayport_train(card, HBR, 3));
    g_assert_false(displayport_train(card, 0x0b, 4));
}

static void test_training_in_order(void)
{
    g_autoptr(Card) card = output_start(DP);

    output_transmit(card, 8, 0);
    assert_signal_has(card, "reason", "not trained");

    /* The lowest swing is too little for this rate. */
    begin_training(card, HBR3, 4);
    g_assert_cmphex(dpcd(card, LANE0_1_STATUS), ==, 0);
    g_assert_false(equalise(card));

    begin_training(card, HBR3, 4);
    g_assert_true(adjust_until(card, CLOCK_DONE));
    card = output_migrate(card, DP);
    g_assert_cmphex(dpcd(card, LANE0_1_STATUS), ==, 0x11);

    set_pattern(card, 7);
    g_assert_true(adjust_until(card, LANE_DONE));
    g_assert_cmpuint(dpcd(card, SINK_STATUS), ==, 0);
    g_assert_cmphex(card_pixel(card, WHITE_X, 0), ==, 0);

    set_pattern(card, 0);
    card = output_migrate(card, DP);
    g_assert_cmpuint(dpcd(card, SINK_STATUS), ==, 1);
    g_assert_cmphex(card_pixel(card, WHITE_X, 0), ==, WHITE);
    assert_signal(card, "lanes", "4");
    assert_signal(card, "lane-rate-mbps", "8100");

    write_byte(card, WRITE, SET_POWER, 2);
    g_assert_false(displayport_train(card, RBR, 4));
    write_byte(card, WRITE, SET_POWER, 1);
    g_assert_true(displayport_train(card, RBR, 4));
}

static void test_slow_link(void)
{
    g_autoptr(Card) card = start_trained(DP);

    /* The lane carries 1,296 Mbit/s. 64 MHz needs 1,536, or 1,152 at 6 bits. */
    g_assert_true(displayport_train(card, RBR, 1));
    assert_signal_has(card, "reason", "too slow");

    /* 128 becomes 32 of 63, which is shown as 130. */
    output_transmit(card, 6, 0);
    g_assert_cmphex(card_pixel(card, GREY_X, 0), ==, 0x828282);
}

static void test_short_pulse(void)
{
    g_autoptr(Card) card = start_trained(DP);

    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_SINK(0));
    card_set_text(card, "fault", "lost-sync");
    g_assert_true(card_interrupts(card));
    card = output_migrate(card, DP);
    g_assert_cmphex(card_take_interrupts(card), ==, 1 << 4);
    g_assert_cmphex(head_read(card, TFBVC_MONITOR), ==, 1);
    g_assert_cmphex(card_pixel(card, WHITE_X, 0), ==, 0);

    /* Reading LINK_STATUS_UPDATED clears it. */
    g_assert_cmphex(dpcd(card, LANE0_1_STATUS), ==, 0);
    g_assert_cmphex(dpcd(card, LANE_ALIGN), ==, 0x80);
    g_assert_cmphex(dpcd(card, LANE_ALIGN), ==, 0);
    g_assert_true(displayport_train(card, HBR2, 4));
    g_assert_cmphex(card_pixel(card, WHITE_X, 0), ==, WHITE);
}

static void test_bad_cables(void)
{
    g_autoptr(Card) card = start_trained(DP);

    card_set_text(card, "fault", "weak-link");
    g_assert_cmphex(card_take_interrupts(card), ==, TFBVC_IRQ_SINK(0));
    g_assert_false(displayport_train(card, HBR2, 4));
    g_assert_false(displayport_train(card, HBR, 1));
    g_assert_true(displayport_train(card, RBR, 4));
    assert_signal(card, "picture", "true");

    card_set_text(card, "fault", "untrainable-link");
    assert_signal(card, "picture", "false");
    g_assert_false(displayport_train(card, RBR, 1));
    card_take_interrupts(card);

    card_set_text(card, "fault", "none");
    g_assert_cmphex(card_take_interrupts(card), ==, TFBVC_IRQ_MONITOR(0));
    g_assert_true(displayport_train(card, HBR3, 4));
}

static void test_packets(void)
{
    /* DB16 says BT.2020 RGB, and DB17 says CTA's range and 10 bits. */
    static const uint8_t vsc[] = { 0, 0x07, 0x05, 0x13, [20] = 0x06, 0x82 };
    static const uint8_t hdr[] = { 0, 0x87, 0x1d, 0x13 << 2, 1, 26, 3 };
    g_autoptr(Card) card = start_trained(DP ",hdr=on");

    output_send_packet(card, 0, vsc, sizeof(vsc));
    output_transmit(card, 10, TFBVC_TX_LIMITED_RANGE);
    assert_signal(card, "packets.vsc.bits", "10");
    assert_signal(card, "colorimetry", "\"Default\"");
    g_assert_cmphex(card_pixel(card, BLACK_X, 0), ==, 0x101010);

    output_transmit(card, 10, TFBVC_TX_LIMITED_RANGE | TFBVC_TX_USE_VSC);
    assert_signal(card, "colorimetry", "\"BT2020_RGB\"");
    g_assert_cmphex(card_pixel(card, BLACK_X, 0), ==, 0);

    output_send_packet(card, 1, hdr, sizeof(hdr));
    assert_signal(card, "packets.hdr.eotf", "\"HLG\"");
}

static void test_backlight(void)
{
    g_autoptr(Card) card = start_trained(PANEL);

    g_assert_cmphex(dpcd(card, EDP_DPCD_REV), ==, 0x02);
    g_assert_cmphex(card_pixel(card, WHITE_X, 0), ==, WHITE);

    /* Half the light is 0.731 of each level, with a gamma of 2.2. */
    head_write(card, TFBVC_BACKLIGHT, 128);
    card = output_migrate(card, PANEL);
    assert_signal(card, "backlight", "128");
    g_assert_cmphex(card_pixel(card, WHITE_X, 0), ==, 0xb5b8b5);
    head_write(card, TFBVC_BACKLIGHT, 0);
    g_assert_cmphex(card_pixel(card, WHITE_X, 0), ==, 0);
}

static void test_orientations(void)
{
    /* These give where the panel's second pixel is, for one who sees it. */
    static const struct {
        const char *name;
        unsigned width, x, y;
    } cases[] = {
        { "normal", 1024, 1, 0 }, { "upside-down", 1024, 1022, 767 },
        { "left", 768, 767, 1 }, { "right", 768, 0, 1022 },
    };

    for (int top = 0; top < ARRAY_SIZE(cases); top++) {
        g_autofree char *properties =
            g_strconcat(PANEL ",head0-orientation=", cases[top].name, NULL);
        g_autoptr(Card) card = output_start(properties);
        g_autoptr(Picture) picture = card_screenshot(card);

        g_assert_cmphex(head_read(card, TFBVC_CONNECTOR), ==, top << 4 | 3);
        g_assert_cmpuint(picture->width, ==, cases[top].width);
        g_assert_cmphex(picture_pixel(picture, cases[top].x, cases[top].y), ==,
                        GREY);
    }
}

void add_displayport_tests(void)
{
    qtest_add_func("tfbvc/dp/aux-reaches-the-dpcd", test_native);
    qtest_add_func("tfbvc/dp/an-edid-read-over-aux-migrates",
                   test_edid_over_aux);
    qtest_add_func("tfbvc/dp/each-link-of-the-standard-trains",
                   test_every_link_trains);
    qtest_add_func("tfbvc/dp/training-goes-in-order-and-migrates",
                   test_training_in_order);
    qtest_add_func("tfbvc/dp/a-slow-link-needs-fewer-bits", test_slow_link);
    qtest_add_func("tfbvc/dp/lost-sync-gives-a-short-pulse", test_short_pulse);
    qtest_add_func("tfbvc/dp/a-bad-cable-fails-training", test_bad_cables);
    qtest_add_func("tfbvc/dp/vsc-counts-if-the-stream-says-so", test_packets);
    qtest_add_func("tfbvc/dp/the-backlight-dims-the-picture", test_backlight);
    qtest_add_func("tfbvc/dp/a-panel-is-seen-as-it-is-mounted",
                   test_orientations);
}
