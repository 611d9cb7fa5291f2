/*
 * The properties that probe a head's picture at its full depth
 *
 * Setting headN-deep-screenshot to a file's name saves the picture there.
 * Setting headN-nits to {x, y} chooses the pixel whose luminance a read gives.
 * Both use a rehearsal (carrier/picture.h), and so work on a paused machine.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qapi/visitor.h"
#include "system/runstate.h"

#include "deep-png.h"
#include "instruments.h"
#include "light.h"
#include "properties.h"

TfbvcHead *tfbvc_head_to_probe(Object *obj, unsigned index, Error **errp)
{
    /* An incoming saved state has not been checked yet, so do not run it. */
    if (runstate_check(RUN_STATE_INMIGRATE)) {
        error_setg(errp, "the machine is waiting for its saved state");
        return NULL;
    }
    return tfbvc_caught_up_head(obj, index, errp);
}

static TfbvcCodes *receive_picture(Object *obj, unsigned index, Error **errp)
{
    TfbvcHead *head = tfbvc_head_to_probe(obj, index, errp);
    TfbvcCodes *codes = NULL;
    TfbvcPicture *picture;
    const char *loss;

    if (!head) {
        return NULL;
    }

    picture = g_new0(TfbvcPicture, 1);
    loss = tfbvc_receive(head, &head->transmitter).loss;
    if (!loss && tfbvc_picture_rehearse(head, picture, NULL)) {
        codes = tfbvc_codes_new(head, picture);
    } else {
        error_setg(errp, "the monitor shows nothing: %s",
                   loss ?: "the head sends no picture");
    }
    tfbvc_picture_free(picture);
    tfbvc_schedule(head->card);
    return codes;
}

static void set_screenshot(Object *obj, Visitor *v, const char *name,
                           void *opaque, Error **errp)
{
    g_autofree TfbvcCodes *codes = NULL;
    g_autofree char *path = NULL;
    int failure;
    FILE *file;

    if (!visit_type_str(v, name, &path, errp)) {
        return;
    }
    codes = receive_picture(obj, GPOINTER_TO_UINT(opaque), errp);
    if (!codes) {
        return;
    }
    file = fopen(path, "wb");
    if (!file) {
        error_setg_file_open(errp, errno, path);
        return;
    }
    failure = tfbvc_deep_png_write(codes, file) ? 0 : errno;
    if (fclose(file) || failure) {
        error_setg_errno(errp, failure ?: errno, "cannot write '%s'", path);
    }
}

static TfbvcSpot *spot_of(Object *obj, void *opaque)
{
    return &TFBVC(obj)->instruments->head[GPOINTER_TO_UINT(opaque)].nits_spot;
}

static void set_spot(Object *obj, Visitor *v, const char *name, void *opaque,
                     Error **errp)
{
    TfbvcSpot spot;

    if (!visit_start_struct(v, name, NULL, 0, errp)) {
        return;
    }
    if (visit_type_uint32(v, "x", &spot.x, errp) &&
        visit_type_uint32(v, "y", &spot.y, errp) &&
        visit_check_struct(v, errp)) {
        *spot_of(obj, opaque) = spot;
    }
    visit_end_struct(v, NULL);
}

static void get_nits(Object *obj, Visitor *v, const char *name, void *opaque,
                     Error **errp)
{
    g_autofree TfbvcCodes *codes = receive_picture(obj,
                                                   GPOINTER_TO_UINT(opaque),
                                                   errp);
    const TfbvcSpot *spot = spot_of(obj, opaque);
    double nits;

    if (!codes) {
        return;
    }
    if (spot->x >= codes->width || spot->y >= codes->height) {
        error_setg(errp, "%u,%u is outside the %dx%d picture", spot->x, spot->y,
                   codes->width, codes->height);
        return;
    }
    nits = tfbvc_light_nits(codes, spot->x, spot->y);
    visit_type_number(v, name, &nits, errp);
}

void tfbvc_add_probe_properties(ObjectClass *klass)
{
    for (unsigned head = 0; head < TFBVC_MAX_HEADS; head++) {
        g_autofree char *shot = g_strdup_printf("head%u-deep-screenshot", head);
        g_autofree char *nits = g_strdup_printf("head%u-nits", head);

        object_class_property_add(klass, shot, "file", NULL, set_screenshot,
                                  NULL, GUINT_TO_POINTER(head));
        object_class_property_set_description(klass, shot,
            "Set a file's name to save the received codes as a 16-bit PNG");
        object_class_property_add(klass, nits, "luminance", get_nits, set_spot,
                                  NULL, GUINT_TO_POINTER(head));
        object_class_property_set_description(klass, nits,
            "Set {x, y}, and then read that pixel's luminance");
    }
}
