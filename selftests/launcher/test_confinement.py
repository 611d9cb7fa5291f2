# SPDX-License-Identifier: GPL-2.0-or-later
"""An untrusted guest can reach nothing on the host except the files in the shared folder."""

import json
import os
import stat
import subprocess
from pathlib import Path
from unittest import mock

from launcher import NO_DESKTOP, VM, LauncherTest

from tfbvc.check.launcher_fuzz import stopped_machine


def edid_of_one_block():
    block = bytes.fromhex("00ffffffffffff00").ljust(18, b"\0") + b"\1\4"
    block = block.ljust(127, b"\0")
    return block + bytes([-sum(block) % 256])


def command(name, **arguments):
    return {"execute": name, "arguments": arguments}


def setting(name, value, path="gpu"):
    return command("qom-set", path=path, property=name, value=value)


def human(line):
    return command("human-monitor-command", **{"command-line": line})


def uses_of(file):
    """Each way in which an untrusted guest can name a file."""
    return [
        command("screendump", filename=file),
        command("pmemsave", filename=file, val=0, size=16),
        command("memsave", filename=file, val=0, size=16, **{"cpu-index": 0}),
        setting("head0-record", {"file": file, "frames": 1}),
        setting("head1-trace", {"file": file, "frames": 1}),
        setting("edid", file),
        setting("head1-edid", file),
        command("device_add", driver="tfbvc-c80", id="extra", edid=file),
    ]


class Folders(LauncherTest):
    def setUp(self):
        super().setUp()
        self.shared, self.outside = (self.folder.resolve() / name for name in ("in", "in-not"))
        self.shared.mkdir()
        self.outside.mkdir()
        self.precious = self.outside / "precious"
        self.precious.write_bytes(edid_of_one_block())

    def assert_outside_is_untouched(self):
        self.assertEqual(list(self.outside.iterdir()), [self.precious])
        self.assertEqual(self.precious.read_bytes(), edid_of_one_block())


class Qmp(Folders):
    def setUp(self):
        super().setUp()
        self.boot(self.shared)

    def boot(self, folder, trusted=False):
        context = stopped_machine.start(folder, trusted)
        self.machine = context.__enter__()
        self.addCleanup(context.__exit__, None, None, None)

    def ask(self, request):
        (reply,) = self.machine.send(f"1 qmp {json.dumps(request)}\n".encode())
        return reply.decode().split("\n", 2)[2]

    def assert_done(self, request):
        reply = self.ask(request)
        self.assertRegex(reply, r'\A\{"return"', request)
        return json.loads(reply)["return"]

    def assert_refused(self, request):
        self.assertRegex(self.ask(request), r"\A[^\n{][^\n]*--trust-guest[^\n]*\Z", request)

    def test_what_acts_only_on_the_machine_is_passed(self):
        for request in (
            {"execute": "query-status", "id": ["any", {"thing": 1}]},
            command("qom-get", path="gpu", property="breaches"),
            command("qom-list", path="peripheral"),
            setting("head0-mode", "1920x1080"),
            setting("head1-connected", False, path="/machine/peripheral/gpu"),
            *(setting("xres", 800), setting("yres", 600), setting("refresh", 75)),
            *(setting("edid", ""), setting("fault", "stalled-list")),
            command("send-key", keys=[{"type": "qcode", "data": "ret"}]),
            command("set-action", reboot="reset"),
            command("device_add", driver="tfbvc-c80", id="gpu1", heads=2, xres=800, yres=600),
            command("device_del", id="gpu1"),
            command("device_add", driver="tfbvc-cdi", mcds=True, **{"x-caps": 0x1F}),
            command("device_add", driver="tfbvc-c80", input="bars", **{"input-mode": "64x64@25"}),
            *(human("xp/g 0x1000"), human("xp /4wx 4096"), human("info pci"), command("stop")),
        ):
            self.assert_done(request)

    def test_what_could_act_on_the_host_is_refused(self):
        self.addCleanup(os.chdir, Path.cwd())
        os.chdir(self.outside)
        self.boot(self.shared)
        socket_address = {"type": "unix", "data": {"path": "new"}}
        for request in (
            command("migrate", uri="exec:touch new"),
            command("migrate", uri="file:new"),
            command("chardev-add", id="a", backend={"type": "file", "data": {"out": "new"}}),
            command("nbd-server-start", addr=socket_address),
            command("blockdev-add", driver="file", filename="precious", **{"node-name": "a"}),
            command("object-add", id="a", file="precious", **{"qom-type": "secret"}),
            command("dump-guest-memory", paging=False, protocol="file:new"),
            command("remove-fd", **{"fdset-id": 0}),
            command("device_add", driver="tfbvc-c80", romfile="precious"),
            command("device_add", driver="tfbvc-c80", input="precious"),
            command("device_add", driver="loader", file="precious"),
            setting("dumpdtb", "new", path="/machine"),
            setting("realized", False),
            setting("head0-deep-screenshot", "new"),
            *(human("screendump new"), human("xp/g 0\nscreendump new"), human("logfile new")),
            {"exec-oob": "screendump", "arguments": {"filename": "new"}},
            {"execute": "query-status", "exec-oob": "migrate-recover"},
        ):
            self.assert_refused(request)
        self.assert_outside_is_untouched()

    def test_no_more_than_the_guests_memory_is_saved(self):
        for name in ("memsave", "pmemsave"):
            for size in (1 << 31, -1):
                self.assert_refused(command(name, filename=f"{self.shared}/a", val=0, size=size))
        self.assertEqual(list(self.shared.iterdir()), [])

    def test_huge_chord_is_refused_and_leaves_the_monitor_in_step(self):
        (reply,) = self.machine.send(b"1 key a" + b"+a" * 60_000 + b"\n")
        self.assertIn(b"keys can be pressed together", reply)
        self.assertIn("running", self.assert_done(command("query-status")))

    def test_files_in_the_shared_folder_work_by_any_name(self):
        (self.shared / "folder").mkdir()
        (self.shared / "link").symlink_to(self.shared / "folder")
        for number, request in enumerate(uses_of(f"{self.shared}/link/../link/file")):
            (self.shared / "folder/file").write_bytes(edid_of_one_block())
            self.assert_done(request)
            if number == 0:
                self.assertEqual((self.shared / "folder/file").read_bytes()[:3], b"P6\n")
        relative = os.path.relpath(self.shared / "new.png")
        self.assert_done(command("screendump", filename=relative, format="png"))
        self.assertEqual((self.shared / "new.png").read_bytes()[1:4], b"PNG")

    def test_replies_have_the_guests_name_for_a_file(self):
        good, bad = self.shared / 'a "good" one', self.shared / "bad"
        good.write_bytes(edid_of_one_block())
        bad.write_bytes(bytes(128))
        self.assert_done(setting("edid", str(good)))
        reply = self.assert_done(command("qom-get", path="gpu", property="edid"))
        self.assertEqual(reply, str(good))
        self.assertIn(f"'{bad}' is not an EDID", self.ask(setting("edid", str(bad))))

    def test_no_name_leads_out_of_the_shared_folder(self):
        (self.shared / "old").symlink_to(self.precious)
        (self.shared / "new").symlink_to(self.outside / "new")
        (self.shared / "folder").symlink_to(self.outside)
        os.mkfifo(self.shared / "fifo")
        names = ["old", "new", "folder/precious", "folder/new", "../in-not/new", "fifo", "."]
        files = [f"{self.shared}/{name}" for name in names]
        for file in (*files, str(self.precious), os.path.relpath(self.precious)):
            for request in uses_of(file):
                self.assert_refused(request)
        self.assert_outside_is_untouched()

    def test_with_no_shared_folder_no_file_can_be_named(self):
        self.boot(None)
        for request in uses_of(str(self.shared / "file")):
            self.assert_refused(request)

    def test_link_that_comes_after_the_check_is_not_followed(self):
        for name, target in ("file", self.precious), ("folder", self.outside):
            (self.shared / name).symlink_to(target)
        # With realpath() disabled, the launcher's check sees the names as they were before the
        # guest replaced them with links.
        with mock.patch("os.path.realpath", str):
            for name in ("file", "folder/precious", "folder/new"):
                for request in uses_of(f"{self.shared}/{name}"):
                    self.assertNotIn("{", self.ask(request))
        self.assert_outside_is_untouched()

    def test_board_that_reads_its_edid_again_gets_the_same_file(self):
        file = self.shared / "monitor"
        file.write_bytes(edid_of_one_block())
        self.assert_done(setting("edid", str(file)))
        self.assert_done(setting("head0-mode", "800x600"))
        file.unlink()
        file.symlink_to(self.outside)
        self.assert_done(setting("head0-mode", ""))


class Guests(Folders):
    def test_guest_is_confined_from_its_start(self):
        self.shared.chmod(0o2755)
        (self.shared / "monitor").write_bytes(edid_of_one_block())
        script = """
            fails() { "$@" 2>&1 && exit 1; true; }
            fails tfbvc-host qmp "$OUTSIDE"
            fails mknod node c 1 3
            fails mknod disk b 7 0
            touch program
            fails chmod u+s program
            fails chmod g+s program
            fails perl -e 'sysopen(F, "created", 65, 04755) or die "$!\\n"'
            chmod 750 program; mkdir folder; mkfifo fifo
            ln -sf folder monitor
            for request in "$INSIDE" "$MODE" "$NO_MODE"; do tfbvc-host qmp "$request"; done
        """
        requests = {
            "OUTSIDE": command("screendump", filename=str(self.precious)),
            "INSIDE": command("screendump", filename=str(self.shared / "a.ppm")),
            "MODE": setting("head0-mode", "800x600"),
            "NO_MODE": setting("head0-mode", ""),
        }
        result = self.vm(
            *(f"--env={name}={json.dumps(request)}" for name, request in requests.items()),
            "--board=c80,edid=" + str(self.shared / "monitor").replace(",", ",,"),
            *("--share", self.shared, "--", "bash", "-ec", script),
        )
        self.assertEqual(result.returncode, 0, result)
        self.assertRegex(
            result.stdout.decode(),
            r'\Atfbvc-host: .*--trust-guest.*\n(.*not permitted\n){5}(\{"return": \{\}\}\n){3}\Z',
        )
        modes = {path.name: stat.filemode(path.lstat().st_mode) for path in self.shared.iterdir()}
        self.assertEqual(sorted(modes), ["a.ppm", "fifo", "folder", "monitor", "program"])
        self.assertEqual((modes["program"], modes["folder"][6]), ("-rwxr-x---", "s"))
        self.assert_outside_is_untouched()

    def test_trusted_guest_has_no_limit(self):
        request = json.dumps(command("screendump", filename=str(self.precious)))
        script = 'tfbvc-host qmp "$REQUEST"; touch program; chmod u+s program'
        self.folder = self.shared
        self.script(script, "--board=bochs", "--trust-guest", f"--env=REQUEST={request}")
        self.assertEqual(self.precious.read_bytes()[:3], b"P6\n")

    def test_links_that_an_earlier_guest_left_are_not_followed(self):
        def launch(*options):
            words = [VM, "--timeout=180", "--share=.", *options, "--", "true"]
            return subprocess.run(words, cwd=self.shared, capture_output=True, env=NO_DESKTOP)

        (self.shared / "kernel.log").symlink_to(self.precious)
        self.assert_one_line(launch("--log=kernel.log"), "kernel.log.*--trust-guest")
        (self.shared / "monitor").symlink_to(self.precious)
        self.assert_one_line(launch("--board=c80,edid=monitor"), "monitor.*--trust-guest")
        os.mkfifo(self.shared / "en-us")
        self.assert_one_line(launch(), "'en-us' as firmware.*--trust-guest")
        (self.shared / "en-us").unlink()
        (self.shared / "vgabios-bochs-display.bin").symlink_to(self.precious)
        self.assert_one_line(launch("--board=bochs"), "as firmware.*--trust-guest")
        self.assert_outside_is_untouched()
