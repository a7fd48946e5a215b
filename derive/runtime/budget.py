"""The one mechanism for time limits. It holds in any thread.

Our own loops look at a `Deadline`. sympy cannot be interrupted, so work that may run on in it goes to a worker
process, which is killed when its time is up. Both count processor time, so that a busy machine gives the same
answers as an idle one; the clock on the wall is only a backstop.
"""

import atexit
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

from derive.errors import OutOfTime
from derive.language import Reason
from derive.runtime.workers import Worker, once, timed_out

T = TypeVar("T")

CLAIM_SECONDS = 5.0
_WALL_FACTOR = 6
_FRESH_SECONDS = 0.002
_HAS_TIMER = hasattr(signal, "setitimer")


class _Clock(threading.local):
    read_at = -1.0
    own = delegated = 0.0


_clock = _Clock()


def spent() -> float:
    """The processor time of this thread, with that of the calls it gave to `run_limited`."""
    if (now := time.monotonic()) > _clock.read_at + _FRESH_SECONDS:  # Each reading is a call to the system.
        _clock.read_at, _clock.own = now, time.thread_time()
    return _clock.own + _clock.delegated


class Deadline:
    """A moment after which the work of this thread must stop."""

    def __init__(self, seconds: float) -> None:
        now = time.monotonic()
        self.seconds = seconds
        self._end, self._backstop = spent() + seconds, now + _WALL_FACTOR * seconds
        self._earliest = now + seconds  # The wall clock is the cheaper to read, and never the slower.

    @property
    def left(self) -> float:
        return max(0.0, min(self._end - spent(), self._backstop - time.monotonic()))

    def check(self) -> None:
        if (now := time.monotonic()) >= self._earliest:
            if not (left := self.left):
                raise OutOfTime(timed_out(self.seconds))
            self._earliest = now + left

    def share(self, fraction: float) -> "Deadline":
        """A deadline for one attempt, which leaves time for the next."""
        return Deadline(self.left * fraction)


_idle: list[Worker] = []


def run_limited(function: Callable[..., T], *arguments: object, seconds: float) -> T:
    """Return `function(*arguments)`, or raise `OutOfTime`. The function must be importable, the rest picklable."""
    [answer] = each_limited(partial(once, function), *arguments, seconds=seconds)
    return answer


def each_limited(produce: Callable[..., Iterator[T]], *arguments: object, seconds: float) -> Iterator[T]:
    """The items of `produce(*arguments)`, with `seconds` for each. One that is late ends them with `OutOfTime`."""
    if seconds <= 0:
        raise OutOfTime(Reason("runtime.budget_spent"))
    try:
        worker = _idle.pop()
    except IndexError:
        worker = Worker()
    wall, last = seconds * (_WALL_FACTOR if _HAS_TIMER else 1), time.monotonic()
    answers: Iterator[tuple[T, float]] = worker.stream(_metered, (produce, arguments, seconds), wall)
    try:
        for item, used in answers:
            _clock.delegated, last = _clock.delegated + used, time.monotonic()
            yield item
    except Exception as error:
        waited = time.monotonic() - last
        _clock.delegated += min(seconds, waited)
        if isinstance(error, OutOfTime) and worker.killed and waited >= seconds:
            raise OutOfTime(timed_out(seconds)) from None
        raise
    finally:
        if worker.is_free:
            _idle.append(worker)
        else:
            worker.close()


def _metered(
    produce: Callable[..., Iterator[T]], arguments: tuple[object, ...], seconds: float
) -> Iterator[tuple[T, float]]:
    """In a worker: each item with its processor time. The timer's signal ends the process."""
    if _HAS_TIMER:
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
    try:
        start = _start_timer(seconds)
        for item in produce(*arguments):
            yield item, spent() - start
            start = _start_timer(seconds)
    finally:
        _start_timer(0)


def _start_timer(seconds: float) -> float:
    if _HAS_TIMER:
        signal.setitimer(signal.ITIMER_PROF, seconds)
    return spent()


@atexit.register
def _close_idle() -> None:
    while _idle:
        _idle.pop().close()


def _start_afresh() -> None:
    """A fork inherits its parent's workers and last reading, but its clock starts again."""
    _idle.clear()
    _clock.read_at = -1.0


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh)
