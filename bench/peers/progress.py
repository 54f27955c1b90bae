"""What a peer tells the harness: a JSON line for each better set and each better bound."""

import json
import math
import threading
import time
from collections.abc import Iterable

from .problem import Control


class Progress:
    """The clock starts when this is made, which is after Python and the solver are loaded."""

    def __init__(self, limit: float) -> None:
        self.limit = limit
        self.began = time.perf_counter()
        self.size = math.inf
        self.bound = 0
        self._lock = threading.Lock()

    def elapsed(self) -> float:
        return time.perf_counter() - self.began

    def left(self) -> float:
        return max(0.0, self.limit - self.elapsed())

    def finished(self) -> bool:
        return self.size <= self.bound or not self.left()

    def start(self, problem: Control) -> set[int]:
        """Report the bound of the clean-up and a greedy set, whose free nodes are returned."""
        self.bounded(len(problem.names) - len(problem.candidates))
        free = problem.extend(set())
        self.found(problem.drivers(free))
        return free

    def model_built(self) -> None:
        self._say({"setup_seconds": round(self.elapsed(), 4)})

    def found(self, names: Iterable[str]) -> None:
        chosen = list(names)
        if len(chosen) < self.size:
            self.size = len(chosen)
            self._say({"chosen": chosen})

    def bounded(self, bound: float) -> None:
        if math.isfinite(bound) and math.ceil(bound - 1e-5) > self.bound:
            self.bound = math.ceil(bound - 1e-5)
            self._say({"lower_bound": self.bound})

    def _say(self, fields: dict[str, object]) -> None:
        with self._lock:
            print(json.dumps({"seconds": round(self.elapsed(), 4)} | fields), flush=True)
