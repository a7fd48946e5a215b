"""`derive sweep`."""

from pathlib import Path

import click

from derive.cli import console, options
from derive.cli.verify import finding
from derive.errors import InputError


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
    from derive.model.judging.spot_check import spot_check
    from derive.runtime.output import write_atomically
    from derive.sheets.sweep import MOST_CERTIFIED, as_csv, plan

    kind = output.suffix.lower().removeprefix(".")
    if kind not in ("csv", "png", "svg", "pdf"):
        raise InputError(f"cannot tell what to write to '{output}': name a .csv, .png, .svg or .pdf file")
    entry, *others = options.found([target])
    if others:
        raise InputError(f"'{target}' has {len(others) + 1} derivations; name one, such as '{entry.target}'")
    sweep = plan(entry.load(Derivation), over, settings, constants, results, log)
    if kind == "csv":
        write_atomically(output, as_csv(sweep, digits))
        if not digits and sweep.points > MOST_CERTIFIED:
            click.echo("So many points are worked in floats; --digits certifies them.", err=True)
    else:
        from derive.sheets.figures.output import as_file
        from derive.sheets.figures.sweeps import draw_sweep

        write_atomically(output, as_file(draw_sweep(sweep, everything=bool(results)), kind))
    click.echo(f"Wrote {output}", err=True)
    for message in sweep.unmet:
        click.echo(f"Some points are left empty: {message}", err=True)
    refuted = spot_check(sweep.d, sweep.data) or spot_check(sweep.d, sweep.at(sweep.ends[1]))
    for step in refuted:
        click.echo(finding(step), err=True)
    console.finish([], bool(refuted))
