/*
 * The property headN-signal, which says what a head's monitor receives
 *
 * Documentation/monitors.rst describes its members.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include <math.h>
#include "qapi/error.h"
#include "qapi/visitor.h"
#include "qobject/qlist.h"
#include "qobject/qnum.h"
#include "qobject/qstring.h"

#include "instruments.h"
#include "properties.h"
#include "receiver.h"
#include "sockets.h"

/* A television has no EDID. It locks to a few percent around 15.7 kHz. */
static const EdidFacts television = {
    .min_refresh_hz = 48, .max_refresh_hz = 62,
    .min_line_khz = 15, .max_line_khz = 16,
};

static void put_real(QDict *to, const char *name, double value)
{
    qdict_put(to, name, qnum_from_double(round(value * 1000) / 1000));
}

static uint32_t total(const EdidAxis *axis)
{
    return axis->active + axis->front_porch + axis->sync + axis->back_porch;
}

static QDict *describe_axis(const EdidAxis *axis)
{
    QDict *to = qdict_new();

    qdict_put_int(to, "active", axis->active);
    qdict_put_int(to, "front-porch", axis->front_porch);
    qdict_put_int(to, "sync", axis->sync);
    qdict_put_int(to, "back-porch", axis->back_porch);
    qdict_put_int(to, "total", total(axis));
    qdict_put_str(to, "polarity", axis->sync_positive ? "+" : "-");
    return to;
}

/* An EDID's limits are whole numbers, so @value is rounded to meet them. */
static void check_range(QList *problems, const char *what, double value,
                        uint32_t min, uint32_t max, const char *unit)
{
    bool is_low = round(value) < min;
    g_autofree char *text = NULL;

    if (is_low || (max && round(value) > max)) {
        text = g_strdup_printf("the %s, %.6g %s, is %s the monitor's %u", what,
                               value, unit, is_low ? "below" : "above",
                               is_low ? min : max);
        qlist_append_str(problems, text);
    }
}

static void describe_timing(QDict *signal, const TfbvcHead *head,
                            const TfbvcReception *got, const EdidTiming *timing)
{
    bool is_tv = head->connector.type == TFBVC_TYPE_COMPOSITE;
    const EdidFacts *limits = is_tv ? &television : &got->edid;
    double line_hz = (double)head->clock.dot_hz / total(&timing->h);
    double refresh_hz = line_hz * (1 + timing->interlaced) / total(&timing->v);
    QList *beyond = qlist_new();
    QDict *to = qdict_new();

    qdict_put_int(to, "dot-clock-hz", head->clock.dot_hz);
    put_real(to, "line-rate-hz", line_hz);
    put_real(to, "refresh-hz", refresh_hz);
    qdict_put_bool(to, "interlaced", timing->interlaced);
    qdict_put_str(to, "sync", is_tv ? "composite" : "separate");
    qdict_put(to, "horizontal", describe_axis(&timing->h));
    qdict_put(to, "vertical", describe_axis(&timing->v));
    qdict_put(signal, "timing", to);

    check_range(beyond, "refresh rate", refresh_hz, limits->min_refresh_hz,
                limits->max_refresh_hz, "Hz");
    /* Monitors with variable refresh state their top line rate as both ends. */
    check_range(beyond, "line rate", line_hz / 1e3,
                limits->min_line_khz < limits->max_line_khz ?
                limits->min_line_khz : 0, limits->max_line_khz, "kHz");
    check_range(beyond, "dot clock", head->clock.dot_hz / 1e6, 0,
                limits->max_clock_khz / 1000, "MHz");
    check_range(beyond, "TMDS rate", got->tmds_hz / 1e6, 0,
                limits->max_tmds_khz / 1000, "MHz");
    qdict_put(signal, "out-of-range", beyond);
}

static QList *describe_periods(const TfbvcHead *head)
{
    const TfbvcMeter *meter = &head->instruments->meter;
    QList *periods = qlist_new();

    for (int i = 0; meter->epoch_ns == head->clock.epoch_ns &&
                    i < meter->period_count; i++) {
        qlist_append_int(periods, tfbvc_dots_to_ns(&head->clock,
                                                   meter->periods_dots[i]));
    }
    return periods;
}

static void describe_link(QDict *signal, const TfbvcHead *head,
                          const TfbvcReception *got)
{
    static const char *const standards[] = { "NTSC", "PAL", "Mono", "Mono" };
    const TfbvcTransmitter *tx = &head->transmitter;
    unsigned type = head->connector.type;

    if (type == TFBVC_TYPE_HDMI) {
        qdict_put_int(signal, "tmds-rate-hz", got->tmds_hz);
        qdict_put_bool(signal, "scrambled", tx->control & TFBVC_TX_SCRAMBLE);
    } else if (type == TFBVC_TYPE_COMPOSITE) {
        qdict_put_str(signal, "tv-mode",
                      standards[FIELD_GET(TFBVC_TX_TV_STANDARD, tx->control)]);
    } else if (BIT(type) & TFBVC_WITH_AUX) {
        qdict_put_int(signal, "lanes", FIELD_GET(TFBVC_LINK_LANES, tx->link));
        qdict_put_int(signal, "lane-rate-mbps",
                      270 * FIELD_GET(TFBVC_LINK_RATE, tx->link));
    }
    if (type == TFBVC_TYPE_EDP) {
        qdict_put_int(signal, "backlight", got->backlight);
    }
}

static void describe_colours(QDict *signal, const TfbvcReception *got)
{
    QDict *packets = qdict_new();

    qdict_put_int(signal, "bits", got->bits);
    qdict_put_str(signal, "range", got->sent_limited ? "limited" : "full");
    qdict_put_str(signal, "range-assumed",
                  got->shown_limited ? "limited" : "full");
    qdict_put_str(signal, "colorimetry", got->colorimetry);
    for (int i = 0; i < got->packet_count; i++) {
        tfbvc_packet_describe(&got->packets[i], packets);
    }
    qdict_put(signal, "packets", packets);
}

static QDict *describe_signal(TfbvcHead *head)
{
    TfbvcReception got = tfbvc_receive(head, &head->transmitter);
    bool has_raster = tfbvc_shown_raster(head).width;
    const char *loss = has_raster ? got.loss : "the head sends no picture";
    /* The frame under way counts too, so that this agrees with "packets". */
    TfbvcHdrWatch hdr = tfbvc_hdr_watch_after(head, head->frame_count + 1);
    QDict *signal = qdict_new();
    EdidTiming timing;

    qdict_put_str(signal, "connector", tfbvc_socket_name(head));
    qdict_put_int(signal, "frame", head->frame_count);
    qdict_put_bool(signal, "picture", !loss);
    if (loss) {
        qdict_put_str(signal, "reason", loss);
    }
    if (hdr.has_changed) {
        qdict_put_int(signal, "hdr-changed-frame", hdr.changed_frame);
    }
    if (has_raster && tfbvc_meter_timing(head, &timing)) {
        describe_timing(signal, head, &got, &timing);
        qdict_put(signal, "frame-periods-ns", describe_periods(head));
    }
    if (has_raster) {
        describe_colours(signal, &got);
    }
    if (has_raster && head->transmitter.control & TFBVC_TX_MANUAL) {
        describe_link(signal, head, &got);
    }
    return signal;
}

static void get_signal(Object *obj, Visitor *v, const char *name, void *opaque,
                       Error **errp)
{
    TfbvcHead *head = tfbvc_head_to_probe(obj, GPOINTER_TO_UINT(opaque), errp);
    QObject *signal = head ? QOBJECT(describe_signal(head)) : NULL;

    if (signal) {
        visit_type_any(v, name, &signal, errp);
        qobject_unref(signal);
    }
}

void tfbvc_add_signal_properties(ObjectClass *klass)
{
    for (unsigned head = 0; head < TFBVC_MAX_HEADS; head++) {
        g_autofree char *name = g_strdup_printf("head%u-signal", head);

        object_class_property_add(klass, name, "signal", get_signal, NULL, NULL,
                                  GUINT_TO_POINTER(head));
        object_class_property_set_description(klass, name,
            "What this head's monitor receives");
    }
}
