# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2034
#
# Xorg with the window manager Openbox. See ../session.sh.

type=x11
# With -keeptty, Xorg gets its devices from logind, and so needs no root.
program=(xinit /usr/bin/openbox --startup "$REPORTER" -- /usr/bin/Xorg :0 vt2 -keeptty -s 0 -dpms)

finish_desktop()
{
	as_user xsetroot -solid '#405060' -cursor_name left_ptr
	start_pointer
}
