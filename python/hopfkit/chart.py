"""The result of `chart`. x is the first varied parameter, and y the second."""

from dataclasses import dataclass
from typing import Literal

from ._records import Floats, Interval, Json, Record, State, column, state_columns
from .analysis import Criticality, Stability
from .result import Drawable


@dataclass(repr=False, eq=False)
class Curve(Record):
    """Each list has an entry for each point; only a Hopf curve defines those from `omega` on."""

    kind: Literal["hopf", "fold", "branch", "turing"]
    mode: int
    closed: bool
    x: Floats
    y: Floats
    state: dict[str, Floats]
    omega: Floats
    l1: Floats
    criticality: list[Criticality | None]
    unstable_side: list[Literal["left", "right"] | None]

    @staticmethod
    def _arranged(data: Json) -> Json:
        names = "x", "y", "omega", "l1", "criticality", "unstable_side"
        columns: Json = {name: column(data["points"], name) for name in names}
        return data | columns | {"state": state_columns(data["points"], "state")}


@dataclass(repr=False, eq=False)
class SpecialPoint(Record):
    """A point of codimension two. What does not apply to its kind is NaN."""

    kind: Literal["double-hopf", "generalized-hopf", "bogdanov-takens", "zero-hopf", "cusp",
                  "turing-hopf"]
    x: float
    y: float
    omega: tuple[float, ...]  # none, one, or an ascending pair
    state: State
    modes: tuple[int, ...]
    theta: float
    delta: float
    l2: float
    resonance: str | None

    @staticmethod
    def _arranged(data: Json) -> Json:
        omega = data["omega"]
        return data | {"omega": [omega] if isinstance(omega, float) else omega or []}


@dataclass(repr=False, eq=False)
class Region(Record):
    """A connected part of the window with one count; (x, y) lies well inside it."""

    _shown = 5
    stability: Stability
    unstable: int | None
    x: float
    y: float
    share: float


@dataclass(repr=False, eq=False)
class Grid(Record):
    """`unstable[i, j]` counts the unstable roots at (x[i], y[j]); NaN where there is no count."""

    x: Floats
    y: Floats
    unstable: Floats


@dataclass(repr=False, eq=False)
class Chart(Drawable):
    parameters: tuple[str, str]
    window: tuple[Interval, Interval]
    state: State
    curves: list[Curve]
    points: list[SpecialPoint]
    regions: list[Region]
    grid: Grid | None
