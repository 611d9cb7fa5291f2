/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the files of the mode parser share. A function that takes @error
 * returns false if it has written a message there.
 */

#ifndef CTL_MODE_PARSE_H
#define CTL_MODE_PARSE_H

#include "mode.h"
#include "paste.h"

#define EDGES 8

/* This ends the message for text that is in none of the forms. */
#define FORMS "; give WxH@RATE, a Modeline or its nine numbers, the kernel's video=, " \
	"a line of sway's or Hyprland's configuration, a mode from modetest, xrandr --verbose, " \
	"edid-decode or fb.modes, or a device tree's panel-timing"

struct number {
	double value;
	const char *text;
	/* The unit in kHz (1000 for MHz), or 0 if the number has no unit. */
	double unit_khz;
};

struct finding {
	struct mode_request request;
	/* The line that holds the mode, or 0 if none has been found. */
	unsigned int line;
};

/* mode-parse-words.c */
bool fail(struct mode_error *error, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
bool skip(const char **at, const char *prefix);
bool take_decimal(const char **at, double *value);
bool is(const struct word *word, const char *text);
/* Returns how many words the number and its unit take, or 0 if @word is not a number. */
size_t read_number(const struct word *word, struct number *number);
bool is_number(const struct word *word);
bool to_u16(double value, const char *what, uint16_t *to, struct mode_error *error);
bool set_edges(drmModeModeInfo *mode, const struct number *numbers, struct mode_error *error);
bool set_clock(drmModeModeInfo *mode, struct number clock, struct mode_error *error);
uint32_t flag_named(const char *name);
/* A text may hold the same mode twice, but not two different modes. */
bool keep_mode(struct finding *finding, const struct mode_request *request, unsigned int line,
	       struct mode_error *error);

/* mode-parse-size.c */
bool read_size(const char *text, struct mode_request *request, struct mode_error *error);

/* mode-parse-fields.c and mode-parse-settings.c. Each leaves @finding alone if it finds none. */
bool find_fields(const struct word *words, struct finding *finding, struct mode_error *error);
bool find_setting(const struct word *words, struct finding *finding, struct mode_error *error);
/* Removes the position and the scale that follow the mode on a line of Hyprland's. */
void drop_placements(struct paste *paste);

#endif
