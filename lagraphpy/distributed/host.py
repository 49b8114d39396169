"""The ranks that run on one host, and so share its cores and its memory."""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence

import numpy as np

from lagraphpy.distributed.runtime import mpi
from lagraphpy.distributed.team import Team
from lagraphpy.limits import require_memory


class Host:
    """``team`` has the ranks on this host, of which the ``first`` names it. ``cores`` is this rank's share."""

    def __init__(self, everyone: Team) -> None:
        self._everyone, self.team = everyone, Team(everyone.comm.Split_type(mpi().COMM_TYPE_SHARED))
        self.name, self.first = mpi().Get_processor_name(), int(self.team.combine([everyone.rank], "MIN")[0])
        # Each core is split among the ranks that may run on it.
        mine = _cores_of(0)
        claims = self.team.combine(np.bincount(mine, minlength=self.team.combine([mine[-1]], "MAX")[0] + 1))
        self.cores = round(float((1 / claims[mine]).sum()), 6)
        self._used = int(np.count_nonzero(claims))

    def warn_of_idle_cores(self) -> None:
        """Say what to pass, if Open MPI has bound the ranks to so few cores that each could have another."""
        whole_job = self._everyone.size == int(os.environ.get("OMPI_COMM_WORLD_SIZE") or 0)
        if not whole_job or self._everyone.rank or os.environ.get("OMP_NUM_THREADS"):
            return
        if (allowed := len(_cores_of(os.getppid()))) >= self._used + self.team.size:
            warnings.warn(
                f"Open MPI has bound the ranks on {self.name} to {self._used} of its {allowed} cores: pass "
                "--bind-to none to mpiexec for threads on the others, or set OMP_NUM_THREADS if that is intended",
                stacklevel=4,
            )

    def require_memory(self, nbytes: int, what: str) -> None:
        """Raise on every rank, unless each host has room for ``what`` on all of its ranks at once."""
        # In floats, as an absurd request may not fit in 64 bits.
        needed = self.team.pool(np.array([float(nbytes)]))[1].sum()
        ranks = "the one rank" if self.team.size == 1 else f"the {self.team.size} ranks"
        with self._everyone.agreeing():
            require_memory(needed, f"{what} for {ranks} on {self.name}")


def _cores_of(process: int) -> Sequence[int]:
    return sorted(os.sched_getaffinity(process) if hasattr(os, "sched_getaffinity") else range(os.cpu_count() or 1))
