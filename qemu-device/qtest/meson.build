# SPDX-License-Identifier: GPL-2.0-or-later

if config_all_devices.has_key('CONFIG_TFBVC') and 'qemu-system-x86_64' in emulators
  tfbvc_test = executable('tfbvc-test', files(
    'backlog-test.c',
    'beam-test.c',
    'bus-master-test.c',
    'c80-test.c',
    'card.c',
    'carrier-test.c',
    'cdi-test.c',
    'colour-test.c',
    'displayport-test.c',
    'fault-test.c',
    'hdmi-test.c',
    'hostile-test.c',
    'input-test.c',
    'large.c',
    'monitor-test.c',
    'output-test.c',
    'output.c',
    'recording-test.c',
    'scene.c',
    'state-test.c',
    'stream-test.c',
    'superimposed.c',
    'tap-test.c',
    'tfb-test.c',
    'viewer-test.c',
    'vsc-test.c',
  ), dependencies: [qemuutil, qos, zlib])

  test('qtest-x86_64/tfbvc-test', tfbvc_test,
       depends: emulators['qemu-system-x86_64'],
       env: {
         'G_TEST_SRCDIR': meson.current_source_dir(),
         'QTEST_QEMU_BINARY': emulators['qemu-system-x86_64'].full_path(),
       },
       args: ['--tap', '-k'],
       protocol: 'tap',
       timeout: 600,
       suite: ['qtest', 'qtest-x86_64'])
endif
