/*
 * The MCD210's last stage, which combines the two planes into the output
 *
 * mcd210-planes.c supplies a line of each plane. For each dot, this file
 * decides which planes are transparent, scales the others by their weights, and
 * either mixes them or shows the front one. The backdrop shows where both
 * planes are transparent, and the cursor goes on top. If the backdrop is
 * external video, the chip only says so, and the board has to supply it.
 *
 * Eight "region" registers can change the result along a line. Each names a
 * column, at which it sets or clears a flag that the transparency tests can
 * use, or changes a weight. They form one list, or a list of four for each
 * flag.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "mcd210.h"

#define BLACK_LEVEL     16
#define BLINK_FIELDS    12
#define FLAGS           2

/*
 * These are the bits of a region's operation. apply_region() lists the
 * combinations that are valid; any other does nothing.
 */
enum { SETS = 1, FOR_B = 2, WEIGHS = 4, FLAGS_IT = 8 };
/* These are the bits of the cursor's colour and of the backdrop's. */
enum { BLUE = 1, GREEN = 2, RED = 4, BRIGHT = 8 };

static const BoardRule rule_transparency = {
    "cdi-transparency", "MCD212", "transparency codes 7 and 15 are unused",
};
static const BoardRule rule_region_order = {
    "cdi-region-order", "MCD212", "X must rise along a list of regions",
};

/* The state of the regions, as the beam moves along a line. */
typedef struct Regions {
    unsigned lists;
    /* The number of each list's entries that have been applied. */
    unsigned taken[FLAGS];
    bool flags[FLAGS];
    unsigned weights[MCD_CHANNELS];
} Regions;

static Regions regions_at_start(const Mcd *mcd)
{
    return (Regions) {
        .lists = MCD_CONTROL(mcd, MCD_CODING) & MCD_CODING_TWO_FLAGS ? 2 : 1,
        .weights = {
            MCD_CONTROL(mcd, MCD_WEIGHT(0)) & MCD_FULL_WEIGHT,
            MCD_CONTROL(mcd, MCD_WEIGHT(1)) & MCD_FULL_WEIGHT,
        },
    };
}

/* Returns entry @n of @list, or 0 if the list ends there. */
static uint32_t region(const Mcd *mcd, unsigned lists, unsigned list,
                       unsigned n)
{
    unsigned length = MCD_REGIONS / lists;
    uint32_t entry = n < length ?
                     MCD_CONTROL(mcd, MCD_REGION(list * length + n)) : 0;

    return entry & MCD_REGION_OPERATION ? entry : 0;
}

static void apply_region(Regions *regions, unsigned flag, uint32_t entry)
{
    unsigned operation = FIELD_GET(MCD_REGION_OPERATION, entry);

    switch (operation) {
    case WEIGHS:
    case WEIGHS | FOR_B:
    case FLAGS_IT ... FLAGS_IT | SETS:
    case FLAGS_IT | WEIGHS ... FLAGS_IT | WEIGHS | FOR_B | SETS:
        if (operation & FLAGS_IT) {
            regions->flags[flag] = operation & SETS;
        }
        if (operation & WEIGHS) {
            regions->weights[!!(operation & FOR_B)] =
                FIELD_GET(MCD_REGION_WEIGHT, entry);
        }
    }
}

/*
 * Applies the regions that begin at dot @x. The chip compares only the next
 * entry of each list, so an entry whose column has already gone by blocks the
 * rest of its list.
 */
static void reach_dot(const Mcd *mcd, Regions *regions, uint32_t x)
{
    for (unsigned list = 0; list < regions->lists; list++) {
        uint32_t entry = region(mcd, regions->lists, list,
                                regions->taken[list]);

        if (entry && FIELD_GET(MCD_X, entry) == x) {
            apply_region(regions, regions->lists == 1 ?
                         FIELD_GET(MCD_REGION_FLAG, entry) : list, entry);
            regions->taken[list]++;
        }
    }
}

static bool is_transparent(unsigned code, uint32_t dot, const bool *flags)
{
    bool inverse = code & MCD_CLEAR_NOT, key = dot & MCD_IS_KEY;

    switch (code & ~MCD_CLEAR_NOT) {
    case MCD_CLEAR_ALWAYS:
        return !inverse;
    case MCD_CLEAR_KEY:
        return dot & MCD_HAS_KEY && key != inverse;
    case MCD_CLEAR_BIT:
        return dot & MCD_HAS_BIT && !!(dot & MCD_BIT_IS_SET) != inverse;
    case MCD_CLEAR_FLAG_0:
        return flags[0] != inverse;
    case MCD_CLEAR_FLAG_1:
        return flags[1] != inverse;
    case MCD_CLEAR_FLAG_0_OR_KEY:
        return (flags[0] || key) != inverse;
    case MCD_CLEAR_FLAG_1_OR_KEY:
        return (flags[1] || key) != inverse;
    default:
        return false;
    }
}

/*
 * Mixes two colours. In each component, the result is
 *
 *   16 + a_weight * (a - 16) / 63 + b_weight * (b - 16) / 63
 *
 * where 16 is black. For example, a = 252 at weight 32 gives 135 by itself. The
 * caller gives a hidden plane the weight 0, so that it adds nothing.
 */
static uint32_t weighted_sum(uint32_t a, int a_weight, uint32_t b, int b_weight)
{
    uint32_t sum = 0;

    if (a_weight + b_weight == MCD_FULL_WEIGHT && !(a_weight && b_weight)) {
        return (a_weight ? a : b) & 0xffffff;
    }
    for (int shift = 0; shift < 24; shift += 8) {
        sum |= board_clamp(BLACK_LEVEL +
            a_weight * ((uint8_t)(a >> shift) - BLACK_LEVEL) / MCD_FULL_WEIGHT +
            b_weight * ((uint8_t)(b >> shift) - BLACK_LEVEL) / MCD_FULL_WEIGHT)
            << shift;
    }
    return sum;
}

/* Turns the 4-bit colour of the cursor or the backdrop into 0xRRGGBB. */
static uint32_t expand_colour(unsigned colour)
{
    uint8_t on = colour & BRIGHT ? 230 : 122;

    return board_rgb(colour & RED ? on : BLACK_LEVEL,
                     colour & GREEN ? on : BLACK_LEVEL,
                     colour & BLUE ? on : BLACK_LEVEL);
}

static uint32_t overlay_dot(const Mcd *mcd, const Regions *regions, uint32_t a,
                            uint32_t b)
{
    bool a_seen = !is_transparent(mcd_plane_code(mcd, MCD_TRANSPARENCY, 0), a,
                                  regions->flags);
    bool b_seen = !is_transparent(mcd_plane_code(mcd, MCD_TRANSPARENCY, 1), b,
                                  regions->flags);

    if (!a_seen && !b_seen) {
        return MCD_CONTROL(mcd, MCD_CODING) & MCD_CODING_EXTERNAL_VIDEO ?
               MCD_SELECTS_VIDEO :
               expand_colour(MCD_CONTROL(mcd, MCD_BACKDROP));
    }
    if (a_seen && b_seen &&
        MCD_CONTROL(mcd, MCD_TRANSPARENCY) & MCD_NO_MIXING) {
        b_seen = MCD_CONTROL(mcd, MCD_ORDER) & MCD_B_IN_FRONT;
        a_seen = !b_seen;
    }
    return weighted_sum(a, a_seen * regions->weights[0],
                        b, b_seen * regions->weights[1]);
}

static void draw_cursor(const Mcd *mcd, uint32_t y, uint32_t *row,
                        uint32_t count, unsigned step)
{
    uint32_t position = MCD_CONTROL(mcd, MCD_CURSOR_POSITION);
    uint32_t control = MCD_CONTROL(mcd, MCD_CURSOR_CONTROL);
    unsigned on = FIELD_GET(MCD_CURSOR_ON_TIME, control);
    unsigned off = FIELD_GET(MCD_CURSOR_OFF_TIME, control);
    bool blinked = off && mcd->fields / BLINK_FIELDS % (on + off) >= on;
    unsigned pixel_dots = control & MCD_CURSOR_DOUBLE ? 1 : 2;

    y -= FIELD_GET(MCD_CURSOR_Y, position);
    if (!(control & MCD_CURSOR_ON) || y >= MCD_CURSOR_SIZE ||
        (blinked && !(control & MCD_CURSOR_INVERTS))) {
        return;
    }
    for (uint32_t x = 0; x < count; x++) {
        uint32_t column = (uint32_t)(x * step - FIELD_GET(MCD_X, position)) /
                          pixel_dots;

        if (column < MCD_CURSOR_SIZE && mcd->cursor[y] << column & 0x8000) {
            row[x] = expand_colour(control ^
                                   (blinked ? RED | GREEN | BLUE : 0));
        }
    }
}

void mcd_overlay_line(const Mcd *mcd, const McdPlanes *planes, uint32_t y,
                      uint32_t *row, uint32_t count, unsigned step)
{
    Regions regions = regions_at_start(mcd);

    for (uint32_t x = 0; x < count * step; x++) {
        reach_dot(mcd, &regions, x);
        if (x % step == 0) {
            row[x / step] = overlay_dot(mcd, &regions, planes->dots[0][x],
                                        planes->dots[1][x]);
        }
    }
    draw_cursor(mcd, y, row, count, step);
}

void mcd_check_overlay(const Mcd *mcd, BoardHost *host)
{
    unsigned lists = regions_at_start(mcd).lists;

    for (int i = 0; i < MCD_CHANNELS; i++) {
        unsigned code = mcd_plane_code(mcd, MCD_TRANSPARENCY, i);

        if ((code & ~MCD_CLEAR_NOT) == MCD_CLEAR_UNUSED) {
            host->rule_broken(host, &rule_transparency, "code %u", code);
        }
    }
    for (unsigned list = 0; list < lists; list++) {
        for (unsigned n = 0; region(mcd, lists, list, n) &&
                             region(mcd, lists, list, n + 1); n++) {
            unsigned x = FIELD_GET(MCD_X, region(mcd, lists, list, n));
            unsigned next = FIELD_GET(MCD_X, region(mcd, lists, list, n + 1));

            if (next <= x) {
                host->rule_broken(host, &rule_region_order, "%u, then %u", x,
                                  next);
            }
        }
    }
}
