"""Start a real MPI job on this machine."""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
# The mpich wheel's launcher lies beside Python, and belongs to the library that mpi4py then loads.
MPIEXEC = shutil.which("mpiexec", path=Path(sys.executable).parent) or shutil.which("mpiexec")
needs_mpi = pytest.mark.skipif(not (MPIEXEC and find_spec("mpi4py")), reason="mpi4py or mpiexec is not installed")
SECONDS = 400
# Every rank pays for the compiler, so only the jobs that are about it use it.
ENVIRONMENT = {
    "PYTHONPATH": str(ROOT),
    "MPIEXEC_TIMEOUT": str(SECONDS),
    "OPENBLAS_NUM_THREADS": "1",
    "LAGRAPHPY_COMPILE": "0",
}


def launch(ranks, *arguments, cwd=None, **variables):
    """Run Python on some ranks. The launcher itself ends a job that hangs."""
    environment = os.environ | ENVIRONMENT | variables
    command = [MPIEXEC, "-n", str(ranks), sys.executable, *map(str, arguments)]
    return subprocess.run(command, env=environment, cwd=cwd, stdin=subprocess.DEVNULL, capture_output=True, text=True)
