"""How each of the project's performance targets stands in the result file."""

import itertools
import statistics
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

import instances
import scale
import suites
from instances import Instance
from race import Race
from results import Results, Run
from units import duration, memory

T = TypeVar("T")
Finding = tuple[bool, str]

EASY_NETWORKS = ("breast_cancer", "bsubtilis", "yeast_gold", "yeastract", "trrust_human", "gnutella31")
# "About linear" allows this much more than tenfold for ten times the input: caches stop helping.
LINEAR_GROWTH = 20
NAMES_SHOWN = 8


class NotMeasuredError(Exception):
    pass


@dataclass
class Standing:
    target: str
    met: bool | None
    measured: str


def need(value: T | None) -> T:
    if value is None:
        raise NotMeasuredError
    return value


def listed(label: str, names: Iterable[str]) -> str:
    names = list(names)
    more = f" and {len(names) - NAMES_SHOWN} more" if len(names) > NAMES_SHOWN else ""
    return f"; {label}: {', '.join(names[:NAMES_SHOWN])}{more}" if names else ""


def at_most(run: Run, size: float | None) -> bool:
    return size is None or (run.size is not None and run.size <= size)


def outcome(run: Run) -> str:
    return (
        f"proven in {duration(run.seconds)}"
        if run.solved
        else f"{run.size}, bound {run.lower_bound}, at {run.limit:g} s"
    )


def contradictions(results: Results) -> list[str]:
    """Instances where some bound exceeds some set, over all solvers and the reference figures."""
    references = {(i.suite, i.name): i for name in (*instances.RACES, "models") for i in instances.suite(name)}
    runs: dict[tuple[str, str], list[Run]] = {}
    for run in results.all():
        if run.lower_bound is not None:
            runs.setdefault((run.suite, run.instance), []).append(run)
    found = []
    for key, group in runs.items():
        known = references.get(key, Instance(*key))
        sizes, bounds = [run.size for run in group], [run.lower_bound for run in group]
        # A reference row whose own bound exceeds its own set proves nothing.
        if (known.lower_bound or 0) <= (known.best_known or 0):
            sizes, bounds = [*sizes, known.best_known], [*bounds, known.lower_bound]
        if any(bound > size for bound in bounds if bound for size in sizes if size):
            found.append(known.name)
    return found


@dataclass
class Targets:
    results: Results
    race: Race

    def run(self, suite: str, name: str, solver: str = "boolctl") -> Run:
        return need(self.results.get(suite, name, solver))

    def runs(self, suite: str) -> list[tuple[Instance, Run]]:
        return [(instance, self.run(suite, instance.name)) for instance in instances.suite(suite)]

    def within(self, instance: Instance, seconds: float) -> Run:
        """A run that had at most this long."""
        runs = [run for run in self.results.of(instance.suite) if run.instance == instance.name]
        return need(next((run for run in runs if min(run.limit, run.seconds) <= seconds), None))

    def duels(self) -> list[tuple[Run, Run]]:
        """boolctl and the fastest peer, wherever a peer has a proof."""
        return need([(need(heat.ours), peer) for heat in self.race.heats if (peer := heat.fastest_peer)] or None)

    def consistent(self) -> Finding:
        wrong = contradictions(self.results)
        failed = [f"{run.solver} {run.instance}" for run in self.results.all() if run.error]
        return not wrong + failed, f"{len(self.results.all())} runs" + listed("wrong", wrong) + listed("failed", failed)

    def easy_networks(self) -> Finding:
        runs = [self.run("networks", name) for name in EASY_NETWORKS]
        slowest = max(runs, key=lambda run: run.seconds)
        return all(run.solved and run.seconds < 1 for run in runs), f"slowest: {slowest.instance}, {outcome(slowest)}"

    def peer_proofs(self) -> Finding:
        missed = [ours.instance for ours, _ in self.duels() if not ours.solved]
        return not missed, f"{len(self.duels()) - len(missed)} of {len(self.duels())}" + listed("not", missed)

    def speed_up(self) -> Finding:
        ratios = [(peer.seconds / ours.seconds, peer.seconds) for ours, peer in self.duels()]
        mean = statistics.geometric_mean(ratio for ratio, _ in ratios)
        text = f"{mean:.1f} times over {len(ratios)} instances"
        if hard := [ratio for ratio, seconds in ratios if seconds >= 1]:
            text += f"; {statistics.geometric_mean(hard):.1f} times over the {len(hard)} that take it 1 s or more"
        return mean >= 30, text

    def never_behind(self) -> Finding:
        heats = need([(need(heat.ours), heat.peers) for heat in self.race.heats if heat.peers] or None)
        size = [ours.instance for ours, peers in heats if not all(at_most(ours, peer.size) for peer in peers)]
        bound = [
            ours.instance for ours, peers in heats if any((ours.lower_bound or 0) < (p.lower_bound or 0) for p in peers)
        ]
        level = len(heats) - len({*size, *bound})
        text = f"level or ahead on {level} of {len(heats)}"
        return level == len(heats), text + listed("behind in size", size) + listed("behind in bound", bound)

    def real_networks(self) -> Finding:
        runs = [run for _, run in self.runs("networks")]
        unproven = [run.instance for run in runs if not run.solved or run.seconds > suites.MINUTE]
        return len(runs) - len(unproven) >= 13, f"{len(runs) - len(unproven)} of {len(runs)}" + listed("not", unproven)

    def proven(self, name: str) -> Finding:
        run = self.run("generated", name)
        return run.solved and run.seconds <= suites.MINUTE, outcome(run)

    def best_known_quickly(self) -> Finding:
        pairs = [(network, self.within(network, suites.QUICK_SECONDS)) for network in instances.suite("networks")]
        worse = [f"{i.name} ({run.size} for {i.best_known})" for i, run in pairs if not at_most(run, i.best_known)]
        better = [
            f"{i.name} ({run.size} for {i.best_known})" for i, run in pairs if at_most(run, need(i.best_known) - 1)
        ]
        return not worse, f"{len(pairs) - len(worse)} of {len(pairs)}" + listed("worse", worse) + listed(
            "better", better
        )

    def large_random(self) -> Finding:
        instance = next(i for i in instances.suite("generated") if i.name == "nk 100000 3 1")
        run = self.within(instance, 30)
        return at_most(run, instance.best_known), f"{run.size} for {instance.best_known}"

    def graphs(self) -> Finding:
        pairs = self.runs("graphs")
        bremen = [run.solved for graph, run in pairs if graph.name.startswith("bremen")]
        pace = [run.solved for graph, run in pairs if not graph.name.startswith("bremen")]
        excess = max((run.size or graph.nodes) / need(graph.best_known) - 1 for graph, run in pairs)
        text = f"{sum(bremen)} of {len(bremen)} and {sum(pace)} of {len(pace)}; largest excess {excess:.2%}"
        return all(bremen) and sum(pace) >= 6 and excess <= 0.01, text

    def million(self) -> Finding:
        run = self.run("generated", "scalefree 1000000 2 1")
        return run.solved and run.seconds <= 5 and run.peak_mb <= 1024, f"{outcome(run)}, {memory(run.peak_mb)}"

    def against_networkx(self) -> Finding:
        ours, theirs = (self.run("check", scale.NETWORKX_CHECK, solver) for solver in ("boolctl", "networkx"))
        return ours.solved and theirs.seconds >= 20 * ours.seconds, f"{theirs.seconds / ours.seconds:.1f} times"

    def check_growth(self) -> Finding:
        *sizes, chain = (self.run("check", name) for name in scale.CHECKS)
        met, text = growth(list(itertools.pairwise(sizes)))
        return met and chain.solved, text

    def reading_growth(self) -> Finding:
        usual, tenfold = (
            [self.run("reading", f"{f} {nodes}") for f in scale.READING_FORMATS] for nodes in scale.READING_SIZES
        )
        return growth(list(zip(usual, tenfold, strict=True)))

    def steer(self) -> Finding:
        run = self.run("steer", suites.TRRUST.name)
        return run.solved, f"{run.size} steps, found in {duration(run.seconds)}" if run.solved else "no sequence"

    def models_answered(self) -> Finding:
        runs = [run for _, run in self.runs("models")]
        answered, confirmed = sum(run.size is not None for run in runs), sum(bool(run.confirmed) for run in runs)
        return answered == len(runs), f"{answered} of {len(runs)}; the independent check ended on {confirmed}"

    def models_proven(self) -> Finding:
        runs = [run for _, run in self.runs("models")]
        proven = sum(run.solved for run in runs)
        median, peak = statistics.median(run.seconds for run in runs), max(run.peak_mb for run in runs)
        text = f"{proven} of {len(runs)}, median {duration(median)}, at most {memory(peak)}"
        return proven >= 180 and median < 0.02 and peak < 2048, text

    def signed(self, logic: str) -> Finding:
        run = self.run("signed", logic)
        gap = need(run.size) / max(1, need(run.lower_bound)) - 1
        return gap <= 0.02, f"{run.size}, {outcome(run)}" if run.solved else f"{outcome(run)}: {gap:.1%}"

    def roles_of_models(self) -> Finding:
        runs = [self.run("roles", model.name) for model in suites.roles_models()]
        undecided = [run.instance for run in runs if not run.solved]
        decided, median = len(runs) - len(undecided), statistics.median(run.seconds for run in runs)
        return decided >= 0.95 * len(runs), f"{decided} of {len(runs)}, median {duration(median)}" + listed(
            "not", undecided
        )

    def roles_of_network(self) -> Finding:
        run = self.run("roles", suites.TRRUST.name)
        return run.solved, duration(run.seconds) if run.solved else f"{run.size} nodes undecided"

    def standings(self) -> Iterator[Standing]:
        judges: dict[str, Callable[[], Finding]] = {
            "No run fails, and no bound exceeds any solver's set or a reference set": self.consistent,
            "Six gene and peer-to-peer networks proven in under 1 s each": self.easy_networks,
            "Whatever a peer proves, boolctl proves": self.peer_proofs,
            "30 times faster than the best peer, in the geometric mean": self.speed_up,
            "Never behind a peer at the limit": self.never_behind,
            "13 real networks proven in 60 s": self.real_networks,
            "`nk 10000 2` proven in 60 s": lambda: self.proven("nk 10000 2 1"),
            "`local 100000 2` proven in 60 s": lambda: self.proven("local 100000 2 1"),
            "The best known size on every real network in 5 s": self.best_known_quickly,
            "The best known size on `nk 100000 3` in 30 s": self.large_random,
            "All Bremen and 6 PACE graphs proven in 60 s, the rest within 1%": self.graphs,
            "`scalefree 1000000 2` proven in 5 s and 1 GB": self.million,
            "`check` on it 20 times faster than NetworkX": self.against_networkx,
            "`check` about linear up to 10 million nodes, a chain included": self.check_growth,
            "Reading about linear in every format": self.reading_growth,
            "`steer` takes trrust_human from zeros to a random state": self.steer,
            "A set for every published model": self.models_answered,
            "180 models proven in 10 s each, median under 20 ms, under 2 GB": self.models_proven,
            "Signed trrust_human under `and-not` within 2% of its bound in 30 s": lambda: self.signed("and-not"),
            "Signed trrust_human under `veto` within 2% of its bound in 30 s": lambda: self.signed("veto"),
            "`roles` in 10 s for 95% of the models of up to 100 nodes": self.roles_of_models,
            "`roles` in 60 s for trrust_human": self.roles_of_network,
        }
        for target, judge in judges.items():
            try:
                yield Standing(target, *judge())
            except NotMeasuredError:
                yield Standing(target, None, "")


def growth(steps: list[tuple[Run, Run]]) -> Finding:
    time = max(large.seconds / small.seconds for small, large in steps)
    space = max(large.peak_mb / small.peak_mb for small, large in steps)
    met = max(time, space) <= LINEAR_GROWTH and all(run.solved for step in steps for run in step)
    return met, f"ten times the nodes takes at most {time:.1f} times the time and {space:.1f} times the memory"
