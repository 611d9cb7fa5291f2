/*
 * The monitor on a head: its EDID, from the device's properties
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"

#include "tfbvc.h"

/* Linux ignores an EDID timing that is smaller. */
#define MIN_SIZE        64
#define MIN_REFRESH_HZ  24
#define MAX_REFRESH_HZ  240

static bool load_edid(TfbvcHead *head, const char *path, Error **errp)
{
    /* One byte too many, to notice a file that goes on. */
    g_autofree uint8_t *edid = g_malloc(TFBVC_EDID_MAX_BYTES + 1);
    FILE *file = fopen(path, "rb");
    const char *fault;
    size_t bytes;
    int read_errno;

    if (!file) {
        error_setg_errno(errp, errno, "cannot open EDID file '%s'", path);
        return false;
    }
    bytes = fread(edid, 1, TFBVC_EDID_MAX_BYTES + 1, file);
    read_errno = ferror(file) ? errno : 0;
    fclose(file);
    if (read_errno) {
        error_setg_errno(errp, read_errno, "cannot read EDID file '%s'", path);
        return false;
    }

    fault = bytes > TFBVC_EDID_MAX_BYTES ? "it is longer than 32 KiB"
                                         : edid_fault(edid, bytes);
    if (fault) {
        error_setg(errp, "'%s' is not an EDID: %s", path, fault);
        return false;
    }
    memcpy(head->edid, edid, bytes);
    head->edid_bytes = bytes;
    return true;
}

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

static bool build_edid(TfbvcHead *head, Error **errp)
{
    const TfbvcState *s = head->card;
    EdidMonitor monitor = s->spec.monitor;
    EdidTiming *timing = &monitor.preferred;
    uint32_t native_hz = edid_refresh_hz(timing);
    uint32_t width = s->xres ?: timing->h.active;
    uint32_t height = s->yres ?: timing->v.active;
    uint32_t refresh_hz = s->refresh ?: native_hz;

    if (!in_range("xres", width, MIN_SIZE, BOARD_MAX_WIDTH, errp) ||
        !in_range("yres", height, MIN_SIZE, BOARD_MAX_HEIGHT, errp) ||
        !in_range("refresh", refresh_hz, MIN_REFRESH_HZ, MAX_REFRESH_HZ,
                  errp)) {
        return false;
    }
    if (width != timing->h.active || height != timing->v.active ||
        refresh_hz != native_hz) {
        *timing = edid_timing(width, height, refresh_hz);
    }
    if (!board_can_show(&s->spec, timing, errp)) {
        return false;
    }
    monitor.serial = head->index + 1;
    head->edid_bytes = edid_build(head->edid, &monitor);
    return true;
}

bool tfbvc_monitor_attach(TfbvcHead *head, Error **errp)
{
    const TfbvcState *s = head->card;

    head->connected = true;
    if (!s->edid_path) {
        return build_edid(head, errp);
    }
    if (s->xres || s->yres || s->refresh) {
        error_setg(errp, "an edid file has its own modes: "
                   "leave out xres, yres and refresh");
        return false;
    }
    return load_edid(head, s->edid_path, errp);
}
