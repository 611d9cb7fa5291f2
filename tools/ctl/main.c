// SPDX-License-Identifier: GPL-2.0-or-later

#include <string.h>

#include "../include/version.h"
#include "cli.h"

static const struct command *const commands[] = {
	&timing_command, &regs_command, &load_command, &pattern_command, &flip_command,
	&compare_command, &find_command,
};

static int print_help(void)
{
	puts("usage: tfbvc-ctl COMMAND [OPTION...] [OPERAND...]\n");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		printf("  %-9s%s\n", commands[i]->name, commands[i]->summary);
	puts("\nEach command has its own --help. See also tfbvc-ctl(1).");

	return STATUS_YES;
}

static const struct command *command_named(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(name, commands[i]->name))
			return commands[i];

	die("unknown command '%s'; see tfbvc-ctl --help", name);
}

static int run(char **argv)
{
	if (!strcmp(argv[0], "help") && argv[1]) {
		fputs(command_named(argv[1])->help, stdout);
		return STATUS_YES;
	}
	if (!strcmp(argv[0], "help") || !strcmp(argv[0], "--help") || !strcmp(argv[0], "-h"))
		return print_help();
	if (!strcmp(argv[0], "--version")) {
		puts("tfbvc-ctl " TFBVC_VERSION);
		return STATUS_YES;
	}

	return command_named(argv[0])->run(argv + 1);
}

int main(int argc, char **argv)
{
	int status;

	if (argc < 2)
		die("no command given; see tfbvc-ctl --help");

	status = run(argv + 1);
	finish_file(stdout, "standard output");

	return status;
}
