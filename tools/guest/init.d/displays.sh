# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# The part of the guest's init that gives each display to its driver.

# Only the devices that matter are announced: all of them would cost an
# emulated CPU several seconds.
announce()
{
	# With --settle, udevadm has no time limit of its own.
	timeout 600 udevadm trigger --action=add "$@"
	(($? != 124)) || fail "the guest's devices did not finish appearing"
	# Its own two minutes can be too few for the debug kernel on a busy host.
	udevadm settle --timeout=600 || fail "the guest's drivers did not finish loading"
}

# udev loads the driver by the device's alias, and we then let it take this one device.
probe_display()
{
	local device=$1 child cards id last_words

	announce --parent-match="$device"
	echo "${device##*/}" >/sys/bus/pci/drivers_probe
	for child in "$device"/virtio*; do
		echo "${child##*/}" >/sys/bus/virtio/drivers_probe
	done

	cards=("$device"/drm/card* "$device"/virtio*/drm/card*)
	if ((!${#cards[@]})); then
		id=$(<"$device/vendor"):$(<"$device/device")
		last_words=$(dmesg --notime | grep -E "tfbvc[ :]|${device##*/}" | tail -n 1)
		fail "no driver took the display ${id//0x/}; the kernel said: $last_words"
	fi
	printf '%s\n' "${cards[@]}" >>/run/tfbvc-cards
}

# Cards get their numbers in the order of the boards. Left to itself, a driver would take all
# its devices as it loads, ahead of another driver's board that lies between them.
probe_boards()
{
	local places place device others=()

	mapfile -d '' places </etc/tfbvc/boards
	for device in /sys/bus/pci/devices/*; do
		[[ $(<"$device/class") == 0x03* && " ${places[*]} " != *" ${device##*/0000:00:} "* ]] &&
			others+=("$device")
	done

	echo 0 | tee /sys/bus/{pci,virtio}/drivers_autoprobe >/dev/null
	for place in "${places[@]}"; do
		if [[ $place == vkms ]]; then
			load_vkms
		elif [[ $place != next ]]; then
			probe_display "/sys/bus/pci/devices/0000:00:$place"
		elif ((${#others[@]})); then
			probe_display "${others[0]}"
			others=("${others[@]:1}")
		fi
	done
	# These came from --qemu-arg.
	for device in "${others[@]}"; do
		probe_display "$device"
	done
	echo 1 | tee /sys/bus/{pci,virtio}/drivers_autoprobe >/dev/null
	probe_added_devices
}

# vkms's parameters give it one head. A device with more is put together in configfs. It gets
# all that the parameters can turn on, except colour pipelines, for which configfs has no switch.
make_vkms_device()
{
	local heads=$1 head user

	mount -t configfs configfs /sys/kernel/config
	mkdir /sys/kernel/config/vkms/vkms-heads
	cd /sys/kernel/config/vkms/vkms-heads || exit
	mkdir planes/overlay{0..7}
	for ((head = 0; head < heads; head++)); do
		mkdir {crtcs,encoders,connectors}/"$head" planes/{primary,cursor}"$head"
		echo 1 >"crtcs/$head/writeback"
		echo 1 >"planes/primary$head/type"
		echo 2 >"planes/cursor$head/type"
		for user in planes/overlay* planes/{primary,cursor}"$head" "encoders/$head"; do
			ln -s "$PWD/crtcs/$head" "$user/possible_crtcs"
		done
		ln -s "$PWD/encoders/$head" "connectors/$head/possible_encoders"
	done
	echo 1 >enabled
}

load_vkms()
{
	local parameters

	mapfile -d '' parameters </etc/tfbvc/vkms
	if [[ ${parameters[*]} =~ ^heads=([1-8])$ ]]; then
		modprobe vkms create_default_dev=0 || fail "vkms did not load"
		(make_vkms_device "${BASH_REMATCH[1]}") || fail "this kernel's vkms cannot have several heads"
	else
		modprobe vkms "${parameters[@]}" || fail "vkms did not load"
	fi
	# The kernel only logs a parameter that it does not know.
	if [[ $(dmesg --notime) =~ vkms:\ unknown\ parameter\ \'[^\']*\' ]]; then
		fail "${BASH_REMATCH[0]}"
	fi
}
