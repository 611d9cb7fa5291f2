/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A command's results, as NAME = VALUE lines or as one JSON object. */

#ifndef CTL_REPORT_H
#define CTL_REPORT_H

#include <stdbool.h>
#include <stdint.h>

void report_begin(bool json);
void report_end(void);
/*
 * Opens a group, which is a nested object in JSON. In text, the group starts
 * with the line [name] if @heading is set, and is otherwise not marked.
 */
void report_open(const char *name, bool heading);
void report_close(void);

void report_register(const char *name, uint32_t value);
/* In text, @meaning follows the value as a comment. It may be NULL. */
void report_field(const char *name, uint32_t value, const char *meaning);
void report_whole(const char *name, uint64_t value);
void report_real(const char *name, double value, int decimals);
void report_flag(const char *name, bool value);
/* A NULL @value is printed as null in JSON, and as "none" in text. */
void report_text(const char *name, const char *value);
/* These print a blank line and a comment in text, and nothing in JSON. */
void report_gap(void);
void report_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
