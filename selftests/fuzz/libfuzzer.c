// SPDX-License-Identifier: GPL-2.0-or-later
/* libFuzzer's way in. The build names the target. */

#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
	TARGET(bytes, length);
	return 0;
}
