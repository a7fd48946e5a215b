"""Logarithms, split into those of positive factors, and angles, brought into the first quadrant."""

from flint import acb, fmpq

from derive.numeric.balls.enclosures import precision
from derive.proof.prover.case import Case, Split
from derive.proof.prover.exponentials import exponential, root_of_unity
from derive.proof.prover.field import Generator, Kind, Pole, Poly, Value, flipped
from derive.proof.prover.radicals import factored, magnitude, rational_power
from derive.proof.prover.signsets import ANY, NONNEGATIVE, POSITIVE, ZERO, side


def logarithm(case: Case, value: Value) -> Value:
    """The principal logarithm."""
    field = case.field
    if value.is_zero:
        raise Pole
    if not value.is_real and value.is_split:
        return logarithm(case, magnitude(case, value)) + field.imaginary * argument(case, value)
    parts = factored(case, value if value.is_real else value.canonical())
    result: Value = sum((_of_positive(case, factor) * times for factor, times in parts.powers), field.of(0))
    sign = case.oracle.side(parts.rest)
    if sign and abs(parts.rest.rational or 0) != 1:
        result += _generator(case, parts.rest * sign, real=True)
    if sign == 1:
        case.oracle.offer(result, lambda: _compare(case, value, result))
        return result
    if sign == -1:
        return result + field.imaginary * field.pi
    case.may(Split.BRANCHES)
    return result + _generator(case, parts.rest, real=False)


def _of_positive(case: Case, factor: Poly) -> Value:
    field = case.field
    alone = field.single(factor)
    if alone and alone.kind is Kind.EXP:
        return alone.inner
    if alone and alone.kind is Kind.RADICAL:
        return logarithm(case, alone.inner) / alone.degree
    root = next((each for each in field.generators(factor) if each.degree), None)
    if root and root.kind is Kind.RADICAL and root.degree == 2:
        # Of a + b*r and a - b*r only one gets a generator, since their product has no r.
        a = factor % root.poly
        other = field.of(flipped(factor, root))
        if not a.is_zero() and a.leading_coefficient() * (factor - a).leading_coefficient() < 0:
            sign = side(case.oracle.of(other))
            if sign and 0 not in case.oracle.of(other):
                return logarithm(case, other * factor * sign) - logarithm(case, other * sign)
    return _generator(case, field.of(factor), real=True)


def _generator(case: Case, value: Value, real: bool) -> Value:
    key = (Kind.LOG, value.signature, real)
    if known := case.field.find(key):
        return case.field.of(known.poly)
    ball = value.constant(acb.log)
    result = case.adjoin(key, Generator(key, Kind.LOG, real, argument=value, ball=ball), ANY)
    if real and not ball:
        case.oracle.offer(result, lambda: _compare(case, value, result))
    return result


def _compare(case: Case, value: Value, result: Value) -> None:
    """1 - 1/x <= log(x) <= x - 1."""
    if all(each.ball for each in value.generators):
        return
    signs = case.oracle.of(value - 1)
    if side(signs) and signs != ZERO:
        case.oracle.assume(result, signs)
    for gap in (value - 1 - result, result - 1 + 1 / value):
        case.oracle.assume(gap, NONNEGATIVE if 0 in signs else POSITIVE)


def argument(case: Case, value: Value) -> Value:
    """The principal argument of a value that `is_split`. If its half plane is unknown, it is a generator."""
    if (known := _in_half_plane(case, value)) is not None:
        return known
    field = case.field
    direction = field.of(value.top) * field.of(value.bottom).conjugate()
    key = (Kind.PHASE, direction.signature)
    if not (generator := field.find(key)):
        generator = Generator(key, Kind.PHASE, argument=direction, ball=value.constant(lambda z: acb(z.arg())))
        angle = case.adjoin(key, generator, ANY)
        case.oracle.assume(field.pi + angle, POSITIVE)
        case.oracle.assume(field.pi - angle, NONNEGATIVE)
    return field.of(generator.poly)


def _in_half_plane(case: Case, value: Value) -> Value | None:
    pi = case.field.pi
    if value.is_zero:
        raise Pole
    x, y = value.parts()
    if x.is_zero or y.is_zero:
        sign = case.side(x + y)
        return None if sign is None else pi * sign / 2 if x.is_zero else pi * (1 - sign) / 2
    across = case.side(x)
    if across == 1 and not (case.plan.exact and 0 in case.oracle.of(x)):
        return arctangent(case, y / x)
    up = case.sign(y)  # On the cut the argument has a value, so that is a case of its own.
    if up is None or (up == 0 and across is None):
        return None
    return pi * (1 - (across or 0)) / 2 if up == 0 else pi * up / 2 - arctangent(case, x / y)


def arctangent(case: Case, slope: Value) -> Value:
    """Of a real value."""
    field = case.field
    if slope.is_zero:
        return slope
    slope = slope.canonical()
    sign = case.side(slope)
    if (sign or slope.top.leading_coefficient()) < 0:
        return -arctangent(case, -slope)
    key = (Kind.ANGLE, slope.signature)
    if known := field.find(key):
        return field.of(known.poly)
    if sign and (other := field.find((Kind.ANGLE, slope.inverse().canonical().signature))):
        return field.pi / 2 - field.of(other.poly)
    ball = slope.constant(acb.atan)
    if ball:
        with precision(96):
            twelfths = (12 * ball() / acb.pi()).real.unique_fmpz()
        if twelfths and 0 < twelfths < 6:
            cosine, sine = root_of_unity(case, fmpq(twelfths, 12)).parts()
            if (sine - slope * cosine).is_zero:
                return field.pi * field.of(fmpq(twelfths, 12))
    signs = case.oracle.of(slope)
    angle = case.adjoin(key, Generator(key, Kind.ANGLE, argument=slope, ball=ball), signs)
    if not ball:
        case.oracle.offer(angle, lambda: _bound_angle(case, slope, angle))
    return angle


def _bound_angle(case: Case, slope: Value, angle: Value) -> None:
    oracle, pi = case.oracle, case.field.pi
    oracle.assume(pi / 2 - angle, POSITIVE)
    if side(signs := oracle.of(slope)) == 1:
        oracle.assume(slope - angle, signs | POSITIVE)
        if side(beyond := oracle.of(slope - 1)) and beyond != ZERO:
            oracle.assume(angle - pi / 4, beyond)
    else:
        oracle.assume(pi / 2 + angle, POSITIVE)


def arcsine(case: Case, value: Value) -> Value:
    field = case.field
    square = 1 - value * value
    cosine = rational_power(case, square, fmpq(1, 2))
    if value.is_real and cosine.is_real:
        if square.is_zero:
            return field.pi * value / 2
        if case.plan.exact and 0 in case.oracle.of(square):
            return 2 * arctangent(case, value / (1 + cosine))  # This form has a value at the ends too.
        return arctangent(case, value / cosine)
    return -field.imaginary * logarithm(case, field.imaginary * value + cosine)


def power(case: Case, base: Value, exponent: Value) -> Value:
    """The principal power."""
    rational = exponent.rational
    if rational is not None and (rational.q == 1 or base.is_zero):
        return rational_power(case, base, rational)
    if rational is None:
        return exponential(case, exponent * logarithm(case, base))
    if base.is_split and (Split.BRANCHES in case.plan.splits or base.constant(acb)):
        turned = argument(case, base)
        size = rational_power(case, magnitude(case, base), rational)
        return size * exponential(case, case.field.imaginary * turned * rational)
    return rational_power(case, base, rational)
