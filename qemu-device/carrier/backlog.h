/*
 * The backlog: rows that the beam has passed, and the mixer has yet to finish
 *
 * The mixer can need half a second for one picture, and it holds the BQL. So
 * after one slice of time it leaves the other rows to the card's timer, and the
 * beam goes on without it. Meanwhile the guest can read registers and take
 * interrupts. Nothing that it does there can change the picture:
 *
 * - Any write that could change a picture first finishes the backlog. So does
 *   an overload, before it stops a clock.
 * - A list waits for the picture, since the guest then frees the old buffers.
 * - The frames that pass get their CRCs when the picture is done.
 *
 * The layers' memory is read late, though. So a guest that draws into a visible
 * layer can see its drawing in the CRC of a frame that had already ended.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_BACKLOG_H
#define HW_DISPLAY_TFBVC_BACKLOG_H

#include "../host/overload.h"
#include "types.h"

/* Zeros mean that there is no backlog. A saved state never has one. */
typedef struct TfbvcBacklog {
    /* The virtual time of the mixer's next slice */
    int64_t resume_ns;
    /* The beam has left the picture, and has passed @frames since. */
    bool picture_ended;
    uint64_t frames;
    /* The head's list has missed its blanking, and must not miss the next. */
    bool list_is_late;
    /* The slices of this picture, and whether the last picture had many */
    unsigned slices;
    bool last_was_costly;
} TfbvcBacklog;

/*
 * The beam calls this after each step, so that the mixer gets the rows while
 * they are still in the cache. Each run of the beam has its own @slice, which
 * is zeros at first. Returns false when that is over, to end the run's calls.
 */
bool tfbvc_backlog_keep_up(TfbvcHead *head, TfbvcSlice *slice);

/* The beam calls these four while it runs. */
void tfbvc_backlog_follow_beam(TfbvcHead *head);
void tfbvc_backlog_end_picture(TfbvcHead *head);
void tfbvc_backlog_count_frames(TfbvcHead *head, uint64_t frames);
void tfbvc_backlog_finish_head(TfbvcHead *head);

/* Call this for a list that is due. It returns whether the list has to wait. */
bool tfbvc_backlog_holds_list(TfbvcHead *head);

/* Gives a slice to the first backlog whose time has come. */
void tfbvc_backlog_resume(TfbvcState *s);
/* Finishes each head's backlog, however long that takes. */
void tfbvc_backlog_finish(TfbvcState *s);

#endif
