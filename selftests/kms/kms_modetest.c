// SPDX-License-Identifier: GPL-2.0-or-later
/* libdrm's modetest, as people run it. */

#include <fcntl.h>

#include "lib/fixture.h"

struct modetest {
	pid_t pid;
	int keyboard;
	FILE *messages;
};

/* It runs until its standard input ends. */
static struct modetest modetest_start(const struct output *output, const char *format,
				      const char *option)
{
	int input[2], messages[2];
	char mode[64];
	pid_t pid;

	snprintf(mode, sizeof(mode), "%u:%s@%s", output->connector,
		 output->board->preferred_mode.name, format);
	MUST(!pipe2(input, O_CLOEXEC) && !pipe2(messages, O_CLOEXEC));
	pid = fork();
	if (!pid) {
		dup2(input[0], STDIN_FILENO);
		dup2(messages[1], STDOUT_FILENO);
		dup2(messages[1], STDERR_FILENO);
		execlp("modetest", "modetest", "-M", "tfbvc", "-s", mode, option, NULL);
		_exit(127);
	}
	close(messages[1]);
	return (struct modetest){ pid, input[1], fdopen(messages[0], "r") };
}

TEST(modetest_flips_and_never_outruns_the_mode)
{
	struct output output = output_open();
	double mode_hz = 1e6 / mode_period_us(&output.board->preferred_mode), hz;
	struct modetest modetest;
	unsigned int reports = 0;
	struct picture seen;
	char line[256];
	int status;

	close(output.fd);
	modetest = modetest_start(&output, "XR24", "-v");
	while (reports < 2 && fgets(line, sizeof(line), modetest.messages)) {
		EXPECT_EQ(NULL, strcasestr(line, "fail")) TH_LOG("%s", line);
		reports += sscanf(line, "freq: %lfHz", &hz) == 1;
	}
	ASSERT_EQ(2, reports);

	/* A late report makes the next look faster, so the bound is loose. */
	TH_LOG("%.2f Hz in a mode of %.2f", hz, mode_hz);
	EXPECT_LT(hz, 1.5 * mode_hz);

	/* Both of its pictures are light at the top left. */
	seen = screenshot(&output);
	EXPECT_EQ(output.board->preferred_mode.hdisplay, seen.width);
	EXPECT_GT(seen.pixels[0] >> 16, 0x60);

	close(modetest.keyboard);
	ASSERT_EQ(modetest.pid, waitpid(modetest.pid, &status, 0));
	EXPECT_EQ(0, status);
}

TEST_HARNESS_MAIN
