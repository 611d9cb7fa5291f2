// SPDX-License-Identifier: GPL-2.0-or-later

#include <linux/module.h>

static int __init warn_init(void)
{
	WARN(1, "raised on purpose\n");
	return 0;
}
module_init(warn_init);

MODULE_DESCRIPTION("Raises a kernel warning, for the launcher to notice");
MODULE_LICENSE("GPL");
