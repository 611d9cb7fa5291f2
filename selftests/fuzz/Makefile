# SPDX-License-Identifier: GPL-2.0-or-later
#
# make -C selftests/fuzz O=DIR QEMU=TREE
#
# DIR/fuzz/TARGET has the sanitizers, and DIR/coverage/TARGET counts lines. The targets
# that need QEMU take its objects from TREE/build as they are, and rebuild only ours.

O ?= ../../build/fuzz
DRIVER := ../../drivers/gpu/drm/tfbvc
DEVICE := ../../qemu-device
CTL := ../../tools/ctl

ALONE := c80 tfb vsc cdi parsers
IN_QEMU := carrier state

# The device's folders that build without QEMU, and those that need it
MODELS := $(DEVICE)/lib $(wildcard $(DEVICE)/chips/*)
CARD := $(DEVICE) $(addprefix $(DEVICE)/,boards carrier host)
objects_in = $(patsubst %.c,%.o,$(notdir $(wildcard $(1:%=%/*.c))))

COMMON_OBJECTS := script.o $(call objects_in,$(MODELS))
ALONE_OBJECTS := boards.o parsers.o dump.o image-decode.o mode-cvt.o paste.o \
	carrier-regs.o load-names.o load-plan.o load-script.o load-text.o report.o \
	$(patsubst %.c,%.o,$(notdir $(wildcard $(CTL)/mode-parse*.c $(CTL)/board-*.c \
		$(DRIVER)/*timing.c $(DRIVER)/boards/*timing.c)))
IN_QEMU_OBJECTS := card.o colours.o machine.o outputs.o $(call objects_in,$(CARD))

COMPILE = clang -O2 -g -std=gnu11 -D_GNU_SOURCE -Wno-ignored-attributes -MMD -MP \
	-iquote $(DEVICE) $(MODELS:%=-iquote %) -iquote $(DRIVER) \
	$(shell pkg-config --cflags glib-2.0)
ALONE_CFLAGS := -include ../../tools/include/kernel-shim.h $(shell pkg-config --cflags libdrm libpng)
IN_QEMU_CFLAGS := -fno-strict-aliasing $(shell pkg-config --cflags pixman-1) \
	$(addprefix -iquote $(QEMU)/,build . include host/include/x86_64 host/include/generic)
FLAGS_fuzz := -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all
FLAGS_coverage := -fprofile-instr-generate -fcoverage-mapping

.PHONY: all
all: $(foreach kind,fuzz coverage,$(addprefix $(O)/$(kind)/,$(ALONE) $(IN_QEMU)))

FOLDERS := $(O)/fuzz $(O)/coverage
$(FOLDERS):
	mkdir -p $@

# All of QEMU but its main() and our device
$(O)/qemu.rsp: $(QEMU)/build/qemu-system-x86_64 | $(FOLDERS)
	sed -n '/^build qemu-system-x86_64:/{s/ | .*//;N;s/LINK_ARGS =//;p}' $(QEMU)/build/build.ninja | \
		tr ' ' '\n' | grep -E '\.(o|a|so)$$|^-l' | grep -Ev 'tfbvc_[^/]*\.c\.o|system_main' | \
		sed 's|^[^/-]|$(QEMU)/build/&|' >$@

vpath %.c $(MODELS) $(CARD) $(CTL) $(DRIVER) $(DRIVER)/boards

define rules
$(addprefix $(O)/$1/,$(ALONE_OBJECTS)): CFLAGS := $(ALONE_CFLAGS)
$(addprefix $(O)/$1/,$(IN_QEMU_OBJECTS)): CFLAGS := $(IN_QEMU_CFLAGS)

$(O)/$1/%.o: %.c Makefile | $(FOLDERS)
	$$(COMPILE) $$(CFLAGS) $(FLAGS_$1) -c -o $$@ $$<

$(addprefix $(O)/$1/,$(ALONE)): $(O)/$1/%: libfuzzer.c \
		$(addprefix $(O)/$1/,$(COMMON_OBJECTS) $(ALONE_OBJECTS))
	clang $(FLAGS_$1) -fsanitize=fuzzer -DTARGET=fuzz_$$* -o $$@ $$^ -lpng -lz -lm -lglib-2.0

$(addprefix $(O)/$1/,$(IN_QEMU)): $(O)/$1/%: libfuzzer.c \
		$(addprefix $(O)/$1/,$(COMMON_OBJECTS) $(IN_QEMU_OBJECTS)) $(O)/qemu.rsp
	clang $(FLAGS_$1) -fsanitize=fuzzer -DTARGET=fuzz_$$* -o $$@ $$(filter %.c %.o,$$^) \
		@$(O)/qemu.rsp
endef
$(foreach kind,fuzz coverage,$(eval $(call rules,$(kind))))

-include $(wildcard $(O)/*/*.d)

.DELETE_ON_ERROR:
