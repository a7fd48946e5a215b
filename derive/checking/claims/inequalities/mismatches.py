"""How a line of inequalities differs from the line above, in words, and which of its links is to blame."""

from dataclasses import dataclass
from itertools import permutations

import sympy as sp

from derive.checking.claims.inequalities.passages import Passage
from derive.checking.claims.inequalities.regions import Said
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.meaning.operations import in_unit
from derive.numeric.balls.enclosures import Point
from derive.proof.decimals import value_of
from derive.proof.refuting.witness import coordinates, point_text, refutation
from derive.proof.solver.implication import Implier
from derive.proof.solver.intervals import Solutions
from derive.proof.solver.reals import relation, truth_at
from derive.working.roles import When

_LONGEST_EXACT = 12  # characters


@dataclass(frozen=True)
class Mismatch:
    """The sign at the offset `at` bears the blame. The line `is_close` if it looks like the one above with a slip."""

    outcome: Outcome
    at: int
    is_close: bool


def mismatch_of(passage: Passage, given: Said, point: Point, *, is_lost: bool) -> Mismatch:
    """Both lines are meant within the ranges that are `given`. The point satisfies the line above if it `is_lost`."""
    implier, above, own, is_single = passage.implier, passage.above, passage.own, passage.is_single
    witness = point_text(point)
    finding = (
        Reason("inequalities.loses", point=coordinates(witness))
        if is_lost
        else Reason("inequalities.gains", point=coordinates(witness))
    )
    solutions = passage.solutions(above, given)
    blamed = [each for each in own.parts if truth_at(each.relation, point) is not is_lost]
    values = coordinates(witness)
    if solutions:
        values = (str(gives := _described(solutions, own)),)
        finding = Reason("inequalities.gives", solutions=gives, finding=finding)
        ends = ((each, implier.solutions(each.relation)) for each in own.parts)
        blamed = [each for each, own_ends in ends if own_ends and not own_ends.places <= solutions.places] or blamed
    is_turned = len(own.parts) == 1 == len(above.parts) and _is_turned(implier, given, above, own)
    is_close = is_turned or (is_single and (_is_answer(own) or _shares_a_part(above, own)))
    conflict = When.CONTRADICTION if is_close else When.LINEAR if is_single else When.INDEPENDENT
    judgement = refutation(finding, witness, values, Reason("inequalities.turned") if is_turned else None)
    return Mismatch(Outcome(judgement, conflict=conflict), (blamed or own.parts)[0].at, is_close)


def _is_answer(said: Said) -> bool:
    return all(any(side.is_Symbol for side in each.relation.args) for each in said.parts)


def _is_turned(implier: Implier, given: Said, above: Said, own: Said) -> bool:
    [part] = own.parts
    turned = relation(part.relation.rhs, part.relation.rel_op, part.relation.lhs)
    return all(
        implier.implies([one, given.condition], other).holds for one, other in permutations((above.condition, turned))
    )


def _shares_a_part(above: Said, own: Said) -> bool:
    """Whether it keeps a side, or a term once all is brought to one side. Another exercise seldom does."""

    def parts(said: Said) -> set[sp.Expr]:
        sides = [side for each in said.parts for side in each.relation.args]
        gaps = (sp.expand_mul(each.relation.lhs - each.relation.rhs) for each in said.parts)
        found = {*sides, *(term for gap in gaps for term in sp.Add.make_args(gap))}
        return {sign * each for each in found for sign in (1, -1)} - {0}

    return not parts(above).isdisjoint(parts(own))


def _described(solutions: Solutions, own: Said) -> Reason:
    [x] = own.symbols
    units = [(unit, text) for each in own.parts for unit, text in each.claim.meaning.units.items()]
    unit, text = units[0] if len(set(units)) == 1 and _is_answer(own) else (None, "")
    has_decimals = any(number.decimals for each in own.parts for number in each.claim.meaning.numbers)

    def shown(end: sp.Expr) -> str:
        exact = str(value := in_unit(end, unit)).replace("**", "^")
        is_short = len(exact) <= _LONGEST_EXACT and not (has_decimals or unit)
        return f"{exact if is_short else value_of(value).text(5)} {text}".strip()

    stretches = []
    for low, has_low, high, has_high in solutions.stretches():
        if low == high:
            stretches.append(f"{x} = {shown(low)}")
        elif high != sp.oo:
            start = "" if low == -sp.oo else f"{shown(low)} {'<≤'[has_low]} "
            stretches.append(f"{start}{x} {'<≤'[has_high]} {shown(high)}")
        elif low != -sp.oo:
            stretches.append(f"{x} {'>≥'[has_low]} {shown(low)}")
        else:
            return Reason("inequalities.every_value", name=x.name)
    return Reason("inequalities.stretches", parts=tuple(stretches)) if stretches else Reason("inequalities.no_solution")
