"""A value put into an equation that cannot be solved."""

from dataclasses import replace
from fractions import Fraction

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.formulas import judge_formulas
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.proof.printed import ROUNDING_GAP
from derive.proof.refuting.survey import changes_sign
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.printed import printed
from derive.working.roles import When


def judge_substituted(residual: sp.Expr, symbol: sp.Symbol, claim: Claim, *, is_rounded: bool) -> Outcome | None:
    """Whether the right side of the claim is a root, at its printed digits."""
    right = claim.values[1]
    value, shown = right.expr, printed(claim.right)
    exact = judge_formulas(residual.xreplace({symbol: value}), sp.S.Zero, in_earnest=True)
    if exact is None or not exact.is_mismatch:
        satisfies = Judgement(Verdict.CONFIRMED, Reason("claims.satisfies"), evidence=Observation.SAMPLES)
        return Outcome(satisfies) if exact and exact.holds else None
    candidates = [value]
    candidates += [value * sp.pi / 180] if right.dimension is None and residual.has(sp.sin, sp.cos, sp.tan) else []
    candidates += [value / right.unit.scale] if right.unit and right.kind != "angle" else []

    def has_root_within(share: Fraction | float, shift: Fraction | float = 0) -> bool:
        return any(
            changes_sign(residual, symbol, each * (1 + sp.Rational(shift)), share / (1 + shift)) for each in candidates
        )

    width = shown.real.place / shown.real.value if shown and shown.real and shown.real.value else 1
    # It was rounded or cut off, so the root lies from half a place below it to just under a place above.
    has_digits = bool(shown and shown.real and (shown.real.decimals or shown.real.figures > 1))
    if has_digits and width < 0.2 and has_root_within(width * Fraction(749, 1000), width * Fraction(249, 1000)):
        return Outcome(Judgement(Verdict.CONFIRMED, Reason("claims.satisfies_to_digits"), evidence=Observation.DIGITS))
    if is_rounded and has_root_within(ROUNDING_GAP / 10):
        return Outcome(Judgement(Verdict.ROUNDING, Reason("claims.root_within_rounding"), evidence=Observation.DIGITS))
    if has_root_within(ROUNDING_GAP) and not value.is_Integer:
        return Outcome(Judgement(Verdict.UNDECIDED, Reason("claims.root_nearby")))
    reason, witness = Reason("claims.does_not_satisfy"), {symbol.name: str(value)}
    return Outcome(replace(exact.judgement, reason=reason, slip=None, witness=witness), conflict=When.CONTRADICTION)
