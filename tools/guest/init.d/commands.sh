# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# The part of the guest's init that runs what the user asked for, once the guest is up.

# A job in the background ignores Ctrl-C, and its children would too.
start_shell()
{
	setsid --wait --ctty "${become[@]}" /usr/bin/env --default-signal "${variables[@]}" \
		"${enter[@]}" "$SHELL" -l <>"$1" >&0 2>&0 3>&- &
}

run_shells()
{
	start_shell /dev/hvc0
	start_shell /dev/tty1
	wait -n
}

# Runs $command with $variables and $input, and reports its status on file descriptor 3.
run_command()
{
	# The selftests call each other by name, and IGT has some of those names too.
	# The first test spares most commands a subshell, which is slow on an emulated CPU.
	if [[ ${command[0]} == */* || -e $SELFTESTS/${command[0]} ]]; then
		[[ $(type -P -- "${command[0]}") == "$SELFTESTS"/* ]] && PATH=$SELFTESTS:$PATH
	fi
	exec 4</dev/null
	[[ $input != none ]] && exec 4<&3
	"${become[@]}" ${variables[0]:+env} "${variables[@]}" /usr/local/bin/tfbvc-relay "$input" \
		"${enter[@]}" "${command[@]}" <&4 >&3 3>&- 4<&-
	report_exit $?
}

report_exit()
{
	local taints message

	[[ -e /etc/tfbvc/share ]] && sync --file-system /mnt
	read -r taints </proc/sys/kernel/tainted
	message="$1 $taints"
	printf 'exit %d\n%s' ${#message} "$message" >&3
}

# Waits for a moment without starting a program, which would take an emulated CPU far longer.
pause()
{
	read -r -t "$1" -u "$silent"
}

# Opens, as file descriptor 3, the port of this name that the launcher has just plugged in.
open_port()
{
	local port name

	while :; do
		for port in /sys/class/virtio-ports/*; do
			if read -r name <"$port/name" && [[ $name == "$1" ]]; then
				exec 3<>"/dev/${port##*/}"
				return
			fi
		done 2>/dev/null
		pause 0.005
	done
}

# The port first carries fields that each end with a NUL: the kind of input, the user, the number of
# variables, the number of words, and then those variables and words.
run_on_port()
{
	local head fields

	open_port "$1"
	# A read would fail until the kernel has heard that the host is connected, but a write waits.
	printf 'stdout 0\n' >&3
	mapfile -d '' -n 4 -u 3 head
	mapfile -d '' -n $((head[2] + head[3])) -u 3 fields
	exec {silent}<&-
	input=${head[0]}
	if [[ ${head[1]} == root ]]; then
		become=()
		enter=("${enter_as_root[@]}")
		export USER=root LOGNAME=root HOME=/root
	fi
	variables+=("${fields[@]:0:head[2]}")
	command=("${fields[@]:head[2]}")
	run_command
}

# The launcher sends the line "start PORT" for each command, and "end PORT" if its client has left.
serve_commands()
{
	local -A groups
	local silent verb port

	exec {silent}<> <(:)
	report_exit 0
	# Job control gives each command's shell and relay a process group of their own.
	set -m
	while :; do
		# A read fails while the guest is waking from a suspend.
		if ! read -r -u 3 verb port; then
			pause 0.1
		elif [[ $verb == start ]]; then
			run_on_port "$port" 3>&- &
			groups[$port]=$!
		else
			kill -TERM -- "-${groups[$port]}" 2>/dev/null
		fi
	done
}

# The arguments are the words that run a program as the user, and are none for root. The commands
# inherit the caller's folder and exported variables. This function does not return.
run_commands()
{
	local become=("$@") enter=() enter_as_root=() variables command input=none

	mapfile -d '' variables </etc/tfbvc/environment
	# A login shell would reset it.
	echo "PATH=$PATH" >/etc/profile.d/tfbvc.sh
	[[ -e /etc/tfbvc/root ]] && enter_root
	if [[ -e /etc/tfbvc/stays-up ]]; then
		serve_commands
	elif [[ -e /etc/tfbvc/command ]]; then
		mapfile -d '' command </etc/tfbvc/command
		[[ -e /etc/tfbvc/input ]] && input=$(</etc/tfbvc/input)
		run_command
	else
		run_shells
		# Leaving a shell is no failure, whatever its last command gave.
		report_exit 0
	fi
	# The launcher answers the status by turning the power off.
	sleep infinity
}
