/*
 * The built-in monitor's CTA-861 extension block, which HDMI and HDR need
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "edid-layout.h"

static uint8_t *put_block(uint8_t *to, unsigned tag, const uint8_t *data,
                          size_t bytes)
{
    *to++ = FIELD_PREP(CTA_BLOCK_TAG, tag) | bytes;
    memcpy(to, data, bytes);
    return to + bytes;
}

static uint8_t *put_hdmi(uint8_t *to, const EdidMonitor *monitor)
{
    enum { ADDRESS_1_0_0_0 = 0x10, VIDEO_FIELDS = 0x20, CONTENT_TYPES = 0x0f };
    enum { STEREO = 0x80, FORUM_VERSION = 1, VRR_MAX_HIGH_SHIFT = 6 };
    /* These are CTA-861's numbers (VICs) of television's usual modes. */
    static const uint8_t modes[] = {
        16, 31, 32, 34, 63, 4, 19, 5, 20, 2, 3, 17, 18, 6, 21, 1, 95, 97,
    };
    unsigned max_hz = edid_max_refresh_hz(monitor);
    const uint8_t hdmi[] = {
        OUI_HDMI & 0xff, OUI_HDMI >> 8 & 0xff, OUI_HDMI >> 16,
        ADDRESS_1_0_0_0, 0,
        monitor->hdr ? HDMI_30_BITS | HDMI_36_BITS : 0,
        TFBVC_TMDS_UNSCRAMBLED_MAX_KHZ / TMDS_STEP_KHZ,
        VIDEO_FIELDS | CONTENT_TYPES, STEREO,
        /* One mode follows, by its number in HDMI 1.4: 3840x2160 at 30 Hz. */
        1 << 5, 1,
    };
    const uint8_t forum[] = {
        OUI_HDMI_FORUM & 0xff, OUI_HDMI_FORUM >> 8 & 0xff, OUI_HDMI_FORUM >> 16,
        FORUM_VERSION,
        TFBVC_TMDS_MAX_KHZ / TMDS_STEP_KHZ, HDMI_FORUM_SCDC, 0, 0,
        max_hz >> 8 << VRR_MAX_HIGH_SHIFT | EDID_MIN_REFRESH_HZ, max_hz,
    };

    to = put_block(to, CTA_VIDEO, modes, sizeof(modes));
    to = put_block(to, CTA_VENDOR, hdmi, sizeof(hdmi));
    return put_block(to, CTA_VENDOR, forum, sizeof(forum));
}

static uint8_t *put_hdr(uint8_t *to)
{
    enum { BT2020_RGB = 0x80, SDR_PQ_AND_HLG = 0x0d, METADATA_TYPE_1 = 1 };
    /*
     * The codes are for a peak of 993 cd/m2, a full frame of 400, and a black
     * of 0.05. The first two count 32 steps for each doubling from 50.
     */
    static const uint8_t hdr[] = {
        CTA_HDR_STATIC_METADATA, SDR_PQ_AND_HLG, METADATA_TYPE_1, 138, 96, 18,
    };
    static const uint8_t colorimetry[] = { CTA_COLORIMETRY, BT2020_RGB, 0 };

    to = put_block(to, CTA_EXTENDED, colorimetry, sizeof(colorimetry));
    return put_block(to, CTA_EXTENDED, hdr, sizeof(hdr));
}

void edid_put_cta(uint8_t *block, const EdidMonitor *monitor, bool is_native)
{
    enum { REVISION = 3, UNDERSCANS = 0x80, NEVER_OVERSCANS = 0x0a };
    static const uint8_t capability[] = {
        CTA_VIDEO_CAPABILITY, CTA_SELECTABLE_RGB_RANGE | NEVER_OVERSCANS,
    };
    uint8_t *to = block + CTA_FIRST_BLOCK;

    if (monitor->kind == EDID_HDMI) {
        to = put_hdmi(to, monitor);
    }
    to = put_block(to, CTA_EXTENDED, capability, sizeof(capability));
    if (monitor->hdr) {
        to = put_hdr(to);
    }
    block[0] = CTA_TAG;
    block[1] = REVISION;
    block[2] = to - block;
    /* With no native timing, the first VIC would be the preferred mode. */
    block[3] = UNDERSCANS | is_native;
}
