// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The command's input under --interactive. The launcher's messages arrive on
 * our standard input; tools/python/tfbvc/vm/interactive.py describes them.
 */

#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "input.h"

#define MAX_MESSAGE_BYTES	65536

static bool write_all(int target, const char *data, size_t length)
{
	while (length) {
		ssize_t written = write(target, data, length);

		if (written < 0)
			return false;
		data += written;
		length -= written;
	}

	return true;
}

/* Acts on one message. Returns false once the input has ended or is not wanted. */
bool input_pass_on_message(int target)
{
	static char data[MAX_MESSAGE_BYTES + 1];
	struct winsize size = { };
	size_t length;
	char kind[8];

	if (scanf("%7s %zu", kind, &length) != 2 || getchar() != '\n' ||
	    !length || length > MAX_MESSAGE_BYTES || fread(data, length, 1, stdin) != 1)
		return false;

	if (strcmp(kind, "size"))
		return write_all(target, data, length);

	data[length] = '\0';
	return sscanf(data, "%hu %hu", &size.ws_row, &size.ws_col) == 2 &&
	       !ioctl(target, TIOCSWINSZ, &size);
}

void input_pass_on_all(int target)
{
	while (input_pass_on_message(target))
		;
}
