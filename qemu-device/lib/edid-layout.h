/*
 * The places and codes in an EDID that are both written and read here
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_EDID_LAYOUT_H
#define TFBVC_EDID_LAYOUT_H

#include "bitfield.h"
#include "edid.h"

#define EDID_HEADER             { 0, 255, 255, 255, 255, 255, 255, 0 }

/* The base block */
#define BASE_REVISION           19
#define BASE_INPUT              20
#define   INPUT_DIGITAL         BIT(7)
#define   INPUT_DEPTH           GENMASK(6, 4)   /* 4 + 2n bits */
#define BASE_DESCRIPTORS        54
#define BASE_DESCRIPTOR_COUNT   4
#define BASE_EXTENSION_COUNT    126

#define DESCRIPTOR_BYTES        18
#define RANGE_TAG               0xfd
#define RANGE_CLOCK_STEP_KHZ    10000

#define DISPLAYID_TAG           0x70

/* CTA-861's extension block, and the data blocks in it */
#define CTA_TAG                 0x02
#define CTA_FIRST_BLOCK         4
#define CTA_BLOCK_LENGTH        GENMASK(4, 0)
#define CTA_BLOCK_TAG           GENMASK(7, 5)

enum { CTA_VIDEO = 2, CTA_VENDOR = 3, CTA_EXTENDED = 7 };
enum {
    CTA_VIDEO_CAPABILITY = 0,
    CTA_COLORIMETRY = 5,
    CTA_HDR_STATIC_METADATA = 6,
    CTA_EXTENSION_OVERRIDE = 0x78,
    CTA_HDMI_FORUM = 0x79,
};

#define CTA_SELECTABLE_RGB_RANGE BIT(6)
#define OUI_HDMI                0x000c03
#define   HDMI_30_BITS          BIT(4)
#define   HDMI_36_BITS          BIT(5)
#define OUI_HDMI_FORUM          0xc45dd8
#define   HDMI_FORUM_SCDC       BIT(7)
#define TMDS_STEP_KHZ           5000

/* The bytes of a block, with its checksum, add up to 0. */
static inline uint8_t edid_sum(const uint8_t *data, size_t bytes)
{
    uint8_t total = 0;

    while (bytes--) {
        total += *data++;
    }
    return total;
}

/* edid-facts.c: tells whether an EDID is shorter than it says that it is. */
bool edid_lacks_blocks(const uint8_t *edid, size_t bytes);

/*
 * edid-cta.c: writes the block, all but its checksum, over zeros. @is_native
 * says that the base block's first timing is the preferred one.
 */
void edid_put_cta(uint8_t *block, const EdidMonitor *monitor, bool is_native);

#endif
