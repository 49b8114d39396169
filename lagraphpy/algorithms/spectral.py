"""Eigenvector and Katz centrality: a vertex matters as much as the vertices that lead to it.

Bonacich, "Factoring and weighting approaches to status scores and clique identification", 1972.
Lanczos, "An iteration method for the solution of the eigenvalue problem of linear differential and integral
operators", 1950.
Katz, "A new status index derived from sociometric analysis", 1953.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from lagraphpy.algebra import Sparse, pull, transpose
from lagraphpy.algorithms.strengths import require_amount, ties
from lagraphpy.engine import Array
from lagraphpy.errors import ConvergenceError, require_count
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.progress import progress
from lagraphpy.results import EigenvectorCentrality, KatzCentrality, Trace

# Power iteration is slow when a step leaves more than this share of the change before.
_SLOW = 0.7
# Beyond this, Lanczos's basis loses its orthogonality.
_ROUNDING = 1e-14


def eigenvector_centrality(
    graph: Graph, *, weighted: bool = False, tol: float = 1e-8, max_iterations: int = 10_000
) -> EigenvectorCentrality:
    """Score each vertex in proportion to the sum of its in-neighbours' scores: ``λ x = Aᵀ x``, with ``‖x‖₂ = 1``.

    It is the limit of power iteration from equal values. Where that is slow on an undirected graph, Lanczos's method
    leaps ahead. A self-loop counts once. If the graph is not connected, the scores fade to 0 outside the components
    with the greatest λ.

    Parameters
    ----------
    graph : Graph
    weighted : bool
        Multiply by the weights, which must be finite and not negative.
    tol : float
        Stop when a step moves x by no more than this, in the 2-norm.
    max_iterations : int
        Not to stop within this many steps is a ConvergenceError.

    Examples
    --------
    >>> lg.eigenvector_centrality(lg.generators.path(3)).values.round(3)
    array([0.5  , 0.707, 0.5  ])
    """
    require_graph(graph)
    tol, limit = require_amount("tol", tol, positive=True), require_count("max_iterations", max_iterations, 1)
    A, trace = incoming(graph, weighted, "eigenvector centrality"), Trace("change")
    if A.values is not None:
        # The eigenvector is the same, and the shift by I neither swamps the weights nor is lost among them.
        A = A.with_values(A.values / (A.values.max(initial=0) or 1))
    x, change = unit(np.ones(graph.n)), math.inf
    with progress("eigenvector centrality") as bar:

        def record(change: float) -> None:
            trace.record(change)
            bar.update()

        while len(trace) < limit:
            previous, before, x = x, change, power_step(A, x)
            record(change := norm(x - previous))
            if change <= tol:
                return EigenvectorCentrality(graph, x, trace, weighted=weighted, tol=tol)
            if change > _SLOW * before and not graph.directed and len(trace) + 1 < limit:
                x, change = leap(A, x, tol, limit - len(trace) - 1, record), math.inf
    raise ConvergenceError(_unfinished("eigenvector centrality", tol, trace))


def power_step(A: Sparse, x: Array) -> Array:
    """Return ``(I + A) plus.times x``, scaled to length 1. Without I, x would swing on a bipartite graph."""
    return unit(plus_times(A, x, initial=x))


def leap(A: Sparse, x: Array, tol: float, limit: int, record: Callable[[float], None]) -> Array:
    """Return the best mixture of ``x, A x, A² x, ...`` as an eigenvector of a symmetric A, within ``limit`` terms.

    The terms are made twice, first to find their shares and then to add them up, so that none need be kept.
    """
    from scipy.linalg import eigh_tridiagonal

    alphas, betas, due = [], [], 0
    for k, (_, alpha, beta) in enumerate(islice(lanczos_steps(A, x), limit)):
        alphas.append(alpha)
        betas.append(beta)
        # A fall in β means that the terms are running out, after which rounding would bring the same ones again.
        if k >= due or 10 * beta <= betas[k - 1] or k + 1 == limit:
            (value,), shares = eigh_tridiagonal(alphas, betas[:-1], select="i", select_range=(k, k))
            # This is how far a step of power iteration would move the mixture.
            change, due = abs(beta * shares[-1, 0] / (1 + value)), k + 1 + k // 16
        record(change)
        if change <= max(tol / 2, _ROUNDING):
            break
    mixture = sum(share * q for share, (q, _, _) in zip(shares[:, 0], lanczos_steps(A, x), strict=False))
    return unit(np.abs(mixture))


def lanczos_steps(A: Sparse, q: Array) -> Iterator[tuple[Array, float, float]]:
    """Yield each q of an orthonormal basis, with its α and β in ``β q' = A plus.times q - α q - β_before q_before``."""
    before = np.zeros(len(q))
    while True:
        w = plus_times(A, q, initial=before)
        w -= (alpha := float(np.einsum("i,i", w, q))) * q
        yield q, alpha, (beta := norm(w))
        q, before = w / (beta or 1), -beta * q


def katz(
    graph: Graph, alpha: float = 0.1, *, weighted: bool = False, tol: float = 1e-10, max_iterations: int = 10_000
) -> KatzCentrality:
    """Count the walks that end at each vertex, with those of k steps worth αᵏ: ``x = α Aᵀ x + 1``, scaled to length 1.

    The sum is finite only if α is below 1 / λ, for the greatest eigenvalue λ; otherwise this raises a
    ConvergenceError. An α below one over the greatest degree is always safe. A self-loop counts once.

    Parameters
    ----------
    graph : Graph
    alpha : float
    weighted : bool
        Multiply by the weights, which must be finite and not negative.
    tol : float
        Stop when a step adds no more than this share to any value.
    max_iterations : int
        Not to stop within this many steps is a ConvergenceError.

    Examples
    --------
    >>> lg.katz(lg.generators.path(3)).values.round(3)
    array([0.56 , 0.611, 0.56 ])
    """
    require_graph(graph)
    alpha, tol = require_amount("alpha", alpha), require_amount("tol", tol, positive=True)
    limit = require_count("max_iterations", max_iterations, 1)
    A, trace = incoming(graph, weighted, "Katz centrality"), Trace("change")
    x, walks = np.ones(graph.n), np.ones(graph.n)
    with progress("Katz centrality") as bar, np.errstate(over="ignore", invalid="ignore"):
        for _ in range(limit):
            # The walks that are one step longer: walks = α Aᵀ plus.times walks
            shorter, walks = walks, alpha * plus_times(A, walks)
            x += walks
            trace.record(change := float((walks / x).max(initial=0)))
            bar.update()
            if not x.max(initial=0) < np.inf or (not graph.directed and norm(walks) >= norm(shorter) > 0):
                raise ConvergenceError(_diverging(alpha, A))
            if change <= tol:
                scaled = unit(x / x.max(initial=1))
                return KatzCentrality(graph, scaled, trace, alpha=alpha, weighted=weighted, tol=tol)
    raise ConvergenceError(f"{_unfinished('Katz centrality', tol, trace)}, or lower alpha")


def incoming(graph: Graph, weighted: bool, problem: str) -> Sparse:
    """Return Aᵀ, as a pattern or in doubles."""
    if not weighted or not graph.weighted:
        return graph.transpose.with_values(None)
    return transpose(ties(graph, problem)) if graph.directed else ties(graph, problem)


def plus_times(A: Sparse, x: Array, initial: Array | None = None) -> Array:
    """Return ``initial + A x``."""
    return pull(A, x, "plus_second" if A.values is None else "plus_times", initial=initial)


def norm(x: Array) -> float:
    """Return ``‖x‖₂``, without BLAS, whose threads would compete with the engine's."""
    return math.sqrt(np.einsum("i,i", x, x))


def unit(x: Array) -> Array:
    """Return x scaled to length 1."""
    return x / (norm(x) or 1)


def _unfinished(problem: str, tol: float, trace: Trace) -> str:
    facts = f"{problem} did not reach tol={tol:g} in {len(trace):,} iterations"
    return f"{facts}: the last change was {trace[-1].change:.3g}; raise tol or max_iterations"


def _diverging(alpha: float, A: Sparse) -> str:
    """Explain the failure, with an estimate of 1 / λ from a few steps of power iteration."""
    heaviest = 1 if A.values is None else A.values.max()
    A = A if A.values is None else A.with_values(A.values / heaviest)
    x = np.ones(A.shape[0])
    for _ in range(31):
        x = power_step(A, x)
    bound = 1 / norm(plus_times(A, x)) / heaviest
    return f"Katz centrality grows without bound at alpha={alpha:g}: it must be below 1 / λ, which is about {bound:.3g}"
