/*
 * A head's dot clock: following its changes
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../trace.h"
#include "carrier.h"
#include "genlock.h"
#include "hooks.h"

static const BoardRule rule_clock = {
    "carrier-clock", "carrier.rst",
    "the dot clock is above 4 GHz, and has stopped",
};
static const BoardRule rule_overload = {
    "carrier-overload", "carrier.rst",
    "these settings are too much work for the host, and the clock has stopped",
};

/* Returns the head whose CLOCK_HZ drives @head, which is usually itself. */
static TfbvcHead *clock_owner(TfbvcHead *head)
{
    const TfbvcSpec *spec = &head->card->spec;

    return spec->ops->clock_owner ?
           &head->card->head[spec->ops->clock_owner(spec->board, head->index)] :
           head;
}

static uint32_t board_dot_hz(TfbvcHead *head)
{
    const TfbvcHead *owner = clock_owner(head);
    TfbvcState *s = head->card;
    uint64_t hz = s->spec.ops->dot_hz(s->spec.board, owner->index,
                                      owner->clock_hz);

    if (hz && tfbvc_is_genlocked(owner)) {
        hz = tfbvc_genlock_dot_hz(owner);
    }
    if (hz > TFBVC_CLOCK_MAX_KHZ * UINT64_C(1000)) {
        tfbvc_rule_broken(&s->board_host, &rule_clock, "%" PRIu64 " Hz", hz);
        tfbvc_raise_error(s, TFBVC_ERROR_CLOCK);
        return 0;
    }
    return s->fault == FAULT_STOPPED_CLOCK ? 0 : hz;
}

static void set_dot_hz(TfbvcHead *head, uint32_t dot_hz)
{
    const TfbvcSpec *spec = &head->card->spec;

    head->clock.dot_hz = dot_hz;
    if (spec->ops->note_clock) {
        spec->ops->note_clock(spec->board, head->index, dot_hz);
    }
}

static void change_clock(TfbvcHead *head, uint32_t dot_hz)
{
    /* A picture that the beam has left must end under the clock that it had. */
    tfbvc_backlog_finish(head->card);

    trace_tfbvc_dot_clock(head->index, dot_hz);
    tfbvc_host_picture_may_change(head);
    set_dot_hz(head, dot_hz);
    head->clock.epoch_ns = head->clock.now_ns;
    head->clock.dots = 0;

    /* The video input has gone on while the generator's clock was off. */
    if (tfbvc_is_genlocked(head)) {
        tfbvc_restart_sync_generator(head);
    }
    /* With no clock, the beam will never get to the end of its picture. */
    if (!dot_hz) {
        tfbvc_picture_abandon(head);
    }
}

void tfbvc_follow_clocks(TfbvcState *s)
{
    for (int i = 0; i < s->spec.heads; i++) {
        uint32_t dot_hz = board_dot_hz(&s->head[i]);

        if (dot_hz != s->head[i].clock.dot_hz) {
            change_clock(&s->head[i], dot_hz);
        }
    }

    /* Heads that share a clock must see its edges at the same instants. */
    for (int i = 0; i < s->spec.heads; i++) {
        const TfbvcClock *owners = &clock_owner(&s->head[i])->clock;
        TfbvcClock *clock = &s->head[i].clock;

        if (owners->now_ns == clock->now_ns) {
            clock->epoch_ns = owners->epoch_ns;
            clock->dots = owners->dots;
        }
    }
}

void tfbvc_clock_stop_overloaded(TfbvcHead *head)
{
    TfbvcHead *owner = clock_owner(head);
    TfbvcState *s = head->card;

    tfbvc_rule_broken(&s->board_host, &rule_overload, "head %u", owner->index);
    tfbvc_raise_error(s, TFBVC_ERROR_OVERLOAD);
    owner->clock_hz = 0;
    tfbvc_follow_clocks(s);
}

bool tfbvc_clock_restore(TfbvcHead *head)
{
    TfbvcClock *clock = &head->clock;

    /* The last test keeps the dots of a 4 GHz clock within 63 bits. */
    if (clock->epoch_ns < 0 || clock->epoch_ns > clock->now_ns ||
        clock->now_ns > INT64_MAX / 8) {
        return false;
    }
    set_dot_hz(head, board_dot_hz(head));
    clock->dots = tfbvc_dots_at(clock, clock->now_ns);
    return true;
}
