/*
 * Finding the EDID in a user's file, which is binary or any text that has it
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_EDID_TEXT_H
#define TFBVC_EDID_TEXT_H

#include <glib.h>

/*
 * Returns one or more whole blocks that begin with an EDID's header. Otherwise
 * it returns NULL, and sets @why to a sentence that the caller frees.
 */
GByteArray *edid_in_file(const guint8 *data, size_t bytes, char **why);

#endif
