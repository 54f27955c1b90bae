"""Inputs for the runs that measure scale: large networks, each with a set of drivers that controls it."""

import itertools
from pathlib import Path
from typing import TextIO

from instances import cached, generated

CHECK_SIZES = (100_000, 1_000_000, 10_000_000)
CHECKS = (*(f"scalefree {nodes} 2 1" for nodes in CHECK_SIZES), f"chain {CHECK_SIZES[-1]}")
NETWORKX_CHECK = CHECKS[1]

# About as large as real networks come, and ten times that.
READING_SIZES = (10_000, 100_000)
READING_FORMATS = ("tsv", "sif", "graphml", "dot", "bnet", "booleannet", "aeon", "sbml")


def controlled_network(name: str) -> tuple[Path, Path]:
    """The files of a network and of its drivers."""
    family, nodes = name.split()[0], int(name.split()[1])
    if family == "chain":
        chain = cached(f"chain-{nodes}.tsv", lambda out: out.writelines(f"x{v - 1}\tx{v}\n" for v in range(1, nodes)))
        return chain, cached("chain.drivers", lambda out: out.write("x0\n"))
    arcs = generated(name)
    return arcs, cached(f"{arcs.stem}.drivers", lambda out: write_greedy_drivers(arcs, nodes, out))


def write_greedy_drivers(arcs: Path, nodes: int, out: TextIO) -> None:
    """One pass over a generated file, whose arcs are grouped by target.

    A node that regulates no earlier free node cannot close a cycle. It stays free if one of its
    regulators is still unused and none is already a channel.
    """
    feeds_free, is_channel = bytearray(nodes), bytearray(nodes)
    with arcs.open() as lines:
        for name, group in itertools.groupby(map(str.split, lines), key=lambda arc: arc[1]):
            node, regulators = int(name[1:]), [int(source[1:]) for source, _ in group]
            unused = [u for u in regulators if not feeds_free[u]]
            if feeds_free[node] or node in regulators or not unused or any(is_channel[u] for u in regulators):
                out.write(name + "\n")
                continue
            is_channel[unused[-1]] = True
            for u in regulators:
                feeds_free[u] = True
