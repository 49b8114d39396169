"""Run every case of some modules on each of some grids: ``mpiexec -n 4 python -m ... FOLDER 2x2,4x1 answers``."""

import importlib
import os
import sys
import warnings

from lagraphpy.distributed.runtime import mpi


def main(folder, grids, *modules):
    os.chdir(folder)
    warnings.simplefilter("error")
    world = mpi().COMM_WORLD
    for module in modules:
        cases = vars(importlib.import_module(f"tests.distributed.cases_{module}"))
        for name in (name for name in cases if name.startswith("case_")):
            for grid in grids.split(","):
                if world.rank == 0:
                    print(name, grid, flush=True)
                cases[name](tuple(map(int, grid.split("x"))))
    if world.rank == 0:
        print("all passed")


if __name__ == "__main__":
    main(*sys.argv[1:])
