// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "cli.h"

#define MAX_SECONDS 1e6

void quit(enum status status, const char *format, ...)
{
	char message[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);

	/* The message may quote the user's text, and must stay on one line. */
	for (char *at = message; *at; at++)
		if (iscntrl((unsigned char)*at))
			*at = ' ';

	fflush(stdout);
	fprintf(stderr, "tfbvc-ctl: %s\n", message);
	exit(status);
}

void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		die("out of memory");

	return memory;
}

char *text_of(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		die("out of memory");
	va_end(args);

	return text;
}

char *read_file(const char *path, size_t max_bytes, size_t *length)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	const char *name = file == stdin ? "standard input" : path;
	size_t room = BUFSIZ;
	char *data = NULL;

	if (!file)
		die("%s: %m", name);

	for (*length = 0; !feof(file); room *= 2) {
		data = realloc(data, room + 1);
		if (!data)
			die("out of memory");

		*length += fread(data + *length, 1, room - *length, file);
		if (ferror(file))
			die("%s: %m", name);
		if (*length > max_bytes)
			die("%s is longer than %zu bytes", name, max_bytes);
	}
	if (!data)
		die("%s can be read only once", name);
	if (file != stdin)
		fclose(file);

	data[*length] = '\0';
	return data;
}

FILE *create_file(const char *path)
{
	FILE *file = fopen(path, "wb");

	if (!file)
		die("%s: %m", path);

	return file;
}

void finish_file(FILE *file, const char *path)
{
	if (fflush(file) || ferror(file) || fclose(file))
		die("%s: %m", path);
}

/* Stores the option at @word, and returns the last word that it consumed. */
static char **take_option(const struct command *command, const struct cli_option *option,
			  char **word)
{
	const char *name = *word + 2, *value = strchrnul(name, '=');
	int length = value - name;

	while (option->name && (strncmp(option->name, name, length) || option->name[length]))
		option++;
	if (!option->name)
		die("unknown option '--%.*s'; see tfbvc-ctl %s --help", length, name,
		    command->name);

	if (option->flag) {
		if (*value)
			die("--%s takes no value", option->name);
		*option->flag = true;
		return word;
	}

	value = *value ? value + 1 : *++word;
	if (!value)
		die("--%s needs a value", option->name);
	if (option->count && *option->count == CLI_MAX_REPEATS)
		die("--%s can be given at most %d times", option->name, CLI_MAX_REPEATS);

	option->value[option->count ? (*option->count)++ : 0] = value;
	return word;
}

/*
 * Stores the options, and returns the operands. The words after "--" are
 * operands too, unless the caller passes @after_dashes to receive them.
 *
 * getopt is not used, because it would take the -hsync and the --newmode of an
 * unquoted mode for options.
 */
char **cli_parse(const struct command *command, char **argv, const struct cli_option *options,
		 char ***after_dashes)
{
	char **operands = argv, **word;

	for (word = argv; *word && strcmp(*word, "--"); word++) {
		if (!strcmp(*word, "--help") || !strcmp(*word, "-h")) {
			fputs(command->help, stdout);
			exit(STATUS_YES);
		}
		if (strncmp(*word, "--", 2) || !strncmp(*word, "--newmode", strlen("--newmode")))
			*operands++ = *word;
		else
			word = take_option(command, options, word);
	}

	if (after_dashes)
		*after_dashes = *word ? word + 1 : NULL;
	else if (*word)
		while (*++word)
			*operands++ = *word;

	*operands = NULL;
	return argv;
}

uint32_t cli_whole(const char *option, const char *text, uint32_t lowest, uint32_t highest)
{
	char *end;
	unsigned long long value = strtoull(text, &end, 10);

	if (!isdigit((unsigned char)*text) || *end || value < lowest || value > highest)
		die("%s takes a whole number from %u to %u, not '%s'", option, lowest, highest,
		    text);

	return value;
}

double cli_seconds(const char *option, const char *text)
{
	char *end;
	double seconds = strtod(text, &end);

	if (end == text || *end || !(seconds >= 0 && seconds <= MAX_SECONDS))
		die("%s takes a number from 0 to %.0f, not '%s'", option, MAX_SECONDS, text);

	return seconds;
}
