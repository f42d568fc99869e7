"""The result of `sweep`. docs/sweep.md says how a run is judged."""

import math
from dataclasses import dataclass
from typing import Any, Iterable, Literal

import numpy as np
from numpy.typing import NDArray

from ._records import Floats, Record, State
from .result import Drawable


@dataclass(repr=False, eq=False)
class Member(Record):
    """One run, judged by its second half. Unless it is `settled`, its regime is only likely."""

    values: dict[str, float]
    regime: Literal["equilibrium", "periodic", "irregular", "diverged"]
    settled: bool
    period: float
    doubt: str | None
    drift: float
    reached: float
    min: State
    max: State
    maxima: dict[str, Floats] | None  # with one parameter: each state's distinct local maxima


@dataclass(repr=False, eq=False)
class Sweep(Drawable):
    """The arrays have the shape `grid`. Where an interrupted sweep did not get to, they are NaN."""

    parameters: tuple[str, ...]
    grid: tuple[int, ...]
    until: float
    tol: float
    resumed: int
    unsettled: int
    members: list[Member]  # in grid order, the last parameter fastest

    def values(self, parameter: str) -> Floats:
        return self._on_grid((member.values[parameter] for member in self.members), math.nan)

    @property
    def regimes(self) -> NDArray[np.str_]:
        """A regime in doubt ends in "?", so that it is not taken for one that is established."""
        return self._on_grid((m.regime + "?" * (not m.settled) for m in self.members), "")

    @property
    def periods(self) -> Floats:
        return self._on_grid((member.period for member in self.members), math.nan)

    def extremes(self, state: str) -> Floats:
        """A state's minimum and maximum, along one more axis."""
        pairs = ((member.min[state], member.max[state]) for member in self.members)
        return self._on_grid(pairs, (math.nan, math.nan))

    def _on_grid(self, entries: Iterable[object], missing: object) -> NDArray[Any]:
        array = np.array([*entries] + [missing] * (math.prod(self.grid) - len(self.members)))
        return array.reshape(self.grid + array.shape[1:])
