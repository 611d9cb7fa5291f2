// SPDX-License-Identifier: GPL-2.0-or-later
/* tfbvc-ctl regs: a card's registers, field by field. */

#include <errno.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "card.h"
#include "carrier-regs.h"
#include "cli.h"
#include "dump.h"
#include "report.h"

#define DEBUGFS		"/sys/kernel/debug"
#define MAX_DUMP_BYTES	(1024 * 1024)

/* The carrier's counts and rates read better in decimal. */
static bool is_quantity(const char *name)
{
	static const char *const endings[] = { "_BYTES", "HZ", "FRAME", "HEADS" };
	size_t length = strlen(name);

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++)
		if (length >= strlen(endings[i]) &&
		    !strcmp(name + length - strlen(endings[i]), endings[i]))
			return true;

	return false;
}

static void report_one_field(const struct field *field, uint32_t reg_value)
{
	uint32_t value = FIELD_GET(field->mask, reg_value);
	char *name = text_of("%s.%s", field->reg, field->name);
	char *meanings = text_of("%s", field->meanings ?: ""), *rest = meanings, *meaning = NULL;

	for (uint32_t i = 0; i <= value && (meaning = strsep(&rest, "|")); i++)
		continue;

	report_field(name, value, meaning && *meaning ? meaning : NULL);
	free(meanings);
	free(name);
}

/*
 * In the dump, the section for a board's chips is named "head N BOARD". The
 * carrier's sections are "carrier" and "head N".
 */
static void report_section(const struct dump_section *section)
{
	const char *last_word = strrchr(section->name, ' ');
	const struct board *board = last_word ? board_named(last_word + 1) : NULL;
	bool is_carrier = !strcmp(section->name, "carrier") ||
			  (!strncmp(section->name, "head ", 5) && last_word == section->name + 4);
	const struct field *fields = board ? board->fields : is_carrier ? carrier_fields : NULL;

	report_open(section->name, true);
	for (const struct reg *reg = section->regs; reg < section->regs + section->count; reg++) {
		if (is_carrier && is_quantity(reg->name))
			report_whole(reg->name, reg->value);
		else
			report_register(reg->name, reg->value);

		for (const struct field *field = fields; field && field->reg; field++)
			if (!strcmp(field->reg, reg->name))
				report_one_field(field, reg->value);
	}
	if (board && board->report_parameters)
		board->report_parameters(section->regs, section->count);
	report_close();
}

static struct dump *read_dump(const char *path)
{
	struct dump *dump = allocate(1, sizeof(*dump));
	unsigned int line;
	const char *fault;
	size_t length;
	char *text = read_file(path, MAX_DUMP_BYTES, &length);

	if (strlen(text) != length)
		die("%s is not ASCII text", path);

	fault = dump_parse(text, dump, &line);
	if (fault)
		die("%s:%u: %s", path, line, fault);

	return dump;
}

static char *debugfs_path(int minor)
{
	char *path = text_of(DEBUGFS "/dri/%d/regs", minor);
	struct statfs mounted;

	if (!access(path, R_OK))
		return path;
	if (errno == EACCES || errno == EPERM)
		die("%s: %m; debugfs is for root", path);
	if (statfs(DEBUGFS, &mounted) || mounted.f_type != DEBUGFS_MAGIC)
		die("debugfs is not mounted; run: mount -t debugfs none " DEBUGFS);

	die("%s: %m", path);
}

static int only_card(const char *name)
{
	int minors[MAX_CARDS], chosen = -1;
	unsigned int count = cards_find(name, minors), ours = 0;
	const char *list = "";

	for (unsigned int i = 0; i < count; i++) {
		const struct board *board = card_board(minors[i]);

		if (board) {
			chosen = minors[i];
			list = text_of("%s%s%d (%s)", list, ours++ ? ", " : "", chosen,
				       board->name);
		}
	}
	if (!ours && name)
		die("card %d is not driven by tfbvc", minors[0]);
	if (!ours)
		die("no card is driven by tfbvc");
	if (ours > 1)
		die("there are several cards; choose with --card: %s", list);

	return chosen;
}

static int run_regs(char **argv)
{
	const char *card = NULL, *file = NULL;
	bool json = false;
	const struct cli_option options[] = {
		{ "card", .value = &card },
		{ "file", .value = &file },
		{ "json", .flag = &json },
		{ }
	};
	char **operands = cli_parse(&regs_command, argv, options, NULL);
	struct dump *dump;

	if (*operands)
		die("regs takes no operand such as '%s'; use --card or --file", *operands);
	if (card && file)
		die("give --card or --file, not both");

	dump = read_dump(file ?: debugfs_path(only_card(card)));
	report_begin(json);
	for (size_t i = 0; i < dump->count; i++)
		report_section(&dump->sections[i]);
	report_end();

	return STATUS_YES;
}

const struct command regs_command = {
	.name = "regs",
	.summary = "decode a running card's registers",
	.help = "usage: tfbvc-ctl regs [OPTION...]\n\n"
		"Decodes the driver's debugfs file, field by field. Write-only registers are as\n"
		"last written.\n\n"
		CARD_HELP
		"  --file FILE      decode a saved copy of dri/N/regs; - is standard input\n"
		"  --json           print JSON\n",
	.run = run_regs,
};
