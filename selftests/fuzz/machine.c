// SPDX-License-Identifier: GPL-2.0-or-later
/* The machine in which card.c fuzzes whole cards. */

#include "qemu/osdep.h"
#include "exec/address-spaces.h"
#include "hw/pci-host/q35.h"
#include "hw/pci/pcie_host.h"
#include "monitor/monitor.h"
#include "monitor/qdev.h"
#include "qapi/error.h"
#include "qemu-main.h"
#include "qemu/option.h"
#include "system/system.h"
#include "ui/console-priv.h"

#include "machine.h"

#define ECAM		MCH_HOST_BRIDGE_PCIEXBAR_DEFAULT
#define CLIP_FD_SET	1
#define PORT(slot)	"-device", "pcie-root-port,id=slot" #slot ",chassis=" #slot

static const char * const cards[MACHINE_SLOTS] = {
	"tfbvc-c80,heads=2,overlays=6", "tfbvc-c80,stock=on", "tfbvc-tfb", "tfbvc-vsc",
	"tfbvc-cdi,slave=on",
	"tfbvc-c80,heads=2,hdr=on,head0-connector=hdmi,head1-connector=composite",
	"tfbvc-c80,heads=2,hdr=on,head0-connector=dp,head1-connector=edp,head1-orientation=left",
	"tfbvc-tfb,connector=vga,tearing=off,input=bars",
	"tfbvc-c80,input=bars,input-mode=32x32i@200",
	"tfbvc-vsc,input=/dev/fdset/" stringify(CLIP_FD_SET), "tfbvc-cdi,slave=on,input=bars",
};

/* QEMU's main() would define this. */
int (*qemu_main)(void);

static Object *find(const char *kind, unsigned int slot)
{
	g_autofree char *path = g_strdup_printf("/machine/peripheral/%s%u", kind, slot);

	return object_resolve_path(path, NULL);
}

static void write_config(PCIDevice *device, uint32_t offset, uint32_t value, int bytes)
{
	device->config_write(device, offset, value, bytes);
}

static void add_foreign_bar(void)
{
	static MemoryRegion bar;
	size_t bytes = qemu_real_host_page_size();
	void *page = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	memory_region_init_ram_device_ptr(&bar, NULL, "foreign-bar", bytes, page);
	memory_region_add_subregion(get_system_memory(), MACHINE_FOREIGN_BAR, &bar);
}

/* The clip has two blank frames, and no name that could be left behind. */
static void add_clip(void)
{
	enum { FRAME_BYTES = 32 * 32 * 3 / 2 };
	g_autofree char *path = NULL;
	int fd = g_file_open_tmp(NULL, &path, NULL);

	dprintf(fd, "YUV4MPEG2 W32 H32 F200:1 It\nFRAME\n%*sFRAME\n%*s", FRAME_BYTES, "",
		FRAME_BYTES, "");
	close(fd);
	qapi_free_AddfdInfo(monitor_fdset_add_fd(open(path, O_RDONLY), true, CLIP_FD_SET, NULL,
						 &error_abort));
	unlink(path);
}

static void start_qemu(void)
{
	static const char * const words[] = {
		"qemu", "-M", "q35", "-accel", "qtest", "-m", "16", "-nodefaults",
		"-display", "none", "-L", "/usr/share/seabios", "-L", "/usr/share/qemu",
		"-global", "ICH9-LPC.acpi-pci-hotplug-with-bridge-support=off",
		PORT(0), PORT(1), PORT(2), PORT(3), PORT(4), PORT(5), PORT(6), PORT(7), PORT(8),
		PORT(9), PORT(10), NULL
	};

	qemu_init(ARRAY_SIZE(words) - 1, (char **)words);
	signal(SIGINT, SIG_DFL);
	signal(SIGTERM, SIG_DFL);

	add_foreign_bar();
	add_clip();
	write_config(PCI_DEVICE(object_resolve_type_unambiguous(TYPE_MCH_PCI_DEVICE, &error_abort)),
		     MCH_HOST_BRIDGE_PCIEXBAR, ECAM | MCH_HOST_BRIDGE_PCIEXBAREN, 4);
	for (int slot = 0; slot < MACHINE_SLOTS; slot++) {
		PCIDevice *port = PCI_DEVICE(find("slot", slot));

		write_config(port, PCI_SECONDARY_BUS, 1 + slot, 1);
		write_config(port, PCI_SUBORDINATE_BUS, 1 + slot, 1);
		/* The port passes on every address, wherever the script puts a BAR. */
		write_config(port, PCI_MEMORY_BASE, 0xfff00000, 4);
		write_config(port, PCI_COMMAND, PCI_COMMAND_MEMORY | PCI_COMMAND_MASTER, 2);
	}
}

/* QEMU 10.0 leaks this timer when it reuses a closed console, which would count as a finding. */
static void free_timers_of_closed_consoles(void)
{
	QemuConsole *console;

	for (int i = 0; (console = qemu_console_lookup_by_index(i)); i++)
		if (!console->hw)
			g_clear_pointer(&console->gl_unblock_timer, timer_free);
}

static void plug(unsigned int slot)
{
	g_autofree char *text = g_strdup_printf("%s,id=card%u,bus=slot%u", cards[slot], slot, slot);
	PCIDevice *port = PCI_DEVICE(find("slot", slot));

	/* A message that was aimed at the slot may have locked it, and QEMU would refuse a card. */
	pci_word_test_and_clear_mask(port->config + port->exp.exp_cap + PCI_EXP_SLTSTA,
				     PCI_EXP_SLTSTA_EIS);
	/* The slot's last card is freed here, once nothing refers to it. */
	drain_call_rcu();
	free_timers_of_closed_consoles();
	object_unref(qdev_device_add(qemu_opts_parse(&qemu_device_opts, text, true, &error_abort),
				     &error_abort));
}

TfbvcState *machine_card(unsigned int slot)
{
	static bool started;
	PCIDevice *port;

	if (!started)
		start_qemu();
	started = true;

	if (!find("card", slot))
		plug(slot);
	port = PCI_DEVICE(find("slot", slot));
	write_config(port, port->exp.exp_cap + PCI_EXP_SLTCTL, PCI_EXP_SLTCTL_PWR_IND_ON, 2);
	return TFBVC(find("card", slot));
}

uint32_t machine_slot_control(unsigned int slot)
{
	PCIDevice *port = PCI_DEVICE(find("slot", slot));

	return ECAM + (port->devfn << PCIE_MMCFG_DEVFN_BIT) + port->exp.exp_cap + PCI_EXP_SLTCTL;
}

uint32_t machine_card_config(unsigned int slot)
{
	return ECAM + ((1 + slot) << PCIE_MMCFG_BUS_BIT);
}
