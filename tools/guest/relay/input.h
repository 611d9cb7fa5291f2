/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef RELAY_INPUT_H
#define RELAY_INPUT_H

#include <stdbool.h>

bool input_pass_on_message(int target);
void input_pass_on_all(int target);

#endif
