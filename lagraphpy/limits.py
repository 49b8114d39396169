"""Refusing work that cannot fit in memory, before anything is allocated."""

from __future__ import annotations

import os
import re
import sys
from pathlib import Path

from lagraphpy.errors import GraphError, GraphTooLarge

_VARIABLE = "LAGRAPHPY_MAX_MEMORY"
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
# Asking the system costs about 0.1 ms, which is more than building a graph this small.
_ALWAYS_FITS = 1 << 24


def require_memory(nbytes: float, what: str, *, processes: int = 1) -> None:
    """Raise GraphTooLarge if ``what``, which takes ``nbytes`` shared by ``processes`` of this host, would not fit."""
    override = os.environ.get(_VARIABLE)
    if not override and nbytes <= _ALWAYS_FITS:
        return
    available = _parse_size(override) if override else _available_memory(processes)
    if nbytes > available:
        raise GraphTooLarge(
            f"{what} needs about {_show_size(nbytes)} of memory, and {_show_size(available)} is available; "
            f"set {_VARIABLE} (to 64G, say) to change the limit"
        )


def _available_memory(processes: int) -> int:
    import psutil

    used = psutil.Process().memory_info()
    room = [psutil.virtual_memory().available]
    for path in map(Path, _CGROUP_LIMITS):
        if os.access(path, os.R_OK) and (limit := path.read_text().strip()).isdigit():
            room.append(int(limit) - processes * used.rss)
    if sys.platform == "linux":
        import resource

        address_space = resource.getrlimit(resource.RLIMIT_AS)[0]
        if address_space != resource.RLIM_INFINITY:
            room.append(processes * (address_space - used.vms))
    return max(min(room), 0)


def _parse_size(text: str) -> float:
    match = re.fullmatch(r"(\d+(?:\.\d+)?)\s*([KMGT]?)(?:I?B)?", text.strip().upper())
    if match is None:
        raise GraphError(f"{_VARIABLE} is {text!r}: expected a size such as 512M or 64G")
    return float(match[1]) * 1024 ** " KMGT".index(match[2] or " ")


def _show_size(nbytes: float) -> str:
    size = float(min(nbytes, 1e300))
    for unit in ("bytes", "KiB", "MiB", "GiB"):
        if size < 1024:
            return f"{size:.4g} {unit}"
        size /= 1024
    return f"{size:.4g} TiB"
