"""Decides whether drivers control a .bnet model, with biodivine_aeon's decision diagrams.

Usage: verify_rules.py MODEL.bnet DRIVER...  Prints "controllable", or why not.

Free nodes fall into groups that share no variable. The network is controllable when each group's
state graph is strongly connected and the groups' periods are pairwise coprime.
"""

import itertools
import math
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from biodivine_aeon import Bdd, BddVariableSet

PRECEDENCE = {"(": 0, "|": 1, "&": 2, "!": 3}
CONSTANTS = {"0": False, "1": True, "false": False, "true": True}
NEXT = "__next"


def postfix(rule: str) -> Iterator[str]:
    """Reorder a rule without recursion: published rules nest ten thousand deep."""
    waiting = ["("]
    for token in re.findall(r"\w+|\S", rule + ")"):
        if token in "(!":
            waiting.append(token)
        elif token in "&|)":
            while PRECEDENCE[waiting[-1]] >= PRECEDENCE.get(token, 1):
                yield waiting.pop()
            if token == ")":
                waiting.pop()
            else:
                waiting.append(token)
        else:
            yield token


def read(path: Path) -> dict[str, list[str]]:
    rows = (line.partition("#")[0].partition(",") for line in path.read_text().splitlines())
    return {name.strip(): list(postfix(rule)) for name, _, rule in rows if rule and name.strip().lower() != "targets"}


def names_in(rule: list[str]) -> list[str]:
    return list(dict.fromkeys(token for token in rule if token not in PRECEDENCE and token not in CONSTANTS))


def evaluate(rule: list[str], space: BddVariableSet) -> Bdd:
    stack: list[Bdd] = []
    for token in rule:
        if token == "!":
            stack.append(stack.pop().l_not())
        elif token in "&|":
            stack.append((Bdd.l_and if token == "&" else Bdd.l_or)(stack.pop(), stack.pop()))
        else:
            stack.append(space.mk_const(CONSTANTS[token]) if token in CONSTANTS else space.mk_literal(token, True))
    return stack.pop()


def groups(reads: dict[str, list[str]]) -> Iterator[list[str]]:
    """Free nodes linked by a variable, ordered so that few variables are half used at any point."""
    touches = {node: {node, *names} for node, names in reads.items()}
    while touches:
        group, seen = list[str](), set[str]()
        while near := [node for node in touches if not group or touches[node] & seen]:
            users = Counter(name for names in touches.values() for name in names)
            group.append(min(near, key=lambda v: sum((x not in seen) - (users[x] == 1) for x in touches[v])))
            seen |= touches.pop(group[-1])
        yield group


def period(rules: dict[str, list[str]]) -> int | None:
    """The period of a group's state graph, or None where it is not strongly connected."""
    reads = {node: names_in(rule) for node, rule in rules.items()}
    names = dict.fromkeys(name for node in rules for name in (*reads[node], node))
    space = BddVariableSet([name + suffix for name in names for suffix in ("", NEXT)])
    last_reader = {name: node for node in rules for name in reads[node] if name not in rules}
    relation = space.mk_true()
    for node, rule in rules.items():
        relation = relation.l_and(space.mk_literal(node + NEXT, True).l_iff(evaluate(rule, space)))
        relation = relation.r_exists([name for name in reads[node] if last_reader.get(name) == node])
    now, then = list(rules), [node + NEXT for node in rules]

    def orbit(step: Callable[[Bdd], Bdd]) -> int | None:
        """Step from one state until the sets repeat. They must cover every state."""
        states, covered, seen = space.mk_conjunctive_clause(dict.fromkeys(now, False)), space.mk_false(), list[Bdd]()
        while states not in seen:
            seen.append(states)
            covered, states = covered.l_or(states), step(states)
        return len(seen) - seen.index(states) if covered.is_true() else None

    def successors(states: Bdd) -> Bdd:
        return relation.l_and(states).r_exists(now).rename(list(zip(then, now, strict=True)))

    def predecessors(states: Bdd) -> Bdd:
        return relation.l_and(states.rename(list(zip(now, then, strict=True)))).r_exists(then)

    return orbit(predecessors) and orbit(successors)


def verdict(rules: dict[str, list[str]], drivers: set[str]) -> str:
    reads = {node: names_in(rule) for node, rule in rules.items() if node not in drivers}
    if inputs := {name for rule in rules.values() for name in names_in(rule)} - rules.keys() - drivers:
        return f"the input {min(inputs)} is not driven"
    periods = []
    for group in groups(reads):
        found = period({node: rules[node] for node in group})
        if found is None:
            return f"the states of {', '.join(group)} are not strongly connected"
        periods.append(found)
    if any(math.gcd(a, b) > 1 for a, b in itertools.combinations(periods, 2)):
        return "two groups have periods with a common factor"
    return "controllable"


if __name__ == "__main__":
    print(verdict(read(Path(sys.argv[1])), set(sys.argv[2:])))
