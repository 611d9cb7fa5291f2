# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# The part of the guest's init that ties each tablet to its head.

TABLETS=/run/tfbvc-tablets

# Call this before udev starts, so that no worker of udev's can be without the rules. The connectors
# are not known yet, so the rules read them from a file at each event.
write_tablet_rules()
{
	mkdir -p /run/udev/rules.d $TABLETS
	printf 'KERNEL=="event*", ATTRS{uniq}=="head*", IMPORT{file}="%s", SYMLINK+="%s"\n' \
		"$TABLETS/%s{uniq}" 'input/by-connector/%E{WL_OUTPUT}' \
		>/run/udev/rules.d/90-tablets.rules
}

# The tablet with the serial number headN belongs to the Nth connector that has a picture.
bind_tablets()
{
	local cards=() card connector head=0

	[[ -e /run/tfbvc-cards ]] && mapfile -t cards </run/tfbvc-cards
	for card in "${cards[@]}"; do
		# The second pattern keeps Virtual-10 after Virtual-9.
		for connector in "$card"/card*-? "$card"/card*-??; do
			[[ $connector == *Writeback* ]] && continue
			connector=${connector##*/}
			echo "WL_OUTPUT=${connector#*-}" >"$TABLETS/head$head"
			head=$((head + 1))
		done
	done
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
