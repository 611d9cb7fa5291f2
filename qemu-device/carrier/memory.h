/*
 * The board's 32-bit address space: video memory, and the map of guest memory
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_MEMORY_H
#define HW_DISPLAY_TFBVC_MEMORY_H

#include "hw/pci/pci_device.h"

#include "../chips/common/board.h"
#include "types.h"

#define TFBVC_MAP_MAX_PAGES \
    ((TFBVC_CARRIER_BYTES - TFBVC_MAP) / TFBVC_MAP_ENTRY_BYTES)

typedef struct TfbvcMemory {
    MemoryRegion vram;
    /* The map is a page table, from the board's addresses to the PCI bus's. */
    MemoryRegion map_ram;
    /* During a rehearsal (picture.h), the chips' writes are dropped. */
    bool rehearsing;
    /* If this is not NULL, each read is reported to the host with it. */
    TfbvcFootprint *footprint;
} TfbvcMemory;

void tfbvc_memory_init(TfbvcState *s);

/*
 * The carrier's own accesses reach the whole space. Where nothing is mapped, a
 * read gives zeros, a write is dropped, and either sets TFBVC_ERROR_FAULT.
 */
void tfbvc_memory_read(TfbvcState *s, uint32_t address, void *data,
                       size_t bytes);
void tfbvc_memory_write(TfbvcState *s, uint32_t address, void *data,
                        size_t bytes);
bool tfbvc_memory_equals(TfbvcState *s, uint32_t address, const void *data,
                         size_t bytes);

/* The chips' accesses go through the map only with TFBVC_CAP_MAP_SCANOUT. */
void tfbvc_scanout_read(BoardHost *host, uint32_t address, void *data,
                        size_t bytes);
void tfbvc_scanout_write(BoardHost *host, uint32_t address, void *data,
                         size_t bytes);

#endif
