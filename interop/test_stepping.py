"""BoolNet and CANA, stepping a model under our control sequence, arrive at the target."""

import csv
import random
import shutil
import subprocess

import pytest
from cana.boolean_network import BooleanNetwork

from command import CELL_CYCLE, ROOT, boolctl, convert, published, random_state, state_argument

HAS_BOOLNET = (
    shutil.which("Rscript") is not None
    and subprocess.run(["Rscript", "-e", "library(BoolNet)"], capture_output=True, check=False).returncode == 0
)
needs_boolnet = pytest.mark.skipif(not HAS_BOOLNET, reason="R with BoolNet is not installed")
# Both programs expand rules into tables, so the models are small.
MODELS = [CELL_CYCLE, *published("models/00[578].bnet"), *published("models/03[1-5].bnet")]
each_model = pytest.mark.parametrize("path", MODELS, ids=lambda p: p.stem)


def plan(path):
    rng, order = random.Random(path.name), boolctl("info", path)["order"]
    start, target = random_state(rng, order), random_state(rng, order)
    answer = boolctl("steer", path, "--from", state_argument(start), "--to", state_argument(target))
    assert answer["reachable"] and answer["controls"]
    return start, target, [dict(zip(answer["drivers"], map(int, bits), strict=True)) for bits in answer["controls"]]


def boolnet_states(path, rows, tmp_path):
    with (tmp_path / "steps.csv").open("w", newline="") as file:
        table = csv.DictWriter(file, list(rows[0]))
        table.writeheader()
        table.writerows(rows)
    command = ["Rscript", ROOT / "interop" / "step.R", path, tmp_path / "steps.csv"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    return [{name: int(value) for name, value in (pair.split("=") for pair in line.split(","))} for line in lines]


def our_step(path, state):
    run = boolctl("simulate", path, "--from", state_argument(state), "--steps", 1)
    return dict(zip(run["order"], map(int, run["states"][-1]), strict=True))


def cana_step(network, state):
    names = [node.name for node in network.nodes]
    return dict(zip(names, map(int, network.step("".join(str(state[name]) for name in names))), strict=True))


@needs_boolnet
@each_model
def test_boolnet_takes_the_controlled_network_to_the_target(path, tmp_path):
    start, target, controls = plan(path)
    written = boolctl("convert", path, "--drivers", ",".join(controls[0]), "-o", tmp_path / "controlled.bnet")
    rows = [{written["controls"][driver]: value for driver, value in step.items()} for step in controls]
    rows[0] |= start
    end = boolnet_states(tmp_path / "controlled.bnet", rows, tmp_path)[-1]
    assert {name: end[name] for name in target} == target


@each_model
def test_cana_takes_the_model_to_the_target(path, tmp_path):
    state, target, controls = plan(path)
    text = convert(path, tmp_path / "model.booleannet").read_text()
    # CANA wants a rule for every node.
    text += "".join(f"{name} *= {name}\n" for name in boolctl("info", path)["inputs"])
    network = BooleanNetwork.from_string_boolean(text, keep_constants=True)
    for step in controls:
        state = cana_step(network, state) | step
    assert state == target


@needs_boolnet
def test_boolnet_counts_as_we_do(tmp_path):
    rules = ["maj(a, b, c, d)", "maj(a, b, !c)", "sumgt(a, b, c, d, 2)", "sumlt(a, b, c, 2)", "sumis(a, b, c & d, 1)"]
    rules += ["all(a, any(b, c), !d)", "a | b & !c"]
    names = list("abcdefg")
    path = tmp_path / "counting.bnet"
    path.write_text("targets, factors\n" + "".join(f"{n}, {r}\n" for n, r in zip(names, rules, strict=True)))
    states = [{name: bits >> i & 1 for i, name in enumerate(names)} for bits in range(16)]
    assert boolnet_states(path, states, tmp_path) == [our_step(path, state) for state in states]


@pytest.mark.parametrize("path", published("formats/as-published/thaliana.txt"), ids=lambda p: p.name)
def test_truth_tables_read_alike(path):
    network, rng = BooleanNetwork.from_file(str(path), type="cnet", keep_constants=True), random.Random(1)
    for _ in range(100):
        state = random_state(rng, [node.name for node in network.nodes])
        assert our_step(path, state) == cana_step(network, state)
