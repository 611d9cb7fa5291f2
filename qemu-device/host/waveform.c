/*
 * A waveform: a head's pins, interrupts and register writes in a VCD file
 *
 * VCD (value change dump) is the format of Verilog simulators. After a header
 * that names the signals, it lists each change, with "#TIME" lines in between.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "instruments.h"

/*
 * This many steps of the board are about 1000 frames of 1080 lines. The limit
 * bounds the host's time and the size of the file.
 */
#define MAX_STEPS (8 * 1000 * 1000)

/* Each signal has a letter in the file. The board's pins have PINS and up. */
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

/*
 * A list's writes all happen in one instant, and a VCD viewer would show only
 * the last. So they are queued 1 ns apart, and written when their time comes.
 */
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
    TfbvcWaveform *wave = &head->instruments->waveform;

    if (wave->recording.file) {
        put_writes_until(wave, INT64_MAX);
        put_time(wave, MAX(head->clock.now_ns, wave->written_ns + 1));
        tfbvc_recording_end(&wave->recording, failure);
    }
}

uint64_t tfbvc_waveform_sample(TfbvcHead *head, int64_t ns)
{
    const TfbvcState *s = head->card;
    uint32_t own_sources = MAKE_64BIT_MASK(8 * head->index, 8);
    TfbvcWaveform *wave = &head->instruments->waveform;
    uint64_t steady_dots;
    Pins pins = s->spec.ops->pins(s->spec.board, head->index, &steady_dots);

    put_writes_until(wave, ns);
    for (int i = 0; s->spec.ops->pin_names[i]; i++) {
        put_level(wave, ns, PINS + i,
                  pins.floating & BIT(i) ? 'z' : '0' + (pins.high >> i & 1));
    }
    put_level(wave, ns, IRQ,
              '0' + !!(s->irq.status & s->irq.enable & own_sources));
    put_level(wave, ns, INTERRUPT, '0' + wave->interrupting);

    if (++wave->steps > MAX_STEPS) {
        tfbvc_waveform_end(head, EFBIG);
    }
    /* The signal "interrupt" is high for a single dot. */
    return wave->interrupting ? 1 : steady_dots;
}

void tfbvc_waveform_note_events(TfbvcHead *head, unsigned events, int64_t ns)
{
    TfbvcWaveform *wave = &head->instruments->waveform;

    wave->interrupting = events & BEAM_INTERRUPT;
    if (events & BEAM_PICTURE_END && !wave->whole_frame) {
        wave->whole_frame = true;
    } else if (events & BEAM_PICTURE_END && !--wave->recording.frames_left) {
        put_writes_until(wave, ns);
        put_time(wave, ns);
        tfbvc_waveform_end(head, 0);
    }
}

void tfbvc_waveform_note_write(TfbvcHead *head, unsigned bar, uint32_t offset,
                               uint32_t value)
{
    TfbvcWaveform *wave = &head->instruments->waveform;
    int64_t now_ns = head->clock.now_ns;
    Write write = { MAX(now_ns, wave->next_write_ns), bar, offset, value };

    wave->next_write_ns = write.ns + 1;
    g_queue_push_tail(&wave->writes, g_memdup2(&write, sizeof(write)));
    tfbvc_waveform_sample(head, now_ns);
}

static void declare(FILE *file, unsigned bits, char signal, const char *name)
{
    fprintf(file, "$var wire %u %c %s $end\n", bits, signal, name);
}

void tfbvc_waveform_begin(TfbvcHead *head)
{
    const char *const *pin_names = head->card->spec.ops->pin_names;
    TfbvcWaveform *wave = &head->instruments->waveform;
    FILE *file = wave->recording.file;

    *wave = (TfbvcWaveform) {
        wave->recording, head->clock.now_ns, head->clock.now_ns - 1,
        .next_write_ns = head->clock.now_ns + 1,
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

    put_level(wave, head->clock.now_ns, WRITE, '0');
    tfbvc_waveform_sample(head, head->clock.now_ns);
}
