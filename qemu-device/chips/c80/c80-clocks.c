/*
 * Where each head of the C80 board gets its clock and its sync
 *
 * A head's palette divides the dot clock into FCLK for the head's frame timer.
 * The timer's sync pins can be inputs. They are then driven by the carrier's
 * sync generator if that is on, and otherwise by the other timer, the
 * "neighbour". With frame lock (FLE), timer 1 follows timer 0 inside the chip,
 * whatever its pins do. A head that follows its neighbour also runs from the
 * neighbour's clock, as 4.8.4 advises.
 *
 * c80-run.c asks this file which source to feed to the timer.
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

/*
 * If both timers listen to each other, neither follows, except by frame lock.
 * The stock board has only one head, and so no neighbour.
 */
static bool follows_neighbour(const C80Board *board, unsigned head)
{
    return !board->stock && listens_to_neighbour(board, head) &&
           (frame_locked(board, head) || !listens_to_neighbour(board, !head));
}

unsigned c80_clock_owner(const C80Board *board, unsigned head)
{
    return follows_neighbour(board, head) ? !head : head;
}

/*
 * FCLK is the palette's VCLK output. While VCLK is off the head's clock is
 * stopped, so the result does not matter, and 1 spares callers a division by 0.
 */
unsigned c80_fclk_dots(const C80Board *board, unsigned head)
{
    unsigned owner = !board->stock && frame_locked(board, head) ? 0 : head;

    return tvp3020_vclk_dots(&board->head[owner].tvp) ?: 1;
}

unsigned c80_fclk_phase(const C80Board *board, unsigned head)
{
    return board->head[head].fclk_phase & (c80_fclk_dots(board, head) - 1);
}

/* Describes the pulses that @head's own timer makes, in dots. */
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
 * The carrier runs each head by itself, so the two may be at different times. A
 * head therefore cannot look at its neighbour's pins. Between writes the
 * neighbour only repeats itself, so each head runs a copy of those pulses.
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

/*
 * Returns whether @source's pulses would only load the timer's counters with
 * the values that they have anyway.
 */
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

    /*
     * Ignore a source whose line is over twice as long as the timer's. One of
     * its frames could hold any number of the timer's lines, and each line
     * costs the host time.
     */
    if (!source || source->line_dots / 2 > own_sync(board, head).line_dots ||
        in_step(board, head, source)) {
        return NULL;
    }
    return source;
}
