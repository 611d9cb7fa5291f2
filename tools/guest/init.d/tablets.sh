# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# The part of the guest's init that ties each tablet to its head.

# The tablet with the serial number headN belongs to the Nth connector that has a picture.
bind_tablets()
{
	local cards=() card connector head=0

	[[ -e /run/tfbvc-cards ]] && mapfile -t cards </run/tfbvc-cards
	mkdir -p /run/udev/rules.d
	for card in "${cards[@]}"; do
		# The second pattern keeps Virtual-10 after Virtual-9.
		for connector in "$card"/card*-? "$card"/card*-??; do
			[[ $connector == *Writeback* ]] && continue
			connector=${connector##*/}
			printf 'KERNEL=="event*", ATTRS{uniq}=="head%d", ' $((head++))
			printf 'ENV{WL_OUTPUT}="%s", SYMLINK+="input/by-connector/%s"\n' \
				"${connector#*-}"{,}
		done
	done >/run/udev/rules.d/90-tablets.rules
	# A plain guest with one head has no use for the rules, and a reload takes time.
	if ((head > 1)) || has_systemd; then
		udevadm control --reload
	fi
}

# Call this with a desktop's variables set. The service follows a compositor that restarts.
start_pointer()
{
	systemd-run --quiet --unit=tfbvc-pointer --service-type=forking --nice=-20 \
		--property=Restart=always --setenv=XDG_RUNTIME_DIR \
		${WAYLAND_DISPLAY:+--setenv=WAYLAND_DISPLAY} --setenv=DISPLAY tfbvc-pointer ||
		fail_with_log "tfbvc-pointer did not start" --unit=tfbvc-pointer
	udevadm settle --timeout=600
}
