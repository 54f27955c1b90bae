"""Checks every answer against the instance file. Shares no code with boolctl or with the peers."""

import graphlib
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from results import Run

# The check of general rules is exponential at worst. Past this, the set is reported as unconfirmed.
RULES_SECONDS = 3


class WrongAnswerError(Exception):
    pass


def arcs_of(path: Path) -> Iterator[list[str]]:
    with path.open() as lines:
        yield from (line.rstrip("\n").split("\t")[:2] for line in lines if line.strip() and not line.startswith("#"))


def check_drivers(path: Path, drivers: set[str]) -> None:
    """With AND rules, free nodes must form no cycle, and each must be some regulator's only free target."""
    nodes: set[str] = set()
    regulators = defaultdict(set)
    for source, target in arcs_of(path):
        nodes.update((source, target))
        if target not in drivers:
            regulators[target].add(source)
    if unknown := drivers - nodes:
        raise WrongAnswerError(f"{path.name} has no node {min(unknown)}")
    free_targets = Counter(source for sources in regulators.values() for source in sources)
    for node in nodes - drivers:
        if all(free_targets[source] > 1 for source in regulators[node]):
            raise WrongAnswerError(f"{path.name}: {node} is free and has no channel")
    try:
        graphlib.TopologicalSorter(regulators).prepare()
    except graphlib.CycleError as cycle:
        raise WrongAnswerError(f"{path.name}: free cycle {cycle.args[1]}") from None


def check_dominating(path: Path, chosen: set[str]) -> None:
    vertices, dominated = set(), set(chosen)
    for fields in map(str.split, path.read_text().splitlines()):
        if fields and fields[0] == "p":
            vertices = {str(v + 1) for v in range(int(fields[2]))}
        elif fields and fields[0] != "c" and chosen.intersection(fields):
            dominated.update(fields)
    if dominated != vertices:
        raise WrongAnswerError(f"{path.name}: vertex {min(dominated ^ vertices)} is unknown or not dominated")


def check(path: Path, chosen: set[str]) -> None:
    (check_dominating if path.suffix == ".gr" else check_drivers)(path, chosen)


def check_figures(run: Run, size: int) -> None:
    if run.size != size or run.lower_bound is None or run.lower_bound > size or run.solved != (run.lower_bound == size):
        raise WrongAnswerError(f"a set of {size} does not fit {run}")


def check_rules(path: Path, drivers: set[str]) -> bool:
    """Check drivers of a .bnet model. Returns whether the check ended in its time."""
    command = [sys.executable, str(Path(__file__).with_name("verify_rules.py")), str(path), *drivers]
    try:
        verdict = subprocess.run(command, timeout=RULES_SECONDS, stdout=subprocess.PIPE, text=True, check=True).stdout
    except subprocess.TimeoutExpired:
        return False
    if verdict.strip() != "controllable":
        raise WrongAnswerError(f"{path.name}: {verdict}")
    return True


def check_sequence(path: Path, drivers: list[str], controls: list[str], target: dict[str, int]) -> None:
    """Replay controls from all zeros under AND rules."""
    arcs, state = list(arcs_of(path)), dict.fromkeys(target, 0)
    for step in controls:
        blocked = {node for regulator, node in arcs if not state[regulator]}
        state = {node: int(node not in blocked) for node in state} | dict(zip(drivers, map(int, step), strict=True))
    if state != target:
        raise WrongAnswerError(f"{path.name}: the controls miss the target")
