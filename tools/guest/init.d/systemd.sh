# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# The part of the guest's init that boots systemd.

has_systemd()
{
	[[ -e /etc/tfbvc/systemd ]]
}

# Writes standard input to a file, and makes the file's folder if need be.
write_file()
{
	install -D -m 644 /dev/stdin "$1"
}

# Replaces the first process by systemd, which starts the init again as tfbvc.service.
become_systemd()
{
	local units=/run/systemd/system id unit

	write_file $units/tfbvc.service <<-END
		[Unit]
		Description=The commands of tfbvc-vm
		DefaultDependencies=no
		IgnoreOnIsolate=yes
		After=systemd-udevd.service

		[Service]
		ExecStart=$0
		IgnoreSIGPIPE=no
		OOMPolicy=continue
	END
	mkdir $units/sysinit.target.wants
	ln -s ../tfbvc.service $units/sysinit.target.wants

	# A getty would take a terminal from the shells, and a timer would start work in mid-test.
	# The init itself announces the devices that matter, with the cards in their order.
	for unit in {,serial-}getty@.service getty-static.service timers.target \
		systemd-udev-trigger.service; do
		ln -s /dev/null "$units/$unit"
	done
	# An emulated CPU on a busy host can take longer to start a service than the service allows.
	for unit in /run/systemd/{system,user}/service.d; do
		printf '[Service]\nTimeoutStartSec=infinity\n' | write_file "$unit/tfbvc.conf"
	done
	# With an ID, this is no first boot, on which systemd would ask questions.
	id=$(</proc/sys/kernel/random/uuid)
	echo "${id//-/}" >/etc/machine-id
	rm -f /var/lib/dbus/machine-id
	# These files tell systemd that the caches of /usr, which are slow to make, are up to date.
	touch /etc/.updated /var/.updated

	exec env -i /usr/lib/systemd/systemd --show-status=no
}

# Waits until the rest of the system has started.
finish_boot()
{
	local state

	modprobe uinput
	unset INVOCATION_ID JOURNAL_STREAM SYSTEMD_EXEC_PID "${!MEMORY_PRESSURE_@}"
	state=$(systemctl is-system-running --wait)
	# "degraded" means that some service has failed, which may be one of the user's.
	[[ $state == running || $state == degraded ]] ||
		fail_with_log "systemd did not finish booting: its state is '$state'"
}

# Fails with a message and the end of the journal. Further arguments choose the journal's entries.
fail_with_log()
{
	local log

	journalctl --sync
	log=$(journalctl --quiet --no-hostname --output=short-monotonic --lines=100 "${@:2}" |
		cut -c -500)
	fail "$1. The log ends with:"$'\n'"$log"
}
