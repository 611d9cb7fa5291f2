/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What can be fuzzed. A target takes any bytes, and aborts on a finding. */

#ifndef FUZZ_TARGET_H
#define FUZZ_TARGET_H

#include <stddef.h>
#include <stdint.h>

void fuzz_c80(const uint8_t *bytes, size_t length);
void fuzz_tfb(const uint8_t *bytes, size_t length);
void fuzz_vsc(const uint8_t *bytes, size_t length);
void fuzz_cdi(const uint8_t *bytes, size_t length);
void fuzz_parsers(const uint8_t *bytes, size_t length);

/* These two need QEMU. */
void fuzz_carrier(const uint8_t *bytes, size_t length);
void fuzz_state(const uint8_t *bytes, size_t length);

#endif
