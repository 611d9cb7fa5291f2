/*
 * The carrier as a PCI device: its life cycle and its properties
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "hw/pci/msi.h"
#include "qapi/error.h"

#include "tfbvc.h"
#include "../trace.h"

static void clear_ram(MemoryRegion *ram)
{
    memset(memory_region_get_ram_ptr(ram), 0, memory_region_size(ram));
    memory_region_set_dirty(ram, 0, memory_region_size(ram));
}

/* Video memory keeps its contents, and the monitors stay as they are. */
void tfbvc_reset_card(TfbvcState *s)
{
    trace_tfbvc_reset();

    s->spec.ops->reset(s->spec.board);
    for (int i = 0; i < s->spec.heads; i++) {
        TfbvcHead *head = &s->head[i];

        head->clock_hz = 0;
        head->frame_count = 0;
        head->sync_line = 0;
        head->sync_field = 0;
        head->drawing = false;
        head->list = (TfbvcList) {};
        head->tap = (TfbvcTap) {};
        memset(head->layers, 0, sizeof(head->layers));
    }
    tfbvc_frame_note_write(s);
    clear_ram(&s->list_ram);
    clear_ram(&s->map_ram);

    s->irq_status = 0;
    s->irq_enable = 0;
    s->error = 0;
    s->fault_address = 0;
    tfbvc_schedule(s);
}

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
        /* On a machine with no MSI, the pin will do. */
        msi_init(PCI_DEVICE(s), 0, 1, true, false, NULL);
        return true;
    }
    return msi_init(PCI_DEVICE(s), 0, 1, true, false, errp) == 0;
}

static bool init_bars(TfbvcState *s, Error **errp)
{
    PCIDevice *pci = PCI_DEVICE(s);
    Object *obj = OBJECT(s);

    if (!memory_region_init_ram(&s->vram, obj, "tfbvc.vram",
                                s->spec.vram_bytes, errp) ||
        !memory_region_init_ram(&s->list_ram, obj, "tfbvc.lists",
                                TFBVC_MAX_HEADS * TFBVC_LIST_STRIDE, errp) ||
        !memory_region_init_ram(&s->map_ram, obj, "tfbvc.map",
                                TFBVC_CARRIER_BYTES - TFBVC_MAP, errp)) {
        return false;
    }

    memory_region_init(&s->carrier_bar, obj, "tfbvc.carrier",
                       TFBVC_CARRIER_BYTES);
    memory_region_init_io(&s->carrier_regs, obj, &tfbvc_carrier_ops, s,
                          "tfbvc.registers", TFBVC_HEAD(TFBVC_MAX_HEADS));
    memory_region_add_subregion(&s->carrier_bar, 0, &s->carrier_regs);
    memory_region_add_subregion(&s->carrier_bar, TFBVC_LIST(0), &s->list_ram);
    memory_region_add_subregion(&s->carrier_bar, TFBVC_MAP, &s->map_ram);
    memory_region_init_io(&s->chips_bar, obj, &tfbvc_chips_ops, s,
                          "tfbvc.chips",
                          s->spec.chips_bytes ?: TFBVC_CHIPS_MIN_BYTES);

    pci_register_bar(pci, TFBVC_BAR_CARRIER, PCI_BASE_ADDRESS_SPACE_MEMORY,
                     &s->carrier_bar);
    pci_register_bar(pci, TFBVC_BAR_CHIPS, PCI_BASE_ADDRESS_SPACE_MEMORY,
                     &s->chips_bar);
    pci_register_bar(pci, TFBVC_BAR_VRAM,
                     PCI_BASE_ADDRESS_MEM_TYPE_64 |
                     PCI_BASE_ADDRESS_MEM_PREFETCH, &s->vram);
    return true;
}

static void tfbvc_realize(PCIDevice *pci, Error **errp)
{
    TfbvcState *s = TFBVC(pci);

    if (!TFBVC_GET_CLASS(s)->configure(s, errp) ||
        !tfbvc_monitors_init(s, errp) || !init_msi(s, errp) ||
        !init_bars(s, errp)) {
        return;
    }
    pci_config_set_interrupt_pin(pci->config, 1);
    /* Refuse a saved state that names another: QEMU asserts that it exists. */
    pci->cmask[PCI_INTERRUPT_PIN] = 0xff;
    tfbvc_memory_init(s);

    s->timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, tfbvc_timer_expired, s);
    s->message_timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, tfbvc_deliver_irq, s);
    s->spec.ops->reset(s->spec.board);
    for (int i = 0; i < s->spec.monitors; i++) {
        tfbvc_screen_open(&s->head[i]);
    }
}

static void tfbvc_exit(PCIDevice *pci)
{
    TfbvcState *s = TFBVC(pci);

    for (int i = 0; i < s->spec.monitors; i++) {
        tfbvc_screen_close(&s->head[i]);
        tfbvc_recording_end(&s->head[i].film, ENODEV);
        tfbvc_waveform_end(&s->head[i], ENODEV);
    }
    timer_free(s->timer);
    timer_free(s->message_timer);
    msi_uninit(pci);

    /* Each subregion holds a reference to the device. */
    memory_region_del_subregion(&s->carrier_bar, &s->map_ram);
    memory_region_del_subregion(&s->carrier_bar, &s->list_ram);
    memory_region_del_subregion(&s->carrier_bar, &s->carrier_regs);
    vmstate_unregister_ram(&s->map_ram, DEVICE(s));
    vmstate_unregister_ram(&s->list_ram, DEVICE(s));
    vmstate_unregister_ram(&s->vram, DEVICE(s));
}

/* Bus mastering decides what the beam can read, and MSI how we interrupt. */
static void tfbvc_config_write(PCIDevice *pci, uint32_t address, uint32_t value,
                               int bytes)
{
    TfbvcState *s = TFBVC(pci);

    tfbvc_sync(s);
    pci_default_write_config(pci, address, value, bytes);
    tfbvc_schedule(s);
}

static void tfbvc_init(Object *obj)
{
    TfbvcState *s = TFBVC(obj);

    s->host.read = tfbvc_scanout_read;
    s->host.write = tfbvc_scanout_write;
    tfbvc_rules_init(s);
    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        s->head[i].card = s;
        s->head[i].index = i;
        s->head[i].connected = true;
        s->head[i].frame = g_new0(TfbvcFrame, 1);
        s->head[i].edid = g_malloc0(TFBVC_EDID_MAX_BYTES);
    }
}

static void tfbvc_finalize(Object *obj)
{
    TfbvcState *s = TFBVC(obj);

    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        tfbvc_frame_free(s->head[i].frame);
        g_free(s->head[i].edid);
    }
    tfbvc_rules_finalize(s);
}

static const Property tfbvc_properties[] = {
    DEFINE_PROP_ON_OFF_AUTO("msi", TfbvcState, msi, ON_OFF_AUTO_AUTO),
    DEFINE_PROP_BOOL("report-breaches", TfbvcState, report_breaches, false),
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
    tfbvc_add_fault_property(klass);
    tfbvc_add_monitor_properties(klass);
    tfbvc_add_recording_properties(klass);
    tfbvc_add_rule_properties(klass);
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
