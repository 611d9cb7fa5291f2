/*
 * The video input: its registers, its sources, and the C80's capture of it
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qobject/qdict.h"

#include "card.h"

/* A source of 48x32 at 50 Hz has lines of 58 dots, and 77 lines in a frame. */
#define WIDTH       48
#define HEIGHT      32
#define FRAME_NS    (20 * SCALE_MS)
#define PITCH       (4 * WIDTH)
/* The buffers lie beyond the picture that head 0 shows. */
#define BUFFER(n)   (0x800000 + 0x10000 * (n))

#define TIMER1      0x240
#define SRT1        0x340
#define PALETTE1    0x1008
#define FMEMCTL1    (SRT1 + 0x00)
#define F1STADR1    (SRT1 + 0x04)
#define F0STADR1    (SRT1 + 0x08)
/* Merge capture with HSS and UED, following timer 1 */
#define CAPTURE_OFF 0x430a
#define CAPTURE_ON  0x430b

static void head1_write(Card *card, uint32_t reg, uint32_t value)
{
    card_write(card, TFBVC_HEAD(1) + reg, value);
}

static void start_clock_1(Card *card)
{
    static const uint8_t palette[][2] = {
        { 0x18, 0x46 }, { 0x19, 0x03 }, { 0x1b, 0x40 },
    };

    head1_write(card, TFBVC_GENLOCK, TFBVC_GENLOCK_ON);
    for (int i = 0; i < ARRAY_SIZE(palette); i++) {
        qpci_io_writeb(card->pci, card->chips, PALETTE1 + 6, palette[i][0]);
        qpci_io_writeb(card->pci, card->chips, PALETTE1 + 7, palette[i][1]);
    }
    /* The PLL sets the rate, so any clock will do. */
    head1_write(card, TFBVC_CLOCK_HZ, 1);
}

/* @top is the count of the line that has row 0. */
static void lock_timer_1(Card *card, bool interlaced, uint16_t top)
{
    const uint16_t timer[][2] = {
        { 0x04, 4 }, { 0x0c, 3 }, { 0x10, 7 }, { 0x14, 7 },
        { 0x18, 7 + WIDTH }, { 0x1c, 7 + WIDTH }, { 0x24, 7 + WIDTH },
        { 0x20, 57 }, { 0x0e, top % 2 ? 3 : 5 },
        { 0x12, top - 1 }, { 0x16, top - 1 },
        { 0x1a, top - 1 + HEIGHT }, { 0x1e, top - 1 + HEIGHT }, { 0x22, 76 },
        { 0x00, interlaced ? 0x8005 : 0xc005 },
    };

    for (int i = 0; i < ARRAY_SIZE(timer); i++) {
        qpci_io_writew(card->pci, card->chips, TIMER1 + timer[i][0],
                       timer[i][1]);
    }
    qpci_io_writel(card->pci, card->chips, FMEMCTL1, CAPTURE_OFF);
    qpci_io_writel(card->pci, card->chips, SRT1 + 0x0c, PITCH);
    qpci_io_writel(card->pci, card->chips, SRT1 + 0x10, 0x3fc);
}

/* Has the transfers go to buffer @n from the input's next frame on. */
static void switch_to(Card *card, unsigned n, bool interlaced)
{
    uint32_t address = TFBVC_VRAM_ADDRESS + BUFFER(n);
    const uint32_t words[] = {
        COMMAND(WRITE32, F0STADR1), address,
        COMMAND(WRITE32, F1STADR1), address + interlaced * PITCH,
        COMMAND(WRITE32, FMEMCTL1), CAPTURE_ON,
    };

    for (int i = 0; i < ARRAY_SIZE(words); i++) {
        card_write(card, TFBVC_LIST(1) + 4 * i, words[i]);
    }
    head1_write(card, TFBVC_LIST_LENGTH, ARRAY_SIZE(words));
    head1_write(card, TFBVC_LIST_GO, TFBVC_GO_AT_INPUT_FRAME);
}

static uint32_t captured(Card *card, unsigned n, unsigned x, unsigned y)
{
    return qpci_io_readl(card->pci, card->vram, BUFFER(n) + y * PITCH + 4 * x);
}

/* Reads the bars' frame number, whose 24 bits have two pixels each. */
static uint32_t number_in(Card *card, unsigned n, unsigned y)
{
    uint32_t number = 0;

    for (int x = 0; x < WIDTH; x += 2) {
        number = number << 1 | (captured(card, n, x, y) == 0xffffff);
    }
    return number;
}

/* Both fields have the number, so this also shows that they belong together. */
static void assert_frame(Card *card, unsigned n, uint32_t number)
{
    g_assert_cmphex(captured(card, n, 0, 0), ==, 0xbfbfbf);
    g_assert_cmphex(captured(card, n, 6, HEIGHT / 2 - 1), ==, 0xbfbf00);
    g_assert_cmphex(captured(card, n, 6, HEIGHT / 2), ==, 0);
    g_assert_cmpuint(number_in(card, n, HEIGHT - 2), ==, number);
    g_assert_cmpuint(number_in(card, n, HEIGHT - 1), ==, number);
}

static void set_connected(Card *card, bool connected)
{
    qtest_qmp_assert_success(card->qts, "{'execute': 'qom-set', 'arguments':"
        "{'path': 'gpu', 'property': 'input-connected', 'value': %i}}",
        connected);
}

static void test_registers(void)
{
    g_autoptr(Card) card = card_start(
        "tfbvc-c80,input=bars,input-mode=720x576i@50", "");

    /* These are the figures of ITU-R BT.601 and BT.470 for 625 lines. */
    g_assert_true(card_read(card, TFBVC_CAPS) & TFBVC_CAP_INPUT);
    g_assert_cmpuint(card_read(card, 0xa4), ==, 13500000);
    g_assert_cmphex(card_read(card, 0xa8), ==, 64 << 16 | 864);
    g_assert_cmphex(card_read(card, 0xac), ==, 5 << 16 | 625);
    g_assert_cmphex(card_read(card, 0xb0), ==, 44 << 16 | 132);
    g_assert_cmphex(card_read(card, 0xb4), ==, 576 << 16 | 720);

    g_assert_cmphex(card_read(card, 0xa0), ==, 1);
    set_connected(card, false);
    g_assert_cmphex(card_read(card, 0xa0), ==, 0);
    g_assert_cmphex(card_take_interrupts(card), ==, BIT(16));
    set_connected(card, false);
    g_assert_cmphex(card_take_interrupts(card), ==, 0);

    head1_write(card, 0x38, UINT32_MAX);
    g_assert_cmphex(card_read(card, TFBVC_HEAD(1) + 0x38), ==, 1);
    g_assert_cmphex(head_read(card, 0x38), ==, 0);
    card_write(card, TFBVC_RESET, TFBVC_RESET_CARD);
    g_assert_cmphex(card_read(card, TFBVC_HEAD(1) + 0x38), ==, 0);
    g_assert_cmphex(card_read(card, 0xa0), ==, 0);
}

static void test_no_input(void)
{
    g_autoptr(Card) card = card_start("tfbvc-c80", "");

    g_assert_false(card_read(card, TFBVC_CAPS) & TFBVC_CAP_INPUT);
    list_go(card, TFBVC_GO_AT_INPUT_FRAME);
    g_assert_cmphex(head_read(card, TFBVC_LIST_STATUS), ==, 0);
    head_write(card, TFBVC_GENLOCK, TFBVC_GENLOCK_ON);
    g_assert_cmphex(head_read(card, TFBVC_GENLOCK), ==, 0);
    card->breaches = "carrier-no-register";
}

static void test_capture(const void *data)
{
    bool interlaced = GPOINTER_TO_INT(data);
    g_autoptr(Card) card = card_start(interlaced ?
        "tfbvc-c80,input=bars,input-mode=48x32i@100" : INPUT_DEVICE, "");

    /*
     * The generator must keep in step while the timer ignores it. The timer
     * then starts out of step in frame 999, and has locked a frame later.
     */
    qtest_clock_step(card->qts, 2 * FRAME_NS / 3);
    start_clock_1(card);
    qtest_clock_set(card->qts, 999LL * FRAME_NS + FRAME_NS / 7);
    lock_timer_1(card, interlaced, 40);
    qtest_clock_step(card->qts, FRAME_NS);
    for (unsigned n = 0; n < 4; n++) {
        switch_to(card, n, interlaced);
        qtest_clock_step(card->qts, FRAME_NS);
    }
    for (unsigned n = 0; n < 3; n++) {
        assert_frame(card, n, 1001 + n);
    }

    set_connected(card, false);
    switch_to(card, 0, interlaced);
    qtest_clock_step(card->qts, 2 * FRAME_NS);
    g_assert_cmphex(captured(card, 0, 0, 0), ==, 0);
}

/* Row y of frame f is grey at the level 16 * f + y, in full range. */
static char *write_clip(const char *scan, unsigned frames)
{
    g_autoptr(GString) clip = g_string_new(NULL);
    char *path;

    close(g_file_open_tmp("tfbvc-XXXXXX.y4m", &path, NULL));
    g_string_printf(clip, "YUV4MPEG2 W48 H32 F50:1 %s Cmono XCOLORRANGE=FULL\n",
                    scan);
    for (unsigned frame = 0; frame < frames; frame++) {
        g_string_append(clip, "FRAME\n");
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            g_string_append_c(clip, 16 * frame + i / WIDTH);
        }
    }
    g_assert_true(g_file_set_contents(path, clip->str, clip->len, NULL));
    return path;
}

static void test_clip(const void *scan)
{
    bool interlaced = !g_str_equal(scan, "Ip");
    g_autofree char *path = write_clip(scan, 3);
    g_autofree char *device = g_strdup_printf("tfbvc-c80,input=%s", path);
    g_autoptr(Card) card = card_start(device, "");

    start_clock_1(card);
    lock_timer_1(card, interlaced, g_str_equal(scan, "Ib") ? 39 : 40);
    for (unsigned n = 0; n < 6; n++) {
        switch_to(card, n, interlaced);
        qtest_clock_step(card->qts, FRAME_NS);
    }
    for (unsigned n = 0; n < 5; n++) {
        for (unsigned y = 0; y < HEIGHT; y++) {
            uint32_t grey = 0x010101 * (16 * ((n + 1) % 3) + y);

            g_assert_cmphex(captured(card, n, 0, y), ==, grey);
            g_assert_cmphex(captured(card, n, WIDTH - 1, y), ==, grey);
        }
    }

    /* A clip that shrinks under QEMU turns black. */
    g_assert_cmpint(truncate(path, 0), ==, 0);
    qtest_clock_step(card->qts, 2 * FRAME_NS);
    g_assert_cmphex(captured(card, 5, 0, 1), ==, 0);
    unlink(path);
}

/* A manager such as libvirt opens the files for a QEMU that may not. */
static void test_clip_from_fd_set(void)
{
    g_autofree char *path = write_clip("Ip", 1);
    int fd = open(path, O_RDONLY);
    g_autofree char *add = g_strdup_printf("-add-fd fd=%d,set=1", fd);
    g_autoptr(Card) card = NULL;

    unlink(path);
    card = card_start("tfbvc-c80,input=/dev/fdset/1", add);
    close(fd);
    g_assert_cmphex(card_read(card, TFBVC_INPUT_SIZE), ==,
                    HEIGHT << 16 | WIDTH);
}

static void assert_refused(Card *card, const char *property, const char *value,
                           const char *input, const char *cause)
{
    g_autoptr(QDict) arguments = qdict_new();
    g_autoptr(QDict) error = NULL;

    qdict_put_str(arguments, "driver", "tfbvc-c80");
    qdict_put_str(arguments, "input", input);
    if (property) {
        qdict_put_str(arguments, property, value);
    }
    error = qtest_qmp_assert_failure_ref(card->qts,
        "{'execute': 'device_add', 'arguments': %p}", qobject_ref(arguments));
    if (!strstr(qdict_get_str(error, "desc"), cause)) {
        g_error("'%s' lacks '%s'", qdict_get_str(error, "desc"), cause);
    }
}

static void test_refusals(void)
{
    g_autoptr(Card) card = card_start("tfbvc-c80", "");
    g_autofree char *path = write_clip("Ip", 3);
    g_autofree char *clip = NULL;
    size_t bytes;

    assert_refused(card, "input-mode", "640x480", "bars", "is not like");
    assert_refused(card, "input-mode", "640x480@241", "bars", "from 1 to 240");
    assert_refused(card, "input-mode", "48x32@50", path, "only for input=bars");
    assert_refused(card, NULL, NULL, "/no/such.y4m", "No such file");
    assert_refused(card, NULL, NULL, "/dev/zero", "not a regular file");

    g_assert_true(g_file_get_contents(path, &clip, &bytes, NULL));
    g_assert_true(g_file_set_contents(path, clip, bytes - 1, NULL));
    assert_refused(card, NULL, NULL, path, "ends in the middle of frame 3");
    g_assert_cmpint(truncate(path, strchr(clip, '\n') + 1 - clip), ==, 0);
    assert_refused(card, NULL, NULL, path, "has no frames");
    clip[bytes - 2 * (WIDTH * HEIGHT + 6)] = 'f';
    g_assert_true(g_file_set_contents(path, clip, bytes, NULL));
    assert_refused(card, NULL, NULL, path, "frame 2 does not begin");
    g_assert_cmpint(truncate(path, 1LL << 36), ==, 0);
    assert_refused(card, NULL, NULL, path, "more than 100000 frames");
    unlink(path);
}

static void test_state_needs_the_same_source(void)
{
    static const char *const others[] = {
        "tfbvc-c80", "tfbvc-c80,input=bars,input-mode=48x32@60",
    };
    g_autoptr(Card) card = input_start_flip();
    g_autoptr(GString) stream = card_save(card);
    g_autofree char *none = NULL;

    card_stop(card_load(card, INPUT_DEVICE, stream, &none));
    g_assert_null(none);
    for (int i = 0; i < ARRAY_SIZE(others); i++) {
        g_autofree char *error = NULL;
        g_autoptr(Card) other = card_load(card, others[i], stream, &error);

        g_assert_nonnull(error);
    }
}

/* Frame 2 is half in buffer 0, and the list will send frame 3 to buffer 1. */
Card *input_start_flip(void)
{
    Card *card = card_start(INPUT_DEVICE, "");

    c80_load_report(card, 0, 0);
    qtest_memset(card->qts, card->vram.addr, 0x35, 100000);
    qtest_memset(card->qts, card->vram.addr + (2 << 20), 0xc2, 200000);
    start_clock_1(card);
    lock_timer_1(card, false, 40);
    switch_to(card, 0, false);
    qtest_clock_step(card->qts, 11 * FRAME_NS / 4);
    switch_to(card, 1, false);
    LIST_ADD(card, COMMAND(WRITE32, 0x304), 0xa0200000,
                   COMMAND(WRITE32, 0x308), 0xa0200000);
    return card;
}

void input_assert_shown(Card *card, bool flipped)
{
    if (flipped) {
        assert_frame(card, 0, 2);
        assert_frame(card, 1, 4);
    }
}

void add_input_tests(void)
{
    qtest_add_func("tfbvc/input/registers-give-the-timing-and-the-signal",
                   test_registers);
    qtest_add_func("tfbvc/input/a-card-has-none-unless-asked", test_no_input);
    qtest_add_data_func("tfbvc/input/c80-captures-each-frame-once",
                        GINT_TO_POINTER(false), test_capture);
    qtest_add_data_func("tfbvc/input/c80-keeps-a-frames-fields-together",
                        GINT_TO_POINTER(true), test_capture);
    qtest_add_data_func("tfbvc/input/a-progressive-clip-loops", "Ip",
                        test_clip);
    qtest_add_data_func("tfbvc/input/a-top-first-clip-loops", "It", test_clip);
    qtest_add_data_func("tfbvc/input/a-bottom-first-clip-loops", "Ib",
                        test_clip);
    qtest_add_func("tfbvc/input/a-clip-can-come-from-an-fd-set",
                   test_clip_from_fd_set);
    qtest_add_func("tfbvc/input/a-bad-source-is-refused-with-the-cause",
                   test_refusals);
    qtest_add_func("tfbvc/input/a-state-needs-the-same-source",
                   test_state_needs_the_same_source);
}
