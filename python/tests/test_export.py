"""HiGHS solves what export writes, and its solutions come back as the sets that minimize proves."""

import json
import random
import subprocess

import highspy
import pytest


def run(*args):
    return subprocess.run(["boolctl", *map(str, args), "--json"], capture_output=True, text=True, check=False)


def answer(*args):
    done = run(*args)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def write_network(path, seed, nodes=30):
    """A ring, for a long cycle, with chords. The names are ones that no solver would take."""
    rng = random.Random(seed)
    arcs = {(v, (v + 1) % nodes) for v in range(nodes)}
    arcs |= {tuple(rng.sample(range(nodes), 2)) for _ in range(seed % 4 * 15)}
    path.write_text("source\ttarget\n" + "".join(f"e{u} <= β\te{v} <= β\n" for u, v in sorted(arcs)), encoding="utf-8")
    return path


def solve(program, solution, style=0, relaxed=False):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("solve_relaxation", relaxed)
    assert solver.readModel(str(program)) == highspy.HighsStatus.kOk
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    solver.writeSolution(str(solution), style)
    return solver.getObjectiveValue()


@pytest.mark.parametrize("form", ["mps", "lp"])
@pytest.mark.parametrize("kernel", [[], ["--kernel"]])
@pytest.mark.parametrize("seed", range(6))
def test_highs_finds_the_minimum(tmp_path, form, kernel, seed):
    model, goal = write_network(tmp_path / "network.tsv", seed), []
    if seed % 2:
        costs = tmp_path / "costs.tsv"
        costs.write_text("".join(f"e{v} <= β\t{v * seed % 7 / 4}\n" for v in range(20)), encoding="utf-8")
        goal = ["--costs", costs, "--require", "e3 <= β", "--forbid", "e7 <= β"]
    program, solution = tmp_path / f"program.{form}", tmp_path / "program.sol"
    answer("export", model, *goal, *kernel, "-o", program)
    sparse = 4
    objective = solve(program, solution, style=sparse if seed % 3 == 0 else 0)

    got = answer("export", model, *goal, *kernel, "--solution", solution)
    assert got["cost"] == answer("minimize", model, *goal)["cost"] == pytest.approx(objective)
    assert answer("check", model, "--drivers", ",".join(got["drivers"]))["controllable"]


def test_other_solutions_are_refused(tmp_path):
    model, program, solution = write_network(tmp_path / "network.tsv", 3), tmp_path / "p.mps", tmp_path / "p.sol"
    answer("export", model, "-o", program)
    solve(program, solution)
    refused = run("export", write_network(tmp_path / "other.tsv", 2), "--solution", solution)
    assert refused.returncode == 2 and "another program" in refused.stderr

    solve(program, solution, relaxed=True)
    refused = run("export", model, "--solution", solution)
    assert refused.returncode == 2 and "not 0 or 1" in refused.stderr
