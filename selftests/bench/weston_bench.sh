#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# weston_bench SECONDS
#
# Weston at 1920x1080 with one animated window. kms_bench counts the frames shown.

cat >/tmp/weston.ini <<END
[core]
repaint-window=14
[output]
name=Virtual-1
mode=1920x1080@60
[shell]
panel-position=none
startup-animation=none
END
weston --backend=drm --renderer=pixman --idle-time=0 --config=/tmp/weston.ini \
	--socket=bench --log=/tmp/weston.log &
trap 'kill $!' EXIT
export WAYLAND_DISPLAY=bench
until [[ -e $XDG_RUNTIME_DIR/bench ]]; do
	kill -0 $! || { cat /tmp/weston.log >&2; exit 1; }
	sleep 0.2
done

# The shell's background comes some seconds after the socket.
stdbuf -oL weston-presentation-shm -f | {
	timeout 4 cat >/dev/null
	# Without a word, Weston takes another mode for one that the monitor lacks.
	if ! grep -q '1920x1080@60\.0.* current' /tmp/weston.log; then
		echo "Weston has the wrong mode:" "$(grep ', current' /tmp/weston.log)" >&2
		exit 1
	fi
	kms_bench "$1" lines
}
