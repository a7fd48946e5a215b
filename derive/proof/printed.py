"""The one rule for a printed number, in a document or as a source's answer, and that answer beside the true value."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from sympy import Expr, Symbol

from derive.language import Reason
from derive.notation.typed import Typed
from derive.numeric.digits import certify
from derive.proof.decimals import ZERO, Value, value_of
from derive.proof.hints import slip
from derive.proof.prover.algebra import is_zero
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.quantities.display import quantity_text
from derive.runtime.budget import CLAIM_SECONDS, Deadline

# Rounded operands explain a gap up to the first size unasked, and up to the second if the author says how.
ROUNDING_GAP = 0.05
EXPLAINED_GAP = 0.25
_GUARD_DIGITS = 25
_MOST_FIGURES = 200  # of a printed number with a root or π in it


@dataclass(frozen=True)
class PrintedNumber:
    """`places` holds the worth of the last digit of each part: 0 for an exact one, and None for one left out."""

    value: Value
    places: tuple[Fraction | None, Fraction | None]
    figures: int
    has_decimals: bool

    def shows(self, true: Value, slack: Value = ZERO) -> bool:
        """Whether some value within `slack` of `true`, rounded or cut off, has these digits."""
        real, imaginary = (
            (other or Fraction(0)) if own is None else own for own, other in (self.places, self.places[::-1])
        )
        parts = ((true.re, self.value.re, slack.re, real), (true.im, self.value.im, slack.im, imaginary))
        # A part that is left out must be small beside the other, and not merely below its last digit.
        is_small = min(abs(true.re), abs(true.im)) <= Fraction(ROUNDING_GAP) * true.size
        is_complete = None not in self.places or not any(self.places) or is_small
        return is_complete and all(rounds_to(a + max(-room, min(room, b - a)), b, place) for a, b, room, place in parts)

    def is_too_coarse(self, true: Value, *, strictly: bool) -> bool:
        """Whether its one digit is right as far as it goes, and yet a slip, as in `sin 30° = 1` and `0.4 = 0`.

        Arithmetic on whole numbers without units is judged `strictly`, so that `7/2 = 3` is a slip too.
        """
        gap = true.gap(self.value)
        if self.figures > 1 or gap <= ROUNDING_GAP:
            return False
        if self.value.size and gap > 1 / 3:
            return True
        return not self.has_decimals and (strictly or not self.value.size)


def rounds_to(true: Fraction, written: Fraction, place: Fraction) -> bool:
    """Whether `written` is `true` rounded, or cut off, at `place`."""
    is_cut_off = true * written >= 0 and 0 <= abs(true) - abs(written) < place
    return abs(true - written) <= place / 2 or is_cut_off


def judge_printed(true: Expr, printed: Typed, point: Mapping[Symbol, Expr], rounding_gap: float = 0) -> Judgement:
    """Compare `printed` with `true`, a number of the same unit. A gap up to `rounding_gap` is rounding."""
    digits = _digits(printed)
    shown = digits.figures if digits else 6
    number = certify(true, shown + _GUARD_DIGITS, point, is_zero=is_zero)
    if number.pole:
        return Judgement(Verdict.REFUTED, Reason("printed.infinite"), evidence=Observation.DIGITS)
    if number.doubt:
        return Judgement(Verdict.UNDECIDED, Reason("printed.not_certified", note=number.doubt))
    value = Value(Fraction(Decimal(number.re)), Fraction(Decimal(number.im)))
    brief = certify(true, shown + 2, point, is_zero=is_zero)
    truth = quantity_text(brief.re, brief.im, printed.unit_text)
    if digits:
        is_whole = not printed.unit_text and all(point[symbol].is_Integer for symbol in true.free_symbols)
        agrees = digits.shows(value) and not digits.is_too_coarse(value, strictly=is_whole)
    else:
        agrees = is_zero(true.subs(point) - printed.number, Deadline(CLAIM_SECONDS))
    reason = Reason("printed.true_value", true=truth)
    if agrees:
        return Judgement(Verdict.CONFIRMED, reason, evidence=Observation.DIGITS)
    right, wrong = complex(value.re, value.im), complex(printed.number)
    gap = abs(wrong - right) / abs(right) if right else float("inf")
    reason = Reason("printed.off", true=truth, percent=100 * gap) if gap < 0.995 else reason
    if gap <= rounding_gap:
        return Judgement(Verdict.ROUNDING, reason, values=(truth,), evidence=Observation.DIGITS)
    likely = slip(right, wrong, 10.0 ** -min(shown - 1, 6))
    return Judgement(Verdict.REFUTED, reason, likely, values=(truth,), evidence=Observation.DIGITS)


def _digits(printed: Typed) -> PrintedNumber | None:
    """None for an exact form, such as `sqrt(2)/5`."""
    if not any(printed.places):
        return None
    value = value_of(printed.number, _MOST_FIGURES)
    parts = (value.re, value.im)
    real, imaginary = (
        value_of(place, _MOST_FIGURES).re if place else Fraction(0) if part else None
        for part, place in zip(parts, printed.places, strict=True)
    )
    figures = max(
        len(str(round(abs(part) / place))) for part, place in zip(parts, (real, imaginary), strict=True) if place
    )
    return PrintedNumber(value, (real, imaginary), figures, any(place and place < 1 for place in (real, imaginary)))
