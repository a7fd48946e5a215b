"""The gradient, divergence, curl, Laplacian or Jacobian of a field that earlier lines define."""

import sympy as sp

from derive.language import Reason
from derive.notation.meaning import vectors
from derive.notation.meaning.evaluator import Evaluator
from derive.notation.meaning.operations import NoValue, Quantity
from derive.notation.tree import Apply, Call, Expr, Name, name_of


def jacobian(scope: Evaluator, body: Expr, variables: Expr, point: Expr) -> Quantity:
    """The matrix of first derivatives, with the values of a point put in afterwards."""
    symbols = [sp.Symbol(name_of(each)) for each in variables.children]
    value = scope.binding({each.name: Quantity(each, loose=True) for each in symbols}, body).expr
    real = {each: sp.Dummy(real=True) for each in symbols}
    slopes = sp.Matrix(list(value) if value.is_Matrix else [value]).xreplace(real).jacobian(list(real.values()))
    if slopes.has(sp.Derivative, sp.Subs, sp.DiracDelta):
        raise NoValue(Reason("meaning.unknown_field"))
    place = dict(zip(real.values(), scope.of(point).expr, strict=True))
    return Quantity(sp.ImmutableMatrix(slopes.xreplace(place)), loose=True)


def operated(scope: Evaluator, tree: Call) -> Quantity:
    """The coordinates vary under ∇ even if they have values, which are put in afterwards."""
    field, *place = tree.arguments
    survey, function = scope.survey(), scope.definitions.get(Apply(name_of(field), ()))
    parameters = function.parameters if function else ()
    frame = survey.frame(scope.reading, parameters)
    names = [each for each in frame.coordinates if each in survey.variables or each in parameters]
    scope.variables |= set(frame.coordinates)
    scope.open_fields += 1
    value = scope.binding({name: Quantity(sp.Symbol(name), loose=True) for name in names}, field)
    scope.open_fields -= 1
    parts = [each.expr for each in scope.of_each(tuple(place or map(Name, names)))]
    values = [entry for part in parts for entry in (part if part.is_Matrix else [part])]
    given = (parameters or frame.coordinates[: len(values)]) if place else names
    if len(values) != len(given) or not set(names) <= set(given):
        raise NoValue(Reason("meaning.which_coordinates"))
    return Quantity(
        vectors.operated(tree.function, value.expr, frame, dict(zip(given, values, strict=True))), loose=True
    )
