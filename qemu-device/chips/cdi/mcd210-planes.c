/*
 * The MCD210's decoder, which turns each channel's data into a line of colours
 *
 * The first stage expands the channel's "file" (a bitmap, run lengths or a
 * mosaic) into a line of bytes. That line always has one byte for every two
 * dots. The second stage turns the bytes into colours, as the plane's "coding"
 * says: through the colour look-up table (CLUT), as RGB555, or as DYUV.
 * mcd210-overlay.c then combines the two planes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "mcd210.h"

#define MAX_LINE_BYTES  (MCD_MAX_WIDTH / 2)
#define UPPER_CLUT      (MCD_CLUT_ENTRIES / 2)
#define RUN             0x80

static const BoardRule rule_run = {
    "cdi-run-length", "MCD212",
    "no run may be of 1 or leave its line, and RL7 must end with one of 0",
};
static const BoardRule rule_coding = {
    "cdi-coding", "MCD212", "the planes have no such pair of codings",
};
static const BoardRule rule_pixel_size = {
    "cdi-pixel-size", "MCD212", "CM must be set for CLUT4, and for no other",
};

/*
 * This function and the next expand @file into @count bytes at @line, and
 * return how many bytes of @file they have used.
 *
 * In a run-length file, a byte with RUN set is followed by a length, in which 0
 * means "to the end of the line". Any other byte is shown once.
 */
static uint32_t expand_runs(const McdChannel *channel, BoardHost *host,
                            const uint8_t *file, uint8_t *line, uint32_t count)
{
    bool pairs = channel->dcr & MCD_DCR_CM, valid = true;
    uint32_t used = 0, length = 0;

    for (uint32_t x = 0, run; x < count; x += run) {
        uint8_t code = file[used++];

        length = code & RUN ? file[used++] : 1;
        valid &= length <= count - x && !(code & RUN && length == 1);
        run = board_min(length ?: count, count - x);
        memset(line + x, code & (pairs ? 0x77 : 0x7f), run);
    }
    if (!valid || (length && !pairs)) {
        host->rule_broken(host, &rule_run, "the line at 0x%x",
                          channel->video_address);
    }
    return used;
}

static uint32_t expand_mosaic(unsigned factor, const uint8_t *file,
                              uint8_t *line, uint32_t count)
{
    for (uint32_t x = 0; x < count; x++) {
        line[x] = file[x / factor];
    }
    return (count + factor - 1) / factor;
}

/*
 * Expands the next line of @channel's file into @line, and advances the video
 * address. Unless the line is @wanted, a bitmap need not be read at all.
 */
static void read_line(Mcd *mcd, BoardHost *host, McdChannel *channel,
                      uint8_t *line, uint32_t count, bool wanted)
{
    uint8_t file[2 * MAX_LINE_BYTES];
    uint32_t used = count;

    switch (FIELD_GET(MCD_DDR_FT, channel->ddr)) {
    case MCD_FILE_RUN_LENGTH:
        mcd_fetch(mcd, host, channel->video_address, file, 2 * count);
        used = expand_runs(channel, host, file, line, count);
        break;
    case MCD_FILE_MOSAIC:
        mcd_fetch(mcd, host, channel->video_address, file, count / 2);
        used = expand_mosaic(2 << FIELD_GET(MCD_DDR_MF, channel->ddr), file,
                             line, count);
        break;
    default:
        mcd_fetch(mcd, host, channel->video_address, line, wanted ? count : 0);
    }
    channel->video_address = (channel->video_address + used) & MCD_ADDRESS;
}

static void look_up(const Mcd *mcd, unsigned plane, unsigned coding,
                    const uint8_t *line, uint32_t *dots, uint32_t width)
{
    bool upper = plane ||
                 (coding == MCD_CODING_CLUT77 &&
                  MCD_CONTROL(mcd, MCD_CODING) & MCD_CODING_UPPER_CLUT);
    const uint32_t *clut = mcd->clut + (upper ? UPPER_CLUT : 0);
    uint32_t compared = ~MCD_CONTROL(mcd, MCD_KEY_MASK(plane)) & MCD_CLUT_BITS;
    uint32_t key = MCD_CONTROL(mcd, MCD_KEY(plane));

    for (uint32_t x = 0; x < width; x++) {
        uint8_t byte = line[x / 2];
        uint32_t colour = MCD_CLUT_BITS &
            clut[coding == MCD_CODING_CLUT4 ? (x % 2 ? byte & 0xf : byte >> 4) :
                 coding == MCD_CODING_CLUT8 ? byte : byte & 0x7f];

        dots[x] = colour | MCD_HAS_KEY |
                  ((colour ^ key) & compared ? 0 : MCD_IS_KEY);
    }
}

static void join_rgb555(const uint8_t *high, const uint8_t *low, uint32_t *dots,
                        uint32_t width)
{
    for (uint32_t x = 0; x < width; x++) {
        uint16_t pixel = high[x / 2] << 8 | low[x / 2];

        dots[x] = board_rgb(pixel >> 10 << 3, pixel >> 5 << 3, pixel << 3) |
                  MCD_HAS_BIT | (pixel >> 15 ? MCD_BIT_IS_SET : 0);
    }
}

static uint32_t from_yuv(int y, int u, int v)
{
    return board_rgb(board_clamp(y + 351 * (v - 128) / 256),
                     board_clamp(y - 86 * (u - 128) / 256 -
                                 179 * (v - 128) / 256),
                     board_clamp(y + 444 * (u - 128) / 256));
}

/*
 * Decodes DYUV, in which each 4-bit code picks a step to add to the previous Y,
 * U or V. Two bytes make two pixels: (U, first Y) and (V, second Y). The second
 * pixel's U and V are the mean of this pair's and the next pair's.
 */
static void sum_dyuv(uint32_t start, const uint8_t *line, uint32_t *dots,
                     uint32_t width)
{
    static const uint8_t steps[16] = {
        0, 1, 4, 9, 16, 27, 44, 79, 128, 177, 212, 229, 240, 247, 252, 255,
    };
    uint8_t y = start >> 16, u = start >> 8, v = start;

    for (uint32_t x = 0; x < width; x += 4, line += 2) {
        bool last = x + 4 == width;
        uint8_t next_u, next_v;

        u += steps[line[0] >> 4];
        v += steps[line[1] >> 4];
        next_u = u + (last ? 0 : steps[line[2] >> 4]);
        next_v = v + (last ? 0 : steps[line[3] >> 4]);

        y += steps[line[0] & 0xf];
        dots[x] = dots[x + 1] = from_yuv(y, u, v);
        y += steps[line[1] & 0xf];
        dots[x + 2] = dots[x + 3] = from_yuv(y, (u + next_u) / 2,
                                             (v + next_v) / 2);
    }
}

/*
 * Applies "pixel hold": the first pixel of each group covers the whole group.
 */
static void hold(const Mcd *mcd, unsigned plane, unsigned coding,
                 uint32_t *dots, uint32_t width)
{
    uint32_t control = MCD_CONTROL(mcd, MCD_HOLD(plane));
    unsigned group = FIELD_GET(MCD_HOLD_FACTOR, control) *
                     (coding == MCD_CODING_CLUT4 ? 1 : 2);

    for (uint32_t x = 0; control & MCD_HOLD_ON && group && x < width; x++) {
        dots[x] = dots[x - x % group];
    }
}

/*
 * Returns @plane's coding, or "off" if the plane has no coding of that number.
 */
static unsigned coding_of(const Mcd *mcd, unsigned plane)
{
    unsigned coding = mcd_plane_code(mcd, MCD_CODING, plane);

    switch (coding) {
    case MCD_CODING_CLUT8:
    case MCD_CODING_CLUT7:
    case MCD_CODING_DYUV:
    case MCD_CODING_CLUT4:
        return coding;
    case MCD_CODING_CLUT77:
        return plane ? MCD_CODING_OFF : coding;
    default:
        return MCD_CODING_OFF;
    }
}

void mcd_decode_line(Mcd *mcd, BoardHost *host, uint32_t width,
                     McdPlanes *planes)
{
    bool direct = coding_of(mcd, 1) == MCD_CODING_RGB555;
    uint8_t lines[MCD_CHANNELS][MAX_LINE_BYTES];

    for (int i = 0; i < MCD_CHANNELS; i++) {
        if (direct || coding_of(mcd, i) != MCD_CODING_OFF) {
            read_line(mcd, host, &mcd->channels[i], lines[i], width / 2,
                      planes);
        }
    }

    for (int i = 0; planes && i < MCD_CHANNELS; i++) {
        unsigned coding = coding_of(mcd, i);
        uint32_t *dots = planes->dots[i];

        if (coding == MCD_CODING_OFF) {
            for (uint32_t x = 0; x < width; x++) {
                dots[x] = MCD_BLACK;
            }
        } else if (i && direct) {
            join_rgb555(lines[0], lines[1], dots, width);
        } else if (coding == MCD_CODING_DYUV) {
            sum_dyuv(MCD_CONTROL(mcd, MCD_DYUV_START(i)), lines[i], dots,
                     width);
        } else {
            look_up(mcd, i, coding, lines[i], dots, width);
        }
        hold(mcd, i, coding, dots, width);
    }
}

void mcd_check_codings(const Mcd *mcd, BoardHost *host)
{
    unsigned a = mcd_plane_code(mcd, MCD_CODING, 0);
    unsigned b = mcd_plane_code(mcd, MCD_CODING, 1);

    if (a != coding_of(mcd, 0) || b != coding_of(mcd, 1) ||
        (b == MCD_CODING_RGB555 && a != MCD_CODING_OFF)) {
        host->rule_broken(host, &rule_coding, "A %u, B %u", a, b);
    }
    for (int i = 0; i < MCD_CHANNELS; i++) {
        unsigned coding = coding_of(mcd, i);
        bool nibbles = mcd->channels[i].dcr & MCD_DCR_CM;

        if (coding && nibbles != (coding == MCD_CODING_CLUT4)) {
            host->rule_broken(host, &rule_pixel_size, "channel %u, coding %u",
                              i + 1, coding);
        }
    }
}
