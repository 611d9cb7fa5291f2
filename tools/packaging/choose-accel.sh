# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
#
# Both installed forms of tfbvc-qemu read this. It puts the accelerator that TFBVC_ACCEL names
# before their arguments, unless an argument chooses one.

accel=${TFBVC_ACCEL-}
for word; do
	case $word in
	-accel | --accel | -enable-kvm | --enable-kvm | accel=* | *,accel=*) accel= ;;
	esac
done

case $accel in
"") ;;
kvm | tcg) set -- -accel "$accel" "$@" ;;
*)
	printf "tfbvc-qemu: TFBVC_ACCEL must be kvm or tcg, not '%s'\n" "$accel" >&2
	exit 1
	;;
esac
