// SPDX-License-Identifier: GPL-2.0-or-later

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "report.h"

static bool as_json, group_is_empty;
static int depth;

/* Anything but printable ASCII is escaped, so any input gives valid JSON. */
static void put_json_string(const char *text)
{
	putchar('"');
	for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
		if (*at < ' ' || *at > '~')
			printf("\\u%04x", *at);
		else
			printf(*at == '"' || *at == '\\' ? "\\%c" : "%c", *at);
	}
	putchar('"');
}

static void put_name(const char *name)
{
	if (as_json) {
		printf("%s\n%*s", group_is_empty ? "" : ",", 2 * depth, "");
		put_json_string(name);
		fputs(": ", stdout);
	} else {
		printf("%s = ", name);
	}
	group_is_empty = false;
}

static void end_line(void)
{
	if (!as_json)
		putchar('\n');
}

void report_begin(bool json)
{
	as_json = json;
	group_is_empty = true;
	depth = 1;
	if (as_json)
		putchar('{');
}

void report_end(void)
{
	if (as_json)
		puts("\n}");
}

void report_open(const char *name, bool heading)
{
	if (as_json) {
		put_name(name);
		putchar('{');
	} else if (heading) {
		printf("%s[%s]\n", group_is_empty ? "" : "\n", name);
	}
	group_is_empty = true;
	depth++;
}

void report_close(void)
{
	depth--;
	group_is_empty = false;
	if (as_json)
		printf("\n%*s}", 2 * depth, "");
}

void report_register(const char *name, uint32_t value)
{
	put_name(name);
	printf(as_json ? "%u" : "0x%02X\n", value);
}

void report_field(const char *name, uint32_t value, const char *meaning)
{
	put_name(name);
	printf("%u", value);
	if (meaning && !as_json)
		printf("  # %s", meaning);
	end_line();
}

void report_whole(const char *name, uint64_t value)
{
	put_name(name);
	printf("%" PRIu64, value);
	end_line();
}

void report_real(const char *name, double value, int decimals)
{
	put_name(name);
	printf("%.*f", decimals, value);
	end_line();
}

void report_flag(const char *name, bool value)
{
	put_name(name);
	fputs(value ? "true" : "false", stdout);
	end_line();
}

void report_text(const char *name, const char *value)
{
	put_name(name);
	if (!as_json)
		puts(value ?: "none");
	else if (value)
		put_json_string(value);
	else
		fputs("null", stdout);
}

void report_gap(void)
{
	end_line();
}

void report_note(const char *format, ...)
{
	va_list args;

	if (as_json)
		return;

	va_start(args, format);
	fputs("# ", stdout);
	vprintf(format, args);
	putchar('\n');
	va_end(args);
}
