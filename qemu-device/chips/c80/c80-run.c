/*
 * Running a head of the C80 board
 *
 * This file divides the dot clock into FCLK, for the frame timer (c80-timer.c),
 * and SCLK, for the frame memories (c80-srt.c). It does not step dot by dot. It
 * cuts a line into "spans" in which the chips only count and shift, and runs
 * each span at once. As a line ends, it hands the data that was shifted on to
 * the pixel bus to c80-picture.c.
 *
 * The serial ports of both frame memories are on the pixel bus, so one memory
 * can capture what the other displays. If neither displays, the carrier's video
 * input drives the bus of a head that is locked to it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "../../lib/pixels.h"
#include "c80-board.h"

#define BUS_WORDS           256
#define MAX_CAPTURE_SIDE    4096
#define LOOK_AHEAD_LINES    8192

/* The settings that run_line() looks up once, and uses for every span. */
typedef struct Run {
    C80Board *board;
    C80Head *head;
    C80Timer *timer;
    /* The SRT controllers that follow this timer. Any other entry is NULL. */
    C80Srt *memories[C80_UNITS];
    C80Srt *displayed;
    bool captures;
    /* The number of the head, and whether the video input drives its bus */
    unsigned index;
    bool has_input;
    /* The bits of BEAM_REQUEST that the caller is waiting for */
    unsigned awaited_requests;
    SamPort port;
    C80Screen screen;
    unsigned fclk_dots;
    unsigned sclk_dots;
    const SyncSource *source;
    unsigned inputs;
    /*
     * The buffer for the pixel bus's data. It is set only if there is a canvas.
     */
    uint8_t *fetched;
    size_t room_bytes;
} Run;

/*
 * Returns whether a frame memory captures from @head's pixel bus. To bound the
 * host's work, a very large picture is not captured.
 */
bool c80_captures(const C80Board *board, unsigned head)
{
    bool wanted = false;
    C80Screen screen;

    for (int i = 0; i < C80_UNITS; i++) {
        wanted |= c80_srt_follows(&board->vc.srt[i], c80_unit(board, head)) &&
                  c80_srt_captures(&board->vc.srt[i]);
    }
    return wanted && c80_screen(board, head, &screen) &&
           screen.pixels.height <= MAX_CAPTURE_SIDE &&
           (screen.pixels.right - screen.pixels.left) *
           c80_fclk_dots(board, head) <= MAX_CAPTURE_SIDE;
}

/* Returns the BeamEvents for @memory's @requests, in the order of Table 5-6. */
static unsigned request_events(unsigned memory, unsigned requests)
{
    return FIELD_PREP(BEAM_REQUEST, requests << 2 * memory);
}

static void keep_for_row(Canvas *canvas, const uint8_t *bus, size_t bytes)
{
    bytes = board_min(bytes, sizeof(canvas->fetched) - canvas->fetched_bytes);
    memcpy(canvas->fetched + canvas->fetched_bytes, bus, bytes);
    canvas->fetched_bytes += bytes;
}

/*
 * Pulses SCLK @words times. The displayed memory fills @bus first, and then a
 * capturing memory reads it. @bus is NULL if the data is not needed.
 */
static unsigned shift_words(const Run *run, uint32_t words, uint8_t *bus)
{
    bool exact = run->board->exact;
    unsigned events = 0;

    if (run->displayed) {
        c80_srt_shift(run->displayed, &run->port, words, bus, exact);
    }
    for (int i = 0; i < C80_UNITS; i++) {
        C80Srt *srt = run->memories[i];

        if (srt && srt != run->displayed) {
            uint8_t *in = run->captures && c80_srt_captures(srt) ? bus : NULL;

            events |= request_events(i, c80_srt_shift(srt, &run->port, words,
                                                      in, exact));
        }
    }
    return events;
}

/* Puts the video input on @bus, one pixel to a word, from @dots_ahead on. */
static void drive_bus(const Run *run, uint32_t dots_ahead, uint32_t words,
                      uint8_t *bus)
{
    uint32_t pixels[BUS_WORDS];

    run->port.host->sample_input(run->port.host, run->index,
                                 run->head->generator.position + dots_ahead,
                                 pixels, words);
    pixel_ops()->to_bytes(bus, pixels, words, 0);
}

static unsigned shift(const Run *run, uint32_t sclks, Canvas *canvas)
{
    size_t bytes = (size_t)sclks * run->port.word_bytes;
    unsigned events = 0;

    if (!run->captures) {
        uint8_t *bus = NULL;

        if (canvas && run->displayed &&
            bytes <= run->room_bytes - canvas->fetched_bytes) {
            bus = run->fetched + canvas->fetched_bytes;
            canvas->fetched_bytes += bytes;
        }
        return shift_words(run, sclks, bus);
    }

    for (uint32_t done = 0, words; done < sclks; done += words) {
        uint8_t bus[BUS_WORDS * C80_PORT_BITS / 8] = {};

        words = board_min(sclks - done, BUS_WORDS);
        if (run->has_input) {
            drive_bus(run, done, words, bus);
        }
        events |= shift_words(run, words, bus);
        if (canvas && run->displayed) {
            keep_for_row(canvas, bus, words * run->port.word_bytes);
        }
    }
    return events;
}

static bool shifting(const Run *run)
{
    return run->sclk_dots && c80_timer_open(run->timer, run->screen.area);
}

/* Returns the dots until a chip next does more than count and shift. */
static uint64_t span_dots(const Run *run)
{
    uint64_t fclks = c80_timer_span(run->timer);
    uint64_t sclks = BOARD_NEVER;
    uint64_t dots;

    for (int i = 0; i < C80_UNITS; i++) {
        const C80Srt *srt = run->memories[i];

        if (srt) {
            uint16_t event = c80_srt_event_hcount(srt, run->timer);

            fclks = board_min(fclks, c80_counts_through(
                                  TIMER_REG(run->timer, HCOUNT), event));
        }
        if (srt &&
            run->awaited_requests & request_events(i, C80_REQUEST_OVERFLOW)) {
            sclks = board_min(sclks, c80_srt_sclks_until_request(srt));
        }
    }

    dots = fclks * run->fclk_dots - run->head->fclk_phase % run->fclk_dots;
    if (sclks != BOARD_NEVER && shifting(run)) {
        dots = board_min(dots, sclks * run->sclk_dots -
                               run->head->sclk_phase % run->sclk_dots);
    }
    return dots;
}

/*
 * Feeds @dots to a clock divider, and returns the pulses that come out.
 * @divider is a power of two, and @phase keeps the remainder between calls.
 */
static uint32_t divide(uint8_t *phase, uint32_t dots, unsigned divider)
{
    dots += *phase & (divider - 1);
    *phase = dots & (divider - 1);
    return dots >> __builtin_ctz(divider);
}

/* Runs the timer for @fclks, and gives the SRT controllers their events. */
static unsigned count(const Run *run, uint32_t fclks)
{
    uint16_t last = TIMER_REG(run->timer, HCOUNT) + fclks - 1;
    /* If no capture is being done, the transfers must not write to memory. */
    SamPort port = run->port;
    unsigned events = 0;

    port.host = run->captures ? port.host : NULL;
    for (int i = 0; i < C80_UNITS; i++) {
        C80Srt *srt = run->memories[i];

        if (srt && last == c80_srt_event_hcount(srt, run->timer)) {
            events |= request_events(i, c80_srt_at_event_hcount(srt, &port,
                                                                run->timer));
        }
    }
    events |= c80_timer_count(run->timer, fclks);
    for (int i = 0; i < C80_UNITS && events & C80_VCOUNT_STEPS; i++) {
        C80Srt *srt = run->memories[i];

        if (srt) {
            events |= request_events(i, c80_srt_at_vcount_step(srt, &port,
                                                               run->timer));
        }
    }
    return events;
}

static void run_sources(C80Head *head, uint64_t dots)
{
    if (sync_source_on(&head->generator)) {
        sync_source_run(&head->generator, dots);
    }
    if (sync_source_on(&head->neighbour)) {
        sync_source_run(&head->neighbour, dots);
    }
}

static unsigned run_span(const Run *run, uint64_t *dots, Canvas *canvas)
{
    uint64_t steady_dots = BOARD_NEVER;
    unsigned before = run->source ?
                      sync_source_pulses(run->source, &steady_dots) : 0;
    uint32_t span = board_min(board_min(*dots, steady_dots), span_dots(run));
    uint32_t fclks = divide(&run->head->fclk_phase, span, run->fclk_dots);
    unsigned events = 0;

    *dots -= span;
    if (shifting(run)) {
        events = shift(run, divide(&run->head->sclk_phase, span,
                                   run->sclk_dots), canvas);
    } else {
        run->head->sclk_phase = 0;
    }
    if (fclks) {
        events |= count(run, fclks);
    }

    run_sources(run->head, span);
    if (run->source) {
        c80_timer_hear(run->timer, before & run->inputs, run->inputs &
                       sync_source_pulses(run->source, &steady_dots), fclks);
    }
    return events & (~BEAM_REQUEST | run->awaited_requests);
}

/*
 * Chooses where the line's bus data goes. If the whole line will run in this
 * call, with nothing to cut it short, the data may go straight to its row of
 * the canvas, which saves a copy. Otherwise it collects in canvas->fetched.
 */
static void aim_bus(Run *run, unsigned head, bool has_picture, uint64_t dots,
                    Canvas *canvas)
{
    const C80Timer *timer = run->timer;
    bool whole = !TIMER_REG(timer, HCOUNT) && !canvas->fetched_bytes &&
                 dots >= (TIMER_REG(timer, HTOTAL) + 1) * run->fclk_dots &&
                 !timer->hcount_load_in && !timer->vcount_load_in &&
                 !run->source && !run->captures && !run->awaited_requests;
    uint32_t *row = whole && has_picture ?
        c80_row_for_bus(run->board, head, &run->screen, canvas) : NULL;

    run->fetched = row ? (uint8_t *)row : canvas->fetched;
    run->room_bytes = row ? canvas->width * sizeof(*row)
                          : sizeof(canvas->fetched);
}

/*
 * Implements BoardOps.run_line, and stops for only those packet transfer
 * requests that are in @requests. With no @host it touches no memory, so it can
 * run a copy of the board.
 */
static unsigned run_line(C80Board *board, BoardHost *host, unsigned head,
                         uint64_t *dots, Canvas *canvas, unsigned requests)
{
    unsigned unit = c80_unit(board, head);
    int displayed = c80_displayed_memory(board, head);
    Run run = {
        .board = board,
        .index = head,
        .head = &board->head[head],
        .timer = &board->vc.timer[unit],
        .displayed = displayed < 0 ? NULL : &board->vc.srt[displayed],
        .captures = host && c80_captures(board, head),
        .awaited_requests = requests,
        .port = c80_port(board, host, head),
        .fclk_dots = c80_fclk_dots(board, head),
        .sclk_dots = tvp3020_sclk_dots(&board->head[head].tvp),
        .source = c80_steering_source(board, head),
        .inputs = c80_sync_inputs(board, head),
    };
    bool has_picture = c80_screen(board, head, &run.screen);
    unsigned events = 0;
    uint16_t line = 0;

    for (int i = 0; i < C80_UNITS; i++) {
        if (c80_srt_follows(&board->vc.srt[i], unit)) {
            run.memories[i] = &board->vc.srt[i];
        }
    }
    run.has_input = host && host->genlocked_heads & BIT(head) &&
                    !run.displayed && run.sclk_dots == 1 &&
                    run.port.word_bytes == sizeof(uint32_t);
    if (canvas) {
        aim_bus(&run, head, has_picture, *dots, canvas);
    }

    for (int spans = 0; *dots && spans < BOARD_MAX_SPANS &&
         !(events & (BEAM_NEW_LINE | BEAM_REQUEST)); spans++) {
        line = c80_timer_line(run.timer);
        events |= run_span(&run, dots, canvas);
    }

    if (run.timer->vsync) {
        tvp3020_retrace(&run.head->tvp);
    }
    if (!has_picture) {
        events |= (events & C80_UNBLANKS ? BEAM_PICTURE : 0) |
                  (events & BEAM_BLANK ? BEAM_PICTURE_END : 0);
        if (canvas && events & BEAM_NEW_LINE) {
            canvas->fetched_bytes = 0;
        }
    } else if (events & BEAM_NEW_LINE) {
        events |= c80_end_row(board, head, &run.screen, line, canvas,
                              run.fetched);
    }
    return events & ~(C80_VCOUNT_STEPS | C80_UNBLANKS);
}

unsigned c80_run_line(void *opaque, BoardHost *host, unsigned head,
                      uint64_t *dots, Canvas *canvas)
{
    return run_line(opaque, host, head, dots, canvas, host->awaited_requests);
}

/*
 * Skips the lines before VCOUNT next matches a register. Each of those lines
 * advances the addresses by the same step, so only three have to be run. The
 * first settles the signals, and the second measures the step. The step is then
 * multiplied for the skipped lines, and a last line is run to refill the SAM.
 */
void c80_skip_lines(void *opaque, unsigned head, uint64_t *dots)
{
    enum { LINES_RUN = 3 };
    C80Board *board = opaque;
    C80Head *outputs = &board->head[head];
    C80Timer *timer = &board->vc.timer[c80_unit(board, head)];
    uint32_t line_dots = (TIMER_REG(timer, HTOTAL) + 1) *
                         c80_fclk_dots(board, head);
    uint32_t lines = board_min(c80_timer_quiet_lines(timer), *dots / line_dots);
    uint32_t next[C80_UNITS], current[C80_UNITS];
    uint8_t sclk_phase;

    if (lines <= LINES_RUN || c80_steering_source(board, head) ||
        c80_captures(board, head)) {
        return;
    }
    lines -= LINES_RUN;

    run_line(board, NULL, head, dots, NULL, 0);
    sclk_phase = outputs->sclk_phase;
    for (int i = 0; i < C80_UNITS; i++) {
        next[i] = SRT_REG(&board->vc.srt[i], NEXTADR);
        current[i] = SRT_REG(&board->vc.srt[i], CRNTADR);
    }
    run_line(board, NULL, head, dots, NULL, 0);
    /*
     * If no blanking restarts SCLK, the lines can differ by one pulse, so the
     * step is not constant.
     */
    if (outputs->sclk_phase != sclk_phase) {
        return;
    }

    for (int i = 0; i < C80_UNITS; i++) {
        C80Srt *srt = &board->vc.srt[i];

        SRT_REG(srt, NEXTADR) += lines * (SRT_REG(srt, NEXTADR) - next[i]);
        SRT_REG(srt, CRNTADR) += lines * (SRT_REG(srt, CRNTADR) - current[i]);
    }
    TIMER_REG(timer, VCOUNT) += lines;
    run_sources(outputs, (uint64_t)lines * line_dots);
    *dots -= (uint64_t)lines * line_dots;
    run_line(board, NULL, head, dots, NULL, 0);
}

/*
 * Returns the dots until @event by running a copy of the board. This is for the
 * cases that have no formula: packet transfer requests, and external sync.
 */
static uint64_t look_ahead(const C80Board *board, unsigned head,
                           BeamEvent event)
{
    const SyncSource *source = c80_steering_source(board, head);
    /* External sync can keep a line from ever ending, so limit the dots too. */
    uint64_t limit = source ? (uint64_t)source->line_dots * LOOK_AHEAD_LINES
                            : BOARD_NEVER;
    uint64_t dots = limit;
    C80Board copy = *board;

    for (int i = 0; i < LOOK_AHEAD_LINES && dots; i++) {
        if (run_line(&copy, NULL, head, &dots, NULL, event & BEAM_REQUEST) &
            event) {
            break;
        }
    }
    return limit - dots;
}

uint64_t c80_dots_until(const void *opaque, unsigned head, BeamEvent event)
{
    uint64_t fclks;

    if (event & BEAM_REQUEST || c80_steering_source(opaque, head)) {
        return look_ahead(opaque, head, event);
    }
    fclks = c80_timer_fclks_until(c80_head_timer(opaque, head), event);
    return fclks == BOARD_NEVER ? BOARD_NEVER :
           fclks * c80_fclk_dots(opaque, head) - c80_fclk_phase(opaque, head);
}
