"""Making sure that a name means the same bytes on every rank, which on hosts with disks of their own it need not."""

from __future__ import annotations

import os
from hashlib import sha256
from typing import Any

import numpy as np

from lagraphpy.distributed.grid import Grid
from lagraphpy.errors import FormatError

# Copies are compared by a digest of each stretch of this many bytes.
STRETCH = 1 << 24
_NETWORK_FILE_SYSTEMS = ("nfs", "nfs4", "lustre", "gpfs", "ceph")


def require_same_copies(grid: Grid, path: str) -> None:
    """Raise on every rank if two see different bytes. The ranks that share a copy divide the reading of it."""
    team = grid.everyone
    with team.agreeing():
        try:
            status = os.stat(path)
        except OSError as error:
            raise OSError(error.errno, f"{error.strerror} on {grid.host.name}", path) from None
        place = _server(path) or [grid.host.first, status.st_dev]
    notes = team.compare_notes([status.st_size, place, status.st_ino, status.st_mtime_ns, status.st_ctime_ns])
    if len(sharing := [rank for rank, note in enumerate(notes) if note == notes[team.rank]]) == team.size:
        return
    if any(note[0] != notes[0][0] for note in notes):
        _refuse(grid, path, status.st_size, "have {:,} and {:,} bytes")

    digests = np.full(-(-status.st_size // STRETCH), -1)
    with team.agreeing(), open(path, "rb") as file:
        for k in range(sharing.index(team.rank), len(digests), len(sharing)):
            file.seek(k * STRETCH)
            digests[k] = int.from_bytes(sha256(file.read(STRETCH)).digest()[:7])
    greatest = team.combine(digests, "MAX")
    differing = np.flatnonzero(team.combine((digests >= 0) & (digests != greatest)))
    if len(differing):
        k = int(differing[0])
        cause = f"differ between bytes {k * STRETCH:,} and {min((k + 1) * STRETCH, status.st_size):,}"
        _refuse(grid, path, int(digests[k]) if digests[k] >= 0 else None, cause)


def _server(path: str) -> str | None:
    """Return the name under which every host knows the file system of a file, if it is a network's."""
    import psutil

    path = os.path.realpath(path)
    mounts = [m for m in psutil.disk_partitions(all=True) if path.startswith(os.path.join(m.mountpoint, ""))]
    mount = max(reversed(mounts), key=lambda m: len(m.mountpoint), default=None)
    return mount.device if mount and mount.fstype in _NETWORK_FILE_SYSTEMS else None


def _refuse(grid: Grid, path: str, value: Any, cause: str) -> None:
    """Name two ranks that have found different values. One that has not looked gives None."""
    notes = grid.everyone.compare_notes([value, f"rank {grid.everyone.rank} (on {grid.host.name})"])
    (one, first), *others = (note for note in notes if note[0] is not None)
    other, second = next(note for note in others if note[0] != one)
    with grid.everyone.agreeing():
        copies = f"the copies of {first} and {second} {cause.format(one, other)}"
        raise FormatError(f"every rank must read the same file, but {copies}", path)
