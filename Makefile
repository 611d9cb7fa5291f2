# SPDX-License-Identifier: GPL-2.0-or-later
#
# The commands of the project. The work is done in tools/python; kbuild reads
# Kbuild, not this file. See Documentation/building.rst.

BOARD ?= c80
KDIR ?= /lib/modules/$(shell uname -r)/build

# These reach the recipes through the environment, so they stay text.
override BOARD := $(value BOARD)
override TESTS := $(value TESTS)
override COMMAND := $(value COMMAND)
override STEP := $(value STEP)
override SESSION := $(value SESSION)
override SHARD := $(value SHARD)
override PREFIX := $(value PREFIX)
override DESTDIR := $(value DESTDIR)
export IN SESSION PREFIX DESTDIR
export BOARD KERNEL KDIR TESTS COMMAND GOALS SHARD STEP LIMIT DETERMINISTIC SMALLEST

PYTHON := PYTHONPATH=tools/python python3

.PHONY: all run desktop tutorial debug test test-all igt upstream bench fuzz docs lint deb install modules shell
.PHONY: clean distclean help python
.NOTPARALLEL:

all: python ## Set up and build everything, or only GOALS="qemu module-lts ..."
	@$(PYTHON) -m tfbvc.build $$GOALS

run: python ## Build, and boot with a display [BOARD=c80] [KERNEL=lts|mainline|debug]
	@$(PYTHON) -m tfbvc.vm --board="$$BOARD" --kernel="$${KERNEL:-lts}"

desktop: python ## The same, into a desktop [SESSION=weston|sway|xorg|gnome|kde]
	@$(PYTHON) -m tfbvc.vm --board="$$BOARD" --kernel="$${KERNEL:-lts}" \
		--desktop="$${SESSION:-weston}"

tutorial: python ## Boot one step of the tutorial's driver: STEP=1..6 [COMMAND="..."]
	@$(PYTHON) -m tfbvc.vm --board="$$BOARD" --tutorial="$$STEP" --shell="$$COMMAND"

debug: python ## Boot, with gdb stopped in a flip [IN=driver|device] [BOARD=c80] [KERNEL=lts]
	@$(PYTHON) -m tfbvc.debug --in="$${IN:-driver}" --board="$$BOARD" --kernel="$${KERNEL:-lts}"

test: python ## Build, and run the tests [TESTS=pattern]
	@$(PYTHON) -m tfbvc.check.tests --only="$$TESTS"

test-all: python ## The same, with the slow tests too
	@$(PYTHON) -m tfbvc.check.tests --only="$$TESTS" --all

igt: python ## Run IGT [BOARD=c80] [KERNEL=mainline] [TESTS=core] [SHARD=1/1] [LIMIT=seconds] [DETERMINISTIC=1] [SMALLEST=1] [STEP=6]
	@$(PYTHON) -m tfbvc.igt --board="$$BOARD" --kernel="$${KERNEL:-mainline}" \
		--tests="$${TESTS:-core}" --shard="$${SHARD:-1/1}" $${LIMIT:+--limit="$$LIMIT"} \
		$${DETERMINISTIC:+--deterministic} $${SMALLEST:+--smallest} $${STEP:+--tutorial="$$STEP"}

upstream: python ## Run KWin's and Mutter's own KMS tests on c80 and vkms [TESTS="kwin mutter"]
	@$(PYTHON) -m tfbvc.upstream --only="$$TESTS"

bench: python ## Benchmark beside bochs, virtio-gpu and vkms [TESTS="flips viewer ..."] [SHARD=1/6]
	@$(PYTHON) -m tfbvc.bench --only="$$TESTS" --shard="$${SHARD:-1/6}"

fuzz: python ## Fuzz [TESTS="c80 tfb vsc cdi carrier state parsers launcher"] [LIMIT=1200]
	@$(PYTHON) -m tfbvc.check.fuzz --only="$$TESTS" $${LIMIT:+--limit="$$LIMIT"}

docs: python ## Build the documentation into build/docs
	@$(PYTHON) -m tfbvc.docs

lint: python ## Run checkpatch, sparse, W=1, shellcheck, ruff and mypy
	@$(PYTHON) -m tfbvc.check.lint

deb: python ## Make the Debian packages, in dist/
	@$(PYTHON) -m tfbvc.package deb

install: python ## Install what make has built [PREFIX=/usr/local] [DESTDIR=]
	@$(PYTHON) -B -m tfbvc.package install --prefix="$${PREFIX:-/usr/local}" --destdir="$$DESTDIR"

modules: ## Build only the module, with this machine's compiler [KDIR=kernel tree]
	+@tools/build-module "$$KDIR"

shell: python ## Open a shell in the build root, or run COMMAND="..." there
	@$(PYTHON) -m tfbvc.build root --shell="$${COMMAND:-bash}"

clean: ## Remove this checkout's build and dist folders
	rm -rf build dist

distclean: clean python ## Also remove the cache that all checkouts share
	@$(PYTHON) -m tfbvc.build --remove-cache

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' \
		'{ printf "make %-10s %s\n", $$1, substr($$0, length($$1) + 2) }'

python:
	@tools/ensure-python
