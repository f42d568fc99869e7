"""The result of `check`."""

from dataclasses import dataclass
from typing import Literal

from ._records import Json, Record, State
from .result import Table


@dataclass(repr=False, eq=False)
class Witness(Record):
    """A root that decides a claim of stability, and the parameter's value there."""

    parameter: str | None
    value: float
    root: complex
    mode: int

    @staticmethod
    def _arranged(data: Json) -> Json:
        return data | {"root": data["lambda"]}


@dataclass(repr=False, eq=False)
class Claim(Record):
    """One quantity or word of a line. `claimed` and `computed` are for a person."""

    _shown = 5
    line: int
    quantity: str
    verdict: Literal["holds", "fails", "sign-only", "undecided"]
    claimed: str
    computed: str
    value: complex
    statement: str
    proved: bool
    scaling: str | None
    slip: str | None  # a mistake that gives the claimed number
    remark: str | None
    residual: float
    witness: Witness | None
    state: State | None


@dataclass(repr=False, eq=False)
class Verdicts(Table):
    """True if no claim fails or is undecided, which is when the command's exit status is 0."""

    claims: list[Claim]

    @property
    def failures(self) -> list[Claim]:
        return [claim for claim in self.claims if claim.verdict == "fails"]

    def __bool__(self) -> bool:
        return not self.failures and self.undecided is None

    @staticmethod
    def _arranged(data: Json) -> Json:
        # Once a claim fails, the library's status no longer tells of the undecided ones.
        lines = [claim["line"] for claim in data["claims"] if claim["verdict"] == "undecided"]
        if lines and data["undecided"] is None:
            return data | {"undecided": f"a claim on line {lines[0]} is undecided; see its remark"}
        return data
