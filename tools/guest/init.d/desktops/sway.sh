# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2034
#
# sway with Debian's configuration. See ../session.sh.

type=wayland
program=(sway)
settings=(XDG_CURRENT_DESKTOP=sway)

configure_desktop()
{
	write_file /etc/sway/config.d/tfbvc.conf <<<"exec $REPORTER"
}

finish_desktop()
{
	start_pointer
}
