/*
 * The tap, which gives the guest each picture's CRC, and on request its pixels
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "standard-headers/drm/drm_fourcc.h"

#include "../lib/pixels.h"
#include "../trace.h"
#include "carrier.h"
#include "hooks.h"

static const BoardRule rule_overrun = {
    "tap-overrun", "carrier.rst",
    "the FIFO was full, and this frame's checksum is lost",
};

static const BoardRule rule_format = {
    "capture-format", "carrier-colour.rst",
    "a capture cannot write this format, and writes nothing",
};

static uint32_t pop_crc(TfbvcTap *tap)
{
    uint32_t crc = tap->crcs[tap->first];

    if (!tap->count) {
        return 0;
    }
    tap->first = (tap->first + 1) % TFBVC_TAP_DEPTH;
    tap->count--;
    return crc;
}

uint32_t tfbvc_tap_read(TfbvcHead *head, uint32_t reg)
{
    TfbvcTap *tap = &head->tap;

    switch (reg) {
    case TFBVC_TAP_CONTROL:
        return tap->control;
    case TFBVC_TAP_COUNT:
        return tap->count;
    case TFBVC_TAP_FRAME:
        return tap->count ? tap->frames[tap->first] : 0;
    case TFBVC_TAP_CRC:
        return pop_crc(tap);
    case TFBVC_CAPTURE_ADDRESS:
        return tap->capture_address;
    case TFBVC_CAPTURE_PITCH:
        return tap->capture_pitch;
    case TFBVC_CAPTURE_SIZE:
        return tap->capture_size;
    case TFBVC_CAPTURE_COUNT:
        return tap->capture_count;
    default:
        return 0;
    }
}

bool tfbvc_tap_write(TfbvcHead *head, uint32_t reg, uint32_t value)
{
    TfbvcTap *tap = &head->tap;

    switch (reg) {
    case TFBVC_TAP_CONTROL:
        tap->control = value & TFBVC_TAP_CHECKSUMS;
        tap->count = 0;
        tap->have_crc = false;
        return true;
    case TFBVC_CAPTURE_ADDRESS:
        tap->capture_address = value;
        return true;
    case TFBVC_CAPTURE_PITCH:
        tap->capture_pitch = value;
        return true;
    case TFBVC_CAPTURE_SIZE:
        /* A capture is of the next picture to begin, not of this one. */
        tap->capture_size = value;
        tap->capturing = false;
        return true;
    default:
        return false;
    }
}

bool tfbvc_tap_takes_crcs(const TfbvcTap *tap)
{
    return tap->control & TFBVC_TAP_CHECKSUMS;
}

bool tfbvc_tap_is_on(const TfbvcTap *tap)
{
    return tap->capture_size || tfbvc_tap_takes_crcs(tap);
}

bool tfbvc_tap_wants_picture(const TfbvcTap *tap, int64_t now_ns)
{
    return tap->capture_size ||
           (tfbvc_tap_takes_crcs(tap) &&
            (tap->written || now_ns >= tap->rest_until_ns));
}

void tfbvc_tap_picture_begins(TfbvcTap *tap, bool has_pending_write)
{
    tap->capturing = tap->capture_size;
    tap->written = has_pending_write;
}

/*
 * Drawing holds the BQL. If it took most of each frame, the guest would hardly
 * get to run, so the tap then rests for as long as the drawing took.
 */
void tfbvc_tap_note_cost(TfbvcTap *tap, int64_t cost_ns, int64_t period_ns)
{
    if (cost_ns > period_ns / 2) {
        tap->rest_until_ns = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) + cost_ns;
    }
}

static void capture_canvas(TfbvcHead *head, uint32_t width, uint32_t height)
{
    Canvas *canvas = &head->picture->canvas;
    const TfbvcTap *tap = &head->tap;

    for (uint32_t y = 0; y < height; y++) {
        pixel_ops()->to_bytes(canvas->fetched,
                              canvas->pixels + y * canvas->width, width, 0xff);
        tfbvc_memory_write(head->card,
                           tap->capture_address + y * tap->capture_pitch,
                           canvas->fetched, 4 * width);
    }
}

static void capture_in_format(TfbvcHead *head, uint32_t width, uint32_t height)
{
    const TfbvcPicture *picture = head->picture;
    const TfbvcTap *tap = &head->tap;
    TfbvcBuffer buffer = { tfbvc_format(tap->capture_fourcc),
                           { tap->capture_address }, { tap->capture_pitch } };
    g_autofree float *spare = g_new(float,
                                    DEEP_COLOURS * picture->canvas.width);

    if (!tfbvc_format_is_writable(buffer.format)) {
        tfbvc_rule_broken(&head->card->board_host, &rule_format, "0x%08x",
                          tap->capture_fourcc);
        tfbvc_raise_error(head->card, TFBVC_ERROR_LAYER);
        return;
    }
    for (uint32_t y = 0; y < height; y++) {
        DeepRow row = tfbvc_deep_row(&picture->deep, &picture->canvas, y,
                                     spare);

        tfbvc_buffer_write(head->card, &buffer, y, &row, width);
    }
}

static void capture(TfbvcHead *head)
{
    const TfbvcFitter *fitter = &head->picture->fitter;
    Canvas *canvas = &head->picture->canvas;
    TfbvcTap *tap = &head->tap;
    uint32_t width = FIELD_GET(TFBVC_WIDTH, tap->capture_size);
    uint32_t height = FIELD_GET(TFBVC_HEIGHT, tap->capture_size);

    trace_tfbvc_tap_capture(head->index, tap->capture_address);
    width = MIN(width, tfbvc_fitter_width(fitter, canvas));
    height = MIN(height, tfbvc_fitter_height(fitter, canvas));
    if (!tap->capture_fourcc || tap->capture_fourcc == DRM_FORMAT_XRGB8888 ||
        tap->capture_fourcc == DRM_FORMAT_ARGB8888) {
        capture_canvas(head, width, height);
    } else {
        capture_in_format(head, width, height);
    }
    tap->capture_size = 0;
    tap->capture_count++;
    tfbvc_raise_irq(head->card, TFBVC_IRQ_CAPTURE(head->index));
}

void tfbvc_tap_take_picture(TfbvcHead *head)
{
    if (tfbvc_tap_takes_crcs(&head->tap)) {
        head->tap.last_crc = tfbvc_checksum_finish(head->picture);
        head->tap.have_crc = true;
        trace_tfbvc_tap_crc(head->index, head->tap.last_crc);
    }
    if (head->tap.capturing) {
        capture(head);
    }
}

void tfbvc_tap_count_frames(TfbvcHead *head, uint64_t frames)
{
    TfbvcTap *tap = &head->tap;

    if (!tfbvc_shown_raster(head).width) {
        tap->have_crc = false;
    }

    for (; frames && tap->have_crc; frames--) {
        unsigned last = (tap->first + tap->count) % TFBVC_TAP_DEPTH;
        uint32_t frame = head->frame_count - frames + 1;

        if (tap->count == TFBVC_TAP_DEPTH) {
            tfbvc_rule_broken(&head->card->board_host, &rule_overrun,
                              "frame %u", frame);
            tfbvc_raise_error(head->card, TFBVC_ERROR_OVERRUN);
            return;
        }
        tap->frames[last] = frame;
        tap->crcs[last] = tap->last_crc;
        tap->count++;
    }
}
