"""How often `derive check` is right on other people's formulas and documents: `python -m benchmarks.accuracy`.

With `--misses` it lists each miss and each finding.
"""

import json
import re
import sys
from collections import Counter
from decimal import Decimal
from pathlib import Path

from benchmarks import DATA
from derive import check, check_files
from derive.checking import Report
from derive.proof.verdict import Verdict

HOLDS = (Verdict.PROVED, Verdict.CONFIRMED, Verdict.ROUNDING)
# The rows from one book, and some from a course, use macros that their preambles define.
FOREIGN_MACRO = re.compile(r"\\([a-z]+unit|eqquad|zu|vc|der|deltr|std|cp|za|lz|[A-Z][a-z]{1,2})(?![a-zA-Z])")
RESULT = re.compile(r"(?<![\^\d.,])(?<!\^\{)(?<!\^\{-)(?<!e-)\d+(?:[.,]\d+)?")


def records(path: Path) -> list[dict]:
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def identities(folder: Path, misses: list[str]) -> str:
    rows = [row for row in records(folder / "outside/identities.jsonl") if not row.get("domain")]
    right = false_passes = 0
    for row in rows:
        text = f"{row['left']} = {row['right']}"
        report = check(f"$${text}$$" if row["syntax"] == "latex" else text, identities=True)
        verdicts = {link.verdict for link in report.links}
        passed = bool(verdicts) and verdicts <= set(HOLDS)
        is_right = passed if row["equal"] else verdicts == {Verdict.REFUTED}
        right += is_right
        false_passes += passed and not row["equal"]
        misses += [] if is_right else [row["id"], *report.findings(everything=True)]
    return f"identities: {right} of {len(rows)} right, {false_passes} false passes"


def displayed(latex: str) -> Report:
    return check(latex if latex.startswith("\\begin") else f"$${latex}$$")


def a_third_larger(latex: str) -> str:
    """The chain with its last result times 4/3, printed to at least as many digits."""
    start = max(found.end() for found in re.finditer(r"=|\\approx|\\simeq", latex))
    number = RESULT.search(latex, start)
    if not number:
        return latex[:start] + " 1.33 \\cdot " + latex[start:]
    value = Decimal(number[0].replace(",", "."))
    larger = (value * 4 / 3).quantize(value if value.adjusted() > value.as_tuple().exponent else value / 10 + value * 0)
    return f"{latex[: number.start()]}{larger:f}{latex[number.end() :]}"


def arithmetic(folder: Path, misses: list[str]) -> str:
    rows = [row for row in records(folder / "outside/arithmetic.jsonl") if "suspect" not in row]
    rows = [row for row in rows if not FOREIGN_MACRO.search(re.sub(r"\\(Psi|Phi|Pi|Re|Im|Big)\b", "", row["latex"]))]
    tally: Counter[str] = Counter()
    for row in rows:
        report, spoilt = displayed(row["latex"]), displayed(a_third_larger(row["latex"]))
        holds = report.ok and bool(report.links) and report.links[-1].verdict in HOLDS
        tally.update(hold=holds, refuted=not report.ok, caught=not spoilt.ok)
        misses += [] if holds else [row["id"], *report.findings(everything=True)]
        misses += [f"{row['id']} spoilt", *spoilt.findings(everything=True)[-1:]] if spoilt.ok else []
    counts = f"{tally['hold']} hold, {tally['refuted']} refuted, {tally['caught']} refuted when a third larger"
    return f"arithmetic: of {len(rows)} chains, {counts}"


def documents(folder: Path, misses: list[str]) -> str:
    reports = check_files([*sorted(folder.glob("sources/*.md")), *sorted(folder.glob("outside/*.tex"))])
    counts = sum((Counter(report.counts) for report in reports), Counter())
    misses += [finding for report in reports for finding in report.findings()]
    read = 1 - counts[Verdict.UNREADABLE] / counts.total()
    return f"documents: {counts.total()} links, {read:.1%} read; " + ", ".join(f"{n} {v}" for v, n in counts.items())


if __name__ == "__main__":
    for measure in (identities, arithmetic, documents):
        missed: list[str] = []
        print(measure(DATA, missed), *missed * ("--misses" in sys.argv), sep="\n", flush=True)
