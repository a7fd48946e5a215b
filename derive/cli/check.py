"""`derive check`: judge the working in documents."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from derive.cli import console, options
from derive.errors import InputError

if TYPE_CHECKING:
    from derive.checking import Report


@click.command("check")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--identities", is_flag=True, help="Take every = as a claim about all real values.")
@click.option("--all", "everything", is_flag=True, help="List every link, not only those that need attention.")
@click.option(
    "--output", "-o", type=click.Path(path_type=Path), metavar="REPORT.html", help="Also write a typeset report."
)
@options.jobs
@options.as_json
def command(
    paths: Sequence[str], identities: bool, everything: bool, output: Path | None, jobs: int | None, as_json: bool
) -> None:
    """Find the wrong steps in hand calculations.

    A PATH is a Markdown, LaTeX, text or notebook file, a folder of them, or - for standard input.
    """
    if output and output.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"the report is HTML, so its name must end in .html, not '{output.name}'")
    reports = _reports(paths, identities, jobs)
    if output:
        from derive.sheets.report import write_report

        write_report(reports, output)
    if as_json:
        console.print_json({"files": [report.as_json() for report in reports]})
    for report in reports:
        if not as_json and (report.links or not report.error):
            click.echo("\n".join([*report.findings(everything=everything), f"{report.path}: {report.summary}"]))
        if report.error:
            click.echo(f"derive: {report.path}: {report.error}", err=True)
    if not all(report.ok for report in reports):
        raise SystemExit(2 if any(report.error for report in reports) else 1)


def _reports(paths: Sequence[str], identities: bool, jobs: int | None) -> list["Report"]:
    from derive.checking.files import check_parts, parts_of, read_parts
    from derive.documents.files import decode
    from derive.notation.limits import LARGEST_FILE

    if "-" not in paths:
        parts = read_parts(paths)
    elif len(paths) == 1:
        parts = parts_of("<stdin>", decode(sys.stdin.buffer.read(LARGEST_FILE + 1)))
    else:
        raise InputError("give - for standard input alone, without other paths")
    with console.working("Checking", len(parts)) as advance:
        return check_parts(parts, identities=identities, jobs=jobs, progress=advance)
