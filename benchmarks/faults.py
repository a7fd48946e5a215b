"""Plant a fault in each checked step of the catalogue, and count those that the judge refutes at that step.

Run `python -m benchmarks.faults [TARGET ...]`.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sympy import Expr, Pow, Rational, Symbol, Tuple, preorder_traversal

from derive import Derivation, DeriveError, exact
from derive.batch import Failure, map_items
from derive.catalogue import Entry, find
from derive.model.data import domain_of
from derive.model.verification import domain_at, judge_claims
from derive.numeric.balls import enclose_all
from derive.numeric.named import Named

KINDS = ("sign", "factor", "exponent", "swapped symbol", "wrong unit")
_SECONDS = 20


@dataclass(frozen=True)
class Planted:
    id: str
    line: int
    kind: str
    verdict: str


def faults(formula: Expr) -> Iterator[tuple[str, Expr]]:
    names = list(dict.fromkeys(_visible(formula)))
    yield "sign", -formula
    yield "factor", 2 * formula
    if names:
        powers = [part for part in preorder_traversal(formula) if isinstance(part, Pow) and part.base in names]
        old = powers[0] if powers else names[0]
        yield (
            "exponent",
            _replaced(formula, {old: old * old.as_base_exp()[0] ** (-1 if powers and old.exp.is_negative else 1)}),
        )
    if len(names) > 1:
        yield "swapped symbol", _replaced(formula, {names[0]: names[-1], names[-1]: names[0]})
    yield "wrong unit", formula * exact("1 m")


def _visible(formula: Any) -> Iterator[Expr]:
    if isinstance(formula, Symbol | Named):
        yield formula
    else:
        for argument in formula.args:
            yield from _visible(argument)


def _replaced(formula: Any, changes: dict[Expr, Expr]) -> Any:
    """As an author's slip would: on the page, and not inside the definitions of the names."""
    if formula in changes:
        return changes[formula]
    if isinstance(formula, Named) or not formula.args:
        return formula
    return formula.func(*(_replaced(argument, changes) for argument in formula.args))


def _changes_value(right: Expr, wrong: Expr, point: dict[Symbol, Expr]) -> bool:
    """By plain evaluation at one point, which owes nothing to the judge."""
    free = sorted((right.free_symbols | wrong.free_symbols) - set(point), key=str)
    here = point | {x: Rational(2 + n) if x.is_integer else Rational(7 + 4 * n, 13) for n, x in enumerate(free)}
    try:
        first, second = enclose_all([right, wrong], here, 256)
    except DeriveError:
        return False
    return bool(first.is_finite() and second.is_finite() and not first.overlaps(second))


def plant(entry: Entry) -> list[Planted]:
    d = entry.load(Derivation)
    domain, planted = domain_of(d), []
    for index, step in enumerate(d.steps):
        if all(claim.guard for claim in step.claims) or step.stated.is_Relational or step.stated.is_Boolean:
            continue
        several = isinstance(step.stated, Tuple) or step.stated.is_Matrix
        parts = list(step.stated) if several else [step.stated]
        place = next((place for place, part in enumerate(parts) if part != 0), 0)
        for kind, wrong in faults(parts[place]):
            if wrong == parts[place] or (
                kind != "wrong unit" and not _changes_value(parts[place], wrong, dict(domain.typical))
            ):
                continue
            changed = [*parts[:place], wrong, *parts[place + 1 :]]
            stated = (
                wrong
                if not several
                else Tuple(*changed)
                if isinstance(step.stated, Tuple)
                else type(step.stated)(*step.stated.shape, changed)
            )
            judgement = judge_claims(step.check(stated), domain_at(d, index, domain), _SECONDS)
            planted.append(Planted(d.id, step.place.line, kind, judgement.verdict.value))
    return planted


def main(targets: list[str]) -> None:
    planted: list[Planted] = []
    for answer in map_items(plant, find(targets or ["all"])):
        if isinstance(answer, Failure):
            print(f"{answer.item.id}: failed: {answer.message}")
        else:
            planted += answer
    for each in planted:
        if each.verdict != "refuted":
            print(f"{each.id}:{each.line}: {each.kind}: {each.verdict}")
    for kind in KINDS:
        print(f"{kind}: {dict(Counter(each.verdict for each in planted if each.kind == kind))}")
    refuted, steps = sum(each.verdict == "refuted" for each in planted), {(each.id, each.line) for each in planted}
    print(f"{refuted} of {len(planted)} faults in {len(steps)} steps are refuted at their step")


if __name__ == "__main__":
    main(sys.argv[1:])
