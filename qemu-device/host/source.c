/*
 * The video source that the host plugs into the card's input: bars, or a clip
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"

#include "../carrier/beam.h"
#include "../carrier/hooks.h"
#include "../lib/bars.h"
#include "instruments.h"
#include "properties.h"

static bool open_bars(TfbvcState *s, Error **errp)
{
    const char *mode = s->input_mode ?: s->spec.bars_mode;
    g_autofree char *why = NULL;
    VideoFormat format;

    if (!video_parse_mode(mode, &format)) {
        error_setg(errp, "input-mode '%s' is not like 640x480@30 or "
                   "720x576i@50", mode);
        return false;
    }
    if (!video_timing(&format, &s->input.timing, &why)) {
        error_setg(errp, "cannot send input-mode '%s': %s", mode, why);
        return false;
    }
    return true;
}

bool tfbvc_source_open(TfbvcState *s, Error **errp)
{
    TfbvcSource *source = &s->instruments->source;
    bool bars = !g_strcmp0(s->input_name, "bars");

    if (s->input_mode && !bars) {
        error_setg(errp, "input-mode is only for input=bars");
        return false;
    }
    if (!s->input_name) {
        return true;
    }

    s->spec.caps |= TFBVC_CAP_INPUT;
    if (bars) {
        return open_bars(s, errp);
    }
    source->clip = tfbvc_clip_open(s->input_name, &s->input.timing, errp);
    return source->clip;
}

void tfbvc_source_close(TfbvcSource *source)
{
    g_clear_pointer(&source->clip, tfbvc_clip_close);
}

void tfbvc_host_draw_input_row(TfbvcState *s, uint64_t frame, uint32_t y,
                               uint32_t *pixels)
{
    TfbvcClip *clip = s->instruments->source.clip;

    if (clip) {
        tfbvc_clip_draw_row(clip, frame, y, pixels);
    } else {
        bars_draw_row(&s->input.timing, frame, y, pixels);
    }
}

static bool get_connected(Object *obj, Error **errp)
{
    return TFBVC(obj)->input.connected;
}

static void set_connected(Object *obj, bool connected, Error **errp)
{
    TfbvcState *s = TFBVC(obj);

    if (!qdev_is_realized(DEVICE(s))) {
        s->input.connected = connected;
    } else if (!(s->spec.caps & TFBVC_CAP_INPUT)) {
        error_setg(errp, "the card has no video input; it needs input=bars or "
                   "input=FILE");
    } else if (connected != s->input.connected) {
        tfbvc_catch_up(s);
        s->input.connected = connected;
        tfbvc_picture_note_write(s);
        tfbvc_raise_irq(s, TFBVC_IRQ_INPUT);
        tfbvc_schedule(s);
    }
}

void tfbvc_add_source_property(ObjectClass *klass)
{
    object_class_property_add_bool(klass, "input-connected", get_connected,
                                   set_connected);
    object_class_property_set_description(klass, "input-connected",
        "Whether the video input's source is plugged in");
}
