"""`derive verify`."""

from collections import Counter
from collections.abc import Iterable
from textwrap import shorten
from typing import TYPE_CHECKING

import click

from derive.cli import console, options
from derive.language import Reason

if TYPE_CHECKING:
    from derive.model.judging.verification import JudgedAnswer, JudgedStep, Verification
    from derive.model.records import Printed

_ORDER = ("refuted", "unreadable", "undecided", "rounding", "confirmed", "proved")
_WIDTH = len("undecided")
_LONGEST_STATEMENT = 100
_COLUMNS = (
    Reason("command_verify.derivation_column"),
    Reason("command_verify.steps_column"),
    Reason("command_verify.printed_column"),
)


@click.command("verify")
@options.targets
@click.option(
    "--seconds",
    type=click.FloatRange(0, 3600, min_open=True),
    default=5.0,
    metavar="S",
    help="Time for each claim.  [default: 5]",
)
@options.jobs
@options.as_json
def command(targets: tuple[str, ...], seconds: float, jobs: int | None, as_json: bool) -> None:
    """Judge every step of derivations, and their printed answers."""
    import derive.proof.judge  # noqa: F401  # Once here, rather than in each worker.
    from derive.api.batches import verify_all
    from derive.runtime.batch import Failure

    entries = options.found(targets)
    with console.working(Reason("command_verify.progress"), len(entries)) as advance:
        answers = verify_all([entry.target for entry in entries], seconds=seconds, jobs=jobs, progress=advance)
    reports = [each for each in answers if not isinstance(each, Failure)]
    if reports and as_json:
        console.print_json({"derivations": [report.as_json() for report in reports]})
    elif len(entries) == len(reports) == 1:
        click.echo(_in_full(reports[0]))
    elif reports:
        click.echo(_in_brief(reports))
    failures = [each for each in answers if isinstance(each, Failure)]
    console.finish(failures, any(each.is_refuted for each in reports), reports)


def finding(step: "JudgedStep") -> str:
    """A step that needs attention, at its line and with all its grounds."""
    from derive.model.writing.recipe import shown_path

    judgement = step.judgement
    point = tuple(f"{name} = {value}" for name, value in judgement.witness.items())
    lines: list[Reason | str] = [
        f"{shown_path(step.file)}:{step.line}: {console.coloured(step.verdict)}: {judgement.message}",
        step.statement,
    ]
    if point:
        lines.append(Reason("command_verify.witness", point=point))
    if judgement.values:
        lines.append(Reason("command_verify.sides", values=judgement.values))
    if judgement.slip:
        lines.append(Reason("command_verify.hint", hint=judgement.slip))
    return "\n    ".join(map(str, lines))


def _findings(report: "Verification") -> list[str]:
    return [finding(step) for verdict in _ORDER[:3] for step in report.steps if step.verdict == verdict]


def _in_full(report: "Verification") -> str:
    lines: list[Reason | str] = [console.heading(report.title, report.id), *_findings(report)]
    if report.steps:
        rows = [
            (
                console.coloured(step.verdict, _WIDTH),
                str(Reason("command_verify.line", number=step.line)),
                shorten(step.statement, _LONGEST_STATEMENT, placeholder=" …"),
            )
            for step in report.steps
        ]
        lines += [Reason("command_verify.steps"), console.table(rows)]
    if report.printed:
        lines += [Reason("command_verify.printed"), console.table([_answer(each) for each in report.printed])]
    return "\n".join(map(str, [*lines, _totals([report])]))


def _in_brief(reports: list["Verification"]) -> str:
    lines = [line for report in reports for line in _findings(report)]
    lines += [f"{report.id}: {'  '.join(_answer(each))}" for report in reports for each in report.printed if each.fails]
    rows = [(report.id, _counts(report.steps), _counts(report.printed) if report.printed else "") for report in reports]
    header = tuple(click.style(word, bold=True) for word in _COLUMNS)
    return "\n".join([*lines, console.table([header, *rows], indent="", widest=60), _totals(reports)])


def _answer(answer: "JudgedAnswer") -> tuple[str, str, str]:
    judgement, printed = answer.judgement, answer.printed
    cause = _known_cause(printed) if printed.cause and not judgement.holds else judgement.slip
    remark = "; ".join(str(each) for each in (judgement.reason, cause) if each)
    return console.coloured(answer.verdict, _WIDTH), f"{answer.result} = {printed.text}", remark


def _known_cause(printed: "Printed") -> Reason:
    if printed.known == "erratum":
        return Reason("command_verify.known_erratum", cause=printed.cause)
    return Reason("command_verify.known_rounding", cause=printed.cause)


def _counts(judged: Iterable["JudgedStep | JudgedAnswer"]) -> str:
    counts = Counter(str(each.verdict) for each in judged)
    parts = (f"{counts[verdict]} {console.coloured(verdict)}" for verdict in _ORDER if counts[verdict])
    return ", ".join(parts) or str(Reason("command_verify.no_claims"))


def _totals(reports: list["Verification"]) -> str:
    answers = [answer for report in reports for answer in report.printed]
    totals = [Reason("command_verify.steps_total", counts=_counts(step for report in reports for step in report.steps))]
    if answers:
        totals.append(Reason("command_verify.printed_total", counts=_counts(answers)))
    if known := sum(answer.verdict == "refuted" and not answer.fails for answer in answers):
        totals.append(Reason("command_verify.errata_total", number=known))
    return " ".join(map(str, totals))
