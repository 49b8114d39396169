"""The choices that a caller of ``read`` may make, and how a message refers to them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from lagraphpy.errors import GraphError, require_choice
from lagraphpy.graph.assembly import DUPLICATES
from lagraphpy.graph.spelling import show

_SPELLED_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " "}


@dataclass
class Options:
    """The keywords of ``read``, which documents them."""

    directed: bool | None = None
    duplicates: str | None = None
    source: str | None = None
    target: str | None = None
    weight: str | Literal[False] | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    dayfirst: bool | None = None
    encoding: str | None = None
    bipartite: bool = False
    missing: str | Sequence[str] | Literal[False] | None = None
    hashtags: bool | None = None

    def __post_init__(self) -> None:
        if self.duplicates is not None:
            require_choice("duplicates", self.duplicates, DUPLICATES)
        if isinstance(self.missing, str):
            self.missing = [self.missing]
        if self.missing and not (isinstance(self.missing, Sequence) and {*map(type, self.missing)} == {str}):
            raise GraphError(f"missing must be a text, a list of texts or False, not {show(self.missing)}")
        if self.decimal is not None:
            require_choice("decimal", self.decimal, (".", ","))
        if self.delimiter is not None:
            mark = self.delimiter = _SPELLED_DELIMITERS.get(self.delimiter, self.delimiter)
            if len(mark) != 1 or not mark.isascii() or mark in '"\r\n\0':
                raise GraphError(f"the delimiter must be one ASCII character, 'tab' or 'space', not {mark!r}")
        if self.encoding is not None:
            try:
                "a".encode(self.encoding)
            except (LookupError, UnicodeError):
                raise GraphError(f"unknown encoding {self.encoding!r}") from None


def hint(keyword: str, value: str) -> str:
    """Spell an option for both kinds of user: in Python, and on the command line."""
    return f"{keyword}={value!r} (--{keyword} {value if value.isalnum() else repr(value)})"


HEADER = "header=True (--header) or header=False (--no-header)"
COLUMNS = "source= and target= (--source-column, --target-column)"
UNWEIGHTED = "weight=False (--unweighted)"
HASHTAGS = "hashtags=True (--hashtags) if names start so, or else hashtags=False (--no-hashtags)"
BIPARTITE = "bipartite=True (--bipartite) reads its rows and columns as two sets of vertices"
RAGGED = f"; if the lines are lists of neighbours, give {hint('format', 'adjacency')}"
