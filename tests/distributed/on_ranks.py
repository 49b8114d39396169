"""Run every case of some modules on each of some grids: ``mpiexec -n 4 python -m ... FOLDER 2x2,4x1 answers``.

``answers:dense`` runs only the cases with that word in their name.
"""

import importlib
import os
import sys
import warnings

from lagraphpy.distributed.runtime import mpi


def main(folder, grids, *modules):
    os.chdir(folder)
    warnings.simplefilter("error")
    world = mpi().COMM_WORLD
    for module, _, word in (module.partition(":") for module in modules):
        cases = vars(importlib.import_module(f"tests.distributed.cases_{module}"))
        names = [name for name in cases if name.startswith("case_") and word in name]
        assert names
        for name in names:
            for grid in grids.split(","):
                if world.rank == 0:
                    print(name, grid, flush=True)
                cases[name](tuple(map(int, grid.split("x"))))
    if world.rank == 0:
        print("all passed")


if __name__ == "__main__":
    main(*sys.argv[1:])
