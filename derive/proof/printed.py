"""A source's printed answer beside the true value."""

from collections.abc import Mapping
from decimal import Decimal

from sympy import Expr, Rational, S, Symbol

from derive.notation.typed import Typed
from derive.numeric.digits import certify
from derive.proof.hints import slip
from derive.proof.prover.algebra import is_zero
from derive.proof.verdict import Judgement, Verdict
from derive.quantities.display import quantity_text
from derive.runtime.budget import CLAIM_SECONDS, Deadline

# Rounded operands explain a gap up to the first size unasked, and up to the second if the author says how.
ROUNDING_GAP = Rational(1, 20)
EXPLAINED_GAP = Rational(1, 4)
_GUARD_DIGITS = 25


def judge_printed(true: Expr, printed: Typed, point: Mapping[Symbol, Expr], rounding_gap: Expr = S.Zero) -> Judgement:
    """Compare `printed` with `true`, a number of the same unit. A gap up to `rounding_gap` is rounding."""
    written = printed.number.as_real_imag()
    shown = max(
        (len(str(abs(part / place))) for part, place in zip(written, printed.places, strict=True) if place), default=6
    )
    number = certify(true, shown + _GUARD_DIGITS, point, is_zero=is_zero)
    if number.pole:
        return Judgement(Verdict.REFUTED, "the true value is infinite")
    if not number.certified:
        return Judgement(Verdict.UNDECIDED, f"the true value is not certified: {number.note}")
    parts = [Rational(*Decimal(digits).as_integer_ratio()) for digits in (number.re, number.im)]
    # A part that is not printed was judged too small to show, at the digits of the other.
    unprinted = [part == 0 and place is None for part, place in zip(written, printed.places, strict=True)]
    places = [printed.places[1 - index] if unprinted[index] else printed.places[index] for index in (0, 1)]
    brief = certify(true, shown + 2, point, is_zero=is_zero)
    truth = quantity_text(brief.re, brief.im, printed.unit_text)
    if any(places):
        agrees = all(_rounds_to(*each) for each in zip(parts, written, places, strict=True))
    else:
        agrees = is_zero(true.subs(point) - printed.number, Deadline(CLAIM_SECONDS))
    if agrees:
        return Judgement(Verdict.CONFIRMED, f"the true value is {truth}")
    right, wrong = complex(*parts), complex(*written)
    gap = abs(wrong - right) / abs(right) if right else float("inf")
    message = f"the true value is {truth}" + (f"; the printed one is {100 * gap:.2g}% off" if gap < 0.995 else "")
    if gap <= rounding_gap:
        return Judgement(Verdict.ROUNDING, message, values=(truth,))
    if gap == 0:
        return Judgement(Verdict.UNDECIDED, f"the true value is {truth}, but it is not shown to be exactly that")
    return Judgement(Verdict.REFUTED, message, slip=slip(right, wrong, 10.0 ** -min(shown - 1, 6)), values=(truth,))


def _rounds_to(true: Expr, written: Expr, place: Expr | None) -> bool:
    """Whether `written` is `true` rounded, or cut off, at `place`."""
    if place is None:
        return bool(true == written)
    cut_off = true * written >= 0 and 0 <= abs(true) - abs(written) < place
    return bool(abs(true - written) <= place / 2 or cut_off)
