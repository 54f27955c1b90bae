"""A function for each command."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, Unpack

from ._call import Call, Costs, Options, State, Steps
from ._errors import InfeasibleError, InputError
from ._model import Source, absolute, source_of
from ._results import Check, Minimum, Report, Roles, Steering, Trajectory, Witness

Controls = Steering | Steps


def minimize(
    model: object,
    *,
    forbid: Iterable[Any] | None = None,
    require: Iterable[Any] | None = None,
    costs: Costs | None = None,
    alternatives: int | None = None,
    approximate: bool = False,
    **options: Unpack[Options],
) -> Minimum:
    """Find the fewest, or cheapest, nodes to drive so that any state can be taken to any state.

    `model` is a path, a mapping of names to rules, a NetworkX graph, or a network of biodivine_aeon or minibn.
    Nodes missing from `costs` cost 1. `alternatives=n` lists up to n optimal sets. At `time_limit`, 60 seconds
    by default, the best set so far is returned with `optimal` false. Raises InfeasibleError if `forbid` leaves no set.
    """
    base = call_on(model, options)
    call = base.copy().constraints(forbid, require, costs).flag("all", alternatives)
    return minimum_of(base, feasible(base.source, call.answer("minimize", *["--approximate"] * approximate)))


def check(model: object, drivers: Iterable[Any] = (), **options: Unpack[Options]) -> Check:
    """Decide whether `drivers`, with the inputs, make the model controllable. A no comes with a witness."""
    call = call_on(model, options).nodes("drivers", drivers)
    answer, source = call.answer("check"), call.source
    return Check(answer["controllable"], sets_of(source, answer.get("paths")), witness_of(source, answer))._drawn_by(
        call
    )


def steer(
    model: object,
    drivers: Iterable[Any] | None = None,
    *,
    target: State,
    start: State | None = None,
    **options: Unpack[Options],
) -> Steering:
    """Find a control sequence from `start` to `target`, a shortest one where it can.

    A state is a mapping of nodes to 0 or 1, "zeros", "ones", or a bit string in the model's order. In a list of
    states, later ones override earlier ones: ["zeros", {"A": 1}]. Nodes missing from `target` do not matter.
    Nodes missing from `start` are unknown, and the sequence works whatever they are.
    Without `drivers`, a minimum set is found first.
    """
    base = call_on(model, options)
    answer = base.copy().nodes("drivers", drivers).state("from", start).state("to", target).answer("steer")
    source = base.source
    result = Steering(
        reachable=answer["reachable"],
        steps=answer.get("steps"),
        shortest=answer.get("shortest", False),
        drivers=source.node_list(answer.get("drivers")),
        controls=answer.get("controls") or [],
        witness=witness_of(source, answer),
        needs_start=answer.get("needs_start", False),
    )
    if result.reachable:
        with_controls(base, None, result).state("from", start).flag("picture", "timing")
    return result._drawn_by(base.nodes("drivers", result.drivers))


def simulate(
    model: object,
    drivers: Iterable[Any] | None = None,
    *,
    start: State,
    controls: Controls | None = None,
    steps: int | None = None,
    allow_unknown: bool = False,
    **options: Unpack[Options],
) -> Trajectory:
    """Run the model from the full state `start`.

    `controls` is a result of steer, a file, or a row of 0 and 1 for each step in the order of `drivers`. Without
    it, inputs and drivers keep their start values and the model runs until a state repeats, or for `steps` steps.
    With `allow_unknown`, `start` may be partial, and a value that may depend on the rest is "?".
    """
    base = call_on(model, options).state("from", start)
    call = with_controls(base.copy(), drivers, controls).flag("steps", steps)
    answer = call.answer("simulate", *["--allow-unknown"] * allow_unknown)
    attractor = answer.get("attractor", {})
    result = Trajectory(
        base.source.node_list(answer["order"]), answer["states"], attractor.get("time"), attractor.get("period")
    )
    # The picture replays what the drivers did, which also covers a run without controls.
    driven = base.source.node_list(answer["drivers"])
    columns = {node: column for column, node in enumerate(result.order)}
    replay = ["".join(state[columns[node]] for node in driven) for state in result.states[1:]]
    if any("?" in step for step in replay):
        return result
    return result._drawn_by(base.nodes("drivers", driven).controls(driven, replay).flag("picture", "timing"))


def roles(
    model: object,
    *,
    forbid: Iterable[Any] | None = None,
    require: Iterable[Any] | None = None,
    costs: Costs | None = None,
    **options: Unpack[Options],
) -> Roles:
    """Tell for each node whether it is a driver in every optimal set, in some or in none."""
    base = call_on(model, options)
    answer = feasible(base.source, base.copy().constraints(forbid, require, costs).answer("roles"))
    complete = answer.pop("complete")
    result = Roles(
        base.source.keyed(answer["roles"]), base.source.keyed(answer.get("reasons")), complete, minimum_of(base, answer)
    )
    return result._drawn_by(base.nodes("drivers", result.minimum.drivers))


def report(
    model: object,
    output: str | os.PathLike[str] | None = None,
    *,
    kind: Literal["html", "svg", "graphml", "dot"] | None = None,
    picture: Literal["network", "paths", "timing"] | None = None,
    drivers: Iterable[Any] | None = None,
    start: State | None = None,
    target: State | None = None,
    controls: Controls | None = None,
    forbid: Iterable[Any] | None = None,
    require: Iterable[Any] | None = None,
    costs: Costs | None = None,
    **options: Unpack[Options],
) -> Report:
    """Make a self-contained page, one of its pictures, or the annotated network, and save it to `output` if given.

    `kind` defaults to the extension of `output`, or else to a page. `start` with `target` or `controls` adds
    a timing diagram.
    """
    call = with_controls(call_on(model, options), drivers, controls).constraints(forbid, require, costs)
    call.state("from", start).state("to", target).flag("as", kind).flag("picture", picture)
    with tempfile.TemporaryDirectory(prefix="boolctl-") as folder:
        path = Path(folder, "report.html") if output is None else Path(absolute(output))
        feasible(call.source, call.flag("output", path).answer("report"))
        text = path.read_text(encoding="utf-8")
    return Report(kind or kind_of(text), text)


def kind_of(text: str) -> str:
    start = text[:500].lower()
    return next((kind for kind in ("html", "svg", "graphml") if f"<{kind}" in start), "dot")


def call_on(model: object, options: Options) -> Call:
    return Call(source_of(model)).options(options)


def with_controls(call: Call, drivers: Iterable[Any] | None, controls: Controls | None) -> Call:
    if isinstance(controls, Steering):
        if not controls.reachable:
            raise InputError("this result of steer holds no sequence")
        call.nodes("drivers", controls.drivers).controls(controls.drivers, controls.controls)
    elif controls is not None:
        call.controls(None, controls)
    return call.nodes("drivers", drivers)


def feasible(source: Source, answer: dict[str, Any]) -> dict[str, Any]:
    if answer.get("feasible", True):
        return answer
    witness = witness_of(source, answer)
    message = f"no set of drivers exists with {', '.join(answer['forbidden'])} forbidden."
    error = InfeasibleError(f"{message} {witness.explanation}" if witness else message)
    error.forbidden, error.witness = source.node_list(answer["forbidden"]), witness
    raise error


def minimum_of(base: Call, answer: dict[str, Any]) -> Minimum:
    source = base.source
    result = Minimum(
        drivers=source.node_list(answer["drivers"]),
        inputs=source.node_list(answer["inputs"]),
        paths=sets_of(source, answer.get("paths")),
        solutions=sets_of(source, answer.get("solutions")),
        **{name: answer[name] for name in ("size", "cost", "lower_bound", "optimal", "nodes")},
        complete=answer.get("complete"),
        guarantee=answer.get("guarantee"),
        ratio=answer.get("ratio"),
    )
    return result._drawn_by(base.copy().nodes("drivers", result.drivers))


def sets_of(source: Source, lists: list[list[str]] | None) -> list[list[Any]] | None:
    return None if lists is None else [source.node_list(names) for names in lists]


def witness_of(source: Source, answer: dict[str, Any]) -> Witness | None:
    if not (found := answer.get("witness")):
        return None
    start, target = source.keyed(found["from"]), source.keyed(found["to"])
    return Witness(found["kind"], source.node_list(found["nodes"]), start, target, found["explanation"])
