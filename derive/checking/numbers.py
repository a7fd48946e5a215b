"""A claim between two numbers: its verdict, given the units written, and the likely slip."""

import math
import re
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Any

import sympy as sp

from derive.checking.claim import ROUNDING_GAP, Claim, doubted
from derive.checking.comparison import MOST_OPERANDS, Comparison
from derive.checking.conversions import are_unlike, ways
from derive.checking.printed import in_last_unit, printed
from derive.checking.values import value_of
from derive.errors import DeriveError
from derive.notation.meaning.functions import LOGS_SWAPPED, RADIANS_AS_DEGREES
from derive.notation.meaning.operations import DEGREES_AS_RADIANS, UNITS_IGNORED, NoValue, Quantity
from derive.notation.meaning.values import PI_IS_ROUNDED, POINT_GROUPS
from derive.notation.tree import Node
from derive.notation.vocabulary import words
from derive.proof.analysis.limits import NoLimit, without_limits
from derive.proof.domain import Domain
from derive.proof.judge import judge_equal
from derive.proof.verdict import Judgement, Verdict
from derive.quantities.dimensions import DIMENSIONLESS
from derive.runtime.budget import CLAIM_SECONDS, Deadline

_PHYSICAL = set(map(Fraction, words("9.8 9.81 377 376.7 120 8.314 299792458")))
_CONVERSION_FACTORS = set(map(Fraction, words("60 3600 3.6 180 25.4 2.54 273 273.15 9550 9549 5252")))
_COUNTED = re.compile(r"(?!cents|pence|percent|thousand|[mb]illion|hundred|kilo|mega|giga|milli|micro|nano)[a-z ]{4,}")
_COUNTS = ("n", "N")  # A bare value of these has lost no unit.
_CLOCK = re.compile(r"^\d{1,2}:[0-5]\d$")


def judge_numbers(claim: Claim) -> Judgement:
    if (whole := in_last_unit(claim.right)) != claim.right:
        claim = replace(claim, right=whole)
    if printed(claim.left) and not printed(claim.right):
        turned = judge_numbers(claim.turned())
        return replace(
            turned, reason=turned.message.replace("the left side", "the right side"), values=turned.values[::-1]
        )
    left, right = claim.values
    if unbounded := _without_number(left, right):
        return unbounded
    comparisons = _comparisons(claim)
    if are_unlike(left, right):
        return _unlike(claim, comparisons)
    if judgement := _best(comparisons) or _conversion(claim):
        return judgement
    refutation, doubt = _refutation(claim, comparisons), _doubt(claim, comparisons[0])
    return doubted(refutation, doubt) if doubt else refutation


def _settled(expression: Any) -> Any:
    try:
        return without_limits(expression, Domain(), Deadline(CLAIM_SECONDS))
    except NoLimit as error:
        raise NoValue(str(error)) from None


def _without_number(left: Quantity, right: Quantity) -> Judgement | None:
    sides = [_settled(side.expr) for side in (left, right)]
    if not any(side in (sp.oo, -sp.oo) or side.has(sp.zoo, sp.nan) for side in sides):
        return None
    if any(side.has(sp.zoo, sp.nan) for side in sides) and any(side in (sp.oo, -sp.oo) for side in sides):
        return Judgement(Verdict.UNDECIDED, "a side has no value, and the other is infinite")
    return judge_equal(*sides)


def _comparisons(claim: Claim) -> list[Comparison]:
    left, right = (replace(side, expr=_settled(side.expr)) for side in claim.values)
    found = [
        Comparison(claim, index, value, right.expr, note)
        for index, (value, note) in enumerate(ways(claim, left, right))
    ]
    return [each for each in found if each.index == 0 or not each.left.has(sp.zoo, sp.nan)]


def _best(comparisons: list[Comparison]) -> Judgement | None:
    for test in (Comparison.agreement, Comparison.rounding):
        for comparison in comparisons:
            if judgement := test(comparison):
                return replace(judgement, assumptions=(comparison.note,) if comparison.note else ())
    near = next((each for each in comparisons if each.gap <= ROUNDING_GAP and each.claim.meets("π")), None)
    return near.excused(str(PI_IS_ROUNDED)) if near and _explains(near.claim, PI_IS_ROUNDED) else None


def _conversion(claim: Claim) -> Judgement | None:
    """`2 h × 60 = 120 min`: the numbers agree, and so do the quantities without the factor."""
    left, right = claim.values
    if left.dimension is None or right.dimension is None or not _explains(claim, UNITS_IGNORED):
        return None
    measured = {node.args[0] for node in claim.left.walk() if node.kind == "measure"}
    for number in islice((each for each in claim.meaning.numbers if each not in measured), MOST_OPERANDS):
        with suppress(DeriveError):
            # The factor 180/π goes when 180 becomes π.
            neutral = Fraction(math.pi) if number.value == 180 and claim.meets("π") else 1
            without, same = claim.nudged(number, neutral - number.value)
            if same == right and value_of(without.expr).gap(value_of(right.expr)) < 0.01:
                return Judgement(Verdict.CONFIRMED, assumptions=(f"{number.text} converts the units",))
    return None


def _doubt(claim: Claim, comparison: Comparison) -> str:
    """Why a mismatch may not be the writer's."""
    left, right = claim.values
    if word := left.unknown_unit or right.unknown_unit:
        is_scaled = left.dimension is not None or right.dimension is not None or printed(claim.left)
        if is_scaled or (comparison.is_off_by_decades and not _COUNTED.fullmatch(word)):
            return f"'{word}' is no known unit"
    values = {each.value for each in claim.meaning.numbers}
    may_convert = (left.dimension not in (None, DIMENSIONLESS) or left.kind) and (
        right.dimension is None or _CONVERSION_FACTORS & values
    )
    if may_convert and _explains(claim, UNITS_IGNORED):
        return "the numbers agree if their units are set aside"
    if _explains(claim, POINT_GROUPS):
        return str(POINT_GROUPS)
    turns = comparison.half_turns if left.kind == "angle" or claim.meets("atan", "acot") else 0
    if turns and (turns % 2 == 0 or claim.meets("atan", "acot")):
        return "the angles differ by " + ("half a turn" if turns % 2 else "whole turns")
    times = (claim.left, claim.right) if left.dimension not in (None, DIMENSIONLESS) else (claim.left,)
    if any(_is_clock(node) for side in times for node in side.walk()):
        return "it may be hours and minutes"
    if comparison.written.size and comparison.has_one_right_digit:
        return "its one digit is right as far as it goes"
    if claim.approximate and (not comparison.written.size or comparison.is_roughly_right or comparison.is_rounded_up):
        return "nothing says how rough this ≈ may be"
    return ""


def _is_clock(node: Node) -> bool:
    """`1:30`, with or without a unit."""
    leaves = (leaf.text for leaf in node.walk() if not leaf.args)
    return node.text == ":" and bool(_CLOCK.search(":".join(leaves)))


def _unlike(claim: Claim, comparisons: list[Comparison]) -> Judgement:
    left, right = claim.values
    message = f"unlike dimensions: {left.dimension} on the left, {right.dimension} on the right"
    dimensions = (str(left.dimension), str(right.dimension))
    if left.guessed or right.guessed:
        return Judgement(Verdict.UNDECIDED, f"{message}, if the letters are units")
    if not (left.loose or right.loose):
        return Judgement(Verdict.REFUTED, message, values=dimensions)
    agreement = _best(comparisons)
    has_constant = any(
        not number.text.replace(".", "").isdigit() or number.value in _PHYSICAL for number in claim.meaning.numbers
    )
    facts = [claim.facts[key] for key in claim.meaning.used if key.text not in _COUNTS]
    trees = [fact.side.usual for fact in facts if fact.side.usual]
    has_bare_datum = any(all(node.kind != "measure" for node in tree.walk()) for tree in trees)
    if agreement and (has_constant or has_bare_datum):
        supplied = "the numbers without a unit supply the one that is missing"
        return replace(agreement, assumptions=(*agreement.assumes, supplied))
    if agreement:
        return Judgement(Verdict.UNDECIDED, f"{message}, unless a bare number has a unit", values=dimensions)
    refutation = _refutation(claim, comparisons)
    # A constant such as 3e8 is in SI units, but another bare number may be in any.
    if (comparisons[0].is_off_by_decades and not has_constant) or _explains(claim, UNITS_IGNORED):
        return doubted(refutation, "a bare number may have a unit")
    return refutation


def _explains(claim: Claim, mistake: str) -> bool:
    """Whether the right side is what one gets by making this mistake."""
    with suppress(DeriveError):
        slipped = claim.slipping(mistake)
        if mistake == DEGREES_AS_RADIANS and claim.values[1].kind == "angle":
            return False
        sides = (0, 1) if mistake in (UNITS_IGNORED, POINT_GROUPS) else (0,)
        has_effect = any(slipped.values[side].expr != claim.values[side].expr for side in sides)
        return has_effect and any(each.agreement() for each in _comparisons(slipped))
    return False


def _refutation(claim: Claim, comparisons: list[Comparison]) -> Judgement:
    first = comparisons[0]
    nearest = min(comparisons, key=lambda each: each.gap)
    shown = nearest if nearest.gap < 0.7 else first
    mistakes = (DEGREES_AS_RADIANS, RADIANS_AS_DEGREES, LOGS_SWAPPED)
    hint = next((str(mistake) for mistake in mistakes if _explains(claim, mistake)), "") or shown.hint
    assumes = (shown.note,) if shown.note else ()
    return Judgement(Verdict.REFUTED, shown.mismatch, hint, assumes, values=shown.texts)
