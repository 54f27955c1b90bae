"""The benchmark's instances and their reference figures, read from the data folder beside the checkout."""

import csv
import os
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("BOOLCTL_SHARED", ROOT.parent / "shared")).resolve()
CACHE = ROOT / "bench" / ".cache"

# The suites that the peers can run too.
RACES = ("networks", "generated", "graphs", "fresh")
# Shapes that differ from those with reference figures, so that tuning to the latter shows.
FRESH_SHAPES = ("nk 3000 2", "nk 120 3", "scalefree 20000 3", "local 3000 2")
FRESH_SEED = 20261


@dataclass(frozen=True)
class Instance:
    suite: str
    name: str
    best_known: int | None = None
    lower_bound: int | None = None
    nodes: int = 0

    def path(self) -> Path:
        if self.suite in ("generated", "fresh"):
            return generated(self.name)
        suffix = {"networks": ".tsv", "graphs": ".gr", "models": ".bnet"}[self.suite]
        return SHARED / self.suite / (self.name + suffix)


def cached(name: str, write: Callable[[TextIO], object]) -> Path:
    """A file in the cache, written on first use. An interrupted run leaves no half of it behind."""
    path, partial = CACHE / name, CACHE / (name + ".partial")
    if not path.exists():
        CACHE.mkdir(exist_ok=True)
        with partial.open("w") as out:
            write(out)
        partial.replace(path)
    return path


def generated(arguments: str) -> Path:
    command = [sys.executable, str(SHARED / "tools" / "generate.py"), *arguments.split()]
    return cached(arguments.replace(" ", "-") + ".tsv", lambda out: subprocess.run(command, stdout=out, check=True))


def table(name: str) -> list[dict[str, str]]:
    lines = (line for line in (SHARED / name).read_text().splitlines() if not line.startswith("#"))
    return list(csv.DictReader(lines, delimiter="\t"))


def figure(text: str) -> int | None:
    return None if text == "-" else int(text)


def fresh(arguments: str) -> Instance:
    return Instance("fresh", arguments, nodes=int(arguments.split()[1]))


def suite(name: str, seed: int = FRESH_SEED) -> list[Instance]:
    if name == "fresh":
        return [fresh(f"{shape} {seed}") for shape in FRESH_SHAPES]
    if name == "graphs":
        return [
            Instance(name, row["graph"].removesuffix(".gr"), optimum, optimum, int(row["nodes"]))
            for row in table("graphs/reference.tsv")
            for optimum in [int(row["domination_number"])]
        ]
    source, key = {
        "networks": ("networks/reference.tsv", "network"),
        "generated": ("networks/generated.tsv", "network"),
        "models": ("models/reference.tsv", "model"),
    }[name]
    return [
        Instance(name, row[key], figure(row["best_known"]), figure(row["lower_bound"]), int(row["nodes"]))
        for row in table(source)
    ]
