"""boolctl and the peers on the instances that all of them can run, at one limit."""

from collections import Counter
from dataclasses import dataclass

import instances
from instances import Instance
from peer_runs import TITLES
from results import Results, Run

SOLVERS = {"boolctl": "boolctl", **TITLES}


@dataclass
class Heat:
    instance: Instance
    runs: dict[str, Run]

    @property
    def ours(self) -> Run | None:
        return self.runs.get("boolctl")

    @property
    def peers(self) -> list[Run]:
        return [run for solver, run in self.runs.items() if solver != "boolctl"]

    @property
    def fastest_peer(self) -> Run | None:
        return min((run for run in self.peers if run.solved), key=lambda run: run.seconds, default=None)


class Race:
    """The limit is the one at which most peer runs were made: only runs with that limit are compared."""

    def __init__(self, results: Results) -> None:
        runs = [run for run in results.all() if run.suite in instances.RACES]
        limits = Counter(run.limit for run in runs if run.solver in TITLES) or Counter(run.limit for run in runs)
        self.limit = max(limits, key=lambda limit: (limits[limit], limit), default=0)
        fresh = dict.fromkeys(run.instance for run in runs if run.suite == "fresh")
        fixed = [instance for suite in instances.RACES if suite != "fresh" for instance in instances.suite(suite)]
        self.heats = []
        for instance in (*fixed, *map(instances.fresh, fresh)):
            found = {solver: results.get(instance.suite, instance.name, solver, self.limit) for solver in SOLVERS}
            self.heats.append(Heat(instance, {solver: run for solver, run in found.items() if run}))

    def proof_times(self, solver: str) -> list[float]:
        return sorted(run.seconds for heat in self.heats if (run := heat.runs.get(solver)) and run.solved)
