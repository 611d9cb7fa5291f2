// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Whole cards in the real QEMU: see machine.h. The input is a script of what a guest and a viewer
 * can do; for fuzz_state(), also of damage to a saved state.
 */

#include "qemu/osdep.h"
#include "io/channel-buffer.h"
#include "migration/qemu-file.h"
#include "migration/vmstate.h"
#include "qapi/error.h"
#include "qobject/qobject.h"
#include "qom/qom-qobject.h"

#include "colours.h"
#include "machine.h"
#include "outputs.h"
#include "script.h"
#include "target.h"

/* Guest RAM that the first pages of the map begin by pointing to */
#define GUEST_RAM	0x100000
#define GUEST_PAGES	16
#define MAX_STEPS	200

static const struct layout *const layouts[MACHINE_SLOTS] = {
	&c80_layout, &c80_layout, &tfb_layout, &vsc_layout, &cdi_layout,
	&c80_layout, &c80_layout, &tfb_layout, &c80_layout, &vsc_layout, &cdi_layout,
};

static const struct window carrier_windows[] = {
	{ TFBVC_HEAD(0), 0x90 }, { TFBVC_HEAD(0) + TFBVC_LAYER(0), 0x100 },
	{ 0, 0x98 }, { TFBVC_HEAD(1), 0x90 }, { TFBVC_HEAD(0) + TFBVC_LAYER(0), 0x40 },
	{ TFBVC_HEAD(0) + TFBVC_EDID, 0x100 }, { 0, TFBVC_HEAD(TFBVC_MAX_HEADS) }, { }
};

struct run {
	unsigned int slot;
	TfbvcState *card;
	const struct layout *layout;
	struct script script;
};

static void write_reg(MemoryRegion *bar, uint32_t offset, unsigned int bytes, uint32_t value)
{
	memory_region_dispatch_write(bar, offset, value, size_memop(bytes) | MO_LE,
				     MEMTXATTRS_UNSPECIFIED);
}

static void read_reg(MemoryRegion *bar, uint32_t offset, unsigned int bytes)
{
	uint64_t value;

	memory_region_dispatch_read(bar, offset, &value, size_memop(bytes) | MO_LE,
				    MEMTXATTRS_UNSPECIFIED);
}

static void read_regs(struct run *run, uint32_t offset, unsigned int count)
{
	for (; count-- && offset < TFBVC_HEAD(TFBVC_MAX_HEADS); offset += 4)
		read_reg(&run->card->carrier_regs, offset, 4);
}

static void write_head(struct run *run, unsigned int head, uint32_t reg, uint32_t value)
{
	write_reg(&run->card->carrier_regs, TFBVC_HEAD(head) + reg, 4, value);
}

/* Small numbers, in either half or both, make sizes and 16.16 values that get somewhere. */
static uint32_t take_value(struct script *script, unsigned int kind)
{
	static const uint32_t factors[] = { 1, 0x10000, 0x10001 };

	return kind % 4 < 3 ? take(script, 1) * factors[kind % 4] : take(script, 4);
}

/* Commands that are well formed, until the length cuts one short. */
static void run_list(struct run *run, unsigned int head)
{
	static const uint8_t operands[] = {
		[TFBVC_OP_COPY] = TFBVC_COPY_WORDS, [TFBVC_OP_COPY_ALTERNATE] = TFBVC_COPY_WORDS,
		[TFBVC_OP_BLOCK_WRITE] = TFBVC_BLOCK_WORDS, [TFBVC_OP_COPY_ALTERNATE + 1] = 0,
	};
	uint32_t *list = memory_region_get_ram_ptr(&run->card->list_ram) + head * TFBVC_LIST_STRIDE;
	struct script *script = &run->script;
	unsigned int words = 0;

	for (unsigned int commands = take(script, 1) % 4; commands--;) {
		uint32_t op = take(script, 1) % ARRAY_SIZE(operands), kinds = take(script, 2);
		uint32_t offset = op == TFBVC_OP_WRITE_HEAD ?
				  take_offset(script, carrier_windows) % TFBVC_HEAD_BYTES :
				  take_offset(script, run->layout->windows);

		stl_le_p(&list[words++], op << 28 | offset);
		for (int i = 0; i < (operands[op] ?: 1); i++)
			stl_le_p(&list[words++], take_value(script, kinds >> 2 * i));
	}
	words -= take(script, 1) == UINT8_MAX;
	write_head(run, head, TFBVC_LIST_LENGTH, words);
	write_head(run, head, TFBVC_LIST_GO, take(script, 1) * 0x2001 & 0x1f0007);
}

/* Any setting can be written by itself as well; these are the ones that show something. */
static void show_layer(struct run *run, unsigned int layer)
{
	static const uint32_t masks[TFBVC_LAYER_REGS] = {
		0xff0f571f, 0x00070007, 0x003f003f, 0x000fffff, 0x000fffff, 0x003fffff, 0x003fffff,
		0xffff, 0xff, 0xffff, 0xff,
	};
	bool whole_pixels = take(&run->script, 1) % 2;
	uint32_t regs[TFBVC_LAYER_REGS];

	for (int reg = 0; reg < TFBVC_LAYER_REGS; reg++)
		regs[reg] = take(&run->script, 4) & masks[reg];
	for (int axis = 0; whole_pixels && axis < 2; axis++) {
		regs[TFBVC_LAYER_SOURCE_X / 4 + axis] &= 0xffff0000;
		regs[TFBVC_LAYER_SOURCE_WIDTH / 4 + axis] =
			regs[TFBVC_LAYER_SIZE / 4] >> 16 * axis << 16;
	}
	for (int reg = 0; reg < TFBVC_LAYER_REGS; reg++)
		write_head(run, 0, TFBVC_LAYER(layer) + 4 * reg, regs[reg]);
}

static void ask_for_capture(struct run *run, bool to_vram)
{
	write_head(run, 0, TFBVC_CAPTURE_ADDRESS,
		   take(&run->script, 2) + to_vram * TFBVC_VRAM_ADDRESS);
	write_head(run, 0, TFBVC_CAPTURE_SIZE, take(&run->script, 4));
}

/* Chance would not find the addresses at which the card's own writes could end it. */
static void aim_card(struct run *run, unsigned int what)
{
	const uint32_t targets[] = {
		machine_slot_control(run->slot), MACHINE_FOREIGN_BAR,
		machine_card_config(run->slot) + PCI_COMMAND,
		machine_card_config(run->slot) + PCI_BASE_ADDRESS_0,
	};
	uint32_t target = targets[what % ARRAY_SIZE(targets)];
	PCIDevice *pci = PCI_DEVICE(run->card);

	/* Only the map is kept from another device's BAR: a message may go anywhere. */
	if (what & 4 || target == MACHINE_FOREIGN_BAR) {
		stq_le_p(memory_region_get_ram_ptr(&run->card->memory.map_ram),
			 ROUND_DOWN(target, TFBVC_PAGE_BYTES) | TFBVC_MAP_VALID);
		return;
	}
	pci->config_write(pci, pci->msi_cap + PCI_MSI_ADDRESS_LO, target, 4);
	pci->config_write(pci, pci->msi_cap + PCI_MSI_DATA_64,
			  what & 8 ? take(&run->script, 2) : MACHINE_SLOT_OFF, 2);
	pci->config_write(pci, pci->msi_cap + PCI_MSI_FLAGS, PCI_MSI_FLAGS_ENABLE, 2);
	write_reg(&run->card->carrier_regs, TFBVC_IRQ_ENABLE, 4, UINT32_MAX);
}

/* The clock stands still while the mixer works here, so it would never fall behind by itself. */
static void begin_backlogs(TfbvcState *card)
{
	for (int i = 0; i < card->spec.heads; i++)
		if (card->head[i].drawing)
			card->head[i].backlog.resume_ns =
				qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) + 40 * SCALE_MS;
	tfbvc_schedule(card);
}

static void act_as_host(struct run *run, unsigned int what)
{
	TfbvcState *card = run->card;
	Object *obj = OBJECT(card);

	if (what < 8) {
		TfbvcConsole *console =
			&card->instruments->head[what % card->spec.monitors].console;

		graphic_hw_update(console->con);
		/* As when real time runs out */
		if (what >= 4)
			console->patience->cb(console->patience->opaque);
		aio_bh_poll(qemu_get_aio_context());
	} else if (what == 8) {
		qobject_unref(object_property_get_qobject(obj, "breaches", &error_abort));
		probe_monitors(card);
	} else if (what == 9) {
		object_property_set_str(obj, "head0-mode", "384x240", &error_abort);
	} else if (what < 13) {
		object_property_set_bool(obj, "head0-connected", what % 2, &error_abort);
		object_property_set_bool(obj, "input-connected", what % 2, NULL);
	} else {
		/* Unlike the property, this does not catch up first, and nor does an overload. */
		card->fault = take(&run->script, 1) % FAULT_KINDS;
		tfbvc_schedule(card);
	}
}

static void play_step(struct run *run)
{
	struct script *script = &run->script;
	uint8_t step = take(script, 1), detail = step >> 4;
	unsigned int bytes = 1 << detail / 4 % 3;
	TfbvcState *card = run->card;
	PCIDevice *pci = PCI_DEVICE(card);
	uint32_t offset;

	/* The other cards' steps keep their meaning, on which the inputs in findings/ depend. */
	if (run->slot >= MACHINE_FIRST_WIRED && (step % 16 == 15 || step % 16 == 2)) {
		play_output_step(card, script, detail);
		return;
	}
	if (run->slot >= MACHINE_FIRST_WIRED && step % 16 == 1) {
		if (detail < 8) {
			show_layer(run, detail % 4);
			extend_layer(card, script, detail % 4);
		} else {
			play_colour_step(card, script, detail);
		}
		return;
	}

	switch (step % 16) {
	case 0 ... 2:
		offset = take_offset(script, run->layout->windows) & -bytes;
		write_reg(&card->chips_bar, offset, bytes, take_value(script, detail));
		break;
	case 3 ... 5:
		offset = take_offset(script, carrier_windows) & -4;
		write_reg(&card->carrier_regs, offset, 4, take_value(script, detail));
		break;
	case 6:
		if (detail % 2)
			read_reg(&card->chips_bar, take_offset(script, run->layout->windows),
				 bytes);
		else
			read_regs(run, take_offset(script, carrier_windows) & -4, 1 + detail);
		break;
	case 7:
		run_list(run, detail % 2);
		break;
	case 8:
		show_layer(run, detail % TFBVC_MAX_LAYERS);
		break;
	case 9:
		stq_le_p(memory_region_get_ram_ptr(&card->memory.map_ram) + 8 * detail,
			 take(script, 4));
		break;
	case 10:
		/* The BARs, bus mastering and MSI, which together can aim the card at itself */
		offset = detail & 4 ? pci->msi_cap : take(script, 1) % 0x50 & -4;
		pci->config_write(pci, offset, take_value(script, detail), 4);
		write_reg(&card->carrier_regs, TFBVC_IRQ_ENABLE, 4, -(detail >> 3));
		break;
	case 11:
		act_as_host(run, detail);
		break;
	case 12:
		ask_for_capture(run, detail % 2);
		break;
	case 13:
		aim_card(run, detail);
		break;
	default:
		if (step % 16 == 15)
			begin_backlogs(card);
		qemu_clock_advance_virtual_time(qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) +
						((int64_t)take(script, 1) << detail));
		aio_bh_poll(qemu_get_aio_context());
	}
}

/* Returns whether the card is still there. An unplugged one is not freed before the next run. */
static bool play(struct run *run, unsigned int steps)
{
	DeviceState *device = DEVICE(run->card);

	while (steps-- && run->script.at < run->script.end && qdev_is_realized(device))
		play_step(run);
	return qdev_is_realized(device);
}

static struct run begin(const uint8_t *bytes, size_t length)
{
	struct run run = { .script = { bytes, bytes + length } };

	run.slot = take(&run.script, 1) % MACHINE_SLOTS;
	run.card = machine_card(run.slot);
	run.layout = layouts[run.slot];
	for (const struct write *write = run.layout->prelude; write && write->bytes; write++)
		write_reg(&run.card->chips_bar, write->offset, write->bytes, write->value);
	for (int page = 0; page < GUEST_PAGES; page++)
		stq_le_p(memory_region_get_ram_ptr(&run.card->memory.map_ram) + 8 * page,
			 (GUEST_RAM + page * TFBVC_PAGE_BYTES) | TFBVC_MAP_VALID);
	pci_default_write_config(PCI_DEVICE(run.card), PCI_COMMAND, PCI_COMMAND_MASTER, 2);
	write_head(&run, 0, TFBVC_TAP_CONTROL, take(&run.script, 1) % 4 != 0);
	write_head(&run, 0, TFBVC_CLOCK_HZ, 30000000);
	return run;
}

/* The next input must find nothing of this one. */
static void end(struct run *run)
{
	TfbvcState *card = run->card;

	card->fault = FAULT_NONE;
	card->input.connected = true;
	reset_monitors(card);
	forget_pipelines(card);
	object_property_set_str(OBJECT(card), "head0-mode", "", &error_abort);
	card->instruments->monitors.choices_changed = false;
	pci_device_reset(PCI_DEVICE(card));
	aio_bh_poll(qemu_get_aio_context());
	for (int i = 0; i < card->spec.heads; i++) {
		card->head[i].connector.connected = true;
		card->instruments->head[i].console.wanted = false;
		card->head[i].clock.now_ns = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
		card->head[i].clock.epoch_ns = card->head[i].clock.now_ns;
	}
}

void fuzz_carrier(const uint8_t *bytes, size_t length)
{
	struct run run = begin(bytes, length);

	if (play(&run, MAX_STEPS))
		end(&run);
}

static GByteArray *save(DeviceState *device)
{
	QIOChannelBuffer *buffer = qio_channel_buffer_new(0);
	QEMUFile *file = qemu_file_new_output(QIO_CHANNEL(buffer));
	GByteArray *state = g_byte_array_new();

	assert(!vmstate_save_state(file, qdev_get_vmsd(device), device, NULL));
	/* Loading looks ahead for a subsection. */
	qemu_put_byte(file, 0);
	qemu_fflush(file);
	g_byte_array_append(state, buffer->data, buffer->usage);
	qemu_fclose(file);
	object_unref(buffer);
	return state;
}

static bool load(DeviceState *device, const GByteArray *state)
{
	const VMStateDescription *description = qdev_get_vmsd(device);
	QIOChannelBuffer *buffer = qio_channel_buffer_new(state->len);
	QEMUFile *file = qemu_file_new_input(QIO_CHANNEL(buffer));
	int error;

	memcpy(buffer->data, state->data, state->len);
	buffer->usage = state->len;
	error = vmstate_load_state(file, description, device, description->version_id);
	qemu_fclose(file);
	object_unref(buffer);
	return !error;
}

/* Whatever a guest has done must load again. What is damaged is refused, or does no harm. */
void fuzz_state(const uint8_t *bytes, size_t length)
{
	struct run run = begin(bytes, length);
	DeviceState *device = DEVICE(run.card);
	GByteArray *sound, *damaged;

	if (!play(&run, take(&run.script, 1) % 32))
		return;

	sound = save(device);
	damaged = g_byte_array_append(g_byte_array_new(), sound->data, sound->len);
	for (unsigned int places = take(&run.script, 1) % 64; places--;) {
		uint32_t at = take(&run.script, 2) % damaged->len;

		damaged->data[at] = take(&run.script, 1);
	}

	if (!load(device, damaged) || play(&run, MAX_STEPS)) {
		assert(load(device, sound));
		end(&run);
	}
	g_byte_array_unref(damaged);
	g_byte_array_unref(sound);
}
