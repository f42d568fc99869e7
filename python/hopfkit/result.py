"""What the results of all commands share; figures and reports."""

import html
import json
import tempfile
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Callable, TypeVar

from ._library import FilePath, Format, Status, c_path, call, library
from ._records import Json, Record, read_record
from ._run import Run

R = TypeVar("R", bound="Result")


def _content(save: Callable[[Path], None], name: str) -> bytes:
    with tempfile.TemporaryDirectory(prefix="hopfkit-") as folder:
        save(Path(folder, name))
        return Path(folder, name).read_bytes()


@dataclass(repr=False, eq=False)
class Result(Record):
    notes: list[str]
    undecided: str | None  # what could not be established; None if all was
    _run: Run

    @classmethod
    def _of(cls: type[R], run: Run) -> R:
        is_undecided = run.status in (Status.UNDECIDED, Status.CANCELLED)
        shared = {"notes": run.strings(library.hk_result_note), "_run": run,
                  "undecided": run.message if is_undecided else None}
        return read_record(cls, cls._fields_of(run) | shared)

    @staticmethod
    def _fields_of(run: Run) -> Json:
        fields: Json = json.loads(run.written(Format.JSON))
        return fields

    def _summary(self) -> str:
        return self._run.written(Format.TEXT).rstrip()

    @cached_property
    def _text(self) -> str:
        return self._summary()

    def __repr__(self) -> str:
        return self._text

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_text": self._text}


class Table(Result):
    """A result that can be written as data."""

    def to_json(self) -> str:
        """What the command prints with --json."""
        return self._run.written(Format.JSON)

    def to_csv(self) -> str:
        """What the command prints with --csv."""
        return self._run.written(Format.CSV)


class Figure:
    """A result's figure. A notebook shows it inline."""

    def __init__(self, run: Run) -> None:
        self._run = run

    def save(self, path: FilePath, script: FilePath | None = None) -> None:
        """Writes a .png, .svg or .pdf; and the gnuplot script, with its data, if that is named."""
        call(library.hk_result_plot, self._run.holding().result, c_path(path), c_path(script))

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return _content(self.save, "figure.png"), {"width": 720}

    def __repr__(self) -> str:
        return f"<figure of {self._run.command}; .save('figure.png') writes it>"


class Drawable(Table):
    """A result that has a figure."""

    def plot(self, path: FilePath | None = None, *, kind: str | None = None) -> Figure:
        """The figure, which is also saved if a path is given. `kind` is as for --figure.

        The command runs again to gather the figure's data, unless it was given `figure=`.
        """
        if path is not None:
            call(library.hk_result_plot, None, c_path(path), None)
        figure = Figure(self._run.holding(kind or dict(self._run.options).get("figure") or "usual"))
        if path is not None:
            figure.save(path)
        return figure


class Report(Result):
    """The whole analysis as a document. A notebook shows it inline."""

    @staticmethod
    def _fields_of(run: Run) -> Json:
        return {}

    def save(self, path: FilePath) -> None:
        """Writes .html, or .tex with its figures beside it."""
        call(library.hk_report_save, self._run.holding().result, c_path(path))

    def _summary(self) -> str:
        return f"<report on {self._run.source.name}; .save('report.html') writes it>"

    def _repr_html_(self) -> str:
        # A frame keeps the page's style out of the notebook's.
        page = html.escape(_content(self.save, "report.html").decode(errors="replace"))
        return f'<iframe srcdoc="{page}" style="width: 100%; height: 45em; border: 0"></iframe>'
