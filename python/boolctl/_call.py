"""One run of the command: Python values in as flags and files, its output back."""

import csv
import io
import json
import os
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple, Self, TypeAlias, TypedDict

from . import _process
from ._errors import Error, InputError, UndecidedError
from ._model import Source, absolute

State: TypeAlias = str | Mapping[Any, int] | Sequence[str | Mapping[Any, int]]
Costs: TypeAlias = Mapping[Any, float] | str | os.PathLike[str]
Steps: TypeAlias = Iterable[Iterable[int | str] | int] | str | os.PathLike[str]

EXIT_NO = 1
EXIT_BAD_INPUT = 2
EXIT_UNDECIDED = 3


class Options(TypedDict, total=False):
    """What every function takes. Each is the command's flag of the same name."""

    time_limit: float | str | None
    threads: int | None
    seed: int | None
    logic: Literal["and", "or", "and-not", "veto"] | None
    format: str | None
    encoding: str | None
    columns: Sequence[str | int] | str | None
    header: bool | None
    delimiter: str | None
    sheet: str | None
    regulators: Literal["rows", "columns"] | None


# Messages are the command's, so they name flags. These are the arguments that are spelt differently.
ARGUMENTS = {
    "--from": "start",
    "--from zeros before it": 'start=["zeros", {...}]',
    "--to": "target",
    "--all": "alternatives",
    "--as": "kind",
    "-o": "output",
    "--allow-unknown": "allow_unknown=True",
    "--time-limit": "time_limit",
}


def in_python(message: str) -> str | None:
    """Say which arguments stand for the flags that a message names."""
    named = [flag for flag in ARGUMENTS if re.search(rf"(?<![\w-]){flag}(?![\w-])", message)]
    return "In Python, " + "; ".join(f"{flag} is {ARGUMENTS[flag]}" for flag in named) if named else None


class Attachment(NamedTuple):
    """A flag's value that goes through a file, which has no limit on length and needs no quoting."""

    text: str
    prefix: str = ""


@dataclass
class Call:
    """The model and the flags so far. Setting a flag again replaces it."""

    source: Source
    flags: dict[str, list[str | Attachment]] = field(default_factory=dict)

    def options(self, options: Options) -> Self:
        for name, value in options.items():
            if name not in Options.__annotations__:
                raise TypeError(f"unknown option {name!r}; the options are {', '.join(Options.__annotations__)}")
            self.flag(name.replace("_", "-"), value)
        return self

    def flag(self, name: str, value: object) -> Self:
        if isinstance(value, bool):
            self.flags[name] = ["yes" if value else "no"]
        elif isinstance(value, list | tuple):
            self.flags[name] = [",".join(map(str, value))]
        elif value is not None:
            self.flags[name] = [str(value)]
        return self

    def nodes(self, name: str, nodes: Iterable[Any] | None) -> Self:
        """A string is one node, not a list of its letters."""
        if nodes is not None:
            names = [self.source.name(node) for node in ([nodes] if isinstance(nodes, str) else nodes)]
            self.flags[name] = [Attachment(json.dumps({"drivers": names}), "@")]
        return self

    def state(self, name: str, state: State | None) -> Self:
        if state is not None:
            self.flags[name] = [self._layer(part) for part in (state if isinstance(state, list | tuple) else [state])]
        return self

    def _layer(self, state: object) -> str | Attachment:
        if isinstance(state, str):
            return state
        if not isinstance(state, Mapping):
            raise TypeError(f"a state is a mapping of nodes to 0 or 1, or a string such as '0110', not {state!r}")
        return Attachment(json.dumps({self.source.name(node): bit(value) for node, value in state.items()}), "@")

    def constraints(self, forbid: Iterable[Any] | None, require: Iterable[Any] | None, costs: Costs | None) -> Self:
        if isinstance(costs, str | os.PathLike):
            self.flag("costs", absolute(costs))
        elif costs is not None and (rows := [(self.source.name(node), cost) for node, cost in costs.items()]):
            table = io.StringIO()
            csv.writer(table, quoting=csv.QUOTE_ALL).writerows([("node", "cost"), *rows])
            self.flags["costs"] = [Attachment(table.getvalue())]
        return self.nodes("forbid", forbid).nodes("require", require)

    def controls(self, drivers: Sequence[Any] | None, steps: Steps) -> Self:
        if isinstance(steps, str | os.PathLike):
            return self.flag("controls", absolute(steps))
        table = {"controls": [bit_string(step) for step in steps]}
        if drivers is not None:
            table["drivers"] = [self.source.name(node) for node in drivers]
        self.flags["controls"] = [Attachment(json.dumps(table))]
        return self

    def copy(self) -> "Call":
        return Call(self.source, dict(self.flags))

    def _arguments(self, folder: str) -> Iterator[str]:
        def saved(name: str, text: str) -> str:
            Path(folder, name).write_bytes(text.encode())
            return os.path.join(folder, name)

        source = self.source
        yield source.label if source.text is None else saved(source.label, source.text)
        for name, values in self.copy().flag("format", source.format).flags.items():
            for position, value in enumerate(values):
                file = f"{name}[{position}]" if len(values) > 1 else name
                yield f"--{name}={value if isinstance(value, str) else value.prefix + saved(file, value.text)}"

    def run(self, command: str, *switches: str, quiet: bool = False) -> str:
        """Return the command's output. A definite no and an undecided answer are output too."""
        with tempfile.TemporaryDirectory(prefix="boolctl-") as folder:
            done = _process.run([command, *switches, *self._arguments(folder)])
        message = _process.without_warnings(done.stderr.replace(folder + os.sep, ""), emit=not quiet)
        if done.returncode == 0 or (done.returncode in (EXIT_NO, EXIT_UNDECIDED) and done.stdout):
            return done.stdout
        failure = {EXIT_BAD_INPUT: InputError, EXIT_UNDECIDED: UndecidedError}.get(done.returncode, Error)
        error = failure(message or f"boolctl ended with status {done.returncode}")
        if note := in_python(message):
            error.add_note(note)
        raise error

    def answer(self, command: str, *switches: str) -> dict[str, Any]:
        fields: dict[str, Any] = json.loads(self.run(command, "--json", *switches))
        return fields


def bit(value: object) -> int:
    """Takes NumPy's integers and Booleans too."""
    if value not in (0, 1, "0", "1"):
        raise InputError(f"a node's value is 0 or 1, not {value!r}")
    return int(value in (1, "1"))


def bit_string(step: Iterable[int | str] | int) -> str:
    if isinstance(step, Mapping):  # Iterating would take its nodes for values.
        raise TypeError("a step of controls is a row of 0 and 1 in the order of the drivers, not a mapping")
    if not isinstance(step, Iterable):  # With one driver, a step is one value.
        return str(bit(step))
    return "".join(str(bit(value)) for value in step)
