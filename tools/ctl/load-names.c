// SPDX-License-Identifier: GPL-2.0-or-later

#include <ctype.h>
#include <string.h>

#include "carrier-regs.h"
#include "load-names.h"

#define FILLER "register"

/*
 * Skips what the manuals vary in, so that "Control Register 1" is CONTROL_1 and
 * "X-Y Offset Register" is XY_OFFSET.
 */
static const char *skip_filler(const char *at, const char *end)
{
	while (at < end) {
		if (*at == ' ' || *at == '_' || *at == '-' || *at == '~')
			at++;
		else if (tolower(*at) == *FILLER && (size_t)(end - at) >= strlen(FILLER) &&
			 !strncasecmp(at, FILLER, strlen(FILLER)))
			at += strlen(FILLER);
		else
			break;
	}

	return at;
}

static bool same_name(struct span text, const char *name)
{
	const char *end = name + strlen(name);

	for (;; text.at++, name++) {
		text.at = skip_filler(text.at, text.end);
		name = skip_filler(name, end);
		if (text.at == text.end || name == end)
			return text.at == text.end && name == end;
		if (*text.at != tolower(*name))
			return false;
	}
}

static const struct port *port_named(const struct port *port, struct span name)
{
	for (; port && port->name; port++)
		if (same_name(name, port->name) || (port->alias && same_name(name, port->alias)))
			return port;

	return NULL;
}

/* Splits @text at its first @sign. Returns what follows, whose @at is NULL if there is none. */
static struct span split(struct span *text, char sign)
{
	const char *at = memchr(text->at, sign, text->end - text->at), *end = text->end;

	text->end = at ?: end;
	return (struct span){ at ? at + 1 : NULL, end };
}

/* The manuals put a unit's number straight after the name, as in HESYNC1 and CL3. */
static const struct port *find_port(const struct port *ports, struct span name, struct span *index)
{
	const struct port *port = port_named(ports, name);
	struct span stem = name;

	while (stem.end > stem.at && isdigit(stem.end[-1]))
		stem.end--;
	/* "HES - 1" and "LINEINC 1,280" must not pass for rows of a table with part of a value. */
	if (name.end > name.at && name.end[-1] == '-')
		return NULL;
	if (port || index->at || stem.end == name.end)
		return port;
	if (stem.end > stem.at && stem.end[-1] == ' ')
		return NULL;

	port = port_named(ports, stem);
	if (!port || !port->count)
		return NULL;

	*index = (struct span){ stem.end, name.end };
	return port;
}

static bool find_index(struct plan *plan, struct span index, struct place *place)
{
	const struct target *target = &plan->target;
	const struct port *port = place->port;

	/* On TI's own board, the only head has frame timer 1. */
	place->index = port->flags & PORT_UNIT ? target->head + target->stock : 0;
	if (!port->count)
		return !index.at || plan_fail(plan, "%s takes no index", port->name);
	if (!index.at)
		return port->flags & PORT_UNIT ||
		       plan_fail(plan, "%s needs an index, as in %s[0]", port->name, port->name);
	if (!text_number(plan, index, "an index", &place->index))
		return false;

	return place->index < port->count ||
	       plan_fail(plan, "%s's index is at most %u, not %u", port->name, port->count - 1,
			 place->index);
}

static bool find_field(struct plan *plan, const struct field *field, struct span name,
		       struct place *place)
{
	char known[160] = "";

	for (; field && field->reg; field++) {
		if (strcmp(field->reg, place->port->name))
			continue;
		if (same_name(name, field->name)) {
			place->field = field;
			return true;
		}
		if (strlen(known) + strlen(field->name) + 1 < sizeof(known))
			strcat(strcat(known, " "), field->name);
	}

	return plan_fail(plan,
			 "%s has no field '%s'; it has%s", place->port->name, quote(name).text,
			 *known ? known : " none");
}

bool place_named(struct plan *plan, struct span name, struct place *place)
{
	const struct board *board = plan->target.board;
	struct span whole = name, field = split(&name, '.'), index;
	bool on_carrier = field.at && same_name(name, "carrier");

	if (on_carrier) {
		name = field;
		field = split(&name, '.');
	}

	name = text_trim(name);
	index = split(&name, '[');
	if (index.at && (index.at == index.end || *--index.end != ']'))
		return plan_fail(plan, "'%s' is not NAME[INDEX] = VALUE", quote(whole).text);

	/* The board comes first, since the TFB has a GENLOCK of its own, which timing prints. */
	*place = (struct place){ on_carrier ? NULL : find_port(board->ports, name, &index) };
	on_carrier = !place->port;
	if (on_carrier)
		place->port = find_port(carrier_ports, name, &index);

	if (!place->port)
		return plan_fail(plan,
				 "%s has no register '%s'; tfbvc-ctl load --names %s lists them",
				 board->name, quote(whole).text, board->name);
	if (!place->port->write)
		return plan_fail(plan, "%s is read-only", place->port->name);

	return find_index(plan, index, place) &&
	       (!field.at ||
		find_field(plan, on_carrier ? carrier_fields : board->fields, field, place));
}
