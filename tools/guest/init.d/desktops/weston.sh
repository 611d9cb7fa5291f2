# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2034
#
# Weston with its desktop shell. See ../session.sh.
#
# Weston needs no tfbvc-pointer, since it honours each tablet's udev property WL_OUTPUT.

type=wayland
program=(weston --backend=drm)

configure_desktop()
{
	write_file /etc/xdg/weston/weston.ini <<-END
		[core]
		idle-time=0

		[shell]
		locking=false
		startup-animation=none

		[autolaunch]
		path=$REPORTER
	END
}
