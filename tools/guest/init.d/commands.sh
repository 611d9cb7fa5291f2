# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# The part of the guest's init that runs what the user asked for, once the guest is up.

# A job in the background ignores Ctrl-C, and its children would too.
start_shell()
{
	setsid --wait --ctty "${become[@]}" /usr/bin/env --default-signal "${variables[@]}" \
		/bin/bash --login <>"$1" >&0 2>&0 3>&- &
}

run_shells()
{
	start_shell /dev/hvc0
	start_shell /dev/tty1
	wait -n
	# Leaving a shell is no failure, whatever its last command gave.
	return 0
}

# The arguments are the words that run a program as the user, and are none for root. The commands
# inherit the caller's folder and exported variables. This function does not return.
run_commands()
{
	local become=("$@") variables command input=none status

	mapfile -d '' variables </etc/tfbvc/environment
	if [[ -e /etc/tfbvc/command ]]; then
		mapfile -d '' command </etc/tfbvc/command
		# The selftests call each other by name, and IGT has some of those names too.
		[[ $(type -P -- "${command[0]}") == "$SELFTESTS"/* ]] && PATH=$SELFTESTS:$PATH
		exec 4</dev/null
		[[ -e /etc/tfbvc/input ]] && input=$(</etc/tfbvc/input) && exec 4<&3
		"${become[@]}" env "${variables[@]}" /usr/local/bin/tfbvc-relay "$input" \
			"${command[@]}" <&4 >&3 3>&- 4<&-
	else
		# A login shell would reset it.
		echo "PATH=$PATH" >/etc/profile.d/tfbvc.sh
		run_shells
	fi
	status=$?

	[[ -e /etc/tfbvc/share ]] && sync --file-system /mnt
	finish exit "$status $(</proc/sys/kernel/tainted)"
}
