# SPDX-License-Identifier: GPL-2.0-or-later
"""The patches in tools/qemu-patches/ also work for a restored guest and with a failing disk."""

from flipping import Guest
from launcher import LauncherTest, read_until, wait_for

SLEEP = """
    echo deep >/sys/power/mem_sleep && echo mem >/sys/power/state && echo awake
    sleep infinity
"""
WRITE = "dd if=/dev/zero of=/dev/vdb bs=512 count=1 oflag=direct"
# Each write to this disk fails with ENOSPC, as if the host's disk were full.
FULL_DISK = (
    "if=virtio,format=raw,werror=stop,file.driver=blkdebug,"
    "file.image.driver=null-co,file.image.read-zeroes=on,"
    "file.inject-error.0.event=write_aio,file.inject-error.0.errno=28"
)


def await_status(guest, status):
    wait_for(lambda: guest.call("query-status")["status"] == status, f"the status {status}")


class SavedDuringS3(LauncherTest):
    """On waking, QEMU must not load the kernel's file again, over the kernel that was asleep."""

    def setUp(self):
        super().setUp()
        self.guest = Guest(self, "source", script=SLEEP)
        await_status(self.guest, "suspended")

    def assert_wakes(self, guest):
        await_status(guest, "suspended")
        guest.call("system_wakeup")
        read_until(guest.process.stdout, b"awake")

    def test_guest_wakes_from_a_snapshot(self):
        self.assertEqual(self.guest.human("savevm asleep"), "")
        self.assertEqual(self.guest.human("loadvm asleep"), "")
        self.assert_wakes(self.guest)

    def test_guest_wakes_in_another_qemu(self):
        target = Guest(self, "target", "--qemu-arg=-incoming", "--qemu-arg=defer")
        address = f"unix:{self.folder / 'stream'}"
        target.call("migrate-incoming", uri=address)
        self.guest.call("migrate", uri=address)
        self.assert_wakes(target)


class DeterministicDisk(LauncherTest):
    def test_error_that_stops_the_guest_leaves_qemu_answering(self):
        options = ["--deterministic", "--qemu-arg=-drive", f"--qemu-arg={FULL_DISK}"]
        # The launcher asks QEMU for the state, so a QEMU that hung on the write would time out.
        self.assert_one_line(self.vm(*options, "--", *WRITE.split()), "its state is 'io-error'")
