// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * register_bench SECONDS read|write
 *
 * Accesses a register of card0 again and again, and each second prints a mark as kms_bench
 * does. Its count rises by that second's longest access, in microseconds. The write is one that
 * does nothing, but which the card takes only when its drawing is done. The kernel needs
 * iomem=relaxed, since the driver has claimed the registers. With irqaffinity=0 and isolcpus=1,
 * the card's interrupt handler and other tasks stay off this program's CPU, and so out of its
 * times.
 */

#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "../../drivers/gpu/drm/tfbvc/regs/tfbvc_carrier_regs.h"
#include "../kms/lib/kms.h"

#define SECOND_US	1e6

static unsigned int longest_in_a_second_us(uint32_t *regs, bool writes)
{
	double end = now_us() + SECOND_US, longest = 0;

	/* A reader that slept would wake only while the card is idle, and so never wait. */
	for (double began; (began = now_us()) < end;) {
		double took;

		if (writes)
			__atomic_store_n(&regs[TFBVC_RESET / 4], 0, __ATOMIC_RELAXED);
		else
			__atomic_load_n(&regs[TFBVC_ID / 4], __ATOMIC_RELAXED);
		took = now_us() - began;
		longest = took > longest ? took : longest;
	}
	return longest;
}

int main(int argc, char **argv)
{
	int fd = open("/sys/class/drm/card0/device/resource0", O_RDWR);
	uint32_t *regs = mmap(NULL, getpagesize(), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	unsigned int sum_us = 0;
	cpu_set_t cpus = { };

	CPU_SET(1, &cpus);
	MUST(argc == 3 && regs != MAP_FAILED && !sched_setaffinity(0, sizeof(cpus), &cpus));
	setlinebuf(stdout);
	puts("mark 0 0");
	for (int seconds = atoi(argv[1]); seconds > 0; seconds--) {
		sum_us += longest_in_a_second_us(regs, !strcmp(argv[2], "write"));
		printf("mark %u 0\n", sum_us);
	}
	return 0;
}
