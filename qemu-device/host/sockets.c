/*
 * The properties that choose each head's kind of connector
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"

#include "../carrier/carrier.h"
#include "sockets.h"

static const char *const type_names[] = {
    [TFBVC_TYPE_VIRTUAL] = "virtual",
    [TFBVC_TYPE_HDMI] = "hdmi",
    [TFBVC_TYPE_DP] = "dp",
    [TFBVC_TYPE_EDP] = "edp",
    [TFBVC_TYPE_VGA] = "vga",
    [TFBVC_TYPE_COMPOSITE] = "composite",
    NULL
};

static const char *const top_names[] = {
    [TFBVC_TOP_NORMAL] = "normal",
    [TFBVC_TOP_BOTTOM] = "upside-down",
    [TFBVC_TOP_LEFT] = "left",
    [TFBVC_TOP_RIGHT] = "right",
    NULL
};

const char *tfbvc_socket_name(const TfbvcHead *head)
{
    return type_names[head->connector.type];
}

/*
 * Finds @text among those @names whose bits are in @allowed. NULL stands for
 * the first. An error begins with @what, and lists the names.
 */
static bool look_up(const char *what, const char *text,
                    const char *const *names, unsigned allowed, unsigned *index,
                    Error **errp)
{
    g_autoptr(GString) list = g_string_new(names[0]);

    for (*index = 0; names[*index]; ++*index) {
        if (!(allowed & BIT(*index))) {
            continue;
        }
        if (!text || !g_ascii_strcasecmp(text, names[*index])) {
            return true;
        }
        if (*index) {
            g_string_append_printf(list, ", %s", names[*index]);
        }
    }
    error_setg(errp, "%s must be one of %s, not '%s'", what, list->str, text);
    return false;
}

/* Reading a property that was left out then gives the value in force. */
static void fill_in(char **property, const char *value)
{
    g_free(*property);
    *property = g_strdup(value);
}

static bool init_head(TfbvcHead *head, Error **errp)
{
    TfbvcState *s = head->card;
    TfbvcConnector *connector = &head->connector;

    if (head->index >= s->spec.monitors) {
        if (head->connector_name || head->orientation_name) {
            error_setg(errp, "this board has no head %u", head->index);
            return false;
        }
        return true;
    }
    if (!look_up("on this board, connector",
                 head->connector_name ?: s->connector_name, type_names,
                 s->spec.connectors | BIT(TFBVC_TYPE_VIRTUAL), &connector->type,
                 errp) ||
        !look_up("orientation", head->orientation_name, top_names, UINT_MAX,
                 &connector->top, errp)) {
        return false;
    }
    if (connector->type != TFBVC_TYPE_EDP && connector->top) {
        error_setg(errp, "only a panel has an orientation: add connector=edp");
        return false;
    }
    fill_in(&head->connector_name, tfbvc_socket_name(head));
    fill_in(&head->orientation_name, top_names[connector->top]);
    return true;
}

bool tfbvc_sockets_init(TfbvcState *s, Error **errp)
{
    unsigned types = 0;

    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        if (!init_head(&s->head[i], errp)) {
            return false;
        }
        types |= BIT(s->head[i].connector.type);
    }
    if (s->hdr && !(types & TFBVC_DIGITAL)) {
        error_setg(errp, "hdr needs connector=hdmi, dp or edp");
        return false;
    }
    if (!s->connector_name) {
        fill_in(&s->connector_name, type_names[TFBVC_TYPE_VIRTUAL]);
    }
    return true;
}
