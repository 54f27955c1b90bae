"""The 0-1 programs that CP-SAT and HiGHS solve, and the loop that adds cycle rows lazily."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from .cycles import Cycle, repair, short_cycles
from .problem import Control, Cover
from .progress import Progress

# A round whose best solution holds cycles is restarted with them after this share of the limit,
# then after twice as long each time. A round whose best solution is valid is never interrupted.
FIRST_ROUND_SHARE = 0.15


@dataclass
class Row:
    """sum(plus) - sum(minus) is at most the limit, or equals it."""

    plus: Sequence[int]
    minus: Sequence[int]
    limit: int
    equal: bool = False


@dataclass
class Program:
    """Minimise the offset minus the sum of the first `counted` columns."""

    columns: int
    counted: int
    offset: int
    rows: list[Row] = field(default_factory=list)
    start: list[int] = field(default_factory=list)

    def new_column(self) -> int:
        self.columns += 1
        return self.columns - 1


@dataclass
class Round:
    """One call of a solver, which passes on each solution and polls should_stop."""

    program: Program
    progress: Progress
    on_solution: Callable[[Sequence[float]], None]
    should_stop: Callable[[], bool]


Backend = Callable[[Round], None]


def solve_cover(cover: Cover, progress: Progress, backend: Backend) -> None:
    """A column is 1 where its vertex is left out."""
    n = cover.vertices
    program = Program(n, n, n, [Row(row, (), len(row) - 1) for row in cover.rows])

    def on_solution(values: Sequence[float]) -> None:
        progress.found(str(v + 1) for v in range(n) if values[v] < 0.5)

    progress.model_built()
    backend(Round(program, progress, on_solution, progress.finished))


class ChannelProgram:
    """Columns say "v is free", "group g serves v" and "group g serves someone".

    The row "g serves a node other than w, or w is free, but not both" is what makes the linear
    relaxation tight on sparse networks.
    """

    def __init__(self, problem: Control) -> None:
        self.problem = problem
        self.free = {v: column for column, v in enumerate(problem.candidates)}
        self.program = Program(len(self.free), len(self.free), len(problem.names))
        self.serves: list[dict[int, int]] = [{} for _ in problem.groups]
        self.busy: dict[int, int] = {}
        for v, column in self.free.items():
            self._choose_channel(v, column)
        for g, group in enumerate(problem.groups):
            if self.serves[g] and len(group) > 1:
                self._exclude_rivals(g, group)

    def _choose_channel(self, v: int, column: int) -> None:
        options = self.problem.options[v]
        for g in options:
            self.serves[g][v] = column if len(options) == 1 else self.program.new_column()
        if len(options) > 1:
            self.program.rows.append(Row([self.serves[g][v] for g in options], [column], 0, equal=True))

    def _exclude_rivals(self, g: int, group: tuple[int, ...]) -> None:
        serves, rows = self.serves[g], self.program.rows
        if len(serves) <= 3:
            for w in group:
                if others := [column for v, column in serves.items() if v != w]:
                    rows.append(Row([self.free[w], *others], (), 1))
            return
        busy = self.busy[g] = self.program.new_column()
        rows.append(Row(list(serves.values()), [busy], 0, equal=True))
        for w in group:
            if serves.get(w) != self.free[w]:
                rows.append(Row([busy, self.free[w]], [serves[w]] if w in serves else (), 1))

    def forbid(self, cycles: set[Cycle]) -> None:
        self.program.rows += [Row([self.free[v] for v in cycle], (), len(cycle) - 1) for cycle in cycles]

    def start_from(self, free: set[int]) -> None:
        values = [0] * self.program.columns
        members = [sum(v in free for v in group) for group in self.problem.groups]
        for v in free:
            g = next(g for g in self.problem.options[v] if members[g] == 1)
            values[self.free[v]] = values[self.serves[g][v]] = 1
            if g in self.busy:
                values[self.busy[g]] = 1
        self.program.start = values


class LazyCycles:
    """Solves without most cycle rows, repairs each solution, and repeats with the rows it broke."""

    def __init__(self, problem: Control, progress: Progress) -> None:
        self.problem, self.progress = problem, progress
        self.best = progress.start(problem)
        self.model = ChannelProgram(problem)
        self.violated = short_cycles(problem)
        self.last_was_cyclic = False
        self.restart_at = 0.0

    def solve(self, backend: Backend) -> None:
        self.progress.model_built()
        patience = FIRST_ROUND_SHARE * self.progress.limit
        while not self.progress.finished():
            self.model.forbid(self.violated)
            self.model.start_from(self.best)
            self.violated, self.last_was_cyclic = set(), False
            self.restart_at = self.progress.elapsed() + patience
            backend(Round(self.model.program, self.progress, self._on_solution, self._should_stop))
            if self.progress.elapsed() >= self.restart_at:
                patience *= 2

    def _on_solution(self, values: Sequence[float]) -> None:
        free, cycles = repair(self.problem, {v for v, column in self.model.free.items() if values[column] > 0.5})
        self.violated |= cycles
        self.last_was_cyclic = bool(cycles)
        if len(free) > len(self.best):
            self.best = free
            self.progress.found(self.problem.drivers(free))

    def _should_stop(self) -> bool:
        return self.progress.finished() or (self.last_was_cyclic and self.progress.elapsed() >= self.restart_at)


def solve(problem: Control | Cover, progress: Progress, backend: Backend) -> None:
    if isinstance(problem, Cover):
        solve_cover(problem, progress, backend)
    else:
        LazyCycles(problem, progress).solve(backend)
