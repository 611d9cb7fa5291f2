/*
 * Waveforms (headN-trace) and films (headN-record), read back from their files
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qobject/qdict.h"
#include "qobject/qnum.h"

#include "card.h"

/*
 * This is the example of the C80's user's guide, at 20 MHz so that each time is
 * a whole number of nanoseconds.
 */
#define FCLK_NS     50
#define LINE_NS     (910 * FCLK_NS)
#define FIELD_NS    (525 * LINE_NS / 2)

typedef struct Pulse {
    int64_t start_ns;
    int64_t width_ns;
} Pulse;

static char *start_recording(Card *card, const char *property, int frames)
{
    char *path = g_build_filename(card->folder, property, NULL);

    qtest_qmp_assert_success(card->qts, "{'execute': 'qom-set', 'arguments':"
        "{'path': 'gpu', 'property': %s, 'value': {'file': %s, 'frames': %d}}}",
        property, path, frames);
    return path;
}

static int frames_left(Card *card, const char *property)
{
    g_autoptr(QNum) left = qobject_to(QNum, card_property(card, property));

    return qnum_get_int(left);
}

static char **read_lines(const char *path)
{
    g_autofree char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return g_strsplit(text, "\n", 0);
}

static char signal_named(char **vcd, const char *name)
{
    g_autofree char *end = g_strdup_printf(" %s $end", name);

    while (*vcd && !g_str_has_suffix(*vcd, end)) {
        vcd++;
    }
    g_assert_nonnull(*vcd);
    return (*vcd)[strlen(*vcd) - strlen(end) - 1];
}

/* Returns each whole pulse in the file during which a signal has @level. */
static GArray *pulses_of(char **vcd, const char *name, char level)
{
    GArray *pulses = g_array_new(false, false, sizeof(Pulse));
    char signal = signal_named(vcd, name);
    int64_t now_ns = 0, start_ns = 0;

    for (; *vcd; vcd++) {
        if (**vcd == '#') {
            int64_t next_ns = g_ascii_strtoll(*vcd + 1, NULL, 10);

            g_assert_cmpint(next_ns, >=, now_ns);
            now_ns = next_ns;
        } else if (strlen(*vcd) == 2 && (*vcd)[1] == signal) {
            Pulse pulse = { start_ns, now_ns - start_ns };

            if (start_ns) {
                g_array_append_val(pulses, pulse);
            }
            start_ns = **vcd == level ? now_ns : 0;
        }
    }
    return pulses;
}

static Card *start_ntsc(void)
{
    static const uint16_t table_a_4[][2] = {
        { 0x20, 0x38d }, { 0x0c, 0x43 }, { 0x08, 0x182 }, { 0x10, 0x86 },
        { 0x1c, 0x378 }, { 0x22, 0x20c }, { 0x0e, 0x0b }, { 0x12, 0x27 },
        { 0x1e, 0x206 },
        /* The guide leaves HBLINE, VFTINT, the area and FTCTL to its reader. */
        { 0x28, 0x378 }, { 0x0a, 0x206 }, { 0x14, 199 }, { 0x18, 299 },
        { 0x16, 100 }, { 0x1a, 120 }, { 0x00, 0xa02a },
    };
    Card *card = card_start("tfbvc-c80", "");

    c80_load_report(card, 0, 0);
    for (int i = 0; i < ARRAY_SIZE(table_a_4); i++) {
        qpci_io_writew(card->pci, card->chips, 0x200 + table_a_4[i][0],
                       table_a_4[i][1]);
    }
    head_write(card, TFBVC_CLOCK_HZ, 4 * NANOSECONDS_PER_SECOND / FCLK_NS);
    return card;
}

/*
 * Between two hsyncs there must be six equalising pulses, six serrations, and
 * six more equalising pulses.
 */
static void assert_vertical_interval(GArray *csync, int64_t vsync_ns)
{
    const Pulse *pulse = &g_array_index(csync, Pulse, 0);
    bool in_mid_line = vsync_ns / (LINE_NS / 2) % 2 == 0;

    for (int i = 0; pulse->start_ns != vsync_ns; i++, pulse++) {
        g_assert_cmpint(i + 13, <, csync->len);
    }
    for (int i = -6; i < 12; i++) {
        g_assert_cmpint(pulse[i].start_ns, ==, vsync_ns + i * LINE_NS / 2);
        g_assert_cmpint(pulse[i].width_ns / FCLK_NS, ==,
                        i >= 0 && i < 6 ? 387 : 34);
    }
    g_assert_cmpint(pulse[-7].width_ns, ==, 68 * FCLK_NS);
    g_assert_cmpint(pulse[12].width_ns, ==, 68 * FCLK_NS);
    g_assert_cmpint(pulse[-6].start_ns - pulse[-7].start_ns, ==,
                    in_mid_line ? LINE_NS / 2 : LINE_NS);
    g_assert_cmpint(pulse[12].start_ns - pulse[11].start_ns, ==,
                    in_mid_line ? LINE_NS : LINE_NS / 2);
}

static void test_ntsc_pulses(void)
{
    g_autoptr(Card) card = start_ntsc();
    g_autoptr(GArray) csync = NULL, vsync = NULL, area = NULL, interrupt = NULL;
    g_autofree char *path = NULL;
    g_auto(GStrv) vcd = NULL;

    /* The file's time 0 is in the middle of a line. */
    qtest_clock_step(card->qts, 2 * FIELD_NS + 401 * LINE_NS / 2);
    path = start_recording(card, "head0-trace", 1);
    qtest_clock_step(card->qts, NANOSECONDS_PER_SECOND);
    g_assert_cmpint(frames_left(card, "head0-trace"), ==, 0);

    vcd = read_lines(path);
    csync = pulses_of(vcd, "CSYNC_HBLNK", '0');
    vsync = pulses_of(vcd, "VSYNC", '0');
    area = pulses_of(vcd, "CAREA", '1');
    interrupt = pulses_of(vcd, "interrupt", '1');

    g_assert_cmpint(vsync->len, ==, 2);
    for (int field = 0; field < 2; field++) {
        Pulse pulse = g_array_index(vsync, Pulse, field);

        g_assert_cmpint(pulse.start_ns, ==, 62 * LINE_NS + field * FIELD_NS);
        g_assert_cmpint(pulse.width_ns, ==, 3 * LINE_NS);
        assert_vertical_interval(csync, pulse.start_ns);
    }
    g_assert_cmpint(area->len, ==, 20);
    g_assert_cmpint(g_array_index(area, Pulse, 19).width_ns, ==, 100 * FCLK_NS);
    g_assert_cmpint(interrupt->len, ==, 2);
    g_assert_cmpint(g_array_index(interrupt, Pulse, 0).start_ns, ==,
                    59 * LINE_NS + LINE_NS / 2);
}

static void test_writes_and_irq(void)
{
    g_autoptr(Card) card = card_start("tfbvc-c80", "");
    g_autofree char *path = start_recording(card, "head0-trace", 1);
    g_autofree char *text = NULL;
    g_autoptr(GArray) irq = NULL;
    g_auto(GStrv) vcd = NULL;

    c80_load_report(card, 0, 0);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_VIDEO(0));
    LIST_ADD(card, COMMAND(WRITE16, 0x204), 5, COMMAND(WRITE16, 0x206), 6);
    list_go(card, TFBVC_GO_AT_BLANK);
    qtest_clock_set(card->qts, REPORT_BLANK_NS + 1000);
    card_write(card, TFBVC_IRQ_STATUS, ~0);
    qtest_clock_step(card->qts, REPORT_FRAME_NS);

    vcd = read_lines(path);
    text = g_strjoinv(" ", vcd);
    irq = pulses_of(vcd, "irq", '1');
    g_assert_cmpint(g_array_index(irq, Pulse, 0).start_ns, ==, REPORT_BLANK_NS);
    g_assert_cmpint(g_array_index(irq, Pulse, 0).width_ns, ==, 1000);
    g_assert_true(g_regex_match_simple(
        "#16582500 [^#]*b10 A b1000000100 B b101 C [^#]*"
        "#16582501 [^#]*b10 A b1000000110 B b110 C", text, 0, 0));
}

static void test_film(void)
{
    g_autoptr(Card) card = card_start("tfbvc-c80", "");
    g_autofree char *path = NULL, *film = NULL;
    const char *at;
    size_t bytes;

    /*
     * Three frames pass between two runs of the timer, and frame 3 has a flip.
     */
    c80_load_report(card, 0, 0);
    head_write(card, TFBVC_CLOCK_HZ, 3200000000);
    qpci_memwrite(card->pci, card->vram, 2 << 20, "\xf8\x00", 2);
    path = start_recording(card, "head0-record", 12);
    qtest_clock_step(card->qts, 2 * REPORT_FRAME_NS / 50);
    g_assert_cmpint(frames_left(card, "head0-record"), ==, 10);
    LIST_ADD(card, COMMAND(WRITE32, 0x308), 0xa0200000);
    list_go(card, TFBVC_GO_AT_BLANK);
    qtest_clock_step(card->qts, NANOSECONDS_PER_SECOND);

    g_assert_true(g_file_get_contents(path, &film, &bytes, NULL));
    at = film;
    for (int frame = 1; frame <= 12; frame++) {
        g_autofree char *header = g_strdup_printf(
            "P6\n# frame %d at %d ns\n1024 768\n255\n", frame,
            (REPORT_BLANK_NS + (frame - 1) * REPORT_FRAME_NS) / 50);

        g_assert_cmpmem(at, strlen(header), header, strlen(header));
        at += strlen(header);
        g_assert_cmphex((uint8_t)*at, ==, frame > 3 ? 0xf8 : 0);
        at += 3 * 1024 * 768;
    }
    g_assert_cmpuint(at - film, ==, bytes);
}

/* An external vsync keeps clearing the line count, so no picture ever ends. */
static void test_endless_picture(void)
{
    static const uint8_t limits[] = { 0, 1, 2, 3, 0, 1, 200, 201 };
    g_autoptr(Card) card = card_start("tfbvc-vsc", "");
    g_autofree char *path = start_recording(card, "head0-record", 1);

    card->breaks_any_rule = true;
    for (int i = 0; i < ARRAY_SIZE(limits); i++) {
        qpci_io_writeb(card->pci, card->chips, 16 * i, limits[i]);
        qpci_io_writeb(card->pci, card->chips, 16 * i + 8, 0);
    }
    qpci_io_writeb(card->pci, card->chips, 16 * 11 + 8, 0x01);
    head_write(card, TFBVC_SYNC_LINE, 0x10004);
    head_write(card, TFBVC_SYNC_FIELD, 0x20008);
    head_write(card, TFBVC_CLOCK_HZ, 4000000000);

    qtest_clock_step(card->qts, 2 * NANOSECONDS_PER_SECOND);
    g_assert_cmpint(frames_left(card, "head0-record"), ==, 1);
}

static void test_full_disk(void)
{
    g_autoptr(Card) card = start_ntsc();
    g_autoptr(QDict) reply = NULL;

    qtest_qmp_assert_success(card->qts, "{'execute': 'qom-set', 'arguments':"
        "{'path': 'gpu', 'property': 'head0-record',"
        " 'value': {'file': '/dev/full', 'frames': 5}}}");
    qtest_clock_step(card->qts, NANOSECONDS_PER_SECOND);
    reply = qtest_qmp_assert_failure_ref(card->qts, "{'execute': 'qom-get',"
        "'arguments': {'path': 'gpu', 'property': 'head0-record'}}");
    g_assert_nonnull(strstr(qdict_get_str(reply, "desc"), "No space left"));
}

void add_recording_tests(void)
{
    qtest_add_func("tfbvc/trace/ntsc-has-its-pulses-in-both-fields",
                   test_ntsc_pulses);
    qtest_add_func("tfbvc/trace/each-write-and-interrupt-has-its-time",
                   test_writes_and_irq);
    qtest_add_func("tfbvc/record/no-frame-is-missed", test_film);
    qtest_add_func("tfbvc/record/an-endless-picture-is-cheap",
                   test_endless_picture);
    qtest_add_func("tfbvc/record/a-full-disk-is-reported", test_full_disk);
}
