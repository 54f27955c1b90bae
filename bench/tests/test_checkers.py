"""The benchmark's checkers against explicit state graphs, and its bookkeeping."""

import itertools
import random

import networkx as nx
import pytest

import verify
import verify_rules
from peers.cycles import repair
from peers.problem import Control
from peers.program import ChannelProgram
from results import Results, Run

NODES = "abcd"
SUBSETS = [set(subset) for size in range(5) for subset in itertools.combinations(NODES, size)]


def controllable(rules, drivers):
    code = {
        v: compile(rule.replace("!", " not ").replace("&", "and").replace("|", "or").strip(), v, "eval")
        for v, rule in rules.items()
    }
    moves = nx.DiGraph()
    for state in itertools.product((False, True), repeat=len(NODES)):
        values = dict(zip(NODES, state, strict=True))
        choices = [(False, True) if v in drivers else (eval(code[v], values),) for v in NODES]
        moves.add_edges_from((state, after) for after in itertools.product(*choices))
    return nx.is_strongly_connected(moves)


def random_rule(rng, depth):
    if depth == 0 or rng.random() < 0.3:
        return rng.choice(["", "!"]) + rng.choice(NODES)
    rule = f"{random_rule(rng, depth - 1)} {rng.choice('&|')} {random_rule(rng, depth - 1)}"
    return rng.choice(["{}", "({})", "!({})"]).format(rule)


def random_conjunctive(seed, path):
    rng = random.Random(seed)
    regulators = {v: rng.sample(NODES, rng.randint(1, 2)) for v in NODES}
    path.write_text("".join(f"{u}\t{v}\n" for v in NODES for u in regulators[v]))
    return {v: " & ".join(regulators[v]) for v in NODES}


@pytest.mark.parametrize("seed", range(40))
def test_general_checker(seed):
    rng = random.Random(seed)
    rules = {v: random_rule(rng, 2) for v in NODES}
    parsed = {v: list(verify_rules.postfix(rule)) for v, rule in rules.items()}
    for drivers in SUBSETS:
        assert (verify_rules.verdict(parsed, drivers) == "controllable") == controllable(rules, drivers), drivers


@pytest.mark.parametrize("seed", range(20))
def test_conjunctive_checker(seed, tmp_path):
    rules = random_conjunctive(seed, tmp_path / "arcs.tsv")
    for drivers in SUBSETS:
        if controllable(rules, drivers):
            verify.check(tmp_path / "arcs.tsv", drivers)
        else:
            with pytest.raises(verify.WrongAnswerError):
                verify.check(tmp_path / "arcs.tsv", drivers)


@pytest.mark.parametrize("seed", range(20))
def test_peers_program_admits_exactly_the_valid_sets(seed, tmp_path):
    rules = random_conjunctive(seed, tmp_path / "arcs.tsv")
    problem = Control(tmp_path / "arcs.tsv")
    model, admitted = ChannelProgram(problem), set()
    for x in itertools.product((0, 1), repeat=model.program.columns):
        slacks = [
            (row.limit - sum(x[j] for j in row.plus) + sum(x[j] for j in row.minus), row) for row in model.program.rows
        ]
        if all(slack == 0 if row.equal else slack >= 0 for slack, row in slacks):
            repaired, _ = repair(problem, {v for v, column in model.free.items() if x[column]})
            admitted.add(frozenset(problem.drivers(repaired)))
    assert admitted == {frozenset(drivers) for drivers in SUBSETS if controllable(rules, drivers)}


def test_dominating_checker(tmp_path):
    path = tmp_path / "path.gr"
    path.write_text("p ds 4 2\n1 2\n2 3\n")
    verify.check(path, {"2", "4"})
    for wrong in ({"2"}, {"1", "4"}, {"2", "4", "5"}):
        with pytest.raises(verify.WrongAnswerError):
            verify.check(path, wrong)


def test_new_version_replaces_runs_at_every_limit(tmp_path):
    results = Results(tmp_path / "results.jsonl")
    for version, limit in [("old", 5), ("old", 60), ("new", 30), ("new", 5)]:
        results.add(Run("networks", "n", "boolctl", version, limit, 1, 1, 1, 1, machine="any"))
    results.compact()
    assert sorted((run.version, run.limit) for run in Results(results.path).all()) == [("new", 5), ("new", 30)]
