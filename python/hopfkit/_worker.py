"""Calls into the library that Ctrl-C can stop.

Each runs in a thread of its own while the caller waits. Python raises KeyboardInterrupt in the main
thread only, so it cannot strike inside a callback, where ctypes would swallow it. OpenMP's threads
also end with the call, and so cannot hang a child of fork.
"""

import math
import threading
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import Callable, Generic, Iterator, TypeVar

from ._library import library

T = TypeVar("T")
Progress = Callable[[float], object]

_SECONDS_BETWEEN_LOOKS = 0.1


class _BlasThreads:
    """OpenBLAS's threads slow the library. NumPy may share them, so it gets them back."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._calls = self._usual = 0

    @contextmanager
    def off(self) -> Iterator[None]:
        with self._lock:
            self._calls += 1
            if self._calls == 1:
                self._usual = library.openblas_get_num_threads()
                library.openblas_set_num_threads(1)
        try:
            yield
        finally:
            with self._lock:
                self._calls -= 1
                if self._calls == 0:
                    library.openblas_set_num_threads(self._usual)


_blas_threads = _BlasThreads()


class Worker(Generic[T]):
    """Runs one piece of work, which sets `share_done` and stops when it sees `is_cancelled`."""

    def __init__(self) -> None:
        self.is_cancelled = False
        self.share_done = math.nan
        self._outcome: Future[T] = Future()

    def run(self, work: Callable[[], T], progress: Progress | None = None) -> T:
        """An exception here cancels the work and waits for it; a second one abandons it."""
        try:
            threading.Thread(target=self._perform, args=(work,), daemon=True).start()
            self._wait(progress)
        except BaseException:
            self.is_cancelled = True
            if not self._outcome.cancel():
                self._wait(None)
            raise
        return self._outcome.result()

    def salvage(self) -> T | None:
        """What the work returned after all, if `run` raised."""
        outcome = self._outcome
        has_returned = outcome.done() and not outcome.cancelled() and not outcome.exception()
        return outcome.result() if has_returned else None

    def _perform(self, work: Callable[[], T]) -> None:
        if not self._outcome.set_running_or_notify_cancel():
            return
        try:
            with _blas_threads.off():
                returned = work()
            self._outcome.set_result(returned)
        except BaseException as exception:
            self._outcome.set_exception(exception)

    def _wait(self, progress: Progress | None) -> None:
        while not wait([self._outcome], _SECONDS_BETWEEN_LOOKS).done:
            if progress and not math.isnan(self.share_done):
                progress(self.share_done)
