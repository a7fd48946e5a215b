"""The law of each function, on its principal branch. A law gives None where it needs a sign that is not known."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import sympy as sp
from flint import acb, fmpq

from derive.proof.prover import special_functions as special
from derive.proof.prover.case import Case
from derive.proof.prover.exponentials import cosine_and_sine, exponential
from derive.proof.prover.field import Generator, Kind, Pole, Value
from derive.proof.prover.logarithms import arcsine, arctangent, argument, logarithm
from derive.proof.prover.radicals import magnitude, rational_power
from derive.proof.prover.signsets import ANY, POSITIVE

Law: TypeAlias = Callable[..., Value | None]
_HALF = fmpq(1, 2)


def _circular(formula: Callable[[Value, Value], Value]) -> Law:
    return lambda case, x: formula(*cosine_and_sine(case, x))


def _hyperbolic(formula: Callable[[Value, Value], Value]) -> Law:
    def law(case: Case, x: Value) -> Value:
        grown = exponential(case, x)
        return formula((grown + 1 / grown) / 2, (grown - 1 / grown) / 2)

    return law


def _of_reciprocal(law: Law) -> Law:
    return lambda case, x: None if x.is_zero else law(case, 1 / x)


def _where_split(law: Law) -> Law:
    return lambda case, *values: law(case, *values) if case.is_split(*values) else None


def _log(case: Case, x: Value, base: Value | None = None) -> Value:
    return logarithm(case, x) / (logarithm(case, base) if base else 1)


def _acos(case: Case, x: Value) -> Value:
    return case.field.pi / 2 - arcsine(case, x)


def _atan(case: Case, x: Value) -> Value:
    i = case.field.imaginary
    return arctangent(case, x) if x.is_real else -i * _atanh(case, i * x)


def _atan2(case: Case, y: Value, x: Value) -> Value | None:
    return argument(case, x + case.field.imaginary * y) if case.is_split(x, y) and x.is_real and y.is_real else None


def _asinh(case: Case, x: Value) -> Value:
    root = rational_power(case, x * x + 1, _HALF)
    if x.is_real and root.is_real:
        case.assume(x + root, POSITIVE)
    return logarithm(case, x + root)


def _acosh(case: Case, x: Value) -> Value:
    return logarithm(case, x + rational_power(case, x + 1, _HALF) * rational_power(case, x - 1, _HALF))


def _atanh(case: Case, x: Value) -> Value:
    return (logarithm(case, 1 + x) - logarithm(case, 1 - x)) / 2


def _sign(case: Case, x: Value) -> Value | None:
    if not x.is_real:
        return x / magnitude(case, x)
    sign = case.sign(x)
    return None if sign is None else case.field.of(sign)


def _step(case: Case, x: Value, at_zero: Value) -> Value | None:
    sign = case.sign(x)
    return None if sign is None else at_zero if sign == 0 else case.field.of(int(sign > 0))


def _sinc(case: Case, x: Value) -> Value | None:
    """Continuity does not carry a proof over to x = 0 where x moves in whole steps."""
    sign = case.sign(x) if any(each.integer for each in x.generators) else int(not x.is_zero)
    return None if sign is None else cosine_and_sine(case, x)[1] / x if sign else case.field.of(1)


def _lambert(case: Case, x: Value, branch: Value | None = None) -> Value | None:
    """For x > 0, W is the logarithm of x/W."""
    if branch is not None or case.oracle.of(x) != POSITIVE:
        return None
    key = (sp.LambertW, x.signature)
    if not (generator := case.field.find(key)):
        generator = Generator(key, Kind.LOG, ball=x.constant(acb.lambertw))
        generator.argument = x / case.adjoin(key, generator, POSITIVE)
    return case.field.of(generator.poly)


def _chebyshev(case: Case, n: Value, x: Value) -> Value | None:
    order = n.rational
    if order is None or order.q != 1 or abs(order) > 200:
        return None
    low, high = case.field.of(1), x
    for _ in range(abs(int(order))):
        low, high = high, 2 * x * high - low
    return low


def _hankel(sign: int) -> Law:
    return lambda case, n, x: (
        special.bessel(case, sp.besselj, n, x) + sign * case.field.imaginary * special.bessel(case, sp.bessely, n, x)
    )


def _bessel(function: sp.FunctionClass, case: Case, order: Value, x: Value) -> Value:
    return special.bessel(case, function, order, x)


def _modulo(case: Case, a: Value, b: Value) -> Value:
    if b.is_zero:
        raise Pole
    if not (ratio := a / b).is_real:  # Where it has a value, the ratio is real after all.
        return a - b * special.applied(case, sp.Mod, [ratio], ANY, integer=True)
    return a - b * special.floor(case, ratio)


_RATIOS: dict[tuple[sp.FunctionClass, sp.FunctionClass], Callable[[Value, Value], Value]] = {
    (sp.cos, sp.cosh): lambda c, s: c,
    (sp.sin, sp.sinh): lambda c, s: s,
    (sp.tan, sp.tanh): lambda c, s: s / c,
    (sp.cot, sp.coth): lambda c, s: c / s,
    (sp.sec, sp.sech): lambda c, s: 1 / c,
    (sp.csc, sp.csch): lambda c, s: 1 / s,
}
_INVERSES: dict[tuple[sp.FunctionClass, sp.FunctionClass], Law] = {
    (sp.asin, sp.acsc): arcsine,
    (sp.acos, sp.asec): _acos,
    (sp.atan, sp.acot): _atan,
    (sp.asinh, sp.acsch): _asinh,
    (sp.acosh, sp.asech): _acosh,
    (sp.atanh, sp.acoth): _atanh,
}

ELEMENTARY: dict[sp.FunctionClass, Law] = {
    **{circular: _circular(formula) for (circular, _), formula in _RATIOS.items()},
    **{hyperbolic: _hyperbolic(formula) for (_, hyperbolic), formula in _RATIOS.items()},
    **{function: law for (function, _), law in _INVERSES.items()},
    **{function: _of_reciprocal(law) for (_, function), law in _INVERSES.items()},
    **{function: partial(_bessel, function) for function in (sp.besselj, sp.bessely, sp.besseli, sp.besselk)},
    sp.hankel1: _hankel(1),
    sp.hankel2: _hankel(-1),
    sp.exp: exponential,
    sp.log: _log,
    sp.atan2: _atan2,
    sp.sinc: _sinc,
    sp.LambertW: _lambert,
    sp.chebyshevt: _chebyshev,
    sp.Abs: _where_split(magnitude),
    sp.arg: _where_split(argument),
    sp.sign: _where_split(_sign),
    sp.re: _where_split(lambda _, z: z.parts()[0]),
    sp.im: _where_split(lambda _, z: z.parts()[1]),
    sp.conjugate: _where_split(lambda _, z: z.conjugate()),
    sp.Heaviside: _step,
    sp.floor: special.floor,
    sp.ceiling: lambda case, x: -special.floor(case, -x),
    sp.frac: lambda case, x: x - special.floor(case, x),
    sp.Mod: _modulo,
    sp.gamma: special.gamma,
    sp.factorial: lambda case, n: special.gamma(case, n + 1),
    sp.binomial: special.binomial,
}
