/*
 * Loading a monitor's EDID from the user's file
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/units.h"

#include "../lib/edid-text.h"
#include "../regs/tfbvc_carrier_regs.h"
#include "edid-file.h"

/* A file may be a whole log. This limit also ends a file that has no end. */
#define MAX_FILE_BYTES (4 * MiB)

size_t tfbvc_load_edid(const char *path, uint8_t *edid, Error **errp)
{
    g_autofree uint8_t *data = g_malloc(MAX_FILE_BYTES + 1);
    g_autoptr(GByteArray) found = NULL;
    g_autofree char *why = NULL;
    FILE *file = fopen(path, "rb");
    size_t bytes;
    int read_errno;

    if (!file) {
        error_setg_errno(errp, errno, "cannot open EDID file '%s'", path);
        return 0;
    }
    bytes = fread(data, 1, MAX_FILE_BYTES + 1, file);
    read_errno = ferror(file) ? errno : 0;
    fclose(file);
    if (read_errno) {
        error_setg_errno(errp, read_errno, "cannot read EDID file '%s'", path);
        return 0;
    }
    if (bytes > MAX_FILE_BYTES) {
        error_setg(errp, "'%s' is not an EDID: it is longer than 4 MiB", path);
        return 0;
    }

    found = edid_in_file(data, bytes, &why);
    if (!found || found->len > TFBVC_EDID_MAX_BYTES) {
        error_setg(errp, "'%s' is not an EDID: %s", path,
                   why ?: "it is longer than 32 KiB");
        return 0;
    }
    memcpy(edid, found->data, found->len);
    return found->len;
}
