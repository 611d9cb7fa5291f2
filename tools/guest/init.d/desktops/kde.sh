# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2034
#
# KDE's Plasma on Wayland. See ../session.sh.

type=wayland
program=(startplasma-wayland)
# Without a GPU, Plasma's panel and menus are drawn faster without OpenGL; KWin still uses OpenGL.
# Plasma would also prepare each of its menus in the minutes after its start.
settings=(XDG_CURRENT_DESKTOP=KDE XDG_SESSION_DESKTOP=KDE QT_QUICK_BACKEND=software
	PLASMA_PRELOAD_POLICY=none)

declare -A has_run

configure_desktop()
{
	autostart_reporter
	write_file /etc/xdg/kscreenlockerrc <<-END
		[Daemon]
		Autolock=false
		LockOnResume=false
	END
	write_file /etc/xdg/ksplashrc <<-END
		[KSplash]
		Engine=none
		Theme=None
	END
	ln -s /dev/null /etc/systemd/user/plasma-ksplash.service
	write_file /etc/xdg/kdeglobals <<-END
		[KDE]
		AnimationDurationFactor=0
	END
	# A test's pointer jumps about. That is not to enlarge the cursor, to open the overview in a
	# corner (9 means no corner), or to stop at the edge between two monitors.
	write_file /etc/xdg/kwinrc <<-END
		[Plugins]
		shakecursorEnabled=false

		[Effect-overview]
		BorderActivate=9

		[EdgeBarrier]
		CornerBarrier=false
		EdgeBarrier=0
	END
}

# startplasma-wayland goes on waiting when these services have ended.
check_desktop()
{
	local unit groups

	for unit in plasma-kwin_wayland plasma-plasmashell; do
		groups=(/sys/fs/cgroup/user.slice/*/user@*/session.slice/"$unit.service")
		if ((${#groups[@]})); then
			has_run[$unit]=yes
		elif [[ ${has_run[$unit]} ]]; then
			fail_session "$unit.service ended"
		fi
	done
}

has_panel()
{
	[[ $(as_user busctl --user call org.kde.plasmashell /PlasmaShell org.kde.PlasmaShell \
		evaluateScript s 'print(panels().length > 0)' 2>/dev/null) == *true* ]]
}

finish_desktop()
{
	start_pointer
	await has_panel
}
