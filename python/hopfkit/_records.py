"""Typed objects from the library's JSON. A class's annotations say how each field is read."""

import math
from dataclasses import fields
from functools import cache
from types import NoneType, UnionType
from typing import Any, Callable, ClassVar, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Integers = NDArray[np.int64]
State = dict[str, float]
Interval = tuple[float, float]

Json = dict[str, Any]
Reader = Callable[[Any], Any]
T = TypeVar("T", bound="Record")


class Record:
    """The base of dataclasses. Its repr shows their first few fields."""

    _shown: ClassVar[int] = 4

    @staticmethod
    def _arranged(data: Json) -> Json:
        """The JSON, with those fields added that are named or shaped otherwise here."""
        return data

    def __repr__(self) -> str:
        names = [field.name for field in fields(self)]
        parts = [f"{name}={_brief(getattr(self, name))}" for name in names[:self._shown]]
        return f"{type(self).__name__}({', '.join(parts + ['...'] * (len(names) > self._shown))})"


def _brief(value: object) -> str:
    if isinstance(value, (float, complex)):
        return f"{value:.6g}"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name!r}: {_brief(item)}" for name, item in value.items()) + "}"
    if isinstance(value, tuple):
        return "(" + ", ".join(map(_brief, value)) + ")"
    if isinstance(value, np.ndarray) and (value.ndim > 1 or value.dtype != complex):
        return f"<{' x '.join(map(str, value.shape))} values>"
    if isinstance(value, (list, np.ndarray)):
        return "[" + ", ".join([*map(_brief, value[:4])] + ["..."] * (len(value) > 4)) + "]"
    return repr(value)


def column(rows: list[Json], name: str) -> list[Any]:
    return [row.get(name) for row in rows]


def state_columns(rows: list[Json], name: str) -> Json:
    """A list of values for each key of the objects that the rows hold under this name."""
    states = [state or {} for state in column(rows, name)]
    return {key: column(states, key) for key in next(filter(None, states), {})}


def _complex(pair: list[float] | None) -> complex:
    return complex(*pair) if pair else complex(math.nan, math.nan)


_PLAIN_READERS: dict[object, Reader] = {
    float: lambda number: math.nan if number is None else float(number),
    complex: _complex,
    Floats: lambda numbers: np.asarray(numbers, np.float64),
    Integers: lambda numbers: np.asarray(numbers, np.int64),
    Complexes: lambda pairs: np.array([_complex(pair) for pair in pairs], np.complex128),
}


def _record_reader(kind: type[Record]) -> Reader:
    hints = get_type_hints(kind)
    readers = [(field.name, _reader_for(hints[field.name])) for field in fields(kind)]

    def read(data: Json) -> Record:
        data = kind._arranged(data)
        return kind(*[reader(data.get(name)) for name, reader in readers])

    return read


@cache
def _reader_for(kind: Any) -> Reader:
    if kind in _PLAIN_READERS:
        return _PLAIN_READERS[kind]
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType) and parts[1:] == (NoneType,):
        read = _reader_for(parts[0])
        return lambda value: None if value is None else read(value)
    if origin in (list, tuple):
        read, collect = _reader_for(parts[0]), list if origin is list else tuple
        return lambda items: collect(map(read, items))
    if origin is dict:
        read = _reader_for(parts[1])
        return lambda items: {name: read(item) for name, item in items.items()}
    if isinstance(kind, type) and issubclass(kind, Record):
        return _record_reader(kind)
    return lambda value: value


def read_record(kind: type[T], data: Json) -> T:
    key: Any = kind
    record: T = _reader_for(key)(data)
    return record
