/*
 * A logic analyser on a head: its pins, interrupts and writes as a VCD file
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "../carrier/tfbvc.h"

/* About 1000 frames of 1080 lines. It bounds the host's time and the file. */
#define MAX_STEPS (8 * 1000 * 1000)

/* A signal's identifier in the file; the board's pins follow on from PINS. */
enum { BAR = 'A', OFFSET, VALUE, WRITE, INTERRUPT, IRQ, PINS };

typedef struct Write {
    int64_t ns;
    unsigned bar;
    uint32_t offset;
    uint32_t value;
} Write;

static void put_time(TfbvcWaveform *wave, int64_t ns)
{
    if (ns > wave->written_ns) {
        fprintf(wave->recording.file, "#%" PRId64 "\n", ns - wave->start_ns);
        wave->written_ns = ns;
    }
}

static void put_level(TfbvcWaveform *wave, int64_t ns, char signal, char level)
{
    if (wave->levels[signal - WRITE] != level) {
        wave->levels[signal - WRITE] = level;
        put_time(wave, ns);
        fprintf(wave->recording.file, "%c%c\n", level, signal);
    }
}

static void put_vector(TfbvcWaveform *wave, char signal, uint32_t value)
{
    char bits[33] = "";

    for (int i = 0, top = 31 - clz32(value | 1); i <= top; i++) {
        bits[i] = '0' + extract32(value, top - i, 1);
    }
    fprintf(wave->recording.file, "b%s %c\n", bits, signal);
}

/* A list's writes share one instant, where a viewer would show only one. */
static void put_writes_until(TfbvcWaveform *wave, int64_t ns)
{
    Write *write;

    while ((write = g_queue_peek_head(&wave->writes)) && write->ns <= ns) {
        wave->write_toggle = !wave->write_toggle;
        put_level(wave, write->ns, WRITE, '0' + wave->write_toggle);
        put_vector(wave, BAR, write->bar);
        put_vector(wave, OFFSET, write->offset);
        put_vector(wave, VALUE, write->value);
        g_free(g_queue_pop_head(&wave->writes));
    }
}

void tfbvc_waveform_end(TfbvcHead *head, int failure)
{
    TfbvcWaveform *wave = &head->waveform;

    if (tfbvc_waveform_on(head)) {
        put_writes_until(wave, INT64_MAX);
        put_time(wave, MAX(head->now_ns, wave->written_ns + 1));
        tfbvc_recording_end(&wave->recording, failure);
    }
}

/* Returns the dots for which there will be nothing new to sample. */
uint64_t tfbvc_waveform_sample(TfbvcHead *head, int64_t ns)
{
    const TfbvcState *s = head->card;
    uint32_t own_sources = MAKE_64BIT_MASK(8 * head->index, 8);
    TfbvcWaveform *wave = &head->waveform;
    uint64_t steady_dots;
    Pins pins = s->spec.ops->pins(s->spec.board, head->index, &steady_dots);

    put_writes_until(wave, ns);
    for (int i = 0; s->spec.ops->pin_names[i]; i++) {
        put_level(wave, ns, PINS + i,
                  pins.floating & BIT(i) ? 'z' : '0' + (pins.high >> i & 1));
    }
    put_level(wave, ns, IRQ,
              '0' + !!(s->irq_status & s->irq_enable & own_sources));
    put_level(wave, ns, INTERRUPT, '0' + wave->interrupting);

    if (++wave->steps > MAX_STEPS) {
        tfbvc_waveform_end(head, EFBIG);
    }
    return wave->interrupting ? 1 : steady_dots;
}

void tfbvc_waveform_note_events(TfbvcHead *head, unsigned events, int64_t ns)
{
    TfbvcWaveform *wave = &head->waveform;

    wave->interrupting = events & BEAM_INTERRUPT;
    if (events & BEAM_PICTURE_END && !wave->whole_frame) {
        wave->whole_frame = true;
    } else if (events & BEAM_PICTURE_END && !--wave->recording.frames_left) {
        put_writes_until(wave, ns);
        put_time(wave, ns);
        tfbvc_waveform_end(head, 0);
    }
}

void tfbvc_waveform_note_write(TfbvcState *s, unsigned bar, uint32_t offset,
                               uint32_t value)
{
    for (int i = 0; i < s->spec.monitors; i++) {
        TfbvcHead *head = &s->head[i];
        TfbvcWaveform *wave = &head->waveform;
        Write write = { MAX(head->now_ns, wave->next_write_ns), bar, offset,
                        value };

        if (tfbvc_waveform_on(head)) {
            wave->next_write_ns = write.ns + 1;
            g_queue_push_tail(&wave->writes, g_memdup2(&write, sizeof(write)));
            tfbvc_waveform_sample(head, head->now_ns);
        }
    }
}

static void declare(FILE *file, unsigned bits, char signal, const char *name)
{
    fprintf(file, "$var wire %u %c %s $end\n", bits, signal, name);
}

void tfbvc_waveform_begin(TfbvcHead *head)
{
    const char *const *pin_names = head->card->spec.ops->pin_names;
    TfbvcWaveform *wave = &head->waveform;
    FILE *file = wave->recording.file;

    *wave = (TfbvcWaveform) {
        wave->recording, head->now_ns, head->now_ns - 1,
        .next_write_ns = head->now_ns + 1,
    };

    fprintf(file, "$version %s $end\n$timescale 1 ns $end\n"
            "$scope module head%u $end\n",
            object_get_typename(OBJECT(head->card)), head->index);
    for (int i = 0; pin_names[i]; i++) {
        declare(file, 1, PINS + i, pin_names[i]);
    }
    declare(file, 1, INTERRUPT, "interrupt");
    declare(file, 1, IRQ, "irq");
    declare(file, 1, WRITE, "write");
    declare(file, 3, BAR, "write_bar");
    declare(file, 24, OFFSET, "write_offset");
    declare(file, 32, VALUE, "write_value");
    fputs("$upscope $end\n$enddefinitions $end\n", file);

    put_level(wave, head->now_ns, WRITE, '0');
    tfbvc_waveform_sample(head, head->now_ns);
}
