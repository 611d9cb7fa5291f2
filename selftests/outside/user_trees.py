# SPDX-License-Identifier: GPL-2.0-or-later
"""The newest kernel and QEMU, as a user has them after tfbvc-add. They stay in the cache."""

import os
import uuid

from tfbvc import paths
from tfbvc.build import debian, files, qemu, scheduler
from tfbvc.build.debug_kernel import KBUILD_TOOLS, require_settings
from tfbvc.build.kernels import KERNELS
from tfbvc.build.sandbox import JOBS, in_build_root, inside
from tfbvc.build.steps import Step

ADD = paths.CHECKOUT / "tools/tfbvc-add"

COMPILERS = {"x86": "", "arm64": "aarch64-linux-gnu-", "powerpc": "powerpc-linux-gnu-"}
# -O1 compiles in two thirds of the time.
CONFIGURE = """
    --target-list=x86_64-softmmu,aarch64-softmmu --without-default-features
    --without-default-devices --with-devices-x86_64=tfbvc --with-devices-aarch64=tfbvc
    --enable-tcg --enable-pixman --enable-png --enable-vnc --enable-fdt --enable-werror
    --disable-docs --disable-download --disable-install-blobs --disable-debug-info -Doptimization=1
"""
TOOLS = debian.build_root_packages(
    "outside-tools",
    "installing cross compilers, and what a newer QEMU needs",
    [
        "gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-powerpc-linux-gnu libfdt-dev",
        f"python3-pip python3-pycotap python3-wheel python3-qemu-qmp/{debian.BACKPORTS}",
    ],
)


class UserTree:
    """Debian's source in `pristine`, and a copy with our files in `source`."""

    def __init__(self, kind, fetch, uses):
        self.kind = kind
        self.folder = paths.CACHE / f"outside-{kind}"
        self.pristine, self.source = self.folder / "pristine", self.folder / "source"

        def start_anew(job):
            files.empty_folder(self.folder)
            fetch(job, self.pristine)
            job.run(self.copy_to(self.source))

        self.fetched = Step(
            self.folder.name,
            f"fetching the whole source of {kind}",
            start_anew,
            outputs=[self.source],
            uses=uses,
            after=[debian.TOOLCHAIN, KBUILD_TOOLS, TOOLS],
            shared=True,
        )

    def copy_to(self, target):
        """Return a command that copies by hard links. tfbvc-add never writes into a file."""
        return ["cp", "-al", self.pristine, target]

    def build(self, name, action):
        """Calls action(job, objects), with this checkout's files in the tree."""
        objects = self.folder / name

        def add_and_build(job):
            with job.lock(self.folder / "lock"):
                job.run([ADD, self.kind, self.source])
                objects.mkdir(exist_ok=True)
                action(job, objects)

        # A new input each time makes the step always run; make and ninja skip what is up to date.
        always = (uuid.uuid4(),)
        step_name = f"outside-{self.kind}-{name}"
        scheduler.build(
            [Step(step_name, "compiling", add_and_build, lambda: always, after=[self.fetched])]
        )
        return objects


def _fetch_qemu(job, tree):
    download = files.empty_folder(tree.with_name("download"))
    description = debian.download_source(job, "qemu", debian.BACKPORTS, download)
    job.run(in_build_root("dpkg-source", "--no-copy", "-x", description, tree))
    files.remove(download)


LINUX = UserTree("linux", KERNELS["mainline"].extract_source, [KERNELS["mainline"].unpacked])
QEMU = UserTree("qemu", _fetch_qemu, [debian.BASE_ROOT])


def build_linux(name, architecture, options, *targets):
    """Build allnoconfig plus `options`, each of which is NAME (for NAME=y) or NAME=m."""
    settings = "".join(f"CONFIG_{o}\n" if "=" in o else f"CONFIG_{o}=y\n" for o in options.split())

    def compile_in(job, objects):
        (objects / "wanted").write_text(settings)
        make = ["make", JOBS, f"O={inside(objects)}", f"ARCH={architecture}", "KCFLAGS=-Werror"]
        make.append(f"CROSS_COMPILE={COMPILERS[architecture]}")
        wanted = f"KCONFIG_ALLCONFIG={inside(objects)}/wanted"
        job.run(in_build_root(*make, wanted, "allnoconfig", cwd=LINUX.source))
        require_settings(settings, objects)
        job.run(in_build_root(*make, *targets, cwd=LINUX.source))

    return LINUX.build(name, compile_in)


def build_qemu(*targets):
    def compile_in(job, objects):
        qemu.choose_devices(QEMU.source, "x86_64", "I440FX Q35 VTD PCIE_PORT TFBVC")
        qemu.choose_devices(QEMU.source, "aarch64", "ARM_VIRT TFBVC")
        configured = objects / f"configured-{files.digest(CONFIGURE)}"
        if not configured.exists():
            job.run(in_build_root(QEMU.source / "configure", *CONFIGURE.split(), cwd=objects))
            configured.touch()
        job.run(in_build_root("ninja", JOBS, *targets, cwd=objects))

    return QEMU.build("objects", compile_in)


def differences(first, second):
    """Return the files that differ between two hard-linked trees, or are in only one of them."""

    def listing(tree):
        return {
            os.path.relpath(f"{folder}/{name}", tree): os.lstat(f"{folder}/{name}").st_ino
            for folder, _, names in os.walk(tree)
            for name in names
        }

    one, other = listing(first), listing(second)
    return sorted(one.keys() ^ other.keys()) + [
        name
        for name in one.keys() & other.keys()
        if one[name] != other[name] and (first / name).read_bytes() != (second / name).read_bytes()
    ]
