# SPDX-License-Identifier: GPL-2.0-or-later
#
# make -C firmware O=DIR QEMU=DIR builds the option ROM's two programs: bios.bin, a legacy video
# BIOS, and uefi.efi, a UEFI driver. QEMU's source has the font. See Documentation/firmware.rst.

O ?= ../build/firmware
DRIVER := ../drivers/gpu/drm/tfbvc

# The ROM runs the Linux driver's own code for the boards and the commit list. Those files include
# Linux's headers, which are empty here, since kernel.h has the little that they use.
SHARED := card.c frame.c modes.c tfbvc_list.c tfbvc_timing.c \
	$(filter-out %_features.c %_sprite.c,$(notdir $(wildcard $(DRIVER)/boards/*.c)))
EMPTY_HEADERS := $(addprefix $(O)/empty/,linux/delay.h linux/io.h linux/seq_file.h linux/swab.h \
	linux/unaligned.h drm/drm_blend.h drm/drm_fourcc.h drm/drm_mode.h drm/drm_print.h \
	drm/drm_rect.h)
vpath %.c bios uefi $(DRIVER) $(DRIVER)/boards

# The kernel turns the same two warnings off. drm_fourcc.h needs a few of the host's headers.
FLAGS := -std=gnu11 -Os -Wall -Wextra -Werror -Wno-unused-parameter \
	-Wno-missing-field-initializers -MMD -MP -ffreestanding -fno-stack-protector \
	-fno-strict-aliasing -fcf-protection=none -fno-asynchronous-unwind-tables \
	-mgeneral-regs-only -I $(O)/empty -iquote . -iquote $(DRIVER) \
	$(shell pkg-config --cflags libdrm) -idirafter /usr/include/x86_64-linux-gnu

.PHONY: all
all: $(O)/bios.bin $(O)/uefi.efi

$(EMPTY_HEADERS):
	mkdir -p $(@D) && touch $@

# The BIOS reads and writes the first page of memory, which gcc would take for a NULL pointer.
BIOS_FLAGS := -m32 -march=i486 -fno-pic --param=min-pagesize=0 -iquote $(QEMU)/ui
BIOS_OBJECTS := $(addprefix $(O)/bios/,entry.o \
	$(patsubst %.c,%.o,$(SHARED) $(notdir $(wildcard bios/*.c))))

$(O)/bios/%.o: %.c Makefile | $(EMPTY_HEADERS) $(O)/bios
	$(CC) $(FLAGS) $(BIOS_FLAGS) -include kernel.h -c -o $@ $<

$(O)/bios/entry.o: bios/entry.S Makefile | $(O)/bios
	$(CC) $(FLAGS) $(BIOS_FLAGS) -c -o $@ $<

$(O)/bios.bin: bios/rom.lds $(BIOS_OBJECTS)
	$(LD) -m elf_i386 -z noexecstack -T $< -o $(O)/bios.elf $(BIOS_OBJECTS)
	objcopy -O binary $(O)/bios.elf $@

UEFI_FLAGS := -fpic -fvisibility=hidden -fshort-wchar -mno-red-zone -DGNU_EFI_USE_MS_ABI \
	-isystem /usr/include/efi
UEFI_OBJECTS := $(patsubst %.c,$(O)/uefi/%.o,$(SHARED) $(notdir $(wildcard uefi/*.c)))

$(O)/uefi/%.o: %.c Makefile | $(EMPTY_HEADERS) $(O)/uefi
	$(CC) $(FLAGS) $(UEFI_FLAGS) -include kernel.h -c -o $@ $<

$(O)/uefi.efi: $(UEFI_OBJECTS)
	$(LD) -shared -Bsymbolic --no-undefined -z noexecstack -T /usr/lib/elf_x86_64_efi.lds \
		-o $(O)/uefi.so /usr/lib/crt0-efi-x86_64.o $^ -L/usr/lib -lefi -lgnuefi
	SOURCE_DATE_EPOCH=0 objcopy -j .text -j .rodata -j .data -j .dynamic -j .rela -j .reloc \
		--strip-all --output-target=efi-bsdrv-x86_64 $(O)/uefi.so $@

$(O)/bios $(O)/uefi:
	mkdir -p $@

-include $(wildcard $(O)/*/*.d)

.DELETE_ON_ERROR:
