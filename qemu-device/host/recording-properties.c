/*
 * The properties headN-record and headN-trace, which start and end recordings
 *
 * Setting one to {file, frames} starts a recording, and to {frames: 0} ends it.
 * Reading one gives the frames that are left.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qapi/visitor.h"

#include "../carrier/beam.h"
#include "instruments.h"
#include "properties.h"

#define MAX_FRAMES 10000

typedef struct RecordingKind {
    const char *name;
    const char *description;
    /* The offset of its TfbvcRecording in TfbvcHeadInstruments */
    size_t offset;
    void (*begin)(TfbvcHead *head);
    void (*end)(TfbvcHead *head, int failure);
} RecordingKind;

static const RecordingKind kinds[] = {
    { "record", "Set {file, frames} to save that many frames as PPMs",
      offsetof(TfbvcHeadInstruments, film.recording),
      tfbvc_film_begin, tfbvc_film_end },
    { "trace", "Set {file, frames} to save that many frames as a VCD",
      offsetof(TfbvcHeadInstruments, waveform.recording),
      tfbvc_waveform_begin, tfbvc_waveform_end },
};

/* Each QOM property has one of these as its opaque. */
typedef struct Target {
    const RecordingKind *kind;
    unsigned index;
} Target;

TfbvcHead *tfbvc_caught_up_head(Object *obj, unsigned index, Error **errp)
{
    TfbvcState *s = TFBVC(obj);

    if (!qdev_is_realized(DEVICE(s)) || index >= s->spec.monitors) {
        error_setg(errp, "this board has no running head %u", index);
        return NULL;
    }
    tfbvc_catch_up(s);
    tfbvc_schedule(s);
    return &s->head[index];
}

static TfbvcRecording *recording_of(TfbvcHead *head, const RecordingKind *kind)
{
    return (void *)head->instruments + kind->offset;
}

static void get_frames_left(Object *obj, Visitor *v, const char *name,
                            void *opaque, Error **errp)
{
    const Target *target = opaque;
    TfbvcHead *head = tfbvc_caught_up_head(obj, target->index, errp);
    TfbvcRecording *recording = head ? recording_of(head, target->kind) : NULL;
    uint32_t frames;

    if (recording && recording->failure) {
        error_setg_errno(errp, recording->failure, "%s ended early", name);
    } else if (recording) {
        frames = tfbvc_recording_left(recording);
        visit_type_uint32(v, name, &frames, errp);
    }
}

static bool visit_request(Visitor *v, const char *name, char **path,
                          uint32_t *frames, Error **errp)
{
    bool visited;

    if (!visit_start_struct(v, name, NULL, 0, errp)) {
        return false;
    }
    visited = visit_type_uint32(v, "frames", frames, errp) &&
              (!*frames || visit_type_str(v, "file", path, errp)) &&
              visit_check_struct(v, errp);
    visit_end_struct(v, NULL);
    return visited;
}

static void start(TfbvcHead *head, const RecordingKind *kind, const char *name,
                  const char *path, uint32_t frames, Error **errp)
{
    TfbvcRecording *recording = recording_of(head, kind);

    if (frames > MAX_FRAMES) {
        error_setg(errp, "frames must be at most %u, not %u", MAX_FRAMES,
                   frames);
        return;
    }
    if (recording->file) {
        error_setg(errp, "%s has not finished", name);
        return;
    }

    *recording = (TfbvcRecording) { fopen(path, "wb"), frames };
    if (recording->file) {
        kind->begin(head);
    } else {
        error_setg_file_open(errp, errno, path);
    }
    tfbvc_schedule(head->card);
}

static void set_request(Object *obj, Visitor *v, const char *name, void *opaque,
                        Error **errp)
{
    const Target *target = opaque;
    TfbvcHead *head = tfbvc_caught_up_head(obj, target->index, errp);
    g_autofree char *path = NULL;
    uint32_t frames;

    if (!head || !visit_request(v, name, &path, &frames, errp)) {
        return;
    }
    if (frames) {
        start(head, target->kind, name, path, frames, errp);
    } else {
        target->kind->end(head, 0);
    }
}

void tfbvc_add_recording_properties(ObjectClass *klass)
{
    static Target targets[TFBVC_MAX_HEADS][ARRAY_SIZE(kinds)];

    for (int head = 0; head < TFBVC_MAX_HEADS; head++) {
        for (int i = 0; i < ARRAY_SIZE(kinds); i++) {
            g_autofree char *name = g_strdup_printf("head%d-%s", head,
                                                    kinds[i].name);

            targets[head][i] = (Target) { &kinds[i], head };
            object_class_property_add(klass, name, "recording", get_frames_left,
                                      set_request, NULL, &targets[head][i]);
            object_class_property_set_description(klass, name,
                                                  kinds[i].description);
        }
    }
}
