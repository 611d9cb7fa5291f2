#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
#
# tfbvc-ctl on running cards. The guest must have the boards of BOARDS, in that order.

BOARDS=(c80 stock tfb small_tfb vsc cdi bochs)
SMALL_MODE=328x200@60

declare -A card host_head
declare -A timing_options=(
	[c80]="--board c80" [stock]="--board c80 --stock"
	[tfb]="--board tfb" [small_tfb]="--board tfb --vram-kb 256" [vsc]="--board vsc"
	[cdi]="--board cdi"
)

cd "$(mktemp -d)" || exit

# The launcher fills the PCI slots in order.
nodes=(/sys/bus/pci/devices/*/drm/card*)
for i in "${!BOARDS[@]}"; do
	card[${BOARDS[i]}]=${nodes[i]##*card}
	host_head[${BOARDS[i]}]=$i
done

fail() {
	echo "$*"
	exit 1
}

# value NAME FILE
value() {
	sed -n "s/^$1 = //p" "$2"
}

# holds_all EXPECTED FOUND: each line of the file EXPECTED must be in the file FOUND.
holds_all() {
	[[ -s $1 ]] || fail "nothing was expected"
	! grep -Fxv -f "$2" "$1" || fail "those lines are missing"
}

# fails_with STATUS PATTERN COMMAND...
fails_with() {
	local status=0 message

	message=$("${@:3}" 2>&1) || status=$?
	[[ $status == "$1" && $message =~ $2 && $message != *$'\n'* ]] ||
		fail "status $status: $message"
}

# shows BOARD FORMAT TESTCARD MODE
shows() {
	tfbvc-ctl pattern --format "$2" --save expected.ppm "$3" "$4"
	tfbvc-ctl pattern --card "${card[$1]}" --format "$2" "$3" "$4" -- \
		tfbvc-host screenshot seen.ppm "${host_head[$1]}"
	cmp expected.ppm seen.ppm
}

# limits_are_the_cards BOARD
limits_are_the_cards() {
	# shellcheck disable=SC2086
	tfbvc-ctl timing ${timing_options[$1]} --limits > expected
	tfbvc-ctl regs --card "${card[$1]}" > found
	holds_all expected found
}

# timing_predicts_the_registers BOARD FORMAT MODE
timing_predicts_the_registers() {
	# shellcheck disable=SC2086
	tfbvc-ctl timing ${timing_options[$1]} --format "$2" "$3" > predicted
	tfbvc-ctl pattern --card "${card[$1]}" --format "$2" black "$3" -- \
		tfbvc-ctl regs --card "${card[$1]}" > found
	# The registers left out hold the start address, which depends on the buffer.
	grep '^[A-Z]' predicted | grep -Ev '^(BASE|REG_08|REG_0C|REG_3C) ' > expected
	holds_all expected found
}

# Only the DCRs' timing fields are compared: the other bits depend on the chip's control programs.
# The palette has 6 bits a component, so a level may be 3 off.
cdi_has_the_predicted_fields() {
	tfbvc-ctl timing --board cdi --format C4 768x480i | grep '^DCR' > expected
	tfbvc-ctl pattern --card cdi --format C4 grid 768x480i -- \
		sh -c "tfbvc-ctl regs --card cdi && tfbvc-host screenshot seen.ppm ${host_head[cdi]}" |
		sed 's/ *#.*//' > found
	holds_all expected found
	tfbvc-ctl pattern --format C4 --save expected.ppm grid 768x480i
	tfbvc-ctl compare --tolerance 3 expected.ppm seen.ppm
}

pattern_says_when_it_is_up_and_ends_at_a_signal() {
	local line pid

	mkfifo lines
	tfbvc-ctl pattern --card c80 red $SMALL_MODE > lines &
	pid=$!
	while read -r line && [[ $line != "showing = red" ]]; do :; done < lines
	tfbvc-host screenshot seen.ppm
	fails_with 2 "another program" tfbvc-ctl pattern --card c80 --seconds 0
	kill $pid
	wait $pid
	tfbvc-ctl pattern --save expected.ppm red $SMALL_MODE
	cmp expected.ppm seen.ppm
}

pattern_ends_at_a_key() {
	local line

	mkfifo keys screen
	script -qec "tfbvc-ctl pattern black $SMALL_MODE" /dev/null < keys > screen &
	exec 3> keys 4< screen
	while read -r line <&4 && [[ $line != "Press a key"* ]]; do :; done
	printf q >&3
	wait $!
}

pattern_defaults_to_the_preferred_mode() {
	tfbvc-ctl pattern --card tfb --head 0 --format C1 --seconds 0.1 black > report
	[[ $(value mode report) == "30.240 640 704 768 864 480 483 486 525"* ]]
}

pattern_passes_on_the_commands_status() {
	fails_with 7 '^$' tfbvc-ctl pattern black $SMALL_MODE -- sh -c 'exit 7'
}

# The frames that the events count must fill the time that they span.
flip_counts_the_frames_that_a_slow_client_misses() {
	local flips missed span_us frames

	tfbvc-ctl flip --card "${card[$1]}" --count 6 --work-ms 50 \
		"5 320 336 368 400 240 241 244 250" > report
	cat report
	flips=$(value flips report)
	missed=$(value missed_frames report)
	span_us=$((10#$(value seconds report | tr -d .)))
	frames=$(((span_us + 10000) / 20000))
	[[ $(value mode_hz report) == 50.000 ]]
	((flips == 6 && missed >= 5 && flips - 1 + missed == frames))
}

flip_async_does_not_wait_for_frames() {
	tfbvc-ctl flip --card "${card[c80]}" --async --count 100 \
		"2 320 336 368 400 240 241 244 250" > report
	cat report
	# Two flips in one frame have the same timestamp.
	[[ $(value interval_min_us report) == 0.0 ]]
}

flip_works_on_another_driver() {
	tfbvc-ctl flip --card bochs --count 3 --json 640x480 > report
	grep '"driver": "bochs' report
	grep '"flips": 3,' report
}

compare_reads_the_hosts_png() {
	local status=0

	tfbvc-ctl pattern bars $SMALL_MODE -- tfbvc-host screenshot seen.png
	tfbvc-ctl pattern --save bars.ppm bars $SMALL_MODE
	tfbvc-ctl pattern --save white.png white $SMALL_MODE
	tfbvc-ctl compare bars.ppm seen.png
	tfbvc-ctl compare --region 328x100+0+0 white.png seen.png > report || status=$?
	[[ $status == 1 && $(value bounds report) == 287x100+41+0 ]]
}

mistakes_are_named() {
	fails_with 2 "several cards.*\(c80\).*\(tfb\)" tfbvc-ctl regs
	fails_with 2 "not driven by tfbvc" tfbvc-ctl regs --card bochs
	fails_with 2 "no card matches '9'" tfbvc-ctl regs --card 9
	fails_with 2 "debugfs is for root" \
		setpriv --reuid 65534 tfbvc-ctl regs --card "/dev/dri/card${card[c80]}"
	fails_with 2 "debugfs is not mounted" unshare --mount \
		sh -c "umount -l /sys/kernel/debug && tfbvc-ctl regs --card ${card[c80]}"
	fails_with 2 "no head '3'; it has 0 \(Virtual" tfbvc-ctl pattern --head 3
	fails_with 1 "refuses.* in C2" tfbvc-ctl pattern --card c80 --format C2 $SMALL_MODE
	fails_with 1 "refuses.*timing says why" tfbvc-ctl pattern --card tfb black 328x200@600
}

count=0
check() {
	local verdict=ok

	# The test runs outside any if or ||, where bash would ignore set -e.
	(
		set -e
		"$@"
	) > log 2>&1
	# shellcheck disable=SC2181
	if (($?)); then
		verdict="not ok"
		sed 's/^/# /' log
	fi
	echo "$verdict $((++count)) $*"
}

for board in c80 stock tfb small_tfb vsc cdi; do
	check limits_are_the_cards $board
done
check timing_predicts_the_registers c80 C8 333x77
check timing_predicts_the_registers stock RG16 1024x768@60
check timing_predicts_the_registers tfb C2 640x480@67
check timing_predicts_the_registers vsc C4 640x480
for format in XR24 RG16 XR15 C8; do
	check shows c80 $format gradient 333x77
done
for format in RG16 C8 C4 C2 C1; do
	check shows tfb $format gradient 336x200@60
done
check shows tfb C4 grid 480i
check shows vsc C4 gradient 576i
check cdi_has_the_predicted_fields
check shows stock XR24 bars $SMALL_MODE
check shows bochs XR24 grid 640x480
check pattern_says_when_it_is_up_and_ends_at_a_signal
check pattern_ends_at_a_key
check pattern_defaults_to_the_preferred_mode
check pattern_passes_on_the_commands_status
check flip_counts_the_frames_that_a_slow_client_misses c80
check flip_counts_the_frames_that_a_slow_client_misses tfb
check flip_async_does_not_wait_for_frames
check flip_works_on_another_driver
check compare_reads_the_hosts_png
check mistakes_are_named
echo "1..$count"
