#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Usage, in a guest of "make upstream": enter.sh FOLDER COMMAND...
#
# Runs COMMAND in the system of Debian testing, which is on a disk of its own. Another disk holds a
# project's tests. That disk is mounted at FOLDER, since the tests know where they were built.
set -eu

folder=$1
shift
root=/run/testing

# Mutter's tests take only a card that udev describes as vkms. They also make input devices,
# and look for those on a seat of their own.
mkdir -p /run/udev/rules.d
cat >/run/udev/rules.d/99-upstream-tests.rules <<-'EOF'
	SUBSYSTEM=="drm", KERNEL=="card0", ENV{ID_PATH}="platform-vkms"
	SUBSYSTEM=="input", ATTRS{name}=="Test *", ENV{ID_SEAT}="meta-test-seat0"
EOF
modprobe uinput
udevadm control --reload
udevadm trigger --settle --subsystem-match=drm

mkdir "$root"
mount -o noatime,noinit_itable LABEL=testing "$root"
mount -o noatime,noinit_itable --mkdir LABEL=tests "$root$folder"
for shared in /dev /proc /sys /tmp /mnt /run/udev /run/user; do
	mount --rbind --mkdir "$shared" "$root$shared"
done
exec chroot "$root" env --chdir=/mnt "$@"
