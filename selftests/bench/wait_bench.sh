#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# wait_bench ROUNDS ARGUMENT...
#
# Prints a mark, as kms_bench does, before and after each "tfbvc-host wait". Each must time out.
# The arguments can name the two pictures below.

[[ -e /tmp/red.png ]] || tfbvc-ctl pattern red 4096x4096 --save /tmp/red.png || exit
tfbvc-ctl pattern checker 64x64 --save /tmp/checker.png || exit

echo "mark 0 0"
for ((round = 1; round <= $1; round++)); do
	said=$(tfbvc-host wait "${@:2}" 2>&1)
	if (($? != 1)); then
		echo "the wait did not time out: $said" >&2
		exit 1
	fi
	echo "mark $round 0"
done
