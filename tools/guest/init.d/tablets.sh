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
			echo "ATTRS{uniq}==\"head$((head++))\", ENV{WL_OUTPUT}=\"${connector#*-}\""
		done
	done >/run/udev/rules.d/90-tablets.rules
	((head > 1)) && udevadm control --reload
}
