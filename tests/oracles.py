"""Sequential definitions of the right answers, in plain Python."""

from collections import deque


def arcs(graph):
    """Map each stored (u, v) to its weight."""
    A = graph.adjacency
    weights = [1] * A.nvals if A.values is None else A.values.tolist()
    offsets, columns = A.offsets.tolist(), A.indices.tolist()
    return {(u, columns[k]): weights[k] for u in range(graph.n) for k in range(offsets[u], offsets[u + 1])}


def neighbors(graph, follow_arcs=False):
    found = [set() for _ in range(graph.n)]
    for u, v in arcs(graph):
        if u != v:
            found[u].add(v)
            if not follow_arcs:
                found[v].add(u)
    return found


def bfs(graph, sources, max_depth=None):
    out = neighbors(graph, follow_arcs=True)
    levels, parents = [-1] * graph.n, [-1] * graph.n
    for source in sources:
        levels[source], parents[source] = 0, source
    queue = deque(sources)
    while queue:
        u = queue.popleft()
        for v in out[u] if levels[u] != max_depth else ():
            if levels[v] < 0:
                levels[v], parents[v] = levels[u] + 1, u
                queue.append(v)
            elif levels[v] == levels[u] + 1:
                parents[v] = min(parents[v], u)
    return levels, parents


class DisjointSets:
    def __init__(self, n):
        self.parent = list(range(n))

    def find(self, v):
        while self.parent[v] != v:
            self.parent[v] = self.parent[self.parent[v]]
            v = self.parent[v]
        return v

    def join(self, u, v):
        u, v = sorted((self.find(u), self.find(v)))
        self.parent[v] = u
        return u != v


def components(graph):
    sets = DisjointSets(graph.n)
    for u, v in arcs(graph):
        sets.join(u, v)
    return [sets.find(v) for v in range(graph.n)]


def greedy_set(graph, priority, candidates=None, include=()):
    around, chosen = neighbors(graph), set(include)
    for v in sorted(range(graph.n) if candidates is None else candidates, key=lambda v: (priority[v], v)):
        if not around[v] & chosen:
            chosen.add(v)
    return chosen


def luby(graph, method, draw):
    """Play Luby's rounds, where draw(round) lists a number below 2^30 for each vertex."""
    around, undecided, chosen, round = neighbors(graph), set(range(graph.n)), set(), 0
    while undecided:
        r = draw(round)
        if method == "luby-a":
            key = {v: (r[v], v) for v in undecided}
        else:
            degree = {v: len(around[v] & undecided) for v in undecided}
            key = {v: (-d, v) for v, d in degree.items() if d == 0 or r[v] < 2**30 // (2 * d)}
        winners = {v for v in key if all(key[v] < key[u] for u in around[v] if u in key)}
        chosen |= winners
        undecided -= winners.union(*(around[v] for v in winners))
        round += 1
    return chosen


def forest(graph, maximum=False):
    weights = {}
    for (u, v), w in arcs(graph).items():
        edge = min(u, v), max(u, v)
        weights[edge] = min(w, weights.get(edge, w))
    sets = DisjointSets(graph.n)
    ordered = sorted(weights, key=lambda edge: (-weights[edge] if maximum else weights[edge], edge))
    return sorted((u, v, weights[u, v]) for u, v in ordered if sets.join(u, v))


def same_graph(a, b):
    """Whether two graphs have the same ids, direction, edges, weights and attributes."""
    facts = [
        (g.ids.tolist(), g.directed, arcs(g), {name: list(map(str, x.tolist())) for name, x in g.attributes.items()})
        for g in (a, b)
    ]
    return facts[0] == facts[1]
