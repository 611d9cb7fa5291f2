# SPDX-License-Identifier: GPL-2.0-or-later

system_ss.add(when: ['CONFIG_TFBVC', pixman], if_true: files(
  'beam.c',
  'c80.c',
  'carrier.c',
  'frame.c',
  'irq.c',
  'list.c',
  'memory.c',
  'migration.c',
  'monitor.c',
  'registers.c',
  'screen.c',
  'tfb.c',
  'chips/c80-board.c',
  'chips/c80-vc-regs.c',
  'chips/c80-vc.c',
  'chips/edid.c',
  'chips/tfb-board.c',
  'chips/tfb-regs.c',
  'chips/tfb.c',
  'chips/tvp3020.c',
))
