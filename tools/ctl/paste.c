// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <string.h>

#include "paste.h"

#define BYTE_ORDER_MARK 0xfeff

/*
 * Characters that browsers and word processors put in place of ASCII, and the
 * ASCII that each range stands for. NUL means that the character is dropped.
 */
static const struct {
	uint16_t first, last;
	char ascii;
} look_alikes[] = {
	{ '\t', '\t', ' ' }, { '\v', '\f', ' ' }, { '\'', '\'', '"' }, { '`', '`', ' ' },
	{ 0x1a, 0x1a, ' ' },		/* DOS's end of file */
	{ 0x91, 0x94, '"' }, { 0x96, 0x97, '-' },	/* Windows-1252 */
	{ 0xa0, 0xa0, ' ' }, { 0xab, 0xab, '"' }, { 0xbb, 0xbb, '"' }, { 0xd7, 0xd7, 'x' },
	{ 0x2000, 0x200a, ' ' }, { 0x200b, 0x200f, '\0' }, { 0x2010, 0x2015, '-' },
	{ 0x2018, 0x201f, '"' }, { 0x202f, 0x202f, ' ' }, { 0x2212, 0x2212, '-' },
	{ 0x2715, 0x2715, 'x' }, { 0x3000, 0x3000, ' ' },
	{ BYTE_ORDER_MARK, BYTE_ORDER_MARK, '\0' },
};

static char to_ascii(uint32_t code)
{
	for (size_t i = 0; i < ARRAY_SIZE(look_alikes); i++)
		if (code >= look_alikes[i].first && code <= look_alikes[i].last)
			return look_alikes[i].ascii;

	if (code == '\n' || code == '\r' || (code >= ' ' && code <= '~'))
		return tolower(code);

	return '?';
}

/*
 * Decodes one character, and returns its length. A byte that does not start a
 * valid sequence of two or three bytes is taken as a character by itself.
 */
static size_t take_utf8(const uint8_t *at, size_t left, uint32_t *code)
{
	size_t bytes = (*at & 0xe0) == 0xc0 ? 2 : (*at & 0xf0) == 0xe0 ? 3 : 1;
	uint32_t value = *at & 0x7f >> bytes;

	*code = *at;
	for (size_t i = 1; i < bytes; i++) {
		if (i >= left || (at[i] & 0xc0) != 0x80)
			return 1;
		value = value << 6 | (at[i] & 0x3f);
	}
	if (bytes > 1)
		*code = value;

	return bytes;
}

static void decode(const uint8_t *from, size_t length, char *to)
{
	bool little = length >= 2 && (!memcmp(from, "\xff\xfe", 2) || (from[0] && !from[1]));
	bool big = length >= 2 && (!memcmp(from, "\xfe\xff", 2) || (!from[0] && from[1]));
	uint32_t code, previous = 0;

	for (size_t at = 0; at < length; previous = code) {
		if ((little || big) && at + 1 < length) {
			code = from[at + little] << 8 | from[at + big];
			at += 2;
		} else {
			at += take_utf8(from + at, length - at, &code);
		}
		if (code == '\n' && previous == '\r')
			continue;

		*to = code == '\r' ? '\n' : to_ascii(code);
		to += !!*to;
	}
	*to = '\0';
}

/* Text that was saved from a terminal may have its codes for colours, such as ESC [1;32m. */
static void drop_colour_codes(char *text)
{
	char *to = text;

	for (const char *at = text; *at; at++) {
		size_t digits = strncmp(at, "?[", 2) ? 0 : strspn(at + 2, "0123456789;");

		if (!strncmp(at, "?[", 2) && at[2 + digits] == 'm')
			at += 2 + digits;
		else
			*to++ = *at;
	}
	*to = '\0';
}

/*
 * Turns a decimal comma, as in "173,00 1920", into a point. A comma is decimal
 * if it stands between digits, and is the only comma in its word.
 */
static void mend_decimal_commas(char *text)
{
	while (*text) {
		size_t length = strcspn(text, "\n ;");
		char *comma = memchr(text, ',', length);

		if (comma && comma > text && isdigit(comma[-1]) && isdigit(comma[1]) &&
		    comma == memrchr(text, ',', length))
			*comma = '.';
		text += length ?: 1;
	}
}

void paste_decode(const char *bytes, size_t length, char *text)
{
	decode((const uint8_t *)bytes, length, text);
	drop_colour_codes(text);
}

void paste_split(struct paste *paste, const char *bytes, size_t length, enum paste_quotes quotes)
{
	char text[PASTE_MAX_BYTES + 1], *stored = paste->storage;
	struct word word = { .line = 1 };
	const char *at = text;

	paste_decode(bytes, length < PASTE_MAX_BYTES ? length : PASTE_MAX_BYTES, text);
	mend_decimal_commas(text);

	for (paste->count = 0; *at;) {
		size_t span = *at == '"' && quotes == QUOTES_JOIN ? strcspn(at + 1, "\"\n") : 0;

		word.quoted = span && at[1 + span] == '"';
		if (!word.quoted)
			span = strcspn(at, "\n ,;=|\\\"#[]{}");

		if (span) {
			word.text = stored;
			stored = mempcpy(stored, at + word.quoted, span);
			*stored++ = '\0';
			paste->words[paste->count++] = word;
			word.after_comma = false;
			at += span + 2 * word.quoted;
			continue;
		}

		word.line += *at == '\n';
		word.block += *at == '{' || *at == '}';
		word.after_comma = *at == ',' || (word.after_comma && *at != '\n');
		word.in_comment = *at == '#' || (word.in_comment && *at != '\n');
		at++;
	}
	paste->words[paste->count] = (struct word){ .text = "" };
}
