"""Stop sympy where it runs on while merely building a formula, which no `Deadline` of ours can see."""

import ctypes
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from derive.errors import OutOfTime

T = TypeVar("T")


class _Interrupt(BaseException):
    """No `Exception`, so that sympy's own handlers let it pass."""


def watched(work: Callable[[], T], seconds: float) -> T:
    """`work()`, or `OutOfTime`. Only Python code can be stopped: the sizes of numbers are bounded beforehand."""
    has_timer = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    try:
        with (_by_signal if has_timer else _by_thread)(seconds):
            return work()
    except _Interrupt:
        raise OutOfTime(f"no answer within {seconds:g} s") from None


@contextmanager
def _by_signal(seconds: float) -> Iterator[None]:
    def interrupt(*_: Any) -> None:
        raise _Interrupt

    handler = signal.signal(signal.SIGVTALRM, interrupt)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds, 1)  # It repeats, in case a callback from C swallows it.
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, signal.SIG_DFL if handler is None else handler)


@contextmanager
def _by_thread(seconds: float) -> Iterator[None]:
    thread, throw = ctypes.c_ulong(threading.get_ident()), ctypes.pythonapi.PyThreadState_SetAsyncExc
    timer = threading.Timer(seconds, throw, (thread, ctypes.py_object(_Interrupt)))
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()  # If it has just fired, the interrupt arrives here at the latest.
