"""The values of vectors, of the operators of fields, and of vectors whose components are unknown."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.language import Reason
from derive.notation.letters import FIELDS
from derive.notation.meaning.frames import Frame
from derive.notation.meaning.operations import NoValue, Quantity, scalar
from derive.notation.tree import Axis, Call, Expr, Matrix, Name, Product, Vector, name_of
from derive.notation.vectors import is_marked
from derive.quantities.coordinates import Shape, System

_FIELD = re.compile("|".join(sorted(FIELDS)) + r"|.+_[xyzrρθφ]|.*'")  # with components and primed names
_IDENTITY = re.compile(r"[IE]\W?(_[\dn×]+)?")
_MOST_OPERATIONS = 400
_XYZ = ("x", "y", "z")


def column(entries: list[Quantity]) -> Quantity:
    """It has the unit that its components share."""
    value = sp.ImmutableMatrix([scalar(entry) for entry in entries])
    shown = [entry for entry in entries if entry.expr != 0]
    if shown and all(each.dimension == shown[0].dimension is not None and not each.kind for each in shown):
        unit = shown[0].unit if all(each.unit == shown[0].unit for each in shown) else None
        return Quantity(value, shown[0].dimension, loose=any(each.loose for each in shown), unit=unit)
    return Quantity(value, loose=True)


def unit_vector(axis: Axis, frame: Frame) -> Quantity:
    if axis.coordinate not in frame.coordinates:
        raise NoValue(Reason("meaning.which_coordinates"))
    return Quantity(sp.ImmutableMatrix([int(each == axis.coordinate) for each in frame.coordinates]))


def expanded(call: Call) -> Expr | None:
    """The cross product or the curl that a determinant with unit vectors in its first row stands for."""
    matrix = call.arguments[0].bare
    if call.function not in ("det", "abs") or not isinstance(matrix, Matrix) or len(matrix.children) != 9:
        return None
    if tuple(each.coordinate if isinstance(each, Axis) else "" for each in matrix.rows[0]) != _XYZ:
        return None
    if matrix.rows[1] == tuple(Call("partial", (Name(each),)) for each in _XYZ):
        return Call("curl", (Vector(matrix.rows[2]),))
    return Product((Vector(matrix.rows[1]), Vector(matrix.rows[2])), cross=True)


def operated(name: str, field: sp.Expr, frame: Frame, point: Mapping[str, sp.Expr]) -> sp.Expr:
    """The gradient, divergence, curl or Laplacian, with the values of a `point` put in afterwards."""
    names = {symbol.name for symbol in field.free_symbols}
    is_turning = field.is_Matrix and frame.shape is not Shape.CARTESIAN
    if is_unknown(field) or field.has(AppliedUndef) or any(map(_FIELD.fullmatch, names - set(frame.coordinates))):
        raise NoValue(Reason("meaning.unknown_field"))
    if (names.isdisjoint(frame.coordinates) and not is_turning) or sp.count_ops(field) > _MOST_OPERATIONS:
        raise NoValue(Reason("meaning.unknown_field"))
    if (
        name == "grad" and "λ" in names - set(frame.coordinates) and frame.coordinates == _XYZ and "z" not in names
    ):  # A Lagrangian varies in its multiplier too.
        raise NoValue(Reason("meaning.which_coordinates"))
    coordinates = _XYZ if name == "curl" and frame.coordinates == _XYZ[:2] else frame.coordinates
    real = {sp.Symbol(each): sp.Symbol(each, real=True) for each in (*names, *coordinates)}
    system = System(frame.shape, tuple(real[sp.Symbol(each)] for each in coordinates))
    field = field.xreplace(real)
    if field.is_Matrix:
        if name == "grad" or 1 not in field.shape or not 1 < len(field) <= len(coordinates):
            raise NoValue(Reason("meaning.unfit_field"))
        field = sp.ImmutableMatrix([*field, *[0] * (len(coordinates) - len(field))])
    if (name in ("div", "curl") and not field.is_Matrix) or (name == "curl" and len(coordinates) != 3):
        raise NoValue(Reason("meaning.unfit_field"))
    operators = {"grad": system.gradient, "div": system.divergence, "curl": system.curl, "laplacian": system.laplacian}
    value = operators[name](field)
    if value.has(sp.Derivative, sp.DiracDelta, sp.Integral, sp.Sum, sp.Limit, sp.Subs):
        raise NoValue(Reason("meaning.unknown_field"))
    return value.xreplace({new: point.get(old.name, old) for old, new in real.items()})


def is_segment(tree: Product, factors: list[Quantity]) -> bool:
    """Whether two capitals with nothing between them are points, as in |PQ|."""
    return any(
        value.expr.is_Matrix
        and other.expr.is_Matrix
        and value.expr.cols == 1 == other.expr.cols
        and name_of(one).isupper()
        and name_of(two).isupper()
        and one.span.end == two.span.start
        for (one, value), (two, other) in pairwise(zip(tree.factors, factors, strict=True))
    )


def is_unknown(value: sp.Expr) -> bool:
    """Whether it is a multiple of a vector, or a sum of such, whose components are not given."""
    names = (*(each.name for each in value.free_symbols), *(str(each.func) for each in value.atoms(AppliedUndef)))
    return any(map(is_marked, names))


def of_unknown(name: str, vector: Quantity) -> Quantity:
    """The length of such a vector is one more unknown. No other function of scalars applies to it."""
    symbols = [each for each in vector.expr.free_symbols if is_marked(each.name)]
    size, rest = vector.expr.as_independent(*symbols, as_Add=False)
    if name not in ("abs", "norm") or rest not in symbols:
        raise NoValue(Reason("meaning.unknown_vectors"))
    return replace(vector, expr=sp.Abs(size) * sp.Symbol(f"|{rest}|"))


def with_identity(term: Quantity, size: int) -> Quantity:
    """`λI` beside a square matrix of this size."""
    letters = [] if term.expr.is_Matrix else [each for each in term.expr.free_symbols if _IDENTITY.fullmatch(each.name)]
    if len(letters) != 1 or (factor := term.expr / letters[0]).has(letters[0]):
        return term
    return replace(term, expr=factor * sp.ImmutableMatrix.eye(size))


def square_size(values: list[Quantity]) -> int:
    return next((each.expr.rows for each in values if each.expr.is_Matrix and each.expr.rows == each.expr.cols > 1), 0)
