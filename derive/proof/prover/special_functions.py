"""Functions known only by a few laws: Bessel's recurrences, the gamma function, floor, and equal arguments."""

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from math import lcm, prod

from flint import acb, ctx, fmpq
from sympy import Expr, FunctionClass, Integral, besseli, besselj, besselk, bessely

from derive.errors import EvaluationError
from derive.numeric.balls.enclosures import enclose
from derive.proof.edges import holds_any
from derive.proof.prover.case import Case, Split
from derive.proof.prover.exponentials import residue
from derive.proof.prover.field import Generator, Kind, Pole, Stuck, Value
from derive.proof.prover.radicals import rational_power
from derive.proof.prover.signsets import ANY, NEGATIVE, NONNEGATIVE, POSITIVE, ZERO, Signs, side
from derive.proof.prover.vanishing import vanishes

_LONGEST_RECURRENCE = 300
_INTEGRAL_BITS = 96
_MOST_RESIDUES = 64
_BESSEL_BALLS = {besselj: acb.bessel_j, bessely: acb.bessel_y, besseli: acb.bessel_i, besselk: acb.bessel_k}


def stated_signs(expression: Expr) -> Signs | None:
    """What sympy knows of its sign; None if it may not be real."""
    if not expression.is_real:
        return None
    excluded = {1: expression.is_nonpositive, 0: expression.is_nonzero, -1: expression.is_nonnegative}
    return frozenset(sign for sign, known in excluded.items() if not known)


def unknown(
    case: Case,
    name: Hashable,
    signs: Signs | None,
    kind: Kind = Kind.OPAQUE,
    *,
    integer: bool = False,
    ball: Callable[[], acb] | None = None,
) -> Value:
    """A value of which nothing is known but its signs, or None for these if it may be complex."""
    field = case.field
    if signs is None and Split.PARTS in case.plan.splits:
        balls = (lambda: acb(ball().real), lambda: acb(ball().imag)) if ball else (None, None)
        real, imaginary = (unknown(case, (name, n), ANY, kind, ball=each) for n, each in enumerate(balls))
        return real + field.imaginary * imaginary
    if signs == ZERO:
        return field.of(0)
    if signs == NEGATIVE and not ball:
        return -unknown(case, (name, "size"), POSITIVE, kind, integer=integer)
    # A positive symbol under a root is written as a power of that root.
    unit = case.plan.unit(name, fmpq(1), 12) if signs == POSITIVE and not integer and not ball else None
    if not (generator := field.find((name, unit))):
        generator = Generator(name, kind, signs is not None, integer, ball=ball, unit=unit)
        value = case.adjoin((name, unit), generator, signs or ANY)
        if integer and signs == POSITIVE:
            case.oracle.assume(value - 1, NONNEGATIVE)
    return field.of(generator.poly) ** int(1 / unit if unit else 1)


def ball_of(case: Case, expression: Expr) -> Callable[[], acb] | None:
    def ball() -> acb:
        bits = min(ctx.prec, _INTEGRAL_BITS) if holds_any(expression, Integral) else ctx.prec
        if not (known := _balls(expression, bits)):
            try:
                known.append(enclose(expression, bits=bits, deadline=case.field.deadline))
            except EvaluationError:
                raise Stuck from None
        return known[0]

    return None if expression.free_symbols else ball


@lru_cache(maxsize=256)
def _balls(expression: Expr, bits: int) -> list[acb]:
    """Every attempt asks for the same ones."""
    return []


def applied(
    case: Case,
    function: Hashable,
    arguments: Sequence[Value],
    signs: Signs | None,
    *,
    integer: bool = False,
    ball: Callable[[], acb] | None = None,
) -> Value:
    """A function with no known laws but one: equal arguments give equal values."""
    calls = case.calls.setdefault((function, len(arguments)), [])
    for earlier, value in calls:
        if all(vanishes(case, (a - b).top) for a, b in zip(earlier, arguments, strict=True)):
            return value
    value = unknown(case, (function, *(each.signature for each in arguments)), signs, integer=integer, ball=ball)
    calls.append((arguments, value))
    return value


def _whole_part(value: Value) -> int:
    """The whole number that it holds as a term."""
    rest = value.top // value.bottom
    whole = int(rest[(0,) * rest.context().nvars()].floor())
    if abs(whole) > _LONGEST_RECURRENCE:
        raise Stuck
    return whole


def _constant(function: Callable[..., acb], *arguments: Value) -> Callable[[], acb] | None:
    if not all(generator.ball for each in arguments for generator in each.generators):
        return None
    return lambda: function(*(each.ball() for each in arguments))


def gamma(case: Case, value: Value) -> Value:
    field, whole = case.field, _whole_part(value)
    base = value - whole
    if base.is_zero or (base.is_real and any(each.integer for each in base.generators)):
        base, whole = base + 1, whole - 1  # n! has a value at n = 0.
    if base.rational in (1, fmpq(1, 2)):
        start = field.of(1) if base.rational == 1 else rational_power(case, field.pi, fmpq(1, 2))
    else:
        signs = (POSITIVE if case.oracle.of(base) == POSITIVE else ANY) if base.is_real else None
        start = applied(case, "gamma", [base], signs, ball=_constant(acb.gamma, base))
    rising = prod((base + k for k in range(min(whole, 0), max(whole, 0))), start=field.of(1))
    return start * rising if whole >= 0 else start / rising


def binomial(case: Case, n: Value, k: Value) -> Value:
    try:
        below = gamma(case, k + 1) * gamma(case, n - k + 1)
    except Pole:
        raise Stuck from None
    return gamma(case, n + 1) / below


def bessel(case: Case, function: FunctionClass, order: Value, x: Value) -> Value:
    """In terms of two neighbouring orders; the second of Y and K follows from the Wronskian."""
    whole = _whole_part(order)
    base = order - whole
    real = x.is_real and base.is_real
    real = real and (side(case.oracle.of(x)) == 1 or (base.is_zero and function in (besselj, besseli)))

    def plain(kind: FunctionClass, n: Value) -> Value:
        signs = POSITIVE if real and kind is besselk else ANY if real else None
        return applied(case, kind, [n, x], signs, ball=_constant(_BESSEL_BALLS[kind], x, n))

    if x.is_zero and base.is_zero and function in (besselj, besseli):
        return case.field.of(int(whole == 0))
    if x.is_zero:
        raise Stuck
    low = plain(function, base)
    if function is bessely:
        high = (plain(besselj, base + 1) * low - 2 / (case.field.pi * x)) / plain(besselj, base)
    elif function is besselk:
        high = (1 / x - plain(besseli, base + 1) * low) / plain(besseli, base)
    else:
        high = plain(function, base + 1)
    # C(n + 1) = a*2n/x*C(n) + b*C(n - 1)
    a, b = {besseli: (-1, 1), besselk: (1, 1)}.get(function, (1, -1))
    for step in range(whole):
        low, high = high, a * 2 * (base + step + 1) / x * high + b * low
    for step in range(-whole):
        low, high = (high - a * 2 * (base - step) / x * low) * b, low
    return low


def floor(case: Case, value: Value) -> Value:
    field, oracle = case.field, case.oracle
    if not (case.is_split(value) and value.is_real):
        return applied(case, "floor", [value], None)
    whole = field.of(0)
    if value.bottom.is_one():
        for powers, number in value.top.terms():
            term = field.of(field.context.term(exp_vec=powers))
            if all(each.integer for each in term.generators) and (number.q == 1 or term.rational):
                whole += term * number.floor()
    value -= whole
    if value.bottom.is_one() and value.generators and all(each.integer for each in value.generators):
        modulus = lcm(*(int(number.q) for number in value.top.coeffs()))
        if modulus ** len(value.generators) <= _MOST_RESIDUES:
            residues = {each.index: residue(case, each, modulus) for each in value.generators}
            there = value.top(*(fmpq(residues.get(index, 0)) for index in range(field.context.nvars())))
            return whole + value - field.of(there - there.floor())
    guesses = [0, -1, 1, -2, 2]
    if (ball := _constant(acb, value)) and (middle := ball().real.mid()).is_finite():
        guesses = [int(middle.floor().unique_fmpz())]
    for guess in guesses:
        if side(oracle.of(value - guess)) == 1 and oracle.of(guess + 1 - value) == POSITIVE:
            return whole + guess
    result = applied(case, "floor", [value], ANY, integer=True)
    oracle.assume(value - result, NONNEGATIVE)
    oracle.assume(result + 1 - value, POSITIVE)
    return whole + result
