#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# loaded_bench WORK SIZE COMMAND...
#
# Runs COMMAND while kms_bench does WORK. It fails if that work has ended by then.

set -e
exec {marks}< <(exec setsid kms_bench 900 "$1" "$2")
load=$!
read -ru "$marks"
"${@:3}"
kill -- "-$load"
# The card is free again once every process of the load has closed the pipe.
cat <&"$marks" >/dev/null
