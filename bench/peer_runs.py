"""Runs one peer on one instance and checks what it reports."""

import importlib.metadata
import json
import signal
import sys

import measure
import verify
from instances import Instance
from results import Run

PACKAGES = {"cpsat": "ortools", "clingo": "clingo", "highs": "highspy"}
TITLES = {"cpsat": "CP-SAT", "clingo": "clingo", "highs": "HiGHS"}
# Time past the limit for a peer to start up and to hand over its last set. Then it is killed.
GRACE_SECONDS = 3


def version(peer: str) -> str:
    return importlib.metadata.version(PACKAGES[peer])


def run(peer: str, instance: Instance, limit: float) -> Run:
    path = instance.path()
    done = measure.run([sys.executable, "-m", "peers", peer, path, str(limit)], limit + GRACE_SECONDS)
    last = {}
    for line in done.stdout.splitlines(keepends=True):
        if line.endswith("\n"):  # The kill may have cut the last line short.
            last.update(json.loads(line))
    result = Run(instance.suite, instance.name, peer, version(peer), limit, limit, *done[1:4])
    result.lower_bound, result.setup_seconds = last.get("lower_bound"), last.get("setup_seconds")
    if done.status not in (0, -signal.SIGKILL):
        result.error = f"exit {done.status}: " + done.stderr.strip().rpartition("\n")[2]
    if "chosen" in last:
        verify.check(path, set(last["chosen"]))
        result.size = len(last["chosen"])
        result.solved = result.size == result.lower_bound
    if result.solved:
        result.seconds = last["seconds"]
    return result
