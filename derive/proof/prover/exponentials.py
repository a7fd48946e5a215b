"""exp of any value, term by term. A phase is written in the tangent of its half angle, which is real."""

from collections.abc import Hashable, Iterator
from math import lcm, prod

from flint import acb, fmpq, fmpz_poly

from derive.proof.prover.case import Case
from derive.proof.prover.field import Generator, Kind, Value
from derive.proof.prover.radicals import magnitude, rational_power
from derive.proof.prover.signsets import ANY, NONNEGATIVE, POSITIVE, ZERO, side, times

_MOST_TERMS = 8
_MOST_EXP_UNITS, _MOST_ANGLE_UNITS, _FINEST_TURN = 400, 256, 360
_FARTHEST_QUADRANT = 6
_HALF = fmpq(1, 2)


def exponential(case: Case, value: Value) -> Value:
    real, imaginary = value.canonical().parts()
    grown = prod((_growth(case, *term) for term in _terms(real)), start=case.field.of(1))
    if real.is_real and not real.is_zero:
        case.oracle.offer(grown, lambda: _compare_growth(case, real, grown))
    return grown * phase(case, imaginary)


def phase(case: Case, angle: Value) -> Value:
    """exp(I*angle), for an angle free of I."""
    turned = prod((_turn(case, *term) for term in _terms(angle.canonical())), start=case.field.of(1))
    if angle.is_real and not angle.is_zero:
        case.oracle.offer(turned, lambda: _find_quadrant(case, angle, turned))
        if any(case.half_turns.values()) and turned.rational:
            _find_quadrant(case, angle, turned)
    return turned


def cosine_and_sine(case: Case, angle: Value) -> tuple[Value, Value]:
    if angle.is_real and (turned := phase(case, angle)).is_split:
        return turned.parts()
    turned = exponential(case, case.field.imaginary * angle)
    return (turned + 1 / turned) / 2, (turned - 1 / turned) / (2 * case.field.imaginary)


def _terms(value: Value) -> Iterator[tuple[fmpq, Value]]:
    """The value as a sum of rational multiples of simpler ones."""
    field = value.field
    whole, rest = divmod(value.top, value.bottom)
    for top, bottom in ((whole, field.unity), (rest, value.bottom)):
        if len(top) > _MOST_TERMS:
            yield top.leading_coefficient(), field.ratio(top / top.leading_coefficient(), bottom)
        else:
            for powers, number in top.terms():
                yield number, field.ratio(field.context.term(exp_vec=powers), bottom)


def _alone(base: Value, kind: Kind) -> Generator | None:
    generator = base.field.single(base.top) if base.bottom.is_one() else None
    return generator if generator and generator.kind is kind else None


def _growth(case: Case, multiple: fmpq, base: Value) -> Value:
    field = case.field
    if logarithm := _alone(base, Kind.LOG):
        return rational_power(case, logarithm.inner, multiple)
    name = (Kind.EXP, base.signature)
    unit = case.plan.unit(name, multiple, _MOST_EXP_UNITS)
    if not (generator := field.find((name, unit))):
        argument, real = base * unit, base.is_real
        generator = Generator(name, Kind.EXP, real, argument=argument, ball=argument.constant(acb.exp), unit=unit)
        grown = case.adjoin((name, unit), generator, POSITIVE if real else ANY)
        if real:
            case.oracle.offer(grown, lambda: _compare_growth(case, argument, grown))
    return field.of(generator.poly) ** int(multiple / unit)


def _turn(case: Case, multiple: fmpq, base: Value) -> Value:
    """exp(I*multiple*base)."""
    field = case.field
    turns = base / field.pi
    if turns.rational is not None:
        return root_of_unity(case, multiple)
    if turns.bottom.is_one() and len(turns.top) == 1 and multiple.q <= 2 and all(g.integer for g in turns.generators):
        degrees, modulus = turns.top.degrees(), 2 * int(multiple.q)
        count = prod(residue(case, each, modulus) ** int(degrees[each.index]) for each in turns.generators)
        return root_of_unity(case, multiple * count)
    angle = _alone(base, Kind.ANGLE) or _alone(base, Kind.PHASE)
    if angle and multiple.q <= (2 if angle.kind is Kind.ANGLE else 1):
        return _of_angle(case, angle, multiple)
    name = (Kind.TANGENT, base.signature)
    unit = case.plan.unit(name, multiple, _MOST_ANGLE_UNITS)
    known = field.find((name, unit))
    argument = base * unit
    if case.plan.exact and not known and _is_half_turn(case, (name, unit), argument):
        return field.of(-1) ** int(multiple / unit)
    if not (generator := known):
        ball = argument.constant(lambda z: (z / 2).tan())
        generator = Generator((name, unit), Kind.TANGENT, base.is_real, argument=argument, ball=ball)
        case.adjoin((name, unit), generator, ANY)
    rising = field.of(generator.poly) * field.imaginary
    turned = (1 + rising) / (1 - rising)
    if not known and base.is_real:
        case.oracle.offer(turned, lambda: _find_quadrant(case, argument, turned))
        if angle and unit.q <= 6:
            whole = _of_angle(case, angle, fmpq(unit.p))
            case.equations += [part.top for part in (turned ** int(unit.q) - whole).parts()]
    return turned ** int(multiple / unit)


def _is_half_turn(case: Case, key: Hashable, angle: Value) -> bool:
    """The tangent of half the angle has no value there, so where single points matter that is a case of its own."""
    if key not in case.half_turns:
        oracle, pi = case.oracle, case.field.pi
        clear = angle.constant(acb) or oracle.of(pi - angle) == POSITIVE == oracle.of(pi + angle)
        case.half_turns[key] = not clear and bool(case.choose([0, 1]))
    return case.half_turns[key]


def _of_angle(case: Case, angle: Generator, multiple: fmpq) -> Value:
    """exp(I*multiple*angle), for a whole multiple, or a half one of an arctangent."""
    z = 1 + case.field.imaginary * angle.inner if angle.kind is Kind.ANGLE else angle.inner
    if multiple.p % 2 == 0:
        return (z / z.conjugate()) ** int(multiple / 2)
    if multiple.q == 2:
        z += magnitude(case, z)  # The diagonal of a rhombus halves its angle.
    return (z / magnitude(case, z)) ** int(multiple.p)


def residue(case: Case, whole: Generator, modulus: int) -> int:
    known, old = case.residues.get(whole, (0, 1))
    if old % modulus:
        new = lcm(old, modulus)
        case.residues[whole] = (known := case.choose(range(known, new, old))), new
    return known % modulus


def root_of_unity(case: Case, turns: fmpq) -> Value:
    """exp(I*pi*turns)."""
    return _cosine(case, turns) + case.field.imaginary * _cosine(case, _HALF - turns)


def _cosine(case: Case, turns: fmpq) -> Value:
    """cos(pi*turns): in square roots for multiples of 15 degrees, else by its minimal polynomial."""
    field = case.field
    turns = abs(turns - 2 * ((turns + 1) / 2).floor())
    if turns > _HALF:
        return -_cosine(case, 1 - turns)
    if 12 % turns.q == 0:
        if turns.q == 12:
            first, second = fmpq(1, 4), turns - fmpq(1, 4)
            return _cosine(case, first) * (_cosine(case, second) - _cosine(case, _HALF - second))
        square = {0: 4, 2: 3, 3: 2, 4: 1, 6: 0}[int(turns * 12)]
        return rational_power(case, field.of(fmpq(square, 4)), _HALF)
    unit = case.plan.unit("turn", fmpq(1, lcm(2, int(turns.q))), _FINEST_TURN)
    if unit.q > _FINEST_TURN:
        key = ("cosine", turns)
        opaque = field.find(key) or field.adjoin(key, Generator(key, Kind.OPAQUE, ball=lambda: acb(turns).cos_pi()))
        return field.of(opaque.poly)
    if not (double := field.find(("turn", unit))):
        double = Generator(("turn", unit), Kind.ALGEBRAIC, ball=lambda: 2 * acb(unit).cos_pi())
        case.adjoin(("turn", unit), double, POSITIVE)
        minimal = fmpz_poly.cos_minpoly(2 * int(unit.q)).coeffs()
        field.relate(double, sum(number * double.poly**power for power, number in enumerate(minimal)))
    before, now = 2 * field.unity, double.poly
    for _ in range(int(turns / unit) - 1):
        before, now = now, field.times(now, double.poly) - before
    return field.of(now / 2)


def _compare_growth(case: Case, exponent: Value, grown: Value) -> None:
    signs = case.oracle.of(exponent)
    if side(signs) and signs != ZERO:
        case.oracle.assume(grown - 1, signs)
    case.oracle.assume(grown - 1 - exponent, NONNEGATIVE if 0 in signs else POSITIVE)


def _find_quadrant(case: Case, angle: Value, turned: Value) -> None:
    """The signs of the sine and cosine of an angle that stays between two of their zeros."""
    if not turned.is_split:
        return
    oracle, quarter = case.oracle, case.field.pi / 2
    cosine, sine = turned.parts()
    if (direction := side(oracle.of(angle))) and 0 not in oracle.of(angle):
        oracle.assume((angle - sine) * direction, POSITIVE)
    size = angle * (direction or 1)
    reach = _FARTHEST_QUADRANT + 1
    while reach > 1 and oracle.side((reach - 1) * quarter - size) == 1:
        reach -= 1
    if reach > _FARTHEST_QUADRANT:
        return
    for function, first in ((sine * (direction or 1), 0), (cosine, -1)):
        start = first + (reach - first - 1) // 2 * 2
        above, below = oracle.of(size - start * quarter), oracle.of((start + 2) * quarter - size)
        if side(above) == side(below) == 1:
            sign = (-1) ** ((start - first) // 2)
            oracle.assume(function, times(above | below | POSITIVE, frozenset({sign})))
    if direction and reach == 1 and 0 not in oracle.of(angle):
        oracle.assume(sine * direction - size * cosine, POSITIVE)
