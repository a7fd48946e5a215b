"""Plant faults in each checked step of the catalogue, and count those that the judge refutes at that step.

Run `python -m benchmarks.faults [TARGET ...] [--jobs N]`.
"""

import argparse
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from sympy import And, Basic, Eq, Expr, ImmutableMatrix, Ne, Pow, Rational, Symbol, Tuple, preorder_traversal

from derive import Derivation, DeriveError, exact
from derive.catalogue import Entry, find
from derive.model.judging.verification import domain_at, judge_claims
from derive.model.values.data import domain_of
from derive.numeric.balls.enclosures import enclose_all
from derive.numeric.named import Named
from derive.runtime.batch import Failure, map_items

KINDS = ("sign", "factor", "exponent", "swapped symbol", "wrong unit", "opposite relation")
_SECONDS = 20

Point = Mapping[Symbol, Expr]


@dataclass(frozen=True)
class Planted:
    id: str
    line: int
    kind: str
    verdict: str


def plant(entry: Entry) -> list[Planted]:
    d = entry.load(Derivation).ledger
    domain = domain_of(d)
    return [
        Planted(d.id, step.place.line, kind, judgement.verdict.value)
        for index, step in enumerate(d.steps)
        if not all(claim.guard for claim in step.own_claims)
        for kind, wrong in faults(step.stated, domain.typical)
        for judgement in [judge_claims(step.claims(wrong), domain_at(d, index, domain), _SECONDS)]
    ]


def faults(stated: Basic, point: Point) -> Iterator[tuple[str, Basic]]:
    """Wrong versions of what a step states. In a list or a matrix, the first part that is not zero is spoilt."""
    if isinstance(stated, And):
        yield from faults(stated.args[0], point)
    elif stated.is_Relational:
        yield "opposite relation", stated.negated
        if not isinstance(stated, Eq | Ne) and 0 not in stated.args:
            yield "wrong unit", stated.func(stated.lhs * exact("1 m"), stated.rhs, evaluate=False)
    elif isinstance(stated, Tuple | ImmutableMatrix):
        parts = list(stated)
        place = next((place for place, part in enumerate(parts) if part != 0), 0)
        for kind, wrong in faults(parts[place], point):
            parts[place] = wrong
            yield kind, ImmutableMatrix(*stated.shape, parts) if stated.is_Matrix else Tuple(*parts)
    elif stated != 0:
        yield from ((kind, wrong) for kind, wrong in _slips(stated) if _changes_value(stated, wrong, point))
        yield "wrong unit", stated * exact("1 m")


def _slips(formula: Expr) -> Iterator[tuple[str, Expr]]:
    names = list(dict.fromkeys(_visible(formula)))
    yield "sign", -formula
    yield "factor", 2 * formula
    if names:
        parts = preorder_traversal(formula, keys=True)  # Without keys, the order in a Max varies between runs.
        powers = (part for part in parts if isinstance(part, Pow) and part.base in names)
        power = next(powers, names[0])
        base, exponent = power.as_base_exp()
        yield "exponent", _replaced(formula, {power: power / base if exponent.is_negative else power * base})
    if len(names) > 1:
        yield "swapped symbol", _replaced(formula, {names[0]: names[-1], names[-1]: names[0]})


def _visible(formula: Basic) -> Iterator[Expr]:
    if isinstance(formula, Symbol | Named):
        yield formula
    else:
        for argument in formula.args:
            yield from _visible(argument)


def _replaced(formula: Basic, changes: dict[Expr, Expr]) -> Basic:
    """As an author's slip would: on the page, and not inside the definitions of the names."""
    if formula in changes:
        return changes[formula]
    if isinstance(formula, Named) or not formula.args:
        return formula
    return formula.func(*(_replaced(argument, changes) for argument in formula.args))


def _changes_value(right: Expr, wrong: Expr, point: Point) -> bool:
    """By plain evaluation at one point, which owes nothing to the judge."""
    free = sorted((right.free_symbols | wrong.free_symbols) - set(point), key=str)
    others = {x: Rational(2 + n) if x.is_integer else Rational(7 + 4 * n, 13) for n, x in enumerate(free)}
    try:
        first, second = enclose_all([right, wrong], {**point, **others}, 256)
    except DeriveError:
        return False
    return bool(first.is_finite() and second.is_finite() and not first.overlaps(second))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=["all"])
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    planted: list[Planted] = []
    for answer in map_items(plant, find(options.targets), jobs=options.jobs):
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
    main()
