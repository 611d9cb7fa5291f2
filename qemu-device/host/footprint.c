/*
 * A still picture's footprint: a copy of the memory that it was drawn from
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../carrier/memory.h"
#include "footprint.h"

typedef struct Span {
    uint32_t address;
    uint32_t bytes;
} Span;

struct TfbvcFootprint {
    GArray *spans;
    /* The bytes of all the spans, one span after another */
    GByteArray *contents;
    size_t max_bytes;
    bool overflowed;
};

TfbvcFootprint *tfbvc_footprint_new(size_t max_bytes)
{
    TfbvcFootprint *footprint = g_new0(TfbvcFootprint, 1);

    footprint->spans = g_array_new(false, false, sizeof(Span));
    footprint->contents = g_byte_array_sized_new(max_bytes);
    footprint->max_bytes = max_bytes;
    return footprint;
}

void tfbvc_footprint_free(TfbvcFootprint *footprint)
{
    g_array_unref(footprint->spans);
    g_byte_array_unref(footprint->contents);
    g_free(footprint);
}

void tfbvc_footprint_add(TfbvcFootprint *footprint, uint32_t address,
                         const void *data, size_t bytes)
{
    GArray *spans = footprint->spans;
    Span *last = spans->len ? &g_array_index(spans, Span, spans->len - 1)
                            : NULL;

    if (footprint->contents->len + bytes + spans->len * sizeof(Span) >
        footprint->max_bytes) {
        footprint->overflowed = true;
        return;
    }

    g_byte_array_append(footprint->contents, data, bytes);
    if (last && last->address + last->bytes == address) {
        last->bytes += bytes;
    } else {
        g_array_append_vals(spans, &(Span) { address, bytes }, 1);
    }
}

bool tfbvc_footprint_holds(const TfbvcFootprint *footprint, TfbvcState *s)
{
    const uint8_t *contents = footprint->contents->data;

    if (footprint->overflowed) {
        return false;
    }
    for (int i = 0; i < footprint->spans->len; i++) {
        const Span *span = &g_array_index(footprint->spans, Span, i);

        if (!tfbvc_memory_equals(s, span->address, contents, span->bytes)) {
            return false;
        }
        contents += span->bytes;
    }
    return true;
}
