// SPDX-License-Identifier: GPL-2.0-or-later

#include "carrier-regs.h"
#include "regs/tfbvc_output_regs.h"

const struct field carrier_fields[] = {
	{ "CAPS", "MAP_SCANOUT", TFBVC_CAP_MAP_SCANOUT, NULL },
	{ "CAPS", "NARROW_BUS", TFBVC_CAP_NARROW_BUS, NULL },
	{ "CAPS", "MIXER", TFBVC_CAP_MIXER, NULL },
	{ "CAPS", "BLOCK_WRITE", TFBVC_CAP_BLOCK_WRITE, NULL },
	{ "CAPS", "SYNC_INPUT", TFBVC_CAP_SYNC_INPUT, NULL },
	{ "CAPS", "CONNECTORS", TFBVC_CAP_CONNECTORS, NULL },
	{ "CAPS", "FITTER", TFBVC_CAP_FITTER, NULL },
	{ "CAPS", "LIMITS", TFBVC_CAP_LIMITS, NULL },
	{ "CAPS", "COLOUR", TFBVC_CAP_COLOUR, NULL },
	{ "CAPS", "INPUT", TFBVC_CAP_INPUT, NULL },
	{ "MAX_SIZE", "WIDTH", TFBVC_WIDTH, NULL },
	{ "MAX_SIZE", "HEIGHT", TFBVC_HEIGHT, NULL },
	{ "IRQ_STATUS", "VIDEO0", TFBVC_IRQ_VIDEO(0), NULL },
	{ "IRQ_STATUS", "LIST0", TFBVC_IRQ_LIST(0), NULL },
	{ "IRQ_STATUS", "MONITOR0", TFBVC_IRQ_MONITOR(0), NULL },
	{ "IRQ_STATUS", "CAPTURE0", TFBVC_IRQ_CAPTURE(0), NULL },
	{ "IRQ_STATUS", "SINK0", TFBVC_IRQ_SINK(0), NULL },
	{ "IRQ_STATUS", "VIDEO1", TFBVC_IRQ_VIDEO(1), NULL },
	{ "IRQ_STATUS", "LIST1", TFBVC_IRQ_LIST(1), NULL },
	{ "IRQ_STATUS", "MONITOR1", TFBVC_IRQ_MONITOR(1), NULL },
	{ "IRQ_STATUS", "CAPTURE1", TFBVC_IRQ_CAPTURE(1), NULL },
	{ "IRQ_STATUS", "SINK1", TFBVC_IRQ_SINK(1), NULL },
	{ "IRQ_STATUS", "INPUT", TFBVC_IRQ_INPUT, NULL },
	{ "IRQ_STATUS", "ERROR", TFBVC_IRQ_ERROR, NULL },
	{ "IRQ_ENABLE", "VIDEO0", TFBVC_IRQ_VIDEO(0), NULL },
	{ "IRQ_ENABLE", "LIST0", TFBVC_IRQ_LIST(0), NULL },
	{ "IRQ_ENABLE", "MONITOR0", TFBVC_IRQ_MONITOR(0), NULL },
	{ "IRQ_ENABLE", "CAPTURE0", TFBVC_IRQ_CAPTURE(0), NULL },
	{ "IRQ_ENABLE", "SINK0", TFBVC_IRQ_SINK(0), NULL },
	{ "IRQ_ENABLE", "VIDEO1", TFBVC_IRQ_VIDEO(1), NULL },
	{ "IRQ_ENABLE", "LIST1", TFBVC_IRQ_LIST(1), NULL },
	{ "IRQ_ENABLE", "MONITOR1", TFBVC_IRQ_MONITOR(1), NULL },
	{ "IRQ_ENABLE", "CAPTURE1", TFBVC_IRQ_CAPTURE(1), NULL },
	{ "IRQ_ENABLE", "SINK1", TFBVC_IRQ_SINK(1), NULL },
	{ "IRQ_ENABLE", "INPUT", TFBVC_IRQ_INPUT, NULL },
	{ "IRQ_ENABLE", "ERROR", TFBVC_IRQ_ERROR, NULL },
	{ "ERROR", "FAULT", TFBVC_ERROR_FAULT, NULL },
	{ "ERROR", "LIST", TFBVC_ERROR_LIST, NULL },
	{ "ERROR", "CLOCK", TFBVC_ERROR_CLOCK, NULL },
	{ "ERROR", "SIZE", TFBVC_ERROR_SIZE, NULL },
	{ "ERROR", "LAYER", TFBVC_ERROR_LAYER, NULL },
	{ "ERROR", "OVERRUN", TFBVC_ERROR_OVERRUN, NULL },
	{ "ERROR", "OVERLOAD", TFBVC_ERROR_OVERLOAD, NULL },
	{ "BEAM", "LINE", TFBVC_BEAM_LINE, NULL },
	{ "BEAM", "DOT", TFBVC_BEAM_DOT, NULL },
	{ "LIST_STATUS", "PENDING", TFBVC_LIST_PENDING, NULL },
	{ "LIST_STATUS", "FAILED", TFBVC_LIST_FAILED, NULL },
	{ "MONITOR", "CONNECTED", TFBVC_MONITOR_CONNECTED, NULL },
	{ "MONITOR", "BAD_LINK", TFBVC_MONITOR_BAD_LINK, NULL },
	{ }
};

static void write_card(struct plan *plan, uint32_t offset, uint32_t value)
{
	plan_access(plan, STEP_CARRIER, offset, sizeof(uint32_t), value);
}

static void write_head(struct plan *plan, uint32_t offset, uint32_t value)
{
	write_card(plan, TFBVC_HEAD(plan->target.head) + offset, value);
}

static void write_list(struct plan *plan, uint32_t offset, uint32_t value)
{
	write_card(plan, TFBVC_LIST(plan->target.head) + offset, value);
}

static void write_reset(struct plan *plan, uint32_t offset, uint32_t value)
{
	if (value & TFBVC_RESET_CARD)
		plan_reset(plan);
}

#define CARD(name)	{ #name, write_card, TFBVC_##name, 32 }
#define HEAD(name)	{ #name, write_head, TFBVC_##name, 32 }
#define LAYER(name)	{ #name, write_head, TFBVC_LAYER(0) + TFBVC_LAYER_##name, 32, \
			  .count = TFBVC_MAX_LAYERS, .stride = TFBVC_LAYER_BYTES }

const struct port carrier_ports[] = {
	{ "RESET", write_reset, TFBVC_RESET, 1 },
	CARD(GO_HEADS), CARD(IRQ_STATUS), CARD(IRQ_ENABLE), CARD(ERROR),
	{ "CLOCK_HZ", plan_clock, TFBVC_CLOCK_HZ, 32 },
	HEAD(SYNC_LINE), HEAD(SYNC_FIELD), HEAD(GENLOCK),
	HEAD(LIST_LENGTH), HEAD(LIST_GO),
	{ "LIST", write_list, 0, 32, .count = TFBVC_LIST_STRIDE / sizeof(uint32_t),
	  .stride = sizeof(uint32_t), .flags = PORT_TABLE },
	HEAD(TAP_CONTROL), HEAD(CAPTURE_ADDRESS), HEAD(CAPTURE_PITCH), HEAD(CAPTURE_SIZE),
	HEAD(FIT_SOURCE), HEAD(FIT_POSITION), HEAD(FIT_SIZE),
	LAYER(CONTROL), LAYER(POSITION), LAYER(SIZE),
	LAYER(SOURCE_X), LAYER(SOURCE_Y), LAYER(SOURCE_WIDTH), LAYER(SOURCE_HEIGHT),
	LAYER(ADDRESS), LAYER(PITCH), LAYER(CHROMA_ADDRESS), LAYER(CHROMA_PITCH),

	{ "ID" }, { "REVISION" }, { "CAPS" }, { "HEADS" }, { "VRAM_BYTES" }, { "BANK_BYTES" },
	{ "MAP_PAGES" }, { "LIST_WORDS" }, { "DOT_MAX_KHZ" }, { "TIMER_MAX_KHZ" },
	{ "SHIFT_MAX_KHZ" }, { "MAX_SIZE" }, { "STRAPS" }, { "OVERLAYS" }, { "CURSOR_SIZE" },
	{ "BANDWIDTH" }, { "SCALERS" }, { "FORBIDDEN" }, { "FAULT_ADDRESS" }, { "FRAME" },
	{ "BEAM" }, { "LINES" }, { "LIST_STATUS" }, { "LIST_FRAME" }, { "MONITOR" },
	{ "EDID_BYTES" }, { "TAP_COUNT" }, { "TAP_FRAME" }, { "TAP_CRC" }, { "CAPTURE_COUNT" },
	{ "INPUT_STATUS" }, { "INPUT_CLOCK_HZ" }, { "INPUT_LINE" }, { "INPUT_FIELD" },
	{ "INPUT_START" }, { "INPUT_SIZE" },
	{ }
};
