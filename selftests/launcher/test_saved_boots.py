# SPDX-License-Identifier: GPL-2.0-or-later
"""A second run starts from a saved boot, and cannot be told from a first run."""

import os
import shutil
import signal
import subprocess
import time
import unittest.mock
import uuid
from contextlib import ExitStack, chdir
from dataclasses import replace

from launcher import NO_DESKTOP, VM, LauncherTest

from tfbvc import emulator, paths
from tfbvc.vm import boot_store, options, provide, saved_boot

# The kernel chooses this at boot, so guests that share it come from one boot.
BOOT_ID = "cat /proc/sys/kernel/random/boot_id"


def key_of(*words):
    chosen = options.parse([*words] if "--" in words else [*words, "--", "true"])
    return saved_boot.key(chosen, provide.system(chosen))


class Keys(LauncherTest):
    def test_all_that_a_boot_depends_on_is_in_its_key(self):
        edid = self.folder / "monitor"
        edid.write_text("first")
        board = f"--board=c80,edid={str(edid).replace(',', ',,')}"
        variants = ["--board=tfb", "--board=c80,xres=800", "--cpus=1", "--memory=512M", "--net"]
        variants += ["--user=a", "--append=quiet", "--strict", "--log=x", f"--share={self.folder}"]
        variants += ["--trust-guest"]
        keys = [key_of(), *map(key_of, variants), key_of(board)]

        # The edit keeps the file's size and its time of modification.
        before = edid.stat()
        time.sleep(0.02)
        edid.write_text("other")
        os.utime(edid, ns=(before.st_atime_ns, before.st_mtime_ns))
        keys.append(key_of(board))

        # An edit of the driver reaches the guest through this archive.
        copy = shutil.copy(paths.modules_archive("lts"), self.folder / "modules")
        with unittest.mock.patch.object(paths, "modules_archive", return_value=copy):
            keys.append(key_of())
            time.sleep(0.02)
            copy.write_bytes(copy.read_bytes())
            keys.append(key_of())
        self.assertEqual(len(set(keys)), len(keys))

    def test_each_file_of_the_machine_is_in_the_key(self):
        chosen = options.parse(["--", "true"])
        system = provide.system(chosen)
        plain = saved_boot.key(chosen, system)
        (other := self.folder / "other").touch()
        for name in ("kernel", "disk", "modules_disk"):
            self.assertNotEqual(saved_boot.key(chosen, replace(system, **{name: other})), plain)
        for name in ("QEMU", "TOOLS_ARCHIVE"):
            with unittest.mock.patch.object(paths, name, other):
                self.assertNotEqual(saved_boot.key(chosen, system), plain, name)
        with unittest.mock.patch.object(emulator, "FIRMWARE", (*emulator.FIRMWARE, self.folder)):
            self.assertNotEqual(saved_boot.key(chosen, system), plain)

    def test_firmware_in_the_current_folder_never_reaches_a_saved_boot(self):
        with chdir(self.folder):
            self.assertFalse(options.parse(["--", "true"]).cold)
            (self.folder / "bios-256k.bin").touch()
            self.assertTrue(options.parse(["--", "true"]).cold)

    def test_firmware_that_the_host_lacks_is_still_guarded(self):
        (firmware := self.folder / "firmware").mkdir()
        (firmware / "lost.rom").symlink_to("nowhere")
        (self.folder / "lost.rom").touch()
        with unittest.mock.patch.object(emulator, "FIRMWARE", (firmware,)), chdir(self.folder):
            self.assertTrue(options.parse(["--", "true"]).cold)

    def test_what_comes_after_the_boot_is_not(self):
        self.assertEqual(key_of(), key_of("--env=A=1", "--timeout=9", "--interactive", "--", "ls"))
        self.assertEqual(key_of(f"--share={self.folder}"), key_of("--share=/usr"))

    def test_a_run_that_could_see_the_difference_boots_cold(self):
        self.assertFalse(options.parse(["--", "true"]).cold)
        for words in (
            ["--cold"],
            ["--deterministic"],
            ["--qemu-arg=-S"],
            ["--qmp=socket"],
            ["--display=vnc"],
            [f"--share={paths.CACHE}"],
            ["--systemd", f"--share={self.folder}", "--env=XDG_CONFIG_HOME=/mnt/settings"],
        ):
            self.assertTrue(options.parse([*words, "--", "true"]).cold, words)


class Store(LauncherTest):
    def setUp(self):
        super().setUp()
        patcher = unittest.mock.patch.multiple(
            boot_store, FOLDER=self.folder / "boots", MAX_BYTES=3500
        )
        patcher.start()
        self.addCleanup(patcher.stop)

    @staticmethod
    def fill(folder, content=b"x"):
        for name in (boot_store.STATE, boot_store.DISK, boot_store.LOG):
            (folder / name).write_bytes(content * 333)

    def add(self, key):
        with boot_store.adding(key) as folder:
            self.fill(folder)
        time.sleep(0.02)

    def names(self):
        return sorted(path.name for path in boot_store.FOLDER.iterdir())

    def test_the_least_recently_used_boot_makes_room(self):
        for key in "abc":
            self.add(key)
        with ExitStack() as cleanup:
            oldest = boot_store.find("b", cleanup)
            for key in "ac":
                time.sleep(0.02)
                boot_store.find(key, cleanup)
            self.add("d")
            self.assertEqual(self.names(), ["a", "c", "d"])
            self.assertTrue(oldest.is_whole(), "a run that has opened a boot keeps it")

    def test_a_boot_that_can_never_fit_leaves_the_others(self):
        self.add("a")
        with boot_store.adding("b") as folder:
            self.fill(folder, b"large")
        self.assertEqual(self.names(), ["a"])

    def test_overlapping_saves_leave_one_whole_boot(self):
        with boot_store.adding("a") as slower:
            self.fill(slower, b"y")
            self.add("a")
            self.assertTrue(slower.exists())
        self.assertEqual(self.names(), ["a"])
        with ExitStack() as cleanup:
            self.assertTrue(boot_store.find("a", cleanup).is_whole())

    def test_what_a_killed_run_left_is_removed(self):
        if not (child := os.fork()):
            with boot_store.adding("a") as folder:
                self.fill(folder)
                os.kill(os.getpid(), signal.SIGKILL)
        os.waitpid(child, 0)
        self.assertEqual(len(self.names()), 1)
        with boot_store.adding("b") as folder:
            self.assertEqual(self.names(), [folder.name], "the room is free before it is needed")
            self.fill(folder)

    def test_a_folder_that_others_can_reach_is_not_used(self):
        self.add("a")
        self.assertEqual(boot_store.FOLDER.stat().st_mode & 0o777, 0o700)
        boot_store.FOLDER.chmod(0o755)
        with ExitStack() as cleanup:
            self.assertIsNone(boot_store.find("a", cleanup))
        self.assertRaises(PermissionError, self.add, "b")


class Guests(LauncherTest):
    def setUp(self):
        super().setUp()
        # The kernel ignores this word, which gives each test a boot of its own.
        self.options = [f"--append=test.{uuid.uuid4().hex}=1", "--strict"]

    def boot_folder(self, *words):
        key = key_of(*self.options, *words)
        self.addCleanup(boot_store.discard, key)
        return boot_store.FOLDER / key

    def lines(self, script, *words):
        result = self.vm(*self.options, *words, "--", "sh", "-ec", script)
        self.assertEqual((result.returncode, result.stderr), (0, b""))
        return result.stdout.decode().splitlines()

    def test_each_run_has_its_own_date_numbers_variables_share_and_disk(self):
        script = f"""
            {BOOT_ID}; date +%s; head -c 16 /dev/urandom | od -An -x; echo "$A-$B"; cat name
            test ! -e /root/left; touch /root/left; sync; dmesg | grep -c 'Initialized tfbvc'
            tfbvc-host screenshot screen.png
        """
        runs = []
        for name, variable in (("one", "A=1"), ("two", "B=2"), ("three", "B=3")):
            share = self.folder / name
            share.mkdir()
            (share / "name").write_text(f"{name}\n")
            self.boot_folder(f"--share={share}")
            # Without the pause, a clock that had stood still might pass for right.
            time.sleep(3)
            started = time.time()
            boot, date, *rest = self.lines(script, f"--share={share}", f"--env={variable}")
            self.assertTrue(int(started) - 1 <= int(date) <= time.time(), date)
            self.assertTrue((share / "screen.png").exists())
            runs.append([boot, *rest])

        boots, numbers, variables, names, probes = zip(*runs, strict=True)
        self.assertEqual((len(set(boots)), len(set(numbers))), (1, 3))
        self.assertEqual((variables, names), (("1-", "-2", "-3"), ("one", "two", "three")))
        self.assertEqual(probes, ("1", "1", "1"))
        self.assertNotIn(self.lines(BOOT_ID, f"--share={share}", "--cold")[0], boots)

    def test_input_reaches_the_command(self):
        self.boot_folder()
        command = [VM, *self.options, "--interactive", "--", "cat"]
        for text in (b"first", bytes(range(256)) * 999):
            result = subprocess.run(command, input=text, capture_output=True, env=NO_DESKTOP)
            self.assertTrue(result.stdout == text, result.stderr)

    def test_a_warning_of_the_boot_fails_each_run(self):
        # The kernel warns of this value, and goes on with its default.
        self.options += ["--append=rcutree.rcu_fanout_leaf=1"]
        folder = self.boot_folder()
        result = self.vm(*self.options, "--", "true")
        self.assertEqual(result.returncode, 125)
        self.assertIn(b"] WARNING: ", result.stderr)
        self.assertFalse(folder.exists())

    def test_a_warning_that_misses_the_console_is_not_saved_either(self):
        self.options += ["--append=rcutree.rcu_fanout_leaf=1 loglevel=0"]
        folder = self.boot_folder()
        self.assertEqual(self.vm(*self.options, "--", "true").returncode, 125)
        self.assertFalse(folder.exists())

    def test_the_boots_messages_are_in_each_runs_log(self):
        log = self.folder / "log"
        self.boot_folder(f"--log={log}")
        runs = [(self.lines(BOOT_ID, f"--log={log}"), log.read_text()[:5000]) for _ in range(2)]
        self.assertEqual(*runs)
        self.assertIn("Linux version", runs[1][1])

    def test_a_guest_that_reboots_runs_its_command_again(self):
        script = """
            if [ -e again ]; then rm again; exit 7; fi
            touch again; sync
            tfbvc-host qmp '{"execute": "set-action", "arguments": {"reboot": "reset"}}'
            echo b >/proc/sysrq-trigger; sleep 100
        """
        self.options.append(f"--share={self.folder}")
        folder = self.boot_folder()
        for _run in ("saving", "loading"):
            result = self.vm(*self.options, "--", "sh", "-ec", script)
            self.assertEqual(result.returncode, 7, result.stderr)
            self.assertTrue(folder.exists())

    def test_a_damaged_boot_falls_back_to_a_cold_one_and_is_replaced(self):
        def flip_a_bit(path):
            with path.open("r+b") as file:
                middle = file.seek(path.stat().st_size // 2)
                os.pwrite(file.fileno(), bytes([file.read(1)[0] ^ 1]), middle)

        folder = self.boot_folder()
        boots = self.lines(BOOT_ID)
        for damage in (
            lambda: flip_a_bit(folder / boot_store.STATE),
            lambda: os.truncate(folder / boot_store.DISK, 100),
        ):
            damage()
            boots += self.lines(BOOT_ID)
        self.assertEqual(len(set(boots)), 3)
        self.assertEqual(self.lines(BOOT_ID), boots[-1:])

    def test_runs_that_overlap_do_not_disturb_each_other(self):
        folder = self.boot_folder()
        command = [VM, *self.options, "--", "sh", "-c", "echo $0 >/root/n; sync; sleep 1; cat ~/n"]
        for _round in ("saving", "loading"):
            runs = [self.start(*command, name, stdout=subprocess.PIPE) for name in "ab"]
            self.assertEqual([run.stdout.read() for run in runs], [b"a\n", b"b\n"])
            self.assertTrue(folder.exists())
