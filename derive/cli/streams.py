"""The standard streams, made to tell a full disk or a closed pipe from a fault of ours."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

from derive.language import Reason

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, WriteableBuffer


class StreamFault(BaseException):
    """It ends the command, so nothing on the way may take it for the failure of one item."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason)
        self.reason = reason


class _Channel(io.RawIOBase):
    """A file descriptor. After its first failure it takes no more, so that the failure is told once."""

    def __init__(self, number: int, name: Reason) -> None:
        self._number, self._name, self._has_failed = number, name, False
        try:
            os.fstat(number)
        except OSError:
            # Or the next file to be opened would take its place. Opened the wrong way round, it fails when used.
            if (spare := os.open(os.devnull, os.O_RDONLY if number else os.O_WRONLY)) != number:
                os.dup2(spare, number)
            os.set_inheritable(number, True)

    def fileno(self) -> int:
        return self._number

    def isatty(self) -> bool:
        return os.isatty(self._number)

    def readable(self) -> bool:
        return not self._number

    def writable(self) -> bool:
        return bool(self._number)

    def readinto(self, buffer: "WriteableBuffer") -> int:
        with self._watched():
            return os.readv(self._number, [buffer])

    def write(self, data: "ReadableBuffer") -> int:
        if self._has_failed:
            return memoryview(data).nbytes
        with self._watched():
            return os.write(self._number, data)

    @contextmanager
    def _watched(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self._has_failed = True
            if error.errno in (errno.EBADF, errno.EPIPE):
                raise StreamFault(Reason("command.stream_closed", stream=self._name)) from None
            raise StreamFault(Reason("command.stream_failed", stream=self._name, cause=str(error.strerror))) from None


def watch_streams() -> None:
    """Those that a host has put in the place of the process's own are left alone, as is the console of Windows."""
    if os.name == "posix":
        if sys.stdin is sys.__stdin__:
            sys.stdin = _text(io.BufferedReader(_Channel(0, Reason("command.standard_input"))), sys.stdin)
        if sys.stdout is sys.__stdout__:
            sys.stdout = _text(io.BufferedWriter(_Channel(1, Reason("command.standard_output"))), sys.stdout)
        if sys.stderr is sys.__stderr__:
            sys.stderr = _text(io.BufferedWriter(_Channel(2, Reason("command.standard_error"))), sys.stderr)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _text(buffer: io.BufferedReader | io.BufferedWriter, original: TextIO | None) -> TextIO:
    return io.TextIOWrapper(buffer, original.encoding if original else "utf-8", line_buffering=True)
