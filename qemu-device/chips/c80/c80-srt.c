/*
 * An SRT controller's events (5.4), addresses (5.6) and transfers (5.7)
 *
 * c80-run.c tells the controller of the frame timer's progress and of each
 * SCLK. The controller orders transfers of the SAM (tms55161.c) on three
 * events:
 *
 *   start of field  loads CRNTADR from a start address, and fills the SAM
 *   line            loads CRNTADR from NEXTADR, and fills the SAM
 *   SAM overflow    refills the half of the SAM that has just been shifted out
 *
 * A "subrow" is the piece of memory that fits in half of the SAM.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "c80-srt.h"

/*
 * A capture copies half a SAM on each overflow, and a small SAMMASK could make
 * that happen on every SCLK. To bound the host's work, those transfers are left
 * out if they are fewer than this many SCLKs apart.
 */
#define MIN_CAPTURE_SCLKS 32

static bool makes_transfers(const C80Srt *srt)
{
    return !SRT_MODE(srt, PTS) && SRT_MODE(srt, EMS) != C80_EMS_TRACK_ONLY;
}

bool c80_srt_displays(const C80Srt *srt)
{
    return makes_transfers(srt) && SRT_MODE(srt, TMS) == C80_TMS_DISPLAY;
}

bool c80_srt_captures(const C80Srt *srt)
{
    return makes_transfers(srt) && SRT_MODE(srt, TMS) >= C80_TMS_CAPTURE;
}

uint32_t c80_srt_right_mask(const SamPort *port)
{
    return SAM_HALF_BYTES - port->word_bytes;
}

/*
 * Returns what each SCLK adds to CRNTADR, which is SAMMASK's lowest set bit
 * (5.2). For example, SAMMASK = 0x3f8 gives 8 bytes.
 */
static uint32_t step(const C80Srt *srt)
{
    return SRT_REG(srt, SAMMASK) & -SRT_REG(srt, SAMMASK);
}

/*
 * Returns SAMINC, the size of a subrow, which is the bit above SAMMASK's
 * highest (5.3). For example, SAMMASK = 0x3f8 gives 0x400 bytes.
 */
static uint32_t saminc(const C80Srt *srt)
{
    uint32_t mask = SRT_REG(srt, SAMMASK);

    return mask ? 2U << (31 - __builtin_clz(mask)) : 0;
}

/* Returns COLMASK, the address bits that select a word in a VRAM row (5.3). */
static uint32_t colmask(const C80Srt *srt)
{
    return SRT_REG(srt, SAMMASK) | saminc(srt) * (SRT_MODE(srt, HSS) ? 3 : 1);
}

/*
 * Returns whether SAM overflow events are on. The same modes have them with
 * packet transfers (Table 5-4) as without (Table 5-3).
 */
static bool overflows(const C80Srt *srt)
{
    return SRT_MODE(srt, EMS) == C80_EMS_LINE_OVERFLOW ||
           SRT_MODE(srt, EMS) == C80_EMS_FIELD_OVERFLOW;
}

static uint64_t sclks_until_overflow(const C80Srt *srt)
{
    if (!overflows(srt) || !step(srt)) {
        return BOARD_NEVER;
    }
    return (~SRT_REG(srt, CRNTADR) & (saminc(srt) - 1)) / step(srt) +
           UINT64_C(1);
}

uint64_t c80_srt_sclks_until_request(const C80Srt *srt)
{
    return SRT_MODE(srt, PTS) ? sclks_until_overflow(srt) : BOARD_NEVER;
}

static bool in_upper_sam(const C80Srt *srt)
{
    return SRT_REG(srt, CRNTADR) & saminc(srt);
}

/*
 * Returns the start of the subrow after CRNTADR's, or of the one before if
 * @direction is -1.
 */
static uint32_t subrow(const C80Srt *srt, int direction)
{
    return (SRT_REG(srt, CRNTADR) & ~SRT_REG(srt, SAMMASK)) +
           direction * saminc(srt);
}

static void split(C80Srt *srt, const SamPort *port, SamTransfer transfer,
                  uint32_t address)
{
    sam_transfer_split(&srt->sam, port, transfer, address);
}

/* Prepares the SAM to display or capture the line at CRNTADR (5.7). */
static void open_line(C80Srt *srt, const SamPort *port)
{
    bool merges = SRT_MODE(srt, TMS) == C80_TMS_MERGE;
    uint32_t address = SRT_REG(srt, CRNTADR);

    if (c80_srt_displays(srt)) {
        sam_transfer_full(&srt->sam, port, SAM_READ_FOR_DISPLAY, address);
        if (overflows(srt) && in_upper_sam(srt)) {
            split(srt, port, SAM_READ_FOR_DISPLAY, subrow(srt, 1));
        }
        return;
    }

    if (merges) {
        sam_transfer_full(&srt->sam, port, SAM_READ, address);
        sam_transfer_full(&srt->sam, port, SAM_WRITE, address);
    }
    if (overflows(srt) && merges && in_upper_sam(srt)) {
        split(srt, port, SAM_WRITE, subrow(srt, -1));
        split(srt, port, SAM_READ, subrow(srt, 1));
    } else if (overflows(srt)) {
        split(srt, port, SAM_WRITE, subrow(srt, 1));
    }
}

/*
 * Writes the captured data from the SAM to the row that CRNTADR is in. The same
 * transfer takes its column from @next, the start of the next line.
 */
static void close_line(C80Srt *srt, const SamPort *port, uint32_t next)
{
    if (SRT_MODE(srt, TMS) == C80_TMS_MERGE && overflows(srt) &&
        in_upper_sam(srt)) {
        split(srt, port, SAM_READ, subrow(srt, -1));
    }
    sam_transfer_full(&srt->sam, port, SAM_WRITE,
                      (SRT_REG(srt, CRNTADR) & ~colmask(srt)) |
                      (next & colmask(srt)));
}

static void overflow_event(C80Srt *srt, const SamPort *port)
{
    if (c80_srt_displays(srt)) {
        split(srt, port, SAM_READ_FOR_DISPLAY, subrow(srt, 1));
    } else if (saminc(srt) - 1 >= (uint64_t)MIN_CAPTURE_SCLKS * step(srt) - 1) {
        split(srt, port, SAM_WRITE,
              subrow(srt, -1) ^ (SRT_MODE(srt, HSS) ? 2 * saminc(srt) : 0));
        if (SRT_MODE(srt, TMS) == C80_TMS_MERGE) {
            split(srt, port, SAM_READ, subrow(srt, 1));
        }
    }
}

/*
 * Returns the distance between two lines of a field. An interlaced field has
 * every other line of memory, unless ILR shows each line in both (5.7.4).
 */
static uint32_t line_increment(const C80Srt *srt, const C80Timer *timer)
{
    return SRT_REG(srt, LINEINC) << (c80_interlaced(timer) &&
                                     !SRT_MODE(srt, ILR));
}

static unsigned start_of_field_event(C80Srt *srt, const SamPort *port,
                                     const C80Timer *timer)
{
    bool odd = c80_interlaced(timer) && timer->odd_field;
    uint32_t first = odd ? SRT_REG(srt, F1STADR) : SRT_REG(srt, F0STADR);

    SRT_REG(srt, CRNTADR) = first;
    SRT_REG(srt, NEXTADR) = SRT_REG(srt, F1STADR) +
        (odd ? line_increment(srt, timer) : SRT_REG(srt, LINEINC));

    if (c80_srt_captures(srt) && SRT_MODE(srt, TMS) == C80_TMS_CAPTURE) {
        close_line(srt, port, first);
    }
    if (c80_srt_displays(srt) || c80_srt_captures(srt)) {
        open_line(srt, port);
    }
    return SRT_MODE(srt, PTS) && (SRT_MODE(srt, EMS) == C80_EMS_LINE_OVERFLOW ||
                                  SRT_MODE(srt, EMS) == C80_EMS_LINE) ?
           C80_REQUEST_FIELD : 0;
}

static void line_event(C80Srt *srt, const SamPort *port, const C80Timer *timer)
{
    if (c80_srt_captures(srt)) {
        close_line(srt, port, SRT_REG(srt, NEXTADR));
    }
    SRT_REG(srt, CRNTADR) = SRT_REG(srt, NEXTADR);
    SRT_REG(srt, NEXTADR) += line_increment(srt, timer);
    if (c80_srt_displays(srt) || c80_srt_captures(srt)) {
        open_line(srt, port);
    }
}

uint16_t c80_srt_event_hcount(const C80Srt *srt, const C80Timer *timer)
{
    return SRT_MODE(srt, UED) ? TIMER_REG(timer, HALINE)
                              : TIMER_REG(timer, HBLINE);
}

static bool starts_field(const C80Srt *srt, const C80Timer *timer)
{
    return TIMER_REG(timer, VCOUNT) == (SRT_MODE(srt, UED) ?
           TIMER_REG(timer, VSAREA) : TIMER_REG(timer, VEBLNK));
}

unsigned c80_srt_at_event_hcount(C80Srt *srt, const SamPort *port,
                                 const C80Timer *timer)
{
    bool area = SRT_MODE(srt, UED);
    bool last = c80_timer_line_held(timer, area ? TIMER_REG(timer, VEAREA)
                                                : TIMER_REG(timer, VSBLNK));
    /* A line counts as active even if blanking began in its middle (5.4.3). */
    bool active = area ? timer->v_area : timer->v_visible || last;

    if (!c80_interlaced(timer) && starts_field(srt, timer)) {
        return start_of_field_event(srt, port, timer);
    }
    /*
     * In the mode without line events, a capture still needs one on the last
     * line, to store the rest of the SAM. That is the end-of-field event
     * (5.4.2).
     */
    if (active && !SRT_MODE(srt, PTS) &&
        (SRT_MODE(srt, EMS) != C80_EMS_FIELD_OVERFLOW ||
         (last && c80_srt_captures(srt)))) {
        line_event(srt, port, timer);
    }
    return 0;
}

/*
 * With interlace, the start-of-field event comes with a step of VCOUNT, and
 * does not wait for the HCOUNT of the line events (5.4.1).
 */
unsigned c80_srt_at_vcount_step(C80Srt *srt, const SamPort *port,
                                const C80Timer *timer)
{
    return c80_interlaced(timer) && starts_field(srt, timer) ?
           start_of_field_event(srt, port, timer) : 0;
}

/*
 * Returns whether the SAM will shift out consecutive memory from CRNTADR on. If
 * so, one read of memory gives the same data as following each transfer.
 */
static bool scans_linearly(const C80Srt *srt, const SamPort *port)
{
    return c80_srt_displays(srt) && overflows(srt) &&
           SRT_REG(srt, SAMMASK) == c80_srt_right_mask(port) &&
           sam_runs_on_from(&srt->sam,
                            sam_port_address(port, SRT_REG(srt, CRNTADR)));
}

/* Shifts through the SAM, and makes each overflow's transfer when it is due. */
static void shift_exactly(C80Srt *srt, const SamPort *port, uint32_t sclks,
                          uint8_t *bus)
{
    while (sclks) {
        uint64_t until_overflow = sclks_until_overflow(srt);
        uint32_t words = board_min(sclks, until_overflow);
        size_t bytes = words * port->word_bytes;

        if (c80_srt_displays(srt)) {
            sam_shift_out(&srt->sam, port, bus, bytes);
        } else {
            sam_shift_in(&srt->sam, bus, bytes);
        }
        SRT_REG(srt, CRNTADR) += words * step(srt);
        if (words == until_overflow) {
            overflow_event(srt, port);
        }
        sclks -= words;
        bus += bytes;
    }
}

unsigned c80_srt_shift(C80Srt *srt, const SamPort *port, uint32_t sclks,
                       uint8_t *bus, bool exact)
{
    bool requests = sclks >= c80_srt_sclks_until_request(srt);

    if (!bus) {
        SRT_REG(srt, CRNTADR) += sclks * step(srt);
    } else if (exact || !scans_linearly(srt, port)) {
        shift_exactly(srt, port, sclks, bus);
    } else {
        port->host->read(port->host,
                         sam_port_address(port, SRT_REG(srt, CRNTADR)), bus,
                         sclks * port->word_bytes);
        SRT_REG(srt, CRNTADR) += sclks * step(srt);
        open_line(srt, port);
    }
    return requests ? C80_REQUEST_OVERFLOW : 0;
}
