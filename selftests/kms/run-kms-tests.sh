#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# run-kms-tests BOARD PROGRAM...
#
# Runs test programs one after the other, so that they share one boot, and
# joins their results into one TAP stream. BOARD is a name from lib/board.c.

shopt -s lastpipe
export TFBVC_BOARD=$1
shift

planned=0
count=0
for program; do
	failed=
	"$program" 2>&1 | while IFS= read -r line; do
		if [[ $line =~ ^1\.\.([0-9]+) ]]; then
			planned=$((planned + BASH_REMATCH[1]))
		elif [[ $line =~ ^(not\ )?ok\ [0-9]+\ (.*) ]]; then
			failed+=${BASH_REMATCH[1]}
			echo "${BASH_REMATCH[1]}ok $((++count)) $program.${BASH_REMATCH[2]}"
		elif [[ $line != "TAP version"* ]]; then
			printf '%s\n' "$line"
		fi
	done

	status=${PIPESTATUS[0]}
	if [[ $status != 0 && -z $failed ]]; then
		planned=$((planned + 1))
		echo "not ok $((++count)) $program ended with status $status"
	fi
done
echo "1..$planned"
