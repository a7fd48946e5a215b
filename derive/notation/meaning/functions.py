"""What the known functions mean, with the branches that books use."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace

import sympy as sp

from derive.language import Reason
from derive.notation.choices import Reading, Said
from derive.notation.limits import LARGEST_MAGNITUDE, Unreadable
from derive.notation.meaning.operations import (
    DEGREES_AS_RADIANS,
    UNCONVERTED_LOSS,
    NoValue,
    Quantity,
    in_si,
    magnitude,
    multiplied,
    power,
    pure,
    raised,
    real_power,
    scalar,
)
from derive.notation.meaning.sums import on_one_scale
from derive.notation.tree import Call, Constant, Expr, Number, Quotient
from derive.quantities.dimensions import DIMENSIONLESS
from derive.quantities.spellings import Unit

RADIANS_AS_DEGREES = Reason("mistaken.radians_as_degrees")
ODD_ARCCOTANGENT = Reason("excuses.odd_arccotangent")
LOGS_SWAPPED = Reason("mistaken.logs_swapped")
# π, 2π, the degrees of a turn and of half of it, and the factors from rpm to rad/s and back.
_FROM_PI = re.compile(r"(3\.14|6\.28|9\.5[45]|0\.10[45])\d*|180|360|9549|9550|5252")
_DOT_PRODUCT = Reason("frames.dot_product")
_LARGEST_FACTORIAL = 20_000

_CIRCULAR = {name: getattr(sp, name) for name in ("sin", "cos", "tan", "cot", "sec", "csc")}
_INVERSE: dict[str, Callable[..., sp.Expr]] = {
    **{name: getattr(sp, name) for name in ("asin", "acos", "atan", "asec", "acsc", "atan2", "arg")},
    "acot": lambda z: sp.pi / 2 - sp.atan(z),
}
_GROWING = {name: getattr(sp, name) for name in ("sinh", "cosh", "tanh", "coth", "sech", "csch")} | {
    f"bessel{kind}": getattr(sp, f"bessel{kind}") for kind in "jyik"
}
_PURE = {name: getattr(sp, name) for name in ("asinh", "acosh", "atanh", "acoth", "asech", "acsch", "erf", "erfc")} | {
    "sgn": sp.sign
}
_OF_INTEGERS = {"gcd": sp.igcd, "lcm": sp.ilcm}
_KEEP_UNITS = {"abs": sp.Abs, "Re": sp.re, "Im": sp.im, "conj": sp.conjugate, "floor": sp.floor, "ceil": sp.ceiling}
_OF_MATRICES: dict[str, Callable[[sp.ImmutableMatrix], sp.Expr]] = {
    "det": lambda matrix: matrix.det(method="berkowitz"),
    "abs": lambda matrix: matrix.det(method="berkowitz") if matrix.is_square else _length(matrix),
    "norm": lambda matrix: _length(matrix),
    "norm_1": lambda matrix: _rational(_as_column(matrix)).norm(1),
    "norm_∞": lambda matrix: _rational(_as_column(matrix)).norm(sp.oo),
    "norm_F": lambda matrix: _length(matrix.reshape(len(matrix), 1)),
    "tr": lambda matrix: matrix.trace(),
    "rank": lambda matrix: sp.Integer(_rational(matrix).rank()),
    "rref": lambda matrix: _rational(matrix).rref(pivots=False),
    "adj": lambda matrix: matrix.adjugate(method="berkowitz"),
    "conj": lambda matrix: matrix.conjugate(),
    "transpose": lambda matrix: matrix.T,
    "adjoint": lambda matrix: matrix.H,
}


def call_function(tree: Call, arguments: list[Quantity], reading: Reading, *, identities: bool) -> Quantity:
    name, first = tree.function, arguments[0]
    if name == "inner":
        return _inner(first, arguments[1], reading)
    if first.expr.is_Matrix or name == "partial" or name in _OF_MATRICES.keys() - _KEEP_UNITS.keys():
        return replace(first, expr=_of_matrix(name, first.expr))
    values = [scalar(argument) for argument in arguments]
    if name in ("sqrt", "cbrt", "root"):
        degree = {"sqrt": sp.Integer(2), "cbrt": sp.Integer(3)}.get(name, values[-1])
        return real_power(first, Quantity(1 / degree), reading)
    if name == "pow":
        return (raised if identities else real_power)(first, arguments[1], reading)
    if name in ("floor", "ceil") and first.unit and (first.dimension != DIMENSIONLESS or first.kind):
        return replace(first, expr=_rounded(name, first, first.unit), subtracted=False)
    if name in ("floor", "ceil") and first.dimension not in (None, DIMENSIONLESS):
        reading.remark(Reason("remarks.unit_dropped", unit=str(first.dimension)))
    if any(argument.kind == "level" and argument.decibels is None for argument in arguments):
        reading.remark(Reason("remarks.level_is_linear"))
    if (
        name in ("mod", "max", "min", "atan2")
        and len(dimensions := {e.dimension for e in arguments if e.expr != 0}) > 1
    ):
        for dimension in dimensions - {None, DIMENSIONLESS}:
            reading.remark(Reason("remarks.unit_dropped", unit=str(dimension)))
    if first.kind == "dB" and name in ("exp", "ln", "lg", "log", *_GROWING, *_CIRCULAR):
        reading.remark(UNCONVERTED_LOSS)
    if name in ("mod", "max", "min"):
        arguments = on_one_scale(arguments)
        first = next((each for each in arguments if each.dimension is not None), arguments[0])
        values = [scalar(argument) for argument in arguments]
    if name == "mod":
        return replace(first.linear, expr=values[0] - values[1] * sp.floor(values[0] / values[1], evaluate=False))
    if name in _KEEP_UNITS:
        # sympy splits a formula into real and imaginary parts at any cost in time.
        return replace(first.linear, expr=_KEEP_UNITS[name](values[0], evaluate=values[0].is_Rational), unit=None)
    if name in ("max", "min"):
        return replace(first.linear, expr=_extreme(name, values), loose=True)
    if name not in ("arg", "atan2", "sgn", "ln", "lg", "log"):
        values = [pure(argument, reading) for argument in arguments]
    if name == "acot" and reading.follows(ODD_ARCCOTANGENT):
        return Quantity(sp.acot(values[0]))
    if name == "acot" and not values[0].is_nonnegative:
        reading.remark(Reason("remarks.arccotangent"))
    if name in _INVERSE:
        angle = _INVERSE[name](*values, evaluate=False) if name in ("arg", "atan2") else _INVERSE[name](*values)
        return Quantity(angle * 180 / sp.pi if reading.slips(RADIANS_AS_DEGREES) else angle)
    if name in _CIRCULAR:
        return Quantity(_CIRCULAR[name](_in_radians(tree.arguments[0], first, reading, identities)))
    if name in ("ln", "lg", "log"):
        is_scaled = first.unit and first.unit.scale != 1 and first.dimension != DIMENSIONLESS and not first.kind
        if first.unit and is_scaled and not reading.choose(Reason("ways.log_of_si"), Reason("ways.log_drops_unit")):
            values[0] /= first.unit.scale
        elif first.dimension not in (None, DIMENSIONLESS):
            reading.remark(Reason("ways.log_of_si"))
        return Quantity(_logarithm(name, values, reading, identities), logged=first.dimension)
    if name == "sinc":
        x = values[0] * (1 if reading.choose(Reason("ways.plain_sinc"), Reason("ways.normalised_sinc")) else sp.pi)
        _bound(x, 10.0**300)
        return Quantity(sp.S.One if x == 0 else sp.sin(x) / x)
    return Quantity(_other(name, values))


def _of_matrix(name: str, matrix: sp.ImmutableMatrix) -> sp.Expr:
    if not matrix.is_Matrix or name not in _OF_MATRICES or (name in ("det", "tr", "adj") and not matrix.is_square):
        raise NoValue(Reason("meaning.needs_matrix", function=name))
    if name in ("det", "abs", "adj") and matrix.rows > 5 and not all(entry.is_Rational for entry in matrix):
        raise NoValue(Reason("meaning.large_determinant"))
    return _OF_MATRICES[name](matrix)


def _inner(left: Quantity, right: Quantity, reading: Reading) -> Quantity:
    """Of real vectors only, since books differ on which of two complex ones is conjugated."""
    if not all(each.is_Matrix and 1 in each.shape and not each.has(sp.I) for each in (left.expr, right.expr)):
        raise NoValue(Reason("meaning.unknown_vectors"))
    reading.choose(_DOT_PRODUCT, _DOT_PRODUCT, said=Said.ALWAYS)
    one, other = (replace(each, expr=each.expr.reshape(len(each.expr), 1)) for each in (left, right))
    return multiplied(one, other, reading)


def _rational(matrix: sp.ImmutableMatrix) -> sp.ImmutableMatrix:
    if not all(entry.is_Rational for entry in matrix):
        raise NoValue(Reason("meaning.needs_rationals"))
    return matrix


def _as_column(matrix: sp.ImmutableMatrix) -> sp.ImmutableMatrix:
    return matrix.T if matrix.rows == 1 else matrix


def _length(vector: sp.ImmutableMatrix) -> sp.Expr:
    if 1 not in vector.shape:
        raise NoValue(Reason("meaning.which_norm"))
    return sp.sqrt(sp.Add(*(sp.Abs(entry, evaluate=entry.is_Rational) ** 2 for entry in vector)))


def _rounded(name: str, quantity: Quantity, unit: Unit) -> sp.Expr:
    """To a whole number of the unit that it is written in."""
    return in_si(_KEEP_UNITS[name](quantity.number, evaluate=quantity.expr.is_Rational), unit)


def _extreme(name: str, values: list[sp.Expr]) -> sp.Expr:
    try:
        return (sp.Max if name == "max" else sp.Min)(*values, evaluate=False)
    except ValueError:
        raise NoValue(Reason("meaning.needs_reals", function=name)) from None


def _in_radians(tree: Expr, angle: Quantity, reading: Reading, identities: bool) -> sp.Expr:
    """`sin 30` is in degrees by custom, though `sin 0.5` is not."""
    if angle.turns and not angle.kind and not has_pi(tree):
        angle = angle.in_radians
    value = scalar(angle)
    _bound(value, 10.0**300)
    has_unit = angle.dimension not in (None, DIMENSIONLESS) or angle.kind == "angle" or angle.turns
    if has_unit or identities or reading.slips(DEGREES_AS_RADIANS):
        return value
    is_large = value.is_Rational and abs(value) > 7 and not any(isinstance(node, Quotient) for node in tree.walk())
    in_degrees = is_large and reading.choose(Reason("ways.degrees"), Reason("ways.radians"), said=Said.ALWAYS)
    return value * sp.pi / 180 if in_degrees or reading.slips(RADIANS_AS_DEGREES) else value


def has_pi(*trees: Expr) -> bool:
    """Whether a formula turns turns into radians by itself, or may: it has π, or a number that stands for π."""
    nodes = [node for tree in trees for node in tree.walk()]
    return Constant("π") in nodes or has_number(_FROM_PI, nodes)


def has_number(spelling: re.Pattern[str], nodes: Iterable[Expr]) -> bool:
    """Whether one of the nodes is a number that fits the pattern, once it is spelt as Python spells it."""
    values = (node.value for node in nodes if isinstance(node, Number) and node.value < 10**6)
    return any(spelling.fullmatch(f"{float(value):g}") for value in values)


def _logarithm(name: str, values: list[sp.Expr], reading: Reading, identities: bool) -> sp.Expr:
    base = values[-1]
    if len(values) > 1 and base == 0:
        return sp.nan
    if len(values) == 1:
        ways = Reason("ways.common_log"), Reason("ways.natural_log")
        is_common = name == "log" and not identities and reading.choose(*ways, said=Said.ALWAYS)
        base = sp.Integer(10) if is_common or name == "lg" else sp.E
    if reading.slips(LOGS_SWAPPED) and base in (sp.E, 10):
        base = sp.Integer(10) if base is sp.E else sp.E
    whole = base.is_Integer and base > 1 and values[0].is_Rational and values[0] > 0
    if whole and (exponent := round(float(sp.log(values[0]) / sp.log(base)))) and base**exponent == values[0]:
        return sp.Integer(exponent)
    return sp.log(values[0]) / sp.log(base)


def _other(name: str, values: list[sp.Expr]) -> sp.Expr:
    if name == "exp":
        return power(sp.E, values[0])
    if name in _PURE:
        return _PURE[name](*values)
    if name in _GROWING:
        for value in values:
            _bound(value, 2 * LARGEST_MAGNITUDE)
        return _GROWING[name](*values, evaluate=not name.startswith("bessel"))
    if name in _OF_INTEGERS:
        if not all(value.is_Integer for value in values) or len(values) < 2:
            raise NoValue(Reason("meaning.needs_integers", function=name))
        return sp.Integer(_OF_INTEGERS[name](*values))
    for value in values:
        _bound(value, _LARGEST_FACTORIAL)
    return getattr(sp, name)(*values, evaluate=all(value.is_Integer for value in values))


def _bound(value: sp.Expr, largest: float) -> None:
    if magnitude(value) >= largest:
        raise Unreadable(Reason("meaning.argument_limit", most=largest))


def special(name: str, arguments: list[sp.Expr], reading: Reading, *, identities: bool) -> sp.Expr | None:
    """`J_0(x)` as the Bessel function, `Γ(x)` as Euler's, or None. Currents and reflections have the same letters."""
    ways = Reason("ways.eulers_gamma"), Reason("ways.any_function", name="Γ")
    if name in ("Γ", "γ") and len(arguments) == 1 and reading.choose(*ways, first=identities and name == "Γ"):
        return _other("gamma", arguments)
    found = re.fullmatch(r"([JYIK])_(\d{1,2}|[nmν])('?)", name)
    if not found or len(arguments) != 1:
        return None
    if not reading.choose(
        Reason("ways.bessel_function", name=name), Reason("ways.any_function", name=name), first=found[1] == "J"
    ):
        return None
    _bound(arguments[0], 2 * LARGEST_MAGNITUDE)
    order = sp.Integer(found[2]) if found[2].isdigit() else sp.Symbol(found[2])
    function = _GROWING[f"bessel{found[1].lower()}"]
    if not found[3]:
        return function(order, arguments[0], evaluate=False)
    variable = sp.Dummy()
    return function(order, variable).diff(variable).xreplace({variable: arguments[0]})
