/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A command's results, as NAME = VALUE lines or as one JSON object. */

#ifndef CTL_REPORT_H
#define CTL_REPORT_H

#include <stdbool.h>
#include <stdint.h>

void report_begin(bool json);
void report_end(void);
/* Groups nest in JSON. As text, a group is [name] if @heading, and else unmarked. */
void report_open(const char *name, bool heading);
void report_close(void);

void report_register(const char *name, uint32_t value);
/* @meaning, which may be NULL, is a comment in the text. */
void report_field(const char *name, uint32_t value, const char *meaning);
void report_whole(const char *name, uint64_t value);
void report_real(const char *name, double value, int decimals);
void report_flag(const char *name, bool value);
/* NULL is JSON's null, and "none" in the text. */
void report_text(const char *name, const char *value);
/* A blank line, or a comment; JSON has neither. */
void report_gap(void);
void report_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
