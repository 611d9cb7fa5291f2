/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The newest kernel's names on older ones. The external build includes this
 * ahead of every file of the driver.
 */

#ifndef TFBVC_COMPAT_H
#define TFBVC_COMPAT_H

#include <linux/version.h>

/* The series between these have some of the old names and some of the new. */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0) && LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
#include "linux-6.12.h"
#elif LINUX_VERSION_CODE < KERNEL_VERSION(7, 2, 0)
#error "tfbvc needs Linux 6.12, or 7.2 or later"
#endif

#endif
