# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
#
# Completion for tfbvc-vm, tfbvc-host and tfbvc-ctl. The words come from each command's own
# --help, and anything else is completed as a file's name.

_tfbvc()
{
	local program=$1 word=$2 before=$3 choices=

	if [[ $before == --in || $before == --stop ]]; then
		choices=$(tfbvc-vm --list | cut -d ' ' -f 1)
	elif [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " == *" -- "* ]]; then
		return
	elif [[ $word == -* ]]; then
		choices=$("$program" --help | grep -oE -- '--[a-z][a-z-]*')
	elif [[ $before == --* ]]; then
		choices=$("$program" --help | sed -n "s/^  $before {\(.*\)}.*/\1/p" | tr , ' ')
	elif ((COMP_CWORD == 1)) || [[ ${COMP_WORDS[1]} == --in && $COMP_CWORD == 3 ]]; then
		choices=$("$program" --help | grep -oP 'tfbvc-host \K[a-z|]+' | tr '|' ' ')
	fi
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _tfbvc tfbvc-vm tfbvc-host

_tfbvc_ctl()
{
	local program=$1 word=$2 choices=

	if ((COMP_CWORD == 1)); then
		choices=$("$program" --help | grep -oP '^  \K[a-z]+')
	elif [[ $word == -* && " ${COMP_WORDS[*]:0:COMP_CWORD} " != *" -- "* ]]; then
		choices=$("$program" help "${COMP_WORDS[1]}" 2>&1 | grep -oP '^  \K--[a-z-]+')
	fi
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _tfbvc_ctl tfbvc-ctl
