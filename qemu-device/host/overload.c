/*
 * What running a board costs the host, and the limit on that cost
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/timer.h"

#include "../compat.h"
#include "overload.h"

/* A picture of more pixels than this has an allowance in proportion. */
#define ALLOWANCE_PIXELS (4096 * 4096)
#define ALLOWANCE_NS    (150 * SCALE_MS)
/* Reading the CPU time costs as much as a step, and most runs have few. */
#define STEPS_PER_LOOK  64
/*
 * An ordinary run draws at most two pictures before it skips ahead: the one
 * that was in progress, and one whole one. Each renews the allowance when it
 * ends.
 */
#define FREE_PICTURES   2

/* Unlike real time, CPU time does not grow when the host is busy elsewhere. */
static int64_t thread_cpu_ns(void)
{
    struct timespec now;

    if (icount_enabled()) {
        return 0;
    }
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * NANOSECONDS_PER_SECOND + now.tv_nsec;
}

/* Even under -icount, a vCPU can move this clock while the main loop draws. */
static int64_t virtual_ns(void)
{
    return icount_enabled() ? 0 : qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
}

void tfbvc_effort_begin_run(TfbvcEffort *effort, bool drawing)
{
    *effort = (TfbvcEffort) {
        .picture_pixels = effort->picture_pixels,
        .picture_ns = effort->picture_ns,
        .picture_since_ns = drawing ? virtual_ns() : 0,
    };
}

void tfbvc_effort_end_run(TfbvcEffort *effort, bool drawing)
{
    if (drawing) {
        effort->picture_ns += virtual_ns() - effort->picture_since_ns;
    }
}

static int64_t allowance_ns(const TfbvcEffort *effort)
{
    return (int64_t)MAX(effort->picture_pixels, ALLOWANCE_PIXELS) *
           ALLOWANCE_NS / ALLOWANCE_PIXELS;
}

bool tfbvc_effort_step(TfbvcEffort *effort)
{
    if (++effort->steps == STEPS_PER_LOOK) {
        effort->cpu_since_ns = thread_cpu_ns();
    } else if (effort->steps % STEPS_PER_LOOK == 0) {
        effort->spent |= thread_cpu_ns() - effort->cpu_since_ns >
                         allowance_ns(effort);
    }
    return !effort->spent;
}

/* After the free pictures all work is charged, or a run might never end. */
static bool may_pause(const TfbvcEffort *effort)
{
    return effort->steps >= STEPS_PER_LOOK && effort->pictures < FREE_PICTURES;
}

/* A pause and its resumption move the start forward by the time between. */
void tfbvc_effort_pause(TfbvcEffort *effort)
{
    if (may_pause(effort)) {
        effort->cpu_since_ns -= thread_cpu_ns();
    }
}

void tfbvc_effort_resume(TfbvcEffort *effort)
{
    if (may_pause(effort)) {
        effort->cpu_since_ns += thread_cpu_ns();
    }
}

void tfbvc_effort_begin_picture(TfbvcEffort *effort, uint32_t pixels)
{
    effort->picture_pixels = pixels;
    effort->picture_ns = 0;
    effort->picture_since_ns = virtual_ns();
}

int64_t tfbvc_effort_picture_ns(const TfbvcEffort *effort)
{
    return effort->picture_ns + virtual_ns() - effort->picture_since_ns;
}

int64_t tfbvc_effort_end_picture(TfbvcEffort *effort, bool recording)
{
    /* The host has asked for a recording, so each of its pictures is free. */
    if (recording || ++effort->pictures <= FREE_PICTURES) {
        effort->steps = 0;
    } else {
        /* A picture can be costly, so check the time in the very next step. */
        effort->steps |= STEPS_PER_LOOK - 1;
    }
    return tfbvc_effort_picture_ns(effort);
}

TfbvcSlice tfbvc_slice_begin(int64_t length_ns)
{
    return (TfbvcSlice) { virtual_ns() + length_ns,
                          thread_cpu_ns() + length_ns };
}

/* Work counts only if it took the guest's time, and not for a busy host. */
bool tfbvc_slice_is_over(const TfbvcSlice *slice)
{
    return virtual_ns() > slice->end_ns && thread_cpu_ns() > slice->cpu_end_ns;
}
