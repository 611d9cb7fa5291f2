/*
 * The board's 32-bit address space: video memory, and the map of guest memory
 *
 * The guest is not trusted. Every address that it gives to the chips, to a
 * layer or to a capture reaches the host's memory only through this file.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../qemu-internals.h"
#include "carrier.h"
#include "hooks.h"

/* FAULT_UNMAPPED_PAGES unmaps one page in this many. */
#define FAULT_PAGE_STEP 8

static const BoardRule rule_fault = {
    "carrier-fault", "carrier.rst",
    "nothing is mapped at this address",
};

/*
 * The card's DMA must reach only RAM, never a device's registers. QEMU maps RAM
 * directly and everything else through a bounce buffer, so forbidding that
 * buffer has this effect. MemTxAttrs.memory would not do, since it admits the
 * BAR of a device that is passed through from the host.
 */
void tfbvc_memory_init(TfbvcState *s)
{
    pci_get_address_space(PCI_DEVICE(s))->max_bounce_buffer_size = 0;
}

/*
 * To translate the address, an IOMMU reads its tables. The guest may have put
 * those on the card's own registers, which must not be entered from here.
 */
static void *map_bus(TfbvcState *s, dma_addr_t address, dma_addr_t *bytes,
                     DMADirection direction)
{
    bool was_blocked = tfbvc_block_mmio(&s->parent_obj.qdev, true);
    void *memory = pci_dma_map(&s->parent_obj, address, bytes, direction);

    tfbvc_block_mmio(&s->parent_obj.qdev, was_blocked);
    return memory;
}

static bool access_bus(TfbvcState *s, dma_addr_t address, uint8_t *data,
                       size_t bytes, DMADirection direction)
{
    while (bytes) {
        dma_addr_t part = bytes;
        void *memory = map_bus(s, address, &part, direction);

        if (!memory) {
            return false;
        }
        if (direction == DMA_DIRECTION_TO_DEVICE) {
            memmove(data, memory, part);
        } else {
            memmove(memory, data, part);
        }
        pci_dma_unmap(&s->parent_obj, memory, part, direction, part);
        address += part;
        data += part;
        bytes -= part;
    }
    return true;
}

static bool access_mapped(TfbvcState *s, uint32_t address, void *data,
                          size_t bytes, DMADirection direction)
{
    uint32_t page = address / TFBVC_PAGE_BYTES;
    uint64_t entry;

    if (page >= TFBVC_MAP_MAX_PAGES ||
        (s->fault == FAULT_UNMAPPED_PAGES && page % FAULT_PAGE_STEP == 0)) {
        return false;
    }
    entry = ldq_le_p(memory_region_get_ram_ptr(&s->memory.map_ram) +
                     page * TFBVC_MAP_ENTRY_BYTES);
    return entry & TFBVC_MAP_VALID &&
           access_bus(s, ROUND_DOWN(entry, TFBVC_PAGE_BYTES) +
                      address % TFBVC_PAGE_BYTES, data, bytes, direction);
}

static bool access_vram(TfbvcState *s, uint32_t address, void *data,
                        size_t bytes, DMADirection direction)
{
    uint32_t offset = address - TFBVC_VRAM_ADDRESS;
    uint8_t *vram;

    if (offset >= s->spec.vram_bytes) {
        return false;
    }
    vram = memory_region_get_ram_ptr(&s->memory.vram) + offset;
    if (direction == DMA_DIRECTION_TO_DEVICE) {
        memmove(data, vram, bytes);
    } else {
        memcpy(vram, data, bytes);
        memory_region_set_dirty(&s->memory.vram, offset, bytes);
    }
    return true;
}

static void access_pages(TfbvcState *s, uint32_t address, uint8_t *data,
                         size_t bytes, DMADirection direction, bool through_map)
{
    while (bytes) {
        size_t part = MIN(bytes, TFBVC_PAGE_BYTES - address % TFBVC_PAGE_BYTES);

        if (!access_vram(s, address, data, part, direction) &&
            !(through_map &&
              access_mapped(s, address, data, part, direction))) {
            if (direction == DMA_DIRECTION_TO_DEVICE) {
                memset(data, 0, part);
            }
            tfbvc_rule_broken(&s->board_host, &rule_fault, "address 0x%x",
                              address);
            if (!(s->irq.error & TFBVC_ERROR_FAULT)) {
                s->irq.fault_address = address;
                tfbvc_raise_error(s, TFBVC_ERROR_FAULT);
            }
        }
        if (s->memory.footprint) {
            tfbvc_host_note_read(s->memory.footprint, address, data, part);
        }
        address += part;
        data += part;
        bytes -= part;
    }
}

void tfbvc_memory_read(TfbvcState *s, uint32_t address, void *data,
                       size_t bytes)
{
    access_pages(s, address, data, bytes, DMA_DIRECTION_TO_DEVICE, true);
}

void tfbvc_memory_write(TfbvcState *s, uint32_t address, void *data,
                        size_t bytes)
{
    access_pages(s, address, data, bytes, DMA_DIRECTION_FROM_DEVICE, true);
}

bool tfbvc_memory_equals(TfbvcState *s, uint32_t address, const void *data,
                         size_t bytes)
{
    uint8_t page[TFBVC_PAGE_BYTES];

    for (size_t part; bytes; address += part, data += part, bytes -= part) {
        part = MIN(bytes, TFBVC_PAGE_BYTES - address % TFBVC_PAGE_BYTES);
        tfbvc_memory_read(s, address, page, part);
        if (memcmp(page, data, part)) {
            return false;
        }
    }
    return true;
}

void tfbvc_scanout_read(BoardHost *host, uint32_t address, void *data,
                        size_t bytes)
{
    TfbvcState *s = container_of(host, TfbvcState, board_host);

    access_pages(s, address, data, bytes, DMA_DIRECTION_TO_DEVICE,
                 s->spec.caps & TFBVC_CAP_MAP_SCANOUT);
}

void tfbvc_scanout_write(BoardHost *host, uint32_t address, void *data,
                         size_t bytes)
{
    TfbvcState *s = container_of(host, TfbvcState, board_host);

    if (!s->memory.rehearsing) {
        access_pages(s, address, data, bytes, DMA_DIRECTION_FROM_DEVICE,
                     s->spec.caps & TFBVC_CAP_MAP_SCANOUT);
    }
}
