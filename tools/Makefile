# SPDX-License-Identifier: GPL-2.0-or-later
#
# make -C tools O=DIR builds the guest's programs into DIR/bin.

O ?= ../build/tools
CFLAGS ?= -O2 -g
override CFLAGS += -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Werror

PROGRAMS := tfbvc-host tfbvc-relay

.PHONY: all
all: $(addprefix $(O)/bin/,$(PROGRAMS))

$(O)/bin/%: guest/%.c Makefile | $(O)/bin
	$(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $<

$(O)/bin:
	mkdir -p $@

.DELETE_ON_ERROR:
