"""One claim at one set of data. Balls settle nearly all; the judge is asked only where they cannot."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from flint import acb
from sympy import Abs, Dummy, Eq, Expr, Integral, Limit, Product, Rational, S, Sum, Symbol, sign

from derive.errors import DeriveError
from derive.language import Reason
from derive.model.formulas.conditions import at_values
from derive.model.formulas.symbolic import is_computable, kinks, opened
from derive.model.judging.claims import Alike, Claim, Divisor, Equality, Extremum, Nearness, Relation
from derive.model.judging.rivals import MAY_HAVE_RIVAL, Unrivalled
from derive.model.judging.unenclosed import sympy_agrees, tapers_to
from derive.model.records import Bounds
from derive.model.values.points import decide
from derive.model.values.roots import first_roots
from derive.model.values.value import Value
from derive.numeric.balls.enclosures import enclose_all
from derive.numeric.named import substitute
from derive.proof.domain import Domain
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.runtime.budget import CLAIM_SECONDS, Deadline

# What has a value only if it converges, whatever its closed form may give.
ANALYSIS = (Integral, Limit, Product, Sum)
FAR_OFF = Rational(1, 5)

_BITS = 100
_GUARD_BITS = 48
_FEWEST_DIGITS, _MOST_SLOW_DIGITS = 15, 100
_MOST_STATIONARY = 4
_SECONDS = 1.0
# Where to look for a better place: shares of the way to a finite end, and multiples of a step to an infinite one.
_SHARES = (Rational(1, 20), Rational(1, 2), Rational(49, 50))
_FAR = (Rational(1, 20), 2, 1000)


def fault_at_data(claim: Claim, domain: Domain, digits: int) -> Judgement | None:
    """What is wrong at the typical point of the domain, if anything is, to about so many digits.

    It is `refuted` if it fails, `undecided` if it cannot be borne out, and `rounding` if its value stands but needs a
    warning, as a poor approximation and one solution of several do.
    """
    with suppress(DeriveError):
        match claim:
            case Alike():
                judgement = claim.judge(domain, _SECONDS)
                return judgement if judgement.verdict is Verdict.REFUTED else None
            case Equality() if all(decide(each, domain.typical) for each in claim.assuming):
                return next(filter(None, (_unequal(*sides, domain, digits) for sides in sides_of(claim))), None)
            case Relation() if all(decide(each, domain.typical) for each in claim.assuming):
                fails = not claim.relation.has(*ANALYSIS) and decide(claim.relation, domain.typical) is False
                return _refuted(Reason("step_claims.does_not_hold"), claim.relation, domain) if fails else None
            case Extremum():
                return _not_level(claim, domain) or _outdone(claim, domain)
            case Divisor() if decide(Eq(claim.value, 0, evaluate=False), domain.typical):
                return _refuted(Reason("step_claims.divides_by_zero"), claim.value, domain)
            case Nearness():
                return _far_off(claim, domain)
            case Unrivalled():
                return _not_alone(claim, domain)
    return None


def sides_of(claim: Equality) -> Iterator[tuple[Expr, Expr]]:
    if not (claim.left.is_Matrix or claim.right.is_Matrix):
        yield claim.left, claim.right
    elif claim.left.is_Matrix and claim.right.is_Matrix and claim.left.shape == claim.right.shape:
        yield from zip(claim.left, claim.right, strict=True)


def _unequal(left: Expr, right: Expr, domain: Domain, digits: int = 0) -> Judgement | None:
    both = Eq(left, right, evaluate=False)
    if left == right or not both.free_symbols <= domain.typical.keys():
        return None
    if isinstance(left, Limit) and _tends_to(left, right, domain):
        return None
    bits = max(_BITS, _GUARD_BITS + 10 * (min(digits, _MOST_SLOW_DIGITS) if left.has(*ANALYSIS) else digits) // 3)
    balls = _finite([left, right], domain, bits)
    if balls and not balls[0].overlaps(balls[1]):
        shown = next((n for n in (10, 30, 100) if balls[0].str(n, radius=False) != balls[1].str(n, radius=False)), 10)
        values = tuple(ball.str(shown, radius=False) for ball in balls)
        return _refuted(Reason("step_claims.sides_differ"), both, domain, values)
    # A wide ball is the mark of a singularity. A closed form with no value gives none that could be wrong.
    is_sharp = balls and balls[0].rad() < 1e-9 * (balls[0].abs_upper() or 1) + 1e-20
    is_beyond_balls = left.has(*ANALYSIS) or not (balls or is_computable(left))
    if is_sharp or not is_beyond_balls or right.has(*ANALYSIS) or not _finite([right], domain):
        return None
    return _by_the_judge(left, right, domain, max(digits, _FEWEST_DIGITS)) if _is_within(both, domain) else None


def are_apart(left: Expr, right: Expr, domain: Domain) -> bool:
    """Whether balls show that two numbers differ at the typical point."""
    balls = _finite([left, right], domain) if _is_within(Eq(left, right, evaluate=False), domain) else []
    return bool(balls) and not balls[0].overlaps(balls[1])


def _finite(formulas: list[Expr], domain: Domain, bits: int = _BITS) -> list[acb]:
    with suppress(DeriveError):
        balls = enclose_all(formulas, domain.typical, bits, Deadline(_SECONDS))
        return balls if all(ball.is_finite() for ball in balls) else []
    return []


def _tends_to(limit: Limit, value: Expr, domain: Domain) -> bool:
    from derive.proof.analysis.courses import Trend, approach, course

    body, x, place, side = limit.args
    small = Dummy(positive=True)
    ways = {"+": [1], "-": [-1]}.get(str(side), [1, -1])
    gaps = (substitute(substitute(body, {x: approach(place, way, small)}) - value, {**domain.typical}) for way in ways)
    with suppress(DeriveError):
        return all(course(gap, small, {}, Deadline(_SECONDS)).trend is Trend.VANISHES for gap in gaps)
    return False


def _by_the_judge(left: Expr, right: Expr, domain: Domain, digits: int) -> Judgement | None:
    """With the data put in, there are no exceptional values left for an algorithm to overlook."""
    from derive.proof.analysis.divergent_sides import never_settles

    both = Eq(left, right, evaluate=False)
    here = {symbol: domain.typical[symbol] for symbol in both.free_symbols}
    doubt = Judgement(Verdict.UNDECIDED, Reason("step_claims.not_borne_out"), witness=_witness(both, domain))
    if not left.has(Limit) and not is_computable(left):
        return (
            None if sympy_agrees(left, right, here, digits) or is_always_true(Equality(left, right), domain) else doubt
        )
    value, exact = substitute(right, here), substitute(left, here)
    exact = exact.replace(lambda part: isinstance(part, Integral | Sum) and part.function == 0, lambda _: S.Zero)
    if never_settles(exact):
        return _refuted(Reason("step_claims.never_settles"), both, domain)
    if tapers_to(exact, value, digits):
        return None
    judgement = Equality(exact, value).judge(Domain(), CLAIM_SECONDS)
    if judgement.holds and not judgement.assumptions:
        return None
    if judgement.verdict is Verdict.REFUTED:
        return replace(judgement, witness=_witness(both, domain))
    return None if not left.has(Limit) and is_always_true(Equality(left, right), domain) else doubt


def is_always_true(claim: Claim, domain: Domain) -> bool:
    """Whether it is proved for the whole domain, with nothing more assumed."""
    with suppress(DeriveError):
        judgement = claim.judge(domain, CLAIM_SECONDS)
        return judgement.verdict is Verdict.PROVED and not judgement.assumptions
    return False


def _not_alone(claim: Unrivalled, domain: Domain) -> Judgement | None:
    """A warning, if there is another solution, or if even a full search cannot show that there is none."""
    found = claim.at_data(domain, _SECONDS)
    found = claim.judge(domain, CLAIM_SECONDS) if found.reason == MAY_HAVE_RIVAL else found
    is_doubtful = found.verdict is Verdict.UNDECIDED
    return Judgement(Verdict.ROUNDING, found.reason, evidence=Observation.DIGITS) if is_doubtful else None


def _not_level(claim: Extremum, domain: Domain) -> Judgement | None:
    if not all(decide(each, domain.typical) for each in (claim.low < claim.at, claim.at < claim.high)):
        return None
    x = claim.variable
    if claim.function.has(*ANALYSIS) or kinks(opened(claim.function, [x]), x):  # It may lie where there is no slope.
        return None
    return _unequal(substitute(claim.function.diff(x), {x: claim.at}), 0 * claim.at, domain)


def _outdone(claim: Extremum, domain: Domain) -> Judgement | None:
    """A refutation, if another stationary point, or one of a few other places in the range, beats the extremum."""
    x, way = claim.variable, 1 if claim.kind == "maximum" else -1
    ends = (claim.low, claim.high)
    places = [claim.at + (end - claim.at) * share for end in ends if not end.is_infinite for share in _SHARES]
    places += [claim.at + sign(end) * (Abs(claim.at) + 1) * far for end in ends if end.is_infinite for far in _FAR]
    places += first_roots(
        claim.function.diff(x), x, Bounds(*ends), domain.typical, _MOST_STATIONARY, Deadline(_SECONDS)
    )[0]
    places += [end for end in ends if not end.is_infinite]
    best = substitute(claim.function, {x: claim.at})
    limits = [each for each in domain.conditions if each.has(x) and each.free_symbols <= claim.function.free_symbols]
    for place in places:
        gain = way * (substitute(claim.function, {x: place}) - best)
        if not (balls := _finite([gain, place], domain)):
            continue
        gained, there = balls
        is_better = gained.real > 0 and gained.imag.is_zero()
        if is_better and all(decide(at_values(each, {x: place}), domain.typical) for each in limits):
            reason = Reason("step_claims.no_maximum") if way > 0 else Reason("step_claims.no_minimum")
            witness = {str(x): there.str(10, radius=False)}
            return Judgement(Verdict.REFUTED, reason, witness=witness, evidence=Observation.WITNESS)
    return None


def _far_off(claim: Nearness, domain: Domain) -> Judgement | None:
    balls = _finite([claim.exact, claim.approximate], domain)
    if not balls and claim.exact.has(*ANALYSIS):
        return None
    if balls and not abs(balls[1] - balls[0]) > float(FAR_OFF) * abs(balls[0]):
        return None
    values = [Value.at(each, "", domain.typical, 4) for each in (claim.exact, claim.approximate)]
    if not balls and values[0].pole == values[1].pole:
        return None
    exact, approximate = (value.text for value in values)
    reason = Reason("step_claims.far_off", name=claim.name, approximate=approximate, exact=exact)
    return Judgement(Verdict.ROUNDING, reason, values=(exact, approximate), evidence=Observation.DIGITS)


def _is_within(formula: Expr, domain: Domain) -> bool:
    """Whether the point meets the conditions that bear on the formula, if only through one another."""
    symbols, known = set(formula.free_symbols), set[Symbol]()
    while symbols != known:
        known = symbols
        symbols = known.union(*(each.free_symbols for each in domain.conditions if each.free_symbols & known))
    return all(decide(each, domain.typical) for each in domain.conditions if each.free_symbols & symbols)


def _witness(formula: Expr, domain: Domain) -> dict[str, str]:
    return {str(symbol): str(domain.typical[symbol]) for symbol in sorted(formula.free_symbols, key=str)}


def _refuted(reason: Reason, formula: Expr, domain: Domain, values: tuple[str, ...] = ()) -> Judgement | None:
    if not _is_within(formula, domain):
        return None
    witness = _witness(formula, domain)
    return Judgement(Verdict.REFUTED, reason, witness=witness, values=values, evidence=Observation.WITNESS)
