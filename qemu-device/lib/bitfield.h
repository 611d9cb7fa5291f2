/*
 * Linux's macros for register fields, which the shared headers in regs/ use
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef TFBVC_BITFIELD_H
#define TFBVC_BITFIELD_H

#ifndef BIT
#define BIT(nr)                 (1UL << (nr))
#endif

#define GENMASK(high, low)      ((~0U >> (31 - (high))) & (~0U << (low)))
#define FIELD_GET(mask, reg)    (((reg) & (mask)) >> __builtin_ctz(mask))
#define FIELD_PREP(mask, value) \
    (((uint32_t)(value) << __builtin_ctz(mask)) & (mask))

#endif
