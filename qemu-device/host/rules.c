/*
 * The rule checker's record: which rules have been broken, and how often
 *
 * A rule is something that a manual forbids. The checks are in the chips and in
 * the carrier, and Documentation/rules.rst lists them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/visitor.h"
#include "qemu/error-report.h"
#include "qemu/log.h"

#include "../carrier/beam.h"
#include "../carrier/hooks.h"
#include "../trace.h"
#include "instruments.h"
#include "properties.h"

typedef struct Breach {
    const BoardRule *rule;
    uint64_t count;
    /* The details of the first breach of this rule */
    char values[80];
} Breach;

static void report(const TfbvcState *s, const Breach *breach)
{
    const BoardRule *rule = breach->rule;
    g_autofree char *line = g_strdup_printf("%s: %s %s: %s (%s): %s",
        object_get_typename(OBJECT(s)),
        rule->unimplemented ? "no model for" : "breach of", rule->name,
        rule->text, rule->source, breach->values);

    if (s->report_breaches && !rule->unimplemented) {
        warn_report("%s", line);
    } else {
        qemu_log_mask(rule->unimplemented ? LOG_UNIMP : LOG_GUEST_ERROR,
                      "%s\n", line);
    }
}

/* Each rule is logged once, so that a guest cannot fill the host's disk. */
void tfbvc_rule_broken(BoardHost *host, const BoardRule *rule,
                       const char *values, ...)
{
    TfbvcState *s = container_of(host, TfbvcState, board_host);
    GArray *breaches = s->instruments->rules.breaches;
    Breach breach = { rule, 1 };
    va_list arguments;

    trace_tfbvc_rule_broken(rule->name);
    for (int i = 0; i < breaches->len; i++) {
        if (g_array_index(breaches, Breach, i).rule == rule) {
            g_array_index(breaches, Breach, i).count++;
            return;
        }
    }

    va_start(arguments, values);
    vsnprintf(breach.values, sizeof(breach.values), values, arguments);
    va_end(arguments);
    g_array_append_val(breaches, breach);
    report(s, &breach);
}

static bool visit_text(Visitor *v, const char *name, const char *text,
                       Error **errp)
{
    g_autofree char *copy = g_strdup(text);

    return visit_type_str(v, name, &copy, errp);
}

static bool visit_breach(Visitor *v, Breach breach, Error **errp)
{
    bool visited;

    if (!visit_start_struct(v, NULL, NULL, 0, errp)) {
        return false;
    }
    visited = visit_text(v, "rule", breach.rule->name, errp) &&
              visit_text(v, "source", breach.rule->source, errp) &&
              visit_text(v, "text", breach.rule->text, errp) &&
              visit_text(v, "values", breach.values, errp) &&
              visit_type_uint64(v, "count", &breach.count, errp);
    visit_end_struct(v, NULL);
    return visited;
}

static void get_breaches(Object *obj, Visitor *v, const char *name,
                         void *opaque, Error **errp)
{
    TfbvcState *s = TFBVC(obj);
    GArray *breaches = s->instruments->rules.breaches;

    /* Some rules are checked only when a picture begins, so run the beam. */
    if (qdev_is_realized(DEVICE(s))) {
        tfbvc_catch_up(s);
        tfbvc_schedule(s);
    }

    if (!visit_start_list(v, name, NULL, 0, errp)) {
        return;
    }
    for (int i = 0; i < breaches->len; i++) {
        Breach breach = g_array_index(breaches, Breach, i);

        if (!breach.rule->unimplemented && !visit_breach(v, breach, errp)) {
            break;
        }
    }
    visit_end_list(v, NULL);
}

void tfbvc_add_rule_properties(ObjectClass *klass)
{
    object_class_property_add(klass, "breaches", "list", get_breaches, NULL,
                              NULL, NULL);
    object_class_property_set_description(klass, "breaches",
        "The rules that the guest has broken, and how often");
    object_class_property_set_description(klass, "report-breaches",
        "Warn of each rule that is broken, whatever the log's settings");
}

void tfbvc_rules_init(TfbvcRules *rules)
{
    rules->breaches = g_array_new(false, false, sizeof(Breach));
}

void tfbvc_rules_finalize(TfbvcRules *rules)
{
    g_array_unref(rules->breaches);
}
