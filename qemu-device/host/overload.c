/*
 * The bound on what one run of a board may cost the host
 *
 * Registers can ask for more than any host can do, such as a transfer of a
 * row of memory for each pixel of the largest picture. What a line costs
 * depends on most of a board's state, so the work is measured, not predicted.
 * It is the thread's CPU time, to which a busy host does not add.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../carrier/tfbvc.h"

#define ALLOWANCE_NS    (150 * SCALE_MS)
/* Reading the time costs as much as a step, and most runs have only a few. */
#define STEPS_PER_LOOK  64
/* The one in progress, and the first one after a write */
#define FREE_PICTURES   2

static const BoardRule rule_overload = {
    "carrier-overload", "carrier.rst",
    "these settings are too much work for the host, and the clock has stopped",
};

static int64_t thread_cpu_ns(void)
{
    struct timespec now;

    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * NANOSECONDS_PER_SECOND + now.tv_nsec;
}

/* Counts a step of the board. Returns whether it may take another. */
bool tfbvc_effort_step(TfbvcEffort *effort)
{
    if (++effort->steps == STEPS_PER_LOOK) {
        effort->since_ns = thread_cpu_ns();
    } else if (effort->steps % STEPS_PER_LOOK == 0) {
        effort->spent |= thread_cpu_ns() - effort->since_ns > ALLOWANCE_NS;
    }
    return !effort->spent;
}

static bool may_pause(const TfbvcEffort *effort)
{
    return effort->steps >= STEPS_PER_LOOK && effort->pictures < FREE_PICTURES;
}

/* What comes between these two has a bound of its own, and is not counted. */
void tfbvc_effort_pause(TfbvcEffort *effort)
{
    if (may_pause(effort)) {
        effort->since_ns -= thread_cpu_ns();
    }
}

void tfbvc_effort_resume(TfbvcEffort *effort)
{
    if (may_pause(effort)) {
        effort->since_ns += thread_cpu_ns();
    }
}

/* A picture has limits of its own, and a recording is the host's own wish. */
void tfbvc_effort_note_picture(TfbvcEffort *effort, bool recorded)
{
    if (recorded || ++effort->pictures <= FREE_PICTURES) {
        effort->steps = 0;
    } else {
        effort->steps |= STEPS_PER_LOOK - 1;
    }
}

void tfbvc_stop_overloaded(TfbvcHead *head)
{
    tfbvc_rule_broken(&head->card->host, &rule_overload, "head %u",
                      head->index);
    tfbvc_raise_error(head->card, TFBVC_ERROR_OVERLOAD);
    head->clock_hz = 0;
    tfbvc_follow_clocks(head->card);
}
