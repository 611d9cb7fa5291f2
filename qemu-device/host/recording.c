/*
 * Recordings of a head for the host: starting and ending one, and the film
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qapi/visitor.h"

#include "../carrier/tfbvc.h"

#define MAX_FRAMES 10000

void tfbvc_recording_end(TfbvcRecording *recording, int failure)
{
    if (recording->file) {
        bool lost = ferror(recording->file);

        lost |= fclose(recording->file) != 0;
        recording->file = NULL;
        recording->failure = failure ?: lost ? EIO : 0;
    }
}

/* A film is one PPM after another, each with its number in a comment. */
void tfbvc_film_take_frame(TfbvcHead *head)
{
    Canvas *canvas = &head->frame->canvas;
    const uint32_t *pixel = canvas->pixels;
    FILE *file = head->film.file;

    if (!file) {
        return;
    }
    /* The blanking that ends a frame has yet to be counted. */
    fprintf(file, "P6\n# frame %u at %" PRId64 " ns\n%u %u\n255\n",
            head->frame_count + 1, head->now_ns, canvas->width, canvas->height);
    for (uint32_t y = 0; y < canvas->height; y++) {
        uint8_t *rgb = canvas->fetched;

        for (uint32_t x = 0; x < canvas->width; x++, pixel++) {
            *rgb++ = *pixel >> 16;
            *rgb++ = *pixel >> 8;
            *rgb++ = *pixel;
        }
        if (fwrite(canvas->fetched, 3, canvas->width, file) != canvas->width) {
            tfbvc_recording_end(&head->film, errno);
            return;
        }
    }
    if (!--head->film.frames_left) {
        tfbvc_recording_end(&head->film, 0);
    }
}

static TfbvcHead *synced_head(Object *obj, void *opaque, Error **errp)
{
    TfbvcState *s = TFBVC(obj);
    unsigned index = GPOINTER_TO_UINT(opaque);

    if (!qdev_is_realized(DEVICE(s)) || index >= s->spec.monitors) {
        error_setg(errp, "this board has no running head %u", index);
        return NULL;
    }
    tfbvc_sync(s);
    tfbvc_schedule(s);
    return &s->head[index];
}

static bool is_trace(const char *name)
{
    return g_str_has_suffix(name, "trace");
}

static TfbvcRecording *recording_named(TfbvcHead *head, const char *name)
{
    return is_trace(name) ? &head->waveform.recording : &head->film;
}

static void get_frames_left(Object *obj, Visitor *v, const char *name,
                            void *opaque, Error **errp)
{
    TfbvcHead *head = synced_head(obj, opaque, errp);
    TfbvcRecording *recording = head ? recording_named(head, name) : NULL;
    uint32_t frames;

    if (recording && recording->failure) {
        error_setg_errno(errp, recording->failure, "%s ended early", name);
    } else if (recording) {
        frames = recording->file ? recording->frames_left : 0;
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

static void start(TfbvcHead *head, const char *name, const char *path,
                  uint32_t frames, Error **errp)
{
    TfbvcRecording *recording = recording_named(head, name);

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
    if (!recording->file) {
        error_setg_file_open(errp, errno, path);
    } else if (is_trace(name)) {
        tfbvc_waveform_begin(head);
    } else {
        head->frame->for_film = false;
    }
    tfbvc_schedule(head->card);
}

static void set_request(Object *obj, Visitor *v, const char *name, void *opaque,
                        Error **errp)
{
    TfbvcHead *head = synced_head(obj, opaque, errp);
    g_autofree char *path = NULL;
    uint32_t frames;

    if (!head || !visit_request(v, name, &path, &frames, errp)) {
        return;
    }
    if (frames) {
        start(head, name, path, frames, errp);
    } else if (is_trace(name)) {
        tfbvc_waveform_end(head, 0);
    } else {
        tfbvc_recording_end(&head->film, 0);
    }
}

void tfbvc_add_recording_properties(ObjectClass *klass)
{
    static const char *const kinds[][2] = {
        { "record", "Set {file, frames} to save that many frames as PPMs" },
        { "trace", "Set {file, frames} to save that many frames as a VCD" },
    };

    for (int head = 0; head < TFBVC_MAX_HEADS; head++) {
        for (int i = 0; i < ARRAY_SIZE(kinds); i++) {
            g_autofree char *name = g_strdup_printf("head%d-%s", head,
                                                    kinds[i][0]);

            object_class_property_add(klass, name, "recording", get_frames_left,
                                      set_request, NULL,
                                      GUINT_TO_POINTER(head));
            object_class_property_set_description(klass, name, kinds[i][1]);
        }
    }
}
