/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A DisplayPort monitor's receiver: its registers, the DPCD, and link training
 *
 * The receiver is of DisplayPort 1.4, with four lanes at up to 8.1 Gbit/s.
 * Training has two phases. On pattern 1 the receiver locks to the clock, if the
 * voltage swing is high enough. On a later pattern it equalises the lanes, if
 * the pre-emphasis is. A faster link needs more of both.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "carrier.h"

/* The registers have the standard's names. */
enum {
    DPCD_REV = 0x000,
    MAX_LINK_RATE = 0x001,
    MAX_LANE_COUNT = 0x002,
    MAX_DOWNSPREAD = 0x003,
    MAIN_LINK_CHANNEL_CODING = 0x006,
    DOWN_STREAM_PORT_COUNT = 0x007,
    TRAINING_AUX_RD_INTERVAL = 0x00e,
    LINK_BW_SET = 0x100,
    LANE_COUNT_SET = 0x101,
    TRAINING_PATTERN_SET = 0x102,
    MAIN_LINK_CHANNEL_CODING_SET = 0x108,
    SINK_COUNT = 0x200,
    LANE0_1_STATUS = 0x202,
    LANE2_3_STATUS = 0x203,
    LANE_ALIGN_STATUS_UPDATED = 0x204,
    SINK_STATUS = 0x205,
    ADJUST_REQUEST_LANE0_1 = 0x206,
    ADJUST_REQUEST_LANE2_3 = 0x207,
    SET_POWER = 0x600,
    EDP_DPCD_REV = 0x700,
    EXTENDED_CAPABILITIES = 0x2200,
    DPRX_FEATURE_ENUMERATION_LIST = 0x2210,
};

enum { RATE_RBR = 0x06, RATE_HBR = 0x0a, RATE_HBR2 = 0x14 };
enum { POWER_ON = 1, POWER_DOWN = 2 };
enum { CR_DONE = BIT(0), EQ_DONE_AND_SYMBOLS_LOCKED = BIT(1) | BIT(2) };

#define LANE_COUNT          GENMASK(4, 0)
#define PATTERN             GENMASK(3, 0)
#define STATUS_UPDATED      BIT(7)
#define VSC_COLORIMETRY     BIT(3)
#define EDP_1_3             0x02

#define SETTING(dpcd, address) ((dpcd)->link_settings[(address) - LINK_BW_SET])

static const uint8_t capabilities[16] = {
    [DPCD_REV] = 0x14,
    [MAX_LINK_RATE] = DP_RATE_HBR3,
    /* Enhanced framing and pattern 3, and in the next register pattern 4 */
    [MAX_LANE_COUNT] = BIT(7) | BIT(6) | DP_MAX_LANES,
    [MAX_DOWNSPREAD] = BIT(7),
    /* 8b/10b */
    [MAIN_LINK_CHANNEL_CODING] = BIT(0),
    /* The stream's timing may vary, which variable refresh needs. */
    [DOWN_STREAM_PORT_COUNT] = BIT(6),
    /* The extended capabilities are present. */
    [TRAINING_AUX_RD_INTERVAL] = BIT(7),
};

static unsigned needed_swing(unsigned rate)
{
    return (rate > RATE_RBR) + (rate > RATE_HBR2);
}

static unsigned needed_pre_emphasis(unsigned rate)
{
    return rate > RATE_HBR;
}

static bool cable_carries(TfbvcFault fault, unsigned rate, unsigned lanes)
{
    bool is_fast = rate == RATE_HBR || rate == RATE_HBR2 ||
                   rate == DP_RATE_HBR3;

    return is_power_of_2(lanes) && fault != FAULT_UNTRAINABLE_LINK &&
           (rate == RATE_RBR || (is_fast && fault != FAULT_WEAK_LINK));
}

void tfbvc_dpcd_follow_link(TfbvcHead *head)
{
    TfbvcDpcd *dpcd = &head->connector.dpcd;
    uint32_t link = head->transmitter.link;
    unsigned rate = FIELD_GET(TFBVC_LINK_RATE, link);
    unsigned lanes = FIELD_GET(TFBVC_LINK_LANES, link);
    unsigned pattern = FIELD_GET(TFBVC_LINK_PATTERN, link);
    bool trains = pattern &&
                  pattern == (SETTING(dpcd, TRAINING_PATTERN_SET) & PATTERN);

    if (dpcd->asleep || rate != SETTING(dpcd, LINK_BW_SET) ||
        lanes != (SETTING(dpcd, LANE_COUNT_SET) & LANE_COUNT) ||
        !cable_carries(head->card->fault, rate, lanes) ||
        FIELD_GET(TFBVC_LINK_SWING, link) < needed_swing(rate)) {
        dpcd->clock_locked = dpcd->equalised = false;
    } else if (trains && pattern == 1) {
        dpcd->clock_locked = true;
        dpcd->equalised = false;
    } else if (FIELD_GET(TFBVC_LINK_PRE_EMPHASIS, link) <
               needed_pre_emphasis(rate)) {
        dpcd->equalised = false;
    } else if (trains) {
        dpcd->equalised = dpcd->clock_locked;
    }
}

void tfbvc_dpcd_lose_sync(TfbvcHead *head)
{
    TfbvcDpcd *dpcd = &head->connector.dpcd;

    if (dpcd->equalised) {
        dpcd->clock_locked = dpcd->equalised = false;
        dpcd->status_updated = true;
        tfbvc_raise_irq(head->card, TFBVC_IRQ_SINK(head->index));
    }
}

bool tfbvc_dpcd_link_is_up(const TfbvcHead *head)
{
    const TfbvcDpcd *dpcd = &head->connector.dpcd;

    return dpcd->equalised &&
           !(SETTING(dpcd, TRAINING_PATTERN_SET) & PATTERN) &&
           !FIELD_GET(TFBVC_LINK_PATTERN, head->transmitter.link);
}

/* Returns @nibble for each lane in use, of the pair that begins with @first. */
static uint8_t for_lanes(const TfbvcDpcd *dpcd, unsigned first, uint8_t nibble)
{
    unsigned lanes = SETTING(dpcd, LANE_COUNT_SET) & LANE_COUNT;

    return (lanes > first ? nibble : 0) | (lanes > first + 1 ? nibble << 4 : 0);
}

uint8_t tfbvc_dpcd_read(TfbvcHead *head, uint32_t address)
{
    TfbvcDpcd *dpcd = &head->connector.dpcd;
    unsigned rate = SETTING(dpcd, LINK_BW_SET);
    bool updated = dpcd->status_updated;

    switch (address) {
    case DPCD_REV ... sizeof(capabilities) - 1:
    case EXTENDED_CAPABILITIES ... DPRX_FEATURE_ENUMERATION_LIST - 1:
        return capabilities[address % sizeof(capabilities)];
    case DPRX_FEATURE_ENUMERATION_LIST:
        return VSC_COLORIMETRY;
    case LINK_BW_SET ... MAIN_LINK_CHANNEL_CODING_SET:
        return SETTING(dpcd, address);
    case SINK_COUNT:
        return 1;
    case LANE0_1_STATUS ... LANE2_3_STATUS:
        return for_lanes(dpcd, 2 * (address - LANE0_1_STATUS),
                         (dpcd->clock_locked ? CR_DONE : 0) |
                         (dpcd->equalised ? EQ_DONE_AND_SYMBOLS_LOCKED : 0));
    case LANE_ALIGN_STATUS_UPDATED:
        dpcd->status_updated = false;
        return dpcd->equalised | (updated ? STATUS_UPDATED : 0);
    case SINK_STATUS:
        return tfbvc_dpcd_link_is_up(head);
    case ADJUST_REQUEST_LANE0_1 ... ADJUST_REQUEST_LANE2_3:
        return for_lanes(dpcd, 2 * (address - ADJUST_REQUEST_LANE0_1),
                         needed_swing(rate) |
                         (dpcd->clock_locked ? needed_pre_emphasis(rate) << 2
                                             : 0));
    case SET_POWER:
        return dpcd->asleep ? POWER_DOWN : POWER_ON;
    case EDP_DPCD_REV:
        return head->connector.type == TFBVC_TYPE_EDP ? EDP_1_3 : 0;
    default:
        return 0;
    }
}

void tfbvc_dpcd_write(TfbvcHead *head, uint32_t address, uint8_t value)
{
    TfbvcDpcd *dpcd = &head->connector.dpcd;

    if (address >= LINK_BW_SET && address <= MAIN_LINK_CHANNEL_CODING_SET) {
        SETTING(dpcd, address) = value;
    } else if (address == SET_POWER) {
        dpcd->asleep = value != POWER_ON;
    }
    tfbvc_dpcd_follow_link(head);
}
