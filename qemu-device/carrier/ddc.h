/*
 * DDC, the I2C bus in a monitor's cable: its controller and the monitor's chips
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_DDC_H
#define HW_DISPLAY_TFBVC_DDC_H

#include "types.h"

/* These are bits of HDMI's SCDC register TMDS_Config. */
#define SCDC_SCRAMBLING     BIT(0)
#define SCDC_CLOCK_BY_40    BIT(1)

/* The monitor's end of the bus. Any values are safe. */
typedef struct TfbvcDdc {
    /* The byte with which the transfer began, or 0 if no chip has answered */
    uint8_t address;
    /* The transfer's first byte, which sets a pointer, has been written. */
    bool pointed;
    uint8_t edid_segment;
    uint8_t edid_offset;
    uint8_t scdc_offset;
    uint8_t tmds_config;
} TfbvcDdc;

/* The steps of a transfer. The first two return whether a chip acknowledged. */
bool tfbvc_ddc_start(TfbvcHead *head, uint8_t address);
bool tfbvc_ddc_write(TfbvcHead *head, uint8_t byte);
uint8_t tfbvc_ddc_read(TfbvcHead *head);
void tfbvc_ddc_stop(TfbvcHead *head);

/* Does what a write to DDC_COMMAND asks, and returns the new DDC_STATUS. */
uint32_t tfbvc_ddc_command(TfbvcHead *head, uint32_t command);

#endif
