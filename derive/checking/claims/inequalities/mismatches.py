"""How a line of inequalities differs from the line above: by rounding only, or by solutions that can be shown."""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import permutations

import sympy as sp

from derive.checking.claims.inequalities.regions import Comparing, Said, every
from derive.checking.claims.numbers import judge_numbers
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.meaning.operations import in_unit
from derive.notation.tree import Exact
from derive.proof.decimals import value_of
from derive.proof.elimination import is_linear
from derive.proof.refuting.witness import coordinates, point_text, refutation
from derive.proof.solver.implication import Implication, Implier
from derive.proof.solver.intervals import Solutions, place_of
from derive.proof.solver.reals import relation, truth_at
from derive.working.printed import printed
from derive.working.roles import When

_LONGEST_EXACT = 12  # characters


@dataclass(frozen=True)
class Mismatch:
    """The sign at the offset `at` bears the blame. The line `is_close` if it looks like the one above with a slip."""

    outcome: Outcome
    at: int
    is_close: bool


def mismatch_of(
    implier: Implier, given: Said, above: Said, own: Said, found: Implication, *, is_lost: bool
) -> Mismatch:
    """Both lines are meant within the ranges that are `given`."""
    point = found.witness or {}
    witness = point_text(point)
    finding = (
        Reason("inequalities.loses", point=coordinates(witness))
        if is_lost
        else Reason("inequalities.gains", point=coordinates(witness))
    )
    is_single = len(above.symbols | own.symbols) == 1
    solutions = implier.solutions(every(above, given).condition) if is_single else None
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


def is_linear_in(said: Said) -> bool:
    return all(is_linear(sp.expand_mul(each.relation.lhs - each.relation.rhs)) for each in said.parts)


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


def rounded_ends(own: Said, truth: Solutions) -> tuple[Said, list[Outcome]]:
    """The line with the true end for each printed number that shows one, and the verdicts on those numbers."""
    exact, digits = {}, []
    for part in own.parts:
        for end in truth.ends:
            if outcome := _shown_by(end, part):
                sides = [side if side.is_Symbol else end for side in part.relation.args]
                exact[part.relation] = relation(sides[0], part.relation.rel_op, sides[1])
                digits.append(outcome)
                break
    return own.changed(exact), digits


def _shown_by(end: sp.Expr, part: Comparing) -> Outcome | None:
    for tree, value, other in zip(
        (part.claim.left, part.claim.right), part.relation.args, part.relation.args[::-1], strict=True
    ):
        if other.is_Symbol and printed(tree) and place_of(value) != place_of(end):
            subject = Reason("inequalities.the_bound")
            outcome = judge_numbers(replace(part.claim, left=Exact(end), right=tree, subject=subject))
            is_converted = bool(outcome.judgement.assumptions)
            return outcome if outcome.stands and not is_converted else None
    return None


def tolerance(above: Said, own: Said) -> Fraction:
    """The share by which the long decimals of the two lines may be off. Those that are copied down are not."""
    numbers = [{each for part in said.parts for each in part.claim.meaning.numbers} for said in (above, own)]
    rounded = (each for each in numbers[0] ^ numbers[1] if each.decimals and each.value and each.figures > 2)
    return sum((each.place / each.value / 2 for each in rounded), Fraction(0))


def is_rounded(truth: Solutions, written: Solutions, share: Fraction) -> bool:
    pairs = zip(sorted(truth.places), sorted(written.places), strict=False)
    return bool(share) and truth.truths == written.truths and all(abs(a - b) <= share * abs(a) for a, b in pairs)
