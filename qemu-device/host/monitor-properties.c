/*
 * The monitors' properties, which qom-set can change while the guest runs
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qapi/visitor.h"
#include "qemu/cutils.h"

#include "instruments.h"
#include "properties.h"

/* This takes the place of a head's index in a property of the whole card. */
#define ALL_HEADS TFBVC_MAX_HEADS

typedef struct MonitorProperty {
    const char *name;
    const char *type;
    ObjectPropertyAccessor *get;
    ObjectPropertyAccessor *set;
    const char *description;
    /* For a number: its offset in TfbvcMonitorChoice */
    size_t offset;
} MonitorProperty;

/* Each QOM property has one of these as its opaque. */
typedef struct Target {
    const MonitorProperty *property;
    unsigned index;
} Target;

static TfbvcMonitorChoice *choice_at(TfbvcState *s, const Target *target)
{
    TfbvcMonitorChoices *choices = &s->instruments->monitors.choices;

    return target->index == ALL_HEADS ? &choices->card
                                      : &choices->head[target->index];
}

static bool head_exists(TfbvcState *s, unsigned index, Error **errp)
{
    if (qdev_is_realized(DEVICE(s)) && index >= s->spec.monitors) {
        error_setg(errp, "this board has no head %u", index);
        return false;
    }
    return true;
}

/*
 * While the card runs, a choice for the whole card clears each head's own, and
 * a choice that the board cannot show is refused and changes nothing.
 */
static void choose(TfbvcState *s, const Target *target,
                   const TfbvcMonitorChoice *choice, Error **errp)
{
    TfbvcMonitors *monitors = &s->instruments->monitors;
    unsigned index = target->index;
    unsigned first = index == ALL_HEADS ? 0 : index;
    unsigned end = index == ALL_HEADS ? s->spec.monitors : index + 1;
    g_autofree TfbvcMonitorChoices *before = g_memdup2(&monitors->choices,
                                                       sizeof(*before));
    bool accepted = true;

    if (!qdev_is_realized(DEVICE(s))) {
        *choice_at(s, target) = *choice;
        return;
    }
    if (!head_exists(s, first, errp)) {
        return;
    }

    if (index == ALL_HEADS) {
        memset(&monitors->choices, 0, sizeof(monitors->choices));
    }
    *choice_at(s, target) = *choice;
    /* The heads' connectors can differ, so a later head may refuse alone. */
    for (unsigned i = first + 1; accepted && i < end; i++) {
        accepted = tfbvc_monitor_check(&s->head[i], errp);
    }
    for (unsigned i = first; accepted && i < end; i++) {
        accepted = tfbvc_monitor_update(&s->head[i], errp);
    }
    if (!accepted) {
        monitors->choices = *before;
        return;
    }
    monitors->choices_changed = true;
}

/*
 * Returns the choice that setting a property starts from. A mode and an EDID
 * file exclude each other. While the card runs, the newer replaces the older.
 * The command line's options come in no order, so there both are kept, and
 * realizing the card reports the conflict.
 */
static TfbvcMonitorChoice to_amend(TfbvcState *s, const Target *target,
                                   bool file)
{
    TfbvcMonitorChoice choice = *choice_at(s, target);

    if (qdev_is_realized(DEVICE(s))) {
        memset(choice.edid_path, 0, sizeof(choice.edid_path));
        if (file) {
            choice = (TfbvcMonitorChoice) {};
        }
    }
    return choice;
}

static uint32_t *number_in(TfbvcMonitorChoice *choice, const Target *target)
{
    return (void *)choice + target->property->offset;
}

static void get_number(Object *obj, Visitor *v, const char *name, void *opaque,
                       Error **errp)
{
    TfbvcMonitorChoice *choice = choice_at(TFBVC(obj), opaque);

    visit_type_uint32(v, name, number_in(choice, opaque), errp);
}

static void set_number(Object *obj, Visitor *v, const char *name, void *opaque,
                       Error **errp)
{
    TfbvcMonitorChoice choice = to_amend(TFBVC(obj), opaque, false);

    if (visit_type_uint32(v, name, number_in(&choice, opaque), errp)) {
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
    unsigned index = ((const Target *)opaque)->index;
    bool connected = head_exists(s, index, NULL) &&
                     s->head[index].connector.connected;

    visit_type_bool(v, name, &connected, errp);
}

static void set_connected(Object *obj, Visitor *v, const char *name,
                          void *opaque, Error **errp)
{
    TfbvcState *s = TFBVC(obj);
    unsigned index = ((const Target *)opaque)->index;
    bool connected;

    if (visit_type_bool(v, name, &connected, errp) &&
        head_exists(s, index, errp)) {
        tfbvc_monitor_plug(&s->head[index], connected, errp);
    }
}

static const MonitorProperty card_properties[] = {
    { "xres", "uint32", get_number, set_number,
      "Width of the monitors' preferred mode; 0 is the board's own",
      offsetof(TfbvcMonitorChoice, width) },
    { "yres", "uint32", get_number, set_number,
      "Height of the monitors' preferred mode; 0 is the board's own",
      offsetof(TfbvcMonitorChoice, height) },
    { "refresh", "uint32", get_number, set_number,
      "Rate of the monitors' preferred mode in Hz; 0 is the board's own",
      offsetof(TfbvcMonitorChoice, refresh_hz) },
    { "edid", "str", get_edid, set_edid,
      "File with the monitors' EDID, binary or text,"
      " in place of xres, yres and refresh" },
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
    /* A class is never freed, so neither is this. */
    Target *target = g_new(Target, 1);

    *target = (Target) { property, index };
    object_class_property_add(klass, name, property->type, property->get,
                              property->set, NULL, target);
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
