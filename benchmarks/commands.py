"""The commands' wall-clock time beside `import sympy`, and on all cores beside one process."""

import compileall
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks import DATA

Row = tuple[str, str, float, float]
_IMPORT = "import sympy"


def _once(*arguments: str) -> float:
    start = time.perf_counter()
    status = subprocess.call([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    assert status in (0, 1), arguments
    return time.perf_counter() - start


def _seconds(*arguments: str, repeats: int = 9) -> float:
    return min(_once(*arguments) for _ in range(repeats))


def _megabytes(*arguments: str) -> float:
    """The peak of its largest process. A child starts with its parent's peak, so a small process stands between."""
    between = (
        "import resource, subprocess, sys; subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return int(subprocess.check_output([sys.executable, "-c", between, sys.executable, *arguments])) / 1024


def _checking(book: Path, importing: float) -> Iterator[Row]:
    command = ("-m", "derive", "check")
    seconds = _once(*command, str(book))
    yield f"derive check {book.name}", _IMPORT, seconds, importing
    yield f"derive check {book.name}", "one process", seconds, _once(*command, "--jobs=1", str(book))
    yield (
        f"memory: derive check {book.name}, MB a process",
        "the target",
        _megabytes(*command, "--jobs=1", str(book)),
        500,
    )
    with tempfile.TemporaryDirectory() as folder:
        tenfold = Path(folder, book.name)
        tenfold.write_bytes(book.read_bytes() * 10)
        yield "derive check, that file ten times over", "once", _once(*command, str(tenfold)), seconds


def rows() -> Iterator[Row]:
    # As pip does on installing, and has done for sympy. With PYTHONDONTWRITEBYTECODE nothing else would.
    for package in ("derive", "derivations"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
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
