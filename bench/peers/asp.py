"""clingo, which needs no cycle rows: it propagates acyclicity itself."""

import itertools
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .problem import Control, Cover
from .progress import Progress

CONTROL = """
#defined arc/2. #defined next/3.
{ keep(V) } :- option(_,V).
crowded(G) :- option(G,_), 2 { keep(W) : member(G,W) }.
:- keep(V), crowded(G) : option(G,V).
:- arc(U,V), arc(V,U), keep(U), keep(V).
#edge (U,V) : arc(U,V), not arc(V,U), keep(U), keep(V).
#show keep/1.
"""

# Each free node uses one group, so the free nodes can be counted on either side. Core-guided
# search starts from "none is lost", which is a far better bound on the smaller side.
COUNT_NODES = "#minimize { 1,V : option(_,V), not keep(V) }."
COUNT_GROUPS = """
earlier(G,V) :- next(V,F,G), not crowded(F).
earlier(G,V) :- next(V,F,G), earlier(F,V).
used(G) :- option(G,V), keep(V), not crowded(G), not earlier(G,V).
#minimize { 1,G : option(G,_), not used(G) }.
"""

COVER = """
{ keep(V) } :- member(_,V).
:- row(R), keep(V) : member(R,V).
#minimize { 1,V : member(_,V), not keep(V) }.
#show keep/1.
"""

# Core-guided search raises the bound while branch and bound, steered to cheap models, lowers the size.
PORTFOLIO = """
[cores](trendy): --opt-strategy=usc,oll,disjoint,succinct,stratify --opt-usc-shrink=min
[descent](tweety): --opt-strategy=bb,lin --opt-heuristic=sign,model
"""


def search(program: list[str], offset: int, progress: Progress) -> set[int] | None:
    """Run clingo, report its bound, and return the nodes that its best model keeps unchosen."""
    progress.model_built()
    if not progress.left():
        return None
    with tempfile.TemporaryDirectory() as folder:
        portfolio = Path(folder, "portfolio")
        portfolio.write_text(PORTFOLIO)
        command = [sys.executable, "-m", "clingo", "--outf=2", "--quiet=1", f"--configuration={portfolio}"]
        command += [f"--time-limit={math.ceil(progress.left())}", f"--parallel-mode={len(os.sched_getaffinity(0))}"]
        began = time.perf_counter()
        output = subprocess.run(command, input="\n".join(program), text=True, stdout=subprocess.PIPE, check=False)
    answer = json.loads(output.stdout)
    # The second interpreter's start-up is not clingo's time.
    progress.began += time.perf_counter() - began - answer["Time"]["Total"]
    witnesses = [witness for witness in answer["Call"][-1].get("Witnesses", []) if "Value" in witness]
    if answer["Result"] == "OPTIMUM FOUND":
        progress.bounded(offset + witnesses[-1]["Costs"][0])
    else:
        progress.bounded(offset + answer.get("Bounds", {}).get("Lower", [0])[0])
    return {int(atom[len("keep(") : -1]) for atom in witnesses[-1]["Value"]} if witnesses else None


def solve(problem: Control | Cover, progress: Progress) -> None:
    if isinstance(problem, Cover):
        facts = [f"member({r},{v})." for r, row in enumerate(problem.rows) for v in row]
        kept = search([COVER, f"row(0..{len(problem.rows) - 1}).", *facts], 0, progress)
        if kept is not None:
            progress.found(str(v + 1) for v in range(problem.vertices) if v not in kept)
        return
    progress.start(problem)
    facts = [f"member({g},{v})." for g, group in enumerate(problem.groups) for v in group]
    facts += [f"option({g},{v})." for v in problem.candidates for g in problem.options[v]]
    facts += [f"arc({u},{v})." for u, targets in problem.core.items() for v in targets]
    groups = len({g for options in problem.options for g in options})
    if groups < len(problem.candidates):
        facts += [f"next({v},{f},{g})." for v in problem.candidates for f, g in itertools.pairwise(problem.options[v])]
        kept = search([CONTROL, COUNT_GROUPS, *facts], len(problem.names) - groups, progress)
    else:
        kept = search([CONTROL, COUNT_NODES, *facts], len(problem.names) - len(problem.candidates), progress)
    if kept is not None:
        progress.found(problem.drivers(kept))
