"""The two problems, cleaned up as a careful modeller would before calling a solver."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

# The greedy start gives up on a node rather than search further than this for a cycle through it.
GREEDY_SEARCH_NODES = 300


@dataclass
class Cover:
    """Dominating set: choose the fewest vertices so that each row holds one."""

    vertices: int
    rows: list[tuple[int, ...]]


def read_cover(path: Path) -> Cover:
    """Read a PACE graph. Vertices are numbered from 0 here."""
    around: list[set[int]] = []
    for fields in map(str.split, path.read_text().splitlines()):
        if fields and fields[0] == "p":
            around = [{v} for v in range(int(fields[2]))]
        elif fields and fields[0] != "c":
            u, v = int(fields[0]) - 1, int(fields[1]) - 1
            around[u].add(v)
            around[v].add(u)
    return Cover(len(around), list(dict.fromkeys(tuple(sorted(row)) for row in around)))


class Control:
    """Minimum drivers: free as many nodes as possible, each with a channel, without a cycle.

    Inputs and self-looped nodes are driven from the start. A group is the set of a regulator's
    remaining targets, and serves a free node when that node is its only free member. Equal groups
    are merged, and a group is no option for the members of a smaller group that it contains.
    """

    def __init__(self, path: Path) -> None:
        index: dict[str, int] = {}
        arcs = set()
        for line in path.read_text().splitlines():
            if line and not line.startswith("#"):
                source, target = line.split("\t")[:2]
                arcs.add((index.setdefault(source, len(index)), index.setdefault(target, len(index))))
        self.names = list(index)
        candidates = {v for _, v in arcs} - {u for u, v in arcs if u == v}
        self.candidates = sorted(candidates)
        self.targets: list[list[int]] = [[] for _ in index]
        for u, v in arcs:
            if v in candidates:
                self.targets[u].append(v)
        self.groups = list(dict.fromkeys(tuple(sorted(row)) for row in self.targets if row))
        self.memberships: list[list[int]] = [[] for _ in index]
        for g, group in enumerate(self.groups):
            for v in group:
                self.memberships[v].append(g)
        self.options = self._minimal_groups()
        self.core = self.cyclic_core(candidates)

    def _minimal_groups(self) -> list[list[int]]:
        holding = [set(groups) for groups in self.memberships]
        options = [set(groups) for groups in self.memberships]
        for g, group in enumerate(self.groups):
            larger = holding[group[0]].intersection(*(holding[v] for v in group[1:])) - {g}
            for v in group if larger else ():
                options[v] -= larger
        return [sorted(groups) for groups in options]

    def cyclic_core(self, nodes: Iterable[int]) -> dict[int, set[int]]:
        """The arcs among nodes that remain once sources and sinks are peeled off."""
        inside = set(nodes)
        after = {u: inside.intersection(self.targets[u]) for u in inside}
        before: dict[int, set[int]] = {u: set() for u in inside}
        for u, targets in after.items():
            for v in targets:
                before[v].add(u)
        loose = [u for u in inside if not after[u] or not before[u]]
        while loose:
            u = loose.pop()
            if u in after:
                for near, back in ((after.pop(u), before), (before.pop(u), after)):
                    for v in near:
                        back[v].discard(u)
                        if not back[v]:
                            loose.append(v)
        return after

    def extend(self, free: set[int]) -> set[int]:
        """Free further nodes greedily, those with the fewest rivals first."""
        free = set(free)
        members = [[v for v in group if v in free] for group in self.groups]

        def rivals(v: int) -> int:
            return sum(len(self.groups[g]) for g in self.memberships[v])

        def served(v: int) -> bool:
            return any(len(members[g]) == 1 for g in self.options[v])

        for v in sorted(set(self.candidates) - free, key=rivals):
            if all(members[g] for g in self.options[v]):
                continue
            affected = [members[g][0] for g in self.memberships[v] if len(members[g]) == 1]
            for g in self.memberships[v]:
                members[g].append(v)
            if all(map(served, affected)) and not self._may_close_cycle(v, free):
                free.add(v)
            else:
                for g in self.memberships[v]:
                    members[g].pop()
        return free

    def _may_close_cycle(self, start: int, free: set[int]) -> bool:
        seen, stack = {start}, [start]
        while stack and len(seen) < GREEDY_SEARCH_NODES:
            for v in self.core.get(stack.pop(), ()):
                if v == start:
                    return True
                if v in free and v not in seen:
                    seen.add(v)
                    stack.append(v)
        return bool(stack)

    def drivers(self, free: set[int]) -> Iterator[str]:
        return (name for v, name in enumerate(self.names) if v not in free)
