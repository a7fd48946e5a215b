"""`derive sweep`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from derive.cli import console, options
from derive.cli.verify import finding
from derive.errors import InputError
from derive.language import Reason

if TYPE_CHECKING:
    from derive.sheets.sweeps.plan import Sweep


@click.command("sweep")
@click.argument("target")
@click.option("--over", required=True, metavar="NAME=FROM:TO:POINTS", help="The input to vary, as in f=1GHz:5GHz:101.")
@click.option("--output", "-o", required=True, metavar="FILE", type=Path, help="FILE.csv, .png, .svg or .pdf.")
@click.option("--result", "results", multiple=True, metavar="NAME", help="A result to write.  [default: all]")
@click.option("--log", is_flag=True, help="Space the points logarithmically.")
@options.settings
@click.option("--digits", type=options.DIGITS, metavar="N", help="Certified digits in a CSV.  [default: 12]")
@options.constants
def command(
    target: str,
    over: str,
    output: Path,
    results: tuple[str, ...],
    log: bool,
    settings: dict[str, str],
    digits: int | None,
    constants: str | None,
) -> None:
    """Write results over a range of one input, as a table or a plot."""
    from derive.api.derivations import Derivation
    from derive.model.judging.spot_check import SpotCheck
    from derive.sheets.endings import by_ending
    from derive.sheets.sweeps.plan import plan

    kind = by_ending(output, {f".{kind}": kind for kind in ("csv", "png", "svg", "pdf")})
    if digits and kind != "csv":
        raise InputError(Reason("sweep.digits_of_plot"))
    entry, *others = options.found([target])
    if others:
        raise InputError(Reason("sweep.several", target=target, derivations=len(others) + 1, example=entry.target))
    sweep = plan(entry.load(Derivation).ledger, over, settings, constants, results, log)
    try:
        _write(sweep, output, kind, digits, everything=bool(results))
    except InputError as error:
        if not (sweep.watch.refuted and error.reason == sweep.no_values().reason):
            raise
        console.complain(error.reason)
    else:
        console.say(Reason("command.wrote", path=str(output)))
        for cause in (*sweep.unmet, *sweep.watch.causes):
            console.say(Reason("sweep.left_empty", cause=cause))
        for warning in sweep.watch.warnings:
            console.say(Reason("sweep.at_some_points", warning=warning))
    ends = (SpotCheck(sweep.d, sweep.at(end)).refuted for end in sweep.ends)
    refuted = sweep.watch.refuted or next(filter(None, ends), [])
    for step in refuted:
        console.say(finding(step))
    console.finish([], bool(refuted))


def _write(sweep: "Sweep", output: Path, kind: str, digits: int | None, *, everything: bool) -> None:
    from derive.runtime.output import write_atomically
    from derive.sheets.sweeps.table import MOST_CERTIFIED, as_csv

    if kind == "csv":
        write_atomically(output, as_csv(sweep, digits))
        if not digits and sweep.points > MOST_CERTIFIED:
            console.say(Reason("sweep.in_floats"))
    else:
        from derive.sheets.figures.output import as_file
        from derive.sheets.sweeps.plot import draw_sweep

        write_atomically(output, as_file(draw_sweep(sweep, everything=everything), kind))
