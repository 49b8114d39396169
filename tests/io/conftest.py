import pytest

from lagraphpy.io.text import lines


@pytest.fixture(params=[7, lines.BLOCK_BYTES], ids=["tiny blocks", "one block"])
def any_blocks(request, monkeypatch):
    """Run a test again with a block for each line or so, as if its lines were a million apart."""
    monkeypatch.setattr(lines, "BLOCK_BYTES", request.param)
