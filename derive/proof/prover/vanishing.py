"""Is a polynomial zero, given the relations that reducing it has not yet used?"""

from contextlib import suppress
from math import lcm, log2, prod

from flint import arb

from derive.numeric.balls.enclosures import precision
from derive.proof.prover.case import Case
from derive.proof.prover.exponentials import exponential, phase
from derive.proof.prover.field import Field, Generator, Kind, Poly, Stuck, Value
from derive.proof.prover.signsets import POSITIVE, ZERO, side, times

_DEPTH = 8
_MOST_BITS = 400_000


def vanishes(case: Case, poly: Poly, depth: int = _DEPTH) -> bool:
    field = case.field
    if poly.is_constant() or depth == 0:
        return bool(poly.is_zero())
    if field.is_constant(poly) and field.nonzero_ball(poly) is not None:
        return False
    with suppress(Stuck):
        if case.equations and _follows(case, poly, depth):
            return True
    if poly.degrees()[field.i.index]:
        return all(vanishes(case, part, depth) for part in divmod(poly, field.i.poly))
    return any(_factor_vanishes(case, factor, depth - 1) for factor, _ in field.factors(poly)[1] if len(factor) > 1)


def _factor_vanishes(case: Case, poly: Poly, depth: int) -> bool:
    for test in (_is_below_separation, _by_exponential, _by_angle, _by_powering, _by_coefficients):
        with suppress(Stuck):
            if test(case, poly, depth):
                return True
    return False


def _is_below_separation(case: Case, poly: Poly, _: int) -> bool:
    """A nonzero algebraic integer is not too small, because the product of all its conjugates is at least 1."""
    field = case.field
    tower: dict[Generator, float] = {}
    if not field.is_constant(poly) or (size := _conjugate_bits(field, _whole(poly), tower)) is None:
        return False
    bits = int(max(size, 1) * prod(each.degree for each in tower)) + 2
    if bits > _MOST_BITS:
        return False
    with precision(bits + 4 * int(size) + 256):
        return bool(abs(field.ball(_whole(poly))) < arb(2) ** -bits)


def _whole(poly: Poly) -> Poly:
    return poly * lcm(*(int(number.q) for number in poly.coeffs()))


def _conjugate_bits(field: Field, poly: Poly, tower: dict[Generator, float]) -> float | None:
    """log2 of a bound on all the conjugates of an algebraic integer; None for any other number."""
    present = field.generators(poly)
    if any(number.q != 1 for number in poly.coeffs()) or not all(each.degree for each in present):
        return None
    for each in present:
        if each not in tower:
            inner = _conjugate_bits(field, each.inner.top, tower) if each.kind is Kind.RADICAL else each.degree
            if inner is None:
                return None
            tower[each] = inner / each.degree
    sizes = [
        int(n.p.bit_length()) + sum(tower[g] * int(powers[g.index]) for g in present) for powers, n in poly.terms()
    ]
    return max(sizes) + log2(len(sizes))


def _combination(case: Case, poly: Poly, *kinds: Kind) -> Value | None:
    """A multiple of the polynomial in which the generators of these kinds have whole coefficients."""
    field = case.field
    present = [each for each in field.generators(poly) if each.kind in kinds and each.real]
    if not present or any(poly.degrees()[each.index] > 1 for each in present):
        return None
    slopes = [field.of(poly.derivative(each.index)) for each in present]
    ratios = [(slope / slopes[0]).rational for slope in slopes]
    value = field.of(poly) / slopes[0] * lcm(*(int(ratio.q) for ratio in ratios if ratio is not None))
    return value if value.is_real and sum(ratio is not None for ratio in ratios) == len(ratios) else None


def _by_exponential(case: Case, poly: Poly, depth: int) -> bool:
    value = _combination(case, poly, Kind.LOG)
    return value is not None and vanishes(case, (exponential(case, value) - 1).top, min(depth, 4))


def _by_angle(case: Case, poly: Poly, depth: int) -> bool:
    """An angle is zero if twice it is a whole number of turns, and it is too small to be any other."""
    angle = _combination(case, poly, Kind.ANGLE, Kind.PHASE)
    if angle is None or not vanishes(case, (phase(case, 2 * angle) - 1).top, min(depth, 4)):
        return False
    oracle, pi = case.oracle, case.field.pi

    def within(limit: Value) -> bool:
        return oracle.of(limit - angle) == oracle.of(limit + angle) == POSITIVE

    return within(pi) or (within(2 * pi) and side(oracle.of(phase(case, angle).parts()[0])) == 1)


def _by_powering(case: Case, poly: Poly, depth: int) -> bool:
    """a + b = 0, where b is a multiple of a radical, if their powers are equal and their signs are not."""
    field = case.field
    root = next((each for each in field.generators(poly) if each.degree), None)
    if root is None or root.kind is not Kind.RADICAL or root.degree > 12 or not field.is_real(poly):
        return False
    a = poly % root.poly
    if root.degree % 4 == 0 or root.degree == 6:
        odd = sum(c * root.poly**n for n, c in enumerate(field.coefficients(poly, root)) if n % 2)
        a = a if odd == 0 else poly - odd
    exponent = root.degree if a == poly % root.poly else 2
    if not vanishes(case, field.raised(a, exponent) - field.raised(a - poly, exponent), depth):
        return False
    if exponent % 2:
        return True
    signs = times(case.oracle.of_poly(a), case.oracle.of_poly(a - poly))
    return side(signs) == 1 or case.side(field.of(field.times(a, a - poly))) == 1


def _by_coefficients(case: Case, poly: Poly, depth: int) -> bool:
    present = case.field.generators(poly)
    if not any(each.argument is not None or each.degree for each in present):
        return False
    variable = next((each for each in reversed(present) if not each.degree and each.argument is None), None)
    variable = variable or next((each for each in present if not each.degree), None)
    return variable is not None and all(
        vanishes(case, each, depth + 1) for each in case.field.coefficients(poly, variable)
    )


def _follows(case: Case, poly: Poly, depth: int) -> bool:
    """Use each equation to remove a generator, from the polynomial and from the other equations."""
    field = case.field
    equations = [_essential(case, each) for each in case.equations]
    if any((poly % each).is_zero() for each in equations if not each.is_zero()):
        return True
    for latest_first in (True, False):
        rest, waiting = poly, list(equations)
        while waiting:
            equation = waiting.pop()
            if variable := _pivot(case, equation, latest_first):
                rest = _remainder(field, rest, equation, variable)
                waiting = [_essential(case, _remainder(field, each, equation, variable)) for each in waiting]
        if rest.is_zero():
            return True
        if rest != poly:
            kept, case.equations = case.equations, []
            try:
                if vanishes(case, rest, depth - 1):
                    return True
            finally:
                case.equations = kept + case.equations
    return False


def _essential(case: Case, equation: Poly) -> Poly:
    """Without the factors that cannot be zero."""
    if equation.is_zero():
        return equation
    factors = [factor for factor, _ in case.field.factors(equation)[1] if not _is_nonzero(case, factor)]
    return case.field.reduced(prod(factors, start=case.field.unity)) if factors else equation


def _is_nonzero(case: Case, poly: Poly) -> bool:
    field = case.field
    if field.is_constant(poly):
        return field.nonzero_ball(poly) is not None
    if (alone := field.single(poly)) and alone.kind is Kind.EXP:
        return True
    parts = divmod(poly, field.i.poly)
    return all(map(field.is_real, parts)) and any(not ZERO & case.oracle.of_poly(part) for part in parts)


def _pivot(case: Case, equation: Poly, latest_first: bool) -> Generator | None:
    """A generator of least degree whose leading coefficient is not zero."""
    field = case.field
    present = [each for each in field.generators(equation) if each is not field.i and each.name != "pi"]
    for each in sorted(present if latest_first else reversed(present), key=lambda g: equation.degrees()[g.index]):
        if _is_nonzero(case, field.coefficients(equation, each)[-1]):
            return each
    return None


def _remainder(field: Field, poly: Poly, equation: Poly, variable: Generator) -> Poly:
    *lower, lead = field.coefficients(equation, variable)
    for _ in range(200):
        if (excess := poly.degrees()[variable.index] - len(lower)) < 0:
            return field.reduced(poly)
        field.spend(len(poly) * len(equation) // 20)
        if len(poly) > 5000:
            break
        poly = lead * poly - field.coefficients(poly, variable)[-1] * variable.poly**excess * equation
    raise Stuck
