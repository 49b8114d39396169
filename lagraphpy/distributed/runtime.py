"""The MPI library, the cores of a host, and how a job ends when a rank fails."""

from __future__ import annotations

import os
import sys
import time
import traceback
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from lagraphpy.errors import GraphError
from lagraphpy.extras import import_extra

# The greatest tag that every MPI must offer.
_FAILED = 32767
# How long a failed rank listens for others, and how much longer it waits to be ended by the one that speaks.
_GRACE_SECONDS = 1.0
_PATIENCE_SECONDS = 10.0


@cache
def mpi() -> Any:
    """Start MPI on first use, and return ``mpi4py.MPI``."""
    try:
        MPI = import_extra("mpi4py.MPI", "mpi")
    except RuntimeError as error:
        raise ImportError("mpi4py found no MPI library: load your cluster's, or run pip install mpich") from error
    launched = max(int(os.environ.get(name, 1)) for name in ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE"))
    if launched > MPI.COMM_WORLD.size == 1:
        raise GraphError(
            f"{launched} processes were started, but each is alone: use the mpiexec of {MPI.get_vendor()[0]}, "
            "which mpi4py has loaded"
        )
    return MPI


def install_excepthook() -> None:
    """Make an exception that nothing catches end the whole job, whose other ranks would wait for ever."""
    show = sys.excepthook

    def hook(*details: Any) -> None:
        MPI = sys.modules.get("mpi4py.MPI")
        if MPI and MPI.Is_initialized() and not MPI.Is_finalized() and MPI.COMM_WORLD.size > 1:
            _end_job(lambda: show(*details))
        else:
            show(*details)

    sys.excepthook = hook


def core_share(comm: Any) -> float:
    """Return this rank's share of its host's cores: each core is split among the ranks that may run on it."""
    MPI = mpi()
    mine = sorted(os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else range(os.cpu_count() or 1))
    host = comm.Split_type(MPI.COMM_TYPE_SHARED)
    last = np.array([mine[-1]])
    host.Allreduce(MPI.IN_PLACE, last, MPI.MAX)
    claims = np.bincount(mine, minlength=last[0] + 1)
    host.Allreduce(MPI.IN_PLACE, claims, MPI.SUM)
    host.Free()
    return round(float((1 / claims[mine]).sum()), 6)


def _end_job(speak: Callable[[], None]) -> None:
    """Let the first of the ranks that have failed speak. Return if all have failed, and else abort the job."""
    world = mpi().COMM_WORLD
    nothing, deadline = np.empty(0, np.uint8), time.monotonic() + _GRACE_SECONDS
    sent = [world.Isend(nothing, rank, _FAILED) for rank in range(world.size)]
    heard = [world.Irecv(nothing, rank, _FAILED) for rank in range(world.size)]
    while not (everyone := mpi().Request.Testall(heard + sent)) and time.monotonic() < deadline:
        time.sleep(0.005)
    if any(note.Test() for note in heard[: world.rank]):
        if everyone:
            return
        time.sleep(_PATIENCE_SECONDS)
    speak()
    if not everyone:
        sys.stdout.flush()
        sys.stderr.flush()
        # The launcher drops what it has not yet passed on when the job is aborted.
        time.sleep(0.1)
        world.Abort(1)


def abort(error: BaseException) -> None:
    """End the job for an error that the other ranks cannot be told of, since they are waiting for this one."""

    def speak() -> None:
        if not isinstance(error, GraphError | MemoryError | KeyboardInterrupt):
            traceback.print_exception(error)
        cause = traceback.format_exception_only(error)[-1].strip()
        print(f"lagraphpy: rank {mpi().COMM_WORLD.rank} failed: {cause}", file=sys.stderr)

    _end_job(speak)
    raise SystemExit(1)
