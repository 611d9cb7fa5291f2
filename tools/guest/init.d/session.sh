# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# The part of the guest's init that logs the user in with logind, and starts a desktop.
#
# Each file in desktops/ describes one desktop, with these variables and functions:
#
#   type               its XDG_SESSION_TYPE
#   program            an array of the words that start it
#   settings           an array of its variables, as NAME=VALUE
#   configure_desktop  writes its settings, and has it run $REPORTER once it takes clients
#   check_desktop      calls fail_session if it has failed although its program still runs
#   finish_desktop     does what is left to do once it is on the screen, with its variables set

REPORTER=$PARTS/report-environment
# While a desktop starts, some process always runs or waits for the disk. A guest that is less busy
# than this, in percent of one CPU, is quiet.
QUIET_PERCENT=60
# A desktop that is quiet for so long has given up. D-Bus's timeouts, after which a start often
# goes on, are shorter.
GIVE_UP_SECONDS=60
# A desktop that is on the screen gets this long to become quiet. A user's program may never be.
SETTLE_SECONDS=120

# A desktop's file replaces those of these functions that it needs.
configure_desktop() { :; }
check_desktop() { :; }
finish_desktop() { :; }

# shellcheck disable=SC2154 # init sets "become".
as_user()
{
	"${become[@]}" "$@" 3>&-
}

disable_user_units()
{
	local unit

	for unit; do
		rm -f /etc/systemd/user/*.wants/"$unit"
	done
}

# Has a desktop that follows the XDG Autostart specification run $REPORTER.
autostart_reporter()
{
	write_file /etc/xdg/autostart/tfbvc.desktop <<-END
		[Desktop Entry]
		Type=Application
		Name=tfbvc
		Exec=$REPORTER
	END
}

fail_session()
{
	fail_with_log "the $name session did not start: $1" "_UID=$user_id"
}

# Sets "busy" to the hundredths of a second for which the CPUs have worked or waited for a disk.
count_busy_time()
{
	local user nice system disk

	read -r _ user nice system _ disk _ </proc/stat
	busy=$((user + nice + system + disk))
}

# Waits for a second, and fails if the session has come to nothing. Sets "busy_at" to the last time
# at which the guest was not quiet.
watch_session()
{
	local before busy

	count_busy_time
	before=$busy
	pause 1
	count_busy_time
	((busy - before > QUIET_PERCENT)) && busy_at=$SECONDS

	[[ -e /proc/$leader ]] || fail_session "${program[0]} ended"
	((SECONDS < busy_at + GIVE_UP_SECONDS)) ||
		fail_session "it has been idle for $GIVE_UP_SECONDS seconds"
	check_desktop
}

# Repeats a command until it succeeds, as long as the session is still starting.
await()
{
	until "$@"; do
		watch_session
	done
}

# Succeeds if a plane shows something other than the console, or if there is no monitor.
is_on_screen()
{
	grep -h 'allocated by' /sys/kernel/debug/dri/*/state </dev/null | grep -qvF '[fbcon]' ||
		! grep -qx connected /sys/class/drm/*/status </dev/null
}

# No desktop says when its wallpaper, its panel and its icons are all drawn.
await_quiet()
{
	local deadline=$((SECONDS + SETTLE_SECONDS))

	busy_at=$SECONDS
	until ((SECONDS > busy_at + 1 || SECONDS > deadline)); do
		watch_session
	done
}

# Runs "program" in a new session on a virtual terminal, as a display manager would. The
# arguments are the terminal's number, and more options for systemd-run.
log_in()
{
	local vt=$1 variables

	mapfile -d '' variables </etc/tfbvc/environment
	variables=("PATH=$PATH" "LANG=$LANG" "${settings[@]}" "${variables[@]}"
		XDG_SEAT=seat0 "XDG_VTNR=$vt" "XDG_SESSION_TYPE=$type" XDG_SESSION_CLASS=user)
	printf '%s\n' "account required pam_permit.so" "session required pam_systemd.so" \
		>/etc/pam.d/tfbvc
	# logind gives the devices only to the session whose terminal is in front.
	busctl call org.freedesktop.login1 /org/freedesktop/login1/seat/seat0 \
		org.freedesktop.login1.Seat SwitchTo u "$vt"
	systemd-run --quiet --unit=tfbvc-session --service-type=exec --uid="$user_id" \
		--property={PAMName=tfbvc,TTYPath=/dev/tty"$vt",WorkingDirectory=~,IgnoreSIGPIPE=no} \
		"${@:2}" "${variables[@]/#/--setenv=}" -- "${program[@]}" ||
		fail_with_log "the $name session did not start: the user could not log in"
	leader=$(systemctl show --property=MainPID --value tfbvc-session)
}

# Exports the variables that the session gives to its programs.
import_environment()
{
	local report=$XDG_RUNTIME_DIR/tfbvc-environment variable

	await test -e "$report"
	while IFS= read -r -d '' variable; do
		case ${variable%%=*} in
		# These describe the one process that reported, or else are the init's to choose.
		_ | PATH | PWD | OLDPWD | SHLVL | INVOCATION_ID | JOURNAL_STREAM | *PID | \
			MEMORY_PRESSURE_* | DESKTOP_*_ID | GIO_LAUNCHED_* | XDG_ACTIVATION_TOKEN) ;;
		*) export "${variable?}" ;;
		esac
	done <"$report"

	session_cgroup=$(<"/proc/$leader/cgroup")
	session_cgroup=/sys/fs/cgroup${session_cgroup#0::}
	[[ $session_cgroup =~ session-(.*)\.scope ]] && export XDG_SESSION_ID=${BASH_REMATCH[1]}
}

start_desktop()
{
	name=$(</etc/tfbvc/session)
	# shellcheck source=/dev/null
	. "$PARTS/desktops/$name.sh"
	configure_desktop
	# This terminal server would only take time from the desktop's start.
	disable_user_units foot-server.{service,socket}
	# The first terminal is for the shell.
	log_in 2 --property=Standard{Input=tty,Output=journal}
	import_environment
	await is_on_screen
	finish_desktop
	await_quiet
}

# Returns once the user is logged in and the desktop, if there is one, is on the screen.
start_session()
{
	local name=login type=tty settings=() user_id leader
	local program=(sh -c "$REPORTER && exec sleep infinity")
	local busy_at=$SECONDS silent

	exec {silent}<> <(:)
	user_id=${XDG_RUNTIME_DIR##*/}
	if [[ -e /etc/tfbvc/session ]]; then
		start_desktop
	else
		log_in 1
		import_environment
	fi
	exec {silent}<&-
}

# Runs a command as a member of the session. The init itself stays outside, so that it outlives
# "loginctl terminate-session".
in_session()
{
	(
		echo $BASHPID >"$session_cgroup/cgroup.procs"
		"$@"
	)
	fail "the session was terminated, and the command with it"
}
