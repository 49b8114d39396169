"""Whole jobs under a real mpiexec. A launch takes seconds, so each runs many cases."""

import json
import subprocess
import sys
import warnings
from contextlib import nullcontext

import pytest

import lagraphpy as lg
from lagraphpy.distributed import host, runtime
from tests.distributed.launcher import ROOT, launch, needs_mpi

pytestmark = needs_mpi


@pytest.mark.parametrize(
    ("ranks", "grids", "cases"),
    [
        (1, "1x1", "answers:awkward answers:priority errors layout:gathered files:tables"),
        (2, "2x1", "answers errors layout"),
        (3, "1x3", "answers:awkward answers:priority files resources"),
        (4, "2x2", "answers:awkward answers:chains answers:giant answers:filters layout:limit layout:load"),
        (6, "3x2", "answers:nothing answers:generated"),
    ],
)
def test_every_case_passes_on(ranks, grids, cases, tmp_path):
    run_cases(ranks, tmp_path, grids, *cases.split())


def run_cases(ranks, *arguments, **variables):
    job = launch(ranks, "-m", "tests.distributed.on_ranks", *arguments, **variables)
    assert job.returncode == 0 and job.stdout.endswith("all passed\n"), job.stdout[-200:] + job.stderr
    assert not job.stderr


def test_compiled_loops_give_the_same_answers(tmp_path):
    run_cases(2, tmp_path, "2x1,1x2", "compiled:answers", NUMBA_BOUNDSCHECK="1")


def test_ranks_that_start_together_on_a_cold_cache_save_what_can_be_loaded(tmp_path):
    def saved_by_a_job():
        run_cases(2, tmp_path, "2x1", "compiled:at_once", NUMBA_CACHE_DIR=str(tmp_path))
        return {file: file.stat().st_mtime_ns for file in tmp_path.rglob("*") if file.is_file()}

    first = saved_by_a_job()
    assert any("products._push" in file.name for file in first)
    assert saved_by_a_job() == first


def test_the_commands_report_once_what_one_machine_does(tmp_path):
    lg.write(lg.Graph.from_edges(["7", "b", "x"], ["b", "c", "y"], [1, 5, 2]), tmp_path / "names.csv")
    commands = [
        "bfs rmat:8 --method push --seed 2",
        "bfs names.csv --source 7 --source x",
        "cc rmat:8,edge_factor=2 --directed",
        "mis rmat:8 --method luby-b --seed 3 --filter weight<0.3",
        "msf names.csv --maximum",
    ]
    script = (
        "import sys; from lagraphpy.cli.main import main\n"
        f"for k, words in enumerate({commands}):\n"
        "    main([*words.split(), '--json', '--verify', '-o', f'{len(sys.argv)}-{k}.csv', *sys.argv[1:]])"
    )
    one, three = (
        launch(1, "-c", script, cwd=tmp_path),
        launch(3, "-c", script, "--distributed", "--grid=1x3", cwd=tmp_path),
    )
    assert (one.stderr, three.stderr, three.returncode) == ("", "", 0)
    reports = zip(commands, one.stdout.splitlines(), three.stdout.splitlines(), strict=True)
    for k, (_, theirs, ours) in enumerate(reports):
        assert json.loads(ours) | {"seconds": 0} == json.loads(theirs) | {"seconds": 0, "ranks": 3, "grid": "1x3"}
        assert (tmp_path / f"3-{k}.csv").read_text() == (tmp_path / f"1-{k}.csv").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("cc rmat:4 --distributed --grid 2x2", "a 2 × 2 grid needs 4 ranks, and the job has 2"),
        ("cc rmat:4 --distributed --grid two", "expected ROWSxCOLUMNS"),
        ("cc rmat:4 --distributed --json -o -", "would both write"),
        ("cc rmat:4 --grid 2x1", "--grid needs --distributed"),
    ],
)
def test_bad_input_ends_the_command_with_one_line(words, message):
    job = launch(2, "-m", "lagraphpy", *words.split())
    assert (job.returncode, job.stdout, job.stderr.count("\n")) == (2, "", 1) and message in job.stderr


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("if rank: raise ValueError('out' + ' of luck')", "ValueError: out of luck"),
        ("dist.rmat(5).filter('age < 3')", "GraphError: the edges have no attribute"),
        (
            "if rank == 1: mock.patch.object(dist.components, 'Search', side_effect=MemoryError('no room')).start()",
            "rank 1 failed: MemoryError: no room",
        ),
    ],
)
def test_an_error_on_some_ranks_ends_the_job_with_one_message(fault, message):
    script = (
        "from unittest import mock; from mpi4py import MPI; import lagraphpy.distributed as dist\n"
        f"rank = MPI.COMM_WORLD.rank\n{fault}\n"
        "dist.connected_components(dist.rmat(5)); print('finished')"
    )
    job = launch(3 if "if rank:" in fault else 2, "-c", script)
    assert job.returncode and "finished" not in job.stdout and "TIMED OUT" not in job.stdout + job.stderr
    assert job.stderr.count(message) == 1, job.stderr


@pytest.mark.parametrize("before", ["", "dist.rmat(2)"])
def test_a_failing_rank_sends_nothing_on_the_users_communicator(before):
    script = (
        f"import numpy as np; from mpi4py import MPI; import lagraphpy.distributed as dist; {before}\n"
        "if MPI.COMM_WORLD.rank: raise ValueError('out' + ' of luck')\n"
        "MPI.COMM_WORLD.Recv(np.zeros(3), source=1); print('received', flush=True)"
    )
    job = launch(2, "-c", script)
    assert job.returncode and "received" not in job.stdout and job.stderr.count("out of luck") == 1


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"SLURM_STEP_NUM_TASKS": "4", "SLURM_NTASKS": "4"}, "4 processes were started, but each is alone.*srun"),
        ({"OMPI_COMM_WORLD_SIZE": "3"}, "3 processes were started, but each is alone: use the mpiexec"),
        # A batch script's own process, and one rank of an mpiexec that has used srun to reach the hosts.
        ({"SLURM_NTASKS": "4", "SLURM_PROCID": "0"}, None),
        ({"SLURM_STEP_NUM_TASKS": "4", "PMI_SIZE": "1"}, None),
    ],
)
def test_processes_that_each_start_alone_are_refused(variables, message, monkeypatch):
    start = runtime.mpi.__wrapped__
    start()
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    with pytest.raises(lg.GraphError, match=message) if message else nullcontext():
        assert start().COMM_WORLD.size == 1


def test_open_mpis_binding_is_pointed_out(monkeypatch):
    world = runtime.mpi().COMM_WORLD
    monkeypatch.setattr(host, "_cores_of", lambda process: range(8) if process else [0])
    monkeypatch.setenv("OMPI_COMM_WORLD_SIZE", "1")
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    with pytest.warns(UserWarning, match="to 1 of its 8 cores: pass --bind-to none"):
        assert lg.distributed.rmat(2, comm=world.Dup()).threads == 1
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    with warnings.catch_warnings(action="error"):
        lg.distributed.rmat(2, comm=world.Dup())


def test_communicators_are_given_back():
    """MPICH has 2,048, and a communicator of the user's comes with four of ours."""
    world = runtime.mpi().COMM_WORLD
    kept = lg.distributed.rmat(3, comm=(comm := world.Dup()))
    comm.Free()
    for _ in range(720):
        lg.distributed.rmat(2, comm=(comm := world.Dup()))
        comm.Free()
    assert lg.distributed.connected_components(kept).count == lg.connected_components(lg.generators.rmat(3)).count


def test_one_machine_never_imports_mpi():
    script = (
        "import sys; from lagraphpy import *; from lagraphpy.cli.main import main\n"
        "for name in 'bfs', 'cc', 'mis', 'msf': main([name, 'rmat:5', '--verify'])\n"
        "assert not [name for name in sys.modules if name.startswith(('mpi4py', 'lagraphpy.distributed'))]"
    )
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True, capture_output=True)
