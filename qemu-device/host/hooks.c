/*
 * Passing each call of carrier/hooks.h on to the instruments that it concerns
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../carrier/hooks.h"
#include "footprint.h"
#include "instruments.h"
#include "properties.h"
#include "sockets.h"

void tfbvc_host_add_properties(ObjectClass *klass)
{
    tfbvc_add_bandwidth_property(klass);
    tfbvc_add_fault_property(klass);
    tfbvc_add_monitor_properties(klass);
    tfbvc_add_probe_properties(klass);
    tfbvc_add_recording_properties(klass);
    tfbvc_add_rule_properties(klass);
    tfbvc_add_signal_properties(klass);
    tfbvc_add_source_property(klass);
}

void tfbvc_host_init(TfbvcState *s)
{
    s->instruments = g_new0(TfbvcInstruments, 1);
    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        s->head[i].instruments = &s->instruments->head[i];
    }
    tfbvc_rules_init(&s->instruments->rules);
}

bool tfbvc_host_connect_cables(TfbvcState *s, Error **errp)
{
    return tfbvc_sockets_init(s, errp) && tfbvc_monitors_init(s, errp) &&
           tfbvc_source_open(s, errp);
}

void tfbvc_host_open(TfbvcState *s)
{
    for (int i = 0; i < s->spec.monitors; i++) {
        tfbvc_console_open(&s->head[i]);
        tfbvc_dropout_set(&s->head[i], s->fault == FAULT_DROPPING_MONITOR);
    }
}

void tfbvc_host_close(TfbvcState *s)
{
    for (int i = 0; i < s->spec.monitors; i++) {
        tfbvc_dropout_set(&s->head[i], false);
        tfbvc_console_close(&s->head[i]);
        tfbvc_film_end(&s->head[i], ENODEV);
        tfbvc_waveform_end(&s->head[i], ENODEV);
    }
}

void tfbvc_host_finalize(TfbvcState *s)
{
    tfbvc_rules_finalize(&s->instruments->rules);
    tfbvc_source_close(&s->instruments->source);
    g_free(s->instruments);
}

void tfbvc_host_pre_load(TfbvcState *s)
{
    tfbvc_monitors_pre_load(&s->instruments->monitors);
    for (int i = 0; i < TFBVC_MAX_HEADS; i++) {
        s->instruments->head[i].hdr_watch = (TfbvcHdrWatch) {};
    }
}

void tfbvc_host_post_load(TfbvcHead *head)
{
    /* The picture that the loaded beam is in was not begun for this host. */
    head->instruments->console.receiving = false;
    head->instruments->console.rest_until_ns = 0;
    head->instruments->film.receiving = false;
    head->instruments->meter = (TfbvcMeter) {};
    tfbvc_console_note_change(&head->instruments->console);
}

bool tfbvc_host_wants_picture(const TfbvcHead *head)
{
    return head->instruments->console.wanted ||
           head->instruments->film.recording.file;
}

void tfbvc_host_picture_begins(TfbvcHead *head)
{
    TfbvcConsole *console = &head->instruments->console;
    TfbvcFilm *film = &head->instruments->film;

    console->receiving = console->wanted;
    console->wanted = false;
    film->receiving = film->recording.file;
}

void tfbvc_host_picture_ends(TfbvcHead *head, bool whole)
{
    if (whole && head->instruments->film.receiving) {
        tfbvc_film_take_picture(head);
    }
    /* The console comes last, since it takes the picture away from the head. */
    if (whole && head->instruments->console.receiving) {
        tfbvc_console_take_picture(head);
    }
}

void tfbvc_host_picture_abandoned(TfbvcHead *head)
{
    TfbvcConsole *console = &head->instruments->console;

    console->wanted |= console->receiving;
}

void tfbvc_host_picture_may_change(TfbvcHead *head)
{
    tfbvc_console_note_change(&head->instruments->console);
}

uint32_t tfbvc_host_pictures_to_record(const TfbvcHead *head)
{
    return tfbvc_recording_left(&head->instruments->film.recording);
}

void tfbvc_host_note_read(TfbvcFootprint *footprint, uint32_t address,
                          const void *data, size_t bytes)
{
    tfbvc_footprint_add(footprint, address, data, bytes);
}

void tfbvc_host_count_frames(TfbvcHead *head, uint64_t frames,
                             uint64_t skipped_dots)
{
    tfbvc_meter_count_frames(head, frames, skipped_dots);
    tfbvc_hdr_watch_count_frames(head, frames);
}

bool tfbvc_host_watches_pins(const TfbvcHead *head)
{
    return head->instruments->waveform.recording.file;
}

uint64_t tfbvc_host_before_step(TfbvcHead *head)
{
    if (!tfbvc_host_watches_pins(head)) {
        return BOARD_NEVER;
    }
    return tfbvc_waveform_sample(head, tfbvc_beam_ns(&head->clock, 0));
}

void tfbvc_host_after_step(TfbvcHead *head, unsigned events)
{
    if (tfbvc_host_watches_pins(head)) {
        tfbvc_waveform_note_events(head, events,
                                   tfbvc_beam_ns(&head->clock, 0));
    }
}

void tfbvc_host_note_write(TfbvcState *s, unsigned bar, uint32_t offset,
                           uint32_t value)
{
    for (int i = 0; i < s->spec.monitors; i++) {
        if (tfbvc_host_watches_pins(&s->head[i])) {
            tfbvc_waveform_note_write(&s->head[i], bar, offset, value);
        }
    }
}
