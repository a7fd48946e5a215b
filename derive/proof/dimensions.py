"""The dimension of an expression, or the place where it has none."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import ClassVar

import sympy as sp
from sympy import Basic, Expr, Symbol
from sympy.core.relational import Relational
from sympy.functions.elementary.miscellaneous import Rem
from sympy.functions.elementary.piecewise import ExprCondPair
from sympy.logic.boolalg import Boolean

from derive.errors import DeriveError
from derive.language import Reason
from derive.numeric.named import Named
from derive.numeric.nodes import NthLowest, Root, SystemRoot
from derive.quantities.dimensions import BASE_UNITS, DIMENSIONLESS, Dimension

# Zero and infinity fit any dimension, and so does whatever we know nothing about.
Found = Dimension | None

_OF_THE_ARGUMENTS = (sp.Add, sp.Abs, sp.re, sp.im, sp.conjugate, sp.Min, sp.Max, sp.Mod, Rem, sp.Piecewise)
_OF_LIKE_ARGUMENTS = (sp.atan2, sp.arg, sp.sign, sp.KroneckerDelta, Relational)
# The homes of the functions that are known to take pure numbers. Of any other, nothing is known.
_OF_PURE_NUMBERS = (
    *(f"sympy.functions.elementary.{each}" for each in ("exponential", "hyperbolic", "integers", "trigonometric")),
    *("sympy.functions.combinatorial", "sympy.functions.special", "derive.numeric"),
)


class DimensionError(DeriveError):
    """Unlike quantities were added, compared or put where a pure number belongs."""


class Dimensioned(Named):
    """A named quantity that knows its own dimension and those of its parameters."""

    dimension: ClassVar[Found] = None
    expects: ClassVar[Mapping[Symbol, Dimension]] = {}


def dimension_of(expression: Basic, known: Mapping[Symbol, Dimension]) -> Found:
    """The dimension of `expression`, given those of its symbols. Raises `DimensionError` where it has none."""
    return common_dimension([expression], known)


def common_dimension(expressions: Iterable[Basic], known: Mapping[Symbol, Dimension]) -> Found:
    """The one dimension that all `expressions` share."""
    sides = list(expressions)
    walk = _Walk(known, {})
    dimension = walk.alike(sides)
    if walk.logarithms and sides:
        # ln b - ln a is a pure number although neither term is.
        for part in [side - sides[0] for side in sides[1:]] or sides:
            _check_units_cancel(part, walk.logarithms)
    return dimension


def _check_units_cancel(expression: Expr, logarithms: Mapping[Expr, Dimension]) -> None:
    shift = sp.Dummy(real=True)
    present = {term: found for term, found in logarithms.items() if expression.has(term)}
    for index in range(len(BASE_UNITS)):
        rescaled = {term: term + sp.Rational(found.powers[index]) * shift for term, found in present.items()}
        if sp.expand(sp.numer(sp.together(expression.xreplace(rescaled).diff(shift)))) != 0:
            term, found = next(iter(present.items()))
            raise _impure(term, term.args[0], found)


class _Walk:
    def __init__(self, known: Mapping[Symbol, Found], logarithms: dict[Expr, Dimension]) -> None:
        self.known, self.logarithms = known, logarithms
        self._seen: dict[Basic, Found] = {}

    def __call__(self, part: Basic) -> Found:
        if part not in self._seen:
            self._seen[part] = self._find(part)
        return self._seen[part]

    def alike(self, parts: Iterable[Basic]) -> Found:
        found = [(part, dimension) for part in parts if (dimension := self(part)) is not None]
        for part, dimension in found[1:]:
            if dimension != found[0][1]:
                raise DimensionError(
                    Reason("dimension_error.unlike", first=_described(*found[0]), second=_described(part, dimension))
                )
        return found[0][1] if found else None

    def pure(self, whole: Basic, parts: Iterable[Basic]) -> Dimension:
        for part in parts:
            if (dimension := self(part)) and dimension != DIMENSIONLESS:
                raise _impure(whole, part, dimension)
        return DIMENSIONLESS

    def binding(self, ranges: Iterable[tuple[Expr, ...]]) -> "_Walk":
        """The walk inside an integral, a sum or a root: a bound variable is like the ends of its range."""
        inner = self
        for variable, *ends in ranges:
            dimension = inner.alike([variable, *ends])
            inner = _Walk({**inner.known, variable: dimension}, self.logarithms)
        return inner

    def _find(self, part: Basic) -> Found:
        if part.is_Symbol:
            return self.known.get(part)
        if isinstance(part, Named):
            return self._named(part)
        if part.is_Atom:
            return None if part.is_zero or part.is_infinite else DIMENSIONLESS
        if part.is_Mul:
            return _product(self(factor) for factor in part.args)
        if part.is_Pow:
            return self._power(part)
        if isinstance(part, _OF_THE_ARGUMENTS):
            return self.alike(part.args)
        if isinstance(part, _OF_LIKE_ARGUMENTS):
            self.alike(part.args)
            return DIMENSIONLESS
        if isinstance(part, ExprCondPair):
            self(part.cond)
            return self(part.expr)
        if isinstance(part, Boolean):
            return self.pure(part, part.args)
        if isinstance(part, sp.log) and (found := self(part.args[0])) and found != DIMENSIONLESS:
            self.logarithms[part] = found
            return DIMENSIONLESS
        return self._operator(part)

    def _named(self, quantity: Named) -> Found:
        if not isinstance(quantity, Dimensioned):
            return self(quantity.meaning)
        for parameter, argument in zip(quantity.parameters, quantity.args, strict=True):
            expected = quantity.expects.get(parameter)
            if argument != parameter and expected and (found := self(argument)) and found != expected:
                raise DimensionError(
                    Reason(
                        "dimension_error.wrong_argument",
                        name=quantity.label,
                        expected=_described(parameter, expected),
                        argument=str(argument),
                        unit=found.unit or Reason("dimension_error.pure_number"),
                    )
                )
        return quantity.dimension

    def _power(self, power: sp.Pow) -> Found:
        self.pure(power, [power.exp])
        base = self(power.base)
        if base is None or base == DIMENSIONLESS:
            return base
        if not power.exp.is_Rational:
            return self.pure(power, [power.base]) if power.exp.is_number else None  # V**gamma is a fair thing to write.
        return base ** Fraction(power.exp.p, power.exp.q)

    def _operator(self, part: Basic) -> Found:
        match part:
            case sp.Integral():
                inner = self.binding(reversed(part.limits))
                return _product([inner(part.function), *(inner(limit[0]) for limit in part.limits)])
            case sp.Sum():
                return self.binding(reversed(part.limits))(part.function)
            case sp.Product():
                return DIMENSIONLESS if self.binding(part.limits)(part.function) == DIMENSIONLESS else None
            case sp.Derivative():
                return _product([self(part.expr), *(self(x**-order) for x, order in part.variable_count)])
            case sp.Limit():
                return self.binding([part.args[1:3]])(part.args[0])
            case sp.Subs():
                return self.binding(zip(part.variables, part.point, strict=True))(part.expr)
            case Root():
                (x,), residual = part.args[0].args
                inner = self.binding([(x, *part.args[1:3])])
                inner(residual)
                return inner(x)
            case SystemRoot():
                unknowns = part.args[0].args[0]
                inner = self.binding((x, *ends) for x, ends in zip(unknowns, part.args[1], strict=True))
                return inner(unknowns[part.args[2]])
            case NthLowest():
                return self.alike(each if isinstance(each, Expr) else each[0].expr for each in part.args[1:])
            case sp.Heaviside():
                self(part.args[0])
                return DIMENSIONLESS
            case sp.DiracDelta():
                return self(sp.Pow(part.args[0], -1 - sum(part.args[1:]), evaluate=False))
            case sp.SingularityFunction():
                x, place, order = part.args
                return self(sp.Pow(x - place, order, evaluate=False))
            case sp.LaplaceTransform() | sp.FourierTransform() | sp.SineTransform() | sp.CosineTransform():
                return _product([self(part.function), self(part.function_variable)])
            case sp.Function() if type(part).__module__.startswith(_OF_PURE_NUMBERS):
                return self.pure(part, part.args)
        return None


def _product(factors: Iterable[Found]) -> Found:
    found = list(factors)
    known = [each for each in found if each is not None]
    return reduce(mul, [each for each in known if each != DIMENSIONLESS] or known) if known == found else None


def _described(part: Basic, dimension: Dimension) -> Reason:
    if dimension == DIMENSIONLESS:
        return Reason("dimension_error.is_pure", part=str(part))
    return Reason("dimension_error.is_in", part=str(part), unit=dimension.unit)


def _impure(whole: Basic, part: Basic, dimension: Dimension) -> DimensionError:
    return DimensionError(
        Reason("dimension_error.needs_pure_number", whole=str(whole), part=str(part), unit=dimension.unit)
    )
