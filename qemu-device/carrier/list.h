/*
 * The commit list: register writes and copies that happen in one instant
 *
 * The guest puts commands into the list's RAM, and then writes LIST_GO to say
 * when they are to run. That write is called the GO.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_LIST_H
#define HW_DISPLAY_TFBVC_LIST_H

#include "../chips/common/board.h"
#include "types.h"

#define TFBVC_LIST_MAX_WORDS 4096

typedef struct TfbvcList {
    uint32_t length;
    /* The value of the GO while the list is pending, and 0 once it has run */
    uint32_t go;
    /* The value of FRAME when the list last ran, and whether that run failed */
    uint32_t frame;
    bool failed;
    /* The value of FRAME at the GO, which only FAULT_LATE_LIST needs */
    uint32_t go_frame;
    /* The virtual time of the GO, which limits the wait for a backlog */
    int64_t go_ns;
} TfbvcList;

/* Returns the TFBVC_GO_* that the list waits for, or TFBVC_GO_NEVER (0). */
static inline unsigned tfbvc_list_when(const TfbvcList *list)
{
    return FIELD_GET(TFBVC_GO_WHEN, list->go);
}

/* Returns the bits of BEAM_REQUEST that the list waits for. */
static inline unsigned tfbvc_list_requests(const TfbvcList *list)
{
    switch (tfbvc_list_when(list)) {
    case TFBVC_GO_AT_REQUEST:
        return BEAM_REQUEST;
    case TFBVC_GO_AT_CHOSEN_REQUEST:
        return FIELD_PREP(BEAM_REQUEST, FIELD_GET(TFBVC_GO_REQUESTS, list->go));
    default:
        return 0;
    }
}

/* Handles a write of LIST_GO, and runs the list if its time has come. */
void tfbvc_list_go(TfbvcHead *head, uint32_t go);
/* Returns whether the list is waiting for one of these BeamEvents. */
bool tfbvc_list_is_due(const TfbvcHead *head, unsigned events);
void tfbvc_list_run(TfbvcHead *head);

#endif
