// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds a size and a rate in the kernel's command line, or in a compositor's configuration. */

#include <stdio.h>
#include <string.h>

#include "mode-parse.h"

static bool starts_with_size(const char *text)
{
	double number;

	return take_decimal(&text, &number) && skip(&text, "x") && take_decimal(&text, &number);
}

static const char *television_mode(const char *name)
{
	if (!strcmp(name, "ntsc") || !strcmp(name, "ntsc-j") || !strcmp(name, "pal-m"))
		return "720x480i";

	return !strcmp(name, "pal") ? "720x576i" : name;
}

/* Reads WxH[M][R][-BPP][@RATE][i][m][eDd], as the kernel's fb/modedb.rst defines it. */
static bool read_video(const char *text, struct mode_request *request, struct mode_error *error)
{
	const char *at = text + strspn(text, "0123456789x"), *rate = "";
	bool computed, reduced, interlaced;
	char size[64];
	int size_length = at - text, rate_length = 0;
	double number;

	computed = skip(&at, "m");
	reduced = skip(&at, "r");
	interlaced = skip(&at, "i");
	if (skip(&at, "-"))
		take_decimal(&at, &number);
	if (*at == '@') {
		rate = at++;
		take_decimal(&at, &number);
		rate_length = at - rate;
	}
	if (at[strspn(at, "imed")] || size_length + rate_length >= (int)sizeof(size))
		return fail(error, "'%.60s' is not in video='s form, %s", text,
			    "WxH[M][R][-BPP][@RATE][i][eDd]");
	if (strchr(at, 'm'))
		return fail(error, "'%.60s' asks for margins, which no board has; remove the m",
			    text);

	snprintf(size, sizeof(size), "%.*s%.*s", size_length, text, rate_length, rate);
	request->computed = computed;
	request->reduced_blanking = reduced;
	request->mode.flags = interlaced || strchr(at, 'i') ? DRM_MODE_FLAG_INTERLACE : 0;

	return read_size(size, request, error);
}

/* Spaces around the @ must not part the rate from its size. */
static bool read_spaced_size(const struct word *word, struct mode_request *request,
			     struct mode_error *error)
{
	char text[128] = "";
	size_t length = 0;

	do {
		snprintf(text + length, sizeof(text) - length, "%s", word++->text);
		length = strlen(text);
	} while (word->line && (word->text[0] == '@' || text[length - 1] == '@'));

	return read_size(text, request, error);
}

/* Returns the word that begins the next of a line's comma-separated fields, or NULL. */
static const struct word *next_field(const struct word *word)
{
	for (unsigned int line = word++->line; word->line == line; word++)
		if (word->after_comma)
			return word;

	return NULL;
}

/* Hyprland's line is "monitor = NAME, MODE, POSITION, SCALE". Returns MODE, or NULL. */
static const struct word *hyprland_mode(const struct word *word)
{
	return is(word, "monitor") ? next_field(word) : NULL;
}

void drop_placements(struct paste *paste)
{
	const struct word *placement = NULL;
	unsigned int line = 0;
	size_t kept = 0;

	for (const struct word *word = paste->words; word->line; word++) {
		if (word->line != line)
			placement = NULL;
		line = word->line;

		if (!placement && hyprland_mode(word) && is(hyprland_mode(word), "modeline"))
			placement = next_field(hyprland_mode(word));
		if (!placement || word < placement)
			paste->words[kept++] = *word;
	}
	paste->words[kept] = paste->words[paste->count];
	paste->count = kept;
}

bool find_setting(const struct word *words, struct finding *finding, struct mode_error *error)
{
	bool in_output = false;

	for (const struct word *word = words; word->line; word++) {
		const struct word *value = hyprland_mode(word);
		struct mode_request request = { };

		in_output |= is(word, "output") || is(word, "monitorv2");
		if (in_output && (is(word, "mode") || is(word, "resolution") || is(word, "res"))) {
			/* sway computes a custom mode's timing with CVT. */
			request.computed = is(word + 1, "--custom");
			value = word + 1 + request.computed;
		}

		if (is(word, "video")) {
			const char *colon = strrchr(word[1].text, ':');
			const char *text = television_mode(colon ? colon + 1 : word[1].text);

			/* Other arguments only switch a connector or a driver on or off. */
			if (!starts_with_size(text))
				continue;
			if (!read_video(text, &request, error))
				return false;
		} else if (!value || !starts_with_size(value->text)) {
			continue;
		} else if (!read_spaced_size(value, &request, error)) {
			return false;
		}
		if (!keep_mode(finding, &request, word->line, error))
			return false;
	}

	return true;
}
