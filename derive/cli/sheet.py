"""`derive sheet`."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from derive.cli import console, options
from derive.errors import InputError
from derive.language import Reason
from derive.sheets.options import Options

if TYPE_CHECKING:
    from derive.catalogue import Entry
    from derive.sheets.outline import Page


@click.command("sheet")
@options.targets
@click.option("--output", "-o", required=True, metavar="FILE", type=Path, help="FILE.tex, FILE.pdf or FILE.html.")
@options.settings
@click.option(
    "--digits", type=options.DIGITS, default=Options.digits, metavar="N", help="Certified digits.  [default: 5]"
)
@options.constants
@click.option("--decimal-comma", is_flag=True, help="Write 2,5 for 2.5.")
@click.option("--fragment", is_flag=True, help="Leave out the preamble, to go into a document of your own.")
@click.option(
    "--variants",
    type=click.IntRange(1, 1000),
    metavar="N",
    help="Data for N students: the problems go to FILE, their solutions to FILE-solutions.",
)
@click.option("--seed", type=int, metavar="S", help="The same seed gives the same variants.  [default: 0]")
@options.jobs
def command(
    targets: tuple[str, ...],
    output: Path,
    settings: dict[str, str],
    digits: int,
    constants: str | None,
    decimal_comma: bool,
    fragment: bool,
    variants: int | None,
    seed: int | None,
    jobs: int | None,
) -> None:
    """Write a solution sheet, or a booklet of several."""
    from derive.runtime.batch import Failure, map_items
    from derive.runtime.output import write_atomically
    from derive.sheets.writers.formats import writer_for

    if seed is not None and not variants:
        raise InputError(Reason("command_sheet.seed_alone"))
    chosen = Options(digits, {}, constants, decimal_comma, fragment)
    writer = writer_for(output, chosen)
    entries = options.found(targets)
    write = partial(_pages, output, chosen, options.settings_for(entries, settings, constants), variants, seed or 0)
    with console.working(Reason("command_sheet.progress"), len(entries)) as advance:
        answers = map_items(write, entries, jobs=jobs, progress=advance)
    written = [each for each in answers if not isinstance(each, Failure)]
    paths = [output, output.with_stem(f"{output.stem}-solutions")] if variants else [output]
    for at, path in enumerate(paths if written else []):
        # Each student's problems stay together.
        pages = [each[at][student] for student in range(variants or 1) for each in written]
        write_atomically(path, writer.document(pages, contents=len(pages) > 1 and not variants))
        console.say(Reason("command.wrote", path=str(path)))
    reports = [each[0][0].verification for each in written]
    refuted = [report.title for report in reports if report.is_refuted]
    for title in refuted:
        console.say(Reason("command_sheet.refuted", title=title))
    console.finish([each for each in answers if isinstance(each, Failure)], bool(refuted), reports)


def _pages(
    path: Path,
    chosen: Options,
    settings: Mapping["Entry", Mapping[str, str]],
    variants: int | None,
    seed: int,
    entry: "Entry",
) -> list[list["Page"]]:
    """For each file to be written, this derivation's page for each student."""
    from derive.api.derivations import Derivation
    from derive.sheets.documents import solution_page, variant_pages
    from derive.sheets.writers.formats import writer_for

    d, writer = entry.load(Derivation).ledger, writer_for(path, replace(chosen, settings=settings[entry]))
    return variant_pages(d, writer, variants, seed) if variants else [[solution_page(d, writer)]]
