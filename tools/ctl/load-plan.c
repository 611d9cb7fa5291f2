// SPDX-License-Identifier: GPL-2.0-or-later

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "load-plan.h"

/* The TMS34061 must be left alone for 1 ms after a reset (its guide's Table 2-1). */
#define RESET_MS 2

bool plan_fail(struct plan *plan, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!*plan->fault)
		vsnprintf(plan->fault, sizeof(plan->fault), format, args);
	va_end(args);

	return false;
}

void plan_free(struct plan *plan)
{
	free(plan->steps);
	free(plan->data);
}

/* Returns @array with room for @count elements, or as it was after a fault. */
static void *grow(struct plan *plan, void *array, size_t *room, size_t count, size_t size)
{
	void *larger;

	if (count <= *room)
		return array;

	larger = reallocarray(array, 2 * count, size);
	if (!larger) {
		plan_fail(plan, "out of memory");
		return array;
	}

	*room = 2 * count;
	return larger;
}

void plan_access(struct plan *plan, enum step_kind kind, uint32_t offset, uint32_t bytes,
		 uint32_t value)
{
	if (plan->count == PLAN_MAX_STEPS)
		plan_fail(plan, "the script makes more than %u accesses", PLAN_MAX_STEPS);

	plan->steps = grow(plan, plan->steps, &plan->steps_room, plan->count + 1,
			   sizeof(*plan->steps));
	if (!*plan->fault)
		plan->steps[plan->count++] = (struct step){ kind, offset, bytes, value };
}

void plan_chips8(struct plan *plan, uint32_t offset, uint32_t value)
{
	plan_access(plan, STEP_CHIPS, offset, sizeof(uint8_t), (uint8_t)value);
}

void plan_chips32(struct plan *plan, uint32_t offset, uint32_t value)
{
	plan_access(plan, STEP_CHIPS, offset, sizeof(uint32_t), value);
}

void plan_wait(struct plan *plan, uint32_t ms)
{
	if (ms > PLAN_MAX_WAIT_MS - plan->waited_ms) {
		plan_fail(plan, "the script waits for more than %u ms in all", PLAN_MAX_WAIT_MS);
		return;
	}

	plan->waited_ms += ms;
	plan_access(plan, STEP_WAIT, 0, 0, ms);
}

void plan_reset(struct plan *plan)
{
	plan_access(plan, STEP_CARRIER, TFBVC_RESET, sizeof(uint32_t), TFBVC_RESET_CARD);
	plan_wait(plan, RESET_MS);

	plan->was_reset = true;
	plan->num_settings = 0;
	plan->held = (typeof(plan->held)){ .known = UINT16_MAX };
}

void plan_clock(struct plan *plan, uint32_t offset, uint32_t hz)
{
	plan->held.clock_hz = hz;
	plan->held.has_clock = true;
}

void plan_start(struct plan *plan)
{
	if (plan->held.has_clock)
		plan_access(plan, STEP_CARRIER, TFBVC_HEAD(plan->target.head) + TFBVC_CLOCK_HZ,
			    sizeof(uint32_t), plan->held.clock_hz);
	if (plan->held.changed)
		plan->target.board->write_held(plan);

	plan->held.has_clock = false;
	plan->held.needs_restart = false;
	plan->held.changed = 0;
}

/* Returns the register's setting, or else the first free one. */
static struct setting *setting_of(struct plan *plan, const struct port *port, uint32_t index)
{
	struct setting *setting = plan->settings;

	while (setting < plan->settings + plan->num_settings &&
	       (setting->port != port || setting->index != index))
		setting++;

	return setting;
}

void plan_set(struct plan *plan, const struct port *port, uint32_t index, uint32_t value)
{
	if ((uint64_t)value >> port->bits) {
		plan_fail(plan, "%s has %u bits, too few for %u (0x%X)", port->name, port->bits,
			  value, value);
		return;
	}

	/* Tables and data ports have no fields, so their many values need not be kept. */
	if (!(port->flags & (PORT_TABLE | PORT_STREAM))) {
		struct setting *setting = setting_of(plan, port, index);

		assert(setting < plan->settings + PLAN_MAX_SETTINGS);
		*setting = (struct setting){ port, index, value };
		plan->num_settings += setting == plan->settings + plan->num_settings;
	}

	port->write(plan, port->offset + index * port->stride, value);
}

void plan_set_field(struct plan *plan, const struct port *port, uint32_t index,
		    const struct field *field, uint32_t value)
{
	const struct setting *setting = setting_of(plan, port, index);
	bool written = setting < plan->settings + plan->num_settings;
	uint32_t most = FIELD_GET(field->mask, field->mask);
	uint32_t old = written ? setting->value : port->reset;

	if (value > most)
		plan_fail(plan, "%s.%s is at most %u, not %u", port->name, field->name, most,
			  value);
	else if (!written && !plan->was_reset)
		plan_fail(plan,
			  "with no reset, the rest of %s is unknown; set the whole register first",
			  port->name);
	else
		plan_set(plan, port, index, (old & ~field->mask) | FIELD_PREP(field->mask, value));
}

void plan_seek(struct plan *plan, uint32_t address)
{
	uint32_t base = plan->target.board->memory_base;

	plan->address = address >= base ? address - base : address;
	plan->has_address = true;
}

/* Finds @bytes of memory in BAR 4, where the banks always follow one another. */
static bool find_memory(struct plan *plan, uint64_t bytes, uint32_t *offset)
{
	const struct target *target = &plan->target;
	uint32_t stride = target->board->bank_stride;
	bool gaps = stride && target->bank_bytes < stride;
	uint32_t within = gaps ? plan->address % stride : plan->address;

	*offset = gaps ? plan->address / stride * target->bank_bytes + within : within;
	if (*offset + bytes <= target->vram_bytes &&
	    (!gaps || within + bytes <= target->bank_bytes))
		return true;

	return plan_fail(plan, "0x%X to 0x%llX is not all in the card's %u KiB of video memory",
			 plan->address, plan->address + bytes - 1ULL, target->vram_bytes >> 10);
}

uint8_t *plan_memory(struct plan *plan, uint64_t bytes)
{
	struct step *last = plan->count ? &plan->steps[plan->count - 1] : NULL;
	size_t most = (size_t)PLAN_MEMORY_PASSES * plan->target.vram_bytes;
	uint32_t offset;

	if (!plan->has_address)
		plan_fail(plan, "this goes into video memory, so 'at ADDRESS' must come before it");
	if (find_memory(plan, bytes, &offset) && plan->data_bytes + bytes > most)
		plan_fail(plan, "the script writes more than %zu bytes of memory", most);
	if (!*plan->fault)
		plan->data = grow(plan, plan->data, &plan->data_room, plan->data_bytes + bytes, 1);
	if (*plan->fault)
		return NULL;

	if (last && last->kind == STEP_MEMORY && last->offset + last->bytes == offset)
		last->bytes += bytes;
	else
		plan_access(plan, STEP_MEMORY, offset, bytes, plan->data_bytes);

	plan->address += bytes;
	plan->data_bytes += bytes;
	return plan->data + plan->data_bytes - bytes;
}

void plan_store(const struct plan *plan, uint8_t *to, uint32_t bytes, uint32_t value)
{
	for (uint32_t i = 0; i < bytes; i++)
		to[plan->target.board->big_endian ? bytes - 1 - i : i] = value >> BITS_PER_BYTE * i;
}
