/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Found only where the kernel lacks this header: compat.h stands in for it. */
