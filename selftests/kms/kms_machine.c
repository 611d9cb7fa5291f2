// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Checks that the guest really is the kind of machine that its other tests are
 * meant to cover. TFBVC_MACHINE names it: iommu, high-memory or shared-line.
 */

#include "lib/fixture.h"

#define SHELL(script) RUN(NULL, "sh", "-ec", script)

/* Returns the address map's first entry, which holds a page's bus address. */
static uint64_t first_mapped_page(void)
{
	char path[128], *text;

	snprintf(path, sizeof(path), DRIVER "/%s/resource", bound_address());
	MUST(RUN(&text, "cat", path) == 0);
	text = qmp("{'execute': 'human-monitor-command', 'arguments': {%s: 'xp/g %#llx'}}",
		   "'command-line'", strtoull(text, NULL, 16) + 0x400000);
	return strtoull(strstr(text, ": 0x") + 2, NULL, 16);
}

TEST(the_machine_is_as_meant)
{
	const char *kind = getenv("TFBVC_MACHINE");
	bool meant;

	if (!strcmp(kind, "iommu"))
		meant = !SHELL("grep -q ^DMA " DRIVER "/0000:*/iommu_group/type");
	else if (!strcmp(kind, "high-memory"))
		meant = first_mapped_page() > UINT32_MAX;
	else
		meant = !SHELL("grep -q 'IO-APIC.*tfbvc, .*tfbvc' /proc/interrupts");
	EXPECT_TRUE(meant);
}

TEST_HARNESS_MAIN
