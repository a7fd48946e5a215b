"""Operations and known functions on balls, and on matrices of them."""

import math
from collections.abc import Callable
from typing import TypeAlias

from flint import acb, acb_mat, arb, ctx

from derive.numeric.balls.arb import angle, is_integer, larger, power, sign

Ball: TypeAlias = acb | acb_mat
_MOST_BITS_OF_SPECIAL_FUNCTIONS = 4096


class NoOpinion(Exception):
    """The tree has no value, or one that rests on a convention that is not known here."""


class AtJump(NoOpinion):
    """A ball lies across a jump of a function, which more bits may mend."""


# These have poles but no cuts, so an integral can be bounded by their values off the real axis.
MEROMORPHIC: dict[str, Callable[..., acb]] = {
    name: getattr(acb, name)
    for name in ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch", "exp")
}
_ELEMENTARY: dict[str, Callable[..., acb]] = {
    **MEROMORPHIC,
    **{name: getattr(acb, name) for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh")},
    "acot": lambda z: acb.pi() / 2 - z.atan(),
    "asec": lambda z: (1 / z).acos(),
    "acsc": lambda z: (1 / z).asin(),
    "acoth": lambda z: (1 / z).atanh(),
    "asech": lambda z: (1 / z).acosh(),
    "acsch": lambda z: (1 / z).asinh(),
    "atan2": lambda y, x: angle(acb(real(x), real(y))),
    "arg": angle,
    "abs": lambda z: acb(abs(z)),
    "Re": lambda z: acb(z.real),
    "Im": lambda z: acb(z.imag),
    "conj": lambda z: z.conjugate(),
    "sgn": lambda z: _on_one_side(sign(z)) if z.imag.is_zero() else sign(z),
    "floor": lambda z: _floor(z),
    "ceil": lambda z: -_floor(-z),
    "mod": lambda a, b: a - b * _floor(a / b),
    "max": lambda *values: _largest(values),
    "min": lambda *values: -_largest(tuple(-value for value in values)),
    "gcd": lambda *values: acb(math.gcd(*map(whole, values))),
    "lcm": lambda *values: acb(math.lcm(*map(whole, values))),
}
_SPECIAL: dict[str, Callable[..., acb]] = {
    "erf": acb.erf,
    "erfc": acb.erfc,
    "gamma": acb.gamma,
    "factorial": lambda z: (z + 1).gamma(),
    "binomial": lambda n, k: (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma(),
    "besselj": lambda order, z: z.bessel_j(order),
    "bessely": lambda order, z: z.bessel_y(order),
    "besseli": lambda order, z: z.bessel_i(order),
    "besselk": lambda order, z: z.bessel_k(order),
}


def called(name: str, arguments: list[Ball]) -> Ball:
    if isinstance(arguments[0], acb_mat):
        return _of_matrix(name, arguments[0])
    function = _ELEMENTARY.get(name) or (_SPECIAL.get(name) if ctx.prec <= _MOST_BITS_OF_SPECIAL_FUNCTIONS else None)
    if not function:
        raise NoOpinion
    return function(*map(scalar, arguments))


def _of_matrix(name: str, matrix: acb_mat) -> Ball:
    rows, columns = shape(matrix)
    match name:
        case "det" | "abs" if rows == columns:
            return matrix.det()
        case "abs" | "norm" if 1 in (rows, columns):
            return acb(sum((abs(entry) ** 2 for entry in matrix.entries()), arb(0)).sqrt())
        case "tr" if rows == columns:
            return matrix.trace()
        case "conj":
            return matrix.conjugate()
        case "transpose":
            return matrix.transpose()
        case "adjoint":
            return matrix.conjugate().transpose()
    raise NoOpinion


def shape(value: Ball) -> tuple[int, ...]:
    return (value.nrows(), value.ncols()) if isinstance(value, acb_mat) else ()


def entries(value: Ball) -> list[acb]:
    return list(value.entries()) if isinstance(value, acb_mat) else [value]


def scalar(value: Ball) -> acb:
    if isinstance(value, acb_mat):
        raise NoOpinion
    return value


def real(value: acb) -> arb:
    if not value.imag.is_zero():
        raise NoOpinion
    return value.real


def whole(value: acb) -> int:
    if not is_integer(value) or not abs(value) < 2**4000:
        raise NoOpinion
    return int(value.real.unique_fmpz())


def added(left: Ball, right: Ball) -> Ball:
    if shape(left) != shape(right):
        raise NoOpinion
    return left + right


def multiplied(left: Ball, right: Ball, *, cross: bool = False) -> Ball:
    """Two vectors of one shape have a dot product, or a `cross` product."""
    if not (shape(left) and shape(right)) or shape(left)[1] == shape(right)[0]:
        return left * right
    a, b = entries(left), entries(right)
    if shape(left) != shape(right) or 1 not in shape(left) or (cross and len(a) != 3):
        raise NoOpinion
    if cross:
        return acb_mat(*shape(left), [a[k - 2] * b[k - 1] - a[k - 1] * b[k - 2] for k in range(3)])
    return sum((x * y for x, y in zip(a, b, strict=True)), acb(0))


def raised(base: Ball, exponent: acb) -> Ball:
    if not isinstance(base, acb_mat):
        return power(base, exponent)
    times = whole(exponent)
    if base.nrows() != base.ncols() or abs(times) > 1000:
        raise NoOpinion
    try:
        return (base.inv() if times < 0 else base) ** abs(times)
    except ZeroDivisionError:
        raise NoOpinion from None


def _floor(z: acb) -> acb:
    return _on_one_side(acb(z.real.floor(), z.imag.floor()))


def _on_one_side(step: acb) -> acb:
    if not step.is_exact():
        raise AtJump
    return step


def _largest(values: tuple[acb, ...]) -> acb:
    return larger(values[0], _largest(values[1:])) if values[1:] else values[0]
