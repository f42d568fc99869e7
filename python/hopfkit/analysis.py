"""The results of `analyze` and `roots`. docs/conventions.md defines the quantities."""

from dataclasses import dataclass
from typing import Literal

from ._records import Complexes, Floats, Integers, Interval, Json, Record, State, column
from .result import Drawable

Stability = Literal["stable", "unstable", "marginal", "undecided"]
Criticality = Literal["supercritical", "subcritical", "degenerate"]
Kind = Literal["positive", "boundary", "other"]


@dataclass(eq=False)
class Enclosure(Record):
    """Intervals that are proved to hold a Hopf point. They print in full, never rounded."""

    value: Interval
    omega: Interval
    l1: Interval
    state: dict[str, Interval]


@dataclass(repr=False, eq=False)
class BornCycle(Record):
    """The small cycle at a Hopf point."""

    side: Literal["above", "below"] | None
    stability: Stability


@dataclass(repr=False, eq=False)
class Hopf(Record):
    """A pair of roots on the axis. What a degeneracy leaves undefined is NaN."""

    value: float
    omega: float
    criticality: Criticality
    l1: float
    period: float
    mode: int
    multiplicity: int
    direction: Literal["rightwards", "leftwards", "touching"]
    state: State
    degeneracy: str | None
    cycle: BornCycle
    dlambda: complex
    c1: complex
    c1_error: float
    mu2: float
    beta2: float
    t2: float
    amplitude_slope: State
    period_slope: float
    g20: complex
    g11: complex
    g02: complex
    g21: complex
    enclosure: Enclosure | None  # with certify=True, if it is proved
    unproved: str | None  # why it is not


@dataclass(repr=False, eq=False)
class Steady(Record):
    """A real root at zero."""

    value: float
    kind: Literal["fold", "branch", "turing"]
    mode: int
    state: State


@dataclass(repr=False, eq=False)
class Stretch(Record):
    """Part of one sheet of a branch, between crossings."""

    range: Interval
    stability: Stability
    unstable: int | None


@dataclass(repr=False, eq=False)
class Equilibrium(Record):
    """A branch of equilibria. `state`, `kind`, `stability` and `unstable` hold at `at`."""

    state: State
    stability: Stability
    parameter: str | None
    stable_intervals: list[Interval]
    always_stable: bool
    hopf: list[Hopf]
    steady: list[Steady]
    stretches: list[Stretch]
    kind: Kind
    unstable: int | None
    at: float
    range: Interval | None
    other_states: list[State]
    undecided: str | None
    certified: bool | None  # None without certify=True
    unproved: str | None
    state_enclosure: dict[str, Interval] | None


@dataclass(repr=False, eq=False)
class Analysis(Drawable):
    equilibria: list[Equilibrium]

    @property
    def hopf(self) -> list[Hopf]:
        """The Hopf points of all equilibria, in the order that `cycles` counts them from 1."""
        return [point for equilibrium in self.equilibria for point in equilibrium.hopf]


@dataclass(repr=False, eq=False)
class Spectrum(Record):
    """The rightmost roots at one equilibrium, by falling real part."""

    state: State
    stability: Stability
    unstable: int | None
    roots: Complexes
    modes: Integers
    errors: Floats
    on_axis: int | None
    kind: Kind
    undecided: str | None

    @staticmethod
    def _arranged(data: Json) -> Json:
        rows = data["roots"]
        return data | {"roots": column(rows, "lambda"), "modes": column(rows, "mode"),
                       "errors": column(rows, "error")}


@dataclass(repr=False, eq=False)
class Spectra(Drawable):
    equilibria: list[Spectrum]
