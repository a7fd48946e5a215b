"""Processes that do work for us, and can be killed in the middle of it."""

import gc
import os
import pickle
import random
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import Enum, auto
from functools import partial
from typing import IO, TypeVar

from derive.errors import DeriveError, OutOfTime
from derive.language import Reason

T = TypeVar("T")

_GRACE_SECONDS = 5
_WORKER_MARK = "DERIVE_WORKER"


class _Reply(Enum):
    ITEM = auto()
    END = auto()
    ERROR = auto()


def timed_out(seconds: float) -> Reason:
    return Reason("runtime.timed_out", seconds=seconds)


def once(function: Callable[..., T], *arguments: object) -> Iterator[T]:
    yield function(*arguments)


class Worker:
    """A process that answers pickled calls, one at a time."""

    def __init__(self) -> None:
        self.killed = self._busy = False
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
        command = [sys.executable, "-P", "-c", f"import {__name__} as workers; workers.serve_streams()"]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env={**os.environ, "PYTHONPATH": path}
        )
        assert self._process.stdin and self._process.stdout
        self._pid, self._calls, self._answers = self._process.pid, self._process.stdin, self._process.stdout
        pickle.load(self._answers)  # Starting up is not charged to the first call.

    @property
    def is_free(self) -> bool:
        return not (self.killed or self._busy)

    def run(self, function: Callable[..., T], arguments: tuple[object, ...], seconds: float) -> T:
        """Return `function(*arguments)`. After an `OutOfTime` or an interrupt the worker is `killed`."""
        [answer] = self.stream(partial(once, function), arguments, seconds)
        return answer

    def stream(self, produce: Callable[..., Iterator[T]], arguments: tuple[object, ...], seconds: float) -> Iterator[T]:
        """The items of `produce(*arguments)`. The worker is killed if it stays silent for `seconds`."""
        message = pickle.dumps((pickle.dumps((produce, arguments)), seconds))
        heard, ended = threading.Event(), threading.Event()
        watcher = threading.Thread(target=self._watch, args=(heard, ended, seconds), daemon=True)
        watcher.start()
        self._busy = True
        try:
            self._calls.write(message)
            self._calls.flush()
            while (reply := pickle.load(self._answers))[0] is _Reply.ITEM:
                heard.set()
                yield reply[1]
        except BaseException as error:
            late = self.killed
            self.kill()
            if isinstance(error, EOFError | OSError | pickle.UnpicklingError):
                raise OutOfTime(timed_out(seconds) if late else Reason("runtime.worker_died")) from None
            raise
        finally:
            ended.set()
            watcher.join()
        self._busy = False
        if reply[0] is _Reply.ERROR:
            raise reply[1]

    def _watch(self, heard: threading.Event, ended: threading.Event, seconds: float) -> None:
        while not ended.wait(seconds):
            if not heard.is_set():
                return self.kill()
            heard.clear()
        return None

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


def _inside_worker() -> bool:
    return _WORKER_MARK in os.environ


def serve_streams() -> None:
    """The life of a worker that was started afresh."""
    _serve(sys.stdin.buffer, sys.stdout.buffer)


def _serve(calls: IO[bytes], answers: IO[bytes]) -> None:
    from sympy import Dummy

    # A fork inherits the counter that tells dummy symbols apart.
    Dummy._base_dummy_index = random.SystemRandom().randrange(10**12, 10**15)
    gc.freeze()  # To sweep what was inherited would copy each page of it.
    gc.set_threshold(50_000, 20, 50)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "setpgid") and not _inside_worker():
        os.setpgid(0, 0)  # One signal then ends this worker and its own.
    os.environ[_WORKER_MARK] = "1"
    sys.stdout = sys.stderr  # Whatever a user's code prints is no data.
    if hasattr(signal, "alarm"):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
    with suppress(EOFError, OSError):
        answers.write(pickle.dumps("ready"))
        answers.flush()
        while True:
            call, seconds = pickle.load(calls)
            _set_alarm(int(seconds) + _GRACE_SECONDS)  # It ends a worker whose parent was killed.
            for reply in _replies(call):
                answers.write(reply)
                answers.flush()
                _set_alarm(int(seconds) + _GRACE_SECONDS)
            _set_alarm(0)


def _set_alarm(seconds: int) -> None:
    if hasattr(signal, "alarm"):
        signal.alarm(seconds)


def _replies(call: bytes) -> Iterator[bytes]:
    try:
        produce, arguments = pickle.loads(call)
        for item in produce(*arguments):
            yield pickle.dumps((_Reply.ITEM, item))
        yield pickle.dumps((_Reply.END, None))
    except Exception as error:
        yield _pickled_error(error)


def _pickled_error(error: Exception) -> bytes:
    if not isinstance(error, DeriveError):
        error.add_note("".join(traceback.format_tb(error.__traceback__)))  # A traceback does not cross the pipe.
    try:
        reply = pickle.dumps((_Reply.ERROR, error))
        pickle.loads(reply)
    except Exception:
        return pickle.dumps((_Reply.ERROR, RuntimeError(f"{type(error).__name__}: {error}")))
    return reply
