"""Answers that stay split among the ranks."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

import numpy as np

from lagraphpy import display
from lagraphpy.algebra.sparse import frozen
from lagraphpy.distributed import checks
from lagraphpy.distributed.gathered import AnyParentTree, DeferredGraph
from lagraphpy.distributed.graph import Share
from lagraphpy.distributed.packing import distinct
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.results import BFSTree, Components, Forest, IndependentSet, Trace
from lagraphpy.results.edge_set import total


class DistributedResult(ABC):
    """This rank's part of an answer. Every rank must call the methods; the attributes do not communicate.

    Arrays have a value for each of this rank's ``positions``. ``trace`` counts over all the ranks, and
    ``bytes_sent`` is what this rank sent to find the answer.
    """

    def __init__(self, share: Share, trace: Trace, sent_before: int) -> None:
        self._share, self.trace, self.bytes_sent = share, trace, share.grid.sent - sent_before
        self.positions = frozen(share.layout.positions)

    def gather(self) -> Any:
        """Return the ordinary result on rank 0, and None elsewhere.

        The graph is not gathered. Only what needs its edges, such as the result's own ``verify`` or ``plot``,
        makes rank 0 read or generate all of it.
        """
        share = self._share
        with share.grid.together("gather"):
            ids, arrays = share.ids.gather(), self._gather_arrays()
        return (
            None
            if share.team.rank
            else self._whole(DeferredGraph(ids, share.directed, share.weighted, share.whole), *arrays)
        )

    def verify(self) -> None:
        """Check the answer where it lies. Return quietly, or raise the same VerificationError on every rank."""
        with self._share.grid.together("verify"):
            self._verify()

    def summary(self) -> dict[str, Any]:
        """Return the headline figures of the ordinary result, on every rank."""
        with self._share.grid.together("summary"):
            return self._summary()

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write the ordinary result's table as CSV, atomically. Rank 0 writes, holding one rank's rows at a time."""
        import pandas as pd

        from lagraphpy.io.atomic import save
        from lagraphpy.io.formats.delimited import table_bytes

        team = self._share.team
        with self._share.grid.together("write"):
            with team.agreeing():
                if not isinstance(path, str | os.PathLike):
                    raise GraphError(f"expected the path of a file, not a {type(path).__name__}")
            mine = np.frombuffer(table_bytes(pd.DataFrame(self._table()), header=team.rank == 0), np.uint8)

            def parts() -> Iterator[bytes]:
                for rank in range(team.size):
                    yield team.hand_over(0, mine if rank == team.rank else mine[:0])[0].tobytes()

            turns, failure = parts(), None
            try:
                if team.rank == 0:
                    save(turns, path)
            except OSError as error:
                failure = error
            # The others take their turns even if the file cannot be written.
            for _ in turns:
                pass
            with team.agreeing():
                if failure is not None:
                    raise failure

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._facts()}>"

    def _collected(self, *vectors: Array) -> list[Array]:
        """Return split vectors whole on rank 0."""
        return _in_order(0, *self._share.team.hand_over(0, self.positions, *vectors))

    def _stretch(self, *vectors: Array) -> list[Array]:
        """Return the positions of this rank's consecutive stretch, and the values of split vectors there."""
        layout, positions = self._share.layout, self.positions
        arrived = layout.team.route(layout.stretch(positions), positions, positions, *vectors)
        return _in_order(min(layout.team.rank * layout.capacity, layout.n), *arrived)

    @abstractmethod
    def _gather_arrays(self) -> list[Array]: ...

    @abstractmethod
    def _whole(self, graph: Graph, *arrays: Array) -> Any: ...

    @abstractmethod
    def _verify(self) -> None: ...

    @abstractmethod
    def _summary(self) -> dict[str, Any]: ...

    @abstractmethod
    def _table(self) -> dict[str, Any]: ...

    @abstractmethod
    def _facts(self) -> str: ...


def _in_order(first: int, positions: Array, *vectors: Array) -> list[Array]:
    ordered = [np.empty(len(positions), bool if vector.dtype == bool else np.int64) for vector in vectors]
    for result, vector in zip(ordered, vectors, strict=True):
        result[np.subtract(positions, first, dtype=np.int64)] = vector
    return ordered


class DistributedTree(DistributedResult):
    """The ``levels`` and ``parents`` of this rank's vertices; ``reached`` and ``depth`` are the whole search's."""

    def __init__(
        self,
        share: Share,
        trace: Trace,
        sent_before: int,
        sources: Array,
        levels: Array,
        parents: Array,
        max_depth: int | None,
        least_parents: bool,
    ) -> None:
        super().__init__(share, trace, sent_before)
        self.sources, self.levels, self.parents, self.max_depth = sources, levels, parents, max_depth
        self._least_parents = least_parents
        self.reached = share.team.total(np.count_nonzero(levels >= 0))
        self.depth = int(share.team.combine([np.max(levels, initial=0)], "MAX")[0])

    def _gather_arrays(self) -> list[Array]:
        return self._collected(self.levels, self.parents)

    def _whole(self, graph: Graph, *arrays: Array) -> BFSTree:
        kind = BFSTree if self._least_parents else AnyParentTree
        return kind(graph, self.sources, arrays[0], arrays[1], self.trace, self.max_depth)

    def _verify(self) -> None:
        checks.search(self._share, self.sources, self.levels, self.parents, self.max_depth, self._least_parents)

    def _summary(self) -> dict[str, Any]:
        sources = self._share.ids.at(self.sources).tolist()
        return {"source": sources[0] if len(sources) == 1 else sources, "reached": self.reached, "depth": self.depth}

    def _table(self) -> dict[str, Any]:
        import pandas as pd

        positions, levels, parents = self._stretch(self.levels, self.parents)
        ids, above = self._share.ids.at(positions), self._share.ids.at(np.where(parents < 0, positions, parents))
        if above.dtype == object:
            return {"id": ids, "level": levels, "parent": np.where(parents < 0, np.array(None), above)}
        return {"id": ids, "level": levels, "parent": pd.arrays.IntegerArray(above, parents < 0)}

    def _facts(self) -> str:
        return f"reached {self.reached:,} of {self._share.layout.n:,} vertices, depth {self.depth:,}"


class DistributedComponents(DistributedResult):
    """The ``labels`` of this rank's vertices, and the ``count`` of all the components."""

    def __init__(self, share: Share, trace: Trace, sent_before: int, labels: Array) -> None:
        super().__init__(share, trace, sent_before)
        self.labels, self.count = labels, share.team.total(np.count_nonzero(labels == self.positions))

    def _gather_arrays(self) -> list[Array]:
        return self._collected(self.labels)

    def _whole(self, graph: Graph, *arrays: Array) -> Components:
        return Components(graph, arrays[0], self.trace)

    def _verify(self) -> None:
        checks.components(self._share, self.labels)

    def _summary(self) -> dict[str, Any]:
        labels, codes = distinct(self.labels)
        largest = np.bincount(*self._share.layout.tell(labels, np.bincount(codes))).max(initial=0)
        return {"components": self.count, "largest_component": int(self._share.team.combine([largest], "MAX")[0])}

    def _table(self) -> dict[str, Any]:
        positions, labels = self._stretch(self.labels)
        labels, codes = distinct(labels)
        return {"id": self._share.ids.at(positions), "component": self._share.ids.at(labels).take(codes)}

    def _facts(self) -> str:
        return display.counted(self.count, "component")


class DistributedSet(DistributedResult):
    """The ``mask`` of this rank's chosen vertices. Its length is that of the whole independent set."""

    def __init__(
        self, share: Share, trace: Trace, sent_before: int, mask: Array, candidates: Array | None, include: Array | None
    ) -> None:
        super().__init__(share, trace, sent_before)
        self.mask, self._size = mask, share.team.total(np.count_nonzero(mask))
        self._terms = {"candidates": candidates, "include": include}

    def __len__(self) -> int:
        return self._size

    def _gather_arrays(self) -> list[Array]:
        return self._collected(self.mask, *(mask for mask in self._terms.values() if mask is not None))

    def _whole(self, graph: Graph, *arrays: Array) -> IndependentSet:
        given = (name for name, mask in self._terms.items() if mask is not None)
        return IndependentSet(graph, arrays[0], self.trace, **dict(zip(given, arrays[1:], strict=True)))

    def _verify(self) -> None:
        checks.independent_set(self._share, self.mask, **self._terms)

    def _summary(self) -> dict[str, Any]:
        return {"size": len(self)}

    def _table(self) -> dict[str, Any]:
        positions, mask = self._stretch(self.mask)
        return {"id": self._share.ids.at(positions), "selected": mask}

    def _facts(self) -> str:
        return f"{len(self):,} of {display.counted(self._share.layout.n, 'vertex', 'vertices')}"


class DistributedForest(DistributedResult):
    """This rank's stretch of the sorted ``edges``. The length, ``weight`` and ``components`` are the whole forest's."""

    def __init__(
        self, share: Share, trace: Trace, sent_before: int, edges: tuple[Array, Array, Array], maximum: bool
    ) -> None:
        super().__init__(share, trace, sent_before)
        self.edges, self.maximum = edges, maximum
        counts, weights = zip(*share.team.compare_notes([len(edges[0]), total(edges[2])]), strict=True)
        self._size, self.weight, self.components = sum(counts), sum(weights), share.layout.n - sum(counts)

    def __len__(self) -> int:
        return self._size

    def _gather_arrays(self) -> list[Array]:
        return list(self._share.team.hand_over(0, *self.edges))

    def _whole(self, graph: Graph, *arrays: Array) -> Forest:
        u, v, w = map(np.copy, arrays)
        return Forest(graph, (u, v, w), self.trace, self.maximum)

    def _verify(self) -> None:
        checks.forest(self._share, self.edges, self.maximum)

    def _summary(self) -> dict[str, Any]:
        return {"edges": len(self), "weight": self.weight, "components": self.components}

    def _table(self) -> dict[str, Any]:
        u, v, w = self.edges
        return {"source": self._share.ids.at(u), "target": self._share.ids.at(v), "weight": w}

    def _facts(self) -> str:
        return f"{display.counted(len(self), 'edge')}, in {display.counted(self.components, 'tree')}"
