"""The answers, with the fields of the command's JSON. Nodes are the model's own objects."""

import base64
import html
from dataclasses import dataclass
from typing import Any, Literal, Self

from ._call import Call
from ._errors import Error, UndecidedError

Role = Literal["always", "sometimes", "never", "undecided"]


class Pictured:
    """A result that can draw itself. The command draws it when first asked."""

    _drawing: Call | None = None
    _svg: str | None = None

    def _drawn_by(self, drawing: Call) -> Self:
        self._drawing = drawing
        return self

    def svg(self) -> str:
        """The picture that a notebook shows, as SVG text."""
        if self._svg is None:
            if self._drawing is None:
                raise Error("this result has no picture")
            self._svg = self._drawing.run("report", "--as=svg", quiet=True)
        return self._svg

    def _repr_svg_(self) -> str | None:
        try:
            return self.svg()
        except Error:
            return None  # The notebook falls back on the text, which holds the whole answer.


def decided(verdict: bool | None) -> bool:
    if verdict is None:
        raise UndecidedError("the answer is undecided, so it is neither true nor false")
    return verdict


@dataclass
class Witness:
    """No state that matches `start` can reach one that matches `target`, unless one of `nodes` is driven."""

    kind: str
    nodes: list[Any]
    start: dict[Any, int]
    target: dict[Any, int]
    explanation: str


@dataclass
class Minimum(Pictured):
    """A checked set of drivers, inputs included. No valid set costs less than `lower_bound`."""

    drivers: list[Any]
    size: int
    cost: float
    lower_bound: float
    optimal: bool
    nodes: int
    inputs: list[Any]
    paths: list[list[Any]] | None
    #: With `alternatives`: the optimal sets found, and whether they are all (None: unknown at the limit).
    solutions: list[list[Any]] | None = None
    complete: bool | None = None
    #: With `approximate`: the algorithm's guarantee, and the ratio that the bound proves for this network.
    guarantee: float | None = None
    ratio: float | None = None


@dataclass
class Check(Pictured):
    """`controllable` is None when undecided. As a condition, the result is its verdict, and raises if there is none."""

    controllable: bool | None
    paths: list[list[Any]] | None
    witness: Witness | None

    def __bool__(self) -> bool:
        return decided(self.controllable)


@dataclass
class Steering(Pictured):
    """`controls[t]` holds a 0 or 1 for each of `drivers`: their values at time t+1. A condition like Check."""

    reachable: bool | None
    steps: int | None
    shortest: bool
    drivers: list[Any]
    controls: list[str]
    witness: Witness | None
    #: No one sequence was found for every start, but a full start state may have one.
    needs_start: bool

    def __bool__(self) -> bool:
        return decided(self.reachable)

    @property
    def timetable(self) -> list[dict[Any, int]]:
        """The controls as a row for each step, as pandas.DataFrame takes them."""
        return [dict(zip(self.drivers, map(int, bits), strict=True)) for bits in self.controls]


@dataclass
class Trajectory(Pictured):
    """`states[t]` holds a 0 or 1 for each node of `order` at time t, from time 0."""

    order: list[Any]
    states: list[str]
    #: Where a state repeats once the controls have ended: its first time, and the length of the cycle.
    attractor_time: int | None
    attractor_period: int | None

    @property
    def timetable(self) -> list[dict[Any, int | None]]:
        """The states as a row for each time, as pandas.DataFrame takes them. An unknown value is None."""
        values = {"0": 0, "1": 1, "?": None}
        return [{node: values[bit] for node, bit in zip(self.order, state, strict=True)} for state in self.states]


@dataclass
class Roles(Pictured):
    """Whether each node is a driver in every optimal set, in some or in none."""

    roles: dict[Any, Role]
    reasons: dict[Any, str]
    complete: bool
    minimum: Minimum

    def with_role(self, role: Role) -> list[Any]:
        return [node for node, found in self.roles.items() if found == role]

    def _repr_html_(self) -> str:
        shown, table = 50, ""
        for role in ("always", "sometimes", "never", "undecided"):
            if nodes := self.with_role(role):
                more = f" and {len(nodes) - shown:,} more" if len(nodes) > shown else ""
                names = html.escape(", ".join(map(str, nodes[:shown])) + more)
                table += f'<tr><th>{role}</th><td style="text-align:left">{names}</td></tr>'
        picture = base64.b64encode((self._repr_svg_() or "").encode()).decode()
        image = f'<img alt="One optimal set" src="data:image/svg+xml;base64,{picture}">' if picture else ""
        return f"<table><caption>A driver in optimal sets</caption>{table}</table>{image}"


@dataclass(repr=False)
class Report:
    """A page, picture or annotated network. A notebook shows the first two."""

    kind: str
    text: str

    def __repr__(self) -> str:
        return f"Report(kind={self.kind!r}, text=<{len(self.text):,} characters>)"

    def _repr_svg_(self) -> str | None:
        return self.text if self.kind == "svg" else None

    def _repr_html_(self) -> str | None:
        if self.kind != "html":
            return None
        # In a frame, the page's styles and script cannot touch the notebook's.
        frame = (
            '<iframe sandbox="allow-scripts allow-downloads" style="width:100%;height:800px;border:0" title="Report"'
        )
        return f'{frame} srcdoc="{html.escape(self.text)}"></iframe>'
