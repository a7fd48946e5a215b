"""One number beside another: do they agree at the digits printed, or once rounded operands are allowed for?"""

import cmath
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.conversions import ways
from derive.errors import EvaluationError
from derive.language import Reason
from derive.notation.meaning.operations import in_unit
from derive.notation.tree import Constant, Number, Power, Product, Quotient
from derive.proof.decimals import ZERO, Value, decimal_text, value_of
from derive.proof.hints import are_swapped, slip
from derive.proof.judge import judge_equal
from derive.proof.printed import ROUNDING_GAP, PrintedNumber, rounds_to
from derive.proof.verdict import Judgement, Observation, Proof, Verdict, proved
from derive.quantities.dimensions import DIMENSIONLESS
from derive.quantities.display import pretty_unit
from derive.quantities.units import abbreviated
from derive.working.printed import Printed, printed

_GUARD_DIGITS = 25
MOST_OPERANDS = 24
_LIGHT = Fraction(300_000_000)


@dataclass
class Comparison:
    """The left side, taken in the way numbered `index`, beside the right."""

    claim: Claim
    index: int
    left: sp.Expr
    right: sp.Expr
    note: Reason | None

    @property
    def assumptions(self) -> tuple[Reason, ...]:
        return (self.note,) if self.note else ()

    @cached_property
    def printed(self) -> Printed | None:
        return printed(self.claim.right)

    @cached_property
    def figures(self) -> int:
        return max(number.figures for number in self.printed.numbers) if self.printed else 6

    def _number(self, expression: sp.Expr) -> Value:
        """In the unit that the right side is printed in."""
        shown = in_unit(expression, self.claim.values[1].unit)
        return value_of(shown / sp.pi if self.printed and self.printed.factor else shown, self.figures + _GUARD_DIGITS)

    @cached_property
    def true(self) -> Value:
        return self._number(self.left)

    @cached_property
    def written(self) -> Value:
        return self._number(self.right)

    @cached_property
    def gap(self) -> float:
        return self.true.gap(self.written)

    def agreement(self) -> Judgement | None:
        if self.gap < 10.0 ** -min(self.figures + 20, 290):
            exact = proved(Proof.PROVER) if self.left == self.right else judge_equal(self.left, self.right)
            if exact.holds or not self.printed:
                return exact if exact.verdict is not Verdict.REFUTED else None
        if self.printed and self._fits() and not self._is_too_coarse():
            if self.claim.is_to_nearest and self._is_cut_off:
                return self.excused(Reason("claims.cut_off"))
            return Judgement(
                Verdict.CONFIRMED,
                Reason("claims.value", subject=self.claim.subject, true=self.texts[0]),
                evidence=Observation.DIGITS,
            )
        return None

    @property
    def _is_cut_off(self) -> bool:
        place = self._digits().places[0]
        return bool(place and not self.true.im and 2 * abs(self.true.re - self.written.re) > place)

    @property
    def _is_measured(self) -> bool:
        meaning = self.claim.meaning
        return bool(meaning.units or self.claim.approximate or any(number.decimals for number in meaning.numbers))

    def _is_too_coarse(self) -> bool:
        is_far_cut = self.figures == 1 and self.gap > ROUNDING_GAP and self._is_cut_off
        return is_far_cut or self._digits().is_too_coarse(self.true, strictly=not self._is_measured)

    def _digits(self, *, coarse: bool = False) -> PrintedNumber:
        """The right side. If `coarse`, the zeros that end a whole number are not significant."""
        shown = self.printed or Printed()
        real, imaginary = (
            (_coarse_place(each) if coarse else each.place) if each else None for each in (shown.real, shown.imaginary)
        )
        return PrintedNumber(
            self.written, (real, imaginary), self.figures, any(each.decimals for each in shown.numbers)
        )

    def _fits(self, slack: Value = ZERO, *, coarse: bool = False) -> bool:
        """Whether some value within `slack` of the true one prints as the right side."""
        digits = self._digits(coarse=coarse)
        if self.printed and self.printed.angle is not None and (place := digits.places[0]):
            return self._fits_polar(self.true, slack, place, self.printed)
        return digits.shows(self.true, slack)

    def _fits_polar(self, true: Value, slack: Value, place: Fraction, shown: Printed) -> bool:
        assert shown.angle is not None and shown.real is not None
        if not true.size or not self.written.size or shown.real.figures > 14:
            return False
        ratio = true.over(self.written.size) / self.written.over(self.written.size)
        modulus, room = shown.real.value * Fraction(min(abs(ratio), 1e9)), slack.re + slack.im
        numbers = [node for node in shown.angle.walk() if isinstance(node, Number)]
        turn = 1e-13
        if len(numbers) == 1 and (numbers[0].decimals or Constant("π") not in shown.angle.walk()):
            moved = (
                self.claim.meaning.value(shown.angle).expr / sp.Rational(numbers[0].value)
                if numbers[0].value
                else sp.pi / 180
            )
            turn = float(value_of(moved).size * numbers[0].place)
        is_in_phase = abs(cmath.phase(ratio)) < turn + float(room / true.size)
        nearest = modulus + max(-room, min(room, shown.real.value - modulus))
        return is_in_phase and (rounds_to(nearest, shown.real.value, place) or abs(abs(ratio) - 1) < 1e-13)

    def rounding(self) -> Judgement | None:
        is_zero = not self.written.size or not self.true.size
        if self.gap > ROUNDING_GAP and not is_zero:
            return None
        if self._is_whole_arithmetic or self.has_swapped_digits:
            return None
        # Nobody gives four digits of a value that is known only to a few percent.
        is_precise = bool(self.printed and all(each.decimals and each.figures > 3 for each in self.printed.numbers))
        if self.claim.approximate and not is_zero and not (is_precise and self.gap > ROUNDING_GAP / 5):
            reason = Reason("claims.approximate_sign")
        elif not is_zero and self._fits(coarse=True):
            reason = Reason("claims.trailing_zeros")
        elif self._slack.size and self._is_within(self._slack, is_zero=is_zero):
            reason = Reason("claims.rounded_operands")
        else:
            return None
        return self.excused(reason)

    @cached_property
    def _is_whole_arithmetic(self) -> bool:
        """Whole numbers that give a whole number, with no ≈. Nothing was rounded, so `147 - 8 = 140` is a slip."""
        claim, nodes = self.claim, list(self.claim.left.walk())
        is_whole = self.true.re.denominator == 1 and not self.true.im and self.left.is_Rational
        if claim.approximate or not is_whole or any(not number.text.isdigit() for number in claim.meaning.numbers):
            return False
        is_sum = not any(isinstance(node, Product | Quotient | Power) for node in nodes)
        return (is_sum or not (claim.units or claim.meaning.units)) and not any(fact.working for fact in claim.used)

    @property
    def may_be_rounded_whole(self) -> bool:
        """As in `365·24·3600 = 31500000`."""
        return self._is_whole_arithmetic and self.true.size >= 10_000 and self._fits(coarse=True)

    def excused(self, reason: Reason) -> Judgement:
        return Judgement(
            Verdict.ROUNDING,
            Reason("claims.explained", mismatch=self.mismatch, reason=reason),
            values=self.texts,
            evidence=Observation.DIGITS,
        )

    def _is_within(self, slack: Value, *, is_zero: bool) -> bool:
        if not is_zero:
            return self._fits(slack, coarse=True)
        largest = max(abs(number.value) for number in self.claim.meaning.numbers)
        return (self.true - self.written).size <= min(slack.size, Fraction(ROUNDING_GAP) * largest)

    @cached_property
    def _slack(self) -> Value:
        """How far the gap can move if every operand was rounded or cut off at its last digit."""
        real = imaginary = Fraction(0)
        for number, place in islice(rounded_operands(self.claim, self.printed), MOST_OPERANDS):
            with suppress(EvaluationError, IndexError):
                left, right = self.claim.nudged(number, place)
                moved = list(ways(self.claim, left, right))[self.index][0]
                shift = self._number(moved) - self.true
                if not self.printed:
                    shift -= self._number(right.expr) - self.written
                wanted = self.written - self.true
                # Cutting off only ever lowers an operand, by up to a whole place; rounding goes half a place each way.
                real += abs(shift.re) / (1 if shift.re * wanted.re > 0 else 2)
                imaginary += abs(shift.im) / (1 if shift.im * wanted.im > 0 else 2)
        return Value(real, imaginary)

    @cached_property
    def has_swapped_digits(self) -> bool:
        """Rounding seldom does that, and nor do other data."""
        shown = self.printed
        if not (shown and shown.real and not (self.true.im or self.written.im) and self.true.re * self.written.re > 0):
            return False
        written, true = (abs(each.re) / shown.real.place for each in (self.written, self.true))
        is_plain = shown.real.figures > 2 or self.gap > 2 * ROUNDING_GAP
        return is_plain and any(are_swapped(str(round(written)), str(each)) for each in (round(true), int(true)))

    @property
    def has_one_right_digit(self) -> bool:
        """Too coarse to be confirmed, yet no familiar slip."""
        is_coarse = self.gap > 1 / 3 or (self._is_cut_off and (self._is_measured or self._digits().has_decimals))
        return self.figures == 1 and is_coarse and self._fits() and not self.slip

    @property
    def is_roughly_right(self) -> bool:
        return self._fits(coarse=True) and self.gap < 3 * ROUNDING_GAP

    @property
    def is_rounded_up(self) -> bool:
        """As a count of things is."""
        return bool(self.printed) and not self.true.im and self.written == Value(Fraction(math.ceil(self.true.re)))

    @property
    def is_up_or_down(self) -> bool:
        """Whether it is one of the two neighbours of the true value, at its last significant digit or in a series."""
        place = self._digits(coarse=True).places[0]
        return self.gap <= 2 * ROUNDING_GAP or bool(place and (self.true - self.written).size < place)

    @property
    def half_turns(self) -> int:
        """How many times π the sides are apart, if that is a whole number."""
        if self.claim.values[1].dimension not in (None, DIMENSIONLESS):
            return 0
        turns = value_of((self.left - self.right) / sp.pi).over(Fraction(1))
        return round(turns.real) if abs(turns - round(turns.real)) < 0.004 and abs(turns) < 100 else 0

    @property
    def is_off_by_decades(self) -> bool:
        if not self.true.size or not self.written.size:
            return False
        decades = math.log10(max(abs(self.written.over(self.true.size)) / abs(self.true.over(self.true.size)), 1e-300))
        return abs(decades - round(decades)) < 0.022

    @property
    def texts(self) -> tuple[str, str]:
        digits = (
            max(self.figures + 2, 4)
            if self.printed or not self.gap
            else max(5, min(3 - int(math.log10(min(self.gap, 1))), 30))
        )
        return self._text(self.true, digits), self._text(self.written, digits)

    def _text(self, value: Value, digits: int) -> str:
        right = self.claim.values[1]
        unit = (
            self.claim.meaning.units.get(right.unit, "")
            if right.unit
            else right.dimension.unit
            if right.dimension
            else ""
        )
        number = value.text(digits) + "π" * bool(self.printed and self.printed.factor)
        if self.printed and self.printed.angle and value.size:
            modulus, phase = cmath.polar(value.over(value.size))
            number = f"{decimal_text(Fraction(modulus) * value.size, min(digits, 12))}∠{math.degrees(phase):.2f}°"
        return f"{number}{'' if unit == '°' else ' '}{pretty_unit(abbreviated(unit) or right.unknown_unit)}".strip()

    @property
    def mismatch(self) -> Reason:
        subject, (true, written) = self.claim.subject, self.texts
        if self.printed:
            return Reason("claims.value_is_not", subject=subject, true=true, written=written)
        return Reason("claims.values_differ", subject=subject, true=true, written=written)

    @property
    def slip(self) -> Reason | None:
        scale = max(self.true.size, self.written.size)
        scale = Fraction(1) if 1e-150 < scale < 1e150 else scale
        tolerance = min(0.02, 10.0 ** -min(self.figures - 1, 5))
        decibels = self.claim.values[1].kind in ("dB", "level") or self.claim.meets("log", "lg")
        return slip(self.true.over(scale), self.written.over(scale), tolerance, decibels=decibels)


def _coarse_place(number: Number) -> Fraction:
    """The place of the last digit that is no trailing zero of a whole number."""
    place = number.place
    while number.value and not number.decimals and number.value % (10 * place) == 0:
        place *= 10
    return place


def rounded_operands(claim: Claim, result: Printed | None) -> Iterator[tuple[Number, Fraction]]:
    """Each number that may have been rounded, with the most that it can be off. Small whole numbers are exact."""
    on_left = set(claim.left.walk())
    answer = {number for number in result.numbers if number not in on_left} if result and not claim.used else set()
    numbers = [number for number in claim.meaning.numbers if number not in answer]
    worked_out = [printed(fact.side.usual) for fact in claim.used if fact.working and fact.side.usual]
    results = {number for shown in worked_out if shown for number in shown.numbers}
    is_measured = (
        bool(claim.meaning.units or claim.units)
        or (not claim.is_numeric and claim.meets("lg", "ln", "π"))
        or any(number.decimals for number in numbers)
        or (any(number.decimals for number in answer) and any(isinstance(node, Quotient) for node in on_left))
    )
    has_irrational = not claim.is_numeric and Constant("π") in on_left and Constant("π") not in claim.right.walk()
    for number in numbers:
        is_coefficient = has_irrational and number not in on_left and number.figures == 2
        is_long = is_measured and number.figures > 2 and number.value % (10 * number.place)
        if number.value == _LIGHT:
            yield number, Fraction(500_000)
        elif (number.decimals and number.value != 0.5) or number in results or is_long or is_coefficient:
            yield number, number.place
