"""The time of `derive check`: on a page of homework, on a long section, and on a book beside the first release."""

import compileall
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from random import Random

from benchmarks import DATA
from benchmarks.commands import Row
from derive import check
from tests.homework.pages import page

FIRST_RELEASE = "4c60c50"
_ROOT = Path(__file__).parents[1]


def homework(lines: int, seed: int = 0) -> str:
    """Generated problems and solved equations in turn, to this many lines that are not blank."""
    written: list[str] = []
    while len(written) < lines:
        seed += 1
        problem = page(seed).right if seed % 2 else equations(8, seed)
        written += [f"# Problem {seed}", *filter(None, problem.splitlines())]
    return "\n\n".join(written[:lines])


def equations(count: int, seed: int) -> str:
    """Linear equations, each solved in four lines, with no heading between them."""
    random, lines = Random(seed), []
    while len(lines) < count:
        a, b, c, root = (random.randint(2, 40) for _ in range(4))
        x, total = f"x_{{{len(lines) + 10}}}", a * (root + b) + c
        steps = (f"{a}({x} + {b}) + {c} = {total}", f"{a}{x} + {a * b + c} = {total}", f"{a}{x} = {a * root}")
        lines += [f"$${step}$$" for step in (*steps, f"{x} = {root}")]
    return "\n".join(lines)


def inequalities(lines: int, seed: int) -> str:
    """Linear and quadratic inequalities in turn, each solved under a heading of its own."""
    random, written = Random(seed), list[str]()
    while len(written) < lines:
        a, b, c = sorted(random.sample(range(2, 60), 3))
        total = a * (c + b)
        linear = (f"{a}(x + {b}) < {total}", f"{a}x + {a * b} < {total}", f"{a}x < {a * c}", f"x < {c}")
        quadratic = (f"x^2 - {a + b}x + {a * b} ≤ 0", f"(x - {a})(x - {b}) ≤ 0", f"{a} ≤ x ≤ {b}")
        for steps in (linear, quadratic):
            written += [f"# Problem {len(written)}", *(f"$${step}$$" for step in steps)]
    return "\n\n".join(written[:lines])


def _warm_seconds(texts: list[str]) -> float:
    """The median over texts of one kind, each checked once, since a second check would find its formulas cached."""
    check("$2x = 6$\n$x = 3$")
    seconds = []
    for text in texts:
        start = time.perf_counter()
        assert check(text, path="page.md").ok
        seconds.append(time.perf_counter() - start)
    return sorted(seconds)[len(seconds) // 2]


def _command_seconds(folder: Path | str, book: Path) -> float:
    compileall.compile_dir(Path(folder, "derive"), quiet=1)
    start = time.perf_counter()
    status = subprocess.call([sys.executable, "-m", "derive", "check", book], cwd=folder, stdout=subprocess.DEVNULL)
    assert status == 1
    return time.perf_counter() - start


def rows() -> Iterator[Row]:
    pages = [homework(200, seed) for seed in range(0, 500, 100)]
    yield "200 lines of homework, after start-up", "the target", _warm_seconds(pages), 1
    pages = [inequalities(200, seed) for seed in range(3)]
    yield "200 lines of inequalities, after start-up", "the target", _warm_seconds(pages), 1
    short, long = (_warm_seconds([equations(count, seed + count) for seed in range(3)]) for count in (100, 1000))
    yield "1,000 equations in one section", "100 of them", long, short
    if (book := (DATA / "sources/microunde.md").resolve()).exists():
        with tempfile.TemporaryDirectory() as release:
            archive = subprocess.check_output(["git", "archive", FIRST_RELEASE, "derive"], cwd=_ROOT)
            subprocess.run(["tar", "-x", "-C", release], input=archive, check=True)
            times = [[_command_seconds(folder, book) for folder in (_ROOT, release)] for _ in range(3)]
        ours, theirs = map(min, zip(*times, strict=True))
        yield f"derive check {book.name}", f"release {FIRST_RELEASE}", ours, theirs
