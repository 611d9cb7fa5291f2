/*
 * The checks on the C80 board's settings, which are made as each picture begins
 *
 * These rules relate several registers, or several chips, so they cannot be
 * checked while software is still writing the registers one by one. c80-vc.c
 * and tvp3020.c check the single accesses. A broken rule is only reported, and
 * the model runs on with the settings as they are.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <inttypes.h>

#include "c80-board.h"

static const BoardRule rule_odd_vesync = {
    "c80-odd-vesync", "SPRU111A A.5", "VESYNC must be odd",
};
static const BoardRule rule_vftint = {
    "c80-vftint", "SPRU111A 4.7.4", "VFTINT must be a line of the frame",
};
static const BoardRule rule_odd_field = {
    "c80-odd-field", "SPRU111A 4.6.1",
    "an interlaced field must have an odd count of half lines",
};
static const BoardRule rule_odd_htotal = {
    "c80-odd-htotal", "SPRU111A 4.4.2", "with interlace, HTOTAL must be odd",
};
static const BoardRule rule_odd_hesync = {
    "c80-odd-hesync", "SPRU111A 4.4.2",
    "with interlaced composite sync, HESYNC must be odd",
};
static const BoardRule rule_hsync_blanked = {
    "c80-hsync-blanked", "SPRU111A 4.6.2",
    "with interlace, hsync must lie within blanking",
};
static const BoardRule rule_hsync_area = {
    "c80-hsync-area", "SPRU111A 4.6.2",
    "with interlace, CAREA must be inactive throughout hsync",
};
static const BoardRule rule_vsync_blanked = {
    "c80-vsync-blanked", "SPRU111A 4.6.3",
    "with interlace, vsync must lie within blanking",
};
static const BoardRule rule_vsync_area = {
    "c80-vsync-area", "SPRU111A 4.6.3",
    "with interlace, CAREA must be inactive in equalisation and serration",
};
static const BoardRule rule_precise_sync = {
    "c80-precise-sync", "SPRU111A 4.8.3",
    "without SSE, the totals must be those of the external sync",
};
static const BoardRule rule_crude_sync = {
    "c80-crude-sync", "SPRU111A 4.8.3",
    "with SSE, the totals must be above those of the external sync",
};
static const BoardRule rule_serration_sample = {
    "c80-serration-sample", "SPRU111A 4.8.1",
    "HESERR must come after an equalising pulse and within a serration",
};
static const BoardRule rule_sam_mask = {
    "c80-sam-mask", "SPRU111A 5.2",
    "SAMMASK must cover the address bits of a word in half the SAM",
};
static const BoardRule rule_half_sam = {
    "c80-half-sam", "SPRU111A 5.2", "these VRAMs need HSS to capture",
};
static const BoardRule rule_line_event = {
    "c80-line-event", "SPRU111A 5.4",
    "a line event must wait until SCLK has stopped",
};
static const BoardRule rule_line_repeat = {
    "c80-line-repeat", "SPRU111A 5.7.4",
    "with line repeat, F0STADR must be in the line that F1STADR begins",
};
static const BoardRule rule_pixel_mode = {
    "tvp-pixel-mode", "SLAS080A",
    "this pair of multiplex controls is not modelled", true,
};
static const BoardRule rule_mux_ratio = {
    "tvp-mux-ratio", "SPRA156 6.1",
    "the SCLK divider must equal the pixels in a bus load",
};
static const BoardRule rule_cursor_interlace = {
    "tvp-cursor-interlace", "SLAS080A",
    "the cursor works only without interlace",
};
static const BoardRule rule_fclk_above_sclk = {
    "c80-fclk-above-sclk", "SPRA156 11.3", "FCLK must not be faster than SCLK",
};
static const BoardRule rule_dot_rating = {
    "c80-dot-rating", "SPRA156 6",
    "the dot clock is above the TVP3020's 135000 kHz",
};
static const BoardRule rule_fclk_rating = {
    "c80-fclk-rating", "SPRU111A A.4", "FCLK is above the C80's 50000 kHz",
};
static const BoardRule rule_sclk_rating = {
    "c80-sclk-rating", "SPRA156 2.2", "SCLK is above the VRAMs' 67000 kHz",
};
static const BoardRule rule_one_bank = {
    "c80-one-bank", "SPRA156 7.5.2", "a frame must stay in one bank of VRAM",
};

#define REG(name) TIMER_REG(timer, name)
/*
 * These report @rule, with the values of one or three registers of the timer.
 */
#define BROKEN1(rule, a) (host->rule_broken(host, &(rule), #a " %u", REG(a)))
#define BROKEN3(rule, a, b, c) \
    (host->rule_broken(host, &(rule), #a " %u, " #b " %u, " #c " %u", \
                       REG(a), REG(b), REG(c)))

static void check_interlace(const C80Timer *timer, BoardHost *host)
{
    bool has_area = REG(HSAREA) != REG(HEAREA) && REG(VSAREA) != REG(VEAREA);

    if (REG(VTOTAL) % 2) {
        BROKEN1(rule_odd_field, VTOTAL);
    }
    if (REG(HTOTAL) % 2 == 0) {
        BROKEN1(rule_odd_htotal, HTOTAL);
    }
    if (REG(HESYNC) % 2 == 0 && TIMER_PIN(timer, CPM) == C80_PIN_OUTPUT) {
        BROKEN1(rule_odd_hesync, HESYNC);
    }
    if (REG(HESYNC) > REG(HEBLNK) || REG(HEBLNK) > REG(HSBLNK)) {
        BROKEN3(rule_hsync_blanked, HESYNC, HEBLNK, HSBLNK);
    }
    if (REG(VESYNC) / 2 > REG(VEBLNK) || REG(VEBLNK) > REG(VSBLNK)) {
        BROKEN3(rule_vsync_blanked, VESYNC, VEBLNK, VSBLNK);
    }
    if (has_area && (REG(HESYNC) > REG(HSAREA) || REG(HSAREA) > REG(HEAREA))) {
        BROKEN3(rule_hsync_area, HESYNC, HSAREA, HEAREA);
    }
    if (has_area && REG(VSAREA) < REG(VESYNC)) {
        BROKEN3(rule_vsync_area, VESYNC, VSAREA, VEAREA);
    } else if (has_area && REG(VEAREA) > REG(VSBLNK)) {
        BROKEN3(rule_vsync_area, VSAREA, VEAREA, VSBLNK);
    }
}

/*
 * The guide has two ways to follow external sync (4.8.3). For "precise" sync
 * (SSE clear), the timer's totals must equal the source's. For "crude" sync
 * (SSE set), they must be larger, so that the source's pulse always comes
 * first.
 */
static void check_external_sync(const C80Board *board, BoardHost *host,
                                unsigned head, const SyncSource *source)
{
    const C80Timer *timer = c80_head_timer(board, head);
    unsigned inputs = c80_sync_inputs(board, head);
    unsigned dots = c80_fclk_dots(board, head);
    SyncSource own = c80_timer_as_source(timer);
    int64_t line_excess = (int64_t)own.line_dots * dots - source->line_dots;
    int64_t field_excess = (int64_t)own.field_half_lines -
                           source->field_half_lines;
    bool crude = REG(FTCTL) & C80_FTCTL_SSE;

    if ((inputs & ~SYNC_V && (crude ? line_excess <= 0 : line_excess != 0)) ||
        (inputs & ~SYNC_H && (crude ? field_excess <= 0 : field_excess != 0))) {
        host->rule_broken(host, crude ? &rule_crude_sync : &rule_precise_sync,
                          "HTOTAL %u, VTOTAL %u, for %u FCLKs, %u half lines",
                          REG(HTOTAL), REG(VTOTAL), source->line_dots / dots,
                          source->field_half_lines);
    }
    if (inputs & SYNC_COMPOSITE &&
        (REG(HESERR) * dots < sync_source_equalising_dots(source) ||
         REG(HESERR) * dots >= sync_source_serration_dots(source))) {
        BROKEN1(rule_serration_sample, HESERR);
    }
}

/* Returns whether SCLK runs on after HCOUNT leaves @event, within @box. */
static bool in_mid_row(const C80Timer *timer, const C80Box *box, uint16_t event)
{
    uint32_t line = c80_line_fclks(timer);
    uint32_t width = box->right - box->left;

    return event < line &&
           (width == line || (event + line - box->left) % line + 1 < width);
}

static void check_memory(const C80Srt *srt, const C80Timer *timer,
                         const SamPort *port, BoardHost *host)
{
    uint16_t event = c80_srt_event_hcount(srt, timer);
    /* Without line events, only a capture has one at the end of the field. */
    bool transfers_in_picture = SRT_MODE(srt, EMS) != C80_EMS_FIELD_OVERFLOW ||
                                c80_srt_captures(srt);
    C80Box box;

    if (SRT_REG(srt, SAMMASK) != c80_srt_right_mask(port)) {
        host->rule_broken(host, &rule_sam_mask, "SAMMASK 0x%x, not 0x%x",
                          SRT_REG(srt, SAMMASK), c80_srt_right_mask(port));
    }
    if (c80_srt_captures(srt) && !SRT_MODE(srt, HSS)) {
        host->rule_broken(host, &rule_half_sam, "FMEMCTL 0x%x",
                          SRT_REG(srt, FMEMCTL));
    }
    if (transfers_in_picture &&
        c80_timer_box(timer, SRT_MODE(srt, UED), &box) &&
        in_mid_row(timer, &box, event)) {
        host->rule_broken(host, &rule_line_event, "at %u, in %u to %u", event,
                          box.left, (box.right - 1) % c80_line_fclks(timer));
    }
    if (c80_interlaced(timer) && SRT_MODE(srt, ILR) &&
        SRT_REG(srt, F0STADR) - SRT_REG(srt, F1STADR) >=
        (SRT_REG(srt, LINEINC) ?: 1)) {
        host->rule_broken(host, &rule_line_repeat, "F0STADR 0x%x, F1STADR 0x%x",
                          SRT_REG(srt, F0STADR), SRT_REG(srt, F1STADR));
    }
}

static void check_rating(BoardHost *host, const BoardRule *rule, uint64_t hz,
                         uint32_t max_khz)
{
    if (hz > max_khz * UINT64_C(1000)) {
        host->rule_broken(host, rule, "%" PRIu64 " Hz", hz);
    }
}

/*
 * Checks the limits that only the stock board has: its speeds, and its banks.
 */
static void check_stock(const C80Board *board, BoardHost *host,
                        const C80Srt *srt, uint64_t dot_hz)
{
    const C80Timer *timer = c80_head_timer(board, 0);
    unsigned sclk_dots = tvp3020_sclk_dots(&board->head[0].tvp);
    unsigned fclk_dots = c80_fclk_dots(board, 0);
    uint32_t first = SRT_REG(srt, F0STADR), last, line_bytes, pitch;
    C80Box box;

    check_rating(host, &rule_dot_rating, dot_hz, C80_STOCK_DOT_MAX_KHZ);
    check_rating(host, &rule_fclk_rating, dot_hz / fclk_dots,
                 C80_STOCK_FCLK_MAX_KHZ);
    check_rating(host, &rule_sclk_rating, dot_hz / sclk_dots,
                 C80_STOCK_SCLK_MAX_KHZ);

    if (!c80_timer_box(timer, SRT_MODE(srt, UED), &box)) {
        return;
    }
    if (c80_interlaced(timer) && SRT_MODE(srt, ILR)) {
        box.height = (box.height + 1) / 2;
    }
    line_bytes = (box.right - box.left) * fclk_dots / sclk_dots *
                 C80_PORT_BITS / 8;
    pitch = SRT_MODE(srt, EMS) == C80_EMS_FIELD_OVERFLOW ?
            line_bytes : SRT_REG(srt, LINEINC);
    /* A picture that begins in mid-row ends just before that column (5.2). */
    last = first - 1 + (box.height - 1) * pitch +
           (box.right > c80_line_fclks(timer) ? pitch : line_bytes);
    if (first / C80_STOCK_BANK_BYTES != last / C80_STOCK_BANK_BYTES) {
        host->rule_broken(host, &rule_one_bank, "0x%x to 0x%x", first, last);
    }
}

/*
 * Checks the palette's settings. Returns false if its pixel mode is unknown, or
 * does not match SCLK, since the checks that follow rely on both.
 */
static bool check_palette(const C80Board *board, BoardHost *host, unsigned head)
{
    const Tvp3020 *tvp = &board->head[head].tvp;
    unsigned sclk_dots = tvp3020_sclk_dots(tvp);
    unsigned fclk_dots = c80_fclk_dots(board, head);
    TvpBus bus;

    if (!tvp3020_bus(tvp, &bus)) {
        host->rule_broken(host, &rule_pixel_mode, "0x%x and 0x%x",
                          tvp->regs[TVP_MUX1], tvp->regs[TVP_MUX2]);
        return false;
    }
    if (sclk_dots * bus.pixel_bits != bus.bus_bits) {
        host->rule_broken(host, &rule_mux_ratio, "%u for %u pixels", sclk_dots,
                          bus.bus_bits / bus.pixel_bits);
        return false;
    }
    if (fclk_dots < sclk_dots) {
        host->rule_broken(host, &rule_fclk_above_sclk, "dividers %u and %u",
                          fclk_dots, sclk_dots);
    }
    tvp3020_check(tvp, host);
    return true;
}

static void check_timer(const C80Board *board, BoardHost *host, unsigned head)
{
    const C80Timer *timer = c80_head_timer(board, head);
    const SyncSource *source = c80_sync_source(board, head);
    uint8_t cursor = board->head[head].tvp.regs[TVP_CURSOR_CONTROL];

    if (REG(VESYNC) % 2 == 0) {
        BROKEN1(rule_odd_vesync, VESYNC);
    }
    if (REG(VFTINT) > REG(VTOTAL)) {
        BROKEN3(rule_vftint, VFTINT, VEBLNK, VTOTAL);
    }
    if (c80_interlaced(timer)) {
        check_interlace(timer, host);
    }
    if (c80_interlaced(timer) && cursor & TVP_CURSOR_SPRITE) {
        host->rule_broken(host, &rule_cursor_interlace, "cursor control 0x%x",
                          cursor);
    }
    if (source) {
        check_external_sync(board, host, head, source);
    }
}

void c80_check_picture(const void *opaque, BoardHost *host, unsigned head,
                       uint64_t dot_hz)
{
    const C80Board *board = opaque;
    const C80Timer *timer = c80_head_timer(board, head);
    int displayed = c80_displayed_memory(board, head);
    SamPort port = c80_port(board, NULL, head);

    if (!(REG(FTCTL) & C80_FTCTL_FTE)) {
        return;
    }
    check_timer(board, host, head);

    for (int i = 0; i < C80_UNITS; i++) {
        const C80Srt *srt = &board->vc.srt[i];

        if (c80_srt_follows(srt, c80_unit(board, head)) &&
            (c80_srt_displays(srt) || c80_srt_captures(srt))) {
            check_memory(srt, timer, &port, host);
        }
    }
    if (displayed >= 0 && check_palette(board, host, head) && board->stock) {
        check_stock(board, host, &board->vc.srt[displayed], dot_hz);
    }
}
