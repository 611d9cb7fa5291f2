/*
 * The C80 board's clocks, and where each frame timer's sync comes from
 *
 * A head's palette divides the dot clock into FCLK. A timer's sync inputs have
 * the carrier's generator if that is on, and else the other timer's outputs. A
 * head that follows the other takes its clock too, as 4.8.4 advises.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "c80-board.h"

static bool frame_locked(const C80Board *board, unsigned head)
{
    return TIMER_REG(c80_head_timer(board, head), FTCTL) & C80_FTCTL_FLE;
}

static bool hears_generator(const C80Board *board, unsigned head)
{
    return !frame_locked(board, head) &&
           sync_source_on(&board->head[head].generator);
}

static bool listens_to_neighbour(const C80Board *board, unsigned head)
{
    return frame_locked(board, head) ||
           (c80_timer_inputs(c80_head_timer(board, head)) &&
            !hears_generator(board, head));
}

static bool follows_neighbour(const C80Board *board, unsigned head)
{
    return !board->stock && listens_to_neighbour(board, head) &&
           (frame_locked(board, head) || !listens_to_neighbour(board, !head));
}

unsigned c80_clock_owner(const C80Board *board, unsigned head)
{
    return follows_neighbour(board, head) ? !head : head;
}

/* With VCLK off the dot clock is not passed on, so 1 is as good as any. */
unsigned c80_fclk_dots(const C80Board *board, unsigned head)
{
    unsigned owner = !board->stock && frame_locked(board, head) ? 0 : head;

    return tvp3020_vclk_dots(&board->head[owner].tvp) ?: 1;
}

unsigned c80_fclk_phase(const C80Board *board, unsigned head)
{
    return board->head[head].fclk_phase & (c80_fclk_dots(board, head) - 1);
}

static SyncSource own_sync(const C80Board *board, unsigned head)
{
    SyncSource sync = c80_timer_as_source(c80_head_timer(board, head));
    unsigned dots = c80_fclk_dots(board, head);

    sync.line_dots *= dots;
    sync.hsync_dots *= dots;
    sync.position = sync.position * dots + c80_fclk_phase(board, head);
    return sync;
}

/*
 * Between writes the other timer only repeats itself, so a copy of its pulses
 * can run with this head, however far apart the two heads are run.
 */
void c80_connect_neighbour(C80Board *board, unsigned head)
{
    board->head[head].neighbour = follows_neighbour(board, head) ?
                                  own_sync(board, !head) : (SyncSource) {};
    if (!board->stock && frame_locked(board, head)) {
        board->head[head].fclk_phase = board->head[!head].fclk_phase;
    }
}

unsigned c80_sync_inputs(const C80Board *board, unsigned head)
{
    unsigned inputs = c80_timer_inputs(c80_head_timer(board, head));
    uint64_t unused;

    if (frame_locked(board, head)) {
        return SYNC_H | SYNC_V;
    }
    if (inputs && follows_neighbour(board, head)) {
        inputs &= ~c80_timer_pins(c80_head_timer(board, !head),
                                  &unused).floating;
    }
    return inputs;
}

const SyncSource *c80_sync_source(const C80Board *board, unsigned head)
{
    const SyncSource *source = hears_generator(board, head) ?
                               &board->head[head].generator :
                               &board->head[head].neighbour;

    return sync_source_on(source) && c80_sync_inputs(board, head) ? source
                                                                  : NULL;
}

static bool in_step(const C80Board *board, unsigned head,
                    const SyncSource *source)
{
    const C80Timer *timer = c80_head_timer(board, head);
    SyncSource own = own_sync(board, head);

    return TIMER_REG(timer, SETHCT) == (frame_locked(board, head) ?
               C80_LOCK_DELAY_FCLKS : C80_PIN_DELAY_FCLKS) &&
           TIMER_REG(timer, SETHCT) < c80_middle(timer) &&
           !TIMER_REG(timer, SETVCT) &&
           TIMER_PIN(timer, CPM) != C80_PIN_INPUT &&
           own.line_dots == source->line_dots &&
           own.field_half_lines == source->field_half_lines &&
           own.position == source->position;
}

const SyncSource *c80_steering_source(const C80Board *board, unsigned head)
{
    const SyncSource *source = c80_sync_source(board, head);

    /* A much slower source would have no bound on the lines in its period. */
    if (!source || source->line_dots / 2 > own_sync(board, head).line_dots ||
        in_step(board, head, source)) {
        return NULL;
    }
    return source;
}
