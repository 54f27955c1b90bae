"""Usage: python -m peers cpsat|highs|clingo FILE SECONDS, for an arc list or a PACE .gr graph."""

import gc
import importlib
import sys
from pathlib import Path

from .problem import Control, read_cover
from .progress import Progress

# Imported on demand: OR-Tools bundles a HiGHS that clashes with highspy's in one process.
MODULES = {"cpsat": "cpsat", "highs": "highs", "clingo": "asp"}

peer = importlib.import_module(f"peers.{MODULES[sys.argv[1]]}")
path = Path(sys.argv[2])
gc.disable()  # Collections would double the time to build a large model.
progress = Progress(float(sys.argv[3]))
peer.solve(read_cover(path) if path.suffix == ".gr" else Control(path), progress)
