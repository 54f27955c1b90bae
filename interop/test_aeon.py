"""biodivine_aeon and boolctl take the same files to the same functions."""

import re

import libsbml
import pytest
from biodivine_aeon import BddVariableSet, BooleanNetwork

from command import boolctl, convert, published

REAL_FILES = [
    *published("formats/*/*.sbml"),
    *published("formats/exported/*.aeon"),
]


def load(path):
    return BooleanNetwork.from_file(str(path))


def functions(network, variables):
    """The diagram of each node's rule, or None for an input."""
    rules = {name: network.get_update_function(name) for name in network.variable_names()}
    return {name: None if rule is None else variables.eval_expression(str(rule)) for name, rule in rules.items()}


def with_plain_thresholds(path, tmp_path):
    """In SBML-qual an input's id stands for its threshold, but biodivine_aeon 1.4 takes it for the species."""
    text, document = path.read_text(encoding="utf-8"), libsbml.readSBMLFromFile(str(path))
    for transition in document.getModel().getPlugin("qual").getListOfTransitions():
        for entry in transition.getListOfInputs():
            if entry.isSetThresholdLevel():
                level = f'<cn type="integer">{entry.getThresholdLevel()}</cn>'
                text = re.sub(rf"<ci>\s*{entry.getId()}\s*</ci>", level, text)
    (tmp_path / "plain.sbml").write_text(text, encoding="utf-8")
    return tmp_path / "plain.sbml"


def assert_equivalent(ours, theirs):
    assert sorted(ours.variable_names()) == sorted(theirs.variable_names())
    variables = BddVariableSet(theirs.variable_names())
    got, want = functions(ours, variables), functions(theirs, variables)
    assert [name for name in want if got[name] != want[name]] == []


@pytest.mark.parametrize("extension", ["bnet", "aeon", "sbml"])
def test_our_files_have_equivalent_rules(model, extension, tmp_path):
    assert_equivalent(load(convert(model, tmp_path / f"out.{extension}")), load(model))


@pytest.mark.parametrize("extension", ["aeon", "sbml"])
def test_our_signs_fit_the_rules(model, extension, tmp_path):
    network = load(convert(model, tmp_path / f"out.{extension}"))
    inferred = network.infer_valid_graph()
    for declared in network.regulations():
        if declared["sign"] is not None:
            assert inferred.find_regulation(declared["source"], declared["target"])["sign"] == declared["sign"]


@pytest.mark.parametrize("path", REAL_FILES, ids=lambda p: p.name)
def test_real_files_read_alike(path, tmp_path):
    theirs = with_plain_thresholds(path, tmp_path) if path.suffix == ".sbml" else path
    assert_equivalent(load(convert(path, tmp_path / "out.aeon")), load(theirs))


def test_operators_bind_alike(tmp_path):
    rules = ["a & b ^ c", "a ^ b | !c & a", "a => b => c", "a | b => c <=> a", "a <=> b <=> !c"]
    path = tmp_path / "operators.aeon"
    path.write_text("".join(f"a -?? x{i}\nb -?? x{i}\nc -?? x{i}\n$x{i}: {rule}\n" for i, rule in enumerate(rules)))
    for extension in ["bnet", "aeon", "sbml"]:
        assert_equivalent(load(convert(path, tmp_path / f"out.{extension}")), load(path))


@pytest.mark.parametrize("extension", ["bnet", "aeon", "sbml"])
def test_odd_names_load(odd_names, extension, tmp_path):
    network = load(convert(odd_names, tmp_path / f"out.{extension}", "--logic", "and-not"))
    assert network.variable_count() == boolctl("info", odd_names)["nodes"]
