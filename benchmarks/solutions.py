"""How `derive check` fares on labelled solutions: `python -m benchmarks.solutions [SET ...] [--misses] [--half 0|1]`.

With `--half` it takes only the rows of even or of odd index.
"""

import argparse
import json
from collections import Counter

from benchmarks import DATA
from derive import check
from derive.checking import Link
from derive.proof.verdict import Verdict
from derive.runtime.batch import Failure, map_items

SOLUTIONS = ("math-human", "gsm8k-human", "processbench-math")
STEPS = ("stack-steps", "mathsteps")
FORMULAS = ("fungrim",)  # Each comes after the range in which it holds, and most have a spoiled copy.
_STANDING = (Verdict.PROVED, Verdict.CONFIRMED, Verdict.ROUNDING)


def links_of(row: dict) -> list[Link]:
    report = check(row["text"], identities=bool(row.get("flags")), path="solution.md")
    return [link for link in report.links if link.line >= (row.get("claim_line") or 0)]


def mark_solution(row: dict, links: list[Link]) -> tuple[str, bool]:
    """A right solution must have no refutation. In a wrong one, the first must stand in the first wrong step."""
    first = next((link.line for link in links if link.verdict is Verdict.REFUTED), None)
    if row["wrong_line"] is None:
        return "right ones with no alarm", first is None
    return "first errors located", first is not None and row["wrong_line"] <= first <= row["wrong_to"]


def mark_step(row: dict, links: list[Link]) -> tuple[str, bool]:
    if row["wrong_line"] is None:
        return "right steps accepted", bool(links) and all(link.verdict in _STANDING for link in links)
    loses_root = any(link.verdict is Verdict.CONFIRMED and link.needs_attention for link in links)
    return "wrong steps refuted, or shown to lose a root", loses_root or any(
        link.verdict is Verdict.REFUTED for link in links
    )


def mark_formula(row: dict, links: list[Link]) -> tuple[str, bool]:
    """Between holding and being refuted, a formula may be left open, which is no miss."""
    is_true = row["wrong_line"] is None
    kind = "true formulas" if is_true else "spoiled formulas"
    if any(link.verdict is Verdict.REFUTED for link in links):
        return f"{kind} refuted", not is_true
    if links and all(link.verdict in _STANDING for link in links):
        return f"{kind} hold", is_true
    return f"{kind} left open", True


def measure(name: str, half: int | None, *, misses: bool) -> None:
    lines = (DATA / "outside" / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
    rows = {index: json.loads(line) for index, line in enumerate(lines) if half in (None, index % 2)}
    mark = mark_step if name in STEPS else mark_formula if name in FORMULAS else mark_solution
    met, total = Counter(), Counter()
    for (index, row), links in zip(rows.items(), map_items(links_of, rows.values()), strict=True):
        if isinstance(links, Failure):
            raise SystemExit(f"{name}:{index}: {links.message}")
        aim, is_met = mark(row, links)
        met[aim], total[aim] = met[aim] + is_met, total[aim] + 1
        if misses and not is_met:
            shown = links if name not in SOLUTIONS else [link for link in links if link.verdict is Verdict.REFUTED][:2]
            print(f"{name}:{index} wrong line {row['wrong_line']}", repr(row["text"]) * (name not in SOLUTIONS))
            for link in shown:
                claim = f"{link.left} {link.sign} {link.right}"
                print(f"    {link.line}: {claim}: {link.verdict}: {link.judgement.message} {link.uses}")
    shares = (f"{met[aim]} of {count} {aim}" for aim, count in total.items())
    counts = (f"{count} {aim}" for aim, count in sorted(total.items(), reverse=True))
    print(f"{name}: " + "; ".join(counts if name in FORMULAS else shares), flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("sets", nargs="*", default=[*SOLUTIONS, *STEPS, *FORMULAS])
    parser.add_argument("--misses", action="store_true")
    parser.add_argument("--half", type=int, choices=(0, 1))
    options = parser.parse_args()
    for chosen in options.sets:
        measure(chosen, options.half, misses=options.misses)
