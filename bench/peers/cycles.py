"""Cycle rows for the integer programs: short ones up front, the rest as solutions violate them."""

from collections import Counter
from collections.abc import Mapping

from .problem import Control

Cycle = frozenset[int]

# Up front, the search for a cycle through a node stops after this many nodes: longer cycles
# seldom bind, and finding them in Python would use up the solver's time.
SHORT_SEARCH_NODES = 100
# Triangles beyond this many a node slow the LP more than they tighten it.
TRIANGLES_PER_NODE = 5


def shortest_through(start: int, after: Mapping[int, set[int]], most: int) -> Cycle | None:
    came, queue = {start: start}, [start]
    for u in queue:
        if start in after[u]:
            cycle = [u]
            while cycle[-1] != start:
                cycle.append(came[cycle[-1]])
            return frozenset(cycle)
        if len(queue) < most:
            for v in after[u]:
                if v not in came:
                    came[v] = u
                    queue.append(v)
    return None


def short_cycles(problem: Control) -> set[Cycle]:
    """All mutual pairs, some triangles, and a short cycle through each node that has one."""
    core = problem.core
    cycles = {frozenset((u, v)) for u in core for v in core[u] if u in core[v]}
    one_way = {u: {v for v in core[u] if u not in core[v]} for u in core}
    for u, targets in one_way.items():
        triangles = (frozenset((u, v, w)) for v in targets for w in one_way[v] if u in one_way[w])
        cycles.update(cycle for _, cycle in zip(range(TRIANGLES_PER_NODE), triangles, strict=False))
        if cycle := shortest_through(u, one_way, SHORT_SEARCH_NODES):
            cycles.add(cycle)
    return cycles


def repair(problem: Control, free: set[int]) -> tuple[set[int], set[Cycle]]:
    """Turn a solution that may hold cycles into a valid one, and return the cycles it held."""
    free, found = set(free), set()
    core = problem.cyclic_core(free)
    while core:
        cycles, covered = set(), set[int]()
        for u in core:
            # Small cores get a cycle through every node; large ones, only through uncovered nodes.
            if (len(core) < 1000 or u not in covered) and (cycle := shortest_through(u, core, len(core))):
                cycles.add(cycle)
                covered |= cycle
        load = Counter(v for cycle in cycles for v in cycle)
        for cycle in sorted(cycles, key=len):
            if cycle <= free:
                free.remove(max(cycle, key=load.__getitem__))
        found |= cycles
        core = problem.cyclic_core(free.intersection(core))
    return problem.extend(free) if found else free, found
