"""One command run on one model: the owner of an hk_result."""

import ctypes
from dataclasses import dataclass, replace
from itertools import count, takewhile
from typing import Any, Callable

from ._library import (PROGRESS, WRITE, Format, Handle, Message, Status, c_path, c_string, call,
                       decoded, exception_for, library)
from ._options import Options
from ._worker import Progress, Worker
from .errors import Error, Interrupted


class Source:
    """A model's bytes, which the library has read without fault."""

    def __init__(self, content: bytes, name: str) -> None:
        self.content, self.name = content, name
        address = ctypes.c_void_p()
        call(library.hk_model_parse, content, len(content), c_path(name), address)
        self.handle = Handle(address.value, library.hk_model_free)

    def __reduce__(self) -> tuple[Any, ...]:
        return Source, (self.content, self.name)


@dataclass(frozen=True)
class Run:
    source: Source
    command: str
    options: Options
    status: int = Status.OK
    message: str = ""
    result: Handle | None = None  # None before `execute`, and after pickling

    def __reduce__(self) -> tuple[Any, ...]:
        return Run, (self.source, self.command, self.options, self.status, self.message)

    def execute(self, progress: Progress | None = None) -> "Run":
        """Raises unless there is a result. `Interrupted.result` is a Run or None."""
        worker: Worker[Run] = Worker()
        try:
            return worker.run(lambda: self._execute(worker), progress)
        except KeyboardInterrupt:
            kept = worker.salvage()
            interruption = Interrupted("its `result` has what was done" if kept else "")
            interruption.result = kept
            raise interruption from None

    def _execute(self, worker: Worker["Run"]) -> "Run":
        def may_go_on(_: object, share_done: float) -> bool:
            worker.share_done = share_done
            return not worker.is_cancelled

        options = Handle(library.hk_options_new(), library.hk_options_free)
        for name, value in self.options:
            text = None if value is None else c_string(value.encode(errors="surrogateescape"))
            call(library.hk_options_add, options, name.encode(), text)
        callback = PROGRESS(may_go_on)
        library.hk_options_on_progress(options, callback, None)
        address, message = ctypes.c_void_p(), Message()
        command = getattr(library, f"hk_{self.command}")
        status = command(self.source.handle, options, address, message)
        if not address:
            raise exception_for(status, message)
        return replace(self, status=status, message=str(message),
                       result=Handle(address.value, library.hk_result_free))

    def holding(self, figure: str | None = None) -> "Run":
        """This run if it still has its result, and that figure; else the same work done again."""
        if self.result and (figure is None or ("figure", figure) in self.options):
            return self
        if self.status == Status.CANCELLED:
            raise Error(f"this needs {self.command} to run again, but it was interrupted; "
                        "use the result's arrays, or pass figure= to the command")
        options = self.options
        if figure is not None:
            options = (*(option for option in options if option[0] != "figure"), ("figure", figure))
        try:
            return Run(self.source, self.command, options).execute()
        except Interrupted:
            raise Interrupted from None

    def strings(self, getter: Callable[[Handle | None, int], bytes]) -> list[str]:
        """All that a function such as hk_result_note lists."""
        return [*map(decoded, takewhile(bool, (getter(self.result, k) for k in count())))]

    def written(self, form: Format) -> str:
        worker: Worker[None] = Worker()
        result, content = self.holding().result, bytearray()

        def write(_: object, address: int, size: int) -> bool:
            try:
                content.extend(ctypes.string_at(address, size))
            except MemoryError:  # ctypes would drop it, and the piece with it
                return False
            return not worker.is_cancelled

        worker.run(lambda: call(library.hk_result_write, result, form, WRITE(write), None))
        return content.decode(errors="replace")
