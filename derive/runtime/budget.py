"""Time limits that hold in any thread.

Our own loops look at a `Deadline`. sympy's open-ended calls cannot be interrupted, so `run_limited` gives
them to a worker process, which is killed when its time is up. Both count processor time, so that a busy machine
gives the same answers as an idle one; the clock on the wall is only a backstop.
"""

import atexit
import os
import pickle
import random
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, TypeVar

from derive.errors import OutOfTime

T = TypeVar("T")

CLAIM_SECONDS = 5.0
_GRACE_SECONDS = 5
_WALL_FACTOR = 6
_FRESH_SECONDS = 0.002
_WORKER_MARK = "DERIVE_WORKER"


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
                raise OutOfTime(f"no answer within {self.seconds:g} s")
            self._earliest = now + left

    def share(self, fraction: float) -> "Deadline":
        """A deadline for one attempt, which leaves time for the next."""
        return Deadline(self.left * fraction)


class Worker:
    """A process that answers pickled calls, one at a time."""

    def __init__(self) -> None:
        self.killed = False
        self._process: subprocess.Popen[bytes] | None = None
        # A fork saves importing sympy again, but is safe only while there is one thread.
        if sys.platform == "linux" and threading.active_count() == 1:
            self._fork()
        else:
            self._spawn()

    def _fork(self) -> None:
        calls, answers = os.pipe(), os.pipe()
        self._pid = os.fork()
        if self._pid == 0:
            try:
                os.close(calls[1])
                os.close(answers[0])
                _serve(os.fdopen(calls[0], "rb"), os.fdopen(answers[1], "wb"))
            finally:
                os._exit(0)
        os.close(calls[0])
        os.close(answers[1])
        self._calls: IO[bytes] = os.fdopen(calls[1], "wb")
        self._answers: IO[bytes] = os.fdopen(answers[0], "rb")
        pickle.load(self._answers)

    def _spawn(self) -> None:
        path = os.pathsep.join(entry for entry in sys.path if entry)
        command = [sys.executable, "-P", "-m", __name__]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env={**os.environ, "PYTHONPATH": path}
        )
        assert self._process.stdin and self._process.stdout
        self._pid, self._calls, self._answers = self._process.pid, self._process.stdin, self._process.stdout
        pickle.load(self._answers)  # Starting up is not charged to the first call.

    def run(self, function: Callable[..., T], arguments: tuple[Any, ...], seconds: float) -> T:
        """Return `function(*arguments)`. After an `OutOfTime` or an interrupt the worker is `killed`."""
        message = pickle.dumps((pickle.dumps((function, arguments)), seconds))
        timer = threading.Timer(seconds, self.kill)
        timer.start()
        try:
            self._calls.write(message)
            self._calls.flush()
            succeeded, answer = pickle.load(self._answers)
        except BaseException as error:
            late = self.killed
            self.kill()
            if isinstance(error, EOFError | OSError | pickle.UnpicklingError):
                raise OutOfTime(f"no answer within {seconds:.3g} s" if late else "the worker process died") from None
            raise
        finally:
            timer.cancel()
            timer.join()
        if not succeeded:
            raise answer
        return answer  # type: ignore[no-any-return]

    def kill(self) -> None:
        """End the process, with the workers that it has started."""
        if self.killed:
            return
        self.killed = True
        with suppress(ProcessLookupError, PermissionError):
            if hasattr(os, "killpg") and not _inside_worker():
                os.killpg(self._pid, signal.SIGKILL)
            else:
                os.kill(self._pid, getattr(signal, "SIGKILL", signal.SIGTERM))

    def close(self) -> None:
        self.kill()
        with suppress(OSError):
            self._answers.close()
            self._calls.close()
        with suppress(ChildProcessError):
            if self._process:
                self._process.wait()
            else:
                os.waitpid(self._pid, 0)


_idle: list[Worker] = []


def run_limited(function: Callable[..., T], *arguments: Any, seconds: float) -> T:
    """Return `function(*arguments)`, or raise `OutOfTime`. The function must be importable, the rest picklable."""
    if seconds <= 0:
        raise OutOfTime("the budget is spent")
    try:
        worker = _idle.pop()
    except IndexError:
        worker = Worker()
    start, used = time.monotonic(), seconds
    try:
        wall = seconds * (_WALL_FACTOR if hasattr(signal, "setitimer") else 1)
        answer: T
        answer, used = worker.run(_metered, (function, arguments, seconds), wall)
        return answer
    except OutOfTime:
        if worker.killed and time.monotonic() - start >= seconds:
            raise OutOfTime(f"no answer within {seconds:.3g} s") from None
        raise
    finally:
        _clock.delegated += min(used, time.monotonic() - start)
        if worker.killed:
            worker.close()
        else:
            _idle.append(worker)


def _metered(function: Callable[..., T], arguments: tuple[Any, ...], seconds: float) -> tuple[T, float]:
    """In a worker: the answer and its processor time. The timer's signal ends the process."""
    start, can_time = spent(), hasattr(signal, "setitimer")
    if can_time:
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        return function(*arguments), spent() - start
    finally:
        if can_time:
            signal.setitimer(signal.ITIMER_PROF, 0)


def _inside_worker() -> bool:
    return _WORKER_MARK in os.environ


def _serve(calls: IO[bytes], answers: IO[bytes]) -> None:
    from sympy import Dummy

    # A fork inherits the counter that tells dummy symbols apart.
    Dummy._base_dummy_index = random.SystemRandom().randrange(10**12, 10**15)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "setpgid") and not _inside_worker():
        os.setpgid(0, 0)  # One signal then ends this worker and its own.
    os.environ[_WORKER_MARK] = "1"
    _clock.read_at = -1.0  # A fork inherits the last reading, but its clock starts again.
    sys.stdout = sys.stderr  # Whatever a user's code prints is no data.
    alarm = getattr(signal, "alarm", None)
    if alarm:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
    reply = pickle.dumps("ready")
    while True:
        try:
            answers.write(reply)
            answers.flush()
            call, seconds = pickle.load(calls)
        except (EOFError, OSError):
            return
        if alarm:
            alarm(int(seconds) + _GRACE_SECONDS)  # Ends a worker whose parent was killed.
        try:
            function, arguments = pickle.loads(call)
            reply = pickle.dumps((True, function(*arguments)))
        except Exception as error:
            reply = _pickled_error(error)
        if alarm:
            alarm(0)


def _pickled_error(error: Exception) -> bytes:
    try:
        reply = pickle.dumps((False, error))
        pickle.loads(reply)
    except Exception:
        return pickle.dumps((False, RuntimeError(f"{type(error).__name__}: {error}")))
    return reply


@atexit.register
def _close_idle() -> None:
    while _idle:
        _idle.pop().close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)

if __name__ == "__main__":
    _serve(sys.stdin.buffer, sys.stdout.buffer)
