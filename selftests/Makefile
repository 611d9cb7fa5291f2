# SPDX-License-Identifier: GPL-2.0-or-later
#
# make -C selftests O=DIR KSELFTEST_INCLUDE=LINUX/tools/testing/selftests
#
# DIR/unit and DIR/bench get the programs that run on the host, DIR/kms those for the guest.

O ?= ../build/selftests
DRIVER := ../drivers/gpu/drm/tfbvc
DEVICE := ../qemu-device
# The device's folders that build without QEMU
MODELS := $(DEVICE)/lib $(wildcard $(DEVICE)/chips/*)

CFLAGS ?= -O2 -g
override CFLAGS += -std=gnu11 -D_GNU_SOURCE -Wall -Werror -MMD -MP \
	-isystem $(KSELFTEST_INCLUDE) $(shell pkg-config --cflags libdrm)
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all

UNIT_CFLAGS := $(SANITIZE) $(MODELS:%=-iquote %) -iquote $(DRIVER) \
	-include ../tools/include/kernel-shim.h $(shell pkg-config --cflags glib-2.0)

UNIT_TESTS := $(patsubst %.c,$(O)/%,$(wildcard unit/*.c))
UNIT_OBJECTS := $(patsubst %.c,$(O)/obj/unit/%.o,$(notdir \
	$(wildcard unit/lib/*.c $(MODELS:%=%/*.c) $(DRIVER)/*timing.c $(DRIVER)/boards/*timing.c)))
KMS_TESTS := $(patsubst %.c,$(O)/%,$(wildcard kms/*.c)) $(O)/kms/kms_bench \
	$(O)/kms/register_bench $(O)/kms/x11_rectangles
KMS_SCRIPTS := $(patsubst %.sh,$(O)/%,$(wildcard kms/*.sh)) $(O)/kms/weston_bench \
	$(O)/kms/xorg_bench $(O)/kms/loaded_bench $(O)/kms/wait_bench
KMS_OBJECTS := $(patsubst kms/lib/%.c,$(O)/obj/kms/%.o,$(wildcard kms/lib/*.c))

.PHONY: all
all: $(UNIT_TESTS) $(KMS_TESTS) $(KMS_SCRIPTS) $(O)/bench/pixel_bench

FOLDERS := $(addprefix $(O)/,obj/unit obj/kms unit kms bench)
$(FOLDERS):
	mkdir -p $@

vpath %.c unit/lib fuzz $(MODELS) $(DRIVER) $(DRIVER)/boards ../tools/ctl
vpath %.sh kms bench
$(O)/obj/unit/%.o: %.c Makefile | $(FOLDERS)
	$(CC) $(CFLAGS) $(UNIT_CFLAGS) -c -o $@ $<

$(O)/obj/unit/test-%.o: unit/%.c Makefile | $(FOLDERS)
	$(CC) $(CFLAGS) $(UNIT_CFLAGS) -O0 -c -o $@ $<

$(UNIT_TESTS): $(O)/unit/%: $(O)/obj/unit/test-%.o $(UNIT_OBJECTS)
	$(CC) $(SANITIZE) $(LDFLAGS) -o $@ $^ $(LDLIBS) -lz -lglib-2.0 -lm

FUZZED := boards parsers script dump image-decode mode-cvt paste \
	carrier-regs load-names load-plan load-script load-text report \
	$(basename $(notdir $(wildcard ../tools/ctl/mode-parse*.c ../tools/ctl/board-*.c)))
$(O)/unit/fuzz_seeded: $(FUZZED:%=$(O)/obj/unit/%.o)
$(O)/unit/fuzz_seeded: LDLIBS := -lpng -lm

$(O)/obj/kms/%.o: kms/lib/%.c Makefile | $(FOLDERS)
	$(CC) $(CFLAGS) -c -o $@ $<

$(O)/obj/kms/test-%.o: kms/%.c Makefile | $(FOLDERS)
	$(CC) $(CFLAGS) -c -o $@ $<

$(O)/obj/kms/test-%.o: bench/%.c Makefile | $(FOLDERS)
	$(CC) $(CFLAGS) -c -o $@ $<

$(KMS_TESTS): $(O)/kms/%: $(O)/obj/kms/test-%.o $(KMS_OBJECTS)
	$(CC) $(LDFLAGS) -o $@ $^ $(LDLIBS) $(shell pkg-config --libs libdrm zlib) -lm

$(O)/kms/x11_rectangles: LDLIBS := -lX11

$(KMS_SCRIPTS): $(O)/kms/%: %.sh | $(FOLDERS)
	install $< $@

$(O)/bench/pixel_bench: bench/pixel_bench.c \
		$(wildcard $(addprefix $(DEVICE)/lib/,pixels* deep* curves*)) | $(FOLDERS)
	$(CC) $(CFLAGS) -iquote $(DEVICE)/lib $(LDFLAGS) -o $@ $(filter %.c,$^) \
		$(shell pkg-config --cflags --libs pixman-1 zlib) -lm

# Only this program needs zimg, so "all" leaves it out.
$(O)/zimg-reference: zimg/reference.c $(wildcard kms/lib/reference.*) | $(FOLDERS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.c,$^) -lzimg -lm

-include $(wildcard $(O)/obj/*/*.d)

.SECONDARY:
.DELETE_ON_ERROR:
