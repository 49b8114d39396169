"""Build and launch our CombBLAS driver, and launch the upstream FilteredMIS program."""

import os
import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click
import numpy as np
import scipy.sparse as sp

from benchmarks.external import numbers, run, write_arrays
from benchmarks.harness import Timing

SOURCE = Path(__file__).with_name("filtered_mis.cpp")
INSTALL = "On Debian or Ubuntu:  sudo apt-get install g++ libcombblas-dev libopenmpi-dev"
# Open MPI 4 and 5 need leave to start more ranks than cores, and to run in a container whose user is root.
LAUNCH = {
    "OMPI_MCA_rmaps_base_oversubscribe": 1,
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_ALLOW_RUN_AS_ROOT": 1,
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": 1,
    "OMP_NUM_THREADS": 1,
}
UPSTREAM_CUTOFFS = (100, 1000, 2500, 10000)
# FilteredMIS reports the median of this many runs. We stop sooner if three or more add up to BUDGET seconds.
RUNS = 16
BUDGET = 3.0
# filtered_mis.cpp describes the strategies. The first is FilteredMIS's own, and the second shares its products.
SPARSE = ("semiring", "prune")
DENSE = ("semiring-dense", "prune-dense")
STRATEGIES = SPARSE + DENSE


@dataclass
class Runs(Timing):
    """A timing whose answer is the last run's set, as a mask by position, with the rounds that it took."""

    rounds: int = 0


class Unavailable(click.ClickException):
    """CombBLAS, or the MPI that it was built with, is not installed."""


def compiler() -> Path:
    """Find $MPICXX, or else the system's wrapper: an MPI wheel beside Python is not CombBLAS's MPI."""
    folders = [folder for folder in os.get_exec_path() if Path(folder) != Path(sys.executable).parent]
    found = (
        shutil.which(os.environ["MPICXX"])
        if "MPICXX" in os.environ
        else shutil.which("mpicxx.openmpi") or shutil.which("mpicxx", path=os.pathsep.join(folders))
    )
    if not found:
        raise Unavailable(f"No MPI C++ compiler was found (MPICXX names one). {INSTALL}")
    return Path(found)


def launch(ranks: int, *command: Any) -> str:
    """Run a program under the launcher that belongs to the compiler."""
    wrapper = compiler()
    return run([wrapper.with_name("mpiexec" + wrapper.suffix), "-n", ranks, *command], **LAUNCH)


@cache
def _build_folder() -> TemporaryDirectory:
    return TemporaryDirectory()


@cache
def build() -> Path:
    """Compile the driver, once a process. Raises `Unavailable`, which says what to install."""
    wrapper, program = compiler(), Path(_build_folder().name) / SOURCE.stem
    flags = ["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-w"]
    try:
        run([wrapper, *flags, SOURCE, "-o", program, "-lCombBLAS", "-lGraphGenlib", "-lUsortlib"])
    except click.ClickException as error:
        raise Unavailable(f"{error.message}\nThe CombBLAS driver did not compile. {INSTALL}") from None
    return program


def available() -> bool:
    try:
        build()
    except Unavailable:
        return False
    return True


def write_graph(path: Path, n: int, edges: dict[str, np.ndarray]) -> Path:
    """Write the driver's input. `edges` has the columns u, v, count and latest, each edge once and no self-loops."""
    u, v = edges["u"], edges["v"]
    numbering = np.tile(np.arange(len(u)), 2)
    matrix = sp.csr_array((numbering, (np.concatenate([u, v]), np.concatenate([v, u]))), shape=(n, n))
    attributes = [edges[name][matrix.data] for name in ("count", "latest")]
    arrays = [np.array([n, matrix.nnz]), matrix.indptr, matrix.indices, *attributes]
    return write_arrays(path, *(array.astype(np.int64) for array in arrays))


def on_file(file: Path, cutoffs: Sequence[int], strategy: str, ranks: int, runs: int, budget: float) -> dict[int, Runs]:
    """Time CombBLAS at each cutoff, for `runs` runs or `budget` seconds."""
    output = launch(ranks, build(), file, strategy, runs, budget, *cutoffs)
    return {
        cutoff: Runs(
            numbers(f"time {cutoff} ", output),
            np.fromfile(f"{file}.{cutoff}", dtype=bool),
            rounds=int(numbers(f"rounds {cutoff} ", output)[-1]),
        )
        for cutoff in cutoffs
    }


def filtered_mis(
    n: int,
    edges: dict[str, np.ndarray],
    cutoffs: Sequence[int],
    *,
    strategies: Sequence[str] = STRATEGIES,
    ranks: int = 4,
    runs: int = RUNS,
    budget: float = BUDGET,
) -> dict[int, Runs]:
    """Time CombBLAS on a graph's columns, and keep the fastest strategy at each cutoff."""
    with TemporaryDirectory() as folder:
        file = write_graph(Path(folder) / "graph", n, edges)
        tried = [on_file(file, cutoffs, strategy, ranks, runs, budget) for strategy in strategies]
    return {
        cutoff: min((timings[cutoff] for timings in tried), key=lambda timing: timing.seconds) for cutoff in cutoffs
    }


def upstream(program: Path, scale: int, ranks: int) -> dict[int, Timing]:
    """Time FilteredMIS at its four cutoffs. It draws its own graph, and does not give out its sets."""
    medians = numbers("Median time:", launch(ranks, program, scale))
    if len(medians) != len(UPSTREAM_CUTOFFS):
        raise click.ClickException(f"{program} printed {len(medians)} medians, where FilteredMIS prints four")
    return {cutoff: Timing([seconds]) for cutoff, seconds in zip(UPSTREAM_CUTOFFS, medians, strict=True)}
