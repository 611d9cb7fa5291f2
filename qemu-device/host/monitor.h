/*
 * The monitors that are plugged into a card, as the host's user chooses them
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_MONITOR_H
#define HW_DISPLAY_TFBVC_MONITOR_H

#include "../chips/common/board.h"
#include "../carrier/types.h"

#define TFBVC_PATH_BYTES 4096

/* A preferred mode, in which 0 means the board's default, or an EDID file */
typedef struct TfbvcMonitorChoice {
    uint32_t width;
    uint32_t height;
    uint32_t refresh_hz;
    char edid_path[TFBVC_PATH_BYTES];
    /* A saved state is not trusted, so a file that it names is never opened. */
    bool path_untrusted;
} TfbvcMonitorChoice;

/* A head whose own choice is all zeros follows the card's choice. */
typedef struct TfbvcMonitorChoices {
    TfbvcMonitorChoice card;
    TfbvcMonitorChoice head[TFBVC_MAX_HEADS];
} TfbvcMonitorChoices;

typedef struct TfbvcMonitors {
    TfbvcMonitorChoices choices;
    /* The choices with which the card was created, and whether they changed */
    TfbvcMonitorChoices first_choices;
    bool choices_changed;
    /* The card's number, from which its monitors' serial numbers are made */
    uint32_t number;
} TfbvcMonitors;

/* Numbers the card, checks its properties, and gives each head its EDID. */
bool tfbvc_monitors_init(TfbvcState *s, Error **errp);
/* Goes back to the values that a saved state stands for if it omits them. */
void tfbvc_monitors_pre_load(TfbvcMonitors *monitors);

/* Makes the head's EDID from the choices, and tells the guest of a change. */
bool tfbvc_monitor_update(TfbvcHead *head, Error **errp);
/* Returns whether that would succeed, and changes nothing. */
bool tfbvc_monitor_check(const TfbvcHead *head, Error **errp);
bool tfbvc_monitor_plug(TfbvcHead *head, bool connected, Error **errp);
/* Makes a window's new size the preferred mode, if the board can show it. */
void tfbvc_monitor_follow_window(TfbvcHead *head, uint32_t width,
                                 uint32_t height);

#endif
