"""A claim between two numbers: its verdict, given the units written, and the likely slip."""

import math
import re
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from itertools import islice, product
from operator import mul

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.comparison import MOST_OPERANDS, Comparison
from derive.checking.claims.conversions import are_unlike, takes_celsius_for_kelvin, ways
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.references import lacks_reference
from derive.errors import DeriveError
from derive.language import Reason, cue_pattern
from derive.notation.meaning.functions import LOGS_SWAPPED, RADIANS_AS_DEGREES
from derive.notation.meaning.operations import (
    CELSIUS_AS_KELVIN,
    CELSIUS_IS_DIFFERENCE,
    DEGREES_AS_RADIANS,
    UNITS_IGNORED,
    NoValue,
    Quantity,
)
from derive.notation.meaning.values import PI_IS_ROUNDED, POINT_GROUPS, POINT_MULTIPLIES
from derive.notation.tree import Call, Expr, Measure, Number, Product, Quotient, Signed, Sum, name_of
from derive.notation.vocabulary import words
from derive.proof.analysis.divergent_sides import diverges
from derive.proof.analysis.limits import NoLimit, proof_of_limits, without_limits
from derive.proof.decimals import value_of
from derive.proof.domain import Domain
from derive.proof.judge import judge_equal
from derive.proof.printed import ROUNDING_GAP
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.quantities.dimensions import DIMENSIONLESS, LENGTH, MASS, NAMED
from derive.quantities.nature import STANDARDS, Standard
from derive.runtime.budget import CLAIM_SECONDS, Deadline
from derive.working.forms import nodes_of
from derive.working.printed import in_last_unit, printed

_WITH_PI = {Fraction("1e-7"): NAMED["H"] / LENGTH, Fraction("1e-9"): NAMED["F"] / LENGTH, Fraction(120): NAMED["ohm"]}
_POWERS = tuple(map(Fraction, words("0 1 -1 2 -2 1/2 -1/2 3 -3")))
_CONVERSION_FACTORS = set(map(Fraction, words("60 3600 3.6 180 25.4 2.54 273 273.15 32 459.67 460 9550 9549 5252")))
_COUNTED = re.compile(rf"(?!{cue_pattern('scales')})[a-z ]{{4,}}")
_CLOCK = re.compile(r"\d{1,2}:[0-5]\d")
_BARE_NUMBER = Reason("excuses.bare_number")


def judge_numbers(claim: Claim) -> Outcome:
    if (whole := in_last_unit(claim.right)) != claim.right:
        claim = replace(claim, right=whole)
    if printed(claim.left) and not printed(claim.right):
        turned = judge_numbers(claim.turned())
        return replace(turned, judgement=replace(turned.judgement, values=turned.judgement.values[::-1]))
    left, right = claim.values
    outcome = _without_number(left, right) or _finite(claim)
    return replace(outcome, judgement=outcome.judgement.resting_on(proof_of_limits(left.expr, right.expr)))


def _finite(claim: Claim) -> Outcome:
    comparisons = _comparisons(claim)
    if are_unlike(*claim.values):
        return _unlike(claim, comparisons)
    if judgement := _best(comparisons) or _conversion(claim) or _other_scale(claim):
        if judgement.assumptions and _adds_percent_sign(claim):
            return _refutation(claim, comparisons[:1]).excused(Reason("excuses.in_percent"))
        if lacks_reference(claim):
            return _plain_ratio(comparisons[0])
        return Outcome(judgement)
    mismatch = _refutation(claim, comparisons)
    return mismatch if mismatch.is_near_miss else mismatch.excused(_doubt(claim, comparisons[0]))


def _plain_ratio(comparison: Comparison) -> Outcome:
    true, written = comparison.texts
    values = f"{true.partition(' ')[0]} dB", written
    reason = Reason("claims.ratio_is_no_level", true=values[0], written=written)
    mismatch = Judgement(Verdict.REFUTED, reason, values=values, evidence=Observation.DIGITS)
    return Outcome(mismatch, excuse=Reason("excuses.reference_unsaid"))


def _adds_percent_sign(claim: Claim) -> bool:
    """`0.5 + 0.25 = 0.75 %`: the numbers agree, but nothing says that those on the left are percentages."""
    left, right = claim.values
    if left.dimension is not None or right.dimension != DIMENSIONLESS or right.kind or not right.unit:
        return False
    divisors = {node.children[1] for node in claim.left.walk() if isinstance(node, Quotient)}
    has_factor = any(each.value * right.unit.scale == 1 and each not in divisors for each in claim.meaning.numbers)
    is_ratio = _is_relative_change(claim.left.bare) or (not has_factor and value_of(left.expr).size < 1)
    return is_ratio and _explains(claim, UNITS_IGNORED)


def _is_relative_change(tree: Expr) -> bool:
    """As `(100 - 80)/80` is, whatever its numbers are in."""
    above = tree.children[0] if isinstance(tree, Quotient) else tree
    above = above.arguments[0].bare if isinstance(above, Call) and above.function == "abs" else above.bare
    if not (isinstance(tree, Quotient) and isinstance(above, Sum) and len(above.terms) == 2):
        return False
    first, second = above.terms
    return isinstance(second, Signed) and second.sign == "-" and tree.below.bare in (first, second.operand)


def _settled(expression: sp.Expr) -> sp.Expr:
    try:
        return without_limits(expression, Domain(), Deadline(CLAIM_SECONDS))
    except NoLimit as error:
        raise NoValue(error.reason) from None


def _without_number(left: Quantity, right: Quantity) -> Outcome | None:
    sides = [_settled(side.expr) for side in (left, right)]
    if any(diverges(side, {}, Deadline(CLAIM_SECONDS)) for side in sides):
        return Outcome(judge_equal(*sides))
    if not any(side in (sp.oo, -sp.oo) or side.has(sp.zoo, sp.nan) for side in sides):
        return None
    if any(side.has(sp.zoo, sp.nan) for side in sides) and any(side in (sp.oo, -sp.oo) for side in sides):
        return left_open(Reason("claims.undefined_and_infinite"))
    return Outcome(judge_equal(*sides))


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
                return judgement.assuming(*comparison.assumptions)
    near = next((each for each in comparisons if each.gap <= ROUNDING_GAP and each.claim.meets("π")), None)
    return near.excused(PI_IS_ROUNDED) if near and _explains(near.claim, PI_IS_ROUNDED) else None


def _conversion(claim: Claim) -> Judgement | None:
    """`2 h × 60 = 120 min`: the numbers agree, and so do the quantities without the factor."""
    left, right = claim.values
    if left.dimension is None or right.dimension is None or not _explains(claim, UNITS_IGNORED):
        return None
    measured = _measured(claim, claim.left)
    measured |= {term for node in claim.left.walk() if isinstance(node, Sum) for term in node.terms}
    for number in islice((each for each in claim.meaning.numbers if each not in measured), MOST_OPERANDS):
        with suppress(DeriveError):
            # The factor 180/π goes when 180 becomes π.
            neutral = Fraction(math.pi) if number.value == 180 and claim.meets("π") else 1
            without, same = claim.nudged(number, neutral - number.value)
            if same == right and value_of(without.expr).gap(value_of(right.expr)) < 0.01:
                converts = Reason("assumes.converts_units", number=number.text)
                return Judgement(Verdict.CONFIRMED, assumptions=(converts,), evidence=Observation.DIGITS)
    return None


def _measured(claim: Claim, *sides: Expr) -> set[Expr]:
    """The numbers that have a unit, in these sides and in the definitions that the claim needs."""
    nodes = nodes_of(*sides, *(fact.side.usual for fact in claim.used))
    return {node.value for node in nodes if isinstance(node, Measure)}


def _other_scale(claim: Claim) -> Judgement | None:
    """`9/5 · 25 °C + 32 = 77 °F`: the numbers agree, and so do the two temperatures."""
    if sum(bool(unit.offset) for unit in claim.meaning.units) < 2 or not _explains(claim, UNITS_IGNORED):
        return None
    nodes = nodes_of(claim.left, *(fact.side.usual for fact in claim.used))
    temperatures = {node for node in nodes if isinstance(node, Measure) and node.unit and node.unit.offset}
    judgement = _best(_comparisons(replace(claim, left=temperatures.pop()))) if len(temperatures) == 1 else None
    return judgement and judgement.assuming(Reason("assumes.converts_scales"))


def _doubt(claim: Claim, comparison: Comparison) -> Reason | None:
    """Why a mismatch may not be the writer's."""
    left, right = claim.values
    if word := left.unknown_unit or right.unknown_unit:
        is_scaled = left.dimension is not None or right.dimension is not None or printed(claim.left)
        if is_scaled or (comparison.is_off_by_decades and not _COUNTED.fullmatch(word)):
            return Reason("excuses.unknown_unit", word=word)
    measured = _measured(claim, claim.left, claim.right)
    values = {each.value for each in claim.meaning.numbers if each not in measured}
    may_convert = (left.dimension not in (None, DIMENSIONLESS) or left.kind) and (
        right.dimension is None or _CONVERSION_FACTORS & values
    )
    if may_convert and _explains(claim, UNITS_IGNORED):
        return Reason("excuses.units_aside")
    if _is_in_celsius(claim) and not any(name_of(key).startswith(("T", "t")) for key in claim.meaning.used):
        return Reason("excuses.differences")
    if left.turns and left.dimension == LENGTH * NAMED["Hz"] and replace(comparison, left=left.expr).agreement():
        return Reason("excuses.length_of_turn")
    is_small_mass = right.dimension == MASS and right.unit and right.unit.scale < 0.001
    if is_small_mass and left.dimension is None and abs(comparison.gap - 0.999) < 1e-4:
        return _BARE_NUMBER  # It may be in grams.
    if _explains(claim, POINT_GROUPS):
        return POINT_GROUPS
    has_times = any(isinstance(node, Product | Measure) for node in claim.left.walk())
    if not (has_times or claim.used) and _explains(claim, POINT_MULTIPLIES):
        return POINT_MULTIPLIES
    is_angle = left.kind == "angle" or any(unit.kind == "angle" for unit in claim.units)
    turns = comparison.half_turns if is_angle or claim.meets("atan", "acot", "arg", "atan2") else 0
    if turns and (turns % 2 == 0 or claim.meets("atan", "acot")):
        return Reason("excuses.half_turn") if turns % 2 else Reason("excuses.whole_turns")
    times = (claim.left, claim.right) if left.dimension not in (None, DIMENSIONLESS) else (claim.left,)
    if any(map(_is_clock, nodes_of(*times))):
        return Reason("excuses.clock")
    if comparison.may_be_rounded_whole:
        return Reason("excuses.rounded_whole")
    if comparison.written.size and comparison.has_one_right_digit:
        return Reason("excuses.one_digit")
    if claim.approximate and (not comparison.written.size or comparison.is_roughly_right or comparison.is_rounded_up):
        return Reason("excuses.rough")
    return None


def _is_in_celsius(claim: Claim) -> bool:
    """Whether the right side is what one gets with Celsius numbers in the place of kelvins."""
    has_celsius = any(unit.offset for unit in claim.meaning.units)
    with suppress(DeriveError):
        slipped = claim.slipping(CELSIUS_IS_DIFFERENCE)
        return has_celsius and takes_celsius_for_kelvin(slipped) and bool(_best(_comparisons(slipped)))
    return False


def _is_clock(node: Expr) -> bool:
    """`1:30`, with or without a unit."""
    if not (isinstance(node, Quotient) and node.colon):
        return False
    leaves = [leaf.text if isinstance(leaf, Number) else "" for leaf in node.walk() if not leaf.children]
    return bool(_CLOCK.fullmatch(":".join(leaves)))


def _unlike(claim: Claim, comparisons: list[Comparison]) -> Outcome:
    left, right = claim.values
    dimensions = (str(left.dimension), str(right.dimension))
    reason = Reason("claims.unlike_dimensions", left=dimensions[0], right=dimensions[1])
    if left.guessed or right.guessed:
        return left_open(Reason("claims.if_letters_are_units", reason=reason))
    mismatch = Outcome(Judgement(Verdict.REFUTED, reason, values=dimensions, evidence=Observation.DIMENSIONS))
    if not (left.loose or right.loose):
        return mismatch
    has_constant = any(is_standard(number, standard) for number in claim.meaning.numbers for standard in STANDARDS)
    if agreement := _best(comparisons):
        supplied = Outcome(agreement.assuming(Reason("assumes.unit_supplied")))
        return supplied if _constants_supply(claim) else mismatch.excused(_BARE_NUMBER)
    # A constant such as 3e8 is in SI units, but another bare number may be in any.
    may_have_unit = (comparisons[0].is_off_by_decades and not has_constant) or _explains(claim, UNITS_IGNORED)
    return _refutation(claim, comparisons).excused(_BARE_NUMBER if may_have_unit else None)


def is_standard(number: Number, standard: Standard) -> bool:
    return abs(number.value / standard.value - 1) < 0.006


def _constants_supply(claim: Claim) -> bool:
    """Whether the constants of nature that are written without their units make up the dimension that is missing."""
    left, right = (value.dimension or DIMENSIONLESS for value in claim.values)
    numbers = claim.meaning.numbers
    found = {each.dimension for each in STANDARDS if any(is_standard(number, each) for number in numbers)}
    if claim.meets("π"):  # 4π·10⁻⁷ H/m, 10⁻⁹/36π F/m and 120π Ω
        found |= {dimension for value, dimension in _WITH_PI.items() if any(each.value == value for each in numbers)}
    return any(
        reduce(mul, map(pow, found, powers), left) == right for powers in product(_POWERS, repeat=min(len(found), 3))
    )


def _explains(claim: Claim, mistake: Reason) -> bool:
    """Whether the right side is what one gets by making this mistake."""
    with suppress(DeriveError):
        slipped = claim.slipping(mistake)
        if mistake == DEGREES_AS_RADIANS and claim.values[1].kind == "angle":
            return False
        sides = (0, 1) if mistake in (UNITS_IGNORED, POINT_GROUPS, POINT_MULTIPLIES) else (0,)
        has_effect = any(slipped.values[side].expr != claim.values[side].expr for side in sides)
        return has_effect and any(each.agreement() for each in _comparisons(slipped))
    return False


def _refutation(claim: Claim, comparisons: list[Comparison]) -> Outcome:
    nearest = min(comparisons, key=lambda each: each.gap)
    shown = (
        nearest
        if nearest.gap < 0.7
        else next((each for each in comparisons if abs(each.gap - 2) < 0.01), comparisons[0])
    )
    mistakes = (DEGREES_AS_RADIANS, RADIANS_AS_DEGREES, LOGS_SWAPPED)
    slip = next((mistake for mistake in mistakes if _explains(claim, mistake)), None) or shown.slip
    slip = CELSIUS_AS_KELVIN if _is_in_celsius(claim) else slip
    judgement = Judgement(Verdict.REFUTED, shown.mismatch, slip, values=shown.texts, evidence=Observation.DIGITS)
    mismatch = Outcome(judgement.assuming(*shown.assumptions), is_rounded=nearest.is_up_or_down, gap=nearest.gap)
    return replace(mismatch, is_near_miss=nearest.has_swapped_digits)
