/*
 * What an EDID says that its monitor can take: E-EDID 1.4, and CTA-861's blocks
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "edid-facts.h"
#include "edid-layout.h"

static void read_range(EdidFacts *facts, const uint8_t *descriptor,
                       unsigned revision)
{
    uint8_t plus_255 = revision >= 4 ? descriptor[4] : 0;

    facts->min_refresh_hz = descriptor[5] + (plus_255 & 1 ? 255 : 0);
    facts->max_refresh_hz = descriptor[6] + (plus_255 & 2 ? 255 : 0);
    facts->min_line_khz = descriptor[7] + (plus_255 & 4 ? 255 : 0);
    facts->max_line_khz = descriptor[8] + (plus_255 & 8 ? 255 : 0);
    facts->max_clock_khz = descriptor[9] * RANGE_CLOCK_STEP_KHZ;
}

static void read_base(EdidFacts *facts, const uint8_t *base)
{
    static const uint8_t range_start[] = { 0, 0, 0, RANGE_TAG };
    unsigned depth = FIELD_GET(INPUT_DEPTH, base[BASE_INPUT]);

    /* The depths 0 and 7 are undefined and reserved. */
    if (base[BASE_REVISION] >= 4 && base[BASE_INPUT] & INPUT_DIGITAL &&
        depth % 7) {
        facts->max_bits = 4 + 2 * depth;
    }
    for (int i = 0; i < BASE_DESCRIPTOR_COUNT; i++) {
        const uint8_t *descriptor = &base[BASE_DESCRIPTORS +
                                          i * DESCRIPTOR_BYTES];

        if (!memcmp(descriptor, range_start, sizeof(range_start))) {
            read_range(facts, descriptor, base[BASE_REVISION]);
        }
    }
}

/* @data is one data block with its header, and has zeros after its end. */
static void read_data_block(EdidFacts *facts, const uint8_t *data)
{
    unsigned tag = FIELD_GET(CTA_BLOCK_TAG, data[0]);
    uint32_t vendor = tag == CTA_VENDOR ?
                      data[1] | data[2] << 8 | data[3] << 16 : 0;
    int extended = tag == CTA_EXTENDED ? data[1] : -1;
    uint32_t tmds_khz = 0;

    if (vendor == OUI_HDMI) {
        facts->is_hdmi = true;
        facts->max_hdmi_bits = data[6] & HDMI_36_BITS ? 12 :
                               data[6] & HDMI_30_BITS ? 10 : 8;
        tmds_khz = data[7] * TMDS_STEP_KHZ;
    } else if (vendor == OUI_HDMI_FORUM || extended == CTA_HDMI_FORUM) {
        facts->has_scdc = data[6] & HDMI_FORUM_SCDC;
        tmds_khz = data[5] * TMDS_STEP_KHZ;
    } else if (extended == CTA_VIDEO_CAPABILITY) {
        facts->selects_range = data[2] & CTA_SELECTABLE_RGB_RANGE;
    } else if (extended == CTA_HDR_STATIC_METADATA) {
        facts->eotfs = data[2];
    }
    if (tmds_khz > facts->max_tmds_khz) {
        facts->max_tmds_khz = tmds_khz;
    }
}

static void read_data_blocks(EdidFacts *facts, const uint8_t *blocks,
                             size_t bytes)
{
    for (size_t at = 0, length; at < bytes; at += length) {
        uint8_t data[1 + CTA_BLOCK_LENGTH] = {};

        length = 1 + FIELD_GET(CTA_BLOCK_LENGTH, blocks[at]);
        if (at + length <= bytes) {
            read_data_block(facts, memcpy(data, &blocks[at], length));
        }
    }
}

/* A laptop's panel often has CTA-861's data blocks inside a DisplayID block. */
static void read_displayid(EdidFacts *facts, const uint8_t *block)
{
    enum { FIRST = 5, HEADER_BYTES = 3, CTA_BLOCKS = 0x81 };
    size_t end = FIRST + block[2];

    if (end >= EDID_BLOCK_BYTES) {
        return;
    }
    for (size_t at = FIRST; at + HEADER_BYTES <= end;
         at += HEADER_BYTES + block[at + 2]) {
        if (block[at] == CTA_BLOCKS &&
            at + HEADER_BYTES + block[at + 2] <= end) {
            read_data_blocks(facts, &block[at + HEADER_BYTES], block[at + 2]);
        }
    }
}

EdidFacts edid_facts(const uint8_t *edid, size_t bytes)
{
    EdidFacts facts = { .max_bits = 8, .max_hdmi_bits = 8 };

    for (size_t at = 0; at + EDID_BLOCK_BYTES <= bytes;
         at += EDID_BLOCK_BYTES) {
        const uint8_t *block = &edid[at];

        if (!at) {
            read_base(&facts, block);
        } else if (block[0] == DISPLAYID_TAG) {
            read_displayid(&facts, block);
        } else if (block[0] == CTA_TAG && block[2] > CTA_FIRST_BLOCK &&
                   block[2] < EDID_BLOCK_BYTES) {
            read_data_blocks(&facts, &block[CTA_FIRST_BLOCK],
                             block[2] - CTA_FIRST_BLOCK);
        }
    }
    return facts;
}

bool edid_lacks_blocks(const uint8_t *edid, size_t bytes)
{
    size_t blocks = bytes / EDID_BLOCK_BYTES;
    const uint8_t *data;

    if (!blocks || blocks <= edid[BASE_EXTENSION_COUNT]) {
        return true;
    }
    if (blocks == 1 || edid[EDID_BLOCK_BYTES] != CTA_TAG) {
        return false;
    }
    /* HDMI 2.1 announces one extension, whose first data block counts all. */
    data = &edid[EDID_BLOCK_BYTES + CTA_FIRST_BLOCK];
    return FIELD_GET(CTA_BLOCK_TAG, data[0]) == CTA_EXTENDED &&
           data[1] == CTA_EXTENSION_OVERRIDE && blocks <= data[2];
}

const char *edid_damage(const uint8_t *edid, size_t bytes)
{
    if (!bytes || bytes % EDID_BLOCK_BYTES) {
        return "its length is not a multiple of 128 bytes";
    }
    if (edid_lacks_blocks(edid, bytes)) {
        return "it lacks extension blocks that it announces";
    }
    for (size_t at = 0; at < bytes; at += EDID_BLOCK_BYTES) {
        if (edid_sum(edid + at, EDID_BLOCK_BYTES)) {
            return "a block's checksum is wrong";
        }
    }
    return NULL;
}
