"""Rational powers. A positive radicand is split into its factors, so that equal roots share their generators."""

from collections.abc import Iterator
from dataclasses import dataclass

from flint import acb, fmpq, fmpz

from derive.proof.prover.case import Case, Split
from derive.proof.prover.field import Generator, Kind, Pole, Poly, Stuck, Value
from derive.proof.prover.signsets import ANY, NONNEGATIVE, POSITIVE, side

_HIGHEST_DEGREE = 100_000
_FINEST_ROOT = 12


@dataclass
class Factored:
    """A value as `rest` times powers of polynomials and primes that are not negative."""

    powers: list[tuple[Poly, fmpq]]
    rest: Value


def factored(case: Case, value: Value) -> Factored:
    field = case.field
    powers: list[tuple[Poly, fmpq]] = []
    rest, number = field.of(1), fmpq(1)
    for poly, direction in ((value.top, 1), (value.bottom, -1)):
        content, factors = field.factors(poly)
        number *= content**direction
        for factor, times in factors:
            if sign := case.side_of_factor(factor, Split.BRANCHES):
                powers.append((factor * sign, fmpq(times * direction)))
                number *= sign**times
            elif field.is_real(factor):
                odd = times % 2 * direction
                powers.append((field.times(factor, factor), fmpq(times * direction - odd, 2)))
                rest *= field.of(factor) ** odd
            else:
                rest *= field.of(factor) ** (times * direction)
    powers += [(field.unity * prime, fmpq(times)) for prime, times in _primes(number)]
    return Factored([each for each in powers if each[1]], rest if number > 0 else -rest)


def _primes(number: fmpq) -> Iterator[tuple[fmpz, int]]:
    for whole, direction in ((abs(number.p), 1), (number.q, -1)):
        if whole.bit_length() > 4000:
            raise Stuck
        for prime, times in whole.factor() if whole.bit_length() < 90 else whole.factor_smooth(16):
            yield prime, times * direction


def rational_power(case: Case, value: Value, exponent: fmpq) -> Value:
    """The principal power, with one generator of unknown phase for whatever is not known to be positive."""
    if exponent.q == 1:
        return value ** int(exponent)
    if value.is_zero:
        if exponent < 0:
            raise Pole
        return value
    field = case.field
    parts = factored(case, value if value.is_real else value.canonical())
    result, rest = field.of(1), parts.rest
    for factor, times in parts.powers:
        result *= _of_positive(case, factor, times * exponent)
    if rest.rational == 1:
        return result
    sign = case.oracle.side(rest)
    if sign == 1 or (sign == -1 and exponent.q == 2):
        # a/b = (a*b)/b**2, and both of these are positive.
        result *= _of_positive(case, field.times(rest.top, rest.bottom) * sign, exponent)
        result *= _of_positive(case, field.times(rest.bottom, rest.bottom), -exponent)
        return result if sign == 1 else result * field.imaginary ** int(exponent.p % 4)
    return result * _of_unknown(case, rest, exponent)


def magnitude(case: Case, value: Value) -> Value:
    """The absolute value of a value that `is_split`."""
    field = case.field
    if value.is_zero:
        return value
    if value.is_real and (sign := case.side(value)):
        return value * sign
    top, bottom = field.of(value.top), field.of(value.bottom)
    return rational_power(case, top * top.conjugate() / (bottom * bottom.conjugate()), fmpq(1, 2))


def _of_positive(case: Case, base: Poly, exponent: fmpq) -> Value:
    field = case.field
    whole = int(exponent.floor())
    if exponent == whole or base.is_one():
        return field.of(base) ** whole
    alone = field.single(base)
    if alone and alone.kind is Kind.RADICAL:
        return _of_positive(case, alone.inner.top, exponent / alone.degree)
    if alone and alone.unit is not None:
        case.plan.unit(alone.name, alone.unit / exponent.q, _FINEST_ROOT)
    elif denested := _denested(case, base, exponent):
        return denested
    name = (Kind.RADICAL, field.signature(base))
    degree = int(case.plan.unit(name, fmpq(1, exponent.q), _HIGHEST_DEGREE).q)
    if not (root := field.find((name, degree))):
        radicand = field.of(base)
        signs = POSITIVE if 0 not in case.oracle.of_poly(base, strict=case.plan.exact) else NONNEGATIVE
        ball = radicand.constant(lambda z: acb(z.real.root(degree)))
        root = Generator((name, degree), Kind.RADICAL, argument=radicand, ball=ball)
        case.adjoin((name, degree), root, signs)
        field.relate(root, root.poly**degree - base)
    return field.of(base) ** whole * field.of(root.poly ** int((exponent - whole) * degree))


def _denested(case: Case, base: Poly, exponent: fmpq) -> Value | None:
    """sqrt(a ± b) = sqrt((a + d)/2) ± sqrt((a - d)/2), where b is a square root and d**2 = a**2 - b**2."""
    field = case.field
    root = next((each for each in field.generators(base) if each.degree), None)
    if exponent.q != 2 or root is None or root.kind is not Kind.RADICAL or root.degree != 2 or len(base) > 40:
        return None
    a = base % root.poly
    norm = field.times(a, a) - field.times(base - a, base - a)
    if norm.is_zero():
        return None
    content, factors = field.factors(norm)
    if content < 0 or not (content.p.is_square() and content.q.is_square()) or any(n % 2 for _, n in factors):
        return None
    if not (sign := side(case.oracle.of_poly(base - a))):
        return None
    d = norm.sqrt()
    if not (direction := side(case.oracle.of_poly(d))):
        return None
    larger, smaller = (field.of((a + each * direction * d) / 2) for each in (1, -1))
    half = fmpq(1, 2)
    return (rational_power(case, larger, half) + sign * rational_power(case, smaller, half)) ** int(exponent.p)


def _of_unknown(case: Case, base: Value, exponent: fmpq) -> Value:
    field = case.field
    case.may(Split.BRANCHES)
    name = (Kind.RADICAL, "principal", base.signature)
    degree = int(case.plan.unit(name, fmpq(1, exponent.q), _HIGHEST_DEGREE).q)
    bottom = field.of(base.bottom)
    if not (root := field.find((name, degree))):
        # The generator is the root times the bottom, so that its relation is a polynomial.
        radicand = field.of(base.top) * bottom ** (degree - 1)
        ball = base.constant(lambda z: z.root(degree) * bottom.ball())
        root = Generator((name, degree), Kind.RADICAL, real=False, argument=radicand, ball=ball)
        case.adjoin((name, degree), root, ANY)
        field.relate(root, root.poly**degree - radicand.top)
    return (field.of(root.poly) / bottom) ** int(exponent * degree)
