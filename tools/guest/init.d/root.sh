# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# The part of the guest's init that makes the host's tree of --root the root of the commands.
#
# Our own disk still boots the guest and runs udev, so the tree needs nothing but a shell. The
# commands enter a mount namespace in which the tree is /. A chroot would be simpler, but a program
# in one may not make a user namespace, as bubblewrap does.

ROOT_NAMESPACE=/var/lib/tfbvc-root.namespace

# The tree is read-only, and what the guest writes to it goes to the guest's own disk.
mount_tree()
{
	local tree=$1

	mkdir -p "$tree" "$tree".{host,changes,work}
	mount -t 9p -o ro,trans=virtio,version=9p2000.L,msize=512000,cache=loose root "$tree.host" &&
		mount -t overlay overlay "$tree" \
			-o "lowerdir=$tree.host,upperdir=$tree.changes,workdir=$tree.work"
}

# The tree keeps its own /tmp, since a developer may well have built something there.
furnish_tree()
{
	local tree=$1 folder modules=/usr/lib/modules

	for folder in dev proc run sys mnt; do
		[[ $folder == mnt && ! -e /etc/tfbvc/share ]] && continue
		[[ -L $tree/$folder ]] && rm "$tree/$folder"
		mkdir -p "$tree/$folder" && mount --rbind "/$folder" "$tree/$folder" || return
	done
	[[ -e $tree/tmp ]] || install -d -m 1777 "$tree/tmp"
	if [[ ! -L $tree$HOME && ! -e $tree$HOME ]]; then
		mkdir -p "$tree${HOME%/*}" && cp -a "$HOME" "$tree$HOME"
	fi
	[[ -d $tree/lib && ! -L $tree/lib ]] && modules=/lib/modules
	mkdir -p "$tree$modules" && mount --rbind /usr/lib/modules "$tree$modules"
	if [[ -e /etc/tfbvc/net ]]; then
		mkdir -p "$tree/etc" && cp --remove-destination /etc/resolv.conf "$tree/etc"
	fi
	return 0
}

# Sets "enter" and "enter_as_root" to the words that run a program in the tree. Only root can enter
# the namespace, so "enter" also takes over the work of "become".
enter_root()
{
	local tree=/var/lib/tfbvc-root folder name id group

	{ mount_tree "$tree" && furnish_tree "$tree"; } || fail "the tree of --root did not mount"
	# Our two tools are linked statically, so they run in any tree.
	install -D -t /run/tfbvc/bin /usr/local/bin/tfbvc-{ctl,host}
	PATH=/run/tfbvc/bin:/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin

	mkdir /run/tfbvc/old-root
	touch "$ROOT_NAMESPACE"
	(cd "$tree" && unshare --mount="$ROOT_NAMESPACE" pivot_root . run/tfbvc/old-root) ||
		fail "the tree of --root cannot become the root"

	folder=$(</etc/tfbvc/root)
	enter=(/usr/bin/nsenter --mount="$ROOT_NAMESPACE" --wdns="${folder:-$HOME}")
	"${enter[@]}" /bin/sh -c : 2>/dev/null || fail "the tree of --root has no /bin/sh that runs"
	"${enter[@]}" /bin/bash -c : 2>/dev/null || SHELL=/bin/sh
	# shellcheck disable=SC2034 # commands.sh uses this.
	enter_as_root=("${enter[@]}")

	if ((${#become[@]})); then
		IFS=: read -r name _ id group _ < <(grep "^$USER:" /etc/passwd)
		grep -qs "^[^:]*:[^:]*:$id:" "$tree/etc/passwd" ||
			echo "$name:x:$id:$group::$HOME:$SHELL" >>"$tree/etc/passwd"
		enter=(/usr/bin/setpriv --regid="$group" --groups="video,render,input" "${enter[@]}"
			--setuid="$id")
		become=()
	fi
}
