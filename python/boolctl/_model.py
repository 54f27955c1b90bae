"""Turns each kind of model into a file that the command reads.

The optional libraries are never imported: whoever holds one of their objects has imported it already.
"""

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from ._errors import InputError


@dataclass(frozen=True)
class Source:
    """A model: a path, or the text of a file in some format."""

    label: str
    format: str | None = None
    text: str | None = None
    # Only a graph's nodes can differ from their names.
    nodes: dict[str, Any] = field(default_factory=dict)
    names: dict[Any, str] = field(default_factory=dict)

    def name(self, node: Any) -> str:
        if node in self.names:
            return self.names[node]
        if str(node) in self.nodes:
            raise InputError(f"the graph has no node {node!r}; did you mean {self.nodes[str(node)]!r}?")
        return str(node)

    def node(self, name: str) -> Any:
        return self.nodes.get(name, name)

    def node_list(self, names: Iterable[str] | None) -> list[Any]:
        return [self.node(name) for name in names or ()]

    def keyed(self, values: Mapping[str, Any] | None) -> dict[Any, Any]:
        return {self.node(name): value for name, value in (values or {}).items()}


def source_of(model: object) -> Source:
    if isinstance(model, str | os.PathLike):
        # Absolute, so that a result can draw itself after the working directory has changed.
        return Source(absolute(model))
    if is_instance(model, "networkx", "Graph"):
        return from_graph(model)
    if is_instance(model, "biodivine_aeon", "BooleanNetwork"):
        return from_aeon(model)
    if is_instance(model, "colomoto.minibn", "MultiValuedNetwork"):
        raise InputError("this minibn network is multi-valued: make it Boolean first, with bioLQM's booleanize")
    if isinstance(model, Mapping):  # minibn's BooleanNetwork is one.
        return from_rules(model)
    raise TypeError(
        "a model is a path, a mapping of names to rules, a NetworkX graph, or a BooleanNetwork of "
        f"biodivine_aeon or minibn, not {type(model).__name__}"
    )


def absolute(path: str | os.PathLike[str]) -> str:
    """No shell has expanded a ~ in a notebook's path."""
    return os.path.abspath(os.path.expanduser(os.fsdecode(path)))


def is_instance(model: object, module: str, name: str) -> bool:
    return isinstance(model, getattr(sys.modules.get(module), name, ()))


def from_rules(rules: Mapping[Any, Any]) -> Source:
    """Line n of the file is the nth rule, so that the command's messages point at it."""
    lines = []
    for name, rule in rules.items():
        if not isinstance(name, str):
            raise TypeError(f"the names in a mapping of rules are strings, not {name!r}")
        if not (isinstance(rule, str) or is_instance(rule, "boolean", "Expression") or rule in (0, 1)):
            raise TypeError(f"the rule of {name} must be a string such as 'A & !B', True or False, not {rule!r}")
        # These would end the name, or start another line or a comment, and so be misread rather than refused.
        if name.split() != [name] or "," in name or "#" in name:
            raise InputError(f"{name!r} cannot be the name of a node in a rule")
        if "#" in str(rule):
            raise InputError(f"the rule of {name} holds a '#': {rule}")
        lines.append(f"{name}, {' '.join(str(rule).split())}\n")
    return Source("rules", "bnet", "".join(lines))


def from_aeon(network: Any) -> Source:
    """SBML keeps isolated variables and their order, but would pass an unknown function off as an input."""
    unknown = [v for v in network.variables() if network.get_update_function(v) is None and network.predecessors(v)]
    if unknown or network.explicit_parameter_count():
        return Source("network", "aeon", network.to_aeon())
    return Source("network", "sbml", network.to_sbml())


def from_graph(graph: Any) -> Source:
    names = distinct_names(graph)
    ids = {node: quoteattr(name) for node, name in names.items()}
    lines = [
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        '<key id="sign" for="edge" attr.name="sign" attr.type="string"/>',
        f'<graph edgedefault="{"directed" if graph.is_directed() else "undirected"}">',
        *(f"<node id={name}/>" for name in ids.values()),
    ]
    for source, target, sign in graph.edges(data="sign"):
        data = "" if sign is None else f'<data key="sign">{escape(printable(sign))}</data>'
        lines.append(f"<edge source={ids[source]} target={ids[target]}>{data}</edge>")
    lines.append("</graph></graphml>")
    return Source("graph", "graphml", "\n".join(lines), {name: node for node, name in names.items()}, names)


def printable(value: object) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in str(value)).split())


def distinct_names(nodes: Iterable[Any]) -> dict[Any, str]:
    """Each node as it prints, since pictures and messages show these names. 1 and "1" are told apart by a suffix."""
    names = {node: printable(node) or "unnamed" for node in nodes}
    wanted, taken = set(names.values()), set[str]()
    for suffix, (node, name) in enumerate(names.items()):
        if name in taken:
            while name in taken or name in wanted:
                name += f"~{suffix}"
            names[node] = name
        taken.add(name)
    return names
