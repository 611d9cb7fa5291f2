#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# run-kms-tests BOARD PROGRAM...
#
# Runs test programs one after the other, so that they share one boot, and
# joins their results into one TAP stream. BOARD is a name from lib/board.c.

set -o pipefail
export TFBVC_BOARD=$1
shift

for program; do
	echo "# program $program"
	"$program" 2>&1 || echo "# $program failed"
done | awk '
	/^# program /  { program = $3; failures = 0 }
	/^TAP version/ { next }
	/^1\.\./       { planned += substr($0, 4); next }
	/^(not )?ok /  { failures += /^not/; sub(/ok [0-9]+ /, "ok " ++count " " program ".") }
	$0 == "# " program " failed" && !failures { planned++; $0 = "not ok " ++count " " program }
	{ print; fflush() }
	END { print "1.." planned }'
