"""`derive run`."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import click

from derive.cli import console, options
from derive.cli.verify import finding
from derive.language import Reason

if TYPE_CHECKING:
    from derive.catalogue import Entry
    from derive.model.values.value import MatrixValue, Value


@dataclass(frozen=True)
class _Outcome:
    json: Mapping[str, object]
    text: str
    refuted: bool
    withheld: tuple[Reason, ...]  # the results that have no value, though no step is refuted


@click.command("run")
@options.targets
@options.settings
@click.option("--digits", type=options.DIGITS, metavar="N", help="Certified digits.  [default: 6, or 15 in JSON]")
@options.constants
@options.jobs
@options.as_json
def command(
    targets: tuple[str, ...],
    settings: dict[str, str],
    digits: int | None,
    constants: str | None,
    jobs: int | None,
    as_json: bool,
) -> None:
    """Evaluate the results of derivations."""
    from derive.runtime.batch import Failure, map_items

    entries = options.found(targets)
    chosen = options.settings_for(entries, settings, constants)
    run = partial(_run, chosen, digits or (15 if as_json else 6), constants)
    with console.working(Reason("command_run.progress"), len(entries)) as advance:
        answers = map_items(run, entries, jobs=jobs, progress=advance)
    outcomes = [each for each in answers if not isinstance(each, Failure)]
    if outcomes and as_json:
        console.print_json({"derivations": [each.json for each in outcomes]})
    elif outcomes:
        click.echo("\n\n".join(each.text for each in outcomes))
    failures = [each for each in answers if isinstance(each, Failure)]
    withheld = [reason for each in outcomes for reason in each.withheld]
    for reason in withheld:
        console.complain(reason)
    console.finish(failures, any(each.refuted for each in outcomes))
    if withheld:
        raise SystemExit(2)


def _run(settings: Mapping["Entry", Mapping[str, str]], digits: int, constants: str | None, entry: "Entry") -> _Outcome:
    from derive.api.derivations import Derivation
    from derive.model.judging.spot_check import SpotCheck
    from derive.model.values.data import resolve
    from derive.quantities.display import pretty_unit

    d = entry.load(Derivation).ledger
    data = resolve(d, settings[entry], constants)
    check = SpotCheck(d, data, digits)
    refuted, results = check.refuted, check.results()

    lines: list[Reason | str] = [console.heading(d.title, d.id), *map(finding, refuted)]
    if d.inputs:
        rows = [(name, f"= {pretty_unit(data.typed[name])}", each.meaning) for name, each in d.inputs.items()]
        lines += [
            Reason("command_run.data"),
            console.table([(*row[:2], click.style(row[2], dim=True)) for row in rows]),
        ]
    lines += [Reason("command_run.doubtful_results") if refuted else Reason("command_run.results")]
    lines += [
        console.table([row for name, value in results.items() for row in _rows(name, value, d.results[name].meaning)])
    ]
    json = {
        "id": d.id,
        "constants": data.constants,
        "inputs": dict(data.typed),
        "results": {name: value.as_json() for name, value in results.items()},
        **({"refuted": [step.as_json() for step in refuted]} if refuted else {}),
    }
    withheld = tuple(
        Reason("inputs.no_value", result=name, cause=value.reason or "")
        for name, value in results.items()
        if value.is_withheld and not refuted
    )
    return _Outcome(json, "\n".join(map(str, lines)), bool(refuted), withheld)


def _rows(name: str, value: "Value | MatrixValue", meaning: str) -> list[tuple[str, str, str]]:
    doubt = Reason("command_run.not_certified", note=value.note)
    note = value.note if value.certified or value.is_withheld else str(doubt)
    note = click.style(note, fg="yellow") if value.reason else note
    remark = "; ".join(filter(None, (meaning and click.style(meaning, dim=True), note)))
    first, *rest = value.text.split("\n")
    return [(name, f"= {first}", remark), *(("", f"  {line}", "") for line in rest)]
