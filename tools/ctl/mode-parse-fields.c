// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finds a timing whose numbers have labels: in the output of xrandr --verbose
 * or edid-decode, in fb.modes, or in a device tree.
 */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "mode-parse.h"

/* The words from @first up to @end describe one mode, whose form is @name. */
struct entry {
	const struct word *first, *end;
	const char *name;
	struct mode_error *error;
};

struct lengths {
	double active, front_porch, sync, back_porch;
};

static const struct word *find(const struct entry *entry, const char *label)
{
	for (const struct word *word = entry->first; word < entry->end; word++)
		if (is(word, label))
			return word;

	return NULL;
}

static bool says(const struct entry *entry, const char *label, const char *value)
{
	const struct word *word = find(entry, label);

	return word && is(word + 1, value);
}

static bool lacks(const struct entry *entry, const char *what)
{
	return fail(entry->error, "line %u: this mode from %s lacks %s", entry->first->line,
		    entry->name, what);
}

/* Reads the @count numbers that follow @label. */
static bool field(const struct entry *entry, const char *label, size_t count, double *values)
{
	const struct word *word = find(entry, label);
	struct number number;

	if (!word)
		return lacks(entry, label);

	for (size_t i = 0; i < count; i++) {
		if (!read_number(word + 1 + i, &number))
			return fail(entry->error, "line %u: expected number %zu of %s, not '%.40s'",
				    word->line, i + 1, label, word[1 + i].text);
		values[i] = number.value;
	}

	return true;
}

static bool set_timing(const struct entry *entry, drmModeModeInfo *mode, struct number clock,
		       const struct lengths axes[2])
{
	struct number edges[EDGES] = { };

	for (int i = 0; i < 2; i++) {
		struct number *edge = &edges[i * EDGES / 2];

		edge[0].value = axes[i].active;
		edge[1].value = edge[0].value + axes[i].front_porch;
		edge[2].value = edge[1].value + axes[i].sync;
		edge[3].value = edge[2].value + axes[i].back_porch;
	}

	return set_edges(mode, edges, entry->error) && set_clock(mode, clock, entry->error);
}

static uint32_t polarities(bool h_positive, bool v_positive)
{
	return (h_positive ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
	       (v_positive ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC);
}

/* Moves the entry's start back to the clock in MHz that heads it, but not before @limit. */
static bool back_to_clock(struct entry *entry, const struct word *limit, struct number *clock)
{
	for (const struct word *word = entry->first; word > limit;) {
		if (read_number(--word, clock) && clock->unit_khz == 1000) {
			entry->first = word;
			return true;
		}
	}

	return lacks(entry, "its first line, which has the clock");
}

static bool read_xrandr(struct entry *entry, const struct word *limit, drmModeModeInfo *mode)
{
	static const char *const labels[EDGES] = {
		"width", "start", "end", "total", "height", "start", "end", "total",
	};
	struct entry rest = *entry;
	struct number clock, edges[EDGES] = { };
	double skew = 0;

	if (!back_to_clock(entry, limit, &clock))
		return false;
	for (const struct word *word = entry->first; word < rest.first; word++)
		mode->flags |= flag_named(word->text);
	if (find(&rest, "skew") && !field(&rest, "skew", 1, &skew))
		return false;
	mode->flags |= skew ? DRM_MODE_FLAG_HSKEW : 0;

	for (int i = 0; i < EDGES; i++) {
		if (!field(&rest, labels[i], 1, &edges[i].value))
			return false;
		rest.first = find(&rest, labels[i]);
	}

	return to_u16(skew, "skew", &mode->hskew, entry->error) &&
	       set_edges(mode, edges, entry->error) && set_clock(mode, clock, entry->error);
}

/* edid-decode counts a border, which is on both sides of the picture, in neither porch. */
static bool read_edid_axis(const struct entry *entry, const char *const labels[4],
			   struct lengths *axis)
{
	double border = 0;

	if (!field(entry, labels[0], 1, &axis->front_porch) ||
	    !field(entry, labels[1], 1, &axis->sync) ||
	    !field(entry, labels[2], 1, &axis->back_porch) ||
	    (find(entry, labels[3]) && !field(entry, labels[3], 1, &border)))
		return false;

	axis->front_porch += border;
	axis->back_porch += border;
	return true;
}

static bool read_edid_decode(struct entry *entry, const struct word *limit, drmModeModeInfo *mode)
{
	static const char *const h_labels[] = { "hfront", "hsync", "hback", "hborder" };
	static const char *const v_labels[] = { "vfront", "vsync", "vback", "vborder" };
	struct lengths axes[2], *v = &axes[1];
	const struct word *word;
	const char *at = NULL;
	struct number clock;

	/* The lines of the porches end where the next timing, or other text, begins. */
	for (word = entry->first; word < entry->end && word->line <= entry->first->line + 2;)
		word++;
	if (find(&(struct entry){ entry->first, word }, "vback"))
		entry->end = word;

	if (!read_edid_axis(entry, h_labels, &axes[0]) || !read_edid_axis(entry, v_labels, v) ||
	    !back_to_clock(entry, limit, &clock))
		return false;

	for (word = entry->first; !at && word > limit;) {
		at = (--word)->text;
		if (!take_decimal(&at, &axes[0].active) || !skip(&at, "x") ||
		    !take_decimal(&at, &v->active))
			at = NULL;
	}
	if (!at)
		return lacks(entry, "its size");

	mode->flags = polarities(says(entry, "hpol", "p"), says(entry, "vpol", "p"));
	if (*at == 'i') {
		/* The porches are one field's. Each field has half a line more, as a rule. */
		mode->flags |= DRM_MODE_FLAG_INTERLACE;
		v->front_porch *= 2;
		v->sync *= 2;
		v->back_porch = 2 * v->back_porch + !says(entry, "both", "fields");
	}

	return set_timing(entry, mode, clock, axes);
}

/*
 * fb.modes gives a pixel's time in whole picoseconds, so 65 MHz would come back
 * as 64.998. Returns the roundest clock that has the given time.
 */
static double roundest_khz(double picoseconds)
{
	static const double steps_khz[] = { 1000, 250, 25 };

	for (size_t i = 0; i < ARRAY_SIZE(steps_khz); i++) {
		double khz = round(1e9 / picoseconds / steps_khz[i]) * steps_khz[i];

		if (fabs(1e9 / khz - picoseconds) < 1)
			return khz;
	}

	return 1e9 / picoseconds;
}

static bool read_fb_modes(struct entry *entry, const struct word *limit, drmModeModeInfo *mode)
{
	enum { PICOSECONDS, LEFT, RIGHT, UPPER, LOWER, HSYNC, VSYNC, TIMINGS };
	double size[2], timings[TIMINGS];
	struct number clock = { .unit_khz = 1 };

	entry->end = find(entry, "endmode") ?: entry->end;
	if (!field(entry, "geometry", 2, size) || !field(entry, "timings", TIMINGS, timings))
		return false;

	clock.text = find(entry, "timings")[1].text;
	clock.value = timings[PICOSECONDS] ? roundest_khz(timings[PICOSECONDS]) : 0;
	mode->flags = polarities(says(entry, "hsync", "high"), says(entry, "vsync", "high")) |
		      (says(entry, "laced", "true") ? DRM_MODE_FLAG_INTERLACE : 0) |
		      (says(entry, "double", "true") ? DRM_MODE_FLAG_DBLSCAN : 0);

	return set_timing(entry, mode, clock, (struct lengths[]){
		{ size[0], timings[RIGHT], timings[HSYNC], timings[LEFT] },
		{ size[1], timings[LOWER], timings[VSYNC], timings[UPPER] },
	});
}

/* Like find(), but passes over a device tree's comments. */
static const struct word *find_property(const struct entry *entry, const char *name)
{
	unsigned int comment_line = 0;
	bool in_comment = false;

	for (const struct word *word = entry->first; word < entry->end; word++) {
		if (!in_comment && strstr(word->text, "//"))
			comment_line = word->line;
		if (word->line == comment_line)
			continue;

		in_comment = (in_comment || strstr(word->text, "/*")) && !strstr(word->text, "*/");
		if (!in_comment && is(word, name))
			return word;
	}

	return NULL;
}

/* Reads <VALUE> or <MIN TYPICAL MAX>. The numbers are in hex if dtc has printed them. */
static bool property(const struct entry *entry, const char *name, double *value)
{
	const struct word *label = find_property(entry, name);
	double cells[3];
	size_t count = 0;

	if (!label)
		return lacks(entry, name);

	for (const struct word *word = label + 1; word->line; word++) {
		const char *at = word->text + (word->text[0] == '<');
		char *end;
		double cell = strtoull(at, &end, 0);

		if (end != at && count == ARRAY_SIZE(cells))
			break;
		if (end != at)
			cells[count++] = cell;
		if (*end == '>' && count % 2) {
			*value = cells[count / 2];
			return true;
		}
		if (*end)
			break;
	}

	return fail(entry->error, "line %u: %s is neither <NUMBER> nor <MIN TYPICAL MAX>",
		    label->line, name);
}

static bool read_device_tree(struct entry *entry, const struct word *limit, drmModeModeInfo *mode)
{
	struct number clock = { .text = "clock-frequency", .unit_khz = 0.001 };
	const struct word *anchor = entry->first;
	struct lengths axes[2], *h = &axes[0], *v = &axes[1];
	double h_positive = 0, v_positive = 0;

	/* A node's properties come in any order, anywhere between its braces. */
	while (entry->first > limit && entry->first[-1].block == anchor->block)
		entry->first--;
	for (entry->end = anchor; entry->end->line && entry->end->block == anchor->block;)
		entry->end++;

	if (!property(entry, "clock-frequency", &clock.value) ||
	    !property(entry, "hactive", &h->active) ||
	    !property(entry, "hfront-porch", &h->front_porch) ||
	    !property(entry, "hsync-len", &h->sync) ||
	    !property(entry, "hback-porch", &h->back_porch) ||
	    !property(entry, "vactive", &v->active) ||
	    !property(entry, "vfront-porch", &v->front_porch) ||
	    !property(entry, "vsync-len", &v->sync) ||
	    !property(entry, "vback-porch", &v->back_porch) ||
	    (find_property(entry, "hsync-active") &&
	     !property(entry, "hsync-active", &h_positive)) ||
	    (find_property(entry, "vsync-active") && !property(entry, "vsync-active", &v_positive)))
		return false;

	mode->flags = polarities(h_positive, v_positive) |
		      (find_property(entry, "interlaced") ? DRM_MODE_FLAG_INTERLACE : 0) |
		      (find_property(entry, "doublescan") ? DRM_MODE_FLAG_DBLSCAN : 0) |
		      (find_property(entry, "doubleclk") ? DRM_MODE_FLAG_DBLCLK : 0);

	return set_timing(entry, mode, clock, axes);
}

/*
 * A form is known by a label that only it has. @read gets the words from that
 * label up to the next such label. It may take in earlier words as far back as
 * @limit, and narrows or widens the entry to the words that it has used.
 */
static const struct form {
	const char *name, *label;
	bool (*read)(struct entry *entry, const struct word *limit, drmModeModeInfo *mode);
} forms[] = {
	{ "xrandr", "width", read_xrandr },
	{ "edid-decode", "hfront", read_edid_decode },
	{ "fb.modes", "geometry", read_fb_modes },
	{ "a device tree", "hactive", read_device_tree },
};

static const struct form *form_at(const struct word *word)
{
	for (size_t i = 0; i < ARRAY_SIZE(forms); i++)
		if (is(word, forms[i].label) && (is_number(word + 1) || word[1].text[0] == '<') &&
		    (forms[i].read != read_xrandr || is(word + 2, "start")))
			return &forms[i];

	return NULL;
}

bool find_fields(const struct word *words, struct finding *finding, struct mode_error *error)
{
	const struct word *limit = words;
	bool has_current = false;

	/* xrandr lists all of a monitor's modes, and marks the one that is in use. */
	for (const struct word *word = words; word->line; word++)
		has_current |= is(word, "*current");

	for (const struct word *word = words; word->line; word++) {
		const struct form *form = form_at(word);
		struct mode_request request = { .has_timing = true };
		struct entry entry = { word, word + 1, NULL, error };

		if (!form)
			continue;

		entry.name = form->name;
		while (entry.end->line && !form_at(entry.end))
			entry.end++;
		if (!form->read(&entry, limit, &request.mode))
			return false;

		limit = word;
		if (has_current && !find(&(struct entry){ entry.first, word }, "*current"))
			continue;
		if (!keep_mode(finding, &request, entry.first->line, error))
			return false;
		/* A node's other hactive, if it has one, is in a comment. */
		word = entry.end - 1;
	}

	return true;
}
