"""A quick look at each step at the data of one run, so that a wrong closed form gives no quiet wrong number."""

from collections.abc import Iterator
from contextlib import suppress

from sympy import Abs, Expr, Integral, Limit, Rational, Sum, sign

from derive.errors import DeriveError
from derive.language import Reason
from derive.model.formulas.conditions import at_values
from derive.model.judging.claims import Alike, Claim, Equality, Extremum
from derive.model.judging.verification import JudgedStep
from derive.model.ledger import Ledger
from derive.model.values.data import Data, domain_of
from derive.model.values.points import decide
from derive.numeric.balls.enclosures import enclose_all
from derive.numeric.named import substitute
from derive.proof.domain import Domain
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.runtime.budget import Deadline

_BITS = 100
_SECONDS = 1.0
# Where to look for a better place: shares of the way to a finite end, and multiples of a step to an infinite one.
_SHARES = (Rational(1, 20), Rational(1, 2), Rational(49, 50))
_FAR = (Rational(1, 20), 2, 1000)


def spot_check(d: Ledger, data: Data) -> list[JudgedStep]:
    """The steps that these data refute. Passing proves nothing: that is the work of `verify`."""
    domain = domain_of(d, data.point)
    refuted = []
    for index, step in enumerate(d.steps):
        for claim in step.own_claims:
            judgement = claim.judge(domain, _SECONDS) if isinstance(claim, Alike) else _at_data(claim, domain)
            judgement = judgement or (_outdone(claim, domain) if isinstance(claim, Extremum) else None)
            if judgement and judgement.verdict is Verdict.REFUTED:
                refuted.append(JudgedStep.of(index, step, judgement))
                break
    return refuted


def _at_data(claim: Claim, domain: Domain) -> Judgement | None:
    point = domain.typical
    try:
        for left, right in _equal_pairs(claim, domain):
            symbols = left.free_symbols | right.free_symbols
            if not symbols <= point.keys() or _slow(left) or _slow(right):
                continue
            balls = enclose_all([left, right], point, _BITS, Deadline(_SECONDS))
            if not all(ball.is_finite() for ball in balls) or balls[0].overlaps(balls[1]):
                continue
            if all(decide(each, point) for each in domain.conditions if each.free_symbols & symbols):
                witness = {str(symbol): str(point[symbol]) for symbol in sorted(symbols, key=str)}
                values = tuple(ball.str(10, radius=False) for ball in balls)
                return _refuted(Reason("step_claims.sides_differ"), witness, values)
    except DeriveError:
        pass
    return None


def _equal_pairs(claim: Claim, domain: Domain) -> Iterator[tuple[Expr, Expr]]:
    if isinstance(claim, Equality) and all(decide(each, domain.typical) for each in claim.assuming):
        yield from zip(claim.left, claim.right, strict=True) if claim.left.is_Matrix else [(claim.left, claim.right)]
    elif isinstance(claim, Extremum) and all(
        decide(e, domain.typical) for e in (claim.low < claim.at, claim.at < claim.high)
    ):
        yield substitute(claim.function.diff(claim.variable), {claim.variable: claim.at}), 0 * claim.at


def _outdone(claim: Extremum, domain: Domain) -> Judgement | None:
    """A refutation, if one of a few places in the range beats the extremum."""
    if _slow(claim.function):
        return None
    x, way = claim.variable, 1 if claim.kind == "maximum" else -1
    ends = (claim.low, claim.high)
    places = [claim.at + (end - claim.at) * share for end in ends if not end.is_infinite for share in _SHARES]
    places += [claim.at + sign(end) * (Abs(claim.at) + 1) * far for end in ends if end.is_infinite for far in _FAR]
    best = substitute(claim.function, {x: claim.at})
    limits = [each for each in domain.conditions if each.has(x) and each.free_symbols <= claim.function.free_symbols]
    with suppress(DeriveError):
        for place in places:
            gain = way * (substitute(claim.function, {x: place}) - best)
            gained, there = enclose_all([gain, place], domain.typical, _BITS, Deadline(_SECONDS))
            is_better = gained.real > 0 and gained.imag.is_zero()
            if is_better and all(decide(at_values(each, {x: place}), domain.typical) for each in limits):
                reason = Reason("step_claims.no_maximum") if way > 0 else Reason("step_claims.no_minimum")
                return _refuted(reason, {str(x): there.str(10, radius=False)})
    return None


def _refuted(reason: Reason, witness: dict[str, str], values: tuple[str, ...] = ()) -> Judgement:
    return Judgement(Verdict.REFUTED, reason, witness=witness, values=values, evidence=Observation.WITNESS)


def _slow(formula: Expr) -> bool:
    return bool(formula.has(Limit, Sum)) or any(len(part.limits) > 1 for part in formula.atoms(Integral))
