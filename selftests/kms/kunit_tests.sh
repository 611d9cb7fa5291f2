#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# For the debug kernel: runs each of the driver's KUnit suites, and prints TAP.

count=0
for suite in /sys/kernel/debug/kunit/tfbvc_*; do
	echo 1 >"$suite/run"
	sed 's/^/# /' "$suite/results"
	grep -q "^ok [0-9]* ${suite##*/}$" "$suite/results" || printf 'not '
	echo "ok $((++count)) ${suite##*/}"
done
echo "1..$count"
