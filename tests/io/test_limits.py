"""A file that claims more than memory can hold is refused before anything is allocated."""

import bz2
import gzip
import lzma
import struct
import subprocess
import sys
from pathlib import Path

import pytest

import lagraphpy as lg
from tests.io.contents import parse
from tests.io.test_inputs import zipped

# The child may map 1 GiB more than it has after its imports, and prints how far its resident memory rose.
CAPPED = """
import resource, sys, psutil, lagraphpy as lg
lg.read(sys.argv[1])
cap = psutil.Process().memory_info().vms + 2**30
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
for path in sys.argv[2:]:
    try:
        with lg.threads(2):
            print(lg.read(path))
    except lg.GraphTooLarge as error:
        print(error)
print((resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) // 1024)
"""


def boasts(count):
    """Return small files that claim about ``count`` vertices or edges."""
    lines = b"1 2\n" * (1 << 18)
    archive = bytearray(zipped(a="1 2\n"))
    struct.pack_into("<I", archive, archive.index(b"PK\x01\x02") + 24, 2**32 - 2)
    return {
        "vertices.mtx": b"%%%%MatrixMarket matrix coordinate real general\n%d %d 0\n" % (count, count),
        "entries.mtx": b"%%%%MatrixMarket matrix coordinate real general\n99999 99999 %d\n1 1 1\n" % count,
        "array.mtx": b"%%MatrixMarket matrix array real general\n99999 99999\n1\n",
        "a.gr": b"p sp %d 0\n" % count,
        "a.graph": b"%d 0\n" % count,
        "a.el": b"0 %d\n" % count,
        "a.txt": b"# Vertices: 0..%d\n1 2\n" % count,
        "out.a": b"%% sym unweighted\n%% 1 %d %d\n1 2\n" % (count, count),
        "a.sg": struct.pack("<Bqqq", 0, count, 5, 0),
        "hpc": struct.pack("<IQBxq", 5, count, 0, 0),
        "a.zip": archive,
        "a.gz": gzip.compress(lines) * 4096,
        "a.bz2": bz2.compress(lines[: 1 << 16]) * 65536,
        "a.xz": lzma.compress(lines, preset=0) * 4096,
    }


@pytest.mark.skipif(sys.platform != "linux", reason="needs an enforced limit on address space")
def test_claims_are_refused_under_a_memory_cap(tmp_path):
    files = {"small.txt": b"1 2\n"} | boasts(2 * 10**8)
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    command = [sys.executable, "-c", CAPPED, *(tmp_path / name for name in files)]
    child = subprocess.run(command, capture_output=True, text=True, cwd=Path(lg.__file__).parents[1])
    assert child.returncode == 0, child.stderr
    *errors, mebibytes = child.stdout.splitlines()
    for name, error in zip(list(files)[1:], errors, strict=True):
        assert name in error
        assert "LAGRAPHPY_MAX_MEMORY" in error
    assert int(mebibytes) < 300


@pytest.mark.parametrize("count", [10**12, 2**63, 10**29])
@pytest.mark.parametrize("text", ["p sp {} 0\n", "p edge 5 {}\n", "% sym unweighted\n% 1 {} 1\n1 1\n"])
def test_absurd_counts_are_too_large(text, count):
    with pytest.raises(lg.GraphTooLarge):
        parse(text.format(count))


def test_the_limit_can_be_lowered_and_raised(monkeypatch):
    monkeypatch.setenv("LAGRAPHPY_MAX_MEMORY", "1M")
    with pytest.raises(lg.GraphTooLarge, match="1,000,000 vertices"):
        parse("p sp 1000000 0\n")
    with pytest.raises(lg.GraphTooLarge):
        parse("1 2\n" * 10**6)
    monkeypatch.setenv("LAGRAPHPY_MAX_MEMORY", "1G")
    assert parse("p sp 1000000 0\n").n == 10**6
