/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The video BIOS's two real-mode entries, and the way from there to C and back. */

#include "bios.h"

#define BASE_MEMORY_KIB	0x413
#define CR0_PROTECTED	1
#define GDTR_BYTES	8

#define CODE32		0x08
#define DATA32		0x10
#define CODE16		0x18
#define DATA16		0x20

/* In real mode, an address in the ROM is counted from the ROM's start. */
#define NEAR(label)	((label) - rom)

	.section .header, "ax"
	.code16

/* tools/python/tfbvc/build/firmware.py fills in the ROM's headers round this jump. */
rom:
	.org 3
	jmp start_entry
	.org 0x40

start_entry:
	pushaw
	pushw %ds
	/* We run only as the primary display's ROM, and not again as the machine wakes from S3. */
	movw %cs, %bx
	cmpw $ROM_SEGMENT, %bx
	jne 1f
	cmpw $0, %cs:NEAR(state_segment)
	jne 1f

	xorw %bx, %bx
	movw %bx, %ds
	subw $STATE_KIB, BASE_MEMORY_KIB
	imulw $1024 / 16, BASE_MEMORY_KIB, %bx
	/* The ROM's copy can be written only now, and its bytes must still add up to 0. */
	movw %bx, %cs:NEAR(state_segment)
	addb %bh, %bl
	subb %bl, %cs:NEAR(checksum_balance)

	pushl $bios_start
	call call_c
	addw $4, %sp
1:	popw %ds
	popaw
	lretw

	.globl interrupt_entry
interrupt_entry:
	/* A caller in virtual-8086 mode gets no answer, since we could not leave that mode. */
	pushw %ax
	smsww %ax
	testb $CR0_PROTECTED, %al
	popw %ax
	jnz 1f

	pushl $bios_call
	call call_c
	addw $4, %sp
1:	iretw

/* Calls the C function that the caller pushed, with struct bios and struct registers. */
call_c:
	pushfw
	cli
	cld
	pushal
	pushw %ds
	pushw %es
	subw $GDTR_BYTES, %sp
	movw %sp, %bp
	sgdtl (%bp)

	/* C preserves ESI and EDI, which keep the caller's stack. EAX is its flat address. */
	movw %ss, %si
	movl %esp, %edi
	movzwl %si, %eax
	shll $4, %eax
	movzwl %sp, %edx
	leal GDTR_BYTES(%eax, %edx), %eax
	movzwl %cs:NEAR(state_segment), %edx
	shll $4, %edx

	lgdtl %cs:NEAR(gdt_register)
	movl %cr0, %ecx
	orb $CR0_PROTECTED, %cl
	movl %ecx, %cr0
	ljmpl $CODE32, $1f

	.code32
1:	movw $DATA32, %cx
	movw %cx, %ds
	movw %cx, %es
	movw %cx, %ss
	leal STATE_KIB * 1024(%edx), %esp
	pushl %eax
	pushl %edx
	/* The function's address lies above the registers, the flags and our return address. */
	call *2 * 2 + 8 * 4 + 2 + 2(%eax)
	ljmp $CODE16, $NEAR(2f)

	.code16
	/* DS and ES keep their limit of 4 GiB, which a caller in "big real mode" relies on. */
2:	movw $DATA16, %cx
	movw %cx, %ss
	movl %cr0, %ecx
	andb $~CR0_PROTECTED, %cl
	movl %ecx, %cr0
	ljmpw $ROM_SEGMENT, $NEAR(3f)

3:	movw %si, %ss
	movl %edi, %esp
	lgdtl %ss:(%di)
	addw $GDTR_BYTES, %sp
	popw %es
	popw %ds
	popal
	popfw
	ret

state_segment:
	.word 0
checksum_balance:
	.byte 0

/* Each descriptor is marked as accessed already, since the CPU could not write that to the ROM. */
	.balign 8
gdt:
	.quad 0
	.quad 0x00cf9b000000ffff	/* CODE32: all 4 GiB */
	.quad 0x00cf93000000ffff	/* DATA32: all 4 GiB */
	.quad 0x00009b0c0000ffff	/* CODE16: the ROM's 64 KiB */
	.quad 0x000093000000ffff	/* DATA16: 64 KiB */
gdt_register:
	.word gdt_register - gdt - 1
	.long gdt
