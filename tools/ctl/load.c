// SPDX-License-Identifier: GPL-2.0-or-later
/* tfbvc-ctl load: writes a script's registers and memory to a card that has no driver. */

#include <string.h>

#include "carrier-regs.h"
#include "cli.h"
#include "load-card.h"
#include "load-script.h"
#include "report.h"

#define DUMP_LINE_BYTES 32

struct source {
	const char *name;
	char *text;
};

static _Noreturn void refuse(const struct plan *plan, const struct source *source,
			     unsigned int line)
{
	die("%s:%u: %s", source->name, line, plan->fault);
}

static struct source read_source(struct plan *plan, const char *path)
{
	size_t length;
	char *bytes = read_file(path, SCRIPT_MAX_BYTES, &length);
	struct source source = {
		strcmp(path, "-") ? path : "standard input", allocate(length + 1, 1),
	};
	unsigned int line;

	if (!script_clean(plan, bytes, length, source.text, &line))
		refuse(plan, &source, line);

	/* A command that fails at the head of a pipe must not cost the user the picture. */
	if (!source.text[strspn(source.text, "\n ")])
		die("%s has no statements", source.name);

	return source;
}

/* Returns the card that the first board line describes. Its board is NULL if there is no line. */
static struct target described_target(struct plan *plan, const struct source *source, uint32_t head)
{
	const struct tfbvc_limits *limits;
	const struct memory *memory;
	const struct board *board;
	struct board_line asked;
	unsigned int line = 0;

	for (; source->text; source++) {
		if (!script_find_board(plan, source->text, &asked, &line))
			refuse(plan, source, line);
		if (line)
			break;
	}
	if (!line)
		return (struct target){ };

	board = board_named(quote(asked.name).text);
	if (!board)
		die("%s:%u: unknown board '%s'; there are %s", source->name, line,
		    quote(asked.name).text, board_names());

	limits = asked.stock ? board->stock_limits : board->limits;
	if (!limits)
		die("%s:%u: %s has no stock=on", source->name, line, board->name);

	for (memory = board->smaller_memories; memory && memory->vram_bytes; memory++)
		if (memory->vram_bytes >> 10 == asked.vram_kb)
			return (struct target){ board, false, memory->vram_bytes,
						memory->bank_bytes, head };

	return (struct target){ board, asked.stock, limits->vram_bytes, limits->bank_bytes, head };
}

static void plan_file(struct plan *plan, const char *option)
{
	const char *equals = strchr(option, '=');
	uint32_t address;
	size_t length;
	uint8_t *to;
	char *text;

	if (!equals)
		die("--memory takes ADDRESS=FILE, not '%s'", option);

	text = allocate(equals - option + 1, 1);
	script_clean(plan, option, equals - option, text, &(unsigned int){ 0 });
	if (!text_number(plan, (struct span){ text, strchr(text, '\0') }, "ADDRESS", &address))
		die("--memory %s: %s", option, plan->fault);

	text = read_file(equals + 1, plan->target.vram_bytes, &length);
	if (!length)
		die("--memory %s: the file is empty", option);

	plan_seek(plan, address);
	to = plan_memory(plan, length);
	if (!to)
		die("--memory %s: %s", option, plan->fault);

	memcpy(to, text, length);
	plan->has_address = false;
}

static void plan_scripts(struct plan *plan, const struct source *source)
{
	unsigned int line;

	for (; source->text; source++)
		if (!script_plan(plan, source->text, &line))
			refuse(plan, source, line);

	plan_start(plan);
	if (*plan->fault)
		refuse(plan, source - 1, line);
}

static void print_memory(const struct plan *plan, const struct step *step)
{
	for (uint32_t done = 0; done < step->bytes; done += DUMP_LINE_BYTES) {
		printf("bar%d 0x%06x ", TFBVC_BAR_VRAM, step->offset + done);
		for (uint32_t i = done; i < min(step->bytes, done + DUMP_LINE_BYTES); i++)
			printf("%02x", plan->data[step->value + i]);
		putchar('\n');
	}
}

static void print_plan(const struct plan *plan)
{
	for (const struct step *step = plan->steps; step < plan->steps + plan->count; step++) {
		if (step->kind == STEP_WAIT)
			printf("wait %u\n", step->value);
		else if (step->kind == STEP_MEMORY)
			print_memory(plan, step);
		else
			printf("bar%d 0x%06x 0x%0*x\n",
			       step->kind == STEP_CHIPS ? TFBVC_BAR_CHIPS : TFBVC_BAR_CARRIER,
			       step->offset, 2 * step->bytes, step->value);
	}
}

static void print_ports(const char *heading, const struct port *port, const struct field *fields)
{
	printf("[%s]\n", heading);
	for (; port && port->name; port++) {
		if (!port->write)
			continue;

		fputs(port->name, stdout);
		if (port->count)
			printf("[0..%u]", port->count - 1);
		for (const struct field *field = fields; field && field->reg; field++)
			if (!strcmp(field->reg, port->name))
				printf(" .%s", field->name);
		printf("%s%s\n", port->alias ? "  # " : "", port->alias ?: "");
	}
}

static int print_names(const char *name)
{
	const struct board *board = board_named(name);

	if (!board)
		die("unknown board '%s'; there are %s", name, board_names());

	print_ports(board->name, board->ports, board->fields);
	putchar('\n');
	print_ports("carrier", carrier_ports, carrier_fields);

	return STATUS_YES;
}

static int load_card(const struct bare_card *card, const struct plan *plan, bool json)
{
	const char *names = "";
	uint32_t errors;
	bool running;

	bare_card_run(card, plan);
	running = bare_card_await_picture(card, plan->target.head);
	errors = bare_card_read(card, TFBVC_ERROR);

	report_begin(json);
	report_text("card", card->address);
	report_text("board", card->board->name);
	report_whole("memory_bytes", plan->data_bytes);
	report_flag("running", running);
	report_end();

	for (const struct field *field = carrier_fields; field->reg; field++)
		if (!strcmp(field->reg, "ERROR") && errors & field->mask)
			names = text_of("%s ERROR.%s", names, field->name);
	if (*names)
		quit(STATUS_NO, "the script is loaded, but the card reports%s", names);

	return STATUS_YES;
}

static int run_load(char **argv)
{
	const char *card_name = NULL, *head_name = "0", *names = NULL, *files[CLI_MAX_REPEATS];
	bool dry_run = false, no_reset = false, json = false;
	unsigned int num_files = 0;
	const struct cli_option options[] = {
		{ "card", .value = &card_name },
		{ "head", .value = &head_name },
		{ "memory", .value = files, .count = &num_files },
		{ "no-reset", .flag = &no_reset },
		{ "dry-run", .flag = &dry_run },
		{ "names", .value = &names },
		{ "json", .flag = &json },
		{ }
	};
	char **paths = cli_parse(&load_command, argv, options, NULL);
	uint32_t head = cli_whole("--head", head_name, 0, TFBVC_MAX_HEADS - 1);
	struct source sources[CLI_MAX_REPEATS + 1] = { };
	struct plan *plan = allocate(1, sizeof(*plan));
	struct bare_card card;

	if (names && (*paths || json))
		die("--names takes no script, and prints no JSON");
	if (names)
		return print_names(names);
	if (!*paths)
		die("load needs a script, or - for standard input");
	if (dry_run && (card_name || json))
		die("--dry-run uses no card, and prints no JSON");

	for (size_t i = 0; paths[i]; i++) {
		if (i == CLI_MAX_REPEATS)
			die("load takes at most %d scripts", CLI_MAX_REPEATS);
		sources[i] = read_source(plan, paths[i]);
	}

	plan->target = described_target(plan, sources, head);
	if (!dry_run) {
		card = bare_card_open(card_name, plan->target.board);
		plan->target = bare_card_target(&card, head);
	} else if (!plan->target.board) {
		die("--dry-run needs a line 'board = NAME', as timing prints without --json");
	} else if (head && (plan->target.stock || plan->target.board != &c80_board)) {
		die("only the default c80 can have a head %u", head);
	}

	if (!no_reset)
		plan_reset(plan);
	for (unsigned int i = 0; i < num_files; i++)
		plan_file(plan, files[i]);
	plan_scripts(plan, sources);

	if (!dry_run)
		return load_card(&card, plan, json);

	print_plan(plan);
	return STATUS_YES;
}

const struct command load_command = {
	.name = "load",
	.summary = "write registers and memory to a card that has no driver",
	.help = "usage: tfbvc-ctl load [OPTION...] SCRIPT...\n\n"
		"Checks the scripts, resets the card, and runs them in turn; - is standard input.\n"
		"A script may hold the output of tfbvc-ctl timing, and these statements:\n\n"
		"    NAME = VALUE       a register, REGISTER.FIELD or TABLE[INDEX]\n"
		"    at ADDRESS         where in video memory the next values go\n"
		"    bytes VALUE...     or words, or longs; a VALUE may be V * N or V..V * N\n"
		"    repeat N           the lines up to the matching end\n"
		"    wait MS            start the clock, and let time pass\n\n"
		"  --card CARD      a PCI address or a board's name\n"
		"  --head N         the head that the names mean: 0 (the default) or 1\n"
		"  --memory ADDRESS=FILE  first copy FILE into video memory; repeatable\n"
		"  --no-reset       go on from what the card holds\n"
		"  --dry-run        print the writes instead; needs no device\n"
		"  --names BOARD    list the names that a script can use\n"
		"  --json           print JSON\n\n"
		"The status is 1 if the card then reports an error, and 2 for bad input.\n",
	.run = run_load,
};
