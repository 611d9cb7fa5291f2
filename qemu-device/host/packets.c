/*
 * The packets that a digital cable carries beside the picture, decoded
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "qemu/bswap.h"
#include "qobject/qnum.h"

#include "../regs/tfbvc_output_regs.h"
#include "packets.h"

#define NAME(names, index) \
    ((index) < ARRAY_SIZE(names) && (names)[index] ? (names)[index] \
                                                   : "reserved")

/* HDMI's header is a type, a version, a length and a checksum. */
static TfbvcPacket from_hdmi(const uint8_t *raw)
{
    enum { HEADER_BYTES = 4, MAX_LENGTH = 27 };
    TfbvcPacket packet = { .type = raw[0] };
    unsigned length = MIN(raw[2], MAX_LENGTH);
    uint8_t sum = 0;

    for (int i = 0; i < HEADER_BYTES + length; i++) {
        sum += raw[i];
    }
    packet.is_sound = !sum && length == raw[2] && packet.type != PACKET_VSC;
    memcpy(&packet.data[1], &raw[HEADER_BYTES], length);
    return packet;
}

/*
 * DisplayPort's header has four bytes, with the type in the second. An
 * infoframe's version and length follow it, and there is no checksum.
 */
static TfbvcPacket from_displayport(const uint8_t *raw)
{
    enum { HEADER_BYTES = 4, VSC_WITH_COLORIMETRY = 5, MAX_LENGTH = 30 };
    TfbvcPacket packet = { .type = raw[1] };
    const uint8_t *data = &raw[HEADER_BYTES];

    if (packet.type == PACKET_VSC) {
        packet.is_sound = raw[2] >= VSC_WITH_COLORIMETRY;
        memcpy(packet.data, data, PACKET_BYTES - HEADER_BYTES);
    } else {
        packet.is_sound = data[1] <= MAX_LENGTH;
        memcpy(&packet.data[1], &data[2], MIN(data[1], MAX_LENGTH));
    }
    return packet;
}

unsigned tfbvc_packets_sent(const TfbvcTransmitter *tx, bool displayport,
                            TfbvcPacket packets[TFBVC_PACKET_SLOTS])
{
    unsigned count = 0;

    for (int slot = 0; slot < TFBVC_PACKET_SLOTS; slot++) {
        uint8_t raw[PACKET_BYTES];

        if (tx->control & TFBVC_TX_MANUAL && tx->packet_enable & BIT(slot)) {
            for (int i = 0; i < TFBVC_PACKET_WORDS; i++) {
                stl_le_p(&raw[i * sizeof(uint32_t)], tx->packets[slot][i]);
            }
            packets[count++] = displayport ? from_displayport(raw)
                                           : from_hdmi(raw);
        }
    }
    return count;
}

/* The names of colorimetries are those of KMS's property Colorspace. */
static const char *avi_colorimetry(const uint8_t *data)
{
    static const char *const plain[] = {
        "Default", "SMPTE_170M_YCC", "BT709_YCC",
    };
    static const char *const extended[] = {
        "XVYCC_601", "XVYCC_709", "SYCC_601", "opYCC_601", "opRGB",
        "BT2020_CYCC", "BT2020_RGB", "DCI-P3_RGB_D65",
    };
    unsigned code = extract8(data[2], 6, 2);

    return code < ARRAY_SIZE(plain) ? plain[code]
                                    : extended[extract8(data[3], 4, 3)];
}

static const char *vsc_colorimetry(const uint8_t *data)
{
    static const char *const names[] = {
        "Default", "RGB_WIDE_FIXED", "RGB_WIDE_FLOAT", "opRGB",
        "DCI-P3_RGB_D65", [6] = "BT2020_RGB",
    };

    return NAME(names, extract8(data[16], 0, 4));
}

static unsigned vsc_range(const uint8_t *data)
{
    return data[17] & BIT(7) ? RANGE_LIMITED : RANGE_FULL;
}

/* HDMI's vendor infoframe holds a mode's number, or a layout for stereo. */
enum { VENDOR_MODE = 1, VENDOR_STEREO = 2 };

static unsigned vendor_format(const uint8_t *data)
{
    static const uint8_t hdmi_oui[] = { 0x03, 0x0c, 0x00 };

    return memcmp(&data[1], hdmi_oui, sizeof(hdmi_oui)) ? 0 : data[4] >> 5;
}

void tfbvc_packet_add_facts(const TfbvcPacket *packet, TfbvcPacketFacts *facts)
{
    const uint8_t *data = packet->data;

    switch (packet->is_sound ? packet->type : 0) {
    case PACKET_AVI:
        facts->colorimetry = avi_colorimetry(data);
        facts->range = extract8(data[3], 2, 2);
        /* VIC 1 is the PC's 640x480. */
        facts->is_tv_mode |= data[4] > 1;
        facts->pixel_repeats = extract8(data[5], 0, 4);
        break;
    case PACKET_VENDOR:
        facts->is_tv_mode |= vendor_format(data) == VENDOR_MODE;
        break;
    case PACKET_VSC:
        facts->colorimetry = vsc_colorimetry(data);
        facts->range = vsc_range(data);
        break;
    case PACKET_HDR:
        facts->eotf = extract8(data[1], 0, 3);
        break;
    }
}

static const char *const encodings[] = {
    "RGB", "YCbCr 4:2:2", "YCbCr 4:4:4", "YCbCr 4:2:0",
};
static const char *const ranges[] = { "default", "limited", "full" };

static void describe_avi(QDict *to, const uint8_t *data)
{
    static const char *const aspects[] = { "none", "4:3", "16:9" };
    static const char *const scans[] = { "none", "overscan", "underscan" };
    static const char *const contents[] = {
        "Graphics", "Photo", "Cinema", "Game",
    };
    bool has_content = data[3] & BIT(7);

    qdict_put_str(to, "encoding", NAME(encodings, extract8(data[1], 5, 3)));
    qdict_put_str(to, "scan", NAME(scans, extract8(data[1], 0, 2)));
    qdict_put_str(to, "colorimetry", avi_colorimetry(data));
    qdict_put_str(to, "aspect", NAME(aspects, extract8(data[2], 4, 2)));
    qdict_put_str(to, "range", NAME(ranges, extract8(data[3], 2, 2)));
    qdict_put_int(to, "vic", data[4]);
    qdict_put_int(to, "pixel-repeats", extract8(data[5], 0, 4));
    qdict_put_str(to, "content-type",
                  has_content ? contents[extract8(data[5], 4, 2)] : "No Data");
}

static void describe_vendor(QDict *to, const uint8_t *data)
{
    static const char *const layouts[] = {
        "frame packing", "field alternative", "line alternative",
        "side by side, full", "left and depth", "left, depth and graphics",
        "top and bottom", [8] = "side by side, half",
    };

    qdict_put_int(to, "oui", ldl_le_p(&data[1]) & 0xffffff);
    if (vendor_format(data) == VENDOR_MODE) {
        qdict_put_int(to, "hdmi-vic", data[5]);
    } else if (vendor_format(data) == VENDOR_STEREO) {
        qdict_put_str(to, "stereo", NAME(layouts, data[5] >> 4));
    }
}

static void put_text(QDict *to, const char *name, const uint8_t *data,
                     size_t bytes)
{
    g_autofree char *text = g_strndup((const char *)data, bytes);
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    qdict_put_str(to, name, valid);
}

static void describe_spd(QDict *to, const uint8_t *data)
{
    put_text(to, "vendor", &data[1], 8);
    put_text(to, "product", &data[9], 16);
    qdict_put_int(to, "source", data[25]);
}

static void describe_hdr(QDict *to, const uint8_t *data)
{
    static const char *const eotfs[] = { "SDR", "gamma HDR", "PQ", "HLG" };
    /* Each number has 16 bits, and counts in steps of one over @divisor. */
    static const struct {
        const char *name;
        double divisor;
    } numbers[] = {
        { "primary-0-x", 50000 }, { "primary-0-y", 50000 },
        { "primary-1-x", 50000 }, { "primary-1-y", 50000 },
        { "primary-2-x", 50000 }, { "primary-2-y", 50000 },
        { "white-x", 50000 }, { "white-y", 50000 },
        { "max-mastering-nits", 1 }, { "min-mastering-nits", 10000 },
        { "max-cll-nits", 1 }, { "max-fall-nits", 1 },
    };

    qdict_put_str(to, "eotf", NAME(eotfs, extract8(data[1], 0, 3)));
    for (int i = 0; i < ARRAY_SIZE(numbers); i++) {
        qdict_put(to, numbers[i].name,
                  qnum_from_double(lduw_le_p(&data[3 + 2 * i]) /
                                   numbers[i].divisor));
    }
}

static void describe_vsc(QDict *to, const uint8_t *data)
{
    unsigned depth = extract8(data[17], 0, 3);

    qdict_put_str(to, "encoding", data[16] >> 4 ? "YCbCr" : "RGB");
    qdict_put_str(to, "colorimetry", vsc_colorimetry(data));
    qdict_put_int(to, "bits", depth < 4 ? 6 + 2 * depth : 16);
    qdict_put_str(to, "range", ranges[vsc_range(data)]);
}

void tfbvc_packet_describe(const TfbvcPacket *packet, QDict *all)
{
    static const struct {
        uint8_t type;
        const char *name;
        void (*describe)(QDict *to, const uint8_t *data);
    } kinds[] = {
        { PACKET_AVI, "avi", describe_avi },
        { PACKET_VENDOR, "vendor", describe_vendor },
        { PACKET_SPD, "spd", describe_spd },
        { PACKET_HDR, "hdr", describe_hdr },
        { PACKET_VSC, "vsc", describe_vsc },
    };
    g_autofree char *number = g_strdup_printf("type-0x%02x", packet->type);
    const char *name = number;
    QDict *fields = qdict_new();

    for (int i = 0; i < ARRAY_SIZE(kinds); i++) {
        if (kinds[i].type == packet->type) {
            name = kinds[i].name;
            kinds[i].describe(fields, packet->data);
        }
    }
    qdict_put_bool(fields, "intact", packet->is_sound);
    qdict_put(all, name, fields);
}
