/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the commands share: their arguments, errors and exit statuses. */

#ifndef CTL_CLI_H
#define CTL_CLI_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* The exit statuses follow cmp(1): yes, no, or an error prevented an answer. */
enum status { STATUS_YES, STATUS_NO, STATUS_TROUBLE };

struct command {
	const char *name;
	const char *summary;
	const char *help;
	int (*run)(char **argv);
};

extern const struct command timing_command, regs_command, load_command, pattern_command,
			    flip_command, compare_command, find_command;

/*
 * Exactly one of @flag and @value is set. If @count is set too, the option can
 * be repeated, and @value is an array of CLI_MAX_REPEATS strings.
 */
struct cli_option {
	const char *name;
	bool *flag;
	const char **value;
	unsigned int *count;
};

#define CLI_MAX_REPEATS 64

char **cli_parse(const struct command *command, char **argv, const struct cli_option *options,
		 char ***after_dashes);
uint32_t cli_whole(const char *option, const char *text, uint32_t lowest, uint32_t highest);
double cli_seconds(const char *option, const char *text);

_Noreturn void quit(enum status status, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
#define die(...) quit(STATUS_TROUBLE, __VA_ARGS__)

void *allocate(size_t count, size_t size);
char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));
/*
 * Reads a whole file, or standard input for "-". The result ends with a NUL,
 * which @length does not count.
 */
char *read_file(const char *path, size_t max_bytes, size_t *length);
FILE *create_file(const char *path);
void finish_file(FILE *file, const char *path);

#endif
