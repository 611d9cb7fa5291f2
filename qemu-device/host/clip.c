/*
 * A Y4M file, played in a loop
 *
 * A clip can be larger than the host's memory, so only one frame is held. The
 * file is read and not mapped, because it may shrink while QEMU runs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qemu/error-report.h"

#include "../lib/y4m.h"
#include "clip.h"

/* Each frame's mark is checked at the start, which must not take long. */
#define MAX_FRAMES 100000

struct TfbvcClip {
    int fd;
    Y4m y4m;
    uint64_t frames;
    /* @data holds the frame of this number. */
    uint64_t held;
    uint8_t *data;
    bool data_is_whole;
};

static off_t frame_offset(const TfbvcClip *clip, uint64_t frame)
{
    return clip->y4m.header_bytes + frame * y4m_frame_bytes(&clip->y4m);
}

/* Counts the frames. Returns what is wrong with them, or NULL. */
static char *check_frames(TfbvcClip *clip, off_t file_bytes)
{
    char mark[Y4M_MARK_BYTES];

    if (file_bytes > frame_offset(clip, MAX_FRAMES)) {
        return g_strdup_printf("it has more than %d frames", MAX_FRAMES);
    }
    for (; frame_offset(clip, clip->frames) < file_bytes; clip->frames++) {
        if (frame_offset(clip, clip->frames + 1) > file_bytes) {
            return g_strdup_printf("it ends in the middle of frame %" PRIu64,
                                   clip->frames + 1);
        }
        if (pread(clip->fd, mark, sizeof(mark),
                  frame_offset(clip, clip->frames)) != sizeof(mark) ||
            memcmp(mark, Y4M_MARK, sizeof(mark))) {
            return g_strdup_printf("frame %" PRIu64 " does not begin with the "
                                   "line FRAME", clip->frames + 1);
        }
    }
    return clip->frames ? NULL : g_strdup("it has no frames");
}

/* Returns why the file cannot be played, or NULL. */
static char *check_file(TfbvcClip *clip, VideoTiming *timing)
{
    char header[Y4M_MAX_HEADER_BYTES];
    struct stat status;
    ssize_t bytes;
    char *why;

    if (fstat(clip->fd, &status) || !S_ISREG(status.st_mode)) {
        return g_strdup("it is not a regular file");
    }
    bytes = pread(clip->fd, header, sizeof(header), 0);
    if (bytes < 0) {
        return g_strdup(g_strerror(errno));
    }
    if (!y4m_parse_header(header, bytes, &clip->y4m, &why) ||
        !video_timing(&clip->y4m.format, timing, &why)) {
        return why;
    }
    return check_frames(clip, status.st_size);
}

TfbvcClip *tfbvc_clip_open(const char *path, VideoTiming *timing, Error **errp)
{
    /* Without O_NONBLOCK, opening a named pipe would wait for its writer. */
    int fd = qemu_open(path, O_RDONLY | O_NONBLOCK, errp);
    g_autofree char *why = NULL;
    TfbvcClip *clip;

    if (fd < 0) {
        return NULL;
    }

    clip = g_new(TfbvcClip, 1);
    *clip = (TfbvcClip) { .fd = fd, .held = UINT64_MAX };
    why = check_file(clip, timing);
    if (why) {
        error_setg(errp, "cannot play the input '%s': %s", path, why);
        tfbvc_clip_close(clip);
        return NULL;
    }
    clip->data = g_malloc(y4m_frame_bytes(&clip->y4m));
    return clip;
}

void tfbvc_clip_close(TfbvcClip *clip)
{
    qemu_close(clip->fd);
    g_free(clip->data);
    g_free(clip);
}

void tfbvc_clip_draw_row(TfbvcClip *clip, uint64_t frame, uint32_t y,
                         uint32_t *pixels)
{
    size_t bytes = y4m_frame_bytes(&clip->y4m);

    if (clip->held != frame % clip->frames) {
        clip->held = frame % clip->frames;
        clip->data_is_whole = pread(clip->fd, clip->data, bytes,
                                    frame_offset(clip, clip->held)) == bytes;
    }

    if (clip->data_is_whole) {
        y4m_draw_row(&clip->y4m, clip->data, y, pixels);
    } else {
        warn_report_once("tfbvc: a frame of the input can no longer be read, "
                         "and is sent as black");
        memset(pixels, 0, clip->y4m.format.width * sizeof(*pixels));
    }
}
