"""A first line that counts the vertices and the edges, as in textbooks and contests."""

from __future__ import annotations

from typing import NamedTuple

from lagraphpy.io.options import HEADER, Options
from lagraphpy.io.text.edges import Edges, wrong_count
from lagraphpy.io.text.headers import usual_width
from lagraphpy.io.text.lines import Line, Text, show
from lagraphpy.io.text.sample import Sample


class Counts(NamedTuple):
    line: Line
    n: int
    m: int
    taken: bool  # for counts; otherwise the line is as wide as an edge, and is read as one

    def doubt(self) -> str:
        return (
            f"line {self.line.number}, {show(self.line.text)}, was read as an edge, but may count the vertices "
            f"and the {self.m:,} edges below it: give {HEADER}"
        )


def find_counts(sample: Sample, options: Options) -> Counts | None:
    """Return the first row if it is ``n m`` or ``n n m``, and the rest of the sample bears that out."""
    if options.header is False or len(sample.rows) < 2:
        return None
    first, *body = sample.rows
    numbers = [*first.cells, *(cell for row in body for cell in row.cells[:2])]
    if len(first.cells) not in (2, 3) or not all(cell.isdigit() and len(cell) < 19 for cell in numbers):
        return None
    *sides, m = map(int, first.cells)
    if sides[0] != sides[-1] or max(map(int, numbers[len(first.cells) :])) > sides[0] or len(body) > 2 * m:
        return None
    apart = len(first.cells) != usual_width(body)
    if options.header and not apart and (options.source or options.target or options.weight):
        return None
    return Counts(first.line, sides[0], m, apart or bool(options.header))


def settle_counts(counts: Counts, edges: Edges, text: Text, options: Options) -> None:
    """Compare the counts with the whole file. If they are such, they declare the vertices."""
    ends = [end[0 if counts.taken else 1 :] for end in (edges.source, edges.target)]
    found, low, high = len(ends[0]), min(end.min(initial=1) for end in ends), max(end.max(initial=0) for end in ends)
    within = edges.names is None and low >= 0 and high < counts.n + low
    if not counts.taken:
        if within and found == counts.m:
            text.source.notes.append(counts.doubt())
    elif found in (counts.m, 2 * counts.m):
        edges.vertices = range(low, low + counts.n) if within else None
    elif not options.header:
        raise wrong_count(f"line {counts.line.number}", counts.m, found, "edges", text)
