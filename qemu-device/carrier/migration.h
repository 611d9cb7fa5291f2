/*
 * The carrier's part of a saved state
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_MIGRATION_H
#define HW_DISPLAY_TFBVC_MIGRATION_H

#include "migration/vmstate.h"

/* A board must list this after its chips, as loading it reads their state. */
extern const VMStateDescription vmstate_tfbvc;

/* output-migration.c, colour-migration.c and input.c have these subsections. */
extern const VMStateDescription vmstate_tfbvc_outputs;
extern const VMStateDescription vmstate_tfbvc_colours;
extern const VMStateDescription vmstate_tfbvc_input;

/* This is for a board that has a SyncSource. */
extern const VMStateDescription vmstate_tfbvc_sync;

#endif
