/*
 * The carrier: the PCI card that holds one of the boards in chips/
 *
 * Documentation/architecture.rst is the guide to these files, and carrier.rst
 * describes the registers. All of the code runs under QEMU's big lock (BQL).
 *
 * No timer ticks for each line. Whoever is about to read or change a card first
 * calls tfbvc_catch_up(), which runs the boards up to the virtual clock. After
 * a change it calls tfbvc_schedule(), which sets the card's timer for the next
 * event that the guest or the host is waiting for.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_CARRIER_H
#define HW_DISPLAY_TFBVC_CARRIER_H

#include "hw/pci/pci_device.h"

#include "../compat.h"
#include "../host/overload.h"
#include "backlog.h"
#include "clock.h"
#include "connector.h"
#include "dp-aux.h"
#include "input.h"
#include "irq.h"
#include "list.h"
#include "memory.h"
#include "picture.h"
#include "schedule.h"
#include "spec.h"
#include "tap.h"

#define TYPE_TFBVC "tfbvc-carrier"
OBJECT_DECLARE_TYPE(TfbvcState, TfbvcClass, TFBVC)

/* The ways in which the property "fault" can make a card fail on purpose */
typedef enum TfbvcFault {
    FAULT_NONE,
    FAULT_LOST_INTERRUPTS,
    FAULT_LATE_LIST,
    FAULT_STALLED_LIST,
    FAULT_UNMAPPED_PAGES,
    FAULT_STOPPED_CLOCK,
    FAULT_CORRUPT_EDID,
    FAULT_BAD_LINK,
    FAULT_FAILED_DDC,
    FAULT_LOST_SYNC,
    FAULT_WEAK_LINK,
    FAULT_UNTRAINABLE_LINK,
    FAULT_DROPPING_MONITOR,
    FAULT_KINDS
} TfbvcFault;

/* A head is one output of the card. A KMS driver makes a CRTC of it. */
struct TfbvcHead {
    TfbvcState *card;
    unsigned index;

    /* The registers CLOCK_HZ, FRAME, SYNC_LINE and SYNC_FIELD */
    uint32_t clock_hz;
    uint32_t frame_count;
    uint32_t sync_line;
    uint32_t sync_field;

    TfbvcClock clock;
    /* While @drawing is set, the beam draws into @picture. */
    bool drawing;
    TfbvcPicture *picture;
    TfbvcBacklog backlog;
    TfbvcList list;
    TfbvcLayer layers[TFBVC_MAX_LAYERS];
    TfbvcColour colour;
    TfbvcTap tap;
    TfbvcFitter fitter;
    TfbvcTransmitter transmitter;
    uint32_t ddc_status;
    TfbvcAux aux;
    TfbvcConnector connector;

    TfbvcEffort effort;
    TfbvcHeadInstruments *instruments;

    /* Properties */
    char *connector_name;
    char *orientation_name;
};

/* One card. Each board's device type, in boards/, derives from this one. */
struct TfbvcState {
    PCIDevice parent_obj;

    TfbvcSpec spec;
    /* The board's chips call the carrier through this. */
    BoardHost board_host;

    /* BAR 0 holds @carrier_regs, @list_ram and the map's RAM. */
    MemoryRegion carrier_bar;
    MemoryRegion carrier_regs;
    MemoryRegion list_ram;
    MemoryRegion chips_bar;

    TfbvcMemory memory;
    TfbvcIrq irq;
    TfbvcSchedule schedule;
    TfbvcInput input;
    TfbvcHead head[TFBVC_MAX_HEADS];

    TfbvcInstruments *instruments;

    /* Properties */
    OnOffAuto msi;
    bool report_breaches;
    TfbvcFault fault;
    char *connector_name;
    bool hdr;
    uint32_t bandwidth_mbs;
    bool bandwidth_changed;
    uint32_t scalers;
    bool tearing;
    uint32_t caps_mask;
    char *input_name;
    char *input_mode;
};

struct TfbvcClass {
    PCIDeviceClass parent_class;

    /* Checks the board's own properties, and fills in the card's spec. */
    bool (*configure)(TfbvcState *s, Error **errp);
};

/* Returns whether the beam or the mixer is still at work on head->picture. */
static inline bool tfbvc_has_picture(const TfbvcHead *head)
{
    return head->drawing || head->backlog.picture_ended;
}

static inline void tfbvc_reset_mixer(TfbvcHead *head)
{
    memset(head->layers, 0, sizeof(head->layers));
    head->colour = (TfbvcColour) {};
    head->tap.capture_fourcc = 0;
}

static inline void tfbvc_reset_output(TfbvcHead *head)
{
    head->fitter = (TfbvcFitter) {};
    head->transmitter = (TfbvcTransmitter) {};
    head->ddc_status = 0;
    head->aux = (TfbvcAux) {};
}

/* Returns whether the guest sees a connector of one of the set of @types. */
static inline bool tfbvc_has_connector(const TfbvcHead *head, unsigned types)
{
    return head->card->spec.caps & TFBVC_CAP_CONNECTORS &&
           BIT(head->connector.type) & types;
}

static inline bool tfbvc_raster_too_large(const TfbvcSpec *spec,
                                          const Raster *raster)
{
    return raster->width > spec->max_width || raster->height > spec->max_height;
}

/* Returns the board's raster, or zeros if a monitor could show no picture. */
static inline Raster tfbvc_shown_raster(const TfbvcHead *head)
{
    const TfbvcSpec *spec = &head->card->spec;
    Raster raster = spec->ops->raster(spec->board, head->index);

    return head->clock.dot_hz && !tfbvc_raster_too_large(spec, &raster) ?
           raster : (Raster) {};
}

#endif
