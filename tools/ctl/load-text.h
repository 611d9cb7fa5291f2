/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The lowest level of a script: its comments, words and numbers. */

#ifndef CTL_LOAD_TEXT_H
#define CTL_LOAD_TEXT_H

#include "load-plan.h"

/* A part of a script's text. The functions that take from a span move @at on. */
struct span {
	const char *at, *end;
};

/* A span as a string for a message, which has only the start of a long one. */
struct quote {
	char text[41];
};

/* One item of a list: @count values, whose bytes each go evenly from @first's to @last's. */
struct run {
	uint32_t first, last, count;
};

/*
 * Turns the comments of @text, from paste_decode(), into spaces. Returns 0, or
 * the line of a C comment that never ends.
 */
unsigned int text_blank_comments(char *text);
/* Takes a line, without the spaces around it. */
struct span text_take_line(struct span *text);
/* Takes the next word, which is empty at the end. Spaces and commas part words. */
struct span text_take_word(struct span *text);
struct span text_trim(struct span text);
struct quote quote(struct span text);
bool text_is(struct span text, const char *word);
bool text_is_empty(struct span text);

/* These three return false after a fault. The first two must use up @text. */
bool text_number(struct plan *plan, struct span text, const char *what, uint32_t *value);
bool text_megahertz(struct plan *plan, struct span text, uint32_t *hz);
bool text_take_run(struct plan *plan, struct span *text, uint32_t bits, struct run *run);
uint32_t run_value(const struct run *run, uint32_t index);

#endif
