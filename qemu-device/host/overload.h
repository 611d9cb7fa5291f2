/*
 * What running a board costs the host, and the limit on that cost
 *
 * Registers can ask for more than any host can do, such as a transfer of a row
 * of memory for each pixel of the largest picture. The virtual clock goes on
 * while the host works, so the host would fall ever further behind. The cost of
 * a line depends on most of a board's state, so it is measured, not predicted.
 *
 * Under -icount the guest's time does not pass while the host works, and a run
 * must not depend on the host's speed. Then all work counts as free.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_OVERLOAD_H
#define HW_DISPLAY_TFBVC_OVERLOAD_H

/* A run is one catching up of a head, or one rehearsal. Zeros begin a run. */
typedef struct TfbvcEffort {
    /* The board's steps, and the CPU time, since the allowance was renewed */
    uint64_t steps;
    int64_t cpu_since_ns;
    /* The pictures that have ended in this run */
    unsigned pictures;
    /* The allowance is used up, so the run has to stop. */
    bool spent;
    /* The size of the latest picture that was drawn, in this run or before */
    uint32_t picture_pixels;

    /*
     * A picture is drawn over several runs. @picture_ns is the virtual time
     * that the earlier ones took, and this one began at @picture_since_ns.
     */
    int64_t picture_ns;
    int64_t picture_since_ns;
} TfbvcEffort;

/* @drawing says whether the beam is in a picture that it draws. */
void tfbvc_effort_begin_run(TfbvcEffort *effort, bool drawing);
void tfbvc_effort_end_run(TfbvcEffort *effort, bool drawing);

/* Counts a step of the board, and returns whether the board may take it. */
bool tfbvc_effort_step(TfbvcEffort *effort);

/*
 * The work between these two is not charged to the board. It is the mixer's or
 * a list's, which have limits of their own. Pauses must not nest.
 */
void tfbvc_effort_pause(TfbvcEffort *effort);
void tfbvc_effort_resume(TfbvcEffort *effort);

void tfbvc_effort_begin_picture(TfbvcEffort *effort, uint32_t pixels);
/* These return the virtual time that the host has spent on the picture. */
int64_t tfbvc_effort_picture_ns(const TfbvcEffort *effort);
int64_t tfbvc_effort_end_picture(TfbvcEffort *effort, bool recording);

/* A slice is as long as the mixer may keep the BQL, if its work can wait. */
typedef struct TfbvcSlice {
    int64_t end_ns;
    int64_t cpu_end_ns;
} TfbvcSlice;

TfbvcSlice tfbvc_slice_begin(int64_t length_ns);
bool tfbvc_slice_is_over(const TfbvcSlice *slice);

#endif
