"""A line in one unknown that is right but for rounding: of its numbers, or to whole values of the unknown."""

from dataclasses import replace
from fractions import Fraction

import sympy as sp
from sympy.core.relational import Relational

from derive.checking.claims.inequalities.passages import Passage
from derive.checking.claims.inequalities.regions import Comparing, Said
from derive.checking.claims.numbers import judge_numbers
from derive.checking.claims.outcome import Outcome, all_of
from derive.language import Reason
from derive.notation.letters import COUNTERS
from derive.notation.tree import Exact, Expr
from derive.proof.solver.intervals import Solutions, place_of
from derive.proof.solver.reals import relation
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.comparing import is_solved
from derive.working.printed import printed

_BUT_FOR_ROUNDING = Judgement(Verdict.ROUNDING, Reason("inequalities.but_for_rounding"), evidence=Observation.DIGITS)


def judge_rounded(passage: Passage) -> Outcome | None:
    above, own = passage.above, passage.own
    if not (truth := passage.solutions(above, passage.given)):
        return _within_last_digits(passage)
    exact, digits = _with_true_ends(own, truth)
    if digits and (found := passage.equivalence(above, exact)):
        return replace(found, judgement=all_of([*digits, found]).judgement)
    if (share := tolerance(above, own)) and (written := passage.solutions(own)) and written.truths == truth.truths:
        pairs = zip(sorted(truth.places), sorted(written.places), strict=True)
        if all(abs(true - shown) <= share * abs(true) for true, shown in pairs):
            return Outcome(_BUT_FOR_ROUNDING, equations=above.offsets)
    [name] = (symbol.name for symbol in passage.symbols)
    if name in passage.limits.whole:
        return for_whole_values(passage)
    is_counted = name in ("n", "N") or (not truth.is_whole and (name in COUNTERS or is_solved(passage.role.above)))
    found = for_whole_values(passage) if is_counted else None
    return found and found.assuming(Reason("assumes.integer", names=(name,)))


def for_whole_values(passage: Passage) -> Outcome | None:
    """As `n ≥ 7` follows from `n > 6.64`."""
    above, own, written = passage.above, passage.own, passage.solutions(passage.own)
    if not (written and written.is_whole and is_solved(passage.role.line)):
        return None
    for given in (passage.given, *(passage.with_signs() if passage.means_positive else ())):
        forward = passage.implies(above, own, given, whole=True)
        if forward.holds and passage.implies(own, above, given, whole=True).holds:
            return passage.standing(forward, above, given)
    return None


def tolerance(above: Said, own: Said) -> Fraction:
    """The share by which the long decimals of the two lines may be off. Those that are copied down are not."""
    numbers = [{each for part in said.parts for each in part.claim.meaning.numbers} for said in (above, own)]
    rounded = (each for each in numbers[0] ^ numbers[1] if each.decimals and each.value and each.figures > 2)
    return sum((each.place / each.value / 2 for each in rounded), Fraction(0))


def _printed_bound(part: Comparing) -> tuple[Expr, sp.Expr] | None:
    """The number that the unknown is compared with, if it may have been rounded. A small whole one was not."""
    trees, sides = (part.claim.left, part.claim.right), part.relation.args
    for tree, value, other in zip(trees, sides, sides[::-1], strict=True):
        if other.is_Symbol and (shown := printed(tree)) and (number := shown.real):
            return (tree, value) if number.decimals or number.figures > 2 or part.claim.meaning.units else None
    return None


def _with_true_ends(own: Said, truth: Solutions) -> tuple[Said, list[Outcome]]:
    """The line with the true end for each printed number that shows one, and the verdicts on those numbers."""
    exact, digits = {}, []
    for part in own.parts:
        if (bound := _printed_bound(part)) and place_of(bound[1]) not in truth.places:
            claim = replace(part.claim, right=bound[0], subject=Reason("inequalities.the_bound"))
            for end in truth.ends:
                if (
                    outcome := judge_numbers(replace(claim, left=Exact(end)))
                ).stands and not outcome.judgement.assumptions:
                    exact[part.relation] = _with_bound(part.relation, end)
                    digits.append(outcome)
                    break
    return own.changed(exact), digits


def _within_last_digits(passage: Passage) -> Outcome | None:
    """Where the true ends have no formula, the solutions must lie between the line made narrower and made wider."""
    wider, narrower = {}, {}
    for part in passage.own.parts:
        if (bound := _printed_bound(part)) and (shown := printed(bound[0])) and shown.real and shown.real.value:
            step = (
                abs(bound[1])
                * sp.Rational(shown.real.place / shown.real.value)
                * (1 if part.relation.lhs.is_Symbol else -1)
            )
            wider[part.relation], narrower[part.relation] = (
                _with_bound(part.relation, bound[1] + way * step) for way in (1, -1)
            )
    above, own, given = passage.above, passage.own, passage.given
    if not (wider and passage.implies(above, own.changed(wider), given).holds):
        return None
    if not passage.implies(own.changed(narrower), above, given).holds:
        return None
    confirmed = Judgement(Verdict.CONFIRMED, Reason("inequalities.follows_to_digits"), evidence=Observation.DIGITS)
    return Outcome(confirmed, equations=(*above.offsets, *given.offsets))


def _with_bound(comparison: Relational, bound: sp.Expr) -> Relational:
    left, right = (side if side.is_Symbol else bound for side in comparison.args)
    return relation(left, comparison.rel_op, right)
