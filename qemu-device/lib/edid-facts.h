/*
 * What an EDID says that its monitor can take
 *
 * The emulated monitor behaves as its EDID says, whichever EDID that is. The
 * EDID may be damaged, or come from a hostile saved state.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_EDID_FACTS_H
#define TFBVC_EDID_FACTS_H

#include "edid.h"

/* A limit that the EDID does not state is 0. */
typedef struct EdidFacts {
    uint32_t min_refresh_hz, max_refresh_hz;
    uint32_t min_line_khz, max_line_khz;
    uint32_t max_clock_khz;
    uint32_t max_tmds_khz;
    /* The most bits in a component, on DisplayPort and on HDMI */
    unsigned max_bits, max_hdmi_bits;
    bool is_hdmi;
    bool has_scdc;
    /* The monitor heeds the AVI infoframe's choice of full or limited range. */
    bool selects_range;
    /* Bit n is set if the monitor knows CTA-861's transfer function n. */
    uint8_t eotfs;
} EdidFacts;

EdidFacts edid_facts(const uint8_t *edid, size_t bytes);

/* Says what is wrong with an EDID's length or checksums, or returns NULL. */
const char *edid_damage(const uint8_t *edid, size_t bytes);

#endif
