/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Cleans pasted text, and splits it into words for the mode parser. It does no
 * I/O and never exits, so that it can be fuzzed.
 */

#ifndef CTL_PASTE_H
#define CTL_PASTE_H

#include <stdbool.h>
#include <stddef.h>

#define PASTE_MAX_BYTES 16384

struct word {
	/* Lower-case ASCII; any other character has become '?'. */
	const char *text;
	unsigned int line;
	/* The number of braces before the word, which tells one block from another. */
	unsigned int block;
	bool after_comma;
	bool quoted;
	bool in_comment;
};

struct paste {
	/* After the last word comes an empty word whose @line is 0. */
	struct word words[PASTE_MAX_BYTES + 1];
	size_t count;
	char storage[2 * PASTE_MAX_BYTES];
};

/* Says whether text in quotes is one word, or the quotes are like spaces. */
enum paste_quotes { QUOTES_JOIN, QUOTES_SEPARATE };

/*
 * Turns UTF-8, UTF-16 or Windows-1252 into lower-case ASCII, whose lines end with
 * a newline alone. @text needs room for @length + 1 bytes.
 */
void paste_decode(const char *bytes, size_t length, char *text);
/* Decodes at most PASTE_MAX_BYTES, and splits them. */
void paste_split(struct paste *paste, const char *bytes, size_t length, enum paste_quotes quotes);

#endif
