/*
 * What the tests of head 0's output share
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qobject/qdict.h"
#include "qobject/qjson.h"

#include "output.h"

Card *output_start(const char *properties)
{
    g_autofree char *device = g_strconcat("tfbvc-c80,", properties, NULL);
    Card *card = card_start(device, "");

    c80_load_report(card, 0, 0);
    /* The report's pixels are RGB565, and big-endian. */
    qpci_memwrite(card->pci, card->vram, 0, "\xff\xff\x84\x10\xf8\x00", 6);
    qtest_clock_step(card->qts, REPORT_FRAME_NS);
    card_take_interrupts(card);
    return card;
}

Card *output_migrate(Card *card, const char *properties)
{
    g_autofree char *device = g_strconcat("tfbvc-c80,", properties, NULL);

    return card_migrate(card, device);
}

void output_transmit(Card *card, unsigned bits, uint32_t flags)
{
    head_write(card, TFBVC_TX_CONTROL,
               TFBVC_TX_MANUAL | TFBVC_TX_ENABLE | bits << 4 | flags);
}

void output_send_packet(Card *card, unsigned slot, const uint8_t *packet,
                        size_t bytes)
{
    uint8_t whole[4 * TFBVC_PACKET_WORDS] = {};

    memcpy(whole, packet, bytes);
    for (int i = 0; i < sizeof(whole); i += 4) {
        head_write(card, TFBVC_PACKET(slot) + i, ldl_le_p(&whole[i]));
    }
    head_write(card, TFBVC_PACKET_ENABLE,
               head_read(card, TFBVC_PACKET_ENABLE) | BIT(slot));
}

GByteArray *output_plug_long_edid(Card *card, unsigned blocks)
{
    g_autofree char *path = g_build_filename(card->folder, "edid", NULL);
    GByteArray *edid = g_byte_array_set_size(g_byte_array_new(), 128 * blocks);
    uint8_t sum = 0;

    for (int i = 0; i < edid->len; i++) {
        uint8_t byte = i % 128 == 127 ? -sum :
                       i >= 128 ? 0x40 * (i / 128) + 7 * i + i / 128 :
                       i == 126 ? blocks - 1 :
                       head_read(card, TFBVC_EDID + (i & -4)) >> i % 4 * 8;

        edid->data[i] = byte;
        sum += byte;
    }
    g_assert_true(g_file_set_contents(path, (char *)edid->data, edid->len,
                                      NULL));
    card_set_text(card, "head0-edid", path);
    return edid;
}

char *signal_json(Card *card, const char *path)
{
    g_autoptr(QDict) signal = qobject_to(QDict,
                                         card_property(card, "head0-signal"));
    g_auto(GStrv) names = g_strsplit(path, ".", 0);
    QObject *member = QOBJECT(signal);

    for (char **name = names; *name && member; name++) {
        member = qdict_get(qobject_to(QDict, member), *name);
    }
    return member ? g_string_free(qobject_to_json(member), false)
                  : g_strdup("null");
}
