<!-- SPDX-License-Identifier: GPL-2.0-or-later -->
<domain type='qemu' xmlns:qemu='http://libvirt.org/schemas/domain/qemu/1.0'>
  <name>tfbvc</name>
  <memory unit='GiB'>2</memory>
  <os>
    <type arch='x86_64' machine='q35'>hvm</type>
  </os>
  <features><acpi/></features>
  <devices>
    <emulator>/usr/bin/tfbvc-qemu</emulator>
    <disk type='file'>
      <source file='/path/to/disk.img'/>
      <target dev='vda' bus='virtio'/>
    </disk>
    <graphics type='vnc'/>
    <video><model type='none'/></video>
  </devices>
  <qemu:commandline>
    <qemu:arg value='-device'/>
    <qemu:arg value='tfbvc-c80,id=gpu,bus=pcie.0,addr=0x10'/>
  </qemu:commandline>
</domain>
