"""`boolctl check` as a NetworkX user would write it. Prints its seconds, without the import.

Usage: networkx_check.py ARCS.tsv DRIVERS.txt. Exits 1 where the network is not controllable.
"""

import sys
import time
from pathlib import Path

import networkx as nx


def controlled_paths(arcs: str, drivers: list[str]) -> list[list[str]] | None:
    graph = nx.read_edgelist(arcs, delimiter="\t", create_using=nx.DiGraph)
    driven = set(drivers)
    graph.remove_edges_from([(u, v) for u, v in graph.edges if v in driven])
    channel = {next(iter(targets)): u for u, targets in graph.adjacency() if len(targets) == 1}
    if len(channel) < len(graph) - len(driven) or not nx.is_directed_acyclic_graph(graph):
        return None
    following = {u: v for v, u in channel.items()}
    paths = [[driver] for driver in drivers]
    for path in paths:
        while path[-1] in following:
            path.append(following[path[-1]])
    return paths


if __name__ == "__main__":
    began = time.perf_counter()
    paths = controlled_paths(sys.argv[1], Path(sys.argv[2]).read_text().split())
    print(time.perf_counter() - began)
    sys.exit(paths is None)
