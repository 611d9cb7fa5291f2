# SPDX-License-Identifier: GPL-2.0-or-later
#
# make -C tools O=DIR builds the guest's programs into DIR/bin.

O ?= ../build/tools
CFLAGS ?= -O2 -g
override CFLAGS += -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Werror
# tfbvc-ctl and tfbvc-host are static, so that one file serves the guest and a host with older
# libraries.
CTL_LINK ?= -static

PROGRAMS := tfbvc-ctl tfbvc-dmabuf-window tfbvc-host tfbvc-pointer tfbvc-relay tfbvc-resume \
	tfbvc-udevd

.PHONY: all
all: $(addprefix $(O)/bin/,$(PROGRAMS))

$(O)/bin/tfbvc-host: LINK := $(CTL_LINK)
$(O)/bin/tfbvc-host: $(wildcard guest/host/*.[ch] include/*.h)
$(O)/bin/tfbvc-relay: $(wildcard guest/relay/*.[ch])
$(O)/bin/tfbvc-resume: guest/tfbvc-resume.c
$(O)/bin/tfbvc-udevd: guest/tfbvc-udevd.c
$(addprefix $(O)/bin/tfbvc-,host relay resume udevd): Makefile | $(O)/bin
	$(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(LINK) -o $@ $(filter %.c,$^)

# GTK's development package brings Wayland's and X's with it.
PROTOCOLS := $(shell pkg-config --variable=pkgdatadir wayland-protocols)
protocol_code = $(foreach name,$(1),$(O)/obj/$(name).h $(O)/obj/$(name).c)
vpath %.xml $(addprefix $(PROTOCOLS)/,stable/xdg-shell stable/linux-dmabuf unstable/xdg-output)

$(O)/obj/%.h $(O)/obj/%.c: %.xml | $(O)/obj
	wayland-scanner client-header $< $(O)/obj/$*.h
	wayland-scanner private-code $< $(O)/obj/$*.c

$(O)/bin/tfbvc-dmabuf-window: guest/tfbvc-dmabuf-window.c \
	$(call protocol_code,xdg-shell linux-dmabuf-v1)
$(O)/bin/tfbvc-pointer: LINK := -lXrandr -lX11
$(O)/bin/tfbvc-pointer: $(wildcard guest/pointer/*.[ch]) \
	$(call protocol_code,xdg-output-unstable-v1)
$(O)/bin/tfbvc-dmabuf-window $(O)/bin/tfbvc-pointer: Makefile | $(O)/bin
	$(CC) $(CPPFLAGS) $(CFLAGS) -Wno-unused-parameter -iquote $(O)/obj $(LDFLAGS) -o $@ \
		$(filter %.c,$^) $(shell pkg-config --cflags libdrm) -lwayland-client $(LINK)

DRIVER := ../drivers/gpu/drm/tfbvc
CTL_SOURCES := $(wildcard ctl/*.c $(DRIVER)/*timing.c $(DRIVER)/boards/*timing.c)
CTL_OBJECTS := $(patsubst %.c,$(O)/obj/%.o,$(notdir $(CTL_SOURCES)))
# The kernel turns these two warnings off, and the driver's files are built as they are.
CTL_CFLAGS := -MMD -MP -Wno-unused-parameter -Wno-missing-field-initializers \
	-iquote $(DRIVER) -include include/kernel-shim.h \
	$(shell pkg-config --cflags libdrm libpng)

vpath %.c ctl $(DRIVER) $(DRIVER)/boards
$(O)/obj/%.o: %.c Makefile | $(O)/obj
	$(CC) $(CPPFLAGS) $(CFLAGS) $(CTL_CFLAGS) -c -o $@ $<

$(O)/bin/tfbvc-ctl: $(CTL_OBJECTS) | $(O)/bin
	$(CC) $(CFLAGS) $(LDFLAGS) $(CTL_LINK) -o $@ $^ \
		$(shell pkg-config --static --libs libdrm libpng) -lm

$(O)/bin $(O)/obj:
	mkdir -p $@

-include $(wildcard $(O)/obj/*.d)

.DELETE_ON_ERROR:
