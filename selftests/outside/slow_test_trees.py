# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver inside the newest kernel, and the devices inside the newest QEMU."""

import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from user_trees import ADD, COMPILERS, LINUX, QEMU, build_linux, build_qemu, differences

from tfbvc import cpio, paths
from tfbvc.build import files, scheduler
from tfbvc.build.sandbox import in_build_root, inside
from tfbvc.trees.contents import QTEST_FOLDER

FOLDER = paths.BUILD / "outside"
DRIVER = "drivers/gpu/drm/tfbvc/"
# allnoconfig turns the other boards off, so these kernels also show that c80 works alone.
BOOTS = "PCI PCI_MSI DRM DRM_TFBVC_C80 BLK_DEV_INITRD BINFMT_ELF DEVTMPFS HIGH_RES_TIMERS"
PC = f"""
    {BOOTS} 64BIT HYPERVISOR_GUEST PVH ACPI SERIAL_8250 SERIAL_8250_CONSOLE MODULES BINFMT_SCRIPT
    VIRTIO_MENU VIRTIO_PCI BLK_DEV VIRTIO_BLK VIRTIO_CONSOLE EXT4_FS TMPFS NET UNIX INOTIFY_USER
    DEBUG_FS UNWINDER_FRAME_POINTER
"""
# EXPERT lets allnoconfig turn off much more.
ARM = f"""
    {BOOTS} EXPERT BUG PRINTK TTY SHMEM SYSFS
    PCI_HOST_GENERIC SERIAL_AMBA_PL011 SERIAL_AMBA_PL011_CONSOLE DRM_TFBVC
"""
ALL_OF_OUR_CODE = """
    PCI DRM DRM_TFBVC DRM_FBDEV_EMULATION DRM_PANIC DEBUG_FS KUNIT DRM_TFBVC_KUNIT_TEST
    DRM_TFBVC_C80 DRM_TFBVC_CDI DRM_TFBVC_TFB DRM_TFBVC_VSC
"""
SHOW = """
    cat /proc/modules
    tfbvc-ctl pattern --save /tmp/intended.ppm bars 1366x768
    tfbvc-ctl pattern bars 1366x768 -- tfbvc-host wait match /tmp/intended.ppm
    tfbvc-ctl flip --seconds 1
"""


def output_of(command, **details):
    result = subprocess.run(command, capture_output=True, text=True, timeout=1200, **details)
    if result.returncode:
        raise AssertionError(f"status {result.returncode}: {result.stdout}{result.stderr}")
    return result.stdout


class Adding(unittest.TestCase):
    def test_can_be_repeated_and_undone_in_real_trees(self):
        for tree in (LINUX, QEMU):
            scheduler.build([tree.fetched])
            with self.subTest(tree.kind), tempfile.TemporaryDirectory(dir=tree.folder) as name:
                copy = Path(name, "my tree")
                output_of(tree.copy_to(copy))
                for _ in range(2):
                    output_of([ADD, tree.kind, copy])
                self.assertGreater(len(differences(tree.pristine, copy)), 50)
                output_of([ADD, tree.kind, copy, "--undo"])
                self.assertEqual(differences(tree.pristine, copy), [])


class Kernel(unittest.TestCase):
    def boot(self, objects):
        words = ["--strict", "--timeout=300", f"--kernel={objects}", "--", "sh", "-ec", SHOW]
        said = output_of([paths.CHECKOUT / "tools/tfbvc-vm", *words])
        self.assertIn("rate_hz", said)
        return said

    def test_as_a_module_and_built_in(self):
        for setting, modules in (("m", ["tfbvc"]), ("y", [])):
            with self.subTest(setting):
                options = f"{PC} DRM_TFBVC={setting}"
                objects = build_linux("module", "x86", options, "vmlinux", "modules")
                self.assertEqual(re.findall("(?m)^(tfbvc) .* Live", self.boot(objects)), modules)

    def test_compiles_for_32_bits_and_for_big_endian(self):
        for architecture, platform, elf in (
            ("x86", "X86_32 SUSPEND", "elf32-i386"),
            ("powerpc", "PPC_PMAC CPU_BIG_ENDIAN COMPILE_TEST", "elf32-powerpc"),
        ):
            with self.subTest(elf):
                options = f"{platform} {ALL_OF_OUR_CODE}"
                objects = build_linux(elf, architecture, options, "W=1", DRIVER)
                objdump = f"{COMPILERS[architecture]}objdump"
                symbols = output_of(in_build_root(objdump, "-t", objects / DRIVER / "built-in.a"))
                self.assertIn(f"file format {elf}", symbols)
                # A 32-bit kernel lacks libgcc's 64-bit division, so a call to it would not link.
                self.assertEqual(re.findall(r"__u?(?:div|mod|divmod)di[34]", symbols), [])


class Qemu(unittest.TestCase):
    def test_passes_the_devices_tests(self):
        program = f"{QTEST_FOLDER}/tfbvc-test"
        objects = build_qemu("qemu-system-x86_64", program)
        # Debian's QEMU source has no firmware, so a wrapper adds the build root's folders.
        wrapper = files.empty_folder(FOLDER / "qtest") / "qemu-system-x86_64"
        script = (paths.CHECKOUT / "tools/qtest" / wrapper.name).read_text()
        wrapper.write_text(script.replace(inside(paths.QEMU.parent), inside(objects)))
        wrapper.chmod(0o755)
        env = {
            "G_TEST_SRCDIR": inside(QEMU.source / QTEST_FOLDER),
            "QTEST_QEMU_BINARY": inside(wrapper),
        }
        self.assertIn("version 11.", output_of(in_build_root(wrapper, "--version")))
        report = output_of(in_build_root(objects / program, "--tap", "--keep-going", env=env))
        planned = int(re.search(r"(?m)^1\.\.(\d+)", report)[1])
        self.assertEqual(len(re.findall(r"(?m)^ok \d+ [^#]*?$", report)), planned)

    def test_arm64_guest_shows_the_exact_picture(self):
        kernel = build_linux("arm64", "arm64", ARM, "Image") / "arch/arm64/boot/Image"
        emulator = build_qemu("qemu-system-aarch64") / "qemu-system-aarch64"
        folder = files.empty_folder(FOLDER / "arm64")
        source = Path(__file__).resolve().with_name("show_and_flip.c")
        compiler = (f"{COMPILERS['arm64']}gcc", "-O2", "-Wall", "-Wextra", "-Werror", "-static")
        output_of(in_build_root(*compiler, source, "-o", folder / "init"))
        (folder / "initrd").write_bytes(cpio.archive({"init": folder / "init"}))

        machine = "-M virt -cpu cortex-a53 -m 256 -nodefaults -display none -no-reboot"
        command = in_build_root(
            *("timeout", "300", emulator, *machine.split(), "-serial", "mon:stdio"),
            *("-device", "tfbvc-c80", "-kernel", kernel, "-initrd", "initrd"),
            *("-append", "panic=-1"),
            cwd=folder,
        )
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        with subprocess.Popen(command, **pipes, text=True, errors="replace") as guest:
            said = "".join(iter(lambda: guest.stdout.readline() or "flipped\n", "flipped\n"))
            guest.communicate("\x01cscreendump seen.ppm\nquit\n")
        self.assertEqual(guest.returncode, 0, said)
        self.assertNotIn("WARNING", said)

        pixels = (v & 255 for y in range(768) for x in range(1024) for v in (x, y, x // 4 + y))
        intended = b"P6\n1024 768\n255\n" + bytes(pixels)
        self.assertTrue((folder / "seen.ppm").read_bytes() == intended)
