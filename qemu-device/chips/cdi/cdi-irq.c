/*
 * The logic of the CD-i board's interrupt module, which cdi-irq.h describes
 *
 * On the real board this is two programmable logic chips, whose equations are
 * in AN492's sections A.5 and A.6.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "cdi-irq.h"

#define ALL_SOURCES (CDI_VDSC | CDI_MUX1 | CDI_MUX2)

static const BoardRule rule_priority = {
    "cdi-relative-priority", "AN492", "RIP 010 and 101 are reserved",
};
static const BoardRule rule_early_enable = {
    "cdi-early-enable", "AN492 A.6",
    "the priorities and the duplicate status must be set before the enable",
};

static void write_priority(CdiIrq *irq, BoardHost *host, bool high,
                           uint8_t value)
{
    unsigned rip;

    irq->priority = high ? value << 8 | (irq->priority & 0xff)
                         : (irq->priority & 0xff00) | value;
    irq->priority_written = true;

    /*
     * These two values are reserved because they rank the sources in a circle.
     */
    rip = FIELD_GET(CDI_RIP, irq->priority);
    if (high && (rip == 2 || rip == 5)) {
        host->rule_broken(host, &rule_priority, "RIP %u", rip);
    }
}

bool cdi_irq_write(CdiIrq *irq, BoardHost *host, uint32_t offset, uint8_t value)
{
    bool high = offset % 2 == 0;

    switch (offset - offset % CDI_SELECT_BYTES) {
    case CDI_DUPLICATE_STATUS:
        irq->duplicate_status = high ? value : irq->duplicate_status;
        irq->status_written |= high;
        return true;
    case CDI_PRIORITY:
        write_priority(irq, host, high, value);
        return true;
    case CDI_IRQ_ENABLE:
        if (!irq->priority_written || !irq->status_written) {
            host->rule_broken(host, &rule_early_enable, "the %s is not",
                              irq->status_written ? "priority" : "status");
        }
        irq->enabled = true;
        return true;
    default:
        return false;
    }
}

/*
 * Returns the highest-ranked of the active @sources, or 0 if there is none.
 * Each bit of RIP, the relative interrupt priority, ranks one pair of sources.
 */
static unsigned winner(const CdiIrq *irq, unsigned sources)
{
    static const struct {
        unsigned bit, first, second;
    } pairs[] = {
        { CDI_VDSC_OVER_MUX1, CDI_VDSC, CDI_MUX1 },
        { CDI_VDSC_OVER_MUX2, CDI_VDSC, CDI_MUX2 },
        { CDI_MUX1_OVER_MUX2, CDI_MUX1, CDI_MUX2 },
    };
    unsigned left = irq->enabled ? sources : 0;

    for (size_t i = 0; i < sizeof(pairs) / sizeof(pairs[0]); i++) {
        if (sources & pairs[i].first && sources & pairs[i].second) {
            left &= ~(irq->priority & pairs[i].bit ? pairs[i].second
                                                   : pairs[i].first);
        }
    }
    return left;
}

static unsigned level_of(const CdiIrq *irq, unsigned source)
{
    return source == CDI_VDSC ? FIELD_GET(CDI_LEVEL_VDSC, irq->priority) :
           source == CDI_MUX1 ? FIELD_GET(CDI_LEVEL_MUX1, irq->priority) :
           source == CDI_MUX2 ? FIELD_GET(CDI_LEVEL_MUX2, irq->priority) : 0;
}

uint8_t cdi_irq_status(const CdiIrq *irq, unsigned sources)
{
    unsigned source = winner(irq, sources), level = level_of(irq, source);

    return FIELD_PREP(CDI_STATUS_OUTPUTS_N, source ^ ALL_SOURCES) | level |
           FIELD_PREP(CDI_STATUS_ANY,
                      level > (irq->duplicate_status & CDI_MASK_LEVEL));
}

uint8_t cdi_irq_vector(const CdiIrq *irq, unsigned sources)
{
    unsigned base = FIELD_GET(CDI_BASE_VECTOR, irq->priority);

    /* The base's lowest bit is wired to both bit 4 and bit 3 of the vector. */
    return base << 4 | (base & 1) << 3 | (winner(irq, sources) ^ ALL_SOURCES);
}
