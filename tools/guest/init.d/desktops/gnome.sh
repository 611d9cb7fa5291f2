# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2034
#
# GNOME on Wayland. See ../session.sh.

type=wayland
program=(gnome-session --session=gnome)
settings=(XDG_CURRENT_DESKTOP=GNOME XDG_SESSION_DESKTOP=gnome)

# The journal's ID for the message that GNOME Shell has started
STARTED=f3ea493c22934e26811cd62abe8e203a

configure_desktop()
{
	autostart_reporter
	write_file /usr/share/glib-2.0/schemas/99_tfbvc.gschema.override <<-END
		[org.gnome.desktop.session]
		idle-delay=0

		[org.gnome.desktop.screensaver]
		lock-enabled=false

		[org.gnome.desktop.interface]
		enable-hot-corners=false

		[org.gnome.desktop.search-providers]
		disable-external=true

		[org.gnome.settings-daemon.plugins.power]
		idle-dim=false
		sleep-inactive-ac-type='nothing'

		[org.gnome.shell]
		welcome-dialog-last-shown-version='9999'
	END
	glib-compile-schemas /usr/share/glib-2.0/schemas
	# Without this file, a notification says that there is no screen lock, and stays.
	as_user install -D /dev/null "$HOME/.local/share/gnome-shell/lock-warning-shown"
	# The file indexer would keep an emulated CPU busy for long.
	disable_user_units localsearch-3.service
}

shell_has_started()
{
	[[ $(journalctl --quiet --lines=1 MESSAGE_ID=$STARTED) ]]
}

finish_desktop()
{
	await shell_has_started
	start_pointer
	# The shell starts in its overview, where no window has the keyboard. No setting changes that.
	as_user busctl --user --timeout=600 set-property org.gnome.Shell /org/gnome/Shell \
		org.gnome.Shell OverviewActive b false || fail_session "its overview did not close"
}
