"""What each rank does in the job of ``test_hosts``. Rank 0 prints what was seen, as JSON."""

import json
import socket

import psutil
import pytest

import lagraphpy as lg
from benchmarks.distributed import calls
from lagraphpy import distributed as dist
from lagraphpy.distributed.grid import grid_of
from tests.distributed.comparing import FIRST, same_answers, total


def on_the_wire():
    """The bytes that have left this host, once everything that was sent has arrived."""
    total(0)
    count = psutil.net_io_counters(pernic=True)["eth0"].bytes_sent
    total(0)
    return count


def traffic(graph, source):
    found = {}
    for name, call in calls(dist, graph, source).items():
        before, result, after = on_the_wire(), call(), on_the_wire()
        found[name] = {"wire": total(after - before), "counted": total(result.bytes_sent)}
    return found


def main(scale):
    ranks, G = grid_of(None, None), lg.read("graph.lgraph")
    seen = {"hosts": ranks.everyone.compare_notes([socket.gethostname(), ranks.host.team.size])}
    same_answers(dist.read("graph.lgraph", grid=(3, 1)), G)
    same_answers(dist.read("graph.csv", grid=(1, 3)), lg.read("graph.csv"))
    with pytest.raises(lg.FormatError) as refusal:
        dist.read("unlike.csv")
    seen["refusal"] = str(refusal.value)
    for r, c in ((3, 1), (1, 3)):
        graph = dist.rmat(scale, grid=(r, c))
        seen[f"{r}x{c}"] = traffic(graph, graph._share.hub(graph._share.block)[1])
    if FIRST:
        print(json.dumps(seen))
