"""Making sure that all the ranks apply one filter. With different ones, an edge could keep just one of its entries."""

from __future__ import annotations

import re
from dataclasses import is_dataclass
from hashlib import sha256
from typing import Any

import numpy as np

from lagraphpy.distributed.team import Team
from lagraphpy.errors import GraphError
from lagraphpy.graph import Condition
from lagraphpy.graph.filter_functions import FunctionCondition


def require_same_filter(team: Team, condition: Condition) -> None:
    """Raise on every rank unless all have evaluated the same condition, or the same code on the same values."""
    # In the legacy style a NumPy number is spelled as Python's is.
    with np.printoptions(legacy="1.25"):
        digest = int.from_bytes(sha256(_spelled(condition).encode(errors="replace")).digest()[:7])
    if team.combine([digest, -digest], "MAX").sum():
        notes = team.compare_notes([digest, repr(condition)[:200]])
        other = next(rank for rank, note in enumerate(notes) if note[0] != notes[0][0])
        first, second = notes[0][1], notes[other][1]
        cause = f"rank 0 has {first} and rank {other} has {second}"
        if first == second:
            cause = f"the code or the values of {first} differ between ranks 0 and {other}"
        with team.agreeing():
            raise GraphError(f"every rank must give the same filter, but {cause}")


def _spelled(part: Any) -> str:
    """Write out all of a condition, without what differs from process to process: addresses, and the order of sets."""
    if isinstance(part, FunctionCondition):
        return _spelled((repr(part), *(function._key for function in part._frozen.values())))
    if is_dataclass(part) and not isinstance(part, type):
        fields = vars(part)
        return _spelled((type(part), *((set, *fields[key]) if key == "choices" else fields[key] for key in fields)))
    if isinstance(part, tuple):
        items, unordered = map(_spelled, part), bool(part) and (part[0] is set or part[0] is frozenset)
        return f"({', '.join(sorted(items) if unordered else items)})"
    text = re.sub(r" at 0x\w+>", ">", repr(part))
    return re.sub(r"frozenset\(\{(.*?)\}\)", lambda found: str(sorted(found[1].split(", "))), text)
