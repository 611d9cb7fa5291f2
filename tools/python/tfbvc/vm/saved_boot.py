# SPDX-License-Identifier: GPL-2.0-or-later
"""Saves a guest that has just booted, so that later runs can start from there.

Such a guest boots with none of what is particular to one run. It then waits in tfbvc-resume, is
saved, and gets its errand: the time, a seed, and the command with its variables. A later run loads
the saved guest, and sends its own errand in the same way.
"""

import os
import platform
import re
import time
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path

from .. import emulator, paths
from ..build import files
from ..errors import Failure
from . import boot_store, hardware, initramfs, interactive, user
from .boot_store import Stored
from .options import Options
from .provide import System
from .qmp import Monitor

_SEED_BYTES = 32
_POLL_SECONDS = 0.005
_LOAD_SECONDS = 60
_UNLIMITED_BYTES_PER_SECOND = 1 << 40
_JOB = "save-disk"
# The store's checksums find a boot that a power cut has damaged.
_NO_FLUSH = {"no-flush": True}


def _identity(path: Path) -> tuple[object, ...]:
    """No write to a file, and no replacement of it, leaves its time of change as it was."""
    status = path.stat()
    return path, status.st_ino, status.st_size, status.st_ctime_ns


def _host_cpu(options: Options) -> list[str]:
    """Under KVM the guest has the host's CPU, and several hosts can share one cache."""
    if options.accel != "kvm":
        return []
    facts = re.findall(r"(?m)^(?:model name|flags)\s*:.*", Path("/proc/cpuinfo").read_text())
    return [platform.release(), *facts[:2]]


def key(options: Options, system: System) -> str:
    """Return a name for all that the boot depends on. An option counts unless it is named here."""
    of_the_boot = replace(
        options,
        command=(),
        # A session's programs get the variables too.
        environment=options.environment if options.systemd else (),
        interactive=False,
        share=options.share and Path(),
        log=options.log and Path(),
        timeout_seconds=None,
    )
    inputs = [
        *emulator.files(),
        *filter(Path.is_file, emulator.firmware_files()),
        *(system.kernel, system.disk, system.modules_disk),
        *initramfs.archives(options, system.kernel_name),
        *(Path(name) for board in options.boards for name in board.files().values()),
        # This folder's code turns the options into a machine.
        *sorted((paths.CHECKOUT / "tools/python/tfbvc/vm").glob("*.py")),
    ]
    guest_id = options.user and user.guest_id(options)
    return files.digest(of_the_boot, guest_id, _host_cpu(options), [*map(_identity, inputs)])


def errand(options: Options) -> bytes:
    """Return the messages that tools/guest/tfbvc-resume.c reads."""
    messages = {
        "time": "{} {}".format(*divmod(time.time_ns(), 10**9)).encode(),
        "seed": os.urandom(_SEED_BYTES),
        **initramfs.wishes_of_the_run(options),
        "end": b"",
    }
    return b"".join(interactive.message(kind, data) for kind, data in messages.items())


def _run_job(monitor: Monitor, command: str, **arguments: object) -> None:
    monitor.call(command, **{"job-id": _JOB}, **arguments)
    while (status := monitor.call("query-jobs")[0])["status"] != "concluded":
        time.sleep(_POLL_SECONDS)
    monitor.call("job-dismiss", id=_JOB)
    if "error" in status:
        raise Failure(status["error"])


def _add_node(monitor: Monitor, cleanup: ExitStack, name: str, **settings: object) -> None:
    node = {"node-name": name}
    monitor.call("blockdev-add", **node, **settings)
    cleanup.callback(monitor.call, "blockdev-del", **node)


def _save_disk(monitor: Monitor, path: Path) -> None:
    """Copy what the guest has written to its disk into an overlay that names no backing file.

    drive-backup would do this in one command. But it opens the copy and its backing file with the
    flags of snapshot=on, with which QEMU deletes both.
    """
    [disk] = (each for each in monitor.call("query-block") if each["device"] == hardware.DISK)
    size = disk["inserted"]["image"]["virtual-size"]
    path.touch()
    with ExitStack() as nodes:
        _add_node(monitor, nodes, "saved-file", driver="file", filename=str(path), cache=_NO_FLUSH)
        layout = {"driver": "qcow2", "file": "saved-file"}
        _run_job(monitor, "blockdev-create", options={**layout, "size": size})
        _add_node(monitor, nodes, "saved-disk", **layout)
        copy = {"device": hardware.DISK, "target": "saved-disk", "auto-dismiss": False}
        _run_job(monitor, "blockdev-backup", sync="top", **copy)


def _save_state(monitor: Monitor, path: Path) -> None:
    address = {"transport": "file", "filename": str(path), "offset": 0}
    monitor.call("migrate-set-parameters", **{"max-bandwidth": _UNLIMITED_BYTES_PER_SECOND})
    monitor.call("migrate", channels=[{"channel-type": "main", "addr": address}])
    while (status := monitor.call("query-migrate"))["status"] not in ("completed", "failed"):
        time.sleep(_POLL_SECONDS)
    # QEMU refuses to go on until it has left this state.
    while monitor.call("query-status")["status"] == "finish-migrate":
        time.sleep(_POLL_SECONDS)
    if status["status"] == "failed":
        raise Failure(status.get("error-desc", "the guest was not saved"))


def save(monitor: Monitor, name: str, kernel_log: bytes) -> None:
    """Save the paused guest. If that fails, as on a full disk, the run only goes on without."""
    with suppress(Failure, OSError), boot_store.adding(name) as folder:
        _save_disk(monitor, folder / boot_store.DISK)
        _save_state(monitor, folder / boot_store.STATE)
        (folder / boot_store.LOG).write_bytes(kernel_log)


def load(monitor: Monitor, stored: Stored) -> bool:
    """Wait for a QEMU that was started on the stored boot. Return whether the guest now runs."""
    # QEMU reads the files meanwhile, but the guest does not run unless they are whole.
    deadline = time.monotonic() + _LOAD_SECONDS
    with suppress(Failure, OSError):
        is_whole = stored.is_whole()
        while is_whole and time.monotonic() < deadline:
            if monitor.call("query-status")["status"] != "inmigrate":
                monitor.call("cont")
                return True
            time.sleep(_POLL_SECONDS)
    return False
