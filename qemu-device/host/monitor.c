/*
 * The monitor on a head: making its EDID, and plugging it in and out
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/error-report.h"

#include "../lib/edid-facts.h"
#include "edid-file.h"
#include "instruments.h"

/* Linux ignores an EDID timing with fewer pixels than this on either side. */
#define MIN_SIZE        64

static bool in_range(const char *name, uint32_t value, uint32_t min,
                     uint32_t max, Error **errp)
{
    if (value < min || value > max) {
        error_setg(errp, "%s must be from %u to %u, not %u", name, min, max,
                   value);
        return false;
    }
    return true;
}

static bool board_can_show(const TfbvcSpec *spec, const EdidTiming *timing,
                           Error **errp)
{
    uint32_t width = timing->h.active, height = timing->v.active;

    if (width % spec->width_step) {
        error_setg(errp, "xres must be a multiple of %u on this board, not %u",
                   spec->width_step, width);
        return false;
    }
    if (width * height > spec->max_pixels) {
        error_setg(errp, "%ux%u is %u pixels, and this board's memory holds %u",
                   width, height, width * height, spec->max_pixels);
        return false;
    }
    if (timing->clock_khz > spec->dot_max_khz) {
        error_setg(errp, "%ux%u at %u Hz needs a dot clock of %u kHz, "
                   "and this board's limit is %u", width, height,
                   edid_refresh_hz(timing), timing->clock_khz,
                   spec->dot_max_khz);
        return false;
    }
    return true;
}

/* Picks the first of a board's fixed timings that agrees with @choice. */
static bool pick_timing(const TfbvcSpec *spec, const TfbvcMonitorChoice *choice,
                        EdidTiming *timing, Error **errp)
{
    g_autoptr(GString) names = g_string_new("");

    for (size_t i = 0; i < spec->only_mode_count; i++) {
        const EdidTiming *mode = &spec->only_modes[i];
        uint32_t hz = edid_refresh_hz(mode);

        if ((choice->width ?: mode->h.active) == mode->h.active &&
            (choice->height ?: mode->v.active) == mode->v.active &&
            (choice->refresh_hz ?: hz) == hz) {
            *timing = *mode;
            return true;
        }
        g_string_append_printf(names, "%s%ux%u@%u", i ? " or " : "",
                               mode->h.active, mode->v.active, hz);
    }
    error_setg(errp, "this board's monitor can prefer only %s", names->str);
    return false;
}

/* Changes @timing, which comes in as the board's default, to suit @choice. */
static bool make_timing(const TfbvcSpec *spec, const TfbvcMonitorChoice *choice,
                        EdidTiming *timing, Error **errp)
{
    uint32_t native_hz = edid_refresh_hz(timing);
    uint32_t width = choice->width ?: timing->h.active;
    uint32_t height = choice->height ?: timing->v.active;
    uint32_t refresh_hz = choice->refresh_hz ?: native_hz;

    if (!in_range("xres", width, MIN_SIZE, spec->max_size ?: spec->max_width,
                  errp) ||
        !in_range("yres", height, MIN_SIZE, spec->max_size ?: spec->max_height,
                  errp) ||
        !in_range("refresh", refresh_hz, EDID_MIN_REFRESH_HZ,
                  EDID_FASTEST_HZ, errp)) {
        return false;
    }
    if (width != timing->h.active || height != timing->v.active ||
        refresh_hz != native_hz) {
        *timing = edid_timing(width, height, refresh_hz);
    }
    return board_can_show(spec, timing, errp);
}

static TfbvcMonitors *monitors_of(const TfbvcHead *head)
{
    return &head->card->instruments->monitors;
}

static bool cable_can_carry(unsigned type, const EdidTiming *timing,
                            Error **errp)
{
    uint32_t max_khz = type == TFBVC_TYPE_HDMI ? TFBVC_TMDS_MAX_KHZ :
                       DP_LANE_KBPS(DP_RATE_HBR3) * DP_MAX_LANES / 24;

    if (BIT(type) & TFBVC_DIGITAL && timing->clock_khz > max_khz) {
        error_setg(errp, "%ux%u at %u Hz needs a dot clock of %u kHz, "
                   "and this connector's limit is %u", timing->h.active,
                   timing->v.active, edid_refresh_hz(timing), timing->clock_khz,
                   max_khz);
        return false;
    }
    return true;
}

/* Like the other makers of an EDID, this returns its length, or 0. */
static size_t build_edid(const TfbvcHead *head,
                         const TfbvcMonitorChoice *choice, uint8_t *edid,
                         Error **errp)
{
    static const EdidKind kinds[TFBVC_TYPE_COMPOSITE + 1] = {
        [TFBVC_TYPE_HDMI] = EDID_HDMI,
        [TFBVC_TYPE_DP] = EDID_DISPLAYPORT,
        [TFBVC_TYPE_EDP] = EDID_PANEL,
    };
    const TfbvcSpec *spec = &head->card->spec;
    EdidMonitor monitor = spec->monitor;

    if (!(spec->only_modes ? pick_timing : make_timing)(
            spec, choice, &monitor.preferred, errp) ||
        !cable_can_carry(head->connector.type, &monitor.preferred, errp)) {
        return 0;
    }
    monitor.kind = kinds[head->connector.type];
    monitor.hdr = head->card->hdr && monitor.kind != EDID_ANALOGUE;
    monitor.serial = monitors_of(head)->number * TFBVC_MAX_HEADS +
                     head->index + 1;
    return edid_build(edid, &monitor);
}

static bool has_mode(const TfbvcMonitorChoice *choice)
{
    return choice->width || choice->height || choice->refresh_hz;
}

static size_t make_edid(const TfbvcHead *head, const TfbvcMonitorChoice *choice,
                        uint8_t *edid, Error **errp)
{
    if (!*choice->edid_path) {
        return build_edid(head, choice, edid, errp);
    }
    if (has_mode(choice)) {
        error_setg(errp, "an edid file has its own modes: "
                   "leave out xres, yres and refresh");
        return 0;
    }
    if (choice->path_untrusted) {
        error_setg(errp, "the name of the EDID file came from a saved state: "
                   "set the property edid again");
        return 0;
    }
    return tfbvc_load_edid(choice->edid_path, edid, errp);
}

static bool is_empty(const TfbvcMonitorChoice *choice)
{
    return !*choice->edid_path && !has_mode(choice);
}

static TfbvcMonitorChoice *own_choice(const TfbvcHead *head)
{
    return &monitors_of(head)->choices.head[head->index];
}

static const TfbvcMonitorChoice *choice_of(const TfbvcHead *head)
{
    return is_empty(own_choice(head)) ? &monitors_of(head)->choices.card
                                      : own_choice(head);
}

static bool is_possible(TfbvcHead *head, const TfbvcMonitorChoice *choice)
{
    g_autofree uint8_t *edid = g_malloc(TFBVC_EDID_MAX_BYTES);

    return make_edid(head, choice, edid, NULL);
}

static void tell_guest(TfbvcHead *head)
{
    if (qdev_is_realized(DEVICE(head->card))) {
        tfbvc_connector_replug(head);
        tfbvc_picture_note_write(head->card);
        tfbvc_update_irq(head->card);
    }
}

/* Both heads may take the same file, which deserves only one warning. */
static void warn_of_damage(const TfbvcHead *head)
{
    const char *damage = edid_damage(head->connector.edid,
                                     head->connector.edid_bytes);

    if (damage && (!head->index ||
                   choice_of(head) != choice_of(&head->card->head[0]))) {
        warn_report("tfbvc: head %u's EDID is damaged, and the guest gets it "
                    "as it is: %s", head->index, damage);
    }
}

/* Makes the EDID that @head should have. @bytes stays 0 if it needs none. */
static bool choose_edid(const TfbvcHead *head, uint8_t *edid, size_t *bytes,
                        Error **errp)
{
    if (head->index >= head->card->spec.monitors) {
        if (!is_empty(own_choice(head)) || !head->connector.connected) {
            error_setg(errp, "this board has no head %u", head->index);
            return false;
        }
        return true;
    }

    if (head->connector.type == TFBVC_TYPE_COMPOSITE) {
        if (!is_empty(choice_of(head))) {
            error_setg(errp, "a composite connector has no EDID, and so no "
                       "preferred mode: set the guest's TV mode instead");
        }
        return is_empty(choice_of(head));
    }
    if (head->connector.type == TFBVC_TYPE_EDP &&
        (qdev_is_realized(DEVICE(head->card)) || !head->connector.connected)) {
        error_setg(errp, "a built-in panel cannot be changed or unplugged");
        return false;
    }

    *bytes = make_edid(head, choice_of(head), edid, errp);
    return *bytes;
}

bool tfbvc_monitor_check(const TfbvcHead *head, Error **errp)
{
    g_autofree uint8_t *edid = g_malloc(TFBVC_EDID_MAX_BYTES);
    size_t bytes;

    return choose_edid(head, edid, &bytes, errp);
}

bool tfbvc_monitor_update(TfbvcHead *head, Error **errp)
{
    g_autofree uint8_t *edid = g_malloc(TFBVC_EDID_MAX_BYTES);
    size_t bytes = 0;

    if (!choose_edid(head, edid, &bytes, errp)) {
        return false;
    }
    if (bytes &&
        (bytes != head->connector.edid_bytes ||
         memcmp(edid, head->connector.edid, bytes))) {
        memcpy(head->connector.edid, edid, bytes);
        head->connector.edid_bytes = bytes;
        warn_of_damage(head);
        if (head->connector.connected) {
            tell_guest(head);
        }
    }
    return true;
}

static int has_same_number(Object *obj, void *card)
{
    TfbvcState *other = (TfbvcState *)object_dynamic_cast(obj, TYPE_TFBVC);

    return other && qdev_is_realized(DEVICE(other)) &&
           other->instruments->monitors.number ==
           TFBVC(card)->instruments->monitors.number;
}

bool tfbvc_monitors_init(TfbvcState *s, Error **errp)
{
    TfbvcMonitors *monitors = &s->instruments->monitors;

    /*
     * Desktops tell monitors apart by serial number, across cards too. So each
     * card takes the lowest number that no other card has.
     */
    while (object_child_foreach_recursive(object_get_root(), has_same_number,
                                          s)) {
        monitors->number++;
    }
    monitors->first_choices = monitors->choices;

    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        if (!tfbvc_monitor_update(&s->head[i], errp)) {
            return false;
        }
    }
    return true;
}

bool tfbvc_monitor_plug(TfbvcHead *head, bool connected, Error **errp)
{
    if (head->connector.type == TFBVC_TYPE_EDP && !connected) {
        error_setg(errp, "a built-in panel cannot be unplugged");
        return false;
    }
    if (head->connector.connected != connected) {
        head->connector.connected = connected;
        tell_guest(head);
    }
    return true;
}

/*
 * A viewer can ask for any size, so the size is clamped. The refresh rate stays
 * as it was, since the guest's timing should not depend on the host's monitor.
 */
void tfbvc_monitor_follow_window(TfbvcHead *head, uint32_t width,
                                 uint32_t height)
{
    const TfbvcSpec *spec = &head->card->spec;
    TfbvcMonitorChoice choice = *choice_of(head);

    if (*choice.edid_path || head->connector.type == TFBVC_TYPE_EDP ||
        head->connector.type == TFBVC_TYPE_COMPOSITE) {
        return;
    }
    choice.width = QEMU_ALIGN_DOWN(MIN(MAX(width, MIN_SIZE), spec->max_width),
                                   spec->width_step);
    choice.height = MIN(MAX(height, MIN_SIZE), spec->max_height);
    if (is_possible(head, &choice)) {
        *own_choice(head) = choice;
        monitors_of(head)->choices_changed = true;
        tfbvc_monitor_update(head, &error_abort);
    }
}
