"""The plot of instances proven against time."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from race import SOLVERS, Race

# Okabe and Ito's colours, which colour-blind readers can tell apart, each with its own dashes.
STYLES = {
    "boolctl": ("#0072B2", "-"),
    "cpsat": ("#D55E00", "--"),
    "clingo": ("#009E73", ":"),
    "highs": ("#CC79A7", "-."),
}
TICKS = {0.001: "1 ms", 0.01: "10 ms", 0.1: "100 ms", 1: "1 s", 10: "10 s"}


def draw(race: Race, path: Path) -> None:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="Time for one instance")
    for solver, title in SOLVERS.items():
        if times := race.proof_times(solver):
            colour, dashes = STYLES[solver]
            x, y = [min(TICKS), *times, max(race.limit, times[-1])], [*range(len(times) + 1), len(times)]
            axes.step(x, y, where="post", color=colour, linestyle=dashes, linewidth=2, label=f"{title}: {len(times)}")
    axes.set_xticks(list(TICKS), list(TICKS.values()))
    axes.set(xlim=(min(TICKS), race.limit), ylim=(0, len(race.heats)), ylabel=f"Instances proven, of {len(race.heats)}")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e6e6e6")
    axes.legend(loc="upper left", frameon=False)
    path.parent.mkdir(exist_ok=True)
    # Fixed ids and no date: the same results give the same file.
    with matplotlib.rc_context({"svg.hashsalt": "boolctl", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})
