// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <string.h>

#include "load-text.h"

#define HZ_PER_MHZ 1000000
/* TI's guide to the C80 writes 32 bits as two groups of this many digits: 0x0182 0240. */
#define GROUP_DIGITS 4

static bool starts(struct span text, const char *start)
{
	return (size_t)(text.end - text.at) >= strlen(start) &&
	       !memcmp(text.at, start, strlen(start));
}

bool text_is(struct span text, const char *word)
{
	return starts(text, word) && text.at + strlen(word) == text.end;
}

struct quote quote(struct span text)
{
	struct quote start = { };

	memcpy(start.text, text.at, min(text.end - text.at, sizeof(start.text) - 1));
	return start;
}

static bool is_gap(char c)
{
	return c == ' ' || c == ',';
}

struct span text_trim(struct span text)
{
	while (text.at < text.end && is_gap(*text.at))
		text.at++;
	while (text.at < text.end && is_gap(text.end[-1]))
		text.end--;

	return text;
}

bool text_is_empty(struct span text)
{
	while (text.at < text.end && is_gap(*text.at))
		text.at++;

	return text.at == text.end;
}

/* Returns whether the last value before @end stands alone, and not in a list or a run. */
static bool is_only_value(const char *line, const char *end)
{
	const char *at = end;

	while (at > line && !is_gap(at[-1]) && at[-1] != '=')
		at--;
	if (memchr(at, '*', end - at) || memchr(at, '.', end - at))
		return false;

	while (at > line && is_gap(at[-1]))
		at--;
	while (at > line && (isalnum(at[-1]) || at[-1] == '_'))
		at--;

	return !isdigit(*at) && (at == line || !strchr("*.$>", at[-1]));
}

/*
 * Blanks what a manual's table or a C program has at the end of a line: a
 * semicolon, or a remark in brackets. Elsewhere on a line, either might mean
 * something that we do not know, and is left to be refused.
 */
static void blank_ending(char *line, char *end)
{
	char *open;

	while (end > line && (is_gap(end[-1]) || end[-1] == ';'))
		*--end = ' ';

	open = memchr(line, '(', end - line);
	if (!open || memchr(open, ')', end - open) != end - 1)
		return;

	/*
	 * The TMS34061's guide writes "14 (hex)", which must not be taken for 14. Any other
	 * remark about hexadecimal is unclear, and is left to be refused.
	 */
	if (memmem(open, end - open, "hex", strlen("hex"))) {
		if (!text_is((struct span){ open, end }, "(hex)"))
			return;
		while (open > line && open[-1] == ' ')
			open--;
		if (!is_only_value(line, open))
			return;
		*open++ = 'h';
	}
	memset(open, ' ', end - open);
}

unsigned int text_blank_comments(char *text)
{
	unsigned int number = 1, opened = 0;

	for (char *line = text, *end; *line; line = end + !!*end, number++) {
		bool to_the_end = !opened && line[strspn(line, " ")] == ';';

		end = strchrnul(line, '\n');
		for (char *at = line; at < end; at++) {
			if (!to_the_end && !strncmp(at, opened ? "*/" : "/*", 2)) {
				opened = opened ? 0 : number;
				*at++ = ' ';
				*at = ' ';
			}
			to_the_end |= !opened && (*at == '#' || !strncmp(at, "//", 2));

			/* A spreadsheet adds quotes, and Markdown escapes a dollar. */
			if (opened || to_the_end || *at == '"' || !strncmp(at, "\\$", 2))
				*at = ' ';
		}
		blank_ending(line, end);
	}

	return opened;
}

struct span text_take_line(struct span *text)
{
	const char *newline = memchr(text->at, '\n', text->end - text->at);
	struct span line = { text->at, newline ?: text->end };

	text->at = newline ? newline + 1 : text->end;
	return text_trim(line);
}

static bool take_sign(struct span *text, const char *sign)
{
	while (text->at < text->end && *text->at == ' ')
		text->at++;
	if (!starts(*text, sign))
		return false;

	text->at += strlen(sign);
	return true;
}

/* A word also ends before the signs of a run, which need no spaces around them. */
struct span text_take_word(struct span *text)
{
	struct span word;

	while (text->at < text->end && is_gap(*text->at))
		text->at++;

	word.at = text->at;
	while (text->at < text->end && !is_gap(*text->at) &&
	       (text->at == word.at || (*text->at != '*' && !starts(*text, ".."))))
		text->at++;

	word.end = text->at;
	return word;
}

static bool has_digits(struct span text, unsigned int base)
{
	for (const char *at = text.at; at < text.end; at++)
		if (base == 16 ? !isxdigit(*at) : (unsigned int)(*at - '0') >= base)
			return false;

	return text.at < text.end;
}

/* Returns the base of a number, and leaves only its digits in @word. Returns 0 for no number. */
static unsigned int take_base(struct span *word)
{
	static const struct {
		const char *before, *after;
		unsigned int base;
	} forms[] = {
		{ "", "", 10 }, { "0x", "", 16 }, { "$", "", 16 }, { ">", "", 16 }, { "", "h", 16 },
		{ "0x", "h", 16 }, { "0b", "", 2 }, { "", "b", 2 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(forms); i++) {
		size_t before = strlen(forms[i].before), after = strlen(forms[i].after);
		struct span digits;

		if ((size_t)(word->end - word->at) <= before + after)
			continue;

		digits = (struct span){ word->at + before, word->end - after };
		if (starts(*word, forms[i].before) && !memcmp(digits.end, forms[i].after, after) &&
		    has_digits(digits, forms[i].base)) {
			*word = digits;
			return forms[i].base;
		}
	}

	return 0;
}

static bool read_word(struct plan *plan, struct span word, uint32_t *value)
{
	struct span digits = word;
	unsigned int base = take_base(&digits);
	uint64_t sum = 0;

	if (text_is_empty(word))
		return plan_fail(plan, "a number is missing");
	if (memchr(word.at, ';', word.end - word.at))
		return plan_fail(plan,
				 "a semicolon follows a value; start a comment with #, and give each setting a line");
	if (!base && has_digits(word, 16))
		return plan_fail(plan, "'%s' is not decimal; for hexadecimal, write 0x%s",
				 quote(word).text, quote(word).text);
	if (!base)
		return plan_fail(plan,
				 "'%s' is not a number such as 31, 0x1F, $1F, >1F, 1Fh or 11111B",
				 quote(word).text);
	/* C would take 010 for 8, and a manual's table would mean 16. Below 8, all agree. */
	if (base == 10 && *word.at == '0') {
		while (digits.at + 1 < digits.end && *digits.at == '0')
			digits.at++;
		if (digits.at + 1 < digits.end)
			return plan_fail(plan, "the base of '%s' is unclear; write 0x%s or %s",
					 quote(word).text, quote(word).text, quote(digits).text);
	}

	for (const char *at = digits.at; at < digits.end; at++) {
		sum = sum * base + (isdigit(*at) ? *at - '0' : *at - 'a' + 10);
		if (sum > UINT32_MAX)
			return plan_fail(plan, "'%s' has more than 32 bits", quote(word).text);
	}

	*value = sum;
	return true;
}

/* Returns whether @word and the start of @rest are the two groups of one number. */
static bool is_grouped(struct span word, struct span rest)
{
	struct span low = text_take_word(&rest);

	return starts(word, "0x") && word.end - word.at == 2 + GROUP_DIGITS &&
	       low.at == word.end + 1 && *word.end == ' ' && low.end - low.at == GROUP_DIGITS &&
	       has_digits(low, 16);
}

bool text_number(struct plan *plan, struct span text, const char *what, uint32_t *value)
{
	struct span rest = text, word = text_take_word(&rest);

	if (text_is_empty(text))
		return plan_fail(plan, "%s needs a number", what);

	if (is_grouped(word, rest)) {
		char joined[2 + 2 * GROUP_DIGITS];

		memcpy(mempcpy(joined, word.at, 2 + GROUP_DIGITS), text_take_word(&rest).at,
		       GROUP_DIGITS);
		read_word(plan, (struct span){ joined, joined + sizeof(joined) }, value);
	} else {
		read_word(plan, word, value);
	}

	if (!text_is_empty(rest))
		return plan_fail(plan, "%s takes one number, not '%s'; a comment starts with #",
				 what, quote(text_trim(text)).text);

	return !*plan->fault;
}

bool text_megahertz(struct plan *plan, struct span text, uint32_t *hz)
{
	uint64_t sum = 0, unit = HZ_PER_MHZ;
	bool fraction = false;
	const char *at;

	text = text_trim(text);
	for (at = text.at; at < text.end && sum <= UINT32_MAX; at++) {
		if (!fraction && (*at == '.' || *at == ',')) {
			fraction = true;
		} else if (isdigit(*at)) {
			unit /= fraction ? 10 : 1;
			sum = sum * (fraction ? 1 : 10) + (*at - '0') * unit;
		} else {
			break;
		}
	}

	*hz = sum;
	return (at == text.end && sum && sum <= UINT32_MAX) ||
	       plan_fail(plan,
			 "'%s' is not a clock of up to 4294 MHz, such as 25.175", quote(text).text);
}

bool text_take_run(struct plan *plan, struct span *text, uint32_t bits, struct run *run)
{
	struct span word = text_take_word(text);
	bool ramp;

	if (bits > 16 && is_grouped(word, *text))
		return plan_fail(plan, "is '%s' one value or two? Remove the space, or add a comma",
				 quote((struct span){ word.at, text_take_word(text).end }).text);
	if (!read_word(plan, word, &run->first))
		return false;

	run->last = run->first;
	run->count = 1;
	ramp = take_sign(text, "..");
	if (ramp && !read_word(plan, text_take_word(text), &run->last))
		return false;
	if (take_sign(text, "*") && !read_word(plan, text_take_word(text), &run->count))
		return false;

	if (ramp && run->count < 2)
		return plan_fail(plan, "a ramp needs a count of 2 or more, as in 0..255 * 256");
	if (!run->count)
		return plan_fail(plan, "a count must be 1 or more");
	if ((uint64_t)max(run->first, run->last) >> bits)
		return plan_fail(plan, "0x%X does not fit in %u bits", max(run->first, run->last),
				 bits);

	return true;
}

uint32_t run_value(const struct run *run, uint32_t index)
{
	uint64_t steps = run->count - 1;
	uint32_t value = 0;

	if (run->first == run->last)
		return run->first;

	for (int shift = 0; shift < 32; shift += BITS_PER_BYTE) {
		uint64_t first = (uint8_t)(run->first >> shift);
		uint64_t last = (uint8_t)(run->last >> shift);

		value |= (first * (steps - index) + last * index + steps / 2) / steps << shift;
	}

	return value;
}
