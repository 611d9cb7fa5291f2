#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# run-kms-tests BOARD [PROGRAM...]
#
# Runs test programs one after the other, so that they share one boot, and
# joins their results into one TAP stream. BOARD is a name from lib/board.c.
# The word "common" stands for the programs that every board must pass.

shopt -s lastpipe
export TFBVC_BOARD=$1
shift

programs=()
for word in "${@:-common}"; do
	if [[ $word == common ]]; then
		programs+=(kms_picture kms_modes kms_flip kms_tear kms_prime kms_tap kms_modetest)
		programs+=(kms_full_map kms_lifecycle)
	else
		programs+=("$word")
	fi
done

# Lower udev's priority. It ends its idle workers three seconds after an event,
# and on one slow CPU that work could make a test that counts frames miss a
# frame.
udev=$(pgrep --exact systemd-udevd)
renice --priority 19 --pgrp "$udev" >/dev/null
# With autogroups, renice counts only within udev's own session, so lower the
# session too.
[[ -e /proc/$udev/autogroup ]] && echo 19 >"/proc/$udev/autogroup"

planned=0
count=0
for program in "${programs[@]}"; do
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
