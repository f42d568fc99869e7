"""Python values as the strings that the library takes for options."""

import math
import os
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, Iterable, Mapping, Sequence, SupportsFloat

from .errors import InputError

# Wherever a string stands, it is passed on as the command line would.
Number = SupportsFloat | str
Values = Mapping[str, Number] | str
Ranges = Mapping[str, Sequence[Number]] | str
Size = int | Sequence[int] | str

Options = tuple[tuple[str, str | None], ...]


def _number(value: object) -> str:
    if isinstance(value, (str, Fraction, Decimal)):
        return str(value)
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"give a real number, or an expression as a string, not {value!r}")
    if isinstance(value, Integral):
        return str(value)
    if not math.isfinite(value):
        raise InputError(f"give a finite number, not {value}")
    return repr(float(value))


def _items(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _range(ends: Any) -> str:
    if not isinstance(ends, str) and len(_items(ends)) != 2:
        raise TypeError(f"give a range as (low, high), not {ends!r}")
    return ":".join(map(_number, _items(ends)))


def _strings(name: str, value: Any) -> list[str | None]:
    """One for each time that the option is to be given."""
    if isinstance(value, bool) and name in ("rescale_time", "certify", "figure"):
        return ["usual" if name == "figure" else None] if value else []
    if isinstance(value, os.PathLike):
        return [os.fsdecode(value)]
    if isinstance(value, Mapping):
        written = _range if name == "vary" else _number
        return [f"{key}={written(item)}" for key, item in value.items()]
    if name in ("grid", "mesh"):
        return ["x".join(map(_number, _items(value)))]
    return [_number(item) for item in _items(value)]


def options_from(keywords: Mapping[str, object]) -> Options:
    options: list[tuple[str, str | None]] = []
    for name, value in keywords.items():
        try:
            strings = [] if value is None else _strings(name, value)
        except (TypeError, InputError) as cause:
            raise type(cause)(f"{name}: {cause}") from None
        options += [(name.replace("_", "-"), string) for string in strings]
    return tuple(options)
