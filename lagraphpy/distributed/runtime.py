"""The MPI library, and how a job ends when a rank fails."""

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

# How long a failed rank listens for others, and how much longer it waits to be ended by the one that speaks.
_GRACE_SECONDS = 1.0
_PATIENCE_SECONDS = 10.0

# A private copy of the world, on which ranks tell each other that they have failed.
_alarm: Any = None


@cache
def mpi() -> Any:
    """Start MPI on first use, and return ``mpi4py.MPI``."""
    try:
        MPI = import_extra("mpi4py.MPI", "mpi")
    except RuntimeError as error:
        raise ImportError("mpi4py found no MPI library: load your cluster's, or run pip install mpich") from error
    if MPI.COMM_WORLD.size == 1:
        _require_one_process(MPI.get_vendor()[0])
    return MPI


def _require_one_process(vendor: str) -> None:
    """Refuse to be one of many processes that cannot see each other, and would each do the whole job."""
    sizes = [int(os.environ[name]) for name in ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE") if os.environ.get(name)]
    # SLURM_NTASKS would not do: it is also set in a batch script's one process. And mpiexec itself may call srun.
    tasks = int(os.environ.get("SLURM_STEP_NUM_TASKS") or 1)
    if (launched := max(sizes, default=tasks)) > 1:
        advice = f"use the mpiexec of {vendor}, which mpi4py has loaded"
        if tasks > 1:
            advice += ", or give srun the --mpi that it needs (pmix for Open MPI, pmi2 for MPICH)"
        raise GraphError(f"{launched} processes were started, but each is alone: {advice}")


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


def install_alarm(comm: Any) -> None:
    """Keep a copy of the first communicator that has every rank of the job. All of its ranks must call this."""
    global _alarm
    MPI = mpi()
    if _alarm is None and comm.Compare(MPI.COMM_WORLD) != MPI.UNEQUAL:
        _alarm = comm.Dup()


def _end_job(speak: Callable[[], None]) -> None:
    """Let the first of the ranks that have failed speak. Return if all have failed, and else abort the job."""
    world = mpi().COMM_WORLD
    if _alarm is None:
        # With no communicator of our own the ranks cannot confer. Later ones wait, to be ended by an earlier one.
        everyone = False
        time.sleep(min(2 * _GRACE_SECONDS * world.rank.bit_length(), _PATIENCE_SECONDS))
    else:
        first, everyone = _roll_call(_alarm)
        if everyone and not first:
            return
        time.sleep(0 if first else _PATIENCE_SECONDS)
    speak()
    if not everyone:
        sys.stdout.flush()
        sys.stderr.flush()
        # The launcher drops what it has not yet passed on when the job is aborted.
        time.sleep(0.1)
        world.Abort(1)


def _roll_call(comm: Any) -> tuple[bool, bool]:
    """Tell the others that this rank has failed. Return whether it is the first that has, and whether all have."""
    nothing, deadline = np.empty(0, np.uint8), time.monotonic() + _GRACE_SECONDS
    sent = [comm.Isend(nothing, rank) for rank in range(comm.size)]
    heard = [comm.Irecv(nothing, rank) for rank in range(comm.size)]
    while not (everyone := mpi().Request.Testall(heard + sent)) and time.monotonic() < deadline:
        time.sleep(0.005)
    return not any(note.Test() for note in heard[: comm.rank]), everyone


def abort(error: BaseException) -> None:
    """End the job for an error that the other ranks cannot be told of, since they are waiting for this one."""

    def speak() -> None:
        if not isinstance(error, GraphError | MemoryError | KeyboardInterrupt):
            traceback.print_exception(error)
        cause = traceback.format_exception_only(error)[-1].strip()
        print(f"lagraphpy: rank {mpi().COMM_WORLD.rank} failed: {cause}", file=sys.stderr)

    _end_job(speak)
    raise SystemExit(1)
