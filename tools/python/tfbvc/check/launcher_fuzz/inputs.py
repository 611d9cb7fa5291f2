# SPDX-License-Identifier: GPL-2.0-or-later
"""Makes the fuzzer's inputs, by damaging good ones."""

import copy
import json
from collections.abc import Sequence
from random import Random
from typing import Any

RUN_MESSAGES = (
    b"stdout 6\nhello\n",
    b"stderr 0\n",
    b"stdout 1048576\n",
    b"error 4\nlost",
    b"exit 3\n0 0",
    b"exit 7\n255 512",
)

LOG_LINES = (
    b"[    1.500000] WARNING: CPU: 0 PID: 1 at a.c:1\n",
    b"[    2.000000] tfbvc 0000:00:02.0: [drm] [PLANE:1:a] blend mode not setup. Please fix.\n",
    b"qemu-system-x86_64: warning: tfbvc-c80: breach of carrier-fault: address 0\n",
    b"qemu-system-x86_64: -device tfbvc-c80: no such thing\n",
)

# None of these requests names a file, so a damaged copy cannot reach a file outside the fuzzer's
# own folders.
HOST_REQUESTS = tuple(
    b"\n1f %s\n" % request
    for request in (
        *(b"png 0", b"ppm 1", b"next 0 none", b"character 65", b"key ctrl+alt+f2"),
        *(b"move 0 5 5", b"press left", b"release wheel-up", b"signal 0", b"signal 1"),
        *(b"like 0 none", b"like 1 0:64x64 --tolerance=3 --ignore=1,2,3,4", b"colour 1 000000"),
        b"part 0123456789abcdef 100",
        b"colour 0 12ab56 --region=9x9+1+1 --ignore=2x2+0+0 --tolerance=20",
        *(b"deep 0", b"deep 1", b"nits 0 5 5", b"nits 1 0 0"),
        *(b"down ctrl+left", b"up ctrl+left", b"check 0 5 5", b"get head0-edid", b"get heads"),
        *(b"set xres 800", b"set head0-connected on", b"set head0-edid /mnt/a.bin"),
        *(b"start trace 0 2", b"left trace", b"stop trace", b"fetch trace"),
        *(b"start record 1 2", b"left record", b"stop record", b"fetch record"),
        b'qmp {"execute": "query-status", "id": [1, {"a": 2.5}]}',
        b'qmp {"execute": "qom-get", "arguments": {"path": "gpu", "property": "breaches"}}',
    )
)

_FRAGMENTS = (
    *(b"\n", b" ", b"\0", b"\xff", b"-", b"-1", b"0", b"999999999", b"1e999", b"NaN"),
    *(b"[", b"{", b'"', b"\\", b"\\ud800", b"\\u0000", b"\\uffff", b"%s", b"+a"),
    *("\N{SUPERSCRIPT TWO}".encode(), "\N{ARABIC-INDIC DIGIT ONE}".encode()),
)
_REPEATS = (1, 1, 1, 1, 2, 40, 2000, 9000, 60_000, 300_000)
_ODD_VALUES: tuple[Any, ...] = (None, True, -1, 0, 1, 2.5, 1 << 70, "", [], {}, [[]], {"": {}})
_WORDS = """
    execute exec-oob arguments id path property value file filename frames driver romfile edid
    head0-edid head1-record head0-trace head0-mode realized fault gpu peripheral
    qom-set device_add screendump pmemsave migrate chardev-add human-monitor-command
    command-line head0-deep-screenshot tfbvc-tfb virtio-rng-pci
"""


def damaged(random: Random, samples: Sequence[bytes]) -> bytes:
    data = bytearray(b"".join(random.choices(samples, k=random.randint(1, 4))))
    for _ in range(random.randint(0, 3)):
        start = random.randint(0, len(data))
        end = start + random.choice((0, 0, 1, 1, 3, 20))
        fragment = random.choice((b"", random.randbytes(1), *_FRAGMENTS))
        data[start:end] = fragment * random.choice(_REPEATS)
    return bytes(data)


def _commands(file: str) -> list[tuple[str, dict[str, Any]]]:
    recording = {"file": file, "frames": 1}
    log_file = {"type": "file", "data": {"out": file}}
    return [
        ("screendump", {"filename": file, "device": "gpu"}),
        ("pmemsave", {"filename": file, "val": 0, "size": 16}),
        ("qom-set", {"path": "gpu", "property": "head0-edid", "value": file}),
        ("qom-set", {"path": "gpu", "property": "head0-trace", "value": recording}),
        ("qom-set", {"path": "gpu", "property": "head0-trace", "value": {"frames": 0}}),
        ("qom-set", {"path": "gpu", "property": "head0-deep-screenshot", "value": file}),
        ("qom-set", {"path": "gpu", "property": "head0-mode", "value": "64x64"}),
        ("qom-set", {"path": "/machine", "property": "dumpdtb", "value": file}),
        ("device_add", {"driver": "tfbvc-tfb", "id": "extra", "edid": file}),
        ("device_add", {"driver": "tfbvc-tfb", "id": "extra", "romfile": file}),
        ("human-monitor-command", {"command-line": "xp/4w 0x1000"}),
        ("human-monitor-command", {"command-line": f"screendump {json.dumps(file)}"}),
        ("chardev-add", {"id": "extra", "backend": log_file}),
        ("migrate", {"uri": f"file:{file}"}),
    ]


def _objects_in(value: object) -> list[dict[str, Any]]:
    if not isinstance(value, dict):
        return []
    return [value, *(found for member in value.values() for found in _objects_in(member))]


def qmp_request(random: Random, files: Sequence[str]) -> bytes:
    """Return a QMP request that names one of the files, with some keys and values changed."""
    command, arguments = random.choice(_commands(random.choice(files)))
    request = {"execute": command, "arguments": arguments}
    for _ in range(random.choice((0, 0, 1, 1, 2, 3))):
        target = random.choice(_objects_in(request))
        word = random.choice(_WORDS.split())
        key = random.choice([*target, word])
        old = target.pop(key, None)
        values = (random.choice(_ODD_VALUES), random.choice(files), word, [old], {word: old})
        if random.random() < 0.2:
            target[word] = old
        else:
            target[key] = copy.deepcopy(random.choice(values))
    return b"1f qmp %s\n" % json.dumps(request).encode()
