"""What the ranks share, or only seem to: files, memory and communicators. These need two ranks or more."""

import os
from contextlib import chdir
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import psutil
import pytest

import lagraphpy as lg
from lagraphpy import distributed as dist
from lagraphpy.distributed import copies, team
from lagraphpy.distributed.grid import grid_of
from tests.distributed.comparing import WORLD, same_graph

LAST = WORLD.rank == WORLD.size - 1


def folder_of(name):
    Path(name).mkdir(exist_ok=True)
    return chdir(name)


def path_text(count):
    return "".join(f"{k} {k + 1} 1\n" for k in range(100, 100 + count))


def case_copies_that_differ_are_refused(grid):
    with folder_of(f"rank{WORLD.rank}"), mock.patch.object(copies, "STRETCH", 64):
        Path("g.txt").write_text(path_text(60))
        same_graph(dist.read("g.txt", grid=grid), lg.read("g.txt"))
        Path("g.txt").write_text(path_text(40 if LAST else 60))
        with pytest.raises(lg.FormatError, match=rf"g\.txt.* rank 0 .* rank {WORLD.size - 1} .* 600 and 400 bytes"):
            dist.read("g.txt", grid=grid)
        # The last rank's copy differs in one byte, in a part that this rank does not parse.
        Path("g.txt").write_text(path_text(60).replace("108 1\n", "108 2\n" if LAST else "108 1\n"))
        with pytest.raises(lg.FormatError, match="differ between bytes 64 and 128"):
            dist.read("g.txt", grid=grid)
        lg.write(lg.Graph.from_edges([0, 1], [1, 2], [5, 6 + LAST]), "g.lgraph")
        with pytest.raises(lg.FormatError, match="every rank must read the same file"):
            dist.read("g.lgraph", grid=grid)
        if LAST:
            os.remove("g.txt")
        with pytest.raises(FileNotFoundError):
            dist.read("g.txt", grid=grid)


def case_ranks_that_share_a_copy_divide_its_comparison(grid):
    with folder_of("last" if LAST else "others"), mock.patch.object(copies, "STRETCH", 10):
        for line in range(4):
            text = path_text(4)
            if LAST or WORLD.rank == 0:
                Path("h.txt").write_text(text[: 10 * line] + ("9" if LAST else "1") + text[10 * line + 1 :])
            with pytest.raises(lg.FormatError, match=f"differ between bytes {10 * line} and"):
                dist.read("h.txt", grid=grid)


def case_a_file_that_hosts_share_is_not_compared(grid):
    if WORLD.rank == 0:
        Path("shared.txt").write_text(path_text(9))
    for kind, compared in (("nfs4", False), ("ext4", True)):
        mounts = [SimpleNamespace(mountpoint="/", fstype=kind, device="server:/graphs")]
        with (
            mock.patch.object(grid_of(None, grid).host, "first", WORLD.rank),
            mock.patch.object(psutil, "disk_partitions", return_value=mounts),
            mock.patch.object(copies, "sha256", wraps=copies.sha256) as digest,
        ):
            assert (dist.read("shared.txt", grid=grid).n, digest.called) == (10, compared)


def case_memory_is_guarded_for_the_whole_host(grid):
    """Building R-MAT 15 takes 41 MiB over all the ranks, so that any one rank's share would fit."""
    with (
        mock.patch.object(psutil, "virtual_memory", return_value=SimpleNamespace(available=30 << 20)),
        pytest.raises(lg.GraphTooLarge, match=f"for the {WORLD.size} ranks on .* and 30 MiB is available"),
    ):
        dist.rmat(15, grid=grid)


def case_a_freed_communicator_takes_ours_with_it(grid):
    D = dist.rmat(3, comm=(comm := WORLD.Dup()), grid=grid)
    ranks = D._share.grid
    ours = [each.comm for each in (ranks.everyone, ranks.row, ranks.column, ranks.host.team)]
    comm.Free()
    team.free_abandoned()
    same_graph(D, lg.generators.rmat(3))
    del D, ranks
    team.free_abandoned()
    assert not any(ours)
