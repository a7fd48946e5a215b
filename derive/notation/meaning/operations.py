"""Quantities, their products and their powers, with sizes bounded before the work."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import sympy as sp
from sympy.core.relational import Relational

from derive.errors import EvaluationError
from derive.language import Detail, Reason
from derive.notation.choices import Reading
from derive.notation.letters import COUNTERS
from derive.notation.limits import LARGEST_MAGNITUDE, Unreadable
from derive.numeric.balls.enclosures import enclose
from derive.numeric.named import raised_to
from derive.quantities.dimensions import DIMENSIONLESS, KELVIN, LENGTH, NAMED, Dimension
from derive.quantities.spellings import Unit, decibels_a_decade

DB_PER_NEPER = 20 / sp.log(10)
DEGREES_AS_RADIANS = Reason("mistaken.degrees_as_radians")
CELSIUS_IS_DIFFERENCE = Reason("ways.celsius_is_difference")
CELSIUS_AS_KELVIN = Reason("mistaken.celsius_as_kelvin")
REAL_ROOT = Reason("ways.real_root")
UNCONVERTED_LOSS = Reason("remarks.unconverted_loss")
UNITS_IGNORED = Reason("mistaken.units_ignored")
STAYS_IN_DECIBELS, STANDS_FOR_RATIO = Reason("ways.stays_in_decibels"), Reason("ways.stands_for_ratio")
OF_POWERS, OF_AMPLITUDES = Reason("ways.of_powers"), Reason("ways.of_amplitudes")
# Levels in decibels whose bandwidth, area or distance may be added as a bare number of decibels.
DENSITIES = frozenset(
    {NAMED["W"] / NAMED["Hz"], NAMED["Hz"] ** -1, NAMED["W"] / LENGTH**2, NAMED["W"] / (KELVIN * NAMED["Hz"])}
)
_MOST_DERIVATIVES = 4
_MOST_LISTED = 6
_LARGEST_EXPONENT = 1e100  # of a number near 1, as in (1 + 1/n)^n
_EXACT_BITS = 40_000
_LARGEST_BITS = LARGEST_MAGNITUDE * 10 // 3


class NoValue(EvaluationError):
    """A side that was read, but has no value that can be judged."""


class UnlikeDimensions(EvaluationError):
    """A sum of quantities that cannot be added."""


@dataclass(frozen=True)
class Quantity:
    """A value in SI units. `dimension` is None if no unit was written, and not to be relied on if `loose`.

    `kind` is that of `Unit`. The value of a `level` is in decibels above the SI unit. `unit` is the unit that
    it was written in, while that is one and the same.

    The last fields keep what a number in SI forgets. `turns` is the power of the turn in it, each counted as 1,
    and `dipoles` the number of gains in dBd that it adds. `zero` is what the zeros of °C and °F add to it, or would
    add if they were not read as differences; `over_zero` marks a division by such a value, and `by_degree` is as
    in `Unit`. `decibels` is the multiple of its number that a level times a bare number may also mean, as in
    10^(P/10). `logged` is the dimension of what it is a logarithm of, and `order` the power of its `kind`.
    """

    expr: sp.Expr
    dimension: Dimension | None = None
    kind: str = ""
    loose: bool = False
    unit: Unit | None = None
    guessed: bool = False
    unknown_unit: str = ""
    subtracted: bool = False
    turns: int | Fraction = 0
    dipoles: int = 0
    zero: sp.Expr = sp.S.Zero
    over_zero: bool = False
    by_degree: bool = False
    decibels: sp.Expr | None = None
    logged: Dimension | None = None
    order: int | Fraction = 1

    @property
    def is_symbolic(self) -> bool:
        return bool(self.expr.free_symbols or self.expr.atoms(sp.core.function.AppliedUndef))

    @property
    def linear(self) -> "Quantity":
        """A level as the power that it stands for."""
        if self.kind != "level":
            return self
        sign = -1 if self.subtracted else 1
        value = sign * power(sp.Integer(10), sign * self.expr / decibels_a_decade(self.dimension))
        return replace(self, expr=value, kind="", unit=None, dipoles=0)

    @property
    def number(self) -> sp.Expr:
        """How many of its unit it is."""
        return -in_unit(-self.expr, self.unit) if self.subtracted else in_unit(self.expr, self.unit)

    @property
    def in_radians(self) -> "Quantity":
        """With 2π for each turn."""
        return replace(self, expr=self.expr * (2 * sp.pi) ** self.turns, kind="angle", turns=0, unit=None)

    @property
    def is_density(self) -> bool:
        return self.kind == "level" and self.dimension in DENSITIES


def unknowns(expression: sp.Basic) -> frozenset[str]:
    """The names of the free symbols and of the functions that are not defined."""
    functions = {f"{call.func}()" for call in expression.atoms(sp.core.function.AppliedUndef)}
    return frozenset({symbol.name for symbol in expression.free_symbols} | functions)


def listed(names: frozenset[str]) -> Detail:
    """Unknowns as a message names them."""
    ordered = tuple(sorted(name.removesuffix("()") for name in names))
    return Reason("meaning.and_more", names=ordered[:_MOST_LISTED]) if len(ordered) > _MOST_LISTED else ordered


def scalar(quantity: Quantity) -> sp.Expr:
    if quantity.expr.is_Matrix and quantity.expr.shape == (1, 1):
        return quantity.expr[0]
    if quantity.expr.is_Matrix:
        raise NoValue(Reason("meaning.matrix_for_number"))
    return quantity.linear.expr


def in_si(number: sp.Expr, unit: Unit) -> sp.Expr:
    if unit.kind == "level":
        return number + decibels_a_decade(unit.dimension) * _decades(unit.scale)
    return number * unit.scale + unit.offset if unit.offset else number * unit.scale


def in_unit(value: sp.Expr, unit: Unit | None) -> sp.Expr:
    """How many of `unit` a value is; the inverse of `in_si`."""
    if unit is None:
        return value
    return value - in_si(sp.S.Zero, unit) if unit.kind == "level" else (value - unit.offset) / unit.scale


def _decades(scale: sp.Expr) -> sp.Expr:
    whole = sp.Integer(round(math.log10(scale)))
    return whole if 10**whole == scale else sp.log(scale) / sp.log(10)


def in_unit_of_result(worked: Quantity, result: Quantity) -> Quantity:
    """Working in bare numbers is in SI units or in the unit of its printed result, whichever comes nearer."""
    is_bare = worked.dimension is None or (worked.loose and worked.dimension != result.dimension)
    if not (is_bare and result.unit) or worked.is_symbolic or worked.expr.is_Matrix or result.expr.is_Matrix:
        return worked
    size = magnitude(result.expr) or 1.0

    def gap(value: sp.Expr) -> float:
        return magnitude(value - result.expr) / max(magnitude(value), size)

    return replace(result, expr=min(worked.expr, in_si(worked.expr, result.unit), key=gap))


def as_difference(quantity: Quantity, reading: Reading) -> Quantity:
    """With each °C or °F in it taken as a difference."""
    if quantity.zero == 0:
        return quantity
    value = quantity.expr if reading.follows(CELSIUS_IS_DIFFERENCE) else quantity.expr - quantity.zero
    return replace(quantity, expr=value, zero=sp.S.Zero, unit=quantity.unit and quantity.unit.step)


def decibels_or_ratio(gain: Quantity, reading: Reading) -> Quantity:
    """A datum in decibels may enter a formula as its ratio, as the SNR does in B·log2(1 + SNR)."""
    if reading.choose(STAYS_IN_DECIBELS, STANDS_FOR_RATIO):
        return gain
    a_decade = 10 if reading.choose(OF_POWERS, OF_AMPLITUDES) else 20
    return Quantity(power(sp.Integer(10), scalar(gain) / a_decade))


def negated(quantity: Quantity) -> Quantity:
    return replace(
        quantity,
        expr=-quantity.expr,
        subtracted=not quantity.subtracted,
        dipoles=-quantity.dipoles,
        zero=-quantity.zero,
    )


def in_decibels(loss: Quantity) -> Quantity:
    """Nepers as decibels. Any other quantity stays as it is."""
    return replace(loss, expr=loss.expr * DB_PER_NEPER**loss.order, kind="dB", unit=None) if loss.kind == "Np" else loss


def multiplied(left: Quantity, right: Quantity, reading: Reading, *, cross: bool = False) -> Quantity:
    multiples = (_multiple_of_level(left, right), _multiple_of_level(right, left))
    if "level" in (left.kind, right.kind):
        reading.remark(Reason("remarks.level_is_linear"))
    if any(each.kind == "dB" and each.order < 0 for each in (left, right)):  # mV/dB times nepers
        left, right = in_decibels(left), in_decibels(right)
    left, right = _beside(left.linear, right, reading), _beside(right.linear, left, reading)
    if (left.zero != 0 and right.over_zero) or (right.zero != 0 and left.over_zero):
        _needs_kelvin(reading)
    has_unit = [each for each in (left, right) if each.dimension is not None]
    value = _product(left.expr, right.expr, cross=cross)
    if value.is_Rational and max(abs(value.p), value.q).bit_length() > 3 * _LARGEST_BITS:
        raise _too_large()
    dimension = (left.dimension or DIMENSIONLESS) * (right.dimension or DIMENSIONLESS) if has_unit else None
    kind = next((kind for kind in ("dB", "Np", "angle") if kind in (left.kind, right.kind)), "")
    return Quantity(
        value,
        dimension,
        kind,
        left.loose or right.loose,
        has_unit[0].unit if len(has_unit) == 1 else None,
        left.guessed or right.guessed,
        left.unknown_unit or right.unknown_unit,
        turns=left.turns + right.turns,
        zero=_zero_of_product(left, right, reading),
        over_zero=left.over_zero or right.over_zero,
        by_degree=(left.by_degree or right.by_degree) and _power_of_kelvin(dimension) != 0,
        decibels=next((each for each in multiples if each is not None), None),
        logged=None if left.logged and right.logged else left.logged or right.logged,
        order=sum(each.order for each in (left, right) if each.kind == kind) if kind else 1,
    )


def _multiple_of_level(level: Quantity, factor: Quantity) -> sp.Expr | None:
    number = level.number if level.kind == "level" else level.decibels
    return None if number is None or factor.dimension is not None or factor.expr.is_Matrix else number * factor.expr


def _power_of_kelvin(dimension: Dimension | None) -> Fraction:
    return (dimension or DIMENSIONLESS).power_of("K")


def _beside(factor: Quantity, other: Quantity, reading: Reading) -> Quantity:
    """A degree that cancels a "per °C" is a difference."""
    if factor.zero != 0 and other.by_degree and _power_of_kelvin(other.dimension) < 0:
        reading.remark(Reason("remarks.degree_cancels"))
        return as_difference(factor, reading)
    return factor


def _zero_of_product(left: Quantity, right: Quantity, reading: Reading) -> sp.Expr:
    if (left.zero == 0 and right.zero == 0) or left.expr.is_Matrix or right.expr.is_Matrix:
        return sp.S.Zero
    sign = 1 if reading.follows(CELSIUS_IS_DIFFERENCE) else -1
    return left.zero * right.expr + right.zero * left.expr + sign * left.zero * right.zero


def _needs_kelvin(reading: Reading) -> None:
    """A ratio or a power of Celsius numbers is none of temperatures."""
    if reading.follows(CELSIUS_IS_DIFFERENCE):
        reading.remark(CELSIUS_AS_KELVIN)


def _product(left: sp.Expr, right: sp.Expr, *, cross: bool) -> sp.Expr:
    """Two vectors of one shape have a dot product, or a `cross` product."""
    if not (left.is_Matrix and right.is_Matrix) or left.cols == right.rows:
        return left * right
    if (1, 1) in (left.shape, right.shape):
        return left[0] * right if left.shape == (1, 1) else left * right[0]
    if cross and left.shape == right.shape and len(left) == 2:  # In a plane it is a number.
        return left[0] * right[1] - left[1] * right[0]
    if left.shape != right.shape or 1 not in left.shape or (cross and len(left) != 3):
        raise NoValue(Reason("meaning.unfit_shapes"))
    return left.cross(right) if cross else left.dot(right)


def divided(above: Quantity, below: Quantity, reading: Reading) -> Quantity:
    if {above.kind, below.kind} == {"dB", "Np"}:
        above, below = in_decibels(above), in_decibels(below)
    if below.kind == "level":
        reading.remark(Reason("remarks.level_is_linear"))
    if below.zero != 0 and above.by_degree and _power_of_kelvin(above.dimension) > 0:
        reading.remark(Reason("remarks.degree_cancels"))
        below = as_difference(below, reading)
    quotient = multiplied(above, replace(raised(below, Quantity(sp.S.NegativeOne), reading), unit=None), reading)
    return replace(quotient, kind="", order=1) if above.kind == below.kind and not quotient.order else quotient


def raised(base: Quantity, exponent: Quantity, reading: Reading) -> Quantity:
    if base.kind == "level":
        reading.remark(Reason("remarks.level_is_linear"))
    if base.expr is sp.E and exponent.expr.is_Matrix and exponent.expr.shape != (1, 1):
        return Quantity(_matrix_exponential(exponent.expr), loose=True)
    base, times = base.linear, pure(exponent, reading)
    if base.expr.is_Matrix:
        return replace(base, expr=_matrix_power(base.expr, times))
    if base.zero != 0 and times not in (1, -1):
        _needs_kelvin(reading)
    value = power(base.expr, times)
    if base.expr is sp.zoo:
        reading.remark(Reason("remarks.through_pole"))
    elif base.expr == times == 0:
        reading.remark(Reason("remarks.zero_to_zero"))
    elif (base.expr, exponent.kind) in ((sp.E, "dB"), (10, "Np")):
        reading.remark(UNCONVERTED_LOSS)
    if base.dimension is None or not times.is_Rational:
        is_pure = base.expr is sp.E or base.dimension == DIMENSIONLESS
        if not is_pure and base.dimension is not None:
            reading.remark(Reason("remarks.unit_dropped", unit=base.dimension.unit))
        return Quantity(value, loose=not is_pure and (base.loose or base.dimension is not None))
    order = Fraction(times.p, times.q)
    return Quantity(
        value,
        base.dimension**order,
        base.kind,
        base.loose,
        guessed=base.guessed,
        unknown_unit=base.unknown_unit,
        turns=base.turns * order,
        zero=base.zero if times == 1 else sp.S.Zero,
        over_zero=times == -1 and base.zero != 0,
        by_degree=base.by_degree,
        order=base.order * order,
    )


def pure(argument: Quantity, reading: Reading) -> sp.Expr:
    """The value of an exponent, or of another argument that should be a pure number."""
    if argument.decibels is not None:
        reading.remarks.pop(Reason("remarks.level_is_linear"), None)
        reading.remark(Reason("remarks.level_is_number"))
        return argument.decibels
    if argument.turns and argument.expr.has(sp.I) and not argument.expr.has(sp.pi):  # a phase
        argument = argument.in_radians
    if argument.dimension not in (None, DIMENSIONLESS):
        reading.remark(Reason("remarks.unit_dropped", unit=str(argument.dimension)))
    return scalar(argument)


def real_power(base: Quantity, exponent: Quantity, reading: Reading) -> Quantity:
    """A power whose odd root of a negative base is real, as schools take it: (-8)^(1/3) is -2."""
    if exponent.expr.is_Matrix:
        return raised(base, exponent, reading)
    value, times = base.linear.expr, scalar(exponent)
    is_odd_root = times.is_Rational and times.q > 1 and times.q % 2 and times.q % 25  # 0.04 is a decimal, not a root.
    if not is_odd_root or value.is_Matrix or value.has(sp.I) or (value.is_number and not is_negative(value)):
        return raised(base, exponent, reading)
    # The principal root is the same for a positive formula, and far easier to prove things about.
    if not reading.choose(REAL_ROOT, Reason("ways.principal_root"), first=value.is_number):
        return raised(base, exponent, reading)
    sign, size = (-1, -value) if value.is_number else (sp.sign(value), sp.Abs(value))
    root = raised(replace(base.linear, expr=size), exponent, reading)
    return replace(root, expr=root.expr * sign ** (times.p % 2))


def _matrix_power(matrix: sp.ImmutableMatrix, times: sp.Expr) -> sp.Expr:
    if matrix.cols == 1 < matrix.rows and times == 2:
        return matrix.dot(matrix)
    if times.is_Symbol and times.name in COUNTERS and _has_simple_eigenvalues(matrix) and matrix.det() != 0:
        return sp.ImmutableMatrix(matrix**times)
    is_small = times.is_Integer and abs(times) <= (4 if matrix.free_symbols else 100) and matrix.rows <= 6
    if not (is_small and matrix.is_square) or sp.count_ops(matrix) > 200:
        raise NoValue(Reason("meaning.matrix_power"))
    for entry in matrix:
        power(entry, times)
    if times < 0:
        matrix = matrix.adjugate(method="berkowitz") / matrix.det(method="berkowitz")
    return matrix ** abs(times)


def _matrix_exponential(matrix: sp.ImmutableMatrix) -> sp.Expr:
    """Of a matrix of numbers, or of one times a symbol."""
    symbols = list(matrix.free_symbols)
    numbers = (matrix / symbols[0]).expand() if symbols else matrix
    if not _has_simple_eigenvalues(numbers, complex_too=True):
        raise NoValue(Reason("meaning.matrix_power"))
    real = sp.Dummy(real=True)
    value = (numbers * real).exp().applyfunc(lambda entry: sp.expand(sp.re(sp.expand_complex(entry))))
    return sp.ImmutableMatrix(value.xreplace({real: symbols[0] if symbols else sp.S.One}))


def _has_simple_eigenvalues(matrix: sp.ImmutableMatrix, *, complex_too: bool = False) -> bool:
    """Whether it is small and has rational ones, so that its Jordan form is quickly found."""
    if not (matrix.is_square and matrix.rows <= 3 and all(entry.is_Rational for entry in matrix)):
        return False
    factors = sp.factor_list(matrix.charpoly().as_expr(), gaussian=complex_too)[1]
    return all(sp.degree(factor) == 1 for factor, _ in factors)


def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """`base**exponent`, refused if it is absurdly large, and left undone where sympy would multiply it out."""
    if exponent in (1, -1) or (not exponent.is_number and not exponent.atoms(sp.Rational)):
        return raised_to(base, exponent)
    is_small = exponent.is_Rational and abs(exponent.p) <= 4 >= exponent.q
    if is_small and (base.is_Symbol or (base.is_Rational and abs(base.p) + base.q < 2**100)):
        return base**exponent
    size = magnitude(exponent)
    if base.is_number and base != 0 and size < _LARGEST_EXPONENT:
        size = magnitude(exponent * sp.log(base, evaluate=False), real=True) / math.log(10)
    if size > LARGEST_MAGNITUDE:
        raise _too_large()
    bits = sum(abs(part.p).bit_length() + part.q.bit_length() for part in base.atoms(sp.Rational))
    work = max((max(abs(part.p), part.q) for part in exponent.atoms(sp.Rational)), default=1)
    is_root = not exponent.is_Integer and bits > 200
    return raised_to(sp.UnevaluatedExpr(base) if bits * work > _EXACT_BITS or is_root else base, exponent)


def magnitude(value: sp.Expr, *, real: bool = False) -> float:
    """Roughly how large a number, or its real part, is; 0 for a formula and for what has no finite value."""
    if value.is_Rational:
        return abs(value.p) / value.q if abs(value.p) < value.q << 1000 else 1e301
    if value.free_symbols or value.has(sp.Integral, sp.Sum, sp.Product, sp.Limit):
        return 0.0
    try:
        ball = enclose(value, bits=512)
    except EvaluationError:
        return 0.0
    return float(abs(ball.real if real else ball).mid()) if ball.is_finite() else 0.0


def is_negative(number: sp.Expr) -> bool:
    try:
        ball = enclose(number, bits=256)
    except EvaluationError:
        return False
    return bool(ball.imag.is_zero() and ball.real < 0)


def _too_large() -> Unreadable:
    return Unreadable(Reason("meaning.too_large", most=LARGEST_MAGNITUDE))


def substituted(body: sp.Expr, variable: sp.Symbol, point: sp.Expr) -> sp.Expr:
    if point == variable:
        return body
    if point.is_infinite:
        return sp.Limit(body, variable, point)
    slopes = [each for each in body.atoms(sp.Derivative) if each.has(sp.Piecewise)]
    seams = (each.lhs - each.rhs for slope in slopes for each in slope.atoms(Relational))
    if any(seam.subs(variable, point).is_zero is not False for seam in seams if point.is_number):
        raise NoValue(Reason("meaning.derivative_at_seam"))
    if point.is_number:
        return sp.Subs(body, variable, point)
    # sympy tells one Subs from another by the text of its point, so a symbol there could never take an assumption.
    if sum(each.derivative_count for each in body.atoms(sp.Derivative)) > _MOST_DERIVATIVES or body.has(sp.Subs):
        raise NoValue(Reason("meaning.too_many_derivatives"))
    return body.replace(lambda part: part.is_Derivative, lambda part: part.doit(deep=False)).subs(variable, point)
