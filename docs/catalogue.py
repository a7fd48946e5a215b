"""Write the index of the catalogue and its page of errata: `python docs/catalogue.py`."""

from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

from derive import Derivation
from derive.catalogue import installed
from derive.model.values.data import defaults
from derive.model.values.value import Value
from derive.notation.typed import read_value
from derive.quantities.display import pretty_unit

_DIGITS = 7

_INDEX = """# Catalogue

`derive run ID` gives a problem's answers, and `derive sheet ID -o FILE.html` its solution. `derive list WORD` searches.
This page is written by `python docs/catalogue.py`.
"""
_ERRATA = """# Errata

These printed answers are wrong by more than rounding explains. The labels and causes are model-labelled. Each true
value comes by two routes that agree to 11 digits: the linked derivation in ball arithmetic, and a separate mpmath
program whose answers are in `tests/catalogue/problems`. The last column gives the cause and any further check. The
sources were read as scanned text, so a slip may be the scan's and not the author's.

This page is written by `python docs/catalogue.py`.
"""


def _row(cells: Iterable[str]) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|").replace("*", r"\*") for cell in cells) + " |"


def _table(*header: str) -> list[str]:
    return ["", _row(header), "|---" * len(header) + "|"]


def _link(d: Derivation) -> str:
    return f"[{d.id}](../derivations/{d.topic}/{d.id.replace('-', '_')}.py)"


def _book(d: Derivation) -> str:
    return d.source.partition(", ")[0]


def index(derivations: list[Derivation]) -> str:
    lines = [_INDEX.rstrip()]
    for topic, members in groupby(derivations, key=lambda d: d.topic):
        rows = [_row((_link(d), d.title, d.source)) for d in members]
        lines += ["", f"## {topic} ({len(rows)})", *_table("Id", "Title", "Source"), *rows]
    return "\n".join(lines) + "\n"


def errata(derivations: list[Derivation]) -> str:
    lines = [_ERRATA.rstrip()]
    for book, members in groupby(sorted(derivations, key=_book), key=_book):
        if rows := [row for d in members for row in _errata_of(d)]:
            lines += ["", f"## {book}", *_table("Place", "Derivation", "Result", "Printed", "True", "Cause"), *rows]
    return "\n".join(lines) + "\n"


def _errata_of(d: Derivation) -> list[str]:
    rows, last_cause = [], ""
    for result in d.results.values():
        if (printed := result.printed) and printed.known == "erratum":
            true = Value.at(result.quantity, read_value(printed.text).unit_text, defaults(d.ledger), _DIGITS)
            cause, last_cause = "As above." if printed.cause == last_cause else printed.cause, printed.cause
            place = d.source.partition(", ")[2]
            rows.append(_row((place, _link(d), f"`{result.name}`", pretty_unit(printed.text), true.text, cause)))
    return rows


def pages(derivations: list[Derivation]) -> dict[Path, str]:
    here = Path(__file__).parent
    return {here / "catalogue.md": index(derivations), here / "errata.md": errata(derivations)}


if __name__ == "__main__":
    for path, text in pages(
        [entry.load(Derivation) for entry in installed() if entry.module.startswith("derivations.")]
    ).items():
        path.write_text(text, encoding="utf-8")
