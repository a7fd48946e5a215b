"""Writing to the terminal: data to standard output, progress and messages to standard error."""

import json
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, redirect_stdout
from typing import TYPE_CHECKING

import click

from derive.language import Reason

if TYPE_CHECKING:
    from rich.progress import Progress

    from derive.model.judging.verification import Verification
    from derive.runtime.batch import Failure

_COLOURS = {"proved": "green", "confirmed": "cyan", "rounding": "yellow", "refuted": "red", "undecided": "magenta"}
_QUIET_SECONDS = 1.0


def say(message: Reason | str) -> None:
    click.echo(str(message), err=True)


def complain(*parts: Reason | str) -> None:
    """What went wrong, after the name of the program and of whatever it concerns."""
    say(": ".join(map(str, ("derive", *parts))))


def print_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2))


def coloured(verdict: str, width: int = 0) -> str:
    return click.style(f"{verdict:<{width}}", fg=_COLOURS.get(verdict), bold=verdict == "refuted")


def heading(title: str, name: str) -> str:
    return f"{click.style(title, bold=True)}  {click.style(f'({name})', dim=True)}"


def table(rows: Sequence[Sequence[str]], indent: str = "  ", widest: int = 40) -> str:
    """Aligned columns. A cell longer than `widest`, such as a thousand digits, does not push the others out."""
    sizes = [[len(click.unstyle(cell)) for cell in row] for row in rows]
    widths = [max((size for size in column if size <= widest), default=0) for column in zip(*sizes, strict=True)]
    padded = (
        "  ".join(cell + " " * (width - size) for cell, width, size in zip(row, widths, row_sizes, strict=True))
        for row, row_sizes in zip(rows, sizes, strict=True)
    )
    return "\n".join((indent + line).rstrip() for line in padded)


@contextmanager
def working(label: Reason, total: int) -> Iterator[Callable[[], None]]:
    """Yields the function to call after each item. A bar appears on a terminal once the work has taken a second.

    Whatever a user's own file prints meanwhile goes to standard error, so that it cannot spoil the data.
    """
    start, done = time.monotonic(), 0
    with ExitStack() as stack:
        stack.enter_context(redirect_stdout(sys.stderr))
        bars: list[Progress] = []

        def advance() -> None:
            nonlocal done
            done += 1
            if not bars and done < total and sys.stderr.isatty() and time.monotonic() - start > _QUIET_SECONDS:
                bars.append(stack.enter_context(_bar(label, total)))
            for bar in bars:
                bar.update(bar.task_ids[0], completed=done, refresh=True)

        yield advance


def _bar(label: Reason, total: int) -> "Progress":
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False)
    bar.add_task(str(label), total=total)
    return bar


def finish(failures: Sequence["Failure"], refuted: bool, verified: Sequence["Verification"] = ()) -> None:
    """Report the items that failed and the faults of ours that cost a verdict, and set the exit status."""
    from derive.catalogue import Entry

    faults = dict.fromkeys((report.id, each.message) for report in verified for each in report.internal_errors)
    for fault in faults:
        complain(*fault)
    for failure in failures:
        names = [failure.item.id] if isinstance(failure.item, Entry) and failure.item.module else []
        complain(*names, failure.message)
    if failures or faults or refuted:
        raise SystemExit(1 if refuted and not failures else 2)
