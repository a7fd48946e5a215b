"""Arithmetic on quantities: dimensions, decibels and temperatures, with sizes bounded before the work."""

import math
import re
from dataclasses import dataclass, replace
from fractions import Fraction

import sympy as sp

from derive.errors import EvaluationError
from derive.language import Detail, Reason
from derive.notation.choices import Reading, Said
from derive.notation.limits import LARGEST_MAGNITUDE, Unreadable
from derive.notation.tree import Measure
from derive.numeric.balls.enclosures import enclose
from derive.quantities.dimensions import DIMENSIONLESS, Dimension
from derive.quantities.spellings import PLAIN, TURNS, Unit, decibels_a_decade

DB_PER_NEPER = 20 / sp.log(10)
DEGREES_AS_RADIANS = Reason("mistaken.degrees_as_radians")
CELSIUS_IS_DIFFERENCE = Reason("ways.celsius_is_difference")
UNITS_IGNORED = Reason("mistaken.units_ignored")
OF_POWERS, OF_AMPLITUDES = Reason("ways.of_powers"), Reason("ways.of_amplitudes")
_PERCENT = PLAIN["%"]
_PERCENTAGES = (Reason("ways.percentage_of_term"), Reason("ways.percentage_alone"))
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
    """

    expr: sp.Expr
    dimension: Dimension | None = None
    kind: str = ""
    loose: bool = False
    unit: Unit | None = None
    guessed: bool = False
    unknown_unit: str = ""
    subtracted: bool = False

    @property
    def is_symbolic(self) -> bool:
        return bool(self.expr.free_symbols or self.expr.atoms(sp.core.function.AppliedUndef))

    @property
    def linear(self) -> "Quantity":
        """A level as the power that it stands for."""
        if self.kind != "level":
            return self
        return replace(
            self, expr=power(sp.Integer(10), self.expr / decibels_a_decade(self.dimension)), kind="", unit=None
        )


def unknowns(expression: sp.Basic) -> frozenset[str]:
    """The names of the free symbols and of the functions that are not defined."""
    functions = {f"{call.func}()" for call in expression.atoms(sp.core.function.AppliedUndef)}
    return frozenset({symbol.name for symbol in expression.free_symbols} | functions)


def listed(names: frozenset[str]) -> Detail:
    """Unknowns as a message names them."""
    ordered = tuple(sorted(name.removesuffix("()") for name in names))
    return Reason("meaning.and_more", names=ordered[:_MOST_LISTED]) if len(ordered) > _MOST_LISTED else ordered


def scalar(quantity: Quantity) -> sp.Expr:
    if quantity.expr.is_Matrix:
        raise NoValue(Reason("meaning.matrix_for_number"))
    return quantity.linear.expr


def measured(number: Quantity, measure: Measure, reading: Reading) -> Quantity:
    unit = measure.unit or Unit()
    if reading.slips(UNITS_IGNORED) or (unit.kind == "angle" and reading.slips(DEGREES_AS_RADIANS)):
        return replace(number, loose=False)
    value = in_si(scalar(number) if unit.offset or unit.kind == "level" else number.expr, unit)
    if unit.offset and not reading.choose(
        Reason("ways.celsius_is_temperature"), CELSIUS_IS_DIFFERENCE, said=Said.IF_UNCHECKED
    ):
        value, unit = value - unit.offset, replace(unit, offset=sp.S.Zero)
    is_turning = measure.text.partition("/")[0] in TURNS
    if is_turning and not reading.choose(Reason("ways.turn_is_one"), Reason("ways.turn_is_angle")):
        value, unit = value * 2 * sp.pi, unit.times(2 * sp.pi)
    if measure.text == "lb" and not reading.choose(Reason("ways.pound_is_mass"), Reason("ways.pound_is_force")):
        value, unit = in_si(number.expr, PLAIN["lbf"]), PLAIN["lbf"]
    if re.match("k?cal", measure.text) and not reading.choose(
        Reason("ways.thermochemical_calorie"), Reason("ways.steam_table_calorie")
    ):
        unit = unit.times("41868/41840")
        value = in_si(number.expr, unit)
    if number.dimension is not None:
        both = multiplied(number, Quantity(unit.scale, unit.dimension, unit.kind))
        return replace(both, kind=unit.kind or both.kind, loose=both.loose or number.dimension != DIMENSIONLESS)
    is_density = unit.kind == "level" and "/" in measure.text  # A bandwidth in decibels turns dBm/Hz into dBm.
    return Quantity(value, unit.dimension, unit.kind, number.is_symbolic or is_density, unit, measure.guessed)


def in_si(number: sp.Expr, unit: Unit) -> sp.Expr:
    if unit.kind == "level":
        return number + decibels_a_decade(unit.dimension) * round(math.log10(unit.scale))
    return number * unit.scale + unit.offset if unit.offset else number * unit.scale


def decibels_or_ratio(gain: Quantity, reading: Reading) -> Quantity:
    """A datum in decibels may enter a formula as its ratio, as the SNR does in B·log2(1 + SNR)."""
    if reading.choose(Reason("ways.stays_in_decibels"), Reason("ways.stands_for_ratio")):
        return gain
    a_decade = 10 if reading.choose(OF_POWERS, OF_AMPLITUDES) else 20
    return Quantity(power(sp.Integer(10), scalar(gain) / a_decade))


def negated(quantity: Quantity) -> Quantity:
    return replace(quantity, expr=-quantity.expr, subtracted=not quantity.subtracted)


def added(terms: list[Quantity], reading: Reading) -> Quantity:
    if len({getattr(term.expr, "shape", None) for term in terms}) > 1:
        raise NoValue(Reason("meaning.unlike_shapes"))
    with_units = [term for term in terms if term.dimension is not None]
    loose = any(term.loose for term in with_units or terms)
    if not with_units:
        return Quantity(_total(terms), loose=loose, unknown_unit=terms[-1].unknown_unit)
    last = with_units[-1]
    if _is_markup(terms) and reading.choose(*_PERCENTAGES, first=terms[0].dimension is not None):
        return multiplied(terms[0], Quantity(1 + last.expr))
    if len(with_units) < len(terms) and last.unit and last.unit.scale != 1 and not any(t.is_symbolic for t in terms):
        # In 3 + 4 cm the unit is written once for both; in 1 + 5 % it is not.
        is_shared = terms[-1] is last and (last.dimension != DIMENSIONLESS or last.kind == "angle")
        if reading.choose(Reason("ways.terms_share_unit"), Reason("ways.terms_in_si"), first=is_shared):
            terms = [term if term.dimension else replace(term, expr=term.expr * last.unit.scale) for term in terms]
    kinds = {term.kind for term in with_units}
    if "level" in kinds:
        return _added_levels(terms)
    if len({term.dimension for term in with_units}) > 1:
        if not (loose or any(term.guessed for term in terms)):
            first, second = [each.phrase for each in dict.fromkeys(term.dimension for term in with_units) if each][:2]
            raise UnlikeDimensions(Reason("meaning.unlike_dimensions", first=first, second=second))
        loose = True
    if kinds >= {"dB", "Np"}:
        terms = [replace(term, expr=term.expr * DB_PER_NEPER) if term.kind == "Np" else term for term in terms]
    unit = last.unit if len({term.unit for term in with_units}) == 1 else None
    kind = "dB" if "dB" in kinds else max(kinds)
    return Quantity(_total(terms), last.dimension, kind, loose, unit, any(term.guessed for term in terms))


def _is_markup(terms: list[Quantity]) -> bool:
    """A sum such as `80 - 25 %`."""
    return [term.unit == _PERCENT for term in terms] == [False, True] and terms[0].expr != 1


def _total(terms: list[Quantity]) -> sp.Expr:
    values = [term.expr for term in terms]
    return sum(values[1:], values[0]) if values[0].is_Matrix else sp.Add(*values)


def _added_levels(terms: list[Quantity]) -> Quantity:
    """A level and gains make a level, two levels differ by a gain, and a sum of levels adds their powers."""
    levels = [term for term in terms if term.kind == "level"]
    if any(term.kind not in ("level", "dB") and term.dimension is not None for term in terms):
        return Quantity(sp.Add(*(term.linear.expr for term in terms)), levels[0].dimension, loose=True)
    if len(levels) == 1 and not levels[0].subtracted:
        return replace(levels[0], expr=_total(terms))
    if len(levels) == 2 and levels[0].subtracted != levels[1].subtracted:
        return Quantity(_total(terms), DIMENSIONLESS, "dB")
    if len(levels) == len(terms) and not any(level.subtracted for level in levels):
        return Quantity(sp.Add(*(level.linear.expr for level in levels)), levels[0].dimension)
    raise NoValue(Reason("meaning.levels"))


def multiplied(left: Quantity, right: Quantity, *, cross: bool = False) -> Quantity:
    left, right = left.linear, right.linear
    has_unit = [each for each in (left, right) if each.dimension is not None]
    dimension = (left.dimension or DIMENSIONLESS) * (right.dimension or DIMENSIONLESS) if has_unit else None
    kind = next((kind for kind in ("dB", "Np", "angle") if kind in (left.kind, right.kind)), "")
    unit = has_unit[0].unit if len(has_unit) == 1 else None
    value = _product(left.expr, right.expr, cross=cross)
    if value.is_Rational and max(abs(value.p), value.q).bit_length() > 3 * _LARGEST_BITS:
        raise _too_large()
    unknown = left.unknown_unit or right.unknown_unit
    return Quantity(value, dimension, kind, left.loose or right.loose, unit, left.guessed or right.guessed, unknown)


def _product(left: sp.Expr, right: sp.Expr, *, cross: bool) -> sp.Expr:
    """Two vectors of one shape have a dot product, or a `cross` product."""
    if not (left.is_Matrix and right.is_Matrix) or left.cols == right.rows:
        return left * right
    if left.shape != right.shape or 1 not in left.shape or (cross and len(left) != 3):
        raise NoValue(Reason("meaning.unfit_shapes"))
    return left.cross(right) if cross else left.dot(right)


def divided(above: Quantity, below: Quantity) -> Quantity:
    if above.kind == "Np" and below.kind == "dB":
        above = replace(above, expr=above.expr * DB_PER_NEPER, kind="dB")
    elif above.kind == "dB" and below.kind == "Np":
        below = replace(below, expr=below.expr * DB_PER_NEPER, kind="dB")
    quotient = multiplied(above, replace(raised(below, Quantity(sp.S.NegativeOne)), unit=None))
    return replace(quotient, kind="") if above.kind == below.kind else quotient


def in_parallel(branches: list[Quantity], reading: Reading) -> Quantity:
    if any(branch.expr == 0 for branch in branches):
        return replace(branches[0], expr=sp.S.Zero)
    together = added(branches, reading)
    unit = together.unit.scale if together.unit else 1
    values = [scalar(branch) * (unit if branch.dimension is None else 1) for branch in branches]
    return replace(together, expr=1 / sp.Add(*(1 / value for value in values)))


def raised(base: Quantity, exponent: Quantity) -> Quantity:
    base, times = base.linear, scalar(exponent)
    if base.expr.is_Matrix:
        return replace(base, expr=_matrix_power(base.expr, times))
    value = power(base.expr, times)
    if base.dimension is None or not times.is_Rational:
        is_pure = base.expr is sp.E or base.dimension == DIMENSIONLESS
        return Quantity(value, loose=not is_pure and (base.loose or base.dimension is not None))
    return replace(base, expr=value, dimension=base.dimension ** Fraction(times.p, times.q), unit=None)


def _matrix_power(matrix: sp.ImmutableMatrix, times: sp.Expr) -> sp.Expr:
    is_small = times.is_Integer and abs(times) <= (4 if matrix.free_symbols else 100) and matrix.rows <= 6
    if not (is_small and matrix.is_square) or sp.count_ops(matrix) > 200:
        raise NoValue(Reason("meaning.matrix_power"))
    for entry in matrix:
        power(entry, times)
    if times < 0:
        matrix = matrix.adjugate(method="berkowitz") / matrix.det(method="berkowitz")
    return matrix ** abs(times)


def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """`base**exponent`, refused if it is absurdly large, and left undone where sympy would multiply it out."""
    if exponent in (1, -1) or (not exponent.is_number and not exponent.atoms(sp.Rational)):
        return base**exponent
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
    return (sp.UnevaluatedExpr(base) if bits * work > _EXACT_BITS or is_root else base) ** exponent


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
    if point.is_number:
        return sp.Subs(body, variable, point)
    # sympy tells one Subs from another by the text of its point, so a symbol there could never take an assumption.
    if sum(each.derivative_count for each in body.atoms(sp.Derivative)) > _MOST_DERIVATIVES or body.has(sp.Subs):
        raise NoValue(Reason("meaning.too_many_derivatives"))
    return body.replace(lambda part: part.is_Derivative, lambda part: part.doit(deep=False)).subs(variable, point)
