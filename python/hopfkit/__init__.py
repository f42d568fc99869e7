"""Stability and Hopf bifurcation of delay differential equations.

`load` a file or make a `Model` from text; its methods are the commands. The C library does all the
computing.
"""

from ._library import library as _c_library
from .analysis import Analysis, Spectra
from .chart import Chart
from .check import Verdicts
from .cycles import Cycles
from .errors import Error, InputError, Interrupted, Note, OutOfMemory, OutputError, Undecided
from .model import Model, load
from .result import Figure, Report, Result
from .simulation import Trajectory
from .sweep import Sweep

__version__: str = _c_library.hk_version().decode()

__all__ = ["Analysis", "Chart", "Cycles", "Error", "Figure", "InputError", "Interrupted", "Model",
           "Note", "OutOfMemory", "OutputError", "Report", "Result", "Spectra", "Sweep",
           "Trajectory", "Undecided", "Verdicts", "load"]
