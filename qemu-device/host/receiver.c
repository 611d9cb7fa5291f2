/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The monitor's receiver: what it makes of the signal on its cable
 *
 * The monitor knows only what comes down the cable, and its own EDID. So a
 * driver that sends limited range and does not say so gets a pale picture.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../carrier/carrier.h"
#include "receiver.h"

/* A television takes a field rate below this for PAL, and others for NTSC. */
#define PAL_BELOW_HZ 55

static TfbvcPacketFacts read_packets(TfbvcReception *got,
                                     const TfbvcTransmitter *tx,
                                     bool displayport)
{
    TfbvcPacketFacts facts = {};

    got->packet_count = tfbvc_packets_sent(tx, displayport, got->packets);
    for (int i = 0; i < got->packet_count; i++) {
        /* DisplayPort's stream says whether its VSC packet counts. */
        if (got->packets[i].type != PACKET_VSC ||
            tx->control & TFBVC_TX_USE_VSC) {
            tfbvc_packet_add_facts(&got->packets[i], &facts);
        }
    }
    got->colorimetry = facts.colorimetry ?: got->colorimetry;
    got->eotf = got->edid.eotfs & BIT(facts.eotf) ? facts.eotf : EOTF_SDR;
    return facts;
}

static void receive_hdmi(TfbvcReception *got, const TfbvcHead *head,
                         const TfbvcTransmitter *tx)
{
    bool scrambled = tx->control & TFBVC_TX_SCRAMBLE;
    uint8_t expected = scrambled ? SCDC_SCRAMBLING | SCDC_CLOCK_BY_40 : 0;
    /* A DVI monitor knows no packets. */
    TfbvcPacketFacts facts = got->edid.is_hdmi ? read_packets(got, tx, false)
                                               : (TfbvcPacketFacts) {};

    got->tmds_hz = (uint64_t)head->clock.dot_hz * got->bits / 8;
    got->pixel_copies = 1 + facts.pixel_repeats;
    got->shown_limited = got->edid.selects_range && facts.range ?
                         facts.range == RANGE_LIMITED : facts.is_tv_mode;

    if (got->bits < 8 || got->bits > got->edid.max_hdmi_bits) {
        got->loss = "the monitor does not take this depth";
    } else if (got->tmds_hz > TFBVC_TMDS_MAX_KHZ * UINT64_C(1000)) {
        got->loss = "the TMDS rate is above the transmitter's 600 MHz";
    } else if (!scrambled &&
               got->tmds_hz > TFBVC_TMDS_UNSCRAMBLED_MAX_KHZ * 1000) {
        got->loss = "a TMDS rate above 340 MHz needs scrambling";
    } else if (head->connector.ddc.tmds_config != expected) {
        got->loss = "the monitor's SCDC and the transmitter disagree on "
                    "scrambling";
    }
}

static void receive_displayport(TfbvcReception *got, const TfbvcHead *head,
                                const TfbvcTransmitter *tx)
{
    uint64_t link_kbps = DP_LANE_KBPS(FIELD_GET(TFBVC_LINK_RATE, tx->link)) *
                         FIELD_GET(TFBVC_LINK_LANES, tx->link);
    uint64_t stream_kbps = (uint64_t)head->clock.dot_hz / 1000 * 3 * got->bits;

    got->shown_limited = read_packets(got, tx, true).range == RANGE_LIMITED;
    if (head->connector.type == TFBVC_TYPE_EDP) {
        got->backlight = FIELD_GET(TFBVC_BACKLIGHT_LEVEL, tx->backlight);
    }

    if (!tfbvc_dpcd_link_is_up(head)) {
        got->loss = "the link is not trained";
    } else if (stream_kbps > link_kbps) {
        got->loss = "the link is too slow for this mode and depth";
    } else if (got->bits > got->edid.max_bits) {
        got->loss = "the monitor does not take this depth";
    }
}

/* A television finds no colour that was coded for the other standard. */
static void receive_composite(TfbvcReception *got, const TfbvcHead *head,
                              const TfbvcTransmitter *tx)
{
    Raster raster = tfbvc_shown_raster(head);
    uint64_t field_dots = (uint64_t)raster.line_dots * raster.lines;
    bool has_pal_rate = head->clock.dot_hz < PAL_BELOW_HZ * field_dots;

    got->monochrome = FIELD_GET(TFBVC_TX_TV_STANDARD, tx->control) !=
                      (has_pal_rate ? TFBVC_TV_PAL : TFBVC_TV_NTSC);
}

static void receive_manual(TfbvcReception *got, const TfbvcHead *head,
                           const TfbvcTransmitter *tx)
{
    unsigned type = head->connector.type;
    unsigned bits = FIELD_GET(TFBVC_TX_BITS, tx->control);

    if (!(tx->control & TFBVC_TX_ENABLE)) {
        got->loss = "the transmitter is off";
    } else if (type == TFBVC_TYPE_COMPOSITE) {
        receive_composite(got, head, tx);
    } else if (type == TFBVC_TYPE_VGA) {
        return;
    } else if (bits < 6 || bits > 12 || bits % 2) {
        got->loss = "the transmitter has no such depth";
    } else {
        got->bits = bits;
        got->sent_limited = tx->control & TFBVC_TX_LIMITED_RANGE;
        if (type == TFBVC_TYPE_HDMI) {
            receive_hdmi(got, head, tx);
        } else {
            receive_displayport(got, head, tx);
        }
    }
}

TfbvcReception tfbvc_receive(const TfbvcHead *head, const TfbvcTransmitter *tx)
{
    const TfbvcConnector *connector = &head->connector;
    TfbvcReception got = {
        .edid = edid_facts(connector->edid, connector->edid_bytes),
        .bits = 8,
        .colorimetry = "Default",
        .pixel_copies = 1,
        .backlight = UINT8_MAX,
    };

    if (!tfbvc_monitor_is_there(connector)) {
        got.loss = "no monitor is connected";
    } else if (head->card->fault == FAULT_BAD_LINK) {
        got.loss = "the link has failed";
    } else if (connector->type != TFBVC_TYPE_VIRTUAL &&
               tx->control & TFBVC_TX_MANUAL) {
        receive_manual(&got, head, tx);
    }
    return got;
}
