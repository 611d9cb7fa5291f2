/*
 * The monitors' properties, which qom-set can change while the guest runs
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qapi/visitor.h"
#include "qemu/cutils.h"

#include "../carrier/tfbvc.h"

/* A property's opaque: a head's number, or this for those of the whole card. */
#define ALL_HEADS TFBVC_MAX_HEADS

static TfbvcMonitorChoice *choice_at(TfbvcState *s, void *opaque)
{
    unsigned index = GPOINTER_TO_UINT(opaque);

    return index == ALL_HEADS ? &s->choices.card : &s->choices.head[index];
}

static bool head_exists(TfbvcState *s, unsigned index, Error **errp)
{
    if (qdev_is_realized(DEVICE(s)) && index >= s->spec.monitors) {
        error_setg(errp, "this board has no head %u", index);
        return false;
    }
    return true;
}

/* While running, a choice that a monitor refuses changes nothing. */
static void choose(TfbvcState *s, void *opaque,
                   const TfbvcMonitorChoice *choice, Error **errp)
{
    unsigned index = GPOINTER_TO_UINT(opaque);
    unsigned first = index == ALL_HEADS ? 0 : index;
    unsigned end = index == ALL_HEADS ? s->spec.monitors : index + 1;
    g_autofree TfbvcMonitorChoices *before = g_memdup2(&s->choices,
                                                       sizeof(s->choices));

    if (!qdev_is_realized(DEVICE(s))) {
        *choice_at(s, opaque) = *choice;
        return;
    }
    if (!head_exists(s, first, errp)) {
        return;
    }

    if (index == ALL_HEADS) {
        memset(&s->choices, 0, sizeof(s->choices));
    }
    *choice_at(s, opaque) = *choice;
    for (unsigned i = first; i < end; i++) {
        if (!tfbvc_monitor_update(&s->head[i], errp)) {
            s->choices = *before;
            return;
        }
    }
    s->choices_changed = true;
}

/*
 * Options come in no order, so at the start a file and a mode are a conflict
 * for realize to report. Later, the newer one replaces the older.
 */
static TfbvcMonitorChoice to_amend(TfbvcState *s, void *opaque, bool file)
{
    TfbvcMonitorChoice choice = *choice_at(s, opaque);

    if (qdev_is_realized(DEVICE(s))) {
        memset(choice.edid_path, 0, sizeof(choice.edid_path));
        if (file) {
            choice = (TfbvcMonitorChoice) {};
        }
    }
    return choice;
}

static uint32_t *number_named(TfbvcMonitorChoice *choice, const char *name)
{
    return g_str_equal(name, "xres") ? &choice->width :
           g_str_equal(name, "yres") ? &choice->height : &choice->refresh_hz;
}

static void get_number(Object *obj, Visitor *v, const char *name, void *opaque,
                       Error **errp)
{
    TfbvcMonitorChoice *choice = choice_at(TFBVC(obj), opaque);

    visit_type_uint32(v, name, number_named(choice, name), errp);
}

static void set_number(Object *obj, Visitor *v, const char *name, void *opaque,
                       Error **errp)
{
    TfbvcMonitorChoice choice = to_amend(TFBVC(obj), opaque, false);

    if (visit_type_uint32(v, name, number_named(&choice, name), errp)) {
        choose(TFBVC(obj), opaque, &choice, errp);
    }
}

static void get_edid(Object *obj, Visitor *v, const char *name, void *opaque,
                     Error **errp)
{
    g_autofree char *path = g_strdup(choice_at(TFBVC(obj), opaque)->edid_path);

    visit_type_str(v, name, &path, errp);
}

static void set_edid(Object *obj, Visitor *v, const char *name, void *opaque,
                     Error **errp)
{
    TfbvcMonitorChoice choice = to_amend(TFBVC(obj), opaque, true);
    g_autofree char *path = NULL;

    if (!visit_type_str(v, name, &path, errp)) {
        return;
    }
    if (strlen(path) >= sizeof(choice.edid_path)) {
        error_setg_errno(errp, ENAMETOOLONG, "cannot open the EDID file");
        return;
    }
    pstrcpy(choice.edid_path, sizeof(choice.edid_path), path);
    choose(TFBVC(obj), opaque, &choice, errp);
}

static void get_mode(Object *obj, Visitor *v, const char *name, void *opaque,
                     Error **errp)
{
    const TfbvcMonitorChoice *choice = choice_at(TFBVC(obj), opaque);
    g_autoptr(GString) text = g_string_new("");

    if (choice->width) {
        g_string_printf(text, "%ux%u", choice->width, choice->height);
    }
    if (choice->refresh_hz) {
        g_string_append_printf(text, "@%u", choice->refresh_hz);
    }
    visit_type_str(v, name, &text->str, errp);
}

static bool parse_positive(const char **text, uint32_t *value)
{
    return g_ascii_isdigit(**text) && !qemu_strtoui(*text, text, 10, value) &&
           *value;
}

static bool parse_mode(const char *text, TfbvcMonitorChoice *choice)
{
    choice->width = choice->height = choice->refresh_hz = 0;
    if (!*text) {
        return true;
    }
    if (!parse_positive(&text, &choice->width) ||
        g_ascii_tolower(*text++) != 'x' ||
        !parse_positive(&text, &choice->height)) {
        return false;
    }
    if (*text == '@') {
        text++;
        return parse_positive(&text, &choice->refresh_hz) && !*text;
    }
    return !*text;
}

static void set_mode(Object *obj, Visitor *v, const char *name, void *opaque,
                     Error **errp)
{
    TfbvcMonitorChoice choice = to_amend(TFBVC(obj), opaque, false);
    g_autofree char *text = NULL;

    if (!visit_type_str(v, name, &text, errp)) {
        return;
    }
    if (!parse_mode(text, &choice)) {
        error_setg(errp, "%s must be like 1280x720 or 1280x720@60, not '%s'",
                   name, text);
        return;
    }
    choose(TFBVC(obj), opaque, &choice, errp);
}

static void get_connected(Object *obj, Visitor *v, const char *name,
                          void *opaque, Error **errp)
{
    TfbvcState *s = TFBVC(obj);
    unsigned index = GPOINTER_TO_UINT(opaque);
    bool connected = head_exists(s, index, NULL) && s->head[index].connected;

    visit_type_bool(v, name, &connected, errp);
}

static void set_connected(Object *obj, Visitor *v, const char *name,
                          void *opaque, Error **errp)
{
    TfbvcState *s = TFBVC(obj);
    unsigned index = GPOINTER_TO_UINT(opaque);
    bool connected;

    if (visit_type_bool(v, name, &connected, errp) &&
        head_exists(s, index, errp)) {
        tfbvc_monitor_plug(&s->head[index], connected);
    }
}

typedef struct MonitorProperty {
    const char *name;
    const char *type;
    ObjectPropertyAccessor *get;
    ObjectPropertyAccessor *set;
    const char *description;
} MonitorProperty;

static const MonitorProperty card_properties[] = {
    { "xres", "uint32", get_number, set_number,
      "Width of the monitors' preferred mode; 0 is the board's own" },
    { "yres", "uint32", get_number, set_number,
      "Height of the monitors' preferred mode; 0 is the board's own" },
    { "refresh", "uint32", get_number, set_number,
      "Rate of the monitors' preferred mode in Hz; 0 is the board's own" },
    { "edid", "str", get_edid, set_edid,
      "File with the monitors' EDID, in place of xres, yres and refresh" },
};

static const MonitorProperty head_properties[] = {
    { "mode", "str", get_mode, set_mode,
      "This monitor's preferred mode, as WIDTHxHEIGHT[@HZ]" },
    { "edid", "str", get_edid, set_edid, "File with this monitor's EDID" },
    { "connected", "bool", get_connected, set_connected,
      "Whether this monitor is plugged in" },
};

static void add_property(ObjectClass *klass, const char *name,
                         const MonitorProperty *property, unsigned index)
{
    object_class_property_add(klass, name, property->type, property->get,
                              property->set, NULL, GUINT_TO_POINTER(index));
    object_class_property_set_description(klass, name, property->description);
}

void tfbvc_add_monitor_properties(ObjectClass *klass)
{
    for (int i = 0; i < ARRAY_SIZE(card_properties); i++) {
        add_property(klass, card_properties[i].name, &card_properties[i],
                     ALL_HEADS);
    }
    for (int head = 0; head < TFBVC_MAX_HEADS; head++) {
        for (int i = 0; i < ARRAY_SIZE(head_properties); i++) {
            g_autofree char *name = g_strdup_printf("head%d-%s", head,
                                                    head_properties[i].name);

            add_property(klass, name, &head_properties[i], head);
        }
    }
}
