// SPDX-License-Identifier: GPL-2.0-or-later
/* The steps for a head's output. Most follow a protocol some way, which chance would not do. */

#include "qemu/osdep.h"
#include "qapi/error.h"
#include "qobject/qobject.h"
#include "qom/qom-qobject.h"

#include "outputs.h"

#define ANY_INDEX(script, array) (take(script, 1) % ARRAY_SIZE(array))
/* This keeps one input quick. */
#define MAX_PROBED_PIXELS	(128 * 128)

enum { AUX_WRITE = 8, LINK_BW_SET = 0x100 };

static const struct window output_windows[] = {
	{ TFBVC_FIT_SOURCE, 0x10 }, { TFBVC_CONNECTOR, 0x54 }, { TFBVC_PACKET(0), 0x100 }, { }
};

static const uint8_t i2c_chips[] = { 0x30, 0x50, 0x54, 0x37, 0 };

static void write_head(TfbvcHead *head, uint32_t reg, uint32_t value)
{
	memory_region_dispatch_write(&head->card->carrier_regs, TFBVC_HEAD(head->index) + reg,
				     value, MO_LEUL, MEMTXATTRS_UNSPECIFIED);
}

static void write_ddc(TfbvcHead *head, unsigned int op, uint8_t byte)
{
	write_head(head, TFBVC_DDC_COMMAND, FIELD_PREP(TFBVC_DDC_OP, op) | byte);
}

static void use_ddc(TfbvcHead *head, struct script *script)
{
	uint8_t chip = i2c_chips[ANY_INDEX(script, i2c_chips)], how = take(script, 1);

	write_ddc(head, TFBVC_DDC_START, chip << 1);
	write_ddc(head, TFBVC_DDC_WRITE, take(script, 1) & (how & 1 ? 0x21 : 0xff));
	if (how & 2)
		write_ddc(head, TFBVC_DDC_START, chip << 1 | 1);
	for (unsigned int bytes = how >> 4; bytes--;)
		write_ddc(head, how & 2 ? TFBVC_DDC_READ : TFBVC_DDC_WRITE, take(script, 1));
	if (how & 4)
		write_ddc(head, TFBVC_DDC_STOP, 0);
}

static void ask_aux(TfbvcHead *head, unsigned int code, uint32_t address, unsigned int bytes,
		    uint32_t data)
{
	write_head(head, TFBVC_AUX_DATA, data);
	write_head(head, TFBVC_AUX_REQUEST, FIELD_PREP(TFBVC_AUX_CODE, code) | address |
					    FIELD_PREP(TFBVC_AUX_LENGTH, bytes));
}

static void use_aux(TfbvcHead *head, struct script *script)
{
	static const uint32_t dpcd[] = { 0, 0x100, 0x102, 0x200, 0x600, 0x700, 0x2208, 0xffff8 };
	unsigned int code = take(script, 1) % 16, bytes = take(script, 1) % 20;
	uint32_t address = code & AUX_WRITE ? dpcd[ANY_INDEX(script, dpcd)] :
					      i2c_chips[ANY_INDEX(script, i2c_chips)];

	ask_aux(head, code, address, bytes, take(script, 4));
}

static void train(TfbvcHead *head, struct script *script)
{
	static const uint8_t rates[] = { 0x06, 0x0a, 0x14, 0x1e, 0x07 }, patterns[] = { 1, 2, 0 };
	uint32_t rate = rates[ANY_INDEX(script, rates)], lanes = 1 << take(script, 1) % 3;
	uint32_t drive = ~take(script, 1) << 16 & (TFBVC_LINK_SWING | TFBVC_LINK_PRE_EMPHASIS);
	unsigned int phases = ARRAY_SIZE(patterns) - take(script, 1) % 3;

	for (int i = 0; i < phases; i++) {
		write_head(head, TFBVC_TX_LINK, rate | FIELD_PREP(TFBVC_LINK_LANES, lanes) | drive |
						FIELD_PREP(TFBVC_LINK_PATTERN, patterns[i]));
		ask_aux(head, AUX_WRITE, LINK_BW_SET, 3, rate | lanes << 8 | patterns[i] << 16);
	}
}

/* The header has a type that the monitor knows, and on HDMI a checksum that is right. */
static void send_packet(TfbvcHead *head, struct script *script)
{
	static const uint8_t types[] = { 0x81, 0x82, 0x83, 0x87, 0x07, 0x84 };
	unsigned int slot = take(script, 1) % TFBVC_PACKET_SLOTS;
	uint8_t raw[4 * TFBVC_PACKET_WORDS], type = types[ANY_INDEX(script, types)];

	for (int i = 0; i < sizeof(raw); i++)
		raw[i] = take(script, 1);
	if (head->connector.type == TFBVC_TYPE_HDMI) {
		/* This is HDMI's own number, with which its vendor infoframe begins. */
		if (raw[1] % 2)
			memcpy(&raw[4], "\x03\x0c", 3);
		raw[0] = type;
		raw[2] %= 32;
		raw[3] = -(raw[0] + raw[1] + raw[2]);
		for (int i = 0; i < raw[2]; i++)
			raw[3] -= raw[4 + i];
	} else {
		raw[1] = type;
	}
	for (int i = 0; i < sizeof(raw); i += 4)
		write_head(head, TFBVC_PACKET(slot) + i, ldl_le_p(&raw[i]));
	write_head(head, TFBVC_PACKET_ENABLE, head->transmitter.packet_enable | BIT(slot));
}

static void start_transmitter(TfbvcHead *head, struct script *script)
{
	static const uint8_t depths[] = { 8, 6, 10, 12, 7 };
	static const uint32_t clocks_hz[] = { 30000000, 10000, 350000000, 700000000 };
	uint32_t control = TFBVC_TX_MANUAL | TFBVC_TX_ENABLE | take(script, 1) << 8;
	uint8_t bits = depths[ANY_INDEX(script, depths)];

	write_head(head, TFBVC_CLOCK_HZ, clocks_hz[ANY_INDEX(script, clocks_hz)]);
	write_head(head, TFBVC_BACKLIGHT, take(script, 1));
	write_head(head, TFBVC_TX_CONTROL, control | FIELD_PREP(TFBVC_TX_BITS, bits));
}

static void act_on_monitor(TfbvcHead *head, struct script *script)
{
	static const char * const faults[] = {
		"none", "corrupt-edid", "bad-link", "failed-ddc", "lost-sync", "weak-link",
		"untrainable-link", "dropping-monitor",
	};
	TfbvcConnector *first = &head->card->head[0].connector;
	QEMUTimer *dropout = head->instruments->dropout.timer;
	uint8_t what = take(script, 1), number = take(script, 1);
	Object *obj = OBJECT(head->card);

	switch (what % 5) {
	case 0:
		object_property_set_str(obj, "fault", faults[ANY_INDEX(script, faults)],
					&error_abort);
		break;
	case 1:
		/* A script has too little time for the monitor to drop out by itself. */
		for (int ticks = number % 16; dropout && ticks--;)
			dropout->cb(dropout->opaque);
		break;
	case 2:
		object_property_set_uint(obj, "bandwidth", number, &error_abort);
		break;
	case 3:
		/* A panel and a television refuse this, after head 0 has taken it. */
		object_property_set_uint(obj, "refresh", 2 * number, NULL);
		break;
	default:
		/* An EDID file can hold anything. */
		first->edid[number] = take(script, 1);
	}
}

void probe_monitors(TfbvcState *card)
{
	for (unsigned int i = 0; i < card->spec.monitors; i++) {
		g_autofree char *name = g_strdup_printf("head%u-signal", i);
		g_autofree char *nits = g_strdup_printf("head%u-nits", i);
		g_autofree char *shot = g_strdup_printf("head%u-deep-screenshot", i);
		Raster raster = tfbvc_shown_raster(&card->head[i]);

		qobject_unref(object_property_get_qobject(OBJECT(card), name, &error_abort));
		if (raster.width * raster.height > MAX_PROBED_PIXELS)
			continue;
		/* A monitor that shows nothing refuses these two. */
		qobject_unref(object_property_get_qobject(OBJECT(card), nits, NULL));
		object_property_set_str(OBJECT(card), shot, "/dev/null", NULL);
	}
}

static void use_any_register(TfbvcHead *head, struct script *script)
{
	uint32_t reg = take_offset(script, output_windows) & -4;
	uint64_t value;

	write_head(head, reg, take(script, 4));
	memory_region_dispatch_read(&head->card->carrier_regs, TFBVC_HEAD(head->index) + reg,
				    &value, MO_LEUL, MEMTXATTRS_UNSPECIFIED);
}

static void fit(TfbvcHead *head, struct script *script)
{
	for (uint32_t reg = TFBVC_FIT_SOURCE; reg <= TFBVC_FIT_SIZE; reg += 4)
		write_head(head, reg, take(script, 4) & 0x000f003f);
}

void play_output_step(TfbvcState *card, struct script *script, unsigned int what)
{
	static void (* const steps[])(TfbvcHead *head, struct script *script) = {
		use_any_register, use_ddc, use_aux, train, send_packet, start_transmitter, fit,
		act_on_monitor,
	};

	steps[what / 2 % ARRAY_SIZE(steps)](&card->head[what % card->spec.monitors], script);
}

void reset_monitors(TfbvcState *card)
{
	card->bandwidth_mbs = 0;
	card->bandwidth_changed = false;
	card->instruments->monitors.choices = card->instruments->monitors.first_choices;
	for (int i = 0; i < card->spec.monitors; i++) {
		tfbvc_dropout_set(&card->head[i], false);
		tfbvc_connector_replug(&card->head[i]);
	}
}
