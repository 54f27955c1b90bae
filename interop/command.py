"""The command under test, and the models to try it on."""

import json
import random
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
CELL_CYCLE = ROOT / "examples" / "cell-cycle.bnet"


def boolctl(*arguments: object) -> dict[str, Any]:
    """Run the command and return its JSON."""
    done = subprocess.run(["boolctl", *map(str, arguments), "--json"], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"exit {done.returncode}: {done.stderr}")
    answer: dict[str, Any] = json.loads(done.stdout)
    return answer


def convert(model: Path, output: Path, *options: object) -> Path:
    boolctl("convert", model, "-o", output, *options)
    return output


def published(pattern: str) -> list[Path]:
    """The files of the published data that match, or none where it is absent."""
    return sorted(SHARED.glob(pattern))


def random_model(seed: int, path: Path) -> Path:
    """Write a .bnet file with nested rules, a constant, an input and a regulator that has no effect."""
    rng = random.Random(seed)
    names = [f"g{i}" for i in range(6)]

    def formula(depth: int) -> str:
        if depth == 0:
            return rng.choice(["", "!"]) + rng.choice([*names, "signal"])
        return f"{rng.choice(['', '!'])}({formula(depth - 1)} {rng.choice('&|')} {formula(rng.randrange(depth))})"

    rules = [f"{name}, {formula(rng.randint(1, 3))}" for name in names]
    rules += ["on, 1", "off, 0", "idle, signal & (g0 | !g0)"]
    path.write_text("\n".join(["targets, factors", *rules, ""]))
    return path


def random_state(rng: random.Random, names: list[str]) -> dict[str, int]:
    return {name: rng.randrange(2) for name in names}


def state_argument(state: dict[str, int]) -> str:
    return ",".join(f"{name}={value}" for name, value in state.items())
