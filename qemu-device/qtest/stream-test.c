/*
 * A release's whole migration stream loads with the command line that it had
 *
 * state-test.c keeps only the device's section. A whole stream also holds the
 * RAM blocks and the other devices, so a new BAR or ROM would show here.
 * states/NAME.args is the command line, and NAME.bin the stream, in gzip's
 * format. TFBVC_SAVE_STATES writes a stream that is missing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/units.h"
#include <zlib.h>

#include "card.h"

#define MESSAGE_ADDRESS 0x1000
#define MESSAGE_DATA    0x1234

static char *state_path(const char *name, const char *suffix)
{
    g_autofree char *file = g_strconcat(name, suffix, NULL);

    return g_test_build_filename(G_TEST_DIST, "states", file, NULL);
}

static char *read_command_line(const char *name, const char *firmware_folder)
{
    g_autofree char *path = state_path(name, ".args");
    g_autofree char *quoted_folder = g_shell_quote(firmware_folder);
    g_autofree char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    /* The arguments follow a comment and an empty line. */
    return g_strdup_printf("-L %s %s", quoted_folder,
                           g_strdelimit(strstr(text, "\n\n"), "\n", ' '));
}

static void write_stream(const char *path, Card *card)
{
    g_autoptr(GString) stream = card_save(card);
    gzFile file = gzopen(path, "wb9");

    g_assert_cmpint(gzwrite(file, stream->str, stream->len), ==, stream->len);
    g_assert_cmpint(gzclose(file), ==, Z_OK);
}

static GString *read_stream(const char *path)
{
    GString *stream = g_string_new("");
    gzFile file = gzopen(path, "rb");
    char part[4096];
    int bytes;

    g_assert_nonnull(file);
    while ((bytes = gzread(file, part, sizeof(part))) > 0) {
        g_string_append_len(stream, part, bytes);
    }
    g_assert_cmpint(gzclose(file), ==, Z_OK);
    return stream;
}

static Card *start_mid_flip(const char *command_line)
{
    Card *card = card_start_machine(command_line);

    scene_set_up(card);
    card_enable_msi(card, MESSAGE_ADDRESS, MESSAGE_DATA);
    card_write(card, TFBVC_IRQ_ENABLE, TFBVC_IRQ_LIST(0));
    list_go(card, TFBVC_GO_AT_BLANK);
    return card;
}

static Card *load_stream(const char *name, const char *firmware_folder)
{
    g_autofree char *command_line = read_command_line(name, firmware_folder);
    g_autofree char *path = state_path(name, ".bin");
    /* The stream lacks qtest's clock and libqos's record of the BARs. */
    g_autoptr(Card) twin = start_mid_flip(command_line);
    g_autoptr(GString) stream = NULL;
    char *error;
    Card *card;

    if (getenv("TFBVC_SAVE_STATES") && !g_file_test(path, G_FILE_TEST_EXISTS)) {
        write_stream(path, twin);
    } else {
        twin->saved_ns = qtest_clock_step(twin->qts, 1);
    }
    stream = read_stream(path);
    card = card_load_machine(twin, command_line, stream, &error);
    g_assert_cmpstr(error, ==, NULL);
    return card;
}

static void test_released_stream(const void *name)
{
    /* A stream holds the firmware, so a blank one keeps SeaBIOS out of it. */
    g_autofree char *folder = g_dir_make_tmp("tfbvc-firmware-XXXXXX", NULL);
    g_autofree char *firmware = g_build_filename(folder, "blank.rom", NULL);
    g_autofree char *zeros = g_malloc0(64 * KiB);
    g_autoptr(Card) card = NULL;

    g_assert_true(g_file_set_contents(firmware, zeros, 64 * KiB, NULL));
    card = load_stream(name, folder);
    unlink(firmware);
    rmdir(folder);

    scene_assert_shown(card, false);
    g_assert_cmphex(qtest_readl(card->qts, MESSAGE_ADDRESS), ==, 0);

    qtest_clock_step(card->qts, 50 * SCALE_MS);
    g_assert_cmphex(qtest_readl(card->qts, MESSAGE_ADDRESS), ==, MESSAGE_DATA);
    scene_assert_shown(card, true);
}

void add_stream_tests(void)
{
    qtest_add_data_func("tfbvc/state/machine-1-loads", "machine-1",
                        test_released_stream);
}
