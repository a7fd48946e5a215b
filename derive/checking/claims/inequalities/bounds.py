"""An inequality as it stands: between two numbers, or for all the values that its symbols may have."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import sympy as sp
from sympy.core.relational import Relational

from derive.checking.claims.claim import Claim
from derive.checking.claims.comparison import Comparison
from derive.checking.claims.conventions import doubt_of_letters
from derive.checking.claims.conversions import are_unlike, ways
from derive.checking.claims.inequalities.regions import is_plainly_real
from derive.checking.claims.moduli import signed_in
from derive.checking.claims.numbers import judge_numbers
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.region import Region
from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.meaning.operations import CELSIUS_IS_DIFFERENCE, listed
from derive.notation.tree import Brackets, Call, Expr, Name, Number, Signed, Sum
from derive.proof.conditions import in_order
from derive.proof.decimals import value_of
from derive.proof.domain import within
from derive.proof.judge import judge_relation
from derive.proof.solver.reals import guards, relation, truth_at
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.runtime.budget import CLAIM_SECONDS
from derive.working.comparing import condition_of, is_range, links_of, sides_of
from derive.working.forms import has_two_signs, names_in, nodes_of
from derive.working.made import rewritten
from derive.working.premises import Facts, Range
from derive.working.roles import Inequality

_SIGNS = {"<": "<", "≤": "<=", ">": ">", "≥": ">="}
_POSITIVE = frozenset("nNεϵδ")
_FAR_APART = 200  # times
_QUICK_SECONDS = 0.6
_FIRST_LOOK = tuple(map(sp.Rational, ("1/7", "13/10", "-2300", "2900", "-3/4")))


def judge_bound(role: Inequality, sign: str, plain: Claim, facts: Facts) -> Outcome:
    if has_two_signs(plain.left, plain.right) or CELSIUS_IS_DIFFERENCE in plain.reading.departures:
        return left_open()
    if scalar := _among_numbers(plain, facts):
        outcome = judge_bound(role, sign, scalar, {})
        return outcome if outcome.is_mismatch else left_open()
    informed = replace(plain, facts=facts) if role.uses_data else plain
    if not any(informed.names) and informed.is_numeric and not (role.for_all and any(plain.names)):
        outcome = replace(_numbers(informed, sign), facts=informed.used)
        if role.leads_on and informed.used and _has_rival(role):
            outcome = outcome.excused(Reason("excuses.condition"))
        # A value that may be out of date refutes nothing. It bears out only a comparison with a measure.
        return outcome if all(fact.firm for fact in informed.used) or (outcome.holds and plain.units) else left_open()
    if role.is_range:
        return left_open()
    ranges = (*role.ranges, *_bounds_beside(role))
    outcome = _formulas(role, sign, replace(plain, ranges=ranges))
    if outcome.is_mismatch and _is_premise(role):
        return left_open()
    if outcome.holds or informed.names == plain.names:
        return outcome
    with_facts = replace(_formulas(role, sign, replace(informed, ranges=ranges)), facts=informed.used)
    return with_facts if all(fact.firm for fact in informed.used) else left_open()


def _among_numbers(claim: Claim, facts: Facts) -> Claim | None:
    """What is false of the moduli of numbers is false of norms in general. The converse does not hold."""

    def modulus(node: Expr) -> Expr | None:
        return Call("abs", node.arguments) if isinstance(node, Call) and node.function == "norm" else None

    nodes = list(nodes_of(claim.left, claim.right))
    is_linear = all(isinstance(node, Name | Sum | Signed | Brackets) or modulus(node) for node in nodes)
    if not (is_linear and any(map(modulus, nodes))) or any(node in facts for node in nodes):
        return None
    return replace(claim, left=rewritten(claim.left, modulus), right=rewritten(claim.right, modulus))


def _bounds_beside(role: Inequality) -> Iterator[Range]:
    """The `x > 0` of `sin x < x, x > 0`."""
    for chain in role.line.chains[1:] if role.for_all or role.is_estimate else ():
        for index in links_of(chain) if is_range(*chain.sides) or chain.signs[0].text == "∈" else ():
            yield Range(names_in(*chain.trees), condition_of(chain, index, Reading()), chain.at)


def _is_premise(role: Inequality) -> bool:
    """Whether an arrow leads on from its line."""
    return any(line.chains[0].arrow for line in role.lines[role.lines.index(role.line) + 1 :][:1])


def _has_rival(role: Inequality) -> bool:
    """Whether a line near it compares the same sides, as the cases of a general rule do."""
    place, own = role.lines.index(role.line), {frozenset(each.usual for each in sides) for sides in sides_of(role.line)}
    near = (line for line in role.lines[max(0, place - 2) : place + 3] if line is not role.line)
    return any(frozenset(each.usual for each in sides) in own for line in near for sides in sides_of(line))


def _numbers(claim: Claim, sign: str) -> Outcome:
    left, right = claim.values
    if left.expr.is_Matrix or right.expr.is_Matrix:
        return left_open()
    if {left.expr, right.expr} & {sp.oo, -sp.oo}:
        judgement = judge_relation(relation(left.expr, _SIGNS[sign], right.expr))
        return Outcome(judgement) if judgement.holds else left_open()
    if are_unlike(left, right) and not (left.loose or right.loose):
        return judge_numbers(claim)
    options = [
        Comparison(claim, n, value, right.expr, note) for n, (value, note) in enumerate(ways(claim, left, right))
    ]
    if value_of(options[0].left).im or value_of(right.expr).im:
        return left_open()
    options = [each for each in options if not each.left.has(sp.zoo, sp.nan) and not value_of(each.left).im]
    truths = [truth_at(relation(each.left, _SIGNS[sign], each.right), {}) for each in options]
    # Where a unit is left out, that one is meant in which the sides are of one size.
    chosen = options[0] if len(set(truths)) == 1 else min(options, key=_ratio)
    if _rests_on_unwritten_digits(claim, chosen.index, sign):
        return left_open(Reason("claims.digits_go_on"))
    judgement = judge_relation(relation(chosen.left, _SIGNS[sign], chosen.right))
    sides = Reason("witness.sides", left=chosen.texts[0], right=chosen.texts[1])
    is_guessed = left.unknown_unit != right.unknown_unit or (len(set(truths)) > 1 and _ratio(chosen) > 10)
    if judgement.verdict is not Verdict.REFUTED:
        shown = replace(judgement, reason=sides).assuming(*chosen.assumptions) if judgement.holds else judgement
        return left_open() if is_guessed and left.dimension != right.dimension else Outcome(shown)
    mismatch = Outcome(
        Judgement(Verdict.REFUTED, sides, values=chosen.texts, evidence=Observation.DIGITS), gap=chosen.gap
    )
    if word := (left.unknown_unit != right.unknown_unit and (left.unknown_unit or right.unknown_unit)):
        return mismatch.excused(Reason("excuses.unknown_unit", word=word))
    may_be_meant = any(truth and _ratio(each) < _FAR_APART for truth, each in zip(truths, options, strict=True))
    if is_guessed or may_be_meant or are_unlike(left, right):
        return mismatch.excused(Reason("excuses.bare_number"))
    is_at_edge = sign in "≤≥" and bool(claim.used) and judge_numbers(claim).stands
    return mismatch.excused(Reason("inequalities.equal_as_printed") if is_at_edge else None)


def _rests_on_unwritten_digits(claim: Claim, way: int, sign: str) -> bool:
    """0.999… may be anything above 0.999, up to 1."""

    def truth(number: Number, share: Fraction) -> bool | None:
        left, right = claim.nudged(number, share * number.place)
        return truth_at(relation(list(ways(claim, left, right))[way][0], _SIGNS[sign], right.expr), {})

    endless = (each for each in claim.meaning.numbers if each.goes_on)
    return any(truth(each, Fraction(0)) != truth(each, Fraction(1)) for each in endless)


def _ratio(option: Comparison) -> float:
    ratio = option.true.re / option.written.re if option.written.re and option.true.re else 0
    return float(min(max(ratio, 1 / ratio), 10**9)) if ratio > 0 else 10.0**9


def _formulas(role: Inequality, sign: str, claim: Claim) -> Outcome:
    """One that is said to hold for all values can fail. Any other may be a condition, unless nothing meets it."""
    left, right = (value.linear.expr for value in claim.values)
    if left.is_Matrix or right.is_Matrix or not is_plainly_real(sp.Tuple(left, right)):
        return left_open()
    stated = claim.region.around(left, right)
    outcome = _as_stated(role, _Compared(left, _SIGNS[sign], right), stated, signed_in((claim.left, claim.right)))
    if outcome.holds or outcome.is_refutation or not role.is_told:
        return outcome
    return _turned(role, _Compared(left, _SIGNS[sign], right), stated) or outcome


class _Compared(NamedTuple):
    left: sp.Expr
    sign: str
    right: sp.Expr

    def judged(self, region: Region, seconds: float, *, positive: bool = False) -> Judgement:
        sides = self.left, self.right
        posed = region.pose(*sides, positive=True) if positive else region.pose(*sides, real=True)
        claimed = relation(posed.left, self.sign, posed.right)
        is_complex = any(not symbol.is_real for symbol in claimed.free_symbols)
        real = [] if is_complex else [each for each in guards(claimed) if each.rel_op != "!=" and each.free_symbols]
        return judge_relation(claimed, within(posed.domain, *real), seconds=seconds)

    @property
    def names(self) -> frozenset[str]:
        return frozenset(symbol.name for symbol in (self.left - self.right).free_symbols)


def _as_stated(role: Inequality, compared: _Compared, stated: Region, signed: frozenset[str]) -> Outcome:
    is_claimed = role.for_all or role.is_estimate
    if not is_claimed and not _may_hold(relation(*compared), stated.firm):
        return left_open()
    seconds = CLAIM_SECONDS if is_claimed else _QUICK_SECONDS
    outcome = Outcome(compared.judged(stated.firm, seconds), equations=stated.firm.offsets)
    if outcome.holds or not is_claimed:
        return outcome if outcome.holds else left_open()
    names = compared.names - stated.firm.ranged
    if outcome.is_mismatch and names and not role.for_all and names.isdisjoint(signed):
        outcome = replace(outcome, judgement=compared.judged(stated.firm, seconds, positive=True))
        if outcome.holds:
            return outcome.assuming(Reason("assumes.positive", names=listed(names)))
    if stated.unread:
        return outcome.excused(Reason("excuses.unread_range", names=listed(stated.unread)))
    if not stated.is_firm or not role.for_all:
        return outcome.excused(Reason("inequalities.values_meant"))
    return outcome.excused(doubt_of_letters(sp.Tuple(compared.left, compared.right)))


def _turned(role: Inequality, compared: _Compared, stated: Region) -> Outcome | None:
    """The mismatch of one whose opposite holds throughout the stated ranges, and for counts and tolerances."""
    opposite = compared._replace(sign=">=" if compared.sign[0] == "<" else "<=")
    is_positive = bool(compared.names) and compared.names <= _POSITIVE
    if not (is_positive or _may_hold(relation(*opposite), stated.firm)):
        return None
    if not opposite.judged(stated.firm, _QUICK_SECONDS, positive=is_positive).holds:
        return None
    found = compared.judged(stated.firm, _QUICK_SECONDS, positive=is_positive)
    if found.verdict is not Verdict.REFUTED:
        return None
    mismatch = Outcome(replace(found, slip=Reason("inequalities.opposite")), equations=stated.firm.offsets)
    if not stated.firm and _has_rival(role):
        return None
    mismatch = mismatch.excused(doubt_of_letters(sp.Tuple(compared.left, compared.right)))
    return mismatch.excused(None if role.is_drawn or role.is_estimate else Reason("excuses.condition"))


def _may_hold(claimed: Relational, region: Region) -> bool:
    """A look at a few points, which most conditions fail."""
    symbols = in_order(claimed.free_symbols)
    if any(side.is_Symbol and not other.has(side) for side, other in (claimed.args, claimed.args[::-1])):
        return False
    if claimed.has(sp.core.function.AppliedUndef, sp.Integral, sp.Sum, sp.Limit, sp.Product, sp.Derivative):
        return False
    if region:
        return True
    values = product(_FIRST_LOOK, _FIRST_LOOK[::2] if symbols[1:] else [0])
    points = (dict(zip(symbols, [first, *[other] * len(symbols)], strict=False)) for first, other in values)
    return not any(truth_at(claimed, at) is False and all(truth_at(g, at) for g in guards(claimed)) for at in points)
