"""Exceptions and warnings. Their messages are the library's."""

from typing import Any


class Error(Exception):
    """Whatever the library refuses or cannot do."""


class InputError(Error, ValueError):
    """A model, a claim or an option is wrong."""


class OutputError(Error, OSError):
    """A file or a figure could not be written."""


class OutOfMemory(Error, MemoryError):
    """The work does not fit in memory."""


class Undecided(Error):
    """Something asked for could not be established. `result` has the rest, or is None."""

    result: Any = None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a command. `result` has the rows so far, or is None."""

    result: Any = None


class Note(UserWarning):
    """A remark on how the input was read, or on what was left out."""
