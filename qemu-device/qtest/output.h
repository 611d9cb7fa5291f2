/*
 * What the tests of head 0's output share: a cable's protocols, and the signal
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_QTEST_OUTPUT_H
#define TFBVC_QTEST_OUTPUT_H

#include "card.h"
#include "hw/display/tfbvc/regs/tfbvc_output_regs.h"

/* output_start() puts these colours at the left of the top row. */
#define WHITE   0xf8fcf8
#define GREY    0x808080
#define RED     0xf80000
enum { WHITE_X, GREY_X, RED_X, BLACK_X };

/* Starts a default C80 with these @properties, in the report's mode. */
Card *output_start(const char *properties);
Card *output_migrate(Card *card, const char *properties);
/* Takes over the transmitter, and turns it on. */
void output_transmit(Card *card, unsigned bits, uint32_t flags);
void output_send_packet(Card *card, unsigned slot, const uint8_t *packet,
                        size_t bytes);

/* Returns whether the link trained. @rate is the DPCD's code. */
bool displayport_train(Card *card, unsigned rate, unsigned lanes);

/* Gives head 0 the built-in EDID with @blocks - 1 numbered blocks after it. */
GByteArray *output_plug_long_edid(Card *card, unsigned blocks);

/* @path is like "timing.sync". A member that is missing is "null" as JSON. */
char *signal_json(Card *card, const char *path);
#define assert_signal(card, path, json) do { \
    g_autofree char *got_ = signal_json(card, path); \
    g_assert_cmpstr(got_, ==, json); \
} while (0)
#define assert_signal_has(card, path, text) do { \
    g_autofree char *got_ = signal_json(card, path); \
    g_assert_cmpstr(strstr(got_, text) ? text : got_, ==, text); \
} while (0)

#endif
