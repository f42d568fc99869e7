"""The C library, as include/hopfkit declares it."""

import ctypes
import os
import weakref
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_void_p
from enum import IntEnum
from pathlib import Path
from typing import Any, Callable

from .errors import Error, InputError, OutOfMemory, OutputError, Undecided

FilePath = str | os.PathLike[str]


class Status(IntEnum):
    OK = 0
    BAD_INPUT = 1
    UNDECIDED = 2
    NO_MEMORY = 3
    CANCELLED = 4
    IO_ERROR = 5
    REFUTED = 6


class Format(IntEnum):
    TEXT = 0
    JSON = 1
    CSV = 2


class Message(ctypes.Structure):
    """hk_error"""

    _fields_ = [("message", ctypes.c_char * 2048)]

    def __str__(self) -> str:
        return decoded(self.message)


PROGRESS = ctypes.CFUNCTYPE(c_bool, c_void_p, c_double)
WRITE = ctypes.CFUNCTYPE(c_bool, c_void_p, c_void_p, c_size_t)

_OUT, _ERROR = POINTER(c_void_p), POINTER(Message)
_COMMAND = (c_int, c_void_p, c_void_p, _OUT, _ERROR)
_PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "hk_version": (c_char_p,),
    "hk_model_parse": (c_int, c_char_p, c_size_t, c_char_p, _OUT, _ERROR),
    "hk_model_free": (None, c_void_p),
    "hk_options_new": (c_void_p,),
    "hk_options_add": (c_int, c_void_p, c_char_p, c_char_p, _ERROR),
    "hk_options_on_progress": (None, c_void_p, PROGRESS, c_void_p),
    "hk_options_free": (None, c_void_p),
    "hk_analyze": _COMMAND,
    "hk_roots": _COMMAND,
    "hk_simulate": _COMMAND,
    "hk_chart": _COMMAND,
    "hk_cycles": _COMMAND,
    "hk_sweep": _COMMAND,
    "hk_check": _COMMAND,
    "hk_report": _COMMAND,
    "hk_result_state_name": (c_char_p, c_void_p, c_size_t),
    "hk_result_note": (c_char_p, c_void_p, c_size_t),
    "hk_result_trajectory": (c_void_p, c_void_p),
    "hk_result_write": (c_int, c_void_p, c_int, WRITE, c_void_p, _ERROR),
    "hk_result_plot": (c_int, c_void_p, c_char_p, c_char_p, _ERROR),
    "hk_report_save": (c_int, c_void_p, c_char_p, _ERROR),
    "hk_result_free": (None, c_void_p),
}

_EXCEPTIONS: dict[int, type[Error]] = {
    Status.BAD_INPUT: InputError,
    Status.UNDECIDED: Undecided,
    Status.NO_MEMORY: OutOfMemory,
    Status.IO_ERROR: OutputError,
}


def _load() -> ctypes.CDLL:
    """The copy that pip put beside this file; without one, the system's."""
    bundled = Path(__file__).with_name("libhopfkit.so")
    try:
        loaded = ctypes.CDLL(str(bundled) if bundled.exists() else "libhopfkit.so.0")
    except OSError as cause:
        raise ImportError(f"hopfkit's C library does not load ({cause}); "
                          "run `pip install .` in the source tree to build it") from None
    for name, (returned, *arguments) in _PROTOTYPES.items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = returned, arguments
    return loaded


library = _load()


class Handle:
    """A pointer that is freed with the last reference to it. ctypes takes it as an argument."""

    def __init__(self, address: int | None, free: Callable[[int | None], None]) -> None:
        self._as_parameter_ = c_void_p(address)
        # At exit a thread that was abandoned may still be using it.
        weakref.finalize(self, free, address).atexit = False


def decoded(text: bytes) -> str:
    return text.decode(errors="replace")


def c_string(text: bytes) -> bytes:
    if b"\0" in text:
        raise InputError(f"{decoded(text)!r} holds a NUL character; remove it")
    return text


def c_path(path: FilePath | None) -> bytes | None:
    return None if path is None else c_string(os.fsencode(path))


def exception_for(status: int, message: object) -> Error:
    return _EXCEPTIONS.get(status, Error)(str(message))


def call(function: Callable[..., int], *arguments: object) -> None:
    """Calls a function that ends in an hk_error and returns a status."""
    message = Message()
    status = function(*arguments, message)
    if status != Status.OK:
        raise exception_for(status, message)
