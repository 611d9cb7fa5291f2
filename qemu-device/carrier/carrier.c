/*
 * The carrier as a PCI device: its life cycle and its properties
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/pci/msi.h"
#include "qapi/error.h"
#include "qemu/datadir.h"
#include "qemu/error-report.h"
#include "system/qtest.h"

#include "beam.h"
#include "carrier.h"
#include "genlock.h"
#include "hooks.h"
#include "registers.h"

static void tfbvc_reset_hold(Object *obj, ResetType type)
{
    tfbvc_reset_card(TFBVC(obj));
}

static bool init_msi(TfbvcState *s, Error **errp)
{
    if (s->msi == ON_OFF_AUTO_OFF) {
        return true;
    }
    if (s->msi == ON_OFF_AUTO_AUTO) {
        /* On a machine with no MSI this fails, and the card uses INTx. */
        msi_init(PCI_DEVICE(s), 0, 1, true, false, NULL);
        return true;
    }
    return msi_init(PCI_DEVICE(s), 0, 1, true, false, errp) == 0;
}

static bool init_bars(TfbvcState *s, Error **errp)
{
    PCIDevice *pci = PCI_DEVICE(s);
    Object *obj = OBJECT(s);

    if (!memory_region_init_ram(&s->memory.vram, obj, "tfbvc.vram",
                                s->spec.vram_bytes, errp) ||
        !memory_region_init_ram(&s->list_ram, obj, "tfbvc.lists",
                                TFBVC_MAX_HEADS * TFBVC_LIST_STRIDE, errp) ||
        !memory_region_init_ram(&s->memory.map_ram, obj, "tfbvc.map",
                                TFBVC_CARRIER_BYTES - TFBVC_MAP, errp)) {
        return false;
    }

    memory_region_init(&s->carrier_bar, obj, "tfbvc.carrier",
                       TFBVC_CARRIER_BYTES);
    memory_region_init_io(&s->carrier_regs, obj, &tfbvc_carrier_ops, s,
                          "tfbvc.registers", TFBVC_HEAD(TFBVC_MAX_HEADS));
    memory_region_add_subregion(&s->carrier_bar, 0, &s->carrier_regs);
    memory_region_add_subregion(&s->carrier_bar, TFBVC_LIST(0), &s->list_ram);
    memory_region_add_subregion(&s->carrier_bar, TFBVC_MAP,
                                &s->memory.map_ram);
    memory_region_init_io(&s->chips_bar, obj, &tfbvc_chips_ops, s,
                          "tfbvc.chips",
                          s->spec.chips_bytes ?: TFBVC_CHIPS_MIN_BYTES);

    pci_register_bar(pci, TFBVC_BAR_CARRIER, PCI_BASE_ADDRESS_SPACE_MEMORY,
                     &s->carrier_bar);
    pci_register_bar(pci, TFBVC_BAR_CHIPS, PCI_BASE_ADDRESS_SPACE_MEMORY,
                     &s->chips_bar);
    pci_register_bar(pci, TFBVC_BAR_VRAM,
                     PCI_BASE_ADDRESS_MEM_TYPE_64 |
                     PCI_BASE_ADDRESS_MEM_PREFETCH, &s->memory.vram);
    return true;
}

/*
 * Chooses the board's option ROM, unless the user has chosen. The ROM is built
 * apart from QEMU, so a QEMU without the file still gives a working card.
 */
static void choose_rom(PCIDevice *pci)
{
    g_autofree char *name = NULL;
    g_autofree char *path = NULL;

    if (pci->romfile || !pci->rom_bar) {
        return;
    }

    name = g_strconcat(object_get_typename(OBJECT(pci)), ".rom", NULL);
    path = qemu_find_file(QEMU_FILE_TYPE_BIOS, name);
    if (path) {
        pci->romfile = g_steal_pointer(&name);
    } else if (!qtest_enabled()) {
        warn_report_once("tfbvc: there is no %s in QEMU's firmware folders, so "
                         "the firmware will show no picture", name);
    }
}

static void tfbvc_realize(PCIDevice *pci, Error **errp)
{
    TfbvcState *s = TFBVC(pci);

    if (!TFBVC_GET_CLASS(s)->configure(s, errp) ||
        !tfbvc_host_connect_cables(s, errp) || !init_msi(s, errp) ||
        !init_bars(s, errp)) {
        return;
    }
    s->spec.caps &= s->caps_mask;
    s->spec.first_bandwidth_mbs = s->bandwidth_mbs;
    pci_config_set_interrupt_pin(pci->config, 1);
    /*
     * This makes loading refuse a saved state with another interrupt pin. A
     * pin that does not exist would fail an assertion in QEMU's PCI code.
     */
    pci->cmask[PCI_INTERRUPT_PIN] = 0xff;
    choose_rom(pci);
    tfbvc_memory_init(s);

    s->schedule.timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, tfbvc_timer_expired,
                                     s);
    s->irq.message_timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, tfbvc_deliver_irq,
                                        s);
    s->spec.ops->reset(s->spec.board);
    tfbvc_host_open(s);
}

static void tfbvc_exit(PCIDevice *pci)
{
    TfbvcState *s = TFBVC(pci);

    tfbvc_host_close(s);
    timer_free(s->schedule.timer);
    timer_free(s->irq.message_timer);
    msi_uninit(pci);

    /* Each subregion holds a reference, which would keep the device alive. */
    memory_region_del_subregion(&s->carrier_bar, &s->memory.map_ram);
    memory_region_del_subregion(&s->carrier_bar, &s->list_ram);
    memory_region_del_subregion(&s->carrier_bar, &s->carrier_regs);
    vmstate_unregister_ram(&s->memory.map_ram, DEVICE(s));
    vmstate_unregister_ram(&s->list_ram, DEVICE(s));
    vmstate_unregister_ram(&s->memory.vram, DEVICE(s));
}

/*
 * Configuration space decides what the beam can read (bus mastering) and how
 * the card interrupts (MSI), so a write there is handled like a register's.
 */
static void tfbvc_config_write(PCIDevice *pci, uint32_t address, uint32_t value,
                               int bytes)
{
    TfbvcState *s = TFBVC(pci);

    tfbvc_catch_up(s);
    pci_default_write_config(pci, address, value, bytes);
    tfbvc_schedule(s);
}

static void tfbvc_init(Object *obj)
{
    TfbvcState *s = TFBVC(obj);

    s->board_host.read = tfbvc_scanout_read;
    s->board_host.write = tfbvc_scanout_write;
    s->board_host.rule_broken = tfbvc_rule_broken;
    s->board_host.sample_input = tfbvc_sample_input;
    s->input.connected = true;
    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        s->head[i].card = s;
        s->head[i].index = i;
        s->head[i].connector.connected = true;
        s->head[i].picture = g_new0(TfbvcPicture, 1);
        s->head[i].connector.edid = g_malloc0(TFBVC_EDID_MAX_BYTES);
    }
    tfbvc_host_init(s);
}

static void tfbvc_finalize(Object *obj)
{
    TfbvcState *s = TFBVC(obj);

    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        tfbvc_picture_free(s->head[i].picture);
        g_free(s->head[i].connector.edid);
    }
    tfbvc_host_finalize(s);
}

static const Property tfbvc_properties[] = {
    DEFINE_PROP_ON_OFF_AUTO("msi", TfbvcState, msi, ON_OFF_AUTO_AUTO),
    DEFINE_PROP_BOOL("report-breaches", TfbvcState, report_breaches, false),
    DEFINE_PROP_STRING("connector", TfbvcState, connector_name),
    DEFINE_PROP_STRING("head0-connector", TfbvcState, head[0].connector_name),
    DEFINE_PROP_STRING("head1-connector", TfbvcState, head[1].connector_name),
    DEFINE_PROP_STRING("head0-orientation", TfbvcState,
                       head[0].orientation_name),
    DEFINE_PROP_STRING("head1-orientation", TfbvcState,
                       head[1].orientation_name),
    DEFINE_PROP_BOOL("hdr", TfbvcState, hdr, false),
    DEFINE_PROP_UINT32("scalers", TfbvcState, scalers,
                       TFBVC_MAX_HEADS * TFBVC_MAX_LAYERS),
    DEFINE_PROP_BOOL("tearing", TfbvcState, tearing, true),
    DEFINE_PROP_STRING("input", TfbvcState, input_name),
    DEFINE_PROP_STRING("input-mode", TfbvcState, input_mode),
    /* This takes blocks away, to test a driver on an older kind of card. */
    DEFINE_PROP_UINT32("x-caps", TfbvcState, caps_mask, UINT32_MAX),
};

static void tfbvc_class_init(ObjectClass *klass, TfbvcClassData *data)
{
    DeviceClass *dc = DEVICE_CLASS(klass);
    PCIDeviceClass *pc = PCI_DEVICE_CLASS(klass);

    pc->realize = tfbvc_realize;
    pc->exit = tfbvc_exit;
    pc->config_write = tfbvc_config_write;
    pc->vendor_id = TFBVC_PCI_VENDOR;
    pc->class_id = PCI_CLASS_DISPLAY_OTHER;
    RESETTABLE_CLASS(klass)->phases.hold = tfbvc_reset_hold;
    set_bit(DEVICE_CATEGORY_DISPLAY, dc->categories);

    device_class_set_props(dc, tfbvc_properties);
    object_class_property_set_description(klass, "connector",
        "virtual, hdmi, dp, edp, vga or composite");
    object_class_property_set_description(klass, "hdr",
        "Whether the built-in monitor takes HDR and deep colour");
    object_class_property_set_description(klass, "scalers",
        "How many planes of all heads may be scaled at once");
    object_class_property_set_description(klass, "tearing",
        "Whether a flip may tear");
    object_class_property_set_description(klass, "input",
        "The source at the video input: bars, or a Y4M file");
    object_class_property_set_description(klass, "input-mode",
        "The timing of the bars, such as 640x480@30 or 720x576i@50");
    tfbvc_host_add_properties(klass);
}

static const TypeInfo tfbvc_types[] = {
    {
        .name = TYPE_TFBVC,
        .parent = TYPE_PCI_DEVICE,
        .abstract = true,
        .instance_size = sizeof(TfbvcState),
        .instance_init = tfbvc_init,
        .instance_finalize = tfbvc_finalize,
        .class_size = sizeof(TfbvcClass),
        .class_init = tfbvc_class_init,
        .interfaces = (InterfaceInfo[]) {
            { INTERFACE_CONVENTIONAL_PCI_DEVICE },
            { }
        },
    },
};

DEFINE_TYPES(tfbvc_types)
