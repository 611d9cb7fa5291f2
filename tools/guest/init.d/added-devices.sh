# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# The part of the guest's init that has udev load drivers for the devices that --qemu-arg added.

probe_added_devices()
{
	local device added=()

	for device in /sys/bus/{pci,virtio}/devices/*; do
		[[ -e $device/driver ]] && continue
		case ${device##*/}:$(<"$device/modalias") in
		# Bridges and the chipset's other functions would only slow the boot.
		*:pci:*bc06* | 0000:00:01.?:pci:v00008086* | 0000:00:1f.?:pci:v00008086*) ;;
		# Init loads the drivers of the shared folder and of the input devices itself.
		*:virtio:d00000009* | *:virtio:d00000012*) ;;
		*) added+=("$device") ;;
		esac
	done
	((${#added[@]} == 0)) || announce "${added[@]}"
}
