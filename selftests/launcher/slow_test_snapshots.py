# SPDX-License-Identifier: GPL-2.0-or-later
"""Pausing, saving and migrating a guest in the middle of a flip on every board."""

from flipping import Guest
from launcher import LauncherTest, wait_for


class Snapshots(LauncherTest):
    def setUp(self):
        super().setUp()
        self.guest = Guest(self, "source")
        self.guest.await_flips()
        self.guest.pause_in_mid_flip()
        self.pictures = list(self.guest.pictures())

    def assert_goes_on(self, guest):
        """Resume the guest. A client exits if an event is lost or its frame number goes back."""
        guest.call("cont")
        guest.await_flips()
        seen = [{picture} for picture in self.pictures]

        def each_has_changed():
            for pictures, picture in zip(seen, guest.pictures(), strict=True):
                pictures.add(picture)
            return all(len(pictures) > 1 for pictures in seen)

        wait_for(each_has_changed, "each board's other picture")
        self.assertEqual([len(pictures) for pictures in seen], [2, 2, 2, 2])
        self.assertIsNone(guest.process.poll())

    def test_a_snapshot_brings_back_the_picture_and_the_flip(self):
        self.assertEqual(self.guest.human("savevm flipping"), "")
        self.assert_goes_on(self.guest)

        self.guest.call("stop")
        self.assertEqual(self.guest.human("loadvm flipping"), "")
        self.assertTrue(list(self.guest.pictures()) == self.pictures)
        self.assert_goes_on(self.guest)

    def test_live_migration_carries_them_to_another_qemu(self):
        target = Guest(self, "target", "--qemu-arg=-incoming", "--qemu-arg=defer", "--qemu-arg=-S")
        address = {"transport": "socket", "type": "unix", "path": str(self.folder / "stream")}
        channels = [{"channel-type": "main", "addr": address}]
        target.call("migrate-incoming", channels=channels)
        self.guest.call("cont")
        self.guest.call("migrate", channels=channels)
        wait_for(lambda: target.call("query-status")["status"] == "paused", "the migration")

        self.pictures = list(self.guest.pictures())
        self.assertTrue(list(target.pictures()) == self.pictures)
        self.assert_goes_on(target)
