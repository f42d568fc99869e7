"""A model, with a method for each command."""

import os
import warnings
from typing import Iterable

from ._library import FilePath, Status, c_path, call, decoded, exception_for, library
from ._options import Number, Ranges, Size, Values, options_from
from ._run import Run, Source
from ._worker import Progress
from .analysis import Analysis, Spectra
from .chart import Chart
from .check import Verdicts
from .cycles import Cycles
from .errors import Error, InputError, Interrupted, Note, Undecided
from .result import R, Report
from .simulation import Trajectory
from .sweep import Sweep

# More than the library accepts, so that it refuses a file that is cut here.
_MOST_BYTES_READ = 1 << 27


class Model:
    """Equations as a paper prints them. It is immutable, and threads may share it.

    The methods take the command's options as keywords: `set={"a": 1}`, `vary={"tau": (0, 20)}`,
    `near={"x": 2}`; or, as strings, in the command's own form: `vary="tau=0:20"`.

    They raise `Undecided` if anything asked for could not be established. `partial=True` returns
    what there is instead, with the cause in `undecided`. `figure=True`, or a figure's name, gathers
    that figure's data in the same run, which saves `plot` a second one.
    """

    def __init__(self, text: str | bytes, name: str = "model") -> None:
        """`name` stands for the file in messages; one that ends in .ode selects XPPAUT's syntax."""
        if not isinstance(text, (str, bytes)):
            raise TypeError("Model takes the equations as text; hopfkit.load reads a file")
        content = text.encode(errors="replace") if isinstance(text, str) else text
        self._source = Source(content, name)

    def __repr__(self) -> str:
        text = decoded(self._source.content)
        is_utf8 = "\0" not in text and "\N{REPLACEMENT CHARACTER}" not in text
        lines = text.strip().splitlines() if is_utf8 else []
        shown = lines[:20] + ["..."] * (len(lines) > 20)
        return "\n  ".join([f"<hopfkit.Model {self._source.name!r}>", *map(str.strip, shown)])

    def analyze(self, vary: Ranges | None = None, *, set: Values | None = None,
                near: Values | None = None, unit: str | None = None, rescale_time: bool = False,
                certify: bool = False, figure: bool = False, partial: bool = False) -> Analysis:
        """Which equilibria exist, when is each stable, and what is born where it stops being so?

        Without `vary` the model's `vary` line applies; without that, each delay in turn.
        """
        return self._run(Analysis, "analyze", partial, vary=vary, set=set, near=near, unit=unit,
                         rescale_time=rescale_time, certify=certify, figure=figure)

    def roots(self, count: int | None = None, *, set: Values | None = None,
              near: Values | None = None, figure: bool = False, partial: bool = False) -> Spectra:
        """Where are the rightmost characteristic roots, and how many are unstable?"""
        return self._run(Spectra, "roots", partial, count=count, set=set, near=near, figure=figure)

    def simulate(self, until: Number | None = None, *, every: Number | None = None,
                 tol: Number | None = None, points: int | None = None, set: Values | None = None,
                 near: Values | None = None, figure: bool | str = False,
                 partial: bool = False) -> Trajectory:
        """What does the solution do from t = 0 to `until`? An .ode file has its own end time."""
        return self._run(Trajectory, "simulate", partial, until=until, every=every, tol=tol,
                         points=points, set=set, near=near, figure=figure)

    def chart(self, vary: Ranges | None = None, *, grid: Size | None = None,
              set: Values | None = None, near: Values | None = None, threads: int | None = None,
              figure: bool = False, partial: bool = False) -> Chart:
        """Where in the plane of two parameters is it stable?"""
        return self._run(Chart, "chart", partial, vary=vary, grid=grid, set=set, near=near,
                         threads=threads, figure=figure)

    def cycles(self, vary: Ranges | None = None, *, hopf: int | None = None,
               at: Number | Iterable[Number] | None = None, doublings: int | None = None,
               mesh: Size | None = None, tol: Number | None = None, set: Values | None = None,
               near: Values | None = None, figure: bool | str = False,
               partial: bool = False) -> Cycles:
        """Which oscillations exist far from the Hopf points, and are they stable?

        `hopf` counts from 1, as the command does.
        """
        return self._run(Cycles, "cycles", partial, vary=vary, hopf=hopf, at=at, mesh=mesh, tol=tol,
                         doublings=doublings, set=set, near=near, figure=figure)

    def sweep(self, vary: Ranges | None = None, *, grid: Size, until: Number | None = None,
              tol: Number | None = None, points: int | None = None, set: Values | None = None,
              near: Values | None = None, threads: int | None = None,
              output: FilePath | None = None, progress: Progress | None = None,
              figure: bool | str = False, partial: bool = False) -> Sweep:
        """What does the solution settle to, across one or two parameters?

        Rows are kept in the file `output` as they come, and the same call resumes from it.
        `progress` is called now and then, in the caller's thread, with the share done.
        """
        return self._run(Sweep, "sweep", partial, progress, vary=vary, grid=grid, until=until,
                         tol=tol, points=points, set=set, near=near, threads=threads,
                         output=output and os.path.abspath(output), figure=figure)

    def check(self, claims: FilePath | None = None, *, claim: str | Iterable[str] | None = None,
              set: Values | None = None, near: Values | None = None, certify: bool = False,
              partial: bool = False) -> Verdicts:
        """Are the numbers right, in the file `claims` or in the lines of text `claim`?

        A claim that fails is a finding, not an exception; it makes the result false.
        """
        if isinstance(claims, str) and not os.path.exists(claims):
            raise InputError(f"there is no file {claims!r}; statements as text go in claim=")
        return self._run(Verdicts, "check", partial, claims=claims, claim=claim, set=set, near=near,
                         certify=certify)

    def report(self, path: FilePath | None = None, *, vary: Ranges | None = None,
               set: Values | None = None, near: Values | None = None, unit: str | None = None,
               rescale_time: bool = False, threads: int | None = None,
               partial: bool = False) -> Report:
        """All of it as a document, which is saved if a path in .html or .tex is given."""
        if path is not None:
            call(library.hk_report_save, None, c_path(path))
        report = self._run(Report, "report", True, vary=vary, set=set, near=near, unit=unit,
                           rescale_time=rescale_time, threads=threads)
        if path is not None:
            report.save(path)
        return _settled(report, partial)

    def _run(self, kind: type[R], command: str, partial: bool, progress: Progress | None = None,
             **keywords: object) -> R:
        try:
            run = Run(self._source, command, options_from(keywords)).execute(progress)
        except Interrupted as interruption:
            interruption.result = interruption.result and kind._of(interruption.result)
            raise interruption.with_traceback(None)
        except Error as error:
            raise error.with_traceback(None)  # the frames below would only hide the message
        if run.status not in (Status.OK, Status.UNDECIDED, Status.REFUTED):
            raise exception_for(run.status, run.message)
        result = kind._of(run)
        for note in result.notes:
            warnings.warn(note, Note, stacklevel=3)
        return _settled(result, partial)


def _settled(result: R, partial: bool) -> R:
    if result.undecided is not None and not partial:
        exception = Undecided(f"{result.undecided}\n"
                              "The rest is this exception's `result`; partial=True returns it.")
        exception.result = result
        raise exception
    return result


def load(path: FilePath) -> Model:
    """The model in a .dde or .ode file."""
    with open(path, "rb") as file:
        return Model(file.read(_MOST_BYTES_READ), os.fsdecode(path))
