/*
 * Noticing the frame in which a monitor's HDR metadata changes
 *
 * The watch looks at the end of each frame, before a list can run. So it needs
 * no picture to be drawn, and never sees a packet that a list has half written.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../carrier/hooks.h"
#include "instruments.h"
#include "receiver.h"

/* Returns a packet that is not sound if the monitor gets no metadata. */
static TfbvcPacket present_packet(const TfbvcHead *head)
{
    TfbvcPacket found = {};

    /* This runs for every frame, so most heads should not read their EDID. */
    if (head->transmitter.packet_enable) {
        TfbvcReception got = tfbvc_receive(head, &head->transmitter);

        for (int i = 0; i < got.packet_count; i++) {
            if (got.packets[i].type == PACKET_HDR && got.packets[i].is_sound) {
                found = got.packets[i];
            }
        }
    }
    return found;
}

TfbvcHdrWatch tfbvc_hdr_watch_after(const TfbvcHead *head, uint32_t frame)
{
    TfbvcHdrWatch watch = head->instruments->hdr_watch;
    TfbvcPacket packet = present_packet(head);

    /* A reset numbers the frames anew, so older numbers would mislead. */
    if (frame == 1) {
        watch = (TfbvcHdrWatch) {};
    }
    if (watch.has_metadata != packet.is_sound ||
        memcmp(watch.metadata, packet.data, PACKET_BYTES)) {
        watch.has_metadata = packet.is_sound;
        memcpy(watch.metadata, packet.data, PACKET_BYTES);
        watch.has_changed = true;
        watch.changed_frame = frame;
    }
    return watch;
}

void tfbvc_hdr_watch_count_frames(TfbvcHead *head, uint64_t frames)
{
    if (frames) {
        head->instruments->hdr_watch =
            tfbvc_hdr_watch_after(head, head->frame_count - frames + 1);
    }
}

static bool watches_needed(void *opaque)
{
    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        if (TFBVC(opaque)->instruments->head[i].hdr_watch.has_changed) {
            return true;
        }
    }
    return false;
}

/* The values are only compared and reported, so any are safe. */
static const VMStateDescription vmstate_watch = {
    .name = "tfbvc/hdr-watch",
    .fields = (const VMStateField[]) {
        VMSTATE_BOOL(hdr_watch.has_metadata, TfbvcHeadInstruments),
        VMSTATE_BUFFER(hdr_watch.metadata, TfbvcHeadInstruments),
        VMSTATE_BOOL(hdr_watch.has_changed, TfbvcHeadInstruments),
        VMSTATE_UINT32(hdr_watch.changed_frame, TfbvcHeadInstruments),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_watches_fields = {
    .name = "tfbvc/hdr-watches/fields",
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT_ARRAY(head, TfbvcInstruments, TFBVC_MAX_HEADS, 0,
                             vmstate_watch, TfbvcHeadInstruments),
        VMSTATE_END_OF_LIST()
    },
};

const VMStateDescription vmstate_tfbvc_hdr_watches = {
    .name = "tfbvc/hdr-watches",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = watches_needed,
    .fields = (const VMStateField[]) {
        VMSTATE_STRUCT_POINTER(instruments, TfbvcState, vmstate_watches_fields,
                               TfbvcInstruments),
        VMSTATE_END_OF_LIST()
    },
};
