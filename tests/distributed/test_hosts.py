"""Jobs over TCP, between three hosts made of network namespaces. ``pytest -s`` prints the bytes that were seen."""

import json
import time

import pytest

import lagraphpy as lg
from benchmarks.traffic import predicted_bytes
from tests.distributed.hosts import NAMES, cluster
from tests.distributed.launcher import needs_mpi

pytestmark = needs_mpi
SCALE = 16


@pytest.fixture
def hosts(tmp_path):
    with cluster(tmp_path) as hosts:
        yield hosts


def test_three_hosts_give_one_machines_answers_and_send_what_the_model_says(hosts):
    for name in NAMES:
        for file in ("graph.lgraph", "graph.csv"):
            lg.write(lg.generators.rmat(9, seed=2), hosts.folder / name / file, lossy=True)
        (hosts.folder / name / "unlike.csv").write_text(f"source,target\n1,{2 + (name == 'cedar')}\n3,4\n")
    job = hosts.launch("-c", f"from tests.distributed.on_hosts import main; main({SCALE})")
    assert job.returncode == 0, job.stdout + job.stderr
    seen = json.loads(job.stdout)
    assert seen["hosts"] == [[name, 1] for name in NAMES]
    assert "rank 0 (on ash) and rank 2 (on cedar) differ" in seen["refusal"]
    for r, c in ((3, 1), (1, 3)):
        for call, found in seen[f"{r}x{c}"].items():
            wire, counted, model = found["wire"], found["counted"], 3 * predicted_bytes(SCALE, r, c)[call]
            print(f"{r}x{c} {call:12} interfaces {wire:9,}  bytes_sent {counted:9,}  model {model:9,.0f}")
            # The interfaces also see the headers of MPI, TCP, IP and Ethernet, and the acknowledgements.
            assert counted < wire < 1.15 * counted + 100_000, call
            # The model cannot know on which level a search changes direction.
            slack = 2 if call in ("bfs", "cc") else 1.3
            assert model / slack < wire < model * slack, call


def test_killing_one_hosts_rank_ends_the_job_with_a_message(hosts):
    script = (
        "import os, signal, socket, threading; import lagraphpy.distributed as dist\n"
        "D = dist.rmat(8)\n"
        "if socket.gethostname() == 'birch': threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGKILL)).start()\n"
        "for _ in range(2000): dist.connected_components(D)\n"
        "print('finished')"
    )
    job = hosts.launch("-c", script)
    said = job.stdout + job.stderr
    assert job.returncode and "finished" not in said and "TIMED OUT" not in said
    assert "RUNNING AT birch" in said and "EXIT CODE: 9" in said, said
    deadline = time.monotonic() + 10
    while (left := [name for name in NAMES if hosts.processes(name)]) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not left
