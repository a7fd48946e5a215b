"""`derive check`: judge the working in documents."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from derive.cli import console, options
from derive.errors import InputError
from derive.language import Reason

if TYPE_CHECKING:
    from derive.checking import Report


@click.command("check")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("--identities", is_flag=True, help="Take every = as a claim about all real values.")
@click.option("--all", "everything", is_flag=True, help="List every link, not only those that need attention.")
@click.option(
    "--output", "-o", type=click.Path(path_type=Path), metavar="REPORT.html", help="Also write a typeset report."
)
@click.option(
    "--root",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Let LaTeX files include any file under this folder, not only under their own.",
)
@options.jobs
@options.as_json
def command(
    paths: Sequence[str],
    identities: bool,
    everything: bool,
    output: Path | None,
    root: Path | None,
    jobs: int | None,
    as_json: bool,
) -> None:
    """Find the wrong steps in hand calculations.

    A PATH is a Markdown, LaTeX, text or notebook file, a folder of them, or - for standard input.
    """
    if output and output.suffix.lower() not in (".html", ".htm"):
        raise InputError(Reason("report_page.wrong_ending", name=output.name))
    from derive.checking.files import passed_over
    from derive.checking.report import other_formats

    reports = _reports(paths, identities, root, jobs)
    others = [path for path in passed_over(paths) if not output or Path(path).resolve() != output.resolve()]
    if output:
        from derive.sheets.report import write_report

        write_report(reports, output, others)
    if as_json:
        files = [entry for report in reports for entry in report.json_entries()]
        console.print_json({"files": files, "skipped": others} if others else {"files": files})
    for report in reports:
        if not as_json and (any(report.counts.values()) or not report.error):
            click.echo("\n".join([*report.findings(everything=everything), f"{report.path}: {report.summary}"]))
        for error in filter(None, (report.error, report.internal_error)):
            click.echo(f"derive: {report.path}: {error}", err=True)
    if others and not as_json:
        click.echo(str(other_formats(others)))
    if not all(report.ok for report in reports):
        raise SystemExit(_status(reports))


def _status(reports: Sequence["Report"]) -> int:
    """Bad input outranks a refutation, and that outranks an internal error."""
    from derive.proof.verdict import Verdict

    is_refuted = any(report.counts[Verdict.REFUTED] for report in reports)
    return 1 if is_refuted and not any(report.error for report in reports) else 2


def _reports(paths: Sequence[str], identities: bool, root: Path | None, jobs: int | None) -> list["Report"]:
    from derive.checking.files import check_opened, open_files, open_text, parts_of
    from derive.notation.limits import LARGEST_FILE

    if "-" not in paths:
        documents = open_files(paths, root)
    elif len(paths) == 1:
        documents = [open_text(sys.stdin.buffer.read(LARGEST_FILE + 1), "<stdin>", root)]
    else:
        raise InputError(Reason("documents.stdin_alone"))
    with console.working(Reason("command.checking"), sum(len(parts_of(each)) for each in documents)) as advance:
        return check_opened(documents, identities=identities, jobs=jobs, progress=advance)
