#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# xorg_bench REPEATS
#
# Starts Xorg with no configuration, and times three kinds of drawing on it. Each
# kind is timed REPEATS times, for about a second, and each time gives one line.

set -eu

# xinit runs this script again, as the server's only client.
if [[ ! -v DISPLAY ]]; then
	xinit "$0" "$1" -- :0 vt1 -noreset 2>/tmp/xinit.log
	# xinit does not pass on its client's status.
	[[ -e /tmp/xorg_bench.done ]] || { tail /tmp/xinit.log >&2; exit 1; }
	exit
fi

for ((i = 0; i < $1; i++)); do
	x11_rectangles 1
done
x11perf -repeat "$1" -time 1 -rect10 -putimage100
touch /tmp/xorg_bench.done
