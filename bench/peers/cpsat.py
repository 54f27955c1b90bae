"""OR-Tools CP-SAT."""

import os
import threading
from collections.abc import Sequence

from ortools.sat.python import cp_model

from . import program
from .problem import Control, Cover
from .progress import Progress

# Below this many workers CP-SAT's default portfolio leaves out max_lp, the search that proves these instances.
DEFAULT_PORTFOLIO_WORKERS = 8
POLL_SECONDS = 0.02


def build(source: program.Program) -> cp_model.CpModel:
    model = cp_model.CpModel()
    x = [model.new_bool_var("") for _ in range(source.columns)]
    for row in source.rows:
        plus, minus = [x[j] for j in row.plus], [x[j] for j in row.minus]
        if row.equal:
            model.add_exactly_one([*plus, ~minus[0]])
        elif minus:
            model.add(sum(plus) - sum(minus) <= row.limit)
        elif row.limit == 1:
            model.add_at_most_one(plus)
        else:
            model.add_bool_or([~column for column in plus])
    model.minimize(source.offset - cp_model.LinearExpr.sum(x[: source.counted]))
    for column, value in zip(x, source.start, strict=False):
        model.add_hint(column, value)
    return model


class Latest(cp_model.CpSolverSolutionCallback):
    """Keeps the newest solution, so that the search need not wait while it is repaired."""

    def __init__(self) -> None:
        super().__init__()
        self.waiting: list[Sequence[int]] = []

    def on_solution_callback(self) -> None:
        self.waiting[:] = [list(self.response_proto.solution)]


def run(task: program.Round) -> None:
    model, solver, latest = build(task.program), cp_model.CpSolver(), Latest()
    cores = len(os.sched_getaffinity(0))
    solver.parameters.max_time_in_seconds = task.progress.left()
    solver.parameters.num_workers = cores
    if cores < DEFAULT_PORTFOLIO_WORKERS:
        # The other workers run the neighbourhood and local searches, which find the good sets.
        solver.parameters.num_full_subsolvers = 1
        solver.parameters.subsolvers.append("max_lp")
    solver.best_bound_callback = task.progress.bounded
    search = threading.Thread(target=solver.solve, args=(model, latest))
    search.start()
    while search.is_alive() or latest.waiting:
        if latest.waiting:
            task.on_solution(latest.waiting.pop())
        if task.should_stop():
            solver.stop_search()
        search.join(POLL_SECONDS)
    if solver.response_proto.status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        task.progress.bounded(solver.best_objective_bound)


def solve(problem: Control | Cover, progress: Progress) -> None:
    program.solve(problem, progress, run)
