"""Ends a call that takes too long, in the thread that made it."""

import ctypes
import signal
import threading
from collections.abc import Callable
from time import perf_counter
from typing import Any, Self

_WAKE = getattr(signal, "SIGALRM", None)


class Stalled(BaseException):
    """Not an `Exception`, so that a model's own handlers let it pass."""


class Watchdog:
    """Raises `Stalled` in the entering thread once `since` is more than `limit` seconds ago.

    Any Python loop is broken. A blocking call (a sleep, a lock) is broken only on the main thread of a
    system with signals; elsewhere it ends when the call returns.
    """

    def __init__(self, limit: float, on_slow: Callable[[], None]) -> None:
        self.since: float | None = None
        self._limit = limit
        self._on_slow = on_slow
        self._over = threading.Event()
        self._thread = threading.Thread(target=self._watch, name="labfed-watchdog", daemon=True)
        self._by_signal = False

    def __enter__(self) -> Self:
        self._watched = threading.get_ident()
        on_main = threading.current_thread() is threading.main_thread()
        if _WAKE is not None and on_main and signal.getsignal(_WAKE) == signal.SIG_DFL:
            signal.signal(_WAKE, self._interrupt)
            self._by_signal = True
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.since = None
        self._over.set()
        self._thread.join()
        if self._by_signal and _WAKE is not None:
            signal.signal(_WAKE, signal.SIG_DFL)

    def _interrupt(self, *_: Any) -> None:
        if self.since is not None:
            raise Stalled

    def _watch(self) -> None:
        pause = min(0.25, max(0.02, self._limit / 4))
        while not self._over.wait(pause):
            now, since = perf_counter(), self.since
            if since is None or now - since < pause:
                continue
            if now - since <= self._limit:
                self._on_slow()
            elif self._by_signal and _WAKE is not None:
                signal.pthread_kill(self._watched, _WAKE)
            else:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(self._watched), ctypes.py_object(Stalled))
