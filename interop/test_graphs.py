"""NetworkX and openpyxl exchange graphs with boolctl."""

import networkx as nx
import openpyxl
import pytest
from biodivine_aeon import BooleanNetwork

from command import boolctl, convert, published


def as_we_read(path, tmp_path, *options):
    return nx.read_graphml(convert(path, tmp_path / "out.graphml", *options))


def test_our_graphml_has_the_regulations(model, tmp_path):
    graph = as_we_read(model, tmp_path)
    network = BooleanNetwork.from_file(str(model)).infer_valid_graph()
    name, words = network.get_variable_name, {"+": "activation", "-": "inhibition", None: "dual"}
    assert graph.is_directed()
    assert set(graph) == set(network.variable_names())
    assert set(graph.edges(data="sign")) == {
        (name(r["source"]), name(r["target"]), words[r["sign"]]) for r in network.regulations()
    }


def test_odd_names_stay_text(odd_names, tmp_path):
    assert list(as_we_read(odd_names, tmp_path)) == boolctl("info", odd_names)["order"]


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_edgelist, nx.write_weighted_edgelist])
def test_we_read_what_networkx_writes(write, tmp_path):
    graph = nx.relabel_nodes(nx.gnm_random_graph(30, 120, seed=1, directed=True), lambda i: f"β{i}&co")
    nx.set_edge_attributes(graph, 0.5, "weight")
    write(graph, tmp_path / "graph")
    assert set(as_we_read(tmp_path / "graph", tmp_path).edges) == set(graph.edges)


def test_we_read_what_openpyxl_writes(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Arcs of a screen"], [], ["Effect", "Target", "Source"], [-1, "NF-κB", "IκB"], [1, 7157, "NF-κB"]]:
        book.active.append(row)
    book.save(tmp_path / "arcs.xlsx")
    arcs = set(as_we_read(tmp_path / "arcs.xlsx", tmp_path).edges(data="sign"))
    assert arcs == {("IκB", "NF-κB", "inhibition"), ("NF-κB", "7157", "activation")}


@pytest.mark.parametrize("path", published("formats/*/*.gml"), ids=lambda p: p.name)
def test_real_gml_reads_alike(path, tmp_path):
    theirs = nx.parse_gml(path.read_text().replace("directed 1", "directed 1 multigraph 1"))
    ours = as_we_read(path, tmp_path)
    assert set(ours) == {name.strip() for name in theirs}
    assert set(ours.edges) == {(u.strip(), v.strip()) for u, v in theirs.edges()}
