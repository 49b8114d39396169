"""The ranks as an r × c grid."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np

from lagraphpy.algebra import thread_count, threads
from lagraphpy.distributed.host import Host
from lagraphpy.distributed.runtime import abort, install_alarm, mpi
from lagraphpy.distributed.team import Team, free_abandoned, is_shared
from lagraphpy.errors import GraphError, require_count


class Grid:
    """Rank ``i·c + j`` is in grid row i and grid column j. ``row`` and ``column`` are the teams that it is in."""

    def __init__(self, ranks: _Ranks, shape: tuple[int, int]) -> None:
        self.shape, self.everyone, self.host = shape, ranks.everyone, ranks.host
        i, j = self.place = divmod(self.everyone.rank, shape[1])
        self.row = Team(self.everyone.comm.Split(i, j))
        self.column = Team(self.everyone.comm.Split(j, i))

    @property
    def threads(self) -> int:
        """The threads that this rank may use: its share of the host's cores, or the engine's setting if less."""
        return max(1, min(int(self.host.cores), thread_count()))

    @property
    def sent(self) -> int:
        """The bytes that this rank has sent so far."""
        return self.everyone.sent + self.row.sent + self.column.sent

    @contextmanager
    def together(self, *call: Any) -> Iterator[None]:
        """Run a public call, described by its name and arguments, which must be the same on every rank."""
        try:
            _require_same(self.everyone, call)
            with threads(self.threads):
                yield
        except (Exception, KeyboardInterrupt) as error:
            if self.everyone.size > 1 and not is_shared(error):
                abort(error)
            raise


class _Ranks:
    """What is kept with a communicator, since MPI has few of them to give: a private copy, and its grids.

    They last until the communicator has been freed, and the last graph or result on it is gone.
    """

    def __init__(self, comm: Any) -> None:
        free_abandoned()
        self.everyone = Team(comm.Dup())
        install_alarm(self.everyone.comm)
        self.host = Host(self.everyone)
        self.grids: dict[tuple[int, int], Grid] = {}


@cache
def _key() -> int:
    return mpi().Comm.Create_keyval()


def grid_of(comm: Any, shape: Any) -> Grid:
    """Return the grid of this shape, by default the squarest, on a communicator, by default the world."""
    comm = mpi().COMM_WORLD if comm is None else comm
    if not isinstance(comm, mpi().Intracomm) or not comm:
        raise GraphError(f"comm must be an mpi4py intracommunicator that this rank is in, not {comm!r}")
    if (ranks := comm.Get_attr(_key())) is None:
        comm.Set_attr(_key(), ranks := _Ranks(comm))
        ranks.host.warn_of_idle_cores()
    with ranks.everyone.agreeing():
        shape = _checked(shape, comm.size)
    _require_same(ranks.everyone, ("grid", shape))
    if shape not in ranks.grids:
        ranks.grids[shape] = Grid(ranks, shape)
    return ranks.grids[shape]


def _checked(shape: Any, size: int) -> tuple[int, int]:
    if shape is None:
        columns = max(c for c in range(1, math.isqrt(size) + 1) if size % c == 0)
        return size // columns, columns
    if not isinstance(shape, tuple | list) or len(shape) != 2:
        raise GraphError(f"grid must be a pair (rows, columns), not {shape!r}")
    rows, columns = (require_count("a side of the grid", side, least=1) for side in shape)
    if rows * columns != size:
        raise GraphError(f"a {rows} × {columns} grid needs {rows * columns} ranks, and the job has {size}")
    return rows, columns


def _require_same(team: Team, call: tuple[Any, ...]) -> None:
    # In the legacy style a NumPy number is spelled as Python's is.
    with np.printoptions(legacy="1.25"):
        text = f"{call[0]}({', '.join(map(repr, call[1:]))})"
    digest = zlib.crc32(text.encode(errors="replace"))
    if team.combine([digest, -digest], "MAX").sum():
        calls = team.compare_notes(text[:200])
        other = next((rank for rank, theirs in enumerate(calls) if theirs != calls[0]), team.size - 1)
        with team.agreeing():
            raise GraphError(
                f"every rank must make the same call, but rank 0 has {calls[0]} and rank {other} has {calls[other]}"
            )
