"""A refutation, with its point and its values as text."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from flint import acb, arb
from sympy import Expr, Symbol

from derive.language import Reason
from derive.proof.conditions import in_order
from derive.proof.verdict import Judgement, Observation, Verdict

_DIGITS = (6, 12, 24, 48, 96, 200)


class Refuted(Exception):
    """Ends the work on a claim as soon as it is seen to be false."""

    def __init__(self, judgement: Judgement) -> None:
        self.judgement = judgement


def point_text(point: Mapping[Symbol, Expr]) -> dict[str, str]:
    return {symbol.name: _exact(point[symbol]) for symbol in in_order(point)}


def coordinates(witness: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(f"{name} = {value}" for name, value in witness.items())


def found_at(witness: Mapping[str, str], finding: Reason) -> Reason:
    """A claim without symbols has no point to name."""
    return Reason("witness.at", point=coordinates(witness), finding=finding) if witness else finding


def refutation(
    reason: Reason,
    witness: Mapping[str, str] | None = None,
    values: Sequence[str | Reason] = (),
    slip: Reason | None = None,
) -> Judgement:
    """Without a witness, the claim fails at every point."""
    shown = tuple(map(str, values))
    return Judgement(Verdict.REFUTED, reason, slip, witness=witness or {}, values=shown, evidence=Observation.WITNESS)


def _exact(value: Expr) -> str:
    """A long fraction that ends as a decimal is written as one."""
    if value.is_Rational and max(abs(value.p) // 10**4, value.q // 12) > 0 and 10**60 % value.q == 0:
        digits = str(value.p * 10**60 // value.q)
        kept = digits.rstrip("0")
        number = Decimal(f"{kept}e{len(digits) - len(kept) - 60}")
        return f"{number:f}" if -5 < number.adjusted() < 6 else f"{number:e}".replace("e+", "e")
    return str(value)


def ball_texts(*balls: acb) -> tuple[str, ...]:
    """With as few digits as tell them apart."""
    options = [tuple(_complex(ball, digits) for ball in balls) for digits in _DIGITS]
    return next((texts for texts in options if len(set(texts)) == len(texts)), options[0])


def _complex(ball: acb, digits: int) -> str:
    real, imaginary = _real(ball.real, digits), _real(ball.imag, digits)
    if imaginary == "0":
        return real
    if real == "0":
        return f"{imaginary}j"
    return f"{real} - {imaginary[1:]}j" if imaginary.startswith("-") else f"{real} + {imaginary}j"


def _real(part: arb, digits: int) -> str:
    if part.contains(0):
        return "0"
    mantissa, _, exponent = part.str(digits, radius=False).partition("e")
    mantissa = mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa
