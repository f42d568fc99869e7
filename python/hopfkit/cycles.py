"""The result of `cycles`."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ._records import Complexes, Floats, Integers, Interval, Json, Record, State, column
from .result import Drawable


@dataclass(repr=False, eq=False)
class Profile(Record):
    """One period of an orbit, at phases from 0 to 1."""

    phase: Floats
    states: dict[str, Floats]


@dataclass(repr=False, eq=False)
class Orbit(Record):
    _shown = 3
    value: float
    period: float
    stable: bool | None  # None if that could not be decided
    min: State
    max: State
    multipliers: Complexes  # by falling modulus, down to `multiplier_floor`
    modes: Integers
    multiplier_floor: float
    trivial_error: float
    error: float
    intervals: int
    profile: Profile | None  # only for the values of at=

    @staticmethod
    def _arranged(data: Json) -> Json:
        rows = data["multipliers"]
        return data | {"multipliers": column(rows, "lambda"), "modes": column(rows, "mode")}


@dataclass(repr=False, eq=False)
class CyclePoint(Record):
    """An orbit with a second multiplier on the unit circle."""

    kind: Literal["fold", "period-doubling", "torus", "branch"]
    value: float
    period: float
    multiplier: complex
    mode: int
    orbit: Orbit

    @staticmethod
    def _arranged(data: Json) -> Json:
        critical = data["multiplier"]
        return data | {"multiplier": critical["lambda"], "mode": critical["mode"], "orbit": data}


@dataclass(repr=False, eq=False)
class Start(Record):
    value: float
    period: float


@dataclass(repr=False, eq=False)
class End(Record):
    kind: str
    value: float
    reason: str


@dataclass(repr=False, eq=False)
class CycleBranch(Record):
    parameter: str
    hopf: int
    doublings: int
    start: Start
    end: End
    orbits: list[Orbit]
    at: list[Orbit]
    points: list[CyclePoint]
    coexistence: list[Interval]  # where its cycles exist beside a stable equilibrium
    undecided: str | None

    @property
    def values(self) -> Floats:
        """The parameter along the branch."""
        return np.array([orbit.value for orbit in self.orbits])

    @property
    def periods(self) -> Floats:
        return np.array([orbit.period for orbit in self.orbits])

    def extremes(self, state: str) -> Floats:
        """A state's minimum and maximum on each orbit, as two columns."""
        return np.array([(o.min[state], o.max[state]) for o in self.orbits]).reshape(-1, 2)


@dataclass(repr=False, eq=False)
class Cycles(Drawable):
    branches: list[CycleBranch]
