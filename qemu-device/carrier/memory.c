/*
 * The board's 32-bit address space: the address map, and video memory
 *
 * This is the only way from a guest's address to the host's memory.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "tfbvc.h"

/* FAULT_UNMAPPED_PAGES takes one page in so many. */
#define FAULT_PAGE_STEP 8

static const BoardRule rule_fault = {
    "carrier-fault", "carrier.rst",
    "nothing is mapped at this address",
};

/*
 * QEMU maps plain memory directly, and all else through a bounce buffer, so
 * with no such buffer the card reaches no device. MemTxAttrs.memory would not
 * do: it admits the BAR of a device that is passed through.
 */
void tfbvc_memory_init(TfbvcState *s)
{
    pci_get_address_space(PCI_DEVICE(s))->max_bounce_buffer_size = 0;
}

/* An IOMMU reads tables wherever the guest says, even in our registers. */
static void *map_bus(TfbvcState *s, dma_addr_t address, dma_addr_t *bytes,
                     DMADirection direction)
{
    bool was_closed = tfbvc_close_registers(s, true);
    void *memory = pci_dma_map(&s->parent_obj, address, bytes, direction);

    tfbvc_close_registers(s, was_closed);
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
    entry = ldq_le_p(memory_region_get_ram_ptr(&s->map_ram) +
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
    vram = memory_region_get_ram_ptr(&s->vram) + offset;
    if (direction == DMA_DIRECTION_TO_DEVICE) {
        memmove(data, vram, bytes);
    } else {
        memcpy(vram, data, bytes);
        memory_region_set_dirty(&s->vram, offset, bytes);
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
            tfbvc_rule_broken(&s->host, &rule_fault, "address 0x%x", address);
            if (!(s->error & TFBVC_ERROR_FAULT)) {
                s->fault_address = address;
                tfbvc_raise_error(s, TFBVC_ERROR_FAULT);
            }
        }
        if (s->footprint) {
            tfbvc_footprint_add(s->footprint, address, data, part);
        }
        address += part;
        data += part;
        bytes -= part;
    }
}

/* These three are for the carrier, which sees the whole space. */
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

/* For the board's chips, most of which see only video memory. */
void tfbvc_scanout_read(BoardHost *host, uint32_t address, void *data,
                        size_t bytes)
{
    TfbvcState *s = container_of(host, TfbvcState, host);

    access_pages(s, address, data, bytes, DMA_DIRECTION_TO_DEVICE,
                 s->spec.caps & TFBVC_CAP_MAP_SCANOUT);
}

void tfbvc_scanout_write(BoardHost *host, uint32_t address, void *data,
                         size_t bytes)
{
    TfbvcState *s = container_of(host, TfbvcState, host);

    if (!s->rehearsing) {
        access_pages(s, address, data, bytes, DMA_DIRECTION_FROM_DEVICE,
                     s->spec.caps & TFBVC_CAP_MAP_SCANOUT);
    }
}
