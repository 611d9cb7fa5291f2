# SPDX-License-Identifier: GPL-2.0-or-later
"""A guest can load every module of its kernel, from a disk that disturbs none of the user's."""

import unittest

from launcher import LauncherTest

from tfbvc.build import module_index
from tfbvc.build.kernels import KERNELS

EMPTY_DISK = "driver=null-co,read-zeroes=on,if=none"


def qemu_arguments(*words):
    return [f"--qemu-arg={word}" for word in words]


class Index(unittest.TestCase):
    def test_an_added_module_comes_before_all_that_it_needs(self):
        listing = "k/a-b.ko.xz: k/core.ko.xz\nk/c.ko.xz: k/core.ko.xz\nk/core.ko.xz:\n"
        added = {"new.ko": b"\0depends=core,a-b,c\0", "updates/core.ko": b"\0depends=\0"}
        self.assertEqual(
            module_index.extended(listing, added).splitlines(),
            [
                "k/a-b.ko.xz: updates/core.ko",
                "k/c.ko.xz: updates/core.ko",
                "updates/core.ko:",
                "new.ko: k/a-b.ko.xz k/c.ko.xz updates/core.ko",
            ],
        )


class Loading(LauncherTest):
    def assert_each_way_loads(self, kernel):
        script = """
            loaded() { grep -o "^$1 " /proc/modules; }
            loaded virtio_rng
            modprobe nbd && loaded nbd
            mount -t binfmt_misc none /proc/sys/fs/binfmt_misc && loaded binfmt_misc
            : </dev/uhid && loaded uhid
            echo 0 | tee /sys/class/vtconsole/vtcon*/bind >/dev/null
            for driver in vkms tfbvc; do
                modprobe --remove $driver
                loaded $driver || modprobe $driver
                loaded $driver
            done
            xargs modinfo --filename <names >found
            cd /lib/modules/* && xargs stat --format=%n </mnt/found | wc -l
        """
        options = ["--board=c80", "--board=vkms", *qemu_arguments("-device", "virtio-rng-pci")]
        expected = ["virtio_rng ", "nbd ", "binfmt_misc ", "uhid ", "vkms ", "tfbvc "]
        # A sample keeps the test quick, since modinfo decompresses each module.
        sample = sorted(KERNELS[kernel].modules.rglob("*.ko.xz"))[::100]
        (self.folder / "names").write_text("\n".join(map(module_index.name_of, sample)))
        lines = self.script(script, f"--kernel={kernel}", *options)
        self.assertEqual(lines, [*expected, str(len(sample))])

    def test_udev_the_kernel_and_modprobe_load_modules_on_lts(self):
        self.assert_each_way_loads("lts")

    def test_udev_the_kernel_and_modprobe_load_modules_on_mainline(self):
        self.assert_each_way_loads("mainline")

    def test_the_users_slots_and_disk_names_stay_theirs(self):
        options = qemu_arguments(
            *("-device", "pci-bridge,id=bridge,chassis_nr=1,addr=0x1d"),
            *("-drive", f"{EMPTY_DISK},id=one", "-drive", f"{EMPTY_DISK},id=two"),
            *("-device", "virtio-blk-pci,drive=one,serial=one,addr=1f"),
            *("-device", "virtio-blk-pci,drive=two,serial=two,bus=bridge,addr=1"),
        )
        script = "grep -h . /sys/block/vd[b-z]/serial; modprobe nbd; ls /sys/bus/pci/drivers/tfbvc"
        lines = self.script(script, "--board=c80,addr=1e", *options)
        self.assertEqual(lines[:4], ["one", "two", "tfbvc-modules", "0000:00:1e.0"])
