"""The result of `simulate`."""

import ctypes
from ctypes import POINTER, c_char_p, c_double, c_size_t
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._library import decoded, library
from ._records import Floats, Json
from ._run import Run
from .result import Drawable


class _View(ctypes.Structure):
    """The start of hk_trajectory. Millions of rows would be slow as JSON."""

    _fields_ = [("row_count", c_size_t), ("point_count", c_size_t), ("times", POINTER(c_double)),
                ("positions", POINTER(c_double)), ("values", POINTER(c_double)),
                ("reached", c_double), ("step_count", c_size_t), ("stiff_step_count", c_size_t),
                ("undecided", c_char_p), ("aux_count", c_size_t), ("aux_names", POINTER(c_char_p)),
                ("aux_values", POINTER(c_double))]


def _borrowed(pointer: Any, *shape: int) -> Floats:
    return np.ctypeslib.as_array(pointer, shape) if all(shape) else np.empty(shape)


@dataclass(repr=False, eq=False)
class Trajectory(Drawable):
    """`trajectory["x"]` is a state at the times `t`; with a domain, a column for each position."""

    t: Floats
    states: dict[str, Floats]
    aux: dict[str, Floats]  # an XPPAUT file's `aux` quantities
    positions: Floats | None
    reached: float
    steps: int
    stiff_steps: int

    def __getitem__(self, name: str) -> Floats:
        known = self.aux | self.states
        if name not in known:
            raise KeyError(f"there is no {name!r}; the names are {', '.join(known)}")
        return known[name]

    @staticmethod
    def _fields_of(run: Run) -> Json:
        view = _View.from_address(library.hk_result_trajectory(run.result))
        names = run.strings(library.hk_result_state_name)
        points = (view.point_count,) if view.positions else ()
        values = _borrowed(view.values, view.row_count, len(names), *points)
        aux = _borrowed(view.aux_values, view.row_count, view.aux_count)
        return {"t": _borrowed(view.times, view.row_count).copy(),
                "states": {name: values[:, k].copy() for k, name in enumerate(names)},
                "aux": {decoded(view.aux_names[k]): aux[:, k].copy() for k in range(aux.shape[1])},
                "positions": _borrowed(view.positions, *points).copy() if points else None,
                "reached": view.reached, "steps": view.step_count,
                "stiff_steps": view.stiff_step_count}

    def _summary(self) -> str:
        # The command's text may list every row.
        space = "" if self.positions is None else f" and {len(self.positions)} positions"
        lines = [f"{', '.join(self.states)} at {len(self.t)} times{space}, "
                 f"up to t = {self.reached:.6g}"]
        lines += [f"  {name} runs from {values.min():.6g} to {values.max():.6g}"
                  for name, values in self.states.items() if values.size]
        return "\n".join(lines + [f"  Undecided: {self.undecided}"] * bool(self.undecided))
