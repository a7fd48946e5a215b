"""The commands' wall-clock time beside `import sympy`, and on all cores beside one process."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks import DATA

Row = tuple[str, str, float, float]
_IMPORT = "import sympy"


def _run(*arguments: str) -> tuple[float, float]:
    """The seconds, and the peak megabytes of its largest process."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode in (0, 1), arguments
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def _seconds(*arguments: str, repeats: int = 9) -> float:
    return min(_run(*arguments)[0] for _ in range(repeats))


def _checking(book: Path, importing: float) -> Iterator[Row]:
    seconds, megabytes = _run("-m", "derive", "check", str(book))
    yield f"derive check {book.name}", _IMPORT, seconds, importing
    yield f"derive check {book.name}", "one process", seconds, _run("-m", "derive", "check", "--jobs=1", str(book))[0]
    yield f"memory: derive check {book.name}, MB a process", "the target", megabytes, 500
    with tempfile.TemporaryDirectory() as folder:
        tenfold = Path(folder, book.name)
        tenfold.write_bytes(book.read_bytes() * 10)
        yield "derive check, that file ten times over", "once", _run("-m", "derive", "check", str(tenfold))[0], seconds


def rows() -> Iterator[Row]:
    importing = _seconds("-c", _IMPORT)
    for command in ("run quarter-wave-bandwidth", "list", "--help"):
        yield f"derive {command}", _IMPORT, _seconds("-m", "derive", *command.split()), importing
    alone, spread = (_seconds("-m", "derive", "verify", "all", *jobs, repeats=1) for jobs in (["--jobs=1"], []))
    yield "derive verify all", "one process", spread, alone
    yield "derive verify all", _IMPORT, spread, importing
    if (book := DATA / "sources/microunde.md").exists():
        yield from _checking(book, importing)
    else:
        print(f"derive check is left out: there is no {book}", file=sys.stderr)
