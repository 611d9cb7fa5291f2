// SPDX-License-Identifier: GPL-2.0-or-later

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/pci_regs.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"
#include "load-card.h"
#include "regs/tfbvc_c80_regs.h"

#define DEVICES		"/sys/bus/pci/devices/"
#define DRIVERS		"/sys/bus/pci/drivers/"
/* The field that the script ended in, and then two whole interlaced frames. */
#define SETTLE_FIELDS	5
#define SETTLE_MAX_MS	500

static unsigned int read_id(const char *address, const char *name)
{
	char *path = text_of(DEVICES "%s/%s", address, name);
	FILE *file = fopen(path, "r");
	unsigned int id;

	if (!file || fscanf(file, "%x", &id) != 1)
		die("%s: %m", path);
	fclose(file);

	return id;
}

static const struct board *board_at(const char *address)
{
	const struct board *const *board = boards;
	unsigned int id = read_id(address, "device");

	while (*board && (*board)->pci_device != id)
		board++;

	return read_id(address, "vendor") == TFBVC_PCI_VENDOR ? *board : NULL;
}

/* lspci leaves the domain out of an address. */
static bool is_called(const struct bare_card *card, const char *name)
{
	return !strcasecmp(name, card->board->name) || !strcasecmp(name, card->address) ||
	       !strcasecmp(text_of("0000:%s", name), card->address);
}

static struct bare_card find_card(const char *name, const struct board *board)
{
	struct bare_card chosen = { }, any = { };
	unsigned int ours = 0, matches = 0;
	const char *list = "";
	glob_t found = { };

	glob(DEVICES "*", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *address = found.gl_pathv[i] + strlen(DEVICES);
		struct bare_card card = { address, board_at(address) };

		if (!card.board)
			continue;

		any = card;
		list = text_of("%s%s%s (%s)", list, ours++ ? ", " : "", address, card.board->name);
		if (name ? is_called(&card, name) : !board || board == card.board) {
			chosen = card;
			matches++;
		}
	}

	if (!ours)
		die("this machine has no tfbvc card; run this in the guest, or use --dry-run");
	/* The script's board line will then be refused, with its place. */
	if (!matches && !name && ours == 1)
		return any;
	if (!matches)
		die("no card matches '%s'; there is %s", name ?: board->name, list);
	if (matches > 1)
		die("there are several cards; choose with --card: %s", list);

	return chosen;
}

static void refuse_if_held(const struct bare_card *card)
{
	char link[256] = "";

	if (readlink(text_of(DEVICES "%s/driver", card->address), link, sizeof(link) - 1) < 0)
		return;

	die("the driver %s holds %s (%s); release the card with: echo %s > %s%s/unbind",
	    basename(link), card->address, card->board->name, card->address, DRIVERS,
	    basename(link));
}

static _Noreturn void die_of(const char *path)
{
	die("%s: %m%s", path, errno == EACCES ? "; only root can write to a card" :
	    errno == EPERM ? "; a kernel in lockdown lets no program write to a card" : "");
}

static uint8_t *map_bar(const struct bare_card *card, int bar)
{
	char *path = text_of(DEVICES "%s/resource%d", card->address, bar);
	int fd = open(path, O_RDWR | O_CLOEXEC);
	struct stat file;
	void *memory;

	if (fd < 0 || fstat(fd, &file))
		die_of(path);

	memory = mmap(NULL, file.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (memory == MAP_FAILED)
		die_of(path);
	close(fd);

	return memory;
}

static void change_command(const struct bare_card *card, uint16_t set, uint16_t clear)
{
	char *path = text_of(DEVICES "%s/config", card->address);
	int fd = open(path, O_RDWR | O_CLOEXEC);
	uint16_t command;

	if (fd < 0 || pread(fd, &command, sizeof(command), PCI_COMMAND) < 0)
		die_of(path);

	command = (command | set) & ~clear;
	if (pwrite(fd, &command, sizeof(command), PCI_COMMAND) < 0)
		die_of(path);
	close(fd);
}

struct bare_card bare_card_open(const char *name, const struct board *board)
{
	struct bare_card card = find_card(name, board);

	refuse_if_held(&card);
	card.carrier = map_bar(&card, TFBVC_BAR_CARRIER);
	card.chips = map_bar(&card, TFBVC_BAR_CHIPS);
	card.memory = map_bar(&card, TFBVC_BAR_VRAM);

	/* A card that no firmware or driver has used yet may not decode its BARs. */
	if (bare_card_read(&card, TFBVC_ID) != TFBVC_ID_MAGIC)
		change_command(&card, PCI_COMMAND_MEMORY, 0);
	if (bare_card_read(&card, TFBVC_ID) != TFBVC_ID_MAGIC)
		die("%s does not answer", card.address);

	return card;
}

uint32_t bare_card_read(const struct bare_card *card, uint32_t offset)
{
	return __atomic_load_n((uint32_t *)(card->carrier + offset), __ATOMIC_RELAXED);
}

struct target bare_card_target(const struct bare_card *card, uint32_t head)
{
	uint32_t heads = bare_card_read(card, TFBVC_HEADS);

	if (head >= heads)
		die("%s has no head %u; it has %u, counted from 0", card->address, head, heads);

	return (struct target){
		.board = card->board,
		.stock = card->board->stock_limits &&
			 bare_card_read(card, TFBVC_STRAPS) & C80_STRAP_FIRST_TIMER,
		.vram_bytes = bare_card_read(card, TFBVC_VRAM_BYTES),
		.bank_bytes = bare_card_read(card, TFBVC_BANK_BYTES),
		.head = head,
	};
}

/* An atomic store is one access of its own width, which the compiler keeps in order. */
static void write_register(uint8_t *bar, const struct step *step)
{
	void *at = bar + step->offset;

	if (step->bytes == sizeof(uint8_t))
		__atomic_store_n((uint8_t *)at, step->value, __ATOMIC_RELEASE);
	else if (step->bytes == sizeof(uint16_t))
		__atomic_store_n((uint16_t *)at, step->value, __ATOMIC_RELEASE);
	else
		__atomic_store_n((uint32_t *)at, step->value, __ATOMIC_RELEASE);
}

void bare_card_run(const struct bare_card *card, const struct plan *plan)
{
	/*
	 * No handler would answer an interrupt on a line that other devices share, and
	 * a script has no pages of its own for the card to reach.
	 */
	change_command(card, PCI_COMMAND_INTX_DISABLE, PCI_COMMAND_MASTER);

	for (const struct step *step = plan->steps; step < plan->steps + plan->count; step++) {
		if (step->kind == STEP_WAIT)
			usleep(1000 * step->value);
		else if (step->kind == STEP_MEMORY)
			memcpy(card->memory + step->offset, plan->data + step->value, step->bytes);
		else if (step->kind == STEP_CHIPS)
			write_register(card->chips, step);
		else
			write_register(card->carrier, step);
	}
}

bool bare_card_await_picture(const struct bare_card *card, uint32_t head)
{
	uint32_t frame = TFBVC_HEAD(head) + TFBVC_FRAME, first = bare_card_read(card, frame);

	for (int ms = 0; ms < SETTLE_MAX_MS; ms += 10) {
		if (bare_card_read(card, frame) - first >= SETTLE_FIELDS)
			break;
		usleep(10 * 1000);
	}

	return bare_card_read(card, frame) != first;
}
